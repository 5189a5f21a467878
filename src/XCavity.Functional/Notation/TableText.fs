namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// Finds the header and the rows in the text of a measured file.
module internal TableText =
    let private knownUnits: string list =
        [ "gamma"
          "γ"
          "mm/s"
          "mm_s"
          "mms"
          "neV"
          "µeV"
          "ueV"
          "meV"
          "ns"
          "ps"
          "us"
          "µs"
          "ms"
          "s"
          "nm"
          "tau" ]
        @ List.map fst (Quantities.angles @ Quantities.energies @ Quantities.momenta)

    let private tryUnit (text: string) : string option =
        let bare = text.Trim('(', ')', '[', ']', ' ', '.')
        [ bare; Quantities.plainSpelling bare ]
        |> List.tryPick (fun word -> knownUnits |> List.tryFind _.Equals(word, StringComparison.OrdinalIgnoreCase))
        |> Option.map (fun name -> if name = "mm_s" || name = "mms" then "mm/s" else name)

    [<Literal>]
    let private TwoTheta = @"(?i)(2|two)[^\p{L}\d]*((x|times)[^\p{L}\d]*)?(th|θ|ϑ)"

    /// Whether a title names the scattering angle 2θ, as "2theta", "Two-Theta (deg)", "angle 2*θ", "tth", "2T" and "del" do.
    let namesTwoTheta (title: string) : bool =
        Regex.IsMatch(title, TwoTheta)
        || Regex.IsMatch(title, @"(?i)(?<!\p{L})(tth|tt$|2\\g\(q\)|scattering angle)")
        || Regex.IsMatch(title, @"(?i)^(2t|del)([ _]?(°|deg\w*|m?rad)| ?[(\[/].*)?$")

    /// The unit in "angle (deg)", "angle [deg]", "angle/deg", "angle in deg" or "angle_deg".
    let unitOf (title: string) : string =
        // Brackets may also hold the argument of a function, as in I(q), or a remark in the middle of a name.
        let inBrackets () =
            match title.LastIndexOfAny [| '('; '[' |] with
            | start when start > 0 ->
                let parts = title.Substring(start + 1).Split([| ')'; ']' |], 2)
                let inner = parts[0].Trim()
                let isArgument = List.contains (inner.ToLowerInvariant()) [ "q"; "qz"; "x"; "t"; "θ"; "2θ"; "theta" ]
                let isLast = parts.Length = 1 || parts[1].Trim(')', ']', ' ') = ""
                defaultArg (tryUnit inner) (if isLast && not isArgument then inner else "")
            | _ -> ""
        [ for i in 1 .. title.Length - 1 do
              if "([/_ ".Contains title[i] && title.Length - i < 40 then
                  title.Substring(i + 1) ]
        |> List.tryPick tryUnit
        |> Option.orElse (if title.Contains '°' && namesTwoTheta title then Some "°" else None)
        |> Option.defaultWith inBrackets

    /// The ways to cut a header line: as the data, at wide gaps, at tabs or commas, or with each unit joined to its name.
    let private headerCells (dialect: Dialect) (width: int) (line: string) : string[] option =
        let text =
            if line.StartsWith("#L ", StringComparison.Ordinal) then
                line.Substring 3
            elif line.StartsWith ';' && (dialect.Separator <> ';' || (DataRows.split ';' line).Length <> width) then
                line.TrimStart(';', ' ')
            else
                line.TrimStart('#', '%', '!', '/').TrimStart ' '

        let joined =
            ([], DataRows.split ' ' text)
            ||> Array.fold (fun (cells: string list) word ->
                match cells with
                | name :: rest when "([/*".Contains word[0] || name.EndsWith '/' -> $"{name} {word}" :: rest
                | name :: rest when not (namesTwoTheta name || namesTwoTheta word) && namesTwoTheta (name + word) ->
                    $"{name} {word}" :: rest
                | _ -> word :: cells)

        [ DataRows.split dialect.Separator text
          text.Split("  ", StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)
          DataRows.split '\t' text
          DataRows.split '\t' text |> Array.filter ((<>) "")
          DataRows.split ',' text
          Array.ofList (List.rev joined)
          // The last columns may have names and no values.
          if dialect.Separator <> ' ' then
              Array.truncate width (DataRows.split dialect.Separator text) ]
        |> List.tryFind (fun cells -> cells.Length = width)

    /// Whether a line gives a value to a name, as "Voltage: 40" and "Cu Kα" do.
    let private isSetting (sheet: Sheet) (i: int) : bool =
        let line = sheet.Text i
        // The names of columns may mention the light too, as in "time (ns), counts at 14.4 keV".
        let namesColumns () =
            let cells = DataRows.split sheet.Dialect.Separator line
            Regex.IsMatch(line, @"(?i)theta|angle|θ|\bq|\btth|\btime\b|velocity|detuning")
            || (cells.Length > 1
                && unitOf cells[0] <> ""
                && cells |> Array.forall (DataRows.tryNumber sheet.Dialect >> Option.isNone))
        Regex.IsMatch(line, @"^[^:=\d]*\p{L}[^:=]*[:=][\s,;]*[-+.\d]+\s*\p{L}*$")
        || not ((HeaderLight.statements line).IsEmpty || namesColumns ())

    /// Titles and units from the lines up to `last`, the nearest first. A line of units may stand under the names.
    let private header (sheet: Sheet) (width: int) (last: int) : (string * string)[] option =
        let cut (i: int) =
            match sheet.Cells i with
            | cells when sheet.HasCells && cells.Length >= width -> Some(Array.truncate width cells)
            | _ -> headerCells sheet.Dialect width (sheet.Text i)
        let isRow (cells: string[]) =
            DataRows.isData sheet.Dialect (cells |> Array.filter (DataRows.isMissing >> not))
        let isUnits (cells: string[]) =
            (tryUnit cells[0]).IsSome
            || cells |> Array.forall (fun cell -> cell.StartsWith '[' || cell.StartsWith '(')

        match
            seq { last .. -1 .. 0 }
            |> Seq.filter (fun i ->
                Seq.exists Char.IsLetter (sheet.Text i) && not (isRow (sheet.Cells i) || isSetting sheet i))
            |> Seq.truncate 2
            |> Seq.map cut
            |> List.ofSeq
        with
        | [ Some units; Some names ] when isUnits units ->
            Array.map2
                (fun name unitName -> name, defaultArg (tryUnit unitName) (unitName.Trim('(', ')', '[', ']')))
                names
                units
            |> Some
        | Some names :: _ ->
            names
            |> Array.mapi (fun i name -> (if name = "" then $"column_{i + 1}" else name), unitOf name)
            |> Some
        | _ -> None

    /// The numbers of each column, with NaN for a cell that is none.
    let private numbers (sheet: Sheet) (width: int) (rows: int[]) : float[][] =
        let columns = Array.init width (fun _ -> Array.zeroCreate rows.Length)
        let row = Array.zeroCreate width
        for j in 0 .. rows.Length - 1 do
            if sheet.Plain rows[j] row <> width then
                Array.fill row 0 width nan
                sheet.Cells rows[j]
                |> Array.iteri (fun i cell -> row[i] <- defaultArg (DataRows.tryNumber sheet.Dialect cell) nan)
            for i in 0 .. width - 1 do
                columns[i][j] <- row[i]
        columns

    /// The columns of a sheet, and the lines above them. `least` is how many columns there must be.
    let read (least: int) (sheet: Sheet) : DataTable * string seq =
        let block =
            DataBlock.find least (isSetting sheet) (fun width -> header sheet width >> Option.isSome) sheet
        let width = block.Width
        let start = block.Rows[0]
        let isBlank =
            block.Rows.Length > 2
            && least > 1
            && sheet.Cells start |> Array.forall (fun cell -> DataRows.tryNumber sheet.Dialect cell = Some 0.0)
        let kept = if isBlank then block.Rows[1..] else block.Rows
        let named =
            header sheet width block.HeaderEnd
            |> Option.defaultWith (fun () -> Array.init width (fun i -> $"column_{i + 1}", ""))

        let column (i: int) (title: string, unitName: string) (values: float[]) =
            // As pandas and R write it: with no name beside columns that have one.
            let isIndex =
                i = 0
                && width > 1
                && (title = "column_1" || title = "Unnamed: 0")
                && fst named[1] <> "column_2"
                && Array.forall Double.IsInteger values
                && (width > 2 || values |> Seq.pairwise |> Seq.forall (fun (a, b) -> b = a + 1.0))
            { Title = title
              Unit = unitName
              Role = if isIndex then ColumnRole.Index else ColumnRole.Other
              Cells = values
              Origin =
                fun row -> Place.Line(sheet.Number kept[row]), defaultArg (Array.tryItem i (sheet.Cells kept[row])) "" }

        let columns = Array.mapi2 column named (numbers sheet width kept)
        // A header that cannot be cut into columns may still say what the axis is.
        let uncut =
            seq { start - 1 .. -1 .. 0 }
            |> Seq.map sheet.Text
            |> Seq.tryFind ((<>) "")
            |> Option.filter (fun line -> fst named[1 % width] = $"column_{1 % width + 1}" && namesTwoTheta line)
        for line in Option.toList uncut do
            let unitName = Regex.Match(line, TwoTheta + @"\p{L}*\s*[(\[]([^)\]]*)").Groups[5].Value
            columns[0] <- { columns[0] with Role = ColumnRole.TwoTheta; Unit = defaultArg (tryUnit unitName) "" }

        let warnings =
            [ yield! block.Warnings
              if isBlank then
                  Warning.create "row-left-out" $"line {sheet.Number start}: a first row of zeros is left out."
              for line in Option.toList uncut do
                  Warning.create
                      "assumed-two-theta"
                      $"{Text.quote line} names 2θ, so the first column is taken as 2θ and halved. If it is θ, give axis: theta."
              yield! Option.toList (Unfolded.tryWarn columns) ]
        { DataTable.Of columns with warnings = warnings }, Seq.init start sheet.Text |> Seq.filter ((<>) "")

    /// The same, with the photon energy that the header states, or a column that is the same in every row.
    let readWithLight (least: int) (sheet: Sheet) : DataTable =
        let table, above = read least sheet
        let constant =
            [ for column in table.Columns do
                  if table.Rows > 2 && Array.forall ((=) column.Cells[0]) column.Cells then
                      $"{column.Title}: {Text.number column.Cells[0]}" ]
        // The header of our own results describes a sample, and no measurement.
        if Seq.truncate 1 above |> Seq.exists _.Contains("# xcavity") then
            table
        else
            HeaderLight.apply (Seq.append above constant) table

    /// Reads columns of numbers below any titles, comments and header.
    let parse (decimalComma: bool option) (least: int) (text: string) : DataTable =
        readWithLight least (Sheet.ofText decimalComma least 1 text)
