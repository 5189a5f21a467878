namespace XCavity.Functional

open System

/// Measured data: columns parted by spaces, tabs, commas or semicolons, below any titles, comments and header.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module DataTable =
    /// Places any refusal in the table's file.
    let internal inside (table: DataTable) (compute: unit -> 'T) : 'T =
        match table.Source with
        | Some name -> placed (fun () -> Place.File name) compute
        | None -> compute ()

    let private using (table: DataTable) (compute: unit -> 'T) : Result<'T, InputError> =
        attempt (fun () -> inside table compute)

    /// Reads a file's text, which has at least `leastColumns` columns. `name` is for messages. Whether it has decimal
    /// commas is found out, and needs giving only where the text is ambiguous.
    let parse
        (name: string)
        (decimalComma: bool option)
        (leastColumns: int)
        (text: string)
        : Result<DataTable, InputError> =
        attempt (fun () -> { TableText.parse decimalComma leastColumns text with Source = Some name })
        |> Result.mapError (InputError.inFile name)

    /// Columns of equal length, with names such as "angle_deg" or "time (ns)" that tell their units.
    let ofColumns (columns: (string * float[]) list) : Result<DataTable, InputError> =
        attempt (fun () ->
            let lengths = columns |> List.map (snd >> Array.length) |> List.distinct
            if columns.Length < 2 || lengths.Length > 1 || lengths.Head = 0 then
                refuse "Data need two or more columns, all of one length above 0."
            for title, cells in columns do
                cells |> Array.iter (requireFinite $"A value of {title}")
            { Columns =
                [| for title, cells in columns ->
                       { Title = title; Unit = TableText.unitOf title; Cells = Array.copy cells; Flaw = None } |]
              Remarks = []
              Source = None
              PhotonEnergy = None })

    /// The table with the names, the units and the wavelength that the YAML header of its ORSO file gives.
    let withOrsoHeader (header: Node) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            let named = Orso.columns header
            if named.Length <> table.Width then
                unreadable $"Its header names {named.Length} columns, but its rows have {table.Width}."
            { table with
                Columns =
                    Array.map2
                        (fun column (name, unitName) -> { column with Title = name; Unit = unitName })
                        table.Columns
                        named
                PhotonEnergy = Orso.energy header })

    /// Only these columns, by name or by number from 1.
    let select (names: string list) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            if names.IsEmpty then
                refuse "Choose at least one column."
            let chosen = [| for name in names -> DataColumns.find table name |]
            chosen |> Array.iter (DataColumns.numbers >> ignore)
            { table with Columns = chosen })

    /// The table with the photon energy that turns its q into an angle.
    let withEnergy (energy: float<keV>) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            requireEnergy (float energy)
            if not (DataColumns.isMomentum None table.Columns[0]) then
                refuse "An energy serves to turn q into an angle, and the first column is no q in 1/Å or 1/nm."
            { table with PhotonEnergy = Some(float energy) })

    /// Text such as a time stamp is left out; a number that is missing among numbers is a fault.
    let private numeric (table: DataTable) : DataColumn[] =
        table.Columns |> Array.filter (fun column -> Array.exists Double.IsFinite column.Cells)

    /// The columns of numbers. Where the first is q and the energy is known, angle_mrad comes before it.
    let columns (table: DataTable) : Result<Column list, InputError> =
        using table (fun () ->
            let all, names = numeric table, Collections.Generic.HashSet()
            let own =
                [ for i, column in Array.indexed all do
                      let name = if names.Add column.Title then column.Title else $"{column.Title}_{i + 1}"
                      Column.withUnit name column.Unit (DataColumns.numbers column) ]
            if
                DataColumns.isMomentum None all[0] && table.PhotonEnergy.IsSome && not (names.Contains "angle_mrad")
            then
                Column.withUnit "angle_mrad" "mrad" (DataColumns.angles table.PhotonEnergy None (fun () -> 1.0) all[0])
                :: own
            else
                own)

    /// How the columns are understood where they are used.
    let notes (table: DataTable) : string list =
        [ for column in numeric table do
              if DataColumns.isTwoTheta column then
                  $"{column.Title} is a scattering angle 2θ, and is halved where it is used." ]
