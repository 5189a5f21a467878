namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// One element of a formula. `MassNumber` is 0 for the natural mix.
type internal Atom = { Element: Element; MassNumber: int; Count: float }

/// Chemical formulas: Ca(OH)2, Fe0.55Cr0.25Ni0.2, 57Fe2O3, Sr^57FeO3, Y3[57Fe]5O12, Fe[57]2O3, FeSO4·7H2O.
module internal Formula =
    /// A generous band around the valley of stability. It tells the isotope Fe57 from the molecule C60.
    let private isMassNumber (element: Element) (mass: int) : bool =
        abs (float mass - element.MolarMass) <= 1.1 + 0.125 * element.MolarMass

    /// Fe57, Fe-57 and Fe[57]: a lone element with its mass number behind it. Bi203 is none, but a slip for Bi2O3.
    let private tryTrailingIsotope (text: string) : Atom list option =
        let letters = text |> Seq.takeWhile Char.IsAsciiLetter |> Seq.length
        let rest = text.Substring letters

        let digits =
            if rest.StartsWith '-' || rest.StartsWith '^' then rest.Substring 1
            elif rest.StartsWith '[' && rest.EndsWith ']' then rest.Substring(1, rest.Length - 2)
            else rest

        match Elements.tryFind (text.Substring(0, letters)) with
        | Some element when
            digits.Length >= 2
            && digits.Length <= 3
            && Seq.forall Char.IsAsciiDigit digits
            && isMassNumber element (int digits)
            && (rest <> "203" || element.Symbol = "Tl")
            ->
            Some [ { Element = element; MassNumber = int digits; Count = 1.0 } ]
        | _ -> None

    let private merge (atoms: Atom list) : Atom list =
        atoms
        |> List.groupBy (fun atom -> $"{atom.MassNumber}{atom.Element.Symbol}")
        |> List.map (fun (_, same) -> { same.Head with Count = same |> List.sumBy _.Count })

    /// `written` is the spelling that a message quotes.
    let private parseGeneral (written: string) (text: string) : Atom list =
        let fail (cause: string) : 'T =
            unreadable $"{Text.quote written} is no chemical formula: {cause}."
        let peek i = if i < text.Length then text[i] else '\000'
        let rec skip (test: char -> bool) i = if test (peek i) then skip test (i + 1) else i

        let count start =
            match skip (fun c -> Char.IsAsciiDigit c || c = '.' || c = ',') start with
            | stop when stop = start -> 1.0, start
            | stop ->
                match Text.tryNumber (text.Substring(start, stop - start).Replace(',', '.')) with
                | Some value when value >= 1e-12 && value <= 1e9 -> value, stop
                | _ -> fail $"{Text.quote (text.Substring(start, stop - start))} is no count from 1e-12 to 1e9"

        let atom start =
            let first = if peek start = '^' then start + 1 else start
            let letter = skip Char.IsAsciiDigit first

            if not (Char.IsAsciiLetterUpper(peek letter)) then
                fail $"{Text.quote (text.Substring start)} does not begin with an element's symbol"

            let after = if Char.IsAsciiLetterLower(peek (letter + 1)) then letter + 2 else letter + 1
            let symbol = text.Substring(letter, after - letter)
            let closing = skip Char.IsAsciiDigit (after + 1)

            // ORSO puts the mass number behind the symbol, in square brackets.
            let digits, stop =
                if letter = first && peek after = '[' && closing > after + 1 && peek closing = ']' then
                    text.Substring(after + 1, closing - after - 1), closing + 1
                else
                    text.Substring(first, letter - first), after

            match Elements.tryFind symbol with
            | None -> fail $"'{symbol}' is no element from H to U"
            | Some element when digits.Length > 3 || (digits <> "" && not (isMassNumber element (int digits))) ->
                fail $"{symbol} has no isotope of mass {Text.quote digits}"
            | Some element ->
                [ { Element = element; MassNumber = (if digits = "" then 0 else int digits); Count = 1.0 } ], stop

        let rec sequence (depth: int) (closing: char) (start: int) (found: Atom list) =
            if depth > Limits.Nesting then
                fail $"its nesting is deeper than the limit of {Limits.Nesting}"
            elif (if depth = 0 then start = text.Length else peek start = closing) then
                if found.IsEmpty then
                    fail "it is empty, or has empty brackets"
                else
                    merge (List.rev found), start + 1
            elif start = text.Length then
                fail $"a '{closing}' is missing"
            else
                let atoms, stop =
                    match peek start with
                    | '(' -> sequence (depth + 1) ')' (start + 1) []
                    | '[' -> sequence (depth + 1) ']' (start + 1) []
                    | _ -> atom start

                let times, next = count stop
                sequence
                    depth
                    closing
                    next
                    ((found, atoms) ||> List.fold (fun all a -> { a with Count = a.Count * times } :: all))

        if text.Length > 1000 then
            fail "it is longer than the limit of 1,000 characters"

        let atoms = fst (sequence 0 '\000' 0 [])
        if atoms |> List.forall (fun a -> a.Count >= 1e-12 && a.Count <= 1e9) then
            atoms
        else
            fail "a count is outside 1e-12 to 1e9"

    let private dots: char[] = [| '·'; '•'; '⋅'; '∙'; '*'; '×' |]

    /// FeSO4.7H2O with a raised dot for its full stop. After a count of 0 or 1, a full stop is a decimal point.
    let private raiseDot (text: string) : string =
        if text.Contains '.' && text.EndsWith("2O", StringComparison.Ordinal) && text.IndexOfAny dots < 0 then
            Regex.Replace(
                text,
                @"(?<=[A-Za-z)\]](?:[2-9]|[1-9][0-9])? ?)\.(?= ?(?:[0-9]+(?:\.[0-9]+)?)? ?[HD]2O$)",
                "·"
            )
        else
            text

    /// CaSO4·2H2O as (CaSO4)(H2O)2. Before the first part two digits are a mass number, as in 57FeSO4·7H2O.
    let private bracketParts (text: string) : string =
        text.Replace(" ", "").Replace("½", "0.5").Split dots
        |> Array.mapi (fun i part ->
            match Text.splitUnit part with
            | times, rest when i > 0 || times.Length = 1 -> $"({rest}){times}"
            | _ -> $"({part})")
        |> String.concat ""

    /// The atoms in order of first mention, each once.
    let parse (text: string) : Atom list =
        let plain = raiseDot (Text.normalize(text).Replace(" x ", "·"))

        tryTrailingIsotope plain
        |> Option.defaultWith (fun () ->
            parseGeneral plain (if plain.IndexOfAny dots < 0 then plain else bracketParts plain))

    /// The one spelling that `parse` reads back as the same atoms.
    let print (atoms: Atom list) : string =
        let count (value: float) =
            let text = Text.number value

            if value = 1.0 then
                ""
            elif text.Contains 'E' then
                Decimal
                    .Parse(text, Globalization.NumberStyles.Float, Globalization.CultureInfo.InvariantCulture)
                    .ToString
                    Globalization.CultureInfo.InvariantCulture
            else
                text

        let text =
            atoms
            |> List.mapi (fun i atom ->
                let mass =
                    if atom.MassNumber = 0 then ""
                    elif i = 0 then string atom.MassNumber
                    else $"^{atom.MassNumber}"
                mass + atom.Element.Symbol + count atom.Count)
            |> String.concat ""

        if (tryTrailingIsotope text).IsSome then text + ".0"
        elif raiseDot text <> text then text + "1"
        else text

    /// One name for all spellings of an isotope, and any other name as it is.
    let canonicalName (name: string) : string =
        let plain = Text.normalize name

        match tryTrailingIsotope plain with
        | Some atoms -> print atoms
        | None -> plain.TrimStart '^'

    /// g/mol of one formula unit, for the natural isotope mix.
    let molarMass (atoms: Atom list) : float =
        atoms |> List.sumBy (fun atom -> atom.Count * atom.Element.MolarMass)

    /// The share of each element, so that Ni80Fe20 and Fe0.2Ni0.8 are one compound.
    let composition (atoms: Atom list) : (string * float) list =
        let total = atoms |> List.sumBy _.Count

        atoms
        |> List.groupBy _.Element.Symbol
        |> List.map (fun (symbol, same) -> symbol, Math.Round((same |> List.sumBy _.Count) / total, 9))
        |> List.sort

    let private densities: Lazy<Map<(string * float) list, float>> =
        lazy
            (Embedded.rows "compounds.csv"
             |> Array.map (fun row -> composition (parse row[0]), float row[1])
             |> Map.ofArray)

    /// The built-in density in g/cm³ of an element or a common compound.
    let tryDensity (atoms: Atom list) : float option =
        match atoms with
        | [ atom ] -> if atom.Count <= 2.0 then Some atom.Element.Density else None
        | first :: _ when atoms |> List.forall (fun atom -> atom.Element = first.Element) -> Some first.Element.Density
        | _ -> densities.Value.TryFind(composition atoms)
