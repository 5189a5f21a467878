namespace XCavity.Functional

open System.ComponentModel

/// Observables and theories by their names, from options as the command takes them: pairs such as ("angle", "2:6:401").
[<RequireQualifiedAccess>]
module Catalog =
    /// Every observable that has a name.
    let internal entries: CatalogEntry list =
        List.concat
            [ Rocking.entries
              CavityModes.entries
              Field.entries
              Spectra.entries
              Schemes.entries
              TimeSpectra.entries
              Excitation.entries ]

    /// The names of the observables.
    let observables: string list = entries |> List.map _.Name

    /// The names of the methods.
    let methods: string list = Theory.formalisms |> List.map _.Name

    let internal find (name: string) : CatalogEntry =
        Text.choose "observable" [ for entry in entries -> entry.Name, entry ] name

    /// The options that describe an observable. The energy belongs to its sample. Every method's options are taken, even
    /// where its command has no use for them.
    let internal settingsOf (entry: CatalogEntry) : Setting list =
        List.except<Setting> [ AxisSettings.energy ] (entry.Settings @ Theory.settings @ [ MethodSettings.levels ])

    /// The observable with its beam and its signal, once for each method that the options list.
    let internal read (entry: CatalogEntry) (options: Options) : Observable list =
        let bare = entry.Read options
        let equipped = InstrumentSettings.all |> List.fold (fun changed each -> each.Apply options changed) bare
        let observable =
            { equipped with
                Warnings = fun asked built -> options.Warnings @ bare.Warnings asked built }
        let theories = Theory.read options (defaultArg bare.Theory (Theory.byDefault None observable.Demand))
        // The choice between the layers and four coupled waves waits for the sample and the angles in use.
        if options.Has Theory.method || options.Has MethodSettings.levels || observable.Need = Need.Scheme then
            [ for theory in theories -> Observable.withTheory theory observable ]
        else
            [ observable ]

    /// `read` for the options of a command. If they hold parameters, each observable can follow those in a sweep.
    let internal readVarying (entry: CatalogEntry) (options: Options) : Observable list =
        options.Require($"`{entry.Name}`", settingsOf entry)
        let at (index: int) (values: Map<string, float>) = (read entry (options.At(values, options.Sample)))[index]
        read entry options
        |> List.mapi (fun i observable ->
            if options.Parameters.IsEmpty then
                observable
            else
                { observable with Varying = Some(options, at i) })

    let private typed (options: (string * string) list) : (string * SettingValue) list =
        [ for name, text in options -> name, Typed text ]

    /// The observable of this name, once for each method that the option `method` lists. The sample gives the units,
    /// the minima, and the axes that are left out. No option is ignored.
    let observableFrom
        (files: Files)
        (name: string)
        (options: (string * string) list)
        (sample: Sample)
        : Result<Observable list, InputError> =
        attempt (fun () -> readVarying (find name) (Options(typed options, files, [], sample, false)))

    /// `observableFrom` for a family of samples. An option that takes a quantity may hold its parameters, as
    /// ("source", "lorentzian:$width"), and a sweep then varies them too.
    let observableFor
        (files: Files)
        (name: string)
        (options: (string * string) list)
        (template: Template)
        (sample: Sample)
        : Result<Observable list, InputError> =
        attempt (fun () -> readVarying (find name) (Options(typed options, files, template.Parameters, sample, false)))

    /// The theory that the options method, ensembles, levels, modes, coupling-fit and no-heuristics describe.
    let theory (fallback: Theory) (options: (string * string) list) : Result<Theory, InputError> =
        attempt (fun () ->
            let given = Options(typed options, Files.none, [])
            given.Require("A method", MethodSettings.levels :: Theory.settings)
            Theory.readOne given fallback)

    // Released names that others have replaced. They only forward.

    /// `observableFrom` for a program that reads tables only. A reference is then given as a stack.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let observable
        (files: FileReader)
        (name: string)
        (options: (string * string) list)
        (sample: Sample)
        : Result<Observable list, InputError> =
        observableFrom { Files.none with Table = fun _ -> files } name options sample
