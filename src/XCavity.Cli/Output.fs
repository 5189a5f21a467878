namespace XCavity.Cli

open System
open System.IO
open Microsoft.Win32.SafeHandles
open XCavity
open XCavity.Plots

/// What a command has computed.
[<NoEquality; NoComparison>]
type internal Answer =
    {
        /// One table, or the consecutive parts of one that is streamed.
        Parts: ResultTable seq
        IsStreamed: bool
        Draw: FigureOptions -> Figure
        /// The sample that a .yaml file gets.
        Model: SampleModel option
        /// For each option that names a further file, as --operators does, how to write it.
        Extras: (string * (string -> unit)) list
    }

module internal Output =
    let private extension (path: string) : string = (Path.GetExtension path |> nonNull).ToLowerInvariant()
    let isCsv (path: string) : bool = extension path = ".csv"
    let isTable (path: string) : bool =
        List.contains (extension path) [ ".csv"; ".json"; ".h5"; ".ort" ]

    let isSample (path: string) : bool = extension path = ".yaml" || extension path = ".yml"

    let ofTable (table: ResultTable) : Answer =
        { Parts = [ table ]
          IsStreamed = false
          Draw = (fun options -> Figure.Of(table, options))
          Model = None
          Extras = [] }
    let ofResult (result: Result) : Answer =
        { ofTable (result.ToTable()) with Draw = fun options -> Figure.Of(result, options) }
    let ofStream (parts: ResultTable seq) : Answer =
        { Parts = parts
          IsStreamed = true
          Draw = (fun _ -> refuse "A streamed result has no figure.")
          Model = None
          Extras = [] }

    /// Whether a large table goes out as CSV alone, so that it need not be held in memory.
    let mayStream (call: Invocation) : bool =
        match call.All "out" with
        | _ when call.KeepsTable -> false
        | [] -> Console.IsOutputRedirected
        | [ path ] -> isCsv path
        | _ -> false

    /// The options that name further files, with the extensions that each may have.
    let private extras: (string * string list) list =
        [ "operators", [ ".json" ]
          "curves", [ ".csv"; ".json"; ".h5" ]
          "samples", [ ".csv"; ".json"; ".h5" ] ]

    /// The commands that search: they can write a sample file, and have a result even when they are stopped.
    let isSearch (command: string) : bool = List.contains command [ "fit"; "posterior"; "design" ]

    /// Every file that the command will write. A sweep's rows gather in a second one.
    let outputs (call: Invocation) : string list =
        match call.Paths "out" with
        | [ path ] when call.Command = "sweep" && isCsv path && not (call.Has "slurm") -> [ path; path + ".partial" ]
        | paths -> paths @ List.collect (fst >> call.Paths) extras

    /// Refuses, before any work is spent on it, an output that cannot be written or that would replace another file in use.
    let check (call: Invocation) : unit =
        let command = call.Command

        for path in call.Paths "out" do
            if isSample path && not (isSearch command) then
                refuse $"--out {path}: only `fit`, `posterior` and `design` write a sample file."
            elif isSample path && call.Has "frontier" then
                refuse "A frontier has many designs, and no single sample file. Give one row's values to --set."
            elif not (isTable path || Drawing.isFigure path || isSample path) then
                refuse
                    $"--out {path}: the extension says what to write. Use .csv, .json, .h5, .ort, .png, .svg or .pdf."
            elif extension path = ".ort" && command <> "rocking" then
                refuse $"--out {path}: only `rocking` writes .ort. Use .csv, .json or .h5."

        Drawing.check call

        for option, allowed in extras do
            for path in call.Paths option do
                if not (List.contains (extension path) allowed) then
                    refuse
                        $"""--{option} {path}: the extension says what to write. Use {String.Join(" or ", allowed)}."""

        // A fit or a design may write its values back into its sample file.
        let mayUpdate = List.forall isSample call.Operands
        let written = outputs call
        if not written.IsEmpty then
            OutputFiles.Check(
                written |> List.filter (fun path -> not (mayUpdate && isSample path)),
                List.map call.Located call.Operands
            )
            let isInput (option: Given) =
                not (Table.isOwn option.Name) && (option.Name = "reference" || option.Text.Contains '@')
            OutputFiles.Check(written, call.Options |> List.filter isInput |> List.map (_.Text >> call.Located))

    /// The console's own stream hides a closed pipe, and the command would compute on for no reader.
    let standardOutput () : Stream =
        if OperatingSystem.IsWindows() then
            Console.OpenStandardOutput()
        else
            let direct = new FileStream(new SafeFileHandle(1n, false), FileAccess.Write, 0)
            if direct.CanSeek then Console.OpenStandardOutput() else direct

    /// A message or a progress bar that nobody can see, as after a hangup, must not stop the files from being written.
    let unfailing (writer: TextWriter) : TextWriter =
        let send (text: string | null) =
            try
                writer.Write text
            with
            | :? IOException
            | :? UnauthorizedAccessException -> ()

        { new TextWriter() with
            member _.Encoding = writer.Encoding
            member _.Write(letter: char) = send (string letter)
            member _.Write(text: string | null) = send text
            member this.WriteLine(text: string | null) = send (String.Concat(text, this.NewLine)) }

    let tell (message: string) : unit = Console.Error.WriteLine message

    let warn (warning: Warning) : unit = tell ("warning: " + warning.ForCommand)

    let console: Listener = { Warn = warn; Tell = tell; Print = Console.WriteLine }

    /// What went wrong, in words for the user, and the exit code for it.
    let rec describe (error: exn) : string * int =
        match error with
        | :? InputException as error -> error.Message, (if error.Kind = ErrorKind.Unwritable then 1 else 2)
        | :? OperationCanceledException -> "stopped.", 130
        | :? IOException
        | :? UnauthorizedAccessException -> "the output cannot be written: " + error.Message, 1
        // This is how .NET reports EFBIG.
        | :? ArgumentOutOfRangeException as error when error.ParamName = "value" ->
            "the output is too large for the file system, or for the limit of `ulimit -f`.", 1
        | :? OutOfMemoryException -> "the memory ran out. Use fewer points, or stream them as CSV.", 1
        | :? AggregateException as many -> describe many.InnerExceptions[0]
        | _ ->
            let cause = error.GetBaseException()
            $"this is a fault of XCavity, not of the input. Please report it with the command: {cause.GetType().Name}: {cause.Message}",
            1

    /// EPIPE: the reader, such as `head`, has all that it wants.
    let isClosedPipe (error: exn) : bool = error :? IOException && error.HResult = 32

    let private figureOf (call: Invocation) (answer: Answer) : Lazy<Figure> =
        lazy (Drawing.finish call (answer.Draw(Drawing.options call)))

    /// Each file that the options name, with how to write it. Figures come last: they take longest, and they alone need
    /// native code.
    let private files
        (call: Invocation)
        (answer: Answer)
        (figure: Lazy<Figure>)
        (token: Threading.CancellationToken)
        : (string * (unit -> unit)) list =
        let save (path: string) () =
            if Drawing.isFigure path then figure.Value.Save path
            elif isSample path then answer.Model.Value.Save path
            elif answer.IsStreamed then ResultTable.SaveCsv(answer.Parts, path, token)
            else (Seq.head answer.Parts).Save(path, token)
        [ for option, write in answer.Extras do
              for path in call.Paths option do
                  path, (fun () -> write path)
          for path in List.sortBy Drawing.isFigure (call.Paths "out") do
              path, save path ]

    /// Writes the files, and prints nothing.
    let save (call: Invocation) (answer: Answer) : unit =
        for _, write in files call answer (figureOf call answer) call.Execution.CancellationToken do
            write ()

    /// Writes the files. Unless one of them holds the table, that goes to standard output: as CSV if it is redirected.
    /// One output that fails does not cost the others, and a fit or a design is then printed in any case.
    /// What is for a terminal comes back as a function, to be run once the progress bar is gone. It gives the exit code.
    let deliver (call: Invocation) (answer: Answer) : unit -> int =
        let paths = call.Paths "out"
        let first = ref None

        // A fit or design that was stopped still has a result to write.
        let token =
            if isSearch call.Command then
                Threading.CancellationToken.None
            else
                call.Execution.CancellationToken

        let parts =
            answer.Parts
            |> Seq.map (fun table ->
                if first.Value.IsNone then
                    first.Value <- Some table

                table)

        let figure = figureOf call answer

        let failureOf (write: unit -> unit) : exn option =
            try
                write ()
                None
            with error when not (error :? OperationCanceledException || isClosedPipe error) ->
                Some error

        let saved =
            [ for path, write in files call { answer with Parts = parts } figure token -> path, failureOf write ]

        let unsaved = List.choose snd saved
        let isPrinted = not (List.exists isTable paths) || (answer.Model.IsSome && not unsaved.IsEmpty)

        let unprinted =
            try
                if isPrinted && Console.IsOutputRedirected then
                    failureOf (fun () -> ResultTable.WriteCsv(parts, standardOutput (), token))
                else
                    None
            with error when isClosedPipe error && not unsaved.IsEmpty ->
                None

        let show (table: ResultTable) =
            if not Console.IsOutputRedirected && (isPrinted || answer.Model.IsSome) then
                Terminal.show table figure
            else
                for setting in table.Settings do
                    if
                        (setting.Key = "modes" || (setting.Key = "ensembles" && setting.Value <> "1"))
                        && not (call.Has setting.Key)
                    then
                        tell $"Chose --{setting.Key} {setting.Value}."

            Seq.iter warn table.WarningDetails

        fun () ->
            let failures = unsaved @ Option.toList unprinted |> List.map describe |> List.distinct

            // A stream that failed before its first part would fail again if it were asked for one.
            if first.Value.IsSome || not answer.IsStreamed then
                show (first.Value |> Option.defaultWith (fun () -> Seq.head answer.Parts))

            for path, failure in saved do
                if failure.IsNone then
                    tell $"Wrote {path}."

            for message, _ in failures do
                tell ("xcavity: " + message)

            failures |> List.fold (fun worst (_, code) -> max worst code) 0
