/// The commands for another program, such as the Python package, over standard input and output.
/// A message is the length of its JSON in 4 bytes, that of its numbers in 8, the JSON, and the numbers as doubles, all
/// little-endian. The worker ends when its input does.
module internal XCavity.Cli.Worker

open System
open System.Buffers.Binary
open System.Collections.Concurrent
open System.Collections.Generic
open System.IO
open System.Runtime.InteropServices
open System.Text.Json
open System.Threading
open XCavity
open Table

/// How long work may go on after the input has ended, to leave its files in order.
[<Literal>]
let private GraceMilliseconds = 1000

let private receive (input: Stream) : JsonElement * byte[] =
    let read (count: int) =
        let bytes = Array.zeroCreate count
        input.ReadExactly(bytes, 0, count)
        bytes
    let lengths = read 12
    let json = read (BinaryPrimitives.ReadInt32LittleEndian(ReadOnlySpan lengths))
    JsonDocument.Parse(ReadOnlyMemory json).RootElement,
    read (int (BinaryPrimitives.ReadInt64LittleEndian(ReadOnlySpan(lengths, 4, 8))))

let private send (output: Stream) (write: Utf8JsonWriter -> unit) (numbers: float[] list) : unit =
    use text = new MemoryStream()
    text.Write(Array.zeroCreate 12, 0, 12)
    do
        use json = new Utf8JsonWriter(text)
        json.WriteStartObject()
        write json
        json.WriteEndObject()
    BinaryPrimitives.WriteInt32LittleEndian(text.GetBuffer().AsSpan(), int text.Length - 12)
    BinaryPrimitives.WriteInt64LittleEndian(
        text.GetBuffer().AsSpan 4,
        numbers |> List.sumBy (fun each -> 8L * int64 each.Length)
    )
    lock output (fun () ->
        text.WriteTo output
        for each in numbers do
            output.Write(MemoryMarshal.AsBytes(ReadOnlySpan each))
        output.Flush())

let private text (element: JsonElement) : string = nonNull (element.GetString())
let private items (name: string) (element: JsonElement) : JsonElement list =
    List.ofSeq (element.GetProperty(name).EnumerateArray())

let private writeWords (json: Utf8JsonWriter) (name: string) (words: string seq) : unit =
    json.WriteStartArray name
    for word in words do
        json.WriteStringValue word
    json.WriteEndArray()

/// An array of a message, from its [start, count] among the numbers.
let private numbersAt (bytes: byte[]) (place: JsonElement) : float[] =
    MemoryMarshal.Cast<byte, float>(ReadOnlySpan bytes).Slice(place[0].GetInt32(), place[1].GetInt32()).ToArray()

/// The call that a message asks for. Each option is [name, text], and after them the place of its array if it has one.
let private invocation (listener: Listener) (message: JsonElement, bytes: byte[]) : Invocation =
    let command = find (text (message.GetProperty "command"))
    let option (given: JsonElement) =
        if command.Options |> List.forall (fun row -> row.Name <> text given[0]) then
            refuse $"`{command.Name}` has no option --{text given[0]}."
        { Name = text given[0]
          Text = text given[1]
          Numbers = if given.GetArrayLength() > 2 then Some(numbersAt bytes given[2]) else None }
    let table (columns: JsonElement) =
        DataFile.FromColumns
            [ for column in columns.EnumerateObject() ->
                  struct (column.Name, Seq.ofArray (numbersAt bytes column.Value)) ]
    let tables =
        readOnlyDict [ for each in message.GetProperty("tables").EnumerateObject() -> each.Name, table each.Value ]
    { Command = command.Name
      Operands = List.map text (items "operands" message)
      Options = List.map option (items "options" message)
      Document = message.GetProperty("document").GetString()
      Inputs = Inputs(text (message.GetProperty "folder"), tables)
      KeepsTable = true
      Listener = listener
      Execution = Execution() }

let private writeTable (table: ResultTable) (json: Utf8JsonWriter) : unit =
    json.WriteString("kind", table.Kind)
    json.WriteString("document", Json.Print(Provenance.Of table))
    json.WriteNumber("rows", table.RowCount)
    json.WriteStartArray "shape"
    for length in table.Shape do
        json.WriteNumberValue length
    json.WriteEndArray()
    writeWords json "columns" (table.Columns |> Seq.map _.Name)
    writeWords json "units" (table.Columns |> Seq.map _.Unit)
    writeWords json "options" (table.Columns |> Seq.map _.Heading.Option)
    json.WriteStartObject "labels"
    for column in table.Columns do
        Option.ofObj column.Labels |> Option.iter (writeWords json column.Name)
    json.WriteEndObject()
    json.WriteStartObject "settings"
    for setting in table.Settings do
        json.WriteString(setting.Key, setting.Value)
    json.WriteEndObject()

/// A sweep or a merge that has written its CSV file by itself is read back.
let private compute (call: Invocation) : Answer option =
    match Running.run call, call.Paths "out" with
    | Some answer, _ ->
        Output.save call answer
        Some answer
    | None, [ path ] when not (call.Has "slurm") -> Some(Output.ofTable (ResultTable.Load path))
    | None, _ -> None

/// The table that a message brings back: its document, and for each column its labels or the place of its numbers.
let private restored (table: JsonElement) (bytes: byte[]) : ResultTable =
    let column (each: JsonProperty) =
        match each.Value.TryGetProperty "labels" with
        | true, labels -> Column(each.Name, [| for label in labels.EnumerateArray() -> text label |])
        | _ -> Column(each.Name, numbersAt bytes (each.Value.GetProperty "place"))
    Provenance.Restore(
        Yaml.Parse(text (table.GetProperty "document")),
        [| for each in table.GetProperty("columns").EnumerateObject() -> column each |]
    )

