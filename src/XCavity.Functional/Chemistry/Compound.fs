namespace XCavity.Functional

open System
open System.Collections.Generic

/// What a typed name or formula stands for.
[<RequireQualifiedAccess>]
type internal Compound =
    {
        Atoms: Atom list
        /// In g/cm³, where the name has another than its formula: diamond is denser than C.
        OwnDensity: float option
        /// How a name with several meanings is taken.
        Remark: string option
        /// Why the formula may be a slip.
        Doubt: string option
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Compound =
    let private table: Lazy<string[][]> = lazy (Embedded.rows "names.csv")

    let private names: Lazy<Dictionary<string, string[]>> =
        lazy
            (let rows = Dictionary StringComparer.OrdinalIgnoreCase

             for row in table.Value do
                 for name in row[0].Split ';' do
                     rows.Add(name, row)

             rows)

    /// A name's row. Case counts only where it makes a short name a formula: TiN is no tin, and LaO is not LAO.
    let private tryRow (name: string) : string[] option =
        let isFormula () =
            name.Length <= 3 && String.exists Char.IsLower name && String.exists Char.IsUpper (name.Substring 1)

        match names.Value.TryGetValue(name.Replace('_', ' ')) with
        | true, row when name.Contains '-' || not (isFormula ()) -> Some row
        | _ -> None

    /// `iron` is the spelling of Fe to put into the formula.
    let private ofRow (name: string) (iron: string) (row: string[]) : Compound =
        let formula, remark = row[1], row[4]

        if formula = "" then
            refuse
                $"{Text.quote name} is {remark}, whose make-up varies. Write its formula, and give its density: formula and mass_density under materials in a sample file."

        { Atoms = Formula.parse (formula.Replace("Fe", iron))
          OwnDensity = Text.tryNumber row[2]
          Remark = if remark = "" then None else Some $"{Text.quote name} is taken as {remark}: {formula}."
          Doubt = None }

    let private ofFormula (text: string) : Compound =
        let atoms =
            try
                Formula.parse text
            with :? Refusal as refusal ->
                let hint =
                    match Spelling.tryLookalike text with
                    | Some meant -> $" Did you mean '{meant}'?"
                    | None when text.EndsWith 'x' && Char.IsAsciiLetterUpper text[0] ->
                        " If x is a count, write its number."
                    | None -> Text.suggestion (names.Value.Keys |> Seq.filter (fun name -> name.Length > 4)) text

                raise (Refusal { refusal.Problem with Cause = refusal.Problem.Cause + hint })

        { Atoms = atoms; OwnDensity = None; Remark = None; Doubt = Spelling.doubt text atoms }

    /// A name of the table, perhaps with enriched iron as in 57SS; or else a formula.
    let read (given: string) : Compound =
        let text = Miller.strip(Text.normalize given).TrimStart '^'
        let enriched =
            if text.StartsWith("57", StringComparison.Ordinal) then
                tryRow (text.Substring 2)
            else
                None

        match tryRow text, enriched with
        | Some row, _ -> ofRow text "Fe" row
        | _, Some row when row[1].Contains "Fe" || row[1] = "" -> ofRow text "^57Fe" row
        | _ -> ofFormula text

    /// The spelling that `read` takes for these atoms, and for no name: PS1 is not polystyrene.
    let print (atoms: Atom list) : string =
        let text = Formula.print atoms
        if (tryRow text).IsSome then text + "1" else text

    let warnings (compound: Compound) : Warning list =
        [ if compound.Remark.IsSome then
              Warning.plain "ambiguous-name" compound.Remark.Value
          if compound.Doubt.IsSome then
              Warning.plain "doubtful-formula" compound.Doubt.Value ]

    let tryDensity (compound: Compound) : float option =
        if compound.Doubt.IsSome then
            None
        else
            compound.OwnDensity |> Option.orElseWith (fun () -> Formula.tryDensity compound.Atoms)

    /// The built-in density in g/cm³. A doubtful formula has none, so that a slip cannot pass for another material.
    let density (compound: Compound) : float =
        tryDensity compound
        |> Option.defaultWith (fun () ->
            let lack =
                match compound.Doubt with
                | Some doubt -> $"{doubt} If you do mean it as written, give its density"
                | None -> $"{Formula.print compound.Atoms} has no built-in density. Give one"

            let advice =
                $"{lack} in g/cm³: mass_density under materials in a sample file, or --density for `material`."
            refuse (String.Join(' ', Option.toList compound.Remark @ [ advice ])))

    let private liquids: Lazy<Set<(string * float) list>> =
        lazy
            (set
                [ for row in table.Value do
                      if row[3] = "liquid" then
                          Formula.composition (Formula.parse row[1]) ])

    /// Water, or a solvent of the table.
    let isLiquid (atoms: Atom list) : bool = liquids.Value.Contains(Formula.composition atoms)
