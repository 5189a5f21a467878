namespace XCavity.Functional

open System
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
    let private tuned
        (entry: Node)
        (isRocking: bool)
        (table: DataTable)
        (values: Map<string, float>)
        (sample: Sample)
        : Sample =
        let snapped (energy: float) =
            sample.Transition
            |> Option.map _.Energy
            |> Option.filter (differ energy >> not)
            |> Option.defaultValue energy
        match tryField "energy" entry, table.PhotonEnergy with
        | Some node, _ ->
            let energy = quantity (newReading values) "energy" Quantities.energies 1.0 node
            at node (fun () -> Stacking.atEnergy (if isRocking then energy else snapped energy) sample)
        | None, Some energy when isRocking -> Stacking.atEnergy (snapped energy) sample
        | _ -> sample

    let private energyWarnings (entry: Node) (table: DataTable) (given: Sample) (used: Sample) : Warning list =
        let isChosen =
            not given.IsEnergyOpen
            && given.Transition |> Option.forall (fun line -> line.Energy <> given.PhotonEnergy)
        [ match table.PhotonEnergy with
          | _ when (tryField "energy" entry).IsSome -> ()
          | None when used.IsEnergyOpen ->
              Warning.create
                  "assumed-energy"
                  $"Neither the file nor the sample gives the photon energy, so {used.PhotonEnergy:G8} keV is taken. Give energy, as 8.048 for Cu Kα."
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
    let private factor (entry: Node) (key: string) (fallback: Factor) : Factor =
        match tryField key entry with
        | None -> fallback
        | Some node when node.Text = "auto" -> Factor.Solved(0.0, infinity)
        | Some node -> Factor.Given(fun values -> number (newReading values) key node)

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

    let private build (files: Files) (entry: Node) (table: DataTable) (template: Template) : Measurement =
        let kinds =
            [ for kind in Catalog.entries do
                  for name, along in kind.Kinds -> name, (name, kind, along) ]
        let name, kind, alongOf = choice "kind of measurement" kinds (field "A measurement" "kind" entry)
        let isRocking, asGiven = name = "rocking", orRefuse (Template.sample template)
        let tune = tuned entry isRocking table
        let sample = tune (Template.values template) asGiven
        let written =
            Map
                [ for key, value in named "A measurement" entry do
                      if not (isEmpty value) then
                          key.Text.Replace('_', '-'), Given.Entry value ]
        let axes = at entry (fun () -> alongOf written.ContainsKey)
        let along = List.map fst axes
        let points =
            DataTable.inside table (fun () ->
                MeasuredPoints.read entry isRocking [ for option, scaleOf in axes -> option, scaleOf sample ] table)
        let grid, places = gridOf points.Axes
        let given =
            List.fold2 (fun all option values -> Map.add option (Given.Points values) all) written along grid
        let optionsAt (values: Map<string, float>) =
            Options(given.TryFind, files, Some(SampleReader.newReading values))
        let observe (options: Options) (built: Sample) =
            match at entry (fun () -> Catalog.read kind options built) with
            | [ observable ] -> { observable with Observable.Averaging.Widths = points.Widths }
            | _ -> fail entry "A measurement has one method."

        // Reading the entry once tells which keys its observable has.
        let options = optionsAt (Template.values template)
        observe options sample |> ignore
        let keys =
            [ for option in options.Asked do
                  if not (List.contains option along) then
                      options.Spell option ]
        let ofAxes =
            [ for option in along do
                  option + "_unit"
              if List.last along = "angle" then
                  yield! List.truncate (if isRocking then 2 else 1) MeasuredPoints.angleKeys ]
        checkKeys (newReading Map.empty) $"a {name} measurement" (dataKeys @ ofAxes @ keys) [] entry

        // R, T and A are at most 1, so counts cannot go without a scale.
        let needsScale =
            points.Exposure.IsSome
            || (Array.max points.Signal > 2.0 && (isRocking || name = "spectrum" || table.HasRoles))
        let costs = [ "poisson", Cost.Poisson; "chi2", Cost.ChiSquare; "log", Cost.Logarithmic ]
        let asked = tryField "cost" entry |> Option.map (choice "cost" costs)
        let suited = points.Suited |> Option.filter (fun _ -> asked.IsNone && points.Errors.IsNone)
        let measurement =
            { Observe = optionsAt >> observe
              Tune = tune
              Scale =
                factor entry "scale" (if needsScale then Factor.Solved(0.0, infinity) else Factor.Given(fun _ -> 1.0))
              Background = factor entry "background" (Factor.Given(fun _ -> 0.0))
              Exposure = points.Exposure
              Signal = points.Signal
              Errors = points.Errors
              Asked = Option.orElse suited asked
              Nominal = points.Axes
              Units = points.Units
              Rows = places
              Source = Some entry
              Notes =
                [ yield! points.Notes
                  if sample.PhotonEnergy <> asGiven.PhotonEnergy then
                      $"It is fitted at {show (float (float32 sample.PhotonEnergy))} keV."
                  if suited = Some Cost.Logarithmic then
                      "It has neither counts nor errors, so the cost is log." ]
                |> List.map (Option.foldBack (fun name note -> $"{name}: {note}") table.Name)
              Warnings =
                table.WarningDetails @ table.Placed(points.Warnings @ energyWarnings entry table asGiven sample) }
        DataTable.inside table (fun () -> Measurement.require measurement)
        measurement

    /// One entry with its data, for a fit of this template. `files` gives its source line and its reference.
    let readFrom
        (files: Files)
        (entry: Node)
        (table: DataTable)
        (template: Template)
        : Result<Measurement, InputError> =
        attempt (fun () -> build (Files.remembered files) entry table template)

    /// `readFrom` for an entry that names no other file.
    let read (entry: Node) (table: DataTable) (template: Template) : Result<Measurement, InputError> =
        readFrom Files.none entry table template

    /// The measurements of a template's sample file. `load` gives a data file from its path as the entry has it, from
    /// whether it has decimal commas, and from the name of its scan, if the entry says so.
    let listedWithScans
        (files: Files)
        (load: string -> bool option -> string option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        attempt (fun () ->
            [ for entry in Template.measurements template do
                  let marks = [ "comma", true; "point", false ]
                  let comma = tryField "decimal" entry |> Option.map (choice "decimal mark" marks)
                  let scan = tryField "scan" entry |> Option.map (text "scan")
                  build (Files.remembered files) entry (orRefuse (load (Template.dataPath entry) comma scan)) template ])

    /// `listedWithScans` for files that hold one scan each.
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
    let listed
        (load: string -> bool option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        listedFrom Files.none load template