let private areSame (a: ResultTable) (b: ResultTable) : bool =
    let content (table: ResultTable) =
        Json.Print(Provenance.Of table),
        [ for column in table.Columns -> if isNull column.Labels then column.ToArray() else [||] ]
    content a = content b

/// The answer for a result that an earlier worker computed. A table needs no more than it holds. For all else the call
/// is run again, and that counts only if it gives the very same table: its files may have changed.
let private revived (call: Invocation) (table: ResultTable) : Answer =
    let again () =
        try
            Running.run call |> Option.filter (fun found -> areSame (Seq.head found.Parts) table)
        with :? InputException ->
            None
    let paths = call.Paths "out"
    match (if List.exists Output.isTable paths then Some(Output.ofTable table) else again ()) with
    | Some found -> found
    | None when List.exists Drawing.isFigure paths && not (Output.isSearch call.Command) -> Output.ofTable table
    | None ->
        refuse
            "The worker that computed this result has ended, and its files or its numbers have changed since. It can still be saved as a table."

/// No file may replace the data of a fit, which only its sample names.
let private protect (call: Invocation) (model: SampleModel option) : unit =
    let opened () =
        try
            match call.Document with
            | null -> SampleModel.Open(call.Operands.Head, call.Inputs).DataFiles
            | document -> SampleModel.ParseYaml(document, call.Inputs).DataFiles
        with :? InputException ->
            [||]
    if Output.isSearch call.Command then
        let files = model |> Option.map _.DataFiles |> Option.defaultWith opened
        OutputFiles.Check(Output.outputs call, Seq.map call.Inputs.Locate files)

/// Runs a command. A message with "saves" only writes the files that its options name, from an answer that is held. If
/// that is "missing", the message comes again with its "table".
let private answer
    (held: Dictionary<int64, Answer>)
    (fraction: Latest, cost: Latest, token: CancellationToken)
    (message: JsonElement, bytes: byte[])
    : (Utf8JsonWriter -> unit) * float[] list =
    for id in items "forget" message do
        held.Remove(id.GetInt64()) |> ignore
    let id = message.GetProperty("id").GetInt64()
    let warnings = ResizeArray<Warning>()
    let notes = ResizeArray<string>()
    let call =
        (invocation { Warn = warnings.Add; Tell = notes.Add; Print = notes.Add } (message, bytes))
            .Watched(fraction, cost, token)
    Output.check call
    match held.TryGetValue id, message.TryGetProperty "table" with
    | (true, known), _ ->
        protect call known.Model
        Output.save call known
        ignore, []
    | _, (true, table) ->
        protect call None
        Output.save call (revived call (restored table bytes))
        ignore, []
    | _ when fst (message.TryGetProperty "saves") -> (fun json -> json.WriteBoolean("missing", true)), []
    | _ ->
        let found = compute call
        found |> Option.iter (fun each -> held[id] <- each)
        let tables = found |> Option.map (fun each -> Seq.head each.Parts) |> Option.toList
        // A table that was read back has the same warnings again, but as plain text.
        if warnings.Count = 0 then
            warnings.AddRange(tables |> Seq.collect _.WarningDetails)
        let write (json: Utf8JsonWriter) =
            tables |> List.iter (fun table -> writeTable table json)
            writeWords
                json
                "warnings"
                (Seq.distinct warnings |> Seq.map _.Describe(fun name -> $"'{name.Replace('-', '_')}'"))
            writeWords json "notes" (tables |> Seq.collect _.Notes |> Seq.append notes)
        write,
        [ for table in tables do
              for column in table.Columns do
                  if isNull column.Labels then
                      Array.init column.Count column.Finite ]

/// Answers each message in turn. Work that takes a while sends its progress on the way.
let serve () : int =
    let input = Console.OpenStandardInput()
    let output = new BufferedStream(Console.OpenStandardOutput(), 65536)
    let waiting = new BlockingCollection<JsonElement * byte[]>()
    let ending = new CancellationTokenSource()
    let held = Dictionary()
    let listen () =
        try
            while true do
                waiting.Add(receive input)
        with :? IOException ->
            ending.Cancel()
            waiting.CompleteAdding()
            Thread.Sleep GraceMilliseconds
            exit 0
    Thread(listen, IsBackground = true).Start()
    for message in waiting.GetConsumingEnumerable() do
        let fraction = Latest 0.0
        let cost = Latest nan
        let isDone = ref false
        let report (json: Utf8JsonWriter) =
            json.WriteNumber("progress", fraction.Value)
            if Double.IsFinite cost.Value then
                json.WriteNumber("cost", cost.Value)
        use _timer =
            new Timer(
                (fun _ ->
                    lock output (fun () ->
                        if not isDone.Value then
                            send output report [])),
                null,
                700,
                250
            )
        let write, numbers =
            try
                answer held (fraction, cost, ending.Token) message
            with error ->
                let words, code = Output.describe error
                let isOfFiles = error :? InputException || error :? IOException || error :? UnauthorizedAccessException
                (fun json ->
                    json.WriteString("error", words)
                    json.WriteString(
                        "cause",
                        (if code = 2 then "input"
                         elif isOfFiles then "output"
                         else "other")
                    )),
                []
        lock output (fun () ->
            isDone.Value <- true
            send output write numbers)
    0
