namespace XCavity.Functional

open System
open System.ComponentModel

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

    let private named (name: string) (read: unit -> DataTable) : Result<DataTable, InputError> =
        attempt (fun () -> { read () with Source = Some name }) |> Result.mapError (InputError.inFile name)

    /// Reads a file's text, which has at least `leastColumns` columns. `name` is for messages. Whether it has decimal
    /// commas is found out, and needs giving only where the text is ambiguous.
    let parse
        (name: string)
        (decimalComma: bool option)
        (leastColumns: int)
        (text: string)
        : Result<DataTable, InputError> =
        named name (fun () -> ResolutionColumn.apply (TableText.parse decimalComma leastColumns text))

    /// The bare columns in a part of a file, with decimal points. `firstLine` is the number of the part's first line.
    let parsePart (name: string) (firstLine: int) (leastColumns: int) (text: string) : Result<DataTable, InputError> =
        named name (fun () -> fst (TableText.read leastColumns (Sheet.ofText (Some false) leastColumns firstLine text)))

    /// Reads a sheet of a workbook as `parse` reads a text. Each row has its number and its cells, of which each is a
    /// float, a string or null. `decimalComma` is about numbers that are held as text.
    let ofCells
        (name: string)
        (decimalComma: bool option)
        (leastColumns: int)
        (rows: (int * objnull[])[])
        : Result<DataTable, InputError> =
        named name (fun () ->
            ResolutionColumn.apply (TableText.readWithLight leastColumns (Sheet.ofCells decimalComma rows)))

    /// Columns of equal length, with names such as "angle_deg" or "time (ns)" that tell their units.
    let ofColumns (columns: (string * float[]) list) : Result<DataTable, InputError> =
        attempt (fun () ->
            let lengths = columns |> List.map (snd >> Array.length) |> List.distinct
            if columns.Length < 2 || lengths.Length > 1 || lengths.Head = 0 then
                refuse "Data need two or more columns, all of one length above 0."
            for title, cells in columns do
                cells |> Array.iter (requireFinite $"A value of {title}")
            DataTable.Of
                [| for title, cells in columns -> DataColumn.Of(title, TableText.unitOf title, ColumnRole.Other, cells) |]
            |> ResolutionColumn.apply)

    /// In a file whose format names the columns, NaN marks what was not measured. A column with no number is none, and a
    /// point that lacks one is left out.
    let private measured (table: DataTable) : DataTable =
        let isUnknown (column: DataColumn) =
            let isSpread = column.Role = ColumnRole.Error || column.Role = ColumnRole.Resolution
            column.Cells |> Array.forall (fun cell -> Double.IsNaN cell || (isSpread && cell = 0.0))
        let columns =
            table.Columns
            |> Array.map (fun column -> if isUnknown column then { column with Role = ColumnRole.Other } else column)
        let needed = columns |> Array.filter (fun column -> column.Role <> ColumnRole.Other)
        // An aborted scan may leave zeros in the rest of its array. Counts do not fall from many to none and stay there.
        let counts =
            columns
            |> Array.tryFind (fun column -> List.contains column.Role DataColumns.signalRoles)
            |> Option.fold (fun _ column -> column.Cells) [||]
        let ends =
            match Array.tryFindIndexBack ((<>) 0.0) counts with
            | Some last when last + 3 < counts.Length && counts[last] >= 30.0 -> last + 1
            | _ -> table.Rows
        let kept, lost =
            if needed |> Array.forall _.Flaw.IsNone then
                Array.init ends id, [||]
            else
                Array.init ends id
                |> Array.partition (fun row -> needed |> Array.forall (fun column -> Double.IsFinite column.Cells[row]))
        if kept.Length = 0 || Array.forall isUnknown columns then
            unreadable "The scan has no points."
        { table with
            Columns =
                if kept.Length = table.Rows then
                    columns
                else
                    columns |> Array.map (fun column -> column.At kept)
            warnings =
                [ yield! table.warnings
                  if ends < table.Rows then
                      Warning.create
                          "row-left-out"
                          $"The signal drops to 0 for the last {table.Rows - ends} points, as in an aborted scan. They are left out."
                  for row in Array.truncate 1 lost do
                      let column = needed |> Array.find (fun column -> Double.IsNaN column.Cells[row])
                      let others = if lost.Length > 1 then $", and {lost.Length - 1} more like it" else ""
                      Warning.create
                          "row-left-out"
                          $"{InputError.describe (fst (column.Origin row))}{column.Title} is no number, so the point is left out{others}." ] }

    /// A scan of an instrument's file: for each column its title, its unit or "", its role and its numbers. A unit that
    /// is not given is taken from the title. NaN marks what was not measured. `name` is for messages.
    let ofScan (name: string) (columns: (string * string * ColumnRole * float[]) list) : Result<DataTable, InputError> =
        named name (fun () ->
            match columns |> List.distinctBy (fun (_, _, _, cells) -> cells.Length) with
            | [] -> unreadable "The scan has no columns."
            | (one, _, _, a) :: (other, _, _, b) :: _ ->
                unreadable
                    $"{one} has {a.Length} values, but {other} has {b.Length}. The file was cut short or changed."
            | _ -> ()
            let column (title: string, unitName: string, role: ColumnRole, cells: float[]) =
                DataColumn.Of(
                    title,
                    (if unitName = "" then TableText.unitOf title else Text.normalize unitName),
                    role,
                    cells
                )
            ResolutionColumn.apply (measured (DataTable.Of(Array.ofList (List.map column columns)))))

    /// The table with more of what its file said of itself, and more warnings.
    let withFindings (notes: string list) (warnings: Warning list) (table: DataTable) : DataTable =
        { table with Notes = table.Notes @ notes; warnings = table.warnings @ warnings }

    /// `withFindings` for warnings that are plain text.
    let withNotes (notes: string list) (warnings: string list) (table: DataTable) : DataTable =
        withFindings notes [ for text in warnings -> Warning.plain "measured-file" text ] table

    /// The table with the photon energy at which it was taken, from a wavelength or an energy in a unit such as "Å" or "eV".
    let withLight (value: float) (unitName: string) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            let name = Text.normalize unitName
            if name = "" then
                refuse "It has no unit, such as keV or angstrom."
            let energy =
                match Quantities.tryFactor Quantities.energies name with
                | Some factor -> value * factor
                | None ->
                    let lengths = Quantities.lengths @ [ "m", 1e9; "angstroms", 0.1 ]
                    Quantities.energyOf (value * Text.choose "unit of a wavelength" lengths name)
            requireEnergy energy
            { table with PhotonEnergy = Some energy })

    /// The table with the wavelength, the energy or the anode that lines of free text state. If it has an energy
    /// already, that stays, and a line that disagrees gives a warning.
    let withHeader (lines: string seq) (table: DataTable) : DataTable = HeaderLight.apply lines table

    /// The table with the one time, in s, for which each of its points was counted.
    let withCountingTime (seconds: float) (table: DataTable) : DataTable = { table with CountingTime = Some seconds }

    /// The table of an unrolled signal of two dimensions, which no fit takes as one curve. It has `rows` curves, and
    /// `firstRow` is the value of the option scan that picks the first.
    let asStacked (rows: int) (firstRow: string) (table: DataTable) : DataTable =
        { table with Stacked = Some(rows, firstRow) }

    /// Repeated scans, each with its name, added up. Counts, monitors and counting times add, and errors add in
    /// squares. Scans whose axes differ are refused.
    let sum (scans: (string * DataTable) list) : Result<DataTable, InputError> =
        match scans with
        | [] -> attempt (fun () -> refuse "Choose at least one scan.")
        | [ _, only ] -> Ok only
        | (_, first) :: _ -> using first (fun () -> Repeats.sum scans)

    /// The table with the names, the units, the kinds of error and the wavelength that the YAML header of its ORSO file gives.
    let withOrsoHeader (header: Node) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            let named = Orso.columns header
            if named.Length <> table.Width then
                unreadable $"Its header names {named.Length} columns, but its rows have {table.Width}."
            let described (i: int) (column: DataColumn) =
                { column with
                    Title = named[i].Title
                    Unit = named[i].Unit
                    Role =
                        match i, named[i].ErrorOf with
                        | 0, _ -> ColumnRole.Axis
                        | 1, _ -> ColumnRole.Signal
                        | _, Some 0 -> ColumnRole.Resolution
                        | _, Some 1 -> ColumnRole.Error
                        | _ -> ColumnRole.Other
                    Cells = if named[i].IsFwhm then Array.map Panels.sigmaOf column.Cells else column.Cells }
            { table with
                Columns = Array.mapi described table.Columns
                PhotonEnergy = Orso.energy header }
            |> withFindings
                [ for column in named do
                      if column.IsFwhm then
                          $"The file gives {column.Title} as a FWHM. It is turned into a standard deviation." ]
                [ if Orso.isOfNeutrons header then
                      Warning.plain "neutron-probe" "Its probe is neutrons, but XCavity computes x-rays."
                  for column in named do
                      if column.Distribution <> "gaussian" then
                          Warning.create
                              "assumed-distribution"
                              $"The distribution of {column.Title} is {column.Distribution}, but it is taken as Gaussian." ]
            |> measured)

    /// Only these columns, by name or by number from 1.
    let select (names: string list) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            if names.IsEmpty then
                refuse "Choose at least one column."
            let chosen = [| for name in names -> DataColumns.find table name |]
            chosen |> Array.iter (DataColumns.numbers >> ignore)
            { table with
                Columns = chosen
                Aside =
                    Array.append table.Columns table.Aside
                    |> Array.filter (fun column ->
                        not (Array.exists (LanguagePrimitives.PhysicalEquality column) chosen)) })

    /// The table with the photon energy that turns its q into an angle.
    let withEnergy (energy: float<keV>) (table: DataTable) : Result<DataTable, InputError> =
        using table (fun () ->
            requireEnergy (float energy)
            if not (DataColumns.isMomentum None (DataColumns.axis table)) then
                refuse "An energy serves to turn q into an angle, and the first column is no q in 1/Å or 1/nm."
            { table with PhotonEnergy = Some(float energy) })

    /// Text such as a time stamp is left out. A number that is missing among numbers is a fault, except in a column of an
    /// instrument's file that nothing needs.
    let private shown (table: DataTable) : DataColumn[] * DataColumn[] =
        let isOfInstrument = (table.TryRole(DataColumns.axisRoles @ DataColumns.signalRoles)).IsSome
        table.Columns
        |> Array.partition (fun column ->
            if isOfInstrument then column.Flaw.IsNone else Array.exists Double.IsFinite column.Cells)

    /// A file's column has the label of a result's column of the same name, and its own unit if it names one.
    let private headingOf (name: string) (unitName: string) : Heading =
        let known = Heading.find "data" name
        if unitName = "" || unitName = known.Unit then known else Heading.plain name unitName

    /// The columns of numbers. Where the first is q and the energy is known, angle_mrad comes before it.
    let columns (table: DataTable) : Result<Column list, InputError> =
        using table (fun () ->
            let all, names = fst (shown table), Collections.Generic.HashSet()
            let own =
                [ for i, column in Array.indexed all do
                      let title = ResolutionColumn.shownAs table column
                      let name = if names.Add title then title else $"{title}_{i + 1}"
                      Column.ofArray (headingOf name column.Unit) (DataColumns.numbers column) ]
            if
                DataColumns.isMomentum None all[0] && table.PhotonEnergy.IsSome && not (names.Contains "angle_mrad")
            then
                Column.ofArray Heading.angle (DataColumns.angles table.PhotonEnergy None (fun () -> 1.0) all[0])
                :: own
            else
                own)

    /// The role of each of the file's own columns of numbers.
    let roles (table: DataTable) : ColumnRole list = [ for column in fst (shown table) -> column.Role ]

    let private unasked (table: DataTable) : Series option =
        Result.toOption (attempt (fun () -> DataColumns.series table []))

    /// The names of the axis and the signal that a fit takes unasked, where those are plain; or else of the first two
    /// among three columns, or among those that were chosen.
    let curve (table: DataTable) : (string * string) option =
        match unasked table with
        | Some found -> Some(found.X.Title, found.Y.Title)
        | None when table.Stacked.IsNone && (table.Width = 3 || (table.Width > 3 && table.Aside.Length > 0)) ->
            Some(table.Columns[0].Title, table.Columns[1].Title)
        | None -> None

    /// The table's warnings, with those that only a look at all its columns gives.
    let warnings (table: DataTable) : Warning list =
        [ for column in snd (shown table) do
              let place, cell = column.Origin column.Flaw.Value
              Warning.create
                  "column-left-out"
                  $"{InputError.describe place}{Text.quote cell} is no number, so the column {Text.quote column.Title} is left out."
          for found in Option.toList (unasked table) do
              yield! found.Warnings ]
        |> table.Placed
        |> List.append table.WarningDetails

    /// What the file said of itself, and how its columns are understood where they are used.
    let notes (table: DataTable) : string list =
        let meaning (column: DataColumn) =
            match column.Role with
            | ColumnRole.CorrectedCounts ->
                [ "is already multiplied by the attenuation, which a fit undoes to get the counts" ]
            | ColumnRole.Resolution -> [ "is the resolution of each point" ]
            | ColumnRole.Seconds -> [ "is the counting time" ]
            | ColumnRole.Attenuation -> [ "is the attenuation factor, by which a fit divides its model" ]
            | ColumnRole.Index -> [ "numbers the rows, and is skipped where the file is used" ]
            | _ when DataColumns.isTwoTheta column -> [ "is a scattering angle 2θ, and is halved where it is used" ]
            | _ -> []
        [ yield! table.Notes
          for seconds in Option.toList table.CountingTime do
              $"Each point was counted for {show (float (float32 seconds))} s."
          for rows, first in Option.toList table.Stacked do
              $"The signal has {rows} rows, which stand here one below the other. The scan {first} is the first."
          for energy in Option.toList table.PhotonEnergy do
              $"The photon energy is {show (float (float32 energy))} keV."
          for column in fst (shown table) do
              for text in meaning column do
                  $"{column.Title} {text}."
          for found in Option.toList (unasked table) do
              let error = found.Sigma |> Option.fold (fun _ column -> $", with the error {column.Title}") ""
              $"A fit takes {found.Y.Title} against {found.X.Title}{error}." ]

    // Released names that others have replaced. They only forward.

    /// The messages of `warnings`.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let doubts (table: DataTable) : string list = Warning.messages (warnings table)
