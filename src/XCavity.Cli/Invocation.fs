namespace XCavity.Cli

open System
open System.Globalization
open XCavity

[<AutoOpen>]
module internal Refusals =
    let refuse (message: string) : 'T = raise (InputException message)

/// Keeps the last value that it has heard.
type internal Latest(start: float) =
    member val Value: float = start with get, set

    interface IProgress<float> with
        member this.Report(value: float) = this.Value <- value

/// An option with its text. From Python it may have an array instead, and then the text is the array's unit or name.
[<NoEquality; NoComparison>]
type internal Given =
    { Name: string
      Text: string
      Numbers: float[] option }

    member this.Value: Functional.SettingValue =
        match this.Numbers with
        | Some values -> Functional.SettingValue.ofNumbers this.Text values
        | None -> Functional.SettingValue.ofText this.Text

/// Where words go that are no part of a result: to the console, or back to Python.
[<NoEquality; NoComparison>]
type internal Listener = { Warn: Warning -> unit; Tell: string -> unit; Print: string -> unit }

/// One call of a command, from the command line or from Python.
[<NoEquality; NoComparison>]
type internal Invocation =
    {
        Command: string
        Operands: string list
        Options: Given list
        /// A sample file's text, which then stands for the operand.
        Document: string | null
        Inputs: Inputs
        /// Whether the caller takes the table whole, so that nothing goes to standard output.
        KeepsTable: bool
        Listener: Listener
        Execution: Execution
    }

    member this.All(name: string) : string list =
        [ for option in this.Options do
              if option.Name = name then
                  option.Text ]

    member this.Has(name: string) : bool = not (this.All name).IsEmpty

    /// The paths that an option gives.
    member this.Paths(name: string) : string list = this.All name |> List.map this.Inputs.Locate

    /// An option's value, read. An error names the option.
    member this.Read(name: string, read: string -> 'T) : 'T option =
        try
            List.tryHead (this.All name) |> Option.map read
        with :? InputException as error ->
            refuse $"--{name}: {error.Message}"

    member this.Whole(name: string) : int option =
        let read (text: string) =
            match Int32.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture) with
            | true, value -> value
            | _ -> refuse $"'{text}' is no whole number up to the limit of 2,147,483,647."
        this.Read(name, read)

    /// Refuses options that have no meaning beside the others.
    member this.Exclude(names: string list, reason: string) : unit =
        for name in names do
            if this.Has name then
                refuse $"--{name} cannot be used {reason}."

    /// An operand or an option's text, with any file that it names found in the caller's folder.
    member this.Located(text: string) : string =
        match text.Split('@', 2) with
        | _ when IO.File.Exists(this.Inputs.Locate text) -> this.Inputs.Locate text
        | [| before; path |] -> before + "@" + this.Inputs.Locate path
        | _ -> text

    /// The call with the threads that it asks for, these listeners and this way to stop.
    member this.Watched
        (
            progress: Latest,
            cost: Latest,
            token: Threading.CancellationToken,
            ?values: IProgress<Collections.Generic.IReadOnlyDictionary<string, float>>
        ) : Invocation =
        let threads = Option.toNullable (this.Whole "threads")
        { this with
            Execution =
                Execution(
                    Threads = threads,
                    Progress = progress,
                    BestCost = cost,
                    BestValues = Option.toObj values,
                    CancellationToken = token
                ) }
