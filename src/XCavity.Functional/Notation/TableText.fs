namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// Finds the header and the rows in the text of a measured file.
module internal TableText =
    [<Literal>]
    let private MostColumns = 100_000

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

    /// Titles and units from the lines above the data, the nearest first. A line of units may stand under the names.
    let private header (dialect: Dialect) (width: int) (above: string list) : (string * string)[] =
        let isUnits (cells: string[]) =
            (tryUnit cells[0]).IsSome
            || cells |> Array.forall (fun cell -> cell.StartsWith '[' || cell.StartsWith '(')

        match
            above
            |> List.filter (fun line ->
                Seq.exists Char.IsLetter line
                && not (DataRows.isData dialect (DataRows.split dialect.Separator line)))
            |> List.truncate 2
            |> List.map (headerCells dialect width)
        with
        | [ Some units; Some names ] when isUnits units ->
            Array.map2
                (fun name unitName -> name, defaultArg (tryUnit unitName) (unitName.Trim('(', ')', '[', ']')))
                names
                units
        | Some names :: _ ->
            names |> Array.mapi (fun i name -> (if name = "" then $"column_{i + 1}" else name), unitOf name)
        | _ -> Array.init width (fun i -> $"column_{i + 1}", "")

    /// Reads columns of numbers below any titles, comments and header. `least` is how many columns there must be.
    let parse (decimalComma: bool option) (least: int) (text: string) : DataTable =
        let lines =
            text.ReplaceLineEndings("\n").Split '\n'
            |> Array.mapi (fun i line -> i + 1, line.Replace('\u00A0', ' ').Trim(' ', '\uFEFF', '\u001A', '\u200B'))
            |> Array.filter (fun (_, line) ->
                line |> Seq.exists (fun c -> not (Char.IsWhiteSpace c || ",;\"".Contains c)))

        let body = lines |> Array.filter (snd >> DataRows.isComment >> not)
        let withoutRemark (line: string) =
            if line.Contains " #" then
                line.Substring(0, line.IndexOf(" #", StringComparison.Ordinal))
            else
                line
        let dialect = DataRows.detect decimalComma least (body |> Array.map (snd >> withoutRemark))
        let cells =
            body
            |> Array.map (fun (number, line) -> number, DataRows.split dialect.Separator (withoutRemark line))
        let isData (row: string[]) = row.Length >= least && DataRows.isData dialect row

        let width =
            match cells |> Array.map snd |> Array.filter isData |> Array.countBy Array.length with
            | [||] ->
                let lone =
                    [| for _, row in cells do
                           if row.Length = 1 then
                               yield! Option.toList (DataRows.tryNumber dialect row[0]) |]
                Unfolded.tryWarn [| DataColumn.Of("", "", ColumnRole.Other, lone) |]
                |> Option.iter (_.Message >> unsupported)
                unreadable $"It holds no rows of {least} or more numbers."
            | counts -> fst (counts |> Array.maxBy (fun (length, count) -> count, length))

        if width > MostColumns then
            tooLarge $"It has {showCount width} columns, more than the limit of {showCount MostColumns}."

        // A lone number above rows of several is their count.
        let isData (row: string[]) = isData row && (row.Length > 1 || width = 1)
        let isFull (_, row: string[]) = row.Length = width && isData row
        let leadsWithNumber (_, row: string[]) =
            row.Length > 0 && (DataRows.tryNumber dialect row[0]).IsSome
        let first =
            cells |> Array.findIndex (fun row -> isFull row || (leadsWithNumber row && isData (snd row)))
        let last = cells |> Array.findIndexBack (fun row -> isFull row || leadsWithNumber row)

        let above (line: int) =
            [ for number, text in Array.rev lines do
                  if number < line then
                      text ]
        let usuallyLeads = 2 * (cells[first..last] |> Array.filter leadsWithNumber).Length > last - first
        let doubtful =
            if usuallyLeads then
                cells[first..last] |> Array.takeWhile (leadsWithNumber >> not)
            else
                [||]

        // A title such as "Scan 12" looks like a flawed row of two numbers. It is none if a header follows it, or if
        // it begins with a word and no header stands above it.
        let titles =
            match Array.tryFindIndexBack (snd >> isData >> not) doubtful, Array.tryHead doubtful with
            | Some heading, _ -> heading + 1
            | None, Some(number, row) when
                not (DataRows.isMissing row[0]) && fst (header dialect width (above number)).[0] = "column_1"
                ->
                1
            | _ -> 0

        let rows = cells[first + titles .. last]

        for number, row in rows do
            if row.Length > width || not (isData row || leadsWithNumber (number, row)) then
                inLine number (fun () ->
                    unreadable
                        $"{Text.quote (String.Join(' ', row))} is no row of {width} numbers like the others. If the file holds several scans, split it.")

        let start = fst rows[0]

        for number, line in lines do
            if
                number > start
                && number < fst (Array.last rows)
                && [ "#S "; "#L "; "# data_set:" ]
                   |> List.exists (fun mark -> line.StartsWith(mark, StringComparison.Ordinal))
            then
                inLine number (fun () ->
                    unreadable "another scan or data set begins here. Split the file, so that each has its own.")

        let isBlank =
            rows.Length > 2
            && least > 1
            && snd rows[0] |> Array.forall (fun cell -> DataRows.tryNumber dialect cell = Some 0.0)
        let kept = if isBlank then rows[1..] else rows

        let named = header dialect width (above start)

        let column (i: int) (title: string, unitName: string) =
            let cell (row: string[]) = if i < row.Length then row[i] else ""
            let values = kept |> Array.map (fun (_, row) -> defaultArg (DataRows.tryNumber dialect (cell row)) nan)
            // As pandas and R write it: with no name beside columns that have one.
            let isIndex =
                i = 0
                && width > 1
                && (title = "column_1" || title = "Unnamed: 0")
                && fst named[1] <> "column_2"
                && Array.forall Double.IsInteger values
                && (width > 2 || values |> Array.pairwise |> Array.forall (fun (a, b) -> b = a + 1.0))
            { Title = title
              Unit = unitName
              Role = if isIndex then ColumnRole.Index else ColumnRole.Other
              Cells = values
              Origin = fun row -> Place.Line(fst kept[row]), cell (snd kept[row]) }

        let columns = Array.mapi column named
        // A header that cannot be cut into columns may still say what the axis is.
        let uncut =
            List.tryHead (above start)
            |> Option.filter (fun line -> fst named[1 % width] = $"column_{1 % width + 1}" && namesTwoTheta line)
        for line in Option.toList uncut do
            let unitName = Regex.Match(line, TwoTheta + @"\p{L}*\s*[(\[]([^)\]]*)").Groups[5].Value
            columns[0] <- { columns[0] with Role = ColumnRole.TwoTheta; Unit = defaultArg (tryUnit unitName) "" }

        { DataTable.Of columns with
            warnings =
                [ if titles > 0 && isData (snd cells[first + titles - 1]) then
                      Warning.create
                          "row-left-out"
                          $"line {fst cells[first]}: this is taken as a title, and not as data."
                  if isBlank then
                      Warning.create "row-left-out" $"line {start}: a first row of zeros is left out."
                  if last < cells.Length - 1 then
                      Warning.create
                          "row-left-out"
                          $"line {fst cells[last + 1]}: the text from here on is no data, and is left out."
                  for line in Option.toList uncut do
                      Warning.create
                          "assumed-two-theta"
                          $"{Text.quote line} names 2θ, so the first column is taken as 2θ and halved. If it is θ, give axis: theta."
                  yield! Option.toList (Unfolded.tryWarn columns) ] }
