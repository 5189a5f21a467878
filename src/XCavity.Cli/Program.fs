module internal XCavity.Cli.Program

open System
open System.IO
open System.Runtime.InteropServices
open System.Threading
open System.Threading.Tasks
open Argu
open XCavity
open Table

[<Literal>]
let private Interrupted = 130

let private foreign (command: Command) (option: string) : 'T =
    let names = [ for row in command.Options -> "--" + row.Name ]
    let hint =
        match names |> List.tryFind (fun name -> option.Length > 4 && name.StartsWith(option.Substring(0, 5))) with
        | Some near -> $"Did you mean {near}?"
        | None -> "Its options are " + String.Join(", ", names) + "."
    refuse $"`{command.Name}` has no option {option}. {hint}"

let private isOption (word: string) : bool =
    word.StartsWith "--" && word.Length > 2 && Char.IsLetter word[2]

/// The words as Argu takes them. A space in front of a value keeps Argu from taking it for an option.
let rec private forArgu (command: Command) (words: string list) : string list =
    match words with
    | [] -> []
    | word :: rest when not (word.StartsWith "--") -> word :: forArgu command rest
    | word :: rest ->
        let parts = word.Split('=', 2)
        let row =
            command.Options
            |> List.tryFind (fun row -> "--" + row.Name = parts[0])
            |> Option.defaultWith (fun () -> foreign command parts[0])
        let option = if isOwn row.Name then [ parts[0] ] else [ "--setting"; row.Name ]
        match row.Shape, Array.tryItem 1 parts, rest with
        | Shape.Flag, Some _, _ -> refuse $"{parts[0]} takes no value."
        | Shape.Flag, None, _ -> option @ " " :: forArgu command rest
        | _, Some value, _ -> option @ " " + value :: forArgu command rest
        | _, None, value :: later when not (isOption value) || row.Name = "sbatch" ->
            option @ " " + value :: forArgu command later
        | _ -> refuse $"{word} needs a value. See `xcavity {command.Name} --help`."

/// An option that the command cannot honour is refused.
let private parse (command: Command) (words: string list) : Invocation =
    let parser = ArgumentParser.Create<Option>(programName = "xcavity", checkStructure = false)
    let results = parser.ParseCommandLine(Array.ofList (forArgu command words), ignoreUnrecognized = true)
    let given (option: Option) =
        match option, Reflection.FSharpValue.GetUnionFields(option, typeof<Option>, anyAccess) with
        | Setting(name, value), _ -> { Name = name; Text = value.Substring 1; Numbers = None }
        | _, (case, fields) ->
            { Name = case.Name.ToLowerInvariant()
              Text = (string fields[0]).Substring 1
              Numbers = None }
    let options = List.map given (results.GetAllResults())
    for name, count in options |> List.countBy _.Name do
        if count > 1 && command.Options |> List.exists (fun row -> row.Name = name && not row.Repeats) then
            refuse $"--{name} is given more than once."

    match results.UnrecognizedCliParams with
    | [] -> refuse $"`{command.Name}` needs a {command.Operand}, as in: {command.Example}"
    | _ :: extra :: _ when command.Core.IsSome ->
        refuse
            $"`{command.Name}` takes one {command.Operand}, and '{extra}' is a second. Put a stack, or a value with a space, in quotes."
    | operands ->
        { Command = command.Name
          Operands = operands
          Options = options
          Document = null
          Inputs = Inputs.Here
          KeepsTable = false
          Listener = Output.console
          Execution = Execution() }

/// Loading and compiling take longer than a usual spectrum. So while Argu starts up on one core, the other runs a tiny
/// one, and the code is ready when the real one needs it.
let private warmUp (words: string list) : unit =
    let stack = "Pt 2 | C 16 | 57Fe 1 | Si"
    let document = if List.tryHead words |> Option.exists File.Exists then Some("stack: " + stack) else None
    let options =
        [ for name, text in [ "angle", "min1"; "detuning", "0:1:9" ] -> name, Functional.SettingValue.ofText text ]
    let result =
        Request((find "spectrum").Core.Value, stack, options, Document = Option.toObj document).Run() :?> Result
    ResultTable.WriteCsv([ result.ToTable() ], Stream.Null)

let private execute (command: Command) (words: string list) : int =
    if Environment.ProcessorCount > 1 then
        // A task keeps a failure to itself, where a thread would end the program.
        Task.Factory.StartNew((fun () -> warmUp words), TaskCreationOptions.LongRunning) |> ignore

    use cancellation = new CancellationTokenSource()

    // A signal lets the work end cleanly. A second one ends the program, and so does work that cannot be interrupted,
    // such as a large decomposition.
    let stopping = Stopping(command.Name, Interrupted)
    let fraction = Latest 0.0

    let stop (context: PosixSignalContext) =
        context.Cancel <- true
        // A terminal that closes may hang up twice: once by itself and once through its shell.
        let isSecond = cancellation.IsCancellationRequested && context.Signal <> PosixSignal.SIGHUP
        stopping.Begin(isSecond, fraction.Value)
        cancellation.Cancel()

    use _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, stop)
    use _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, stop)
    use _hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, stop)
    use _quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, stop)

    let cost = Latest nan
    let call = (parse command words).Watched(fraction, cost, cancellation.Token, stopping)
    Output.check call

    let work () =
        let answer = Running.run call
        stopping.Computed()
        answer |> Option.map (Output.deliver call)

    let finish =
        if Console.IsErrorRedirected then
            work ()
        else
            let task = Task.Run work

            if Task.WaitAny([| task :> Task |], 700) < 0 then
                Terminal.watch task (fun () -> fraction.Value, cost.Value)

            task.GetAwaiter().GetResult()

    match (if finish.IsSome then finish.Value() else 0) with
    | 0 when cancellation.IsCancellationRequested -> Interrupted
    | code -> code

let private run (arguments: string list) : int =
    let print (text: string) =
        Console.WriteLine text
        0

    match arguments with
    | []
    | [ "--help" | "-h" | "help" ] -> print (Help.overview ())
    | [ "--version" ] -> print ((nonNull (typeof<Sample>.Assembly.GetName().Version)).ToString 3)
    | [ "completion"; "bash" ] -> print (Generated.bash ())
    | [ "completion"; "zsh" ] -> print (Generated.zsh ())
    | "completion" :: _ -> refuse "`completion` takes the shell: bash or zsh."
    | [ "bindings" ] -> print (Generated.python ())
    | [ "worker" ] -> Worker.serve ()
    | [ "help"; name ] -> print (Help.ofCommand (find name))
    | name :: words when List.contains "--help" words || List.contains "-h" words -> print (Help.ofCommand (find name))
    | name :: words -> execute (find name) words

/// SIGXFSZ would kill the program at the limit of `ulimit -f`. Without it the write fails, and is reported.
let private ignoreSizeSignal () : unit =
    // The signal is handled on another thread, perhaps after the command is done. So the handle keeps this for good.
    PosixSignalRegistration.Create(enum<PosixSignal> 25, (fun context -> context.Cancel <- true))
    |> GCHandle.Alloc
    |> ignore

/// Runs the command, and gives its exit code.
let main (arguments: string[]) : int =
    try
        if OperatingSystem.IsWindows() then
            Console.OutputEncoding <- Text.UTF8Encoding false
        else
            ignoreSizeSignal ()

        Console.SetError(Output.unfailing Console.Error)

        run (List.ofArray arguments)
    with
    | error when Output.isClosedPipe error -> 0
    | error ->
        let message, code = Output.describe error
        Output.tell ("xcavity: " + message)
        code
