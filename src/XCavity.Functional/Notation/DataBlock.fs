namespace XCavity.Functional

open System
open System.Collections.Generic

/// What one line of a sheet looks like.
[<Struct>]
type internal LineShape =
    {
        /// The number of its cells, which is 0 for a comment or a blank line.
        Length: int
        /// How many of them are no numbers.
        Words: int16
        /// Whether the first is a number.
        Leads: bool
        /// Whether the first two are, as in a row with a remark at its end.
        HasPoint: bool
        /// Whether it could be a row of data.
        IsData: bool
    }

/// The lines of a sheet that are its data.
[<NoEquality; NoComparison>]
type internal DataBlock =
    {
        Width: int
        Rows: int[]
        /// The last line that may name the columns, or -1.
        HeaderEnd: int
        /// What was left out above and below.
        Warnings: Warning list
    }

/// Tells the rows of data from a header and a footer, whose lines may hold numbers too.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal DataBlock =
    [<Literal>]
    let private MostColumns = 100_000

    let private shapeOf (least: int) (sheet: Sheet) (i: int) : LineShape =
        match sheet.Plain i Array.empty with
        | 0 ->
            let cells = sheet.Cells i
            let isWord (cell: string) = (DataRows.tryNumber sheet.Dialect cell).IsNone
            { Length = cells.Length
              Words = int16 (min (Array.filter isWord cells).Length 32767)
              Leads = cells.Length > 0 && not (isWord cells[0])
              HasPoint = cells.Length > 1 && not (isWord cells[0] || isWord cells[1])
              IsData = cells.Length >= least && DataRows.isData sheet.Dialect cells }
        | count ->
            { Length = count
              Words = 0s
              Leads = true
              HasPoint = count > 1
              IsData = count >= least }

    /// The shape of most rows. A row begins with a number, unless the table has labels in its first column.
    let private usual (shapes: LineShape[]) : LineShape option =
        let counts = Dictionary<LineShape, int>()
        let mutable start = 0
        let mutable longest = 0
        let mutable labelledBelow = 0
        for i in 1 .. shapes.Length do
            let one = shapes[start]
            if i = shapes.Length || shapes[i] <> one then
                // Lines with words in them are a header, however many, if a heading and rows of plain numbers follow.
                let isHeaded = start > 0 && shapes[start - 1].Length > 0 && not shapes[start - 1].IsData
                if isHeaded && one.IsData && one.Words = 0s && one.Length > 1 && i - start >= 5 then
                    for key in
                        counts.Keys |> Seq.filter (fun shape -> shape.Words > 0s && not shape.HasPoint) |> List.ofSeq do
                        counts.Remove key |> ignore
                if one.IsData then
                    counts[one] <- snd (counts.TryGetValue one) + i - start
                    longest <- if one.Leads then max longest (i - start) else longest
                    labelledBelow <- if one.Leads then 0 else labelledBelow + i - start
                start <- i
        let found = [ for KeyValue(shape, count) in counts -> shape, count ]
        let leading = found |> List.sumBy (fun (shape, count) -> if shape.Leads then count else 0)
        let leads = leading > 0 && (longest >= 3 || labelledBelow <= leading)
        found
        |> List.filter (fun (shape, _) -> shape.Leads = leads)
        |> List.sortByDescending (fun (shape, count) -> (if shape.HasPoint then 5 * count else count), shape.Length)
        |> List.tryHead
        |> Option.map fst

    let private refuseEmpty (least: int) (sheet: Sheet) (shapes: LineShape[]) : 'T =
        let lone =
            seq { 0 .. sheet.Count - 1 }
            |> Seq.filter (fun i -> shapes[i].Length = 1)
            |> Seq.choose (fun i -> DataRows.tryNumber sheet.Dialect (Array.head (sheet.Cells i)))
            |> Array.ofSeq
        Unfolded.tryWarn [| DataColumn.Of("", "", ColumnRole.Other, lone) |]
        |> Option.iter (_.Message >> unsupported)
        unreadable $"It holds no rows of {least} or more numbers."

    /// The lines from `first` to `last` that pass a test.
    let private linesWhere (passes: int -> bool) (first: int) (last: int) : int[] =
        let mutable count = 0
        for i in first..last do
            count <- count + (if passes i then 1 else 0)
        let found = Array.zeroCreate count
        for i in last .. -1 .. first do
            if passes i then
                count <- count - 1
                found[count] <- i
        found

    /// The first line of the unbroken run of rows that has the most good ones, and their number.
    let private mainRun (shapes: LineShape[]) (isRow: int -> bool) (isGood: int -> bool) : int * int =
        let mutable bestStart = 0
        let mutable most = 0
        let mutable start = 0
        let mutable count = 0
        for i in 0 .. shapes.Length - 1 do
            if isGood i then
                count <- count + 1
            elif shapes[i].Length > 0 && not (isRow i) then
                start <- i + 1
                count <- 0
            if count > most then
                bestStart <- start
                most <- count
        bestStart, most

    let private requireOneTable (sheet: Sheet) (shapes: LineShape[]) (width: int) (first: int) (last: int) : unit =
        let marks = [ "#S "; "#L "; "# data_set:" ]
        for i in first..last do
            let shape = shapes[i]
            if
                shape.Length > width
                || (shape.Length > 0 && not (shape.Leads || (shape.IsData && shape.Length > 1)))
            then
                inLine (sheet.Number i) (fun () ->
                    unreadable
                        $"{Text.quote (String.Join(' ', sheet.Cells i))} is no row of {width} numbers like the others. If the file holds several scans, split it.")
            if
                shape.Length = 0
                && marks |> List.exists (fun mark -> (sheet.Text i).StartsWith(mark, StringComparison.Ordinal))
            then
                inLine (sheet.Number i) (fun () ->
                    unreadable "another scan or data set begins here. Split the file, so that each has its own.")

    /// `least` is how many columns there must be. `isSetting` knows a line such as "Wavelength: 1.54", and
    /// `isNamed width i` says whether a header of so many columns ends at line i.
    let find (least: int) (isSetting: int -> bool) (isNamed: int -> int -> bool) (sheet: Sheet) : DataBlock =
        let shapes = Array.init sheet.Count (shapeOf least sheet)
        let like = usual shapes |> Option.defaultWith (fun () -> refuseEmpty least sheet shapes)
        let width = like.Length
        if width > MostColumns then
            tooLarge $"It has {showCount width} columns, more than the limit of {showCount MostColumns}."

        let hasCells (i: int) = shapes[i].Length > 0
        let isFull (i: int) = shapes[i].IsData && shapes[i].Length = width
        let isGood (i: int) =
            isFull i && shapes[i].Words <= like.Words && (shapes[i].Leads || not like.Leads)
        let isRow (i: int) = shapes[i].Leads || isFull i
        let isNumbers (i: int) = shapes[i].Words = 0s && shapes[i].Length >= min 2 width
        let nextGood (from: int) = seq { from .. sheet.Count - 1 } |> Seq.find isGood

        // A few good rows above two or more lines of text are a header's, such as its orientation matrix. More are
        // another scan, which is refused below.
        let runStart, runLength = mainRun shapes isRow isGood
        let earlier = linesWhere isGood 0 (runStart - 1)
        let areHeader =
            earlier.Length = 0
            || (earlier.Length <= 3
                && 5 * earlier.Length <= runLength
                && (linesWhere hasCells (Array.last earlier + 1) (runStart - 1)).Length >= 2)
        let start = if areHeader then runStart else 0
        let good = nextGood start

        // What stands right above the first good row is a flawed row, or a title such as "Scan 12".
        let hasHeader = isNamed width (start - 1)
        let isTitle (i: int) =
            match shapes[i] with
            | { Length = 0 } -> false
            | { IsData = false } -> true
            | { Length = 1 } -> true
            | shape when shape.Length > width -> shape.Words > 0s
            | { Leads = true } -> false
            | _ -> isSetting i || not (hasHeader || DataRows.isMissing (Array.head (sheet.Cells i)))
        let title = Array.tryLast (linesWhere isTitle start (good - 1))
        let first = seq { defaultArg title (start - 1) + 1 .. good } |> Seq.find hasCells

        let lastSure =
            seq { sheet.Count - 1 .. -1 .. good }
            |> Seq.find (fun i -> isGood i || (shapes[i].Leads && isFull i) || isNumbers i)
        let below = linesWhere hasCells (lastSure + 1) (sheet.Count - 1)
        let flawed = below |> Array.takeWhile (fun i -> isRow i && not (isSetting i))
        let last = defaultArg (Array.tryLast flawed) lastSure
        requireOneTable sheet shapes width first last

        // The line above the data is a row too, if it has their width and numbers where names would be.
        let lost =
            Array.tryLast (linesWhere hasCells 0 (first - 1))
            |> Option.filter (fun i ->
                shapes[i].Length = width
                && int shapes[i].Words < width
                && not (isSetting i)
                && (shapes[i].IsData
                    || isNamed width (i - 1)
                    || (shapes[i].Leads
                        && (sheet.Dialect.Separator <> ' ' || DataRows.isMissing (Array.last (sheet.Cells i))))))
        let leftOut (i: int) (why: string) =
            Warning.create "row-left-out" $"line {sheet.Number i}: {why}"
        { Width = width
          Rows = linesWhere hasCells first last
          HeaderEnd = defaultArg lost first - 1
          Warnings =
            [ for i in Array.truncate 1 (linesWhere (fun i -> shapes[i].HasPoint && shapes[i].IsData) 0 (first - 1)) do
                  leftOut
                      i
                      $"these numbers are taken as a part of the header. The data begin in line {sheet.Number first}."
              for i in Option.toList lost do
                  leftOut i "this is taken as a title, and not as data."
              if flawed.Length < below.Length then
                  leftOut below[flawed.Length] "the text from here on is no data, and is left out." ] }
