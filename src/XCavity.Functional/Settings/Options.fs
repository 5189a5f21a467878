namespace XCavity.Functional

open System.Collections.Concurrent

/// The options of a command, or the keys of a measurement, at some values of the parameters. Each is parsed when it is
/// first asked for, and never again: `At` moves to other values and keeps what was parsed.
[<Sealed>]
type internal Options
    private
    (
        given: (string * SettingValue) list,
        context: Context,
        warnings: ConcurrentQueue<Warning>,
        parsed: ConcurrentDictionary<Setting, Parsed<objnull> list>,
        values: Map<string, float>,
        sample: Sample
    ) =
    /// Names the option, or under a key its line, in any refusal.
    let placedAt (name: string) (value: SettingValue) (compute: unit -> 'T) : 'T =
        match value with
        | Keyed node -> Document.at node compute
        | _ -> placed (fun () -> Place.Option name) compute

    let bind (setting: Setting<'T>) (value: SettingValue) : Parsed<objnull> =
        let found = placedAt setting.Name value (fun () -> setting.Syntax.Parse setting.Name context value)
        let at (values: Map<string, float>) (built: Sample) : objnull =
            placedAt setting.Name value (fun () -> box (found.At values built))
        if found.Parameters.IsEmpty && not found.FollowsSample then
            Parsed.constant (at values sample)
        else
            { Parameters = found.Parameters; FollowsSample = found.FollowsSample; At = at }

    /// On a command line a parameter may also be a part of a number or of a file's name, as in -$t or line_$n.dat. Such
    /// text has no meaning until the values are filled in, so it alone is parsed anew for each of them.
    let parse (setting: Setting<'T>) (value: SettingValue) : Parsed<objnull> =
        let quantities = [ SettingShape.Number; SettingShape.Span; SettingShape.Table; SettingShape.File ]
        let named =
            if value.IsTyped then
                StackNotation.parametersIn (string value) |> List.filter values.ContainsKey
            else
                []
        let asWritten () =
            let found = bind setting value
            found.At values sample |> ignore
            found
        let at (moved: Map<string, float>) =
            (bind setting (Typed(StackNotation.filled moved (string value)))).At moved
        if named.IsEmpty || not (List.contains setting.Shape quantities) then
            bind setting value
        else
            attempt asWritten |> Result.defaultValue { Parameters = set named; FollowsSample = false; At = at }

    new
        (
            given: (string * SettingValue) list,
            files: Files,
            parameters: Parameter list,
            sample: Sample,
            isMeasurement: bool
        ) =
        let warnings = ConcurrentQueue()
        let context =
            { Files = files
              Parameters = parameters
              Sample = sample
              IsMeasurement = isMeasurement
              Warn = warnings.Enqueue }
        Options(
            given,
            context,
            warnings,
            ConcurrentDictionary(1, 7),
            Map [ for p in parameters -> p.Name, p.Value ],
            sample
        )

    /// For the options of a command that need no sample.
    new(given: (string * SettingValue) list, files: Files, parameters: Parameter list) =
        Options(given, files, parameters, Stacking.build Material.vacuum [||] Mirror NevotCroce, false)

    member _.Given: (string * SettingValue) list = given
    member _.Context: Context = context

    /// The sample at the present values.
    member _.Sample: Sample = sample

    /// Warnings of text that may have been meant otherwise, among the options that have been read.
    member _.Warnings: Warning list = List.distinct (List.ofSeq warnings)

    /// The same options at other values. Units such as mm/s hold for one resonance, so if that moves, all is parsed anew.
    member _.At(moved: Map<string, float>, built: Sample) : Options =
        if built.Transition = context.Sample.Transition then
            Options(given, context, warnings, parsed, moved, built)
        else
            Options(
                given,
                { context with Sample = built; Warn = ignore },
                warnings,
                ConcurrentDictionary(1, 7),
                moved,
                built
            )

    /// The same options for another view of the sample, such as one with graded interfaces.
    member _.Of(view: Sample) : Options = Options(given, context, warnings, parsed, values, view)

    /// These options and one more.
    member _.With(setting: Setting, value: SettingValue) : Options =
        Options((setting.Name, value) :: given, context, warnings, parsed, values, sample)

    /// The same options, where they may name these parameters.
    member _.For(parameters: Parameter list) : Options =
        Options(given, { context with Parameters = parameters }, warnings, parsed, values, sample)

    member _.Has(setting: Setting) : bool = given |> List.exists (fun (name, _) -> name = setting.Name)

    /// The parameters that the options which have been read depend on.
    member _.Parameters: Set<string> = Set.unionMany (parsed.Values |> Seq.concat |> Seq.map _.Parameters)

    /// Whether one of those options moves with the sample.
    member _.FollowsSample: bool = parsed.Values |> Seq.concat |> Seq.exists _.FollowsSample

    /// Each value that an option was given.
    member this.All(setting: Setting<'T>) : 'T list =
        let parseAll _ =
            [ for name, value in given do
                  if name = setting.Name then
                      parse setting value ]
        if this.Has setting then
            parsed.GetOrAdd(setting, valueFactory = parseAll)
            |> List.map (fun each -> unbox (each.At values sample))
        else
            []

    member this.Find(setting: Setting<'T>) : 'T option = List.tryHead (this.All setting)

    /// An axis that a command may leave out, and a measurement may not.
    member this.FindOr(setting: Setting<'T>, suggest: unit -> 'T) : 'T =
        match this.Find setting with
        | Some value -> value
        | None when context.IsMeasurement -> refuse $"This measurement needs the key '{context.Spell setting.Name}'."
        | None -> suggest ()

    /// Refuses options that have no meaning beside the others.
    member this.Exclude(settings: Setting list, reason: string) : unit =
        for setting in settings do
            if this.Has setting then
                refuse $"{context.Spell setting.Name} cannot be used {reason}."

    /// Refuses an option that is none of these, and one that is given twice. `owner` is for the message.
    member _.Require(owner: string, known: Setting list) : unit =
        for name, count in List.countBy fst given do
            match known |> List.tryFind (fun setting -> setting.Name = name) with
            | None -> refuse $"{owner} has no use for --{name}.{Text.suggestion (known |> List.map _.Name) name}"
            | Some setting when count > 1 && not setting.Repeats -> refuse $"--{name} is given more than once."
            | Some _ -> ()
