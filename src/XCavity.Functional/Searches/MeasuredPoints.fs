namespace XCavity.Functional

open System
open Document

/// The points of a measured table that a measurement uses, as the detector saw them.
[<NoEquality; NoComparison>]
type internal MeasuredPoints =
    {
        /// Each axis in its option's unit, the slowest first.
        Axes: float[] list
        /// The unit that the file has for each.
        Units: AxisUnit option list
        Signal: float[]
        Errors: float[] option
        /// The factor on the model at each point: monitor, counting time and attenuation.
        Exposure: float[] option
        /// σ of the resolution in sin θ at each point.
        Widths: float[] option
        /// The cost that suits the format, where there are no errors.
        Suited: Cost option
        Assumptions: Assumption list
        Notes: string list
        Warnings: Warning list
    }

/// Reads the keys of a measurement that say which numbers of its file are the data.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal MeasuredPoints =
    let keys: string list = [ "columns"; "range"; "monitor"; "attenuation" ]

    /// Those that only data along the angle have.
    let angleKeys: string list = [ "axis"; "axis_error" ]

    /// The columns that a key names: one, or a list.
    let private named (key: string) (entry: Node) : string list =
        match tryField key entry with
        | Some node when node.Content.IsWord && key <> "columns" -> [ node.Text ]
        | Some node -> items key node |> List.map (text "A column")
        | None -> []

    /// The outer axis if there are two, and the curve along the inner one.
    let private series (entry: Node) (axes: int) (table: DataTable) : DataColumn list * Series =
        let chosen = named "columns" entry
        let beside = named "monitor" entry @ named "attenuation" entry @ named "axis_error" entry
        let own =
            let taken = List.map (DataColumns.find table) beside
            table.Columns
            |> Array.filter (fun column -> not (List.exists (LanguagePrimitives.PhysicalEquality column) taken))
        match axes, (if chosen.IsEmpty && axes > 1 then [ for column in own -> column.Title ] else chosen) with
        | 1, [] when own.Length >= 2 -> [], DataColumns.series { table with Columns = own } []
        | 1, names -> [], DataColumns.series table names
        | _, outer :: (([ _; _ ] | [ _; _; _ ]) as rest) ->
            [ DataColumns.find table outer ], DataColumns.series { table with Stacked = None } rest
        | _ ->
            refuse
                "Behind a reference the data need three columns: the velocity, the time and the counts; and perhaps their error. Choose them with columns: [1, 2, 3], or give one velocity as doppler."

    /// The rows whose axis lies in `range`, which is in the unit of the file.
    let private rowsInRange (entry: Node) (axis: DataColumn) : int[] =
        let values = axis.Cells
        let all = Array.init axis.Cells.Length id
        match
            tryField "range" entry
            |> Option.map (items "range" >> List.map (number (newReading Map.empty) "range"))
        with
        | None -> all
        | Some [ a; b ] ->
            match all |> Array.filter (fun row -> values[row] >= min a b && values[row] <= max a b) with
            | [||] ->
                DataColumns.numbers axis |> ignore
                refuse
                    $"No point lies in the range from {show (min a b)} to {show (max a b)}: the file runs from {show (Array.min values)} to {show (Array.max values)}."
            | rows -> rows
        | Some _ -> refuse "range must be two numbers, as [0.1, 0.5]."

    /// The axis with what the key `axis` says that it is.
    let private declared (entry: Node) (column: DataColumn) : DataColumn =
        let kinds = [ "theta", ColumnRole.Theta; "2theta", ColumnRole.TwoTheta; "q", ColumnRole.Axis ]
        let isMomentum = DataColumns.isMomentum (tryField "angle_unit" entry |> Option.map _.Text) column
        match tryField "axis" entry |> Option.map (choice "axis" kinds) with
        | None -> column
        | Some ColumnRole.Axis when not isMomentum ->
            refuse "axis: q needs its unit. Give angle_unit, as 1/angstrom or 1/nm."
        | Some role when role <> ColumnRole.Axis && isMomentum ->
            refuse "axis names an angle, but the unit is one of q."
        | Some role -> { column with Role = role }

    /// The axis in its option's unit. Only a time may go without one.
    let private abscissa (entry: Node) (option: string, scale: Scale) (column: DataColumn) : float[] =
        let key = option + "_unit"
        let ofMomentum = if option = "angle" then "; or for q, 1/angstrom or 1/nm" else ""
        let unnamed () =
            if option = "time" then
                1.0
            else
                refuse
                    $"The column {Text.quote column.Title} names no unit. Give {key}, as one of {Text.list (List.map fst scale.Units)}{ofMomentum}."
        scale.OfColumn (tryField key entry |> Option.map (text key)) unnamed column

    /// A goniometer may turn either way, but below 0 a scan through 0 sees only the direct beam.
    let private aboveHorizon (rows: int[]) (axis: DataColumn) : int[] * DataColumn * Warning list =
        let below, above = rows |> Array.partition (fun row -> axis.Cells[row] < 0.0)
        if below.Length = 0 then
            rows, axis, []
        elif above |> Array.forall (fun row -> axis.Cells[row] = 0.0) then
            rows,
            { axis with Cells = Array.map abs axis.Cells },
            [ Warning.plain "negative-angles" "The angles are all negative, so their sizes are used." ]
        else
            above,
            axis,
            [ Warning.create
                  "negative-angles"
                  $"{below.Length} points at negative angles are left out. A range says which to use." ]

    /// The numbers of a column, of which each must pass a test.
    let private checkedBy (passes: float -> bool) (rule: string) (column: DataColumn) : float[] =
        match DataColumns.numbers column |> Array.tryFindIndex (passes >> not) with
        | None -> column.Cells
        | Some row ->
            DataColumns.refuseRow column row (fun cell ->
                $"{Text.quote column.Title} is {cell}, but {rule}. Mend or remove the row.")

    /// σ in sin θ, from that of the axis. The step to θ + σ is taken small, so that it holds up to 90°.
    let private widths (entry: Node) (scale: Scale) (axis: DataColumn) (spread: DataColumn) : float[] =
        let units = Quantities.angles @ Quantities.momenta
        let given = tryField "angle_unit" entry |> Option.map _.Text
        if spread.Unit <> "" && DataColumns.isMomentum None spread <> DataColumns.isMomentum given axis then
            refuse
                $"{Text.quote spread.Title} is in {spread.Unit}, which is no unit of the axis {Text.quote axis.Title}."
        let factor =
            defaultArg
                (Option.map2
                    (/)
                    (Quantities.tryFactor units spread.Unit)
                    (Quantities.tryFactor units (defaultArg given axis.Unit)))
                1.0
        // The spread may be that of θ beside an axis of 2θ, or the other way round.
        let turns =
            match DataColumns.isTwoTheta axis, DataColumns.isTwoTheta spread with
            | true, false when AssumedColumns.namesTheta spread -> 2.0
            | false, true -> 0.5
            | _ -> 1.0
        let sines (column: DataColumn) =
            abscissa entry ("angle", scale) column |> Array.map (fun angle -> sin (1e-3 * angle))
        let sigmas = checkedBy (fun sigma -> sigma >= 0.0) "a resolution cannot be negative" spread
        let lower =
            sines
                { axis with
                    Cells = Array.map2 (fun x sigma -> x - 1e-3 * turns * factor * sigma) axis.Cells sigmas }
        Array.map2 (fun here there -> 1e3 * abs (here - there)) (sines axis) lower

    /// The rows without those whose cell a cost cannot weigh. Where most are such, the column is not what it was taken for.
    let private weighable
        (fails: float -> bool)
        (fault: string, mend: string)
        (column: DataColumn)
        (rows: int[])
        : int[] * Warning list =
        match rows |> Array.partition (fun row -> fails column.Cells[row]) with
        | [||], _ -> rows, []
        | lost, kept when lost.Length > kept.Length ->
            refuse $"{Text.quote column.Title} is {fault} at {lost.Length} of {rows.Length} points.{mend}"
        | lost, kept ->
            let place = InputError.describe (fst (column.Origin lost[0]))
            let others = if lost.Length > 1 then $", and {lost.Length - 1} more like it" else ""
            kept,
            [ Warning.create
                  "row-left-out"
                  $"{place}{Text.quote column.Title} is {fault}, so the point is left out{others}.{mend}" ]

    /// Which rows a measurement's cost weighs, with which errors, and the cost that suits data without errors.
    let private weighing
        (entry: Node)
        (curve: Series)
        (hasSeconds: bool)
        (rows: int[])
        : {| Rows: int[]; Sigma: DataColumn option; Suited: Cost option; Warnings: Warning list |} =
        let asked = tryField "cost" entry |> Option.map _.Text.ToLowerInvariant()
        let signal = (curve.Y.At rows).Cells
        let isWhole = signal |> Array.forall (fun y -> Double.IsInteger y && y >= 0.0)
        let isCounts = List.contains curve.Y.Role DataColumns.countRoles
        let isRate = isCounts && curve.Y.Unit = "cps"
        let listed = curve.Sigma |> Option.filter (fun _ -> asked |> Option.forall ((=) "chi2"))
        let isBlank = listed |> Option.exists (fun column -> (column.At rows).Cells |> Array.forall ((=) 0.0))
        let sigma = if isBlank then None else listed
        let suited =
            if isCounts && (hasSeconds || not isRate) then
                Some Cost.Poisson
            elif (isRate || curve.Y.Role = ColumnRole.Signal || isBlank) && not isWhole then
                Some Cost.Logarithmic
            else
                None
        let forCounts = if isWhole then " cost: poisson takes counts as they are." else ""
        let kept, warnings =
            match sigma with
            | Some errors -> weighable ((=) 0.0) ("0, which cost: chi2 cannot weigh", forCounts) errors rows
            | None when asked = Some "log" || (asked.IsNone && suited = Some Cost.Logarithmic) ->
                weighable (fun y -> y <= 0.0) ("0 or less, which cost: log cannot weigh", forCounts) curve.Y rows
            | None -> rows, []
        {| Rows = kept
           Sigma = sigma
           Suited = suited
           Warnings =
            [ if isBlank then
                  Warning.create
                      "column-left-out"
                      $"The errors in {Text.quote listed.Value.Title} are all 0, so they are left out."
              elif listed.IsSome || curve.Sigma.IsNone then
                  yield! curve.Warnings
              yield! warnings ] |}

    /// `axes` are the options that the data run along, with their scales.
    let read (entry: Node) (isRocking: bool) (axes: (string * Scale) list) (table: DataTable) : MeasuredPoints =
        let outer, curve = series entry axes.Length table
        let inRange = rowsInRange entry curve.X
        let seen, x, aboutAngles =
            if fst (List.last axes) = "angle" then
                aboveHorizon inRange (declared entry curve.X)
            else
                inRange, curve.X, []
        let weighed = weighing entry curve (table.TryRole [ ColumnRole.Seconds ]).IsSome seen
        let rows = weighed.Rows
        let positive (rule: string) (column: DataColumn) = checkedBy (fun value -> value > 0.0) rule (column.At rows)
        let isCounts = List.contains curve.Y.Role DataColumns.countRoles
        let keyed (key: string) = named key entry |> List.map (DataColumns.find table)
        let orOfRole (role: ColumnRole) (given: DataColumn list) =
            if given.IsEmpty then Option.toList (table.TryRole [ role ]) else given
        let monitors = keyed "monitor" |> List.map (positive "a monitor must be above 0")
        let attenuations =
            match table.Repeats, named "attenuation" entry with
            | _ :: _, (_ :: _ as names) -> [ Repeats.attenuation (named "monitor" entry) names table ]
            | _ -> keyed "attenuation" |> orOfRole ColumnRole.Attenuation
        let absorbers = attenuations |> List.map (positive "an attenuation factor must be above 0")
        let seconds =
            table.TryRole [ ColumnRole.Seconds ] |> Option.map (positive "a counting time must be above 0")
        let isRate = isCounts && curve.Y.Unit = "cps"
        let product = List.fold (Array.map2 (*)) (Array.create rows.Length 1.0)
        let inverse = Array.map (fun factor -> 1.0 / factor)
        let toCounts =
            product
                [ if curve.Y.Role = ColumnRole.CorrectedCounts then
                      yield! List.map inverse absorbers
                  if isRate then
                      yield! Option.toList seconds ]
        // A monitor has the counting time in it already.
        let longer =
            seconds
            |> Option.filter (fun times -> monitors.IsEmpty && Array.max times > 1.001 * Array.min times)
        let factors =
            monitors
            @ List.map inverse absorbers
            @ Option.toList (longer |> Option.map (fun times -> Array.map (fun time -> time / times[0]) times))
        let spread =
            keyed "axis_error"
            |> orOfRole ColumnRole.Resolution
            |> List.tryHead
            |> Option.filter (fun _ -> isRocking)
        let replacing =
            [ "divergence"; "resolution" ]
            |> List.tryFind (fun key -> (tryField key entry).IsSome && (keyed "axis_error").IsEmpty)
        let along = [ for column in outer @ [ x ] -> column.At rows ]
        let values = List.map2 (abscissa entry) axes along
        let resolution = spread |> Option.filter (fun _ -> replacing.IsNone)
        let named = List.zip (List.map fst axes) along
        let exposures =
            keyed "monitor"
            @ attenuations
            @ (if longer.IsSome || isRate then orOfRole ColumnRole.Seconds [] else [])
        { Axes = values
          Units =
            List.map3
                (fun (option, _) -> AxisUnit.ofColumn (tryField (option + "_unit") entry |> Option.map _.Text))
                axes
                along
                values
          Signal = DataColumns.numbers (curve.Y.At rows) |> Array.map2 (*) toCounts
          Errors = weighed.Sigma |> Option.map (positive "an error cannot be negative" >> Array.map2 (*) toCounts)
          Exposure = if factors.IsEmpty then None else Some(product factors)
          Widths = resolution |> Option.map (fun column -> widths entry (snd axes.Head) (x.At rows) (column.At rows))
          Suited = weighed.Suited
          Assumptions = AssumedColumns.stated entry table named (curve.Y, weighed.Sigma) resolution exposures
          Notes =
            [ if weighed.Sigma.IsSome then
                  yield! curve.Notes
              if longer.IsSome then
                  $"The counting time varies. The scale is that of the first point's {show longer.Value[0]} s." ]
          Warnings =
            [ yield! weighed.Warnings
              yield! aboutAngles
              yield! AssumedColumns.warnings entry named
              if spread.IsSome && replacing.IsSome then
                  Warning.create
                      "resolution-replaced"
                      $"{replacing.Value} takes the place of the file's own resolution, {spread.Value.Title}." ] }
