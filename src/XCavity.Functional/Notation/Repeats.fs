namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// Adds up repeated scans, so that they are one scan that was counted for longer.
module internal Repeats =
    /// The first row at which two scans stand apart. A motor comes back to within a twentieth of its step.
    let private firstApart (one: float[]) (other: float[]) : int option =
        let gap (a: int) (b: int) =
            if min a b >= 0 && max a b < one.Length then abs (one[a] - one[b]) else 0.0
        seq { 0 .. one.Length - 1 }
        |> Seq.tryFind (fun row ->
            let step = max (gap row (row - 1)) (gap row (row + 1))
            abs (one[row] - other[row]) > 0.05 * step + 1e-9 * abs one[row])

    /// A scan with its rows in the order of the first one's, if it repeats that.
    let private aligned (firstName: string, first: DataTable) (name: string, table: DataTable) : DataTable =
        let differ (how: string) : unit =
            refuse $"The scans {firstName} and {name} cannot be added up: {how}."
        let layout (scan: DataTable) =
            scan.Columns |> Array.map (fun column -> column.Title, column.Unit, column.Role)
        let axis = DataColumns.axis first
        if table.Stacked.IsSome then
            DataColumns.series table [] |> ignore
        if (DataColumns.axis table).Title <> axis.Title || table.Rows <> first.Rows then
            differ
                $"their axes differ, with {first.Rows} points of {axis.Title} and {table.Rows} of {(DataColumns.axis table).Title}"
        if layout table <> layout first then
            differ "their columns differ"
        match first.PhotonEnergy, table.PhotonEnergy with
        | Some a, Some b when abs (a / b - 1.0) > Orso.SameEnergy ->
            differ $"they were taken at {show a} and {show b} keV"
        | _ -> ()
        let own = DataColumns.numbers (DataColumns.axis table)
        match firstApart axis.Cells own with
        | None -> table
        | Some row ->
            if (firstApart axis.Cells (Array.rev own)).IsSome then
                differ
                    $"their axes differ. At point {row + 1}, {axis.Title} is {show axis.Cells[row]} and {show own[row]}"
            let backwards = [| table.Rows - 1 .. -1 .. 0 |]
            { table with Columns = table.Columns |> Array.map _.At(backwards) }

    /// Whether a column with no role is a motor's position or a reading such as a temperature, and so no counter.
    let private isPosition (column: DataColumn) (parts: float[] list) : bool =
        let cells = column.Cells
        let isCounted = Seq.pairwise cells |> Seq.forall (fun (a, b) -> b = a + 1.0)
        (Quantities.tryFactor (Quantities.angles @ Quantities.momenta @ Quantities.energies) column.Unit).IsSome
        || (not (Regex.IsMatch(column.Title, @"(?i)mon|^i_?\d|^ic|det|c(ou)?nt|int|sec|time|^exp"))
            && (isCounted || not (Array.forall Double.IsInteger cells))
            && parts |> List.forall (firstApart cells >> Option.isNone))

    /// The attenuation of a sum, from columns that only a measurement names: an absorber may leave the beam at another
    /// point in each scan. With the product m of the monitors, or else the counting time, it is Σm / Σ(m/a).
    let attenuation (monitors: string list) (absorbers: string list) (table: DataTable) : DataColumn =
        let product (names: string list) (scan: DataTable) : int -> float =
            let columns = [ for name in names -> (DataColumns.find scan name).Cells ]
            fun row -> columns |> List.fold (fun all cells -> all * cells[row]) 1.0
        let exposure (scan: DataTable) : int -> float =
            match monitors, scan.TryRole [ ColumnRole.Seconds ] with
            | [], Some seconds -> Array.get seconds.Cells
            | [], None when scan.Repeats.IsEmpty -> fun _ -> defaultArg scan.CountingTime 1.0
            | [], None -> fun _ -> table.Repeats |> List.sumBy (fun each -> defaultArg each.CountingTime 1.0)
            | _ -> product monitors scan
        let parts = [ for scan in table.Repeats -> exposure scan, product absorbers scan ]
        let whole = exposure table
        { DataColumns.find table absorbers.Head with
            Cells = Array.init table.Rows (fun row -> whole row / (parts |> List.sumBy (fun (m, a) -> m row / a row))) }

    /// Scans with their names. Counts, monitors and counting times add, and errors add in squares. Where the attenuation
    /// a differs, the sum has a = Σt / Σ(t/a), which gives the same exposure.
    let sum (scans: (string * DataTable) list) : DataTable =
        let first = snd scans.Head
        let tables = List.map (aligned scans.Head) scans
        let count = float tables.Length
        let total (term: DataTable -> int -> float) =
            let sums = Array.zeroCreate first.Rows
            for table in tables do
                let at = term table
                for row in 0 .. first.Rows - 1 do
                    sums[row] <- sums[row] + at row
            sums
        let ofRole (role: ColumnRole) (fallback: float) (table: DataTable) : int -> float =
            match table.TryRole [ role ] with
            | Some column -> Array.get column.Cells
            | None -> fun _ -> fallback
        let seconds (table: DataTable) =
            ofRole ColumnRole.Seconds (defaultArg table.CountingTime 1.0) table
        let absorber = ofRole ColumnRole.Attenuation 1.0
        let both (combine: float -> float -> float) (one: int -> float) (other: int -> float) (row: int) =
            combine (one row) (other row)
        let time = total seconds
        let attenuation = Array.map2 (/) time (total (fun table -> both (/) (seconds table) (absorber table)))
        let curve = Result.toOption (attempt (fun () -> DataColumns.series first []))
        let signal = curve |> Option.map _.Y
        // A rate, or counts that were corrected, are turned into what the detector saw, added, and turned back.
        let isRate (column: DataColumn) = column.Unit = "cps"
        let isCorrected (column: DataColumn) = column.Role = ColumnRole.CorrectedCounts
        let toCounts (column: DataColumn) (table: DataTable) =
            both
                (/)
                (if isRate column then seconds table else fun _ -> 1.0)
                (if isCorrected column then absorber table else fun _ -> 1.0)
        let fromCounts (column: DataColumn) =
            Array.mapi (fun row (counts: float) ->
                counts * (if isCorrected column then attenuation[row] else 1.0)
                / (if isRate column then time[row] else 1.0))
        let added (i: int) (column: DataColumn) =
            let isOneOf (chosen: DataColumn option) =
                Option.exists (LanguagePrimitives.PhysicalEquality column) chosen
            let cells (table: DataTable) = Array.get table.Columns[i].Cells
            let counted (like: DataColumn) (table: DataTable) = both (*) (cells table) (toCounts like table)
            let mean () =
                total (fun table -> both (-) (cells table) (cells first))
                |> Array.mapi (fun row offsets -> column.Cells[row] + offsets / count)
            let isUnnamed = column.Role = ColumnRole.Other && not (isOneOf signal)
            if
                isOneOf (Some(DataColumns.axis first))
                || column.Role = ColumnRole.Resolution
                || column.Role = ColumnRole.Index
            then
                mean ()
            elif column.Role = ColumnRole.Attenuation then
                attenuation
            elif
                column.Role = ColumnRole.Error
                || isOneOf (Option.bind _.Sigma curve)
                || (isUnnamed && DataColumns.isError column)
            then
                let like = defaultArg signal column
                total (fun table -> counted like table >> fun error -> error * error)
                |> Array.map sqrt
                |> fromCounts like
            elif isUnnamed && isPosition column [ for table in tables -> table.Columns[i].Cells ] then
                mean ()
            else
                fromCounts column (total (counted column))
        let names = Text.list (List.map fst scans)
        { first with
            Columns =
                first.Columns
                |> Array.mapi (fun i column -> DataColumn.Of(column.Title, column.Unit, column.Role, added i column))
            CountingTime =
                if tables |> List.forall _.CountingTime.IsSome then
                    Some(tables |> List.sumBy _.CountingTime.Value)
                else
                    None
            Repeats = tables
            Notes = (tables |> List.collect _.Notes |> List.distinct) @ [ $"The scans {names} are added up." ]
            warnings =
                [ for name, table in scans do
                      yield! List.map (Warning.at $"scan {name}") table.warnings
                  for column in Option.toList signal do
                      let areCounts =
                          List.contains column.Role DataColumns.countRoles || Array.forall Double.IsInteger column.Cells
                      if not (areCounts || isRate column) && Array.max column.Cells <= 2.0 then
                          Warning.create
                              "added-scans"
                              $"{Text.quote column.Title} holds no counts, and its sum is {tables.Length} times as high as one scan. In a measurement, give scale: {tables.Length} or scale: auto." ] }
