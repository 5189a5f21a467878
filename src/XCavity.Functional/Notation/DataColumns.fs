namespace XCavity.Functional

open System

/// Picks the columns of a measured file, and brings its axis into the unit used inside.
module internal DataColumns =
    /// The numbers of a column that is to be used.
    let numbers (column: DataColumn) : float[] =
        match column.Flaw with
        | Some(line, "") ->
            inLine line (fun () ->
                unreadable $"the column {Text.quote column.Title} has no value. Mend or remove the row.")
        | Some(line, cell) ->
            inLine line (fun () ->
                unreadable
                    $"{Text.quote cell} in the column {Text.quote column.Title} is no finite number. Mend or remove the row.")
        | None -> column.Cells

    let private stem (title: string) : string = title.Split('(', '[', '/', '_', ' ')[0]

    /// A column by its title, by its title without the unit, or by its number from 1.
    let find (table: DataTable) (name: string) : DataColumn =
        let titles = table.Columns |> Array.map _.Title
        let matching (form: string -> string) =
            table.Columns
            |> Array.filter (fun column -> (form column.Title).Equals(name, StringComparison.OrdinalIgnoreCase))

        match
            table.Columns |> Array.filter (fun column -> column.Title = name),
            matching id,
            matching stem,
            Int32.TryParse name
        with
        | [| column |], _, _, _
        | _, [| column |], _, _
        | _, _, [| column |], _ -> column
        | _, _, _, (true, number) when number >= 1 && number <= titles.Length -> table.Columns[number - 1]
        | _ ->
            refuse
                $"{Text.quote name} is not one of its columns. Give a number from 1 to {titles.Length}, or one of: {Text.list (Seq.truncate 30 titles)}."

    /// The axis, the signal and perhaps its error. Unasked, they are the first two columns, where that is plain: in a
    /// file of two or three columns, or one whose third column is an error.
    let series (table: DataTable) (chosen: string list) : DataColumn * DataColumn * DataColumn option =
        let isError (column: DataColumn) =
            let title = column.Title.ToLowerInvariant()
            [ "sigma"; "err"; "std"; "unc"; "σ" ] |> List.exists title.Contains
            || List.contains (stem title) [ "sr"; "dr"; "dy"; "di"; "e" ]

        let titled title =
            table.Columns |> Array.tryFind (fun column -> column.Title = title)

        match List.map (find table) chosen, List.ofArray table.Columns with
        | [ x; y ], _ -> x, y, None
        | [ x; y; error ], _ -> x, y, Some error
        | _ :: _, _ -> refuse "Choose two or three columns: the axis, the signal and perhaps its error."
        | _, [ x; y ] -> x, y, None
        | _, x :: y :: error :: rest when isError error || (rest.IsEmpty && error.Title = "column_3") ->
            x, y, Some error
        | _, x :: _ when (titled "r_re").IsSome && (titled "R" |> Option.orElse (titled "intensity")).IsSome ->
            defaultArg (titled "detuning_gamma") x, (titled "R" |> Option.orElse (titled "intensity")).Value, None
        | _ ->
            refuse
                $"It has {table.Columns.Length} columns ({Text.list (table.Columns |> Seq.truncate 30 |> Seq.map _.Title)}), so the axis and the signal are not plain. Choose them with --columns 1,2 (columns: [1, 2] in a measurement)."

    /// An axis in the unit used inside. `given` overrides the header; without either, `fallback` says what happens.
    let inUnits
        (what: string)
        (units: (string * float) list)
        (given: string option)
        (fallback: unit -> float)
        (column: DataColumn)
        : float[] =
        let factor =
            match given, column.Unit with
            | Some name, _ -> Text.choose $"unit of {what}" units name
            | None, "" -> fallback ()
            | None, name ->
                within (fun () -> $"The column {Text.quote column.Title}") (fun () ->
                    Text.choose $"unit of {what}" units name)

        numbers column |> Array.map (Quantities.convert factor)

    let isMomentum (given: string option) (column: DataColumn) : bool =
        (Quantities.tryFactor Quantities.momenta (defaultArg given column.Unit)).IsSome

    let isTwoTheta (column: DataColumn) : bool =
        let title = column.Title.ToLowerInvariant().Replace("-", "").Replace("_", "").Replace(" ", "")
        [ "2th"; "2θ"; "tth"; "twoth" ]
        |> List.exists (fun start -> title.StartsWith(start, StringComparison.Ordinal))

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
                requireRange $"At {show energy} keV, q in 1/nm" 0.0 (2.0 * energy / Constants.HbarC) q
                1e3 * asin (q * Constants.HbarC / (2.0 * energy)))
        elif isTwoTheta column then
            values |> Array.map ((*) 0.5)
        else
            values
