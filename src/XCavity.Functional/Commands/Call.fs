namespace XCavity.Functional

/// What a command works on. Make one with the `Operand` module.
[<NoEquality; NoComparison>]
type Operand =
    internal
    | OfSample of Template * (Template -> Result<Measurement list, InputError>)
    | OfData of (bool option -> string option -> Result<DataTable, InputError>)
    | OfFormula of string

/// The operands of commands.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Operand =
    /// A SAMPLE. `measurements` gives what a fit compares it with, and is called only by a command that fits.
    let ofSample (template: Template) (measurements: Template -> Result<Measurement list, InputError>) : Operand =
        OfSample(template, measurements)

    /// A measured FILE. `load` gets whether it has decimal commas, and the name of its scan, where options say so.
    let ofData (load: bool option -> string option -> Result<DataTable, InputError>) : Operand = OfData load

    /// A chemical FORMULA.
    let ofFormula (formula: string) : Operand = OfFormula formula

/// One call of a command on a sample. Its template has the values of the option `set`.
[<NoEquality; NoComparison>]
type internal Call =
    { Work: Work
      Options: Options
      Template: Template
      Measurements: unit -> Measurement list }

/// A command, with its options and its defaults. The `Command` module lists and runs them.
[<Sealed>]
type Command
    internal
    (
        name: string,
        operand: string,
        summary: string,
        example: string,
        settings: Setting list,
        run: Work -> Options -> Operand -> obj option
    ) =
    /// As "spectrum".
    member _.Name: string = name

    /// What it works on: SAMPLE, FILE or FORMULA.
    member _.Operand: string = operand

    /// What it gives, in a few words.
    member _.Summary: string = summary

    /// The operand and the options of a command line that runs.
    member _.Example: string = example

    /// Its options.
    member _.Settings: Setting list = settings

    /// None for an operand of another kind.
    member internal _.Run: Work -> Options -> Operand -> obj option = run

/// What a parameter is given: the names of materials, or numbers.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Assigned =
    | Materials of string list
    | Values of Axis<1>

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Call =
    /// NAME=VALUES. They are materials if the parameter is declared as one, or else if they are no numbers.
    let assignment: Syntax<string * Assigned> =
        let parse (option: string) (context: Context) (given: SettingValue) =
            let name, rest =
                match given with
                | Numbers(text, values) -> fst (Syntax.assignment text), Numbers("", values)
                | _ -> let name, text = Syntax.assignment (string given) in name, Typed text
            let isMaterial =
                match rest, context.Parameters |> List.tryFind (fun p -> p.Name = name) with
                | Typed _, Some declared -> declared.Material.IsSome
                | Typed text, None ->
                    not (text.StartsWith '@')
                    && text |> Seq.exists (fun c -> System.Char.IsLetter c && c <> 'e' && c <> 'E')
                | _ -> false
            if isMaterial then
                Parsed.constant (name, Assigned.Materials(Syntax.split (string rest)))
            else
                (Syntax.axis (fun _ -> Scales.numbers) None).Parse option context rest
                |> Parsed.map (fun axis -> name, Assigned.Values axis)
        Syntax.ofParser SettingShape.Named parse fst

    let set: Setting<string * Assigned> =
        assignment
        |> Setting.create "set" "VALUE" "NAME=X: hold a parameter at a value or a material"
        |> Setting.repeatable

    let private hold (template: Template) (name: string, assigned: Assigned) : Template =
        match assigned with
        | Assigned.Materials names -> Template.withChoices name names template
        | Assigned.Values axis -> Template.withValue name (Syntax.only $"--set {name}" axis) template
        |> orRefuse

    /// A command on a sample. It has the option `set` beside these.
    let command (name: string, summary: string) (example: string) (settings: Setting list) (run: Call -> 'T) : Command =
        let start (work: Work) (options: Options) (operand: Operand) =
            match operand with
            | OfSample(declared, measurements) ->
                let given = options.For(declared.Parameters).All set
                for parameter, count in List.countBy fst given do
                    if count > 1 then
                        refuse $"--set gives {parameter} more than once."
                let template = List.fold hold declared given
                let call =
                    { Work = work
                      Options = options
                      Template = template
                      Measurements = fun () -> orRefuse (measurements template) }
                Some(nonNull (box (run call)))
            | _ -> None
        Command(name, "SAMPLE", summary, example, settings @ [ set ], start)

    /// The observables of a catalogue's entry for a sample, from all options of a call but those in `own`. Options that
    /// have been read before bring their warnings along.
    let observables (entry: CatalogEntry) (own: Setting list) (call: Call) (sample: Sample) : Observable list =
        let given =
            call.Options.Given
            |> List.filter (fun (name, _) -> name <> set.Name && own |> List.forall (fun each -> each.Name <> name))
        let options = Options(given, call.Options.Context.Files, call.Template.Parameters, sample, false)
        List.iter options.Context.Warn call.Options.Warnings
        Catalog.readVarying entry options

    /// The call with an angle, unless it has one.
    let orAngle (suggest: unit -> SettingValue) (call: Call) : Call =
        if call.Options.Has AxisSettings.angle then
            call
        else
            { call with Options = call.Options.With(AxisSettings.angle, suggest ()) }
