namespace XCavity.Cli

open System
open System.Globalization
open XCavity

[<AutoOpen>]
module internal Refusals =
    let refuse (message: string) : 'T = raise (InputException message)

/// One call of a command: its operands, and its options by name.
type internal Request(command: string, operands: string list, options: (string * string) list, execution: Execution) =
    member _.Command: string = command
    member _.Operands: string list = operands

    member _.Execution: Execution = execution

    /// The options that are not among these.
    member _.Without(names: string list) : (string * string) list =
        options |> List.filter (fun (key, _) -> not (List.contains key names))

    member _.All(name: string) : string list =
        options |> List.filter (fun (key, _) -> key = name) |> List.map snd

    member this.Has(name: string) : bool = not (this.All name).IsEmpty

    /// Each value of an option, read. An error names the option.
    member this.ReadAll(name: string, read: string -> 'T) : 'T list =
        this.All name
        |> List.map (fun text ->
            try
                read text
            with :? InputException as error ->
                refuse $"--{name}: {error.Message}")

    member this.Read(name: string, read: string -> 'T) : 'T option = this.ReadAll(name, read) |> List.tryHead

    /// Refuses options that have no meaning beside the others.
    member this.Exclude(names: string list, reason: string) : unit =
        for name in names do
            if this.Has name then
                refuse $"--{name} cannot be used {reason}."

/// Reading the options that several commands share.
module internal Reading =
    let only (grid: Grid) : float =
        if grid.Count = 1L then
            grid[0L]
        else
            refuse $"Give one value, not {grid.Count}. Write a decimal point, not a comma."

    let number (text: string) : float = only (ValueGrid.Parse text)

    let whole (text: string) : int =
        match Int32.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture) with
        | true, value -> value
        | _ -> refuse $"'{text}' is no whole number up to the limit of 2,147,483,647."

    let list (text: string) : string[] = text.Split(',', StringSplitOptions.TrimEntries)

    /// NAME=REST.
    let assignment (text: string) : string * string =
        match text.Split('=', 2, StringSplitOptions.TrimEntries) with
        | [| name; value |] -> name.TrimStart '$', value
        | _ -> refuse $"'{text}' has no '='. Write a name, '=' and its value."

    let model (request: Request) : SampleModel =
        let values = request.ReadAll("set", assignment >> fun (name, value) -> name, number value)

        for name, count in List.countBy fst values do
            if count > 1 then
                refuse $"--set gives {name} more than once."

        (SampleModel.Open request.Operands.Head, values)
        ||> List.fold (fun model (name, value) -> model.With(name, value))

    let pairs (options: (string * string) list) : Collections.Generic.KeyValuePair<string, string> list =
        [ for name, value in options -> Collections.Generic.KeyValuePair(name, value) ]
