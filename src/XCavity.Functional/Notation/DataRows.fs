namespace XCavity.Functional

open System

/// How a file writes its rows. A separator of ' ' stands for any run of spaces and tabs.
type internal Dialect = { Separator: char; DecimalComma: bool }

/// Cuts the lines of a measured file into cells, and finds out how they are written.
module internal DataRows =
    /// What programs write where they have no number. It marks a flawed row, never a title or a comment.
    let isMissing (cell: string) : bool =
        cell = ""
        || List.contains
            (cell.Trim('-', '+', '.').ToLowerInvariant())
            [ ""; "nan"; "inf"; "infinity"; "∞"; "n/a"; "na"; "null"; "none" ]
        || [ "#DIV/0!"; "#N/A"; "#VALUE!"; "#NUM!"; "#REF!"; "#NAME?" ]
           |> List.exists (fun error -> cell.StartsWith(error, StringComparison.Ordinal))

    let isComment (line: string) : bool =
        (line.StartsWith '#' && not (isMissing line))
        || line.StartsWith '%'
        || line.StartsWith '!'
        || line.StartsWith("//", StringComparison.Ordinal)

    /// Whether a line begins as a number does. Most rows of data do, and few lines of a header.
    let beginsWithDigit (line: ReadOnlySpan<char>) : bool =
        let at = line.IndexOfAnyExcept("\"'+-−.,; \t|".AsSpan())
        at >= 0 && Char.IsDigit line[at]

    /// The cells as they were written. They may stand in double quotes, in which a quote is doubled.
    let cut (separator: char) (line: string) : string[] =
        let cells, cell = ResizeArray(), System.Text.StringBuilder()
        let mutable quoted = false

        for i in 0 .. line.Length do
            if i = line.Length || (not quoted && (line[i] = separator || (separator = ' ' && line[i] = '\t'))) then
                if separator <> ' ' || cell.Length > 0 then
                    cells.Add(cell.ToString())

                cell.Clear() |> ignore
            else
                quoted <- quoted <> (line[i] = '"')

                if line[i] <> '"' || (quoted && i > 0 && line[i - 1] = '"') then
                    cell.Append line[i] |> ignore

        cells.ToArray()

    /// The cells as plain text. Empty ones at the end of a line do not count.
    let split (separator: char) (line: string) : string[] =
        let cells = cut separator line |> Array.map Text.normalize
        cells[.. defaultArg (Array.tryFindIndexBack ((<>) "") cells) -1]

    /// The cell without the marks between its thousands, if they stand where such marks do.
    let private ungrouped (decimalMark: char) (cell: string) : string option =
        let stop = if cell.Contains decimalMark then cell.IndexOf decimalMark else cell.Length
        let groups =
            cell.Substring(0, stop).TrimStart('-', '+').Split((if decimalMark = '.' then ',' else '.'), ' ', '\'', '’')

        if groups.Length = 1 then
            Some cell
        elif
            groups[0].Length >= 1
            && groups[0].Length <= 3
            && groups[0][0] <> '0'
            && groups[1..] |> Array.forall (fun group -> group.Length = 3)
        then
            Some((if cell.StartsWith '-' then "-" else "") + String.Concat groups + cell.Substring stop)
        else
            None

    /// A finite number, also with Fortran's D for the exponent, or a spreadsheet's apostrophe before it.
    let tryNumber (dialect: Dialect) (cell: string) : float option =
        if not dialect.DecimalComma && (Text.tryNumber cell).IsSome then
            Text.tryNumber cell
        else
            ungrouped (if dialect.DecimalComma then ',' else '.') (cell.TrimStart '\'')
            |> Option.filter (fun plain -> not (plain.Contains(if dialect.DecimalComma then '.' else ',')))
            |> Option.bind (fun plain -> Text.tryNumber (plain.Replace(',', '.').Replace('D', 'E').Replace('d', 'e')))

    /// A row of data is at least half numbers: a beamline may add a time stamp or a flag.
    let isData (dialect: Dialect) (cells: string[]) : bool =
        let numbers = cells |> Array.sumBy (fun cell -> if (tryNumber dialect cell).IsSome then 1 else 0)
        numbers > 0 && 2 * numbers >= (cells |> Array.sumBy (fun cell -> if cell = "" then 0 else 1))

    /// Refuses a line or a cell whose commas can be read in two ways.
    let refuseCommas (text: string) : unit =
        unreadable
            $"In {Text.quote text} a comma may be a decimal comma, or part thousands or columns. Settle it with --decimal comma or --decimal point (decimal: in a measurement)."

    /// The dialect that reads the most cells of some lines as numbers, with the fewest left over. `least` is the number of
    /// columns that the file must have, and `top` its first line. Where two dialects do equally well and read different
    /// numbers, the file is refused.
    let detect (decimalComma: bool option) (least: int) (top: string) (sample: string[]) : Dialect =
        let read (dialect: Dialect) (line: string) =
            split dialect.Separator line |> Array.map (tryNumber dialect)

        let score (dialect: Dialect) =
            sample
            |> Array.sumBy (fun line ->
                let cells = read dialect line
                let numbers = cells |> Array.sumBy (fun cell -> if cell.IsSome then 1 else 0)
                let weight = if beginsWithDigit (line.AsSpan()) then 1.0 else 1e-3
                if numbers < least then 0.0 else weight * float numbers / float cells.Length)

        let ranked =
            [ for separator in [ '\t'; ';'; '|'; ' '; ',' ] do
                  for comma in decimalComma |> Option.fold (fun _ given -> [ given ]) [ false; true ] do
                      if separator = ' ' || sample |> Array.exists (fun line -> line.Contains separator) then
                          let dialect = { Separator = separator; DecimalComma = comma }
                          dialect, score dialect ]
            |> List.sortBy (fun (dialect, points) -> -points, dialect.DecimalComma && dialect.Separator = ',')

        let best, points = ranked.Head

        // A point is taken as a decimal point unless commas say otherwise, so only commas can be in doubt.
        let doubts (rival: Dialect) =
            sample
            |> Array.tryFind (fun line ->
                let one, other = read best line, read rival line
                line.Contains ',' && isData best (split best.Separator line) && one <> other)

        let hasHeaderWithCommas = top.Contains ',' && not (isData best (split best.Separator top))

        for rival, rivalPoints in ranked.Tail do
            if
                rivalPoints = points
                && points > 0.0
                && rival.DecimalComma <> best.DecimalComma
                && not (best.Separator = ',' && hasHeaderWithCommas)
            then
                Option.iter refuseCommas (doubts rival)

        best
