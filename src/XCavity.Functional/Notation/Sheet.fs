namespace XCavity.Functional

open System
open System.Globalization

/// The lines of a text, or the rows of a workbook, by their index from 0. A line is cut into cells only when it is asked
/// for, so that a large file is held once.
[<NoEquality; NoComparison>]
type internal Sheet =
    {
        Count: int
        Dialect: Dialect
        /// Whether the file itself says where its cells end, as a workbook does.
        HasCells: bool
        /// The number that a message gives a line.
        Number: int -> int
        /// A line as it stands, or "" if it is blank.
        Text: int -> string
        /// Its cells. A comment has none.
        Cells: int -> string[]
        /// The short way through a line of nothing but plain numbers: it gives their count, and writes as many of them
        /// as the array holds. For any other line it gives 0.
        Plain: int -> float[] -> int
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Sheet =
    let private commas: NumberFormatInfo =
        NumberFormatInfo(NumberDecimalSeparator = ",", NumberGroupSeparator = "'")

    /// Where each line starts, and after the last where a further one would.
    let private lineStarts (text: string) : int[] =
        let starts: int[] = Array.zeroCreate (MemoryExtensions.Count(text.AsSpan(), '\n') + 2)
        for i in 1 .. starts.Length - 2 do
            starts[i] <- text.IndexOf('\n', starts[i - 1]) + 1
        starts[starts.Length - 1] <- text.Length + 1
        starts

    let private plainNumbers (dialect: Dialect) (line: ReadOnlySpan<char>) (numbers: float[]) : int =
        let format = if dialect.DecimalComma then commas else NumberFormatInfo.InvariantInfo
        let mutable rest = MemoryExtensions.TrimEnd(MemoryExtensions.TrimEnd line, dialect.Separator)
        let mutable count = 0
        let mutable value = 0.0
        while count >= 0 && not rest.IsEmpty do
            if dialect.Separator = ' ' then
                rest <- MemoryExtensions.TrimStart rest
            let stop =
                if dialect.Separator = ' ' then
                    rest.IndexOfAny(' ', '\t')
                else
                    rest.IndexOf dialect.Separator
            let cell = if stop < 0 then rest else rest.Slice(0, stop)
            if Double.TryParse(cell, NumberStyles.Float, format, &value) && Double.IsFinite value then
                if count < numbers.Length then
                    numbers[count] <- value
                count <- count + 1
                rest <- rest.Slice(if stop < 0 then rest.Length else stop + 1)
            else
                count <- -1
        max count 0

    /// The 400 in the middle of the lines that pass a test.
    let private middle (count: int) (passes: int -> bool) : int list =
        let passing = seq { 0 .. count - 1 } |> Seq.filter passes
        passing |> Seq.skip (max 0 (Seq.length passing / 2 - 200)) |> Seq.truncate 400 |> List.ofSeq

    let private before (mark: string) (line: string) : string =
        match line.IndexOf(mark, StringComparison.Ordinal) with
        | -1 -> line
        | at -> line.Substring(0, at)

    /// A text whose first line has the number `firstLine`, and whose rows have at least `least` columns.
    let ofText (decimalComma: bool option) (least: int) (firstLine: int) (written: string) : Sheet =
        let text = written.ReplaceLineEndings "\n"
        let starts = lineStarts text
        let count = starts.Length - 1
        let length (i: int) = starts[i + 1] - starts[i] - 1
        let line (i: int) =
            let whole =
                text.Substring(starts[i], length i).Replace('\u00A0', ' ').Trim(' ', '\uFEFF', '\u001A', '\u200B')
            if String.exists (fun c -> not (Char.IsWhiteSpace c || ",;\"".Contains c)) whole then
                whole
            else
                ""
        let isNumeric (i: int) = DataRows.beginsWithDigit (text.AsSpan(starts[i], length i))
        let numeric = middle count isNumeric
        // A semicolon marks a comment, unless most rows have one.
        let semicolonMarks =
            let rows = numeric |> List.map line |> List.filter (fun row -> not (row.StartsWith ';'))
            2 * (rows |> List.filter (fun row -> row.Contains ';')).Length < rows.Length
        let body (i: int) =
            match line i with
            | comment when DataRows.isComment comment -> ""
            | row when semicolonMarks -> before ";" (before " #" row)
            | row -> before " #" row
        let isBody (i: int) = isNumeric i || body i <> ""
        let sample =
            middle count isBody @ numeric
            |> List.distinct
            |> List.sort
            |> List.map body
            |> List.filter ((<>) "")
        let top = seq { 0 .. count - 1 } |> Seq.map body |> Seq.tryFind ((<>) "")
        let dialect = DataRows.detect decimalComma least (defaultArg top "") (Array.ofList sample)
        let cells (i: int) =
            let row = body i
            let found = DataRows.split dialect.Separator row
            if row.StartsWith ';' && not (DataRows.isData dialect found) then [||] else found
        { Count = count
          Dialect = dialect
          HasCells = false
          Number = (+) firstLine
          Text = line
          Cells = cells
          Plain = fun i numbers -> plainNumbers dialect (text.AsSpan(starts[i], length i)) numbers }

    /// Whether the numbers that a workbook holds as text have decimal commas. Its true numbers have no say.
    let private hasDecimalCommas (texts: string seq) : bool =
        let read (comma: bool) =
            DataRows.tryNumber { Separator = '\t'; DecimalComma = comma }
        let only (comma: bool) =
            texts
            |> Seq.filter (fun cell -> (read comma cell).IsSome && (read (not comma) cell).IsNone)
            |> Seq.length
        let lead = only true - only false
        if lead = 0 then
            texts |> Seq.tryFind Text.looksGrouped |> Option.iter DataRows.refuseCommas
        lead > 0

    /// The rows of a workbook that hold anything, with their numbers. A cell is a number, a text or null.
    let ofCells (decimalComma: bool option) (rows: (int * objnull[])[]) : Sheet =
        let filled = Array.zeroCreate (Array.fold (fun most (_, row: objnull[]) -> max most row.Length) 0 rows)
        for _, row in rows do
            for i in 0 .. row.Length - 1 do
                if not (isNull row[i]) then
                    filled[i] <- filled[i] + 1
        // A table need not begin in the first column, and a lone cell beside it is no column.
        let used = [| 0 .. filled.Length - 1 |] |> Array.filter (fun i -> filled[i] > min 1 (rows.Length - 2))
        let texts = rows |> Seq.collect snd |> Seq.choose tryUnbox<string> |> Seq.map Text.normalize
        let comma = decimalComma |> Option.defaultWith (fun () -> hasDecimalCommas texts)
        let written (cell: objnull) =
            match cell with
            | :? float as number -> (Text.number number).Replace('.', (if comma then ',' else '.'))
            | :? string as text -> Text.normalize text
            | _ -> ""
        let line (i: int) =
            String.Join('\t', snd rows[i] |> Array.map written |> Array.filter ((<>) ""))
        let cells (i: int) =
            let row = snd rows[i]
            let found = used |> Array.map (fun j -> if j < row.Length then written row[j] else "")
            if found.Length > 0 && DataRows.isComment found[0] then
                [||]
            else
                found[.. defaultArg (Array.tryFindIndexBack ((<>) "") found) -1]
        { Count = rows.Length
          Dialect = { Separator = '\t'; DecimalComma = comma }
          HasCells = true
          Number = fun i -> fst rows[i]
          Text = line
          Cells = cells
          Plain = fun _ _ -> 0 }
