namespace XCavity.Functional

open System
open Document

/// Measurements as a sample file lists them. An entry's keys are its observable's options, with _ for -.
[<RequireQualifiedAccess>]
module MeasurementEntry =
    /// The keys that describe the data, and not the observable.
    let private dataKeys: string list =
        [ "kind"; "data"; "columns"; "decimal"; "range"; "cost"; "scale"; "background" ]

    let private constants () : Reading = SampleReader.newReading Map.empty

    /// The rows whose axis lies in `range`, which is in the unit of the file.
    let private rowsInRange (entry: Node) (axis: DataColumn) : int[] =
        let low, high =
            match tryField "range" entry |> Option.map (items "range" >> List.map (number (constants ()) "range")) with
            | None -> -infinity, infinity
            | Some [ a; b ] -> min a b, max a b
            | Some _ -> refuse "range must be two numbers, as [0.1, 0.5]."
        let values = DataColumns.numbers axis
        match [| 0 .. values.Length - 1 |] |> Array.filter (fun row -> values[row] >= low && values[row] <= high) with
        | [||] ->
            refuse
                $"No point lies in the range from {show low} to {show high}: the file runs from {show (Array.min values)} to {show (Array.max values)}."
        | rows -> rows

    /// The axis in its option's unit. Only a time may go without one.
    let private abscissa (entry: Node) (option: string, scale: Scale) (column: DataColumn) : float[] =
        let key = option + "_unit"
        let unnamed () =
            if option = "time" then
                1.0
            else
                refuse
                    $"The column {Text.quote column.Title} names no unit. Give {key}, as one of {Text.list (List.map fst scale.Units)}."
        scale.OfColumn (tryField key entry |> Option.map (text key)) unnamed column

    let private energyWarning (table: DataTable) (sample: Sample) : string list =
        [ for energy in Option.toList table.PhotonEnergy do
              if abs (energy / sample.PhotonEnergy - 1.0) > 1e-3 then
                  FormattableString.Invariant
                      $"""{defaultArg table.Source "The data"} was taken at {energy:G6} keV, but the sample is at {sample.PhotonEnergy} keV. Give energy in the sample file.""" ]

    /// The columns of the axes, the signal and its error.
    let private series (entry: Node) (axes: int) (table: DataTable) : DataColumn list * DataColumn * DataColumn option =
        let chosen =
            tryField "columns" entry |> Option.fold (fun _ -> items "columns" >> List.map (text "A column")) []
        let numbered = [ for i in 1 .. table.Columns.Length -> string i ]
        match axes, (if chosen.IsEmpty && axes > 1 then numbered else chosen) with
        | 1, names -> DataColumns.series table names |> fun (x, y, errors) -> [ x ], y, errors
        | _, outer :: (([ _; _ ] | [ _; _; _ ]) as rest) ->
            DataColumns.series table rest
            |> fun (x, y, errors) -> [ DataColumns.find table outer; x ], y, errors
        | _ ->
            refuse
                "Behind a reference the data need three columns: the velocity, the time and the counts; and perhaps their error. Choose them with columns: [1, 2, 3], or give one velocity as doppler."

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
        let sample = orRefuse (Template.sample template)
        let written =
            Map
                [ for key, value in named "A measurement" entry do
                      if not (isEmpty value) then
                          key.Text.Replace('_', '-'), Given.Entry value ]
        let axes = at entry (fun () -> alongOf written.ContainsKey)
        let along = List.map fst axes
        let xs, y, errors = DataTable.inside table (fun () -> series entry axes.Length table)
        let rows = DataTable.inside table (fun () -> rowsInRange entry (List.last xs))
        let pick (read: unit -> float[]) = Array.map (Array.get (DataTable.inside table read)) rows
        let points =
            List.map2 (fun (option, scaleOf) x -> pick (fun () -> abscissa entry (option, scaleOf sample) x)) axes xs
        let grid, places = gridOf points
        let given =
            List.fold2 (fun all option values -> Map.add option (Given.Points values) all) written along grid
        let optionsAt (values: Map<string, float>) =
            Options(given.TryFind, files, Some(SampleReader.newReading values))
        let observe (options: Options) (built: Sample) =
            match at entry (fun () -> Catalog.read kind options built) with
            | [ observable ] -> observable
            | _ -> fail entry "A measurement has one method."

        // Reading the entry once tells which keys its observable has.
        let options = optionsAt (Template.values template)
        observe options sample |> ignore
        let keys =
            [ for option in options.Asked do
                  if not (List.contains option along) then
                      options.Spell option ]
        checkKeys
            (constants ())
            $"a {name} measurement"
            (dataKeys @ [ for option in along -> option + "_unit" ] @ keys)
            []
            entry

        let setting (key: string) (fallback: float) (values: Map<string, float>) =
            defaultArg (tryNumber (SampleReader.newReading values) key entry) fallback
        let costs = [ "poisson", Cost.Poisson; "chi2", Cost.ChiSquare; "log", Cost.Logarithmic ]
        let measurement =
            { Observe = optionsAt >> observe
              Scale = setting "scale" 1.0
              Background = setting "background" 0.0
              Signal = pick (fun () -> DataColumns.numbers y)
              Errors = errors |> Option.map (fun column -> pick (fun () -> DataColumns.numbers column))
              Asked = tryField "cost" entry |> Option.map (choice "cost" costs)
              Nominal = Some(List.last points)
              Rows = places
              Source = Some entry
              Cautions = table.Warnings @ energyWarning table sample }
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

    /// The measurements of a template's sample file. `load` gives a data file from its path as the entry has it, and
    /// from whether it has decimal commas, if the entry says so.
    let listedFrom
        (files: Files)
        (load: string -> bool option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        attempt (fun () ->
            [ for entry in Template.measurements template do
                  let marks = [ "comma", true; "point", false ]
                  let comma = tryField "decimal" entry |> Option.map (choice "decimal mark" marks)
                  build (Files.remembered files) entry (orRefuse (load (Template.dataPath entry) comma)) template ])

    /// `listedFrom` for entries that name no files but their data.
    let listed
        (load: string -> bool option -> Result<DataTable, InputError>)
        (template: Template)
        : Result<Measurement list, InputError> =
        listedFrom Files.none load template
