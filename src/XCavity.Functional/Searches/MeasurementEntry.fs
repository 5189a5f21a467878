namespace XCavity.Functional

open System
open System.ComponentModel
open Document

/// Measurements as a sample file lists them. An entry's keys are its observable's options, with _ for -.
[<RequireQualifiedAccess>]
module MeasurementEntry =
    /// The keys that describe the data, and not the observable.
    let private dataKeys: string list =
        [ "kind"; "data"; "scan"; "decimal"; "energy"; "cost"; "scale"; "background" ] @ MeasuredPoints.keys

    let private differ (a: float) (b: float) : bool = abs (a / b - 1.0) > Orso.SameEnergy

    /// The sample at the energy of the key `energy`, or else of a rocking curve's file. A file gives a wavelength to a
    /// few digits only, so one near the resonance means the resonance; and so does any energy near it where nuclei answer.
    let private tuner (entry: Node) (isRocking: bool) (table: DataTable) : Parsed<Sample> =
        let snapped (sample: Sample) (energy: float) =
            match sample.Transition with
            | Some line when not (differ energy line.Energy) -> line.Energy
            | _ -> energy
        match tryField "energy" entry, table.PhotonEnergy with
        | Some node, _ ->
            let parsed = at node (fun () -> Syntax.quantities "energy" Scales.energies [ node ])
            let tune (values: Map<string, float>) (sample: Sample) =
                let energy = (parsed.At values sample)[0]
                Stacking.atEnergy (if isRocking then energy else snapped sample energy) sample
            { Parameters = parsed.Parameters
              FollowsSample = true
              At = fun values sample -> at node (fun () -> tune values sample) }
        | None, taken ->
            let tune (sample: Sample) =
                if isRocking && taken.IsSome then
                    Stacking.atEnergy (snapped sample taken.Value) sample
                else
                    sample
            { Parameters = Set.empty; FollowsSample = true; At = fun _ -> tune }

    /// Whether a user has set the sample's energy, and not merely its resonance.
    let private isEnergyGiven (template: Template) (sample: Sample) : bool =
        (Option.bind (tryField "energy") template.Source).IsSome
        || (not sample.IsEnergyOpen
            && sample.Transition |> Option.forall (fun line -> line.Energy <> sample.PhotonEnergy))

    /// Nuclei answer at their own energy, but a rocking curve of the same sample may come from any laboratory.
    let private energyWarnings
        (entry: Node)
        (table: DataTable)
        (isRocking: bool, isChosen: bool)
        (given: Sample)
        (used: Sample)
        : Warning list =
        [ match table.PhotonEnergy with
          | _ when (tryField "energy" entry).IsSome -> ()
          | None when isRocking && not isChosen ->
              let whose = if used.IsEnergyOpen then "" else "the resonance's "
              Warning.create
                  "assumed-energy"
                  $"Neither the file nor the sample gives the photon energy, so {whose}{used.PhotonEnergy:G8} keV is taken, and every thickness depends on it. Give the measurement the key energy, as energy: 8.048 for Cu Kα or energy: {used.PhotonEnergy:G8}."
          | Some energy when differ energy (Stacking.forNuclei used).PhotonEnergy && differ energy used.PhotonEnergy ->
              Warning.create
                  "other-energy"
                  $"It says that it was taken at {energy:G4} keV, but the nuclei answer at {used.PhotonEnergy:G8} keV, which is used."
          | Some energy when isChosen && differ energy given.PhotonEnergy ->
              Warning.create
                  "other-energy"
                  $"It was taken at {energy:G4} keV, which is used, and not the sample's {given.PhotonEnergy:G8} keV. The measurement's own key energy overrides both."
          | _ -> () ]

    /// A number, a $parameter, or `auto` for the value from 0 up that suits the data best.
    let private factor (entry: Node) (values: Map<string, float>) (key: string) (fallback: Factor) : Factor =
        match tryField key entry with
        | None -> fallback
        | Some node when node.Text = "auto" -> Factor.Solved(0.0, infinity)
        | Some node ->
            let value = number (newReading values) key node
            if node.Text.StartsWith '$' then
                Factor.Parameter(node.Text.Substring 1)
            else
                Factor.Fixed value

    /// The grid that holds every point, and with two axes each point's row in it.
    let private gridOf (points: float[] list) : float[] list * int[] option =
        match points, List.map (Array.distinct >> Array.sort) points with
        | [ slow; fast ], ([ slows; fasts ] as grid) ->
            grid,
            Some(
                Array.map2
                    (fun (a: float) (b: float) ->
                        Array.BinarySearch(slows, a) * fasts.Length + Array.BinarySearch(fasts, b))
                    slow
                    fast
            )
        | _ -> points, None

    let private keyed (entry: Node) : (string * SettingValue) list =
        [ for key, value in named "A measurement" entry do
              if not (isEmpty value) then
                  key.Text.Replace('_', '-'), Keyed value ]

    let private build (files: Files) (entry: Node) (table: DataTable) (template: Template) : Measurement =
        let kinds =
            [ for kind in Catalog.entries do
                  for name, along in kind.Kinds -> name, (name, kind, along) ]
        let name, kind, alongOf = choice "kind of measurement" kinds (field "A measurement" "kind" entry)
        let isRocking = name = "rocking"
        let start = Template.values template
        let asGiven = orRefuse (Template.sample template)
        let tune = tuner entry isRocking table
        let sample = tune.At start asGiven
        let written = keyed entry
        let along =
            at entry (fun () -> alongOf (fun setting -> written |> List.exists (fst >> (=) setting.Name)))
        let axes = along |> List.map _.Option
        let keys =
            [ yield! dataKeys
              for axis in axes do
                  axis + "_unit"
              if List.last along = Heading.angle then
                  yield! List.truncate (if isRocking then 2 else 1) MeasuredPoints.angleKeys
              for setting in List.distinct (Catalog.settingsOf kind @ [ AxisSettings.angleOffset ]) do
                  if setting.IsKey && not (List.contains setting.Name axes) then
                      setting.Name.Replace('-', '_') ]
        checkKeys (newReading Map.empty) $"a {name} measurement" keys [] entry
        let points =
            DataTable.inside table (fun () ->
                MeasuredPoints.read
                    entry
                    isRocking
                    [ for axis in along -> axis.Option, AxisSettings.scaleOf axis sample ]
                    table)
        let grid, places = gridOf points.Axes
        let given = written @ List.map2 (fun axis values -> axis, Numbers("", values)) axes grid
        let options = Options(given, files, template.Parameters, sample, true)
        let read (moved: Options) =
            match at entry (fun () -> Catalog.read kind moved) with
            | [ observable ] -> { observable with Observable.Averaging.Widths = points.Widths }
            | _ -> fail entry "A measurement has one method."
        let first = read options
        let isFixed = options.Parameters.IsEmpty && not options.FollowsSample
        let observe (values: Map<string, float>) (built: Sample) =
            if isFixed && built.Transition = sample.Transition then
                first
            else
                read (options.At(values, built))

        let asked = tryField "cost" entry |> Option.map (choice "cost" Costs.names)
        let suited = points.Suited |> Option.filter (fun _ -> asked.IsNone && points.Errors.IsNone)
        // No model is in counts. R, T and A are at most 1, so a larger signal has a scale too.
        let needsScale =
            points.Exposure.IsSome
            || Option.orElse suited asked = Some Cost.Poisson
            || Array.forall Double.IsInteger points.Signal
            || (Array.max points.Signal > 2.0 && (isRocking || name = "spectrum" || table.HasRoles))
        let isChosen = isEnergyGiven template asGiven
        let measurement =
            { Observe = observe
              Tune = tune.At
              Dependencies =
                Template.dependencies first.Demand.SeesNuclei template
                |> Option.map (fun ofSample ->
                    Template.withTies template (ofSample + options.Parameters + tune.Parameters))
              Scale = factor entry start "scale" (if needsScale then Factor.Solved(0.0, infinity) else Factor.Fixed 1.0)
              Background = factor entry start "background" (Factor.Fixed 0.0)
              Exposure = points.Exposure
              Signal = points.Signal
              Errors = points.Errors
              cost = Option.orElse suited asked
              Nominal = points.Axes
              Units = points.Units
              Rows = places
              entry = Some entry
              Assumptions = points.Assumptions
              EnergyOrigin =
                match Assumption.originOf (Some entry) [ "energy" ] (isRocking && table.PhotonEnergy.IsSome) with
                | Origin.Default when isChosen && isRocking ->
                    if asGiven.IsEnergyImplied then Origin.File else Origin.Key
                | origin -> origin
              Notes = points.Notes |> List.map (Option.foldBack (fun name note -> $"{name}: {note}") table.Name)
              Warnings =
                (table.WarningDetails
                 |> List.filter (fun each -> each.Code <> "added-scans" || (tryField "scale" entry).IsNone))
                @ table.Placed(points.Warnings @ energyWarnings entry table (isRocking, isChosen) asGiven sample) }
        DataTable.inside table (fun () -> Measurement.require measurement)
        measurement

    /// One entry with its data, for a fit of this template. `files` gives its source line and its reference.
    let readFrom
        (files: Files)
        (entry: Node)
        (table: DataTable)
        (template: Template)
        : Result<Measurement, InputError> =
        attempt (fun () -> build files entry table template)

    /// The measurements of a template's sample file. `load` gives a data file from its path as the entry has it, from
    /// whether it has decimal commas, and from the name of its scan, if the entry says so.
    let listedWithScans
        (files: Files)
        (load: string -> bool option -> string option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        attempt (fun () ->
            [ for entry in Template.measurements template do
                  let options = Options(keyed entry, files, [])
                  let table =
                      load
                          (Template.dataPath entry)
                          (options.Find DataSettings.decimal)
                          (options.Find DataSettings.scan)
                  build files entry (orRefuse table) template ])

    // Released names that others have replaced. They only forward.

    /// `readFrom` for an entry that names no other file.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let read (entry: Node) (table: DataTable) (template: Template) : Result<Measurement, InputError> =
        readFrom Files.none entry table template

    /// `listedWithScans` for files that hold one scan each.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let listedFrom
        (files: Files)
        (load: string -> bool option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        let whole (path: string) (comma: bool option) (scan: string option) =
            if scan.IsSome then
                attempt (fun () -> unsupported "No scan can be chosen here.")
            else
                load path comma
        listedWithScans files whole template

    /// `listedFrom` for entries that name no files but their data.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let listed
        (load: string -> bool option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        listedFrom Files.none load template
