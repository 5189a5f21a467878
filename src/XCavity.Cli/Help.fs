namespace XCavity.Cli

open System
open System.Text
open Table

/// The help, from the table of commands.
module internal Help =

    [<Literal>]
    let private Notes =
        "SAMPLE is a sample file, a result file, or a stack in quotes: top first, in nm, substrate last.
An AXIS is 3.5, 1,2,5, first:last:count or @file, with an optional unit. One that is left out shows the features.
Redirected output is CSV. Exit code 2 is bad input."

    let overview () : string =
        let text =
            StringBuilder
                "XCavity: spectra and level schemes of thin-film x-ray cavities.\n\nUsage: xcavity COMMAND SAMPLE [options]\n\n"

        for command in commands do
            text.Append("  ").Append(command.Name.PadRight 10).Append(command.Summary).Append '\n' |> ignore

        text.ToString()
        + "\n"
        + Notes
        + "\n`xcavity COMMAND --help` lists a command's options, and `xcavity completion bash` or `zsh` teaches a shell them.\n\nExample:\n  "
        + (find "spectrum").Example

    let ofCommand (command: Command) : string =
        let line (option: Row) =
            "  " + $"--{option.Name} {option.Value}".PadRight 24 + option.Help

        let notes = if command.Operand = "SAMPLE" then Notes + "\n\n" else ""
        $"Usage: xcavity {command.Name} {command.Operand} [options]\n\nGives {command.Summary}.\n\n"
        + String.Join('\n', List.map line command.Options)
        + $"\n\n{notes}Example:\n  {command.Example}"
