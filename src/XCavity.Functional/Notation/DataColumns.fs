namespace XCavity.Functional

open System

/// The columns that are a curve.
[<NoEquality; NoComparison>]
type internal Series =
    {
        X: DataColumn
        Y: DataColumn
        Sigma: DataColumn option
        /// What was assumed in choosing them.
        Notes: string list
        /// Why that choice may be wrong.
        Warnings: Warning list
    }

/// Picks the columns of a measured file, and brings its axis into the unit used inside.
module internal DataColumns =
    let axisRoles: ColumnRole list = [ ColumnRole.Axis; ColumnRole.Theta; ColumnRole.TwoTheta ]

    let countRoles: ColumnRole list = [ ColumnRole.Counts; ColumnRole.CorrectedCounts ]

    let signalRoles: ColumnRole list = ColumnRole.Signal :: ColumnRole.Detector :: countRoles

    /// Refuses one row of a column, at its place in the file.
    let refuseRow (column: DataColumn) (row: int) (why: string -> string) : 'T =
        let place, cell = column.Origin row
        placed (fun () -> place) (fun () -> unreadable (why cell))

    /// The numbers of a column that is to be used.
    let numbers (column: DataColumn) : float[] =
        for row in Option.toList column.Flaw do
            refuseRow column row (function
                | "" -> $"the column {Text.quote column.Title} has no value. Mend or remove the row."
                | cell ->
                    $"{Text.quote cell} in the column {Text.quote column.Title} is no finite number. Mend or remove the row.")
        column.Cells

    let stem (title: string) : string = title.Split('(', '[', '/', '_', ' ')[0]

    /// A column by its title, by its title without the unit, or by its number from 1.
    let find (table: DataTable) (name: string) : DataColumn =
        let all = Array.append table.Columns table.Aside
        let matching (form: string -> string) =
            all
            |> Array.filter (fun column -> (form column.Title).Equals(name, StringComparison.OrdinalIgnoreCase))

        match
            all |> Array.filter (fun column -> column.Title = name), matching id, matching stem, Int32.TryParse name
        with
        | [| column |], _, _, _
        | _, [| column |], _, _ -> column
        | _, _, _, (true, number) when number >= 1 && number <= table.Width -> table.Columns[number - 1]
        | _, _, [| column |], _ -> column
        | _ ->
            refuse
                $"{Text.quote name} is not one of its columns. Give a number from 1 to {table.Width}, or one of: {Text.list (all |> Seq.truncate 30 |> Seq.map _.Title)}."

    let private tryRole (roles: ColumnRole list) (table: DataTable) : DataColumn option =
        table.Columns |> Array.tryFind (fun column -> List.contains column.Role roles)

    /// The columns that may be the curve, with any that is known as the axis first.
    let private withoutIndex (table: DataTable) : DataColumn list =
        table.Columns
        |> Array.filter (fun column -> column.Role <> ColumnRole.Index && column.Role <> ColumnRole.Resolution)
        |> List.ofArray
        |> List.sortBy (fun column -> not (List.contains column.Role axisRoles))

    /// The column that the file's format names as its axis, or else the first that is no row number.
    let axis (table: DataTable) : DataColumn =
        tryRole axisRoles table
        |> Option.orElse (List.tryHead (withoutIndex table))
        |> Option.defaultValue table.Columns[0]

    /// Errors vary with the signal and are mostly below it. A monitor or an attenuator does neither.
    let private errorWarnings (y: DataColumn) (third: DataColumn) : Warning list =
        let values = Collections.Generic.HashSet<float>()
        let mutable rows = 0
        let mutable above = 0
        for row in 0 .. y.Cells.Length - 1 do
            if Double.IsFinite(y.Cells[row] + third.Cells[row]) then
                rows <- rows + 1
                above <- above + (if third.Cells[row] > abs y.Cells[row] then 1 else 0)
                if values.Count <= 8 then
                    values.Add third.Cells[row] |> ignore
        let distinct = values.Count
        let isMostlyAbove = 2 * above > rows
        let count = rows
        [ for sign in
              [ if distinct = 1 && count > 2 then
                    "it is the same in every row"
                elif distinct <= 8 && count >= 8 * distinct then
                    $"it has only {distinct} different values, as an attenuator's factor has"
                elif isMostlyAbove then
                    "it mostly exceeds the signal, as a monitor does" ] ->
              Warning.create
                  "assumed-columns"
                  $"The unnamed third column is taken as the error, but {sign}. If it is no error, give columns: [1, 2], and monitor: 3 or attenuation: 3 where that is what it is." ]

    /// Whether its title names an error.
    let isError (column: DataColumn) : bool =
        let title = column.Title.ToLowerInvariant()
        [ "sigma"; "err"; "std"; "unc"; "σ" ] |> List.exists title.Contains
        || List.contains (stem title) [ "sr"; "dr"; "dy"; "di"; "e" ]

    /// The axis, the signal and perhaps its error. Unasked, they are those that the format names; or the first two
    /// columns, where that is plain: in a file of two or three columns, or one whose third column is an error.
    let series (table: DataTable) (chosen: string list) : Series =
        for rows, first in Option.toList table.Stacked do
            refuse
                $"Its signal has two dimensions, and so holds {rows} curves. Choose one with --scan (scan: in a measurement), as {first}, or add some up, as {first}-{rows}."
        let titled (title: string) =
            table.Columns |> Array.tryFind (fun column -> column.Title = title)
        let plainly (x: DataColumn) (y: DataColumn) (sigma: DataColumn option) =
            { X = x; Y = y; Sigma = sigma; Notes = []; Warnings = [] }
        let ours = titled "r_re" |> Option.bind (fun _ -> titled "R" |> Option.orElse (titled "intensity"))

        match List.map (find table) chosen, tryRole axisRoles table, tryRole signalRoles table, withoutIndex table with
        | [ x; y ], _, _, _ -> plainly x y None
        | [ x; y; error ], _, _, _ -> plainly x y (Some error)
        | _ :: _, _, _, _ ->
            refuse
                "Choose two or three columns: the axis, the signal and perhaps its error. In a measurement, a resolution is the key axis_error."
        | _, Some x, Some y, _ when y.Role <> ColumnRole.Detector || not (isError y) ->
            { plainly x y (tryRole [ ColumnRole.Error ] table) with
                Warnings =
                    [ if y.Role = ColumnRole.Detector && table.Width > 2 then
                          Warning.create
                              "assumed-columns"
                              $"Of {table.Width} columns, {Text.quote y.Title} is taken as the signal, against {Text.quote x.Title}. Say so, or choose others, with columns: [{x.Title}, {y.Title}]." ] }
        | _, _, _, [ x; y ] -> plainly x y None
        | _, _, _, x :: y :: error :: _ when isError error -> plainly x y (Some error)
        | _, _, _, [ x; y; third ] when third.Title = "column_3" ->
            { plainly x y (Some third) with
                Notes = [ "The unnamed third column is taken as the error of the second." ]
                Warnings = errorWarnings y third }
        | _, _, _, x :: _ when ours.IsSome -> plainly (defaultArg (titled "detuning_gamma") x) ours.Value None
        | _ ->
            refuse
                $"It has {table.Width} columns ({Text.list (table.Columns |> Seq.truncate 30 |> Seq.map _.Title)}), so the axis and the signal are not plain. Choose them with --columns 1,2, or 1,2,3 with the error. In a measurement that is columns: [1, 2, 3], and a resolution is axis_error: 4."

    /// An axis in the unit used inside. `given` overrides the header; without either, `fallback` says what happens.
    let inUnits
        (what: string)
        (units: (string * float) list)
        (given: string option)
        (fallback: unit -> float)
        (column: DataColumn)
        : float[] =
        let choose (name: string) =
            Quantities.tryFactor units name
            |> Option.defaultWith (fun () -> Text.choose $"unit of {what}" units name)
        let factor =
            match given, column.Unit with
            | Some name, _ -> choose name
            | None, "" -> fallback ()
            | None, name -> within (fun () -> $"The column {Text.quote column.Title}") (fun () -> choose name)

        numbers column |> Array.map (Quantities.convert factor)

    let isMomentum (given: string option) (column: DataColumn) : bool =
        (Quantities.tryFactor Quantities.momenta (defaultArg given column.Unit)).IsSome

    let isTwoTheta (column: DataColumn) : bool =
        column.Role = ColumnRole.TwoTheta
        || (column.Role <> ColumnRole.Theta && TableText.namesTwoTheta column.Title)

    /// Grazing angles in mrad, from angles, scattering angles 2θ, or momentum transfers q = 2k sin θ at an energy in keV.
    let angles (energy: float option) (given: string option) (fallback: unit -> float) (column: DataColumn) : float[] =
        let values = inUnits "an angle or of q" (Quantities.angles @ Quantities.momenta) given fallback column

        if isMomentum given column then
            let energy =
                energy
                |> Option.defaultWith (fun () ->
                    refuse
                        $"The column {Text.quote column.Title} holds q, and here there is no energy to turn that into an angle.")

            values
            |> Array.map (fun q ->
                requireRange $"At {show energy} keV, |q| in 1/nm" 0.0 (2.0 * energy / Constants.HbarC) (abs q)
                1e3 * asin (q * Constants.HbarC / (2.0 * energy)))
        elif isTwoTheta column then
            values |> Array.map ((*) 0.5)
        else
            values
