namespace XCavity.Functional

open System.Text.RegularExpressions

/// Observables and theories by their names, from options as the command takes them: pairs such as ("angle", "2:6:401").
[<RequireQualifiedAccess>]
module Catalog =
    /// Every observable that has a name.
    let internal entries: Entry list =
        List.concat
            [ Rocking.entries
              Field.entries
              Spectra.entries
              Schemes.entries
              CavityModes.entries
              TimeSpectra.entries
              Excitation.entries ]

    /// The names of the observables.
    let observables: string list = entries |> List.map _.Name

    /// The names of the methods.
    let methods: string list = Theory.formalisms |> List.map _.Name

    /// The theories that the option `method` lists, or else the default. An option that none of them uses is refused.
    let private readTheories (options: Options) (fallback: Theory) : Theory list =
        let formalisms = defaultArg options.Methods [ fallback.Formalism ]
        let honouring (option: string) =
            List.filter (fun (formalism: Formalism) -> List.contains option formalism.Options)
        let names (separator: string) =
            List.map (fun (formalism: Formalism) -> formalism.Name) >> String.concat separator
        for option in Theory.formalisms |> List.collect _.Options do
            if options.Has option && (honouring option formalisms).IsEmpty then
                options.Exclude(
                    [ option ],
                    $"""with the method {names "," formalisms}: it belongs to the method {names " or " (honouring option Theory.formalisms)}"""
                )
        [ for formalism in formalisms ->
              let ifHonoured (option: string) (read: string -> 'T option) =
                  if List.contains option formalism.Options then read option else None
              { formalism.Open with
                  ensemblesPerLayer = ifHonoured "ensembles" options.Whole
                  IsUnsplit = defaultArg options.IsUnsplit fallback.IsUnsplit
                  modes = ifHonoured "modes" (fun name -> options.Read(name, Modes.parse >> orRefuse))
                  Couplings =
                      ifHonoured "coupling-fit" (fun name ->
                          options.Read(name, Text.choose "way to fit" PhenomenologicalMethod.couplingFits))
                      |> Option.defaultValue WholeMap
                  Heuristics = not (options.Has "no-heuristics" && List.contains "no-heuristics" formalism.Options) } ]

    let private readBeam (options: Options) (sample: Sample) (honoured: string list) : Beam =
        let has (name: string) = List.contains name honoured && options.Has name
        let polarization (name: string) =
            if has name then options.Read(name, PolarizationText.parse >> orRefuse) else None
        let number (name: string) (scale: Scale) = if has name then options.Number(name, scale) else None
        let isMixed =
            has "polarization" && options.Read("polarization", PolarizationText.isUnpolarized) = Some true
        { isUnpolarized = isMixed
          source = if has "source" then options.Source sample else None
          resolution = if has "resolution" then defaultArg (options.Share "resolution") 0.0 else 0.0
          Channels =
            { Incoming = defaultArg (if isMixed then None else polarization "polarization") Polarization.sigma
              Analyzer = polarization "analyzer" }
          divergence = defaultArg (number "divergence" (Scales.angles None)) 0.0 * 1.0<mrad>
          Height = number "beam-height" Scales.millimetres |> Option.map ((*) 1.0<mm>)
          SampleLength = number "sample-length" Scales.millimetres |> Option.map ((*) 1.0<mm>) }

    /// The observable with its beam, once for each theory.
    let internal read (entry: Entry) (options: Options) (sample: Sample) : Observable list =
        let bare = entry.Read options sample
        let beam = readBeam options sample bare.Honours
        let observable =
            { bare with
                Beam = beam
                Signal = if List.contains "signal" bare.Honours then options.Signal else Signal.reflection
                Warnings = fun asked built -> options.Warnings @ bare.Warnings asked built }
        match readTheories options (defaultArg bare.Theory (Theory.byDefault None observable.Demand)) with
        // The choice between the layers and four coupled waves waits for the sample and the angles in use.
        | _ when options.Methods.IsNone && options.IsUnsplit.IsNone && observable.Need <> Need.Scheme -> [ observable ]
        | theories -> [ for theory in theories -> Observable.withTheory theory observable ]

    let private typed
        (files: Files)
        (given: (string * string) list)
        (what: string)
        (read: Options -> 'T)
        : Result<'T, InputError> =
        attempt (fun () ->
            for name, count in List.countBy fst given do
                if count > 1 then
                    refuse $"--{name} is given more than once."
            let texts = Map.ofList given
            let options = Options(texts.TryFind >> Option.map Given.Typed, files, None)
            let result = read options
            for name in Seq.except options.Asked texts.Keys do
                refuse $"{what} has no use for --{name}.{Text.suggestion options.Asked name}"
            result)

    /// The observable of this name, once for each method that the option `method` lists. The sample gives the units,
    /// the minima, and the axes that are left out. No option is ignored.
    let observableFrom
        (files: Files)
        (name: string)
        (options: (string * string) list)
        (sample: Sample)
        : Result<Observable list, InputError> =
        typed files options $"`{name}`" (fun given ->
            read (Text.choose "observable" [ for entry in entries -> entry.Name, entry ] name) given sample)

    /// The options that describe the instrument by a number, and no axis.
    let private variable: string list =
        [ "source"
          "reference"
          "resolution"
          "divergence"
          "beam-height"
          "sample-length"
          "window"
          "time-offset"
          "time-resolution"
          "bunch-spacing" ]

    /// `observableFrom` for a family of samples. The instrument's options may hold its parameters, as
    /// ("source", "lorentzian:$width"), and a sweep then varies them too.
    let observableFor
        (files: Files)
        (name: string)
        (options: (string * string) list)
        (template: Template)
        (sample: Sample)
        : Result<Observable list, InputError> =
        attempt (fun () ->
            let remembered = Files.remembered files
            let filled (values: Map<string, float>) (option: string, text: string) =
                let value (found: Match) =
                    values.TryFind found.Groups[1].Value |> Option.fold (fun _ -> Text.number) found.Value
                option, (if List.contains option variable then Regex.Replace(text, @"\$(\w+)", value) else text)
            let at (values: Map<string, float>) =
                orRefuse (observableFrom remembered name (List.map (filled values) options) sample)
            match List.except (List.map (filled (Template.values template)) options) options with
            | [] -> at Map.empty
            | written ->
                at (Template.values template)
                |> List.mapi (fun i observable -> { observable with Varying = Some(written, at >> List.item i) }))

    /// `observableFrom` for a program that reads tables only. A reference is then given as a stack.
    let observable
        (files: FileReader)
        (name: string)
        (options: (string * string) list)
        (sample: Sample)
        : Result<Observable list, InputError> =
        observableFrom { Files.none with Table = fun _ -> files } name options sample

    /// The theory that the options method, ensembles, levels, modes, coupling-fit and no-heuristics describe.
    let theory (fallback: Theory) (options: (string * string) list) : Result<Theory, InputError> =
        typed Files.none options "A method" (fun given ->
            match readTheories given fallback with
            | [ single ] -> orRefuse (Theory.validate single)
            | _ -> refuse "Only `spectrum` compares several methods. Give one.")
