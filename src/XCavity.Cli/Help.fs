namespace XCavity.Cli

open Table

/// The help, from the table of commands. Examples stay on one line, so that they can be copied.
module internal Help =
    let private paragraph: string -> string = Wrapping.hanging ""

    let private notes () : string list =
        [ "SAMPLE is a sample file, a result file, or a stack in quotes: top first, in nm, substrate last."
          "An AXIS is 3.5, 1,2,5, first:last:count or @file, with an optional unit. One that is left out shows the features."
          "Redirected output is CSV. Exit code 2 is bad input." ]
        |> List.map paragraph

    let overview () : string =
        [ "XCavity: spectra and level schemes of thin-film x-ray cavities.\n\nUsage: xcavity COMMAND SAMPLE [options]\n"
          for command in commands do
              Wrapping.hanging ("  " + command.Name.PadRight 10) command.Summary
          ""
          yield! notes ()
          paragraph
              "`xcavity COMMAND --help` lists a command's options, and `xcavity completion bash` or `zsh` teaches a shell them."
          "\nExample:\n  " + (find "spectrum").Example ]
        |> String.concat "\n"

    let ofCommand (command: Command) : string =
        [ $"Usage: xcavity {command.Name} {command.Operand} [options]\n"
          paragraph $"Gives {command.Summary}." + "\n"
          for option in command.Options do
              Wrapping.hanging ($"  --{option.Name} {option.Value} ".PadRight 26) option.Help
          if command.Operand = "SAMPLE" then
              yield! "" :: notes ()
          "\nExample:\n  " + command.Example ]
        |> String.concat "\n"
