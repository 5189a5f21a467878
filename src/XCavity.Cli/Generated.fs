/// What is written from the table of commands for other programs: the shells' completion, and Python's functions.
module internal XCavity.Cli.Generated

open System
open Table

let private lines (all: string list) : string = String.Join('\n', all)

let private spaced (words: string list) : string = String.Join(' ', words)

let bash () : string =
    lines
        [ "_xcavity() {"
          "  local word=${COMP_WORDS[COMP_CWORD]} words="
          $"""  if [ "$COMP_CWORD" -eq 1 ]; then words="{spaced (commands |> List.map _.Name)} completion help" """
              .TrimEnd()
          "  elif [[ $word == -* ]]; then"
          "    case ${COMP_WORDS[1]} in"
          for command in commands do
              $"""      {command.Name}) words="{spaced [ for option in command.Options -> "--" + option.Name ]} --help" ;;"""
          "    esac"
          "  else"
          "    case ${COMP_WORDS[COMP_CWORD - 1]} in"
          "      completion) words=\"bash zsh\" ;;"
          for option in commands |> List.collect _.Options |> List.distinctBy _.Name do
              if not option.Choices.IsEmpty then
                  $"""      --{option.Name}) words="{spaced option.Choices}" ;;"""
          "    esac"
          "  fi"
          "  COMPREPLY=($(compgen -W \"$words\" -- \"$word\"))"
          "}"
          "complete -o default -F _xcavity xcavity" ]

let zsh () : string =
    let quoted (text: string) = "'" + text.Replace("'", "'\\''") + "'"
    let option (row: Row) =
        let help = row.Help.Replace("[", "\\[").Replace("]", "\\]").Replace(":", "\\:")
        let action =
            if row.Choices.IsEmpty then
                (if row.Shape = Shape.File then "_files" else " ")
            else
                $"({spaced row.Choices})"
        quoted (
            (if row.Repeats then "*" else "")
            + $"--{row.Name}[{help}]"
            + (if row.Value = "" then "" else $":{row.Value}:{action}")
        )
    lines
        [ "#compdef xcavity"
          "_xcavity() {"
          "  local -a names=("
          + spaced [ for command in commands -> quoted $"{command.Name}:{command.Summary}" ]
          + ")"
          "  if (( CURRENT == 2 )); then _describe command names; return; fi"
          "  shift words; (( CURRENT-- ))"
          "  case $words[1] in"
          for command in commands do
              $"    {command.Name}) _arguments {spaced (List.map option command.Options)} '*:file:_files' ;;"
          "  esac"
          "}"
          "compdef _xcavity xcavity" ]

/// Text in lines of at most 116 characters, the first with one indent and the others with another.
let private wrapped: string * string -> string -> string list = Wrapping.lines 116

/// The client converts each argument by the name of this type.
let private pythonType (row: Row) : string =
    match row.Shape with
    | Shape.Flag -> "bool = False"
    | Shape.Whole -> "int | None = None"
    | Shape.List -> "Words | None = None"
    | Shape.File -> if row.Repeats then "Paths | None = None" else "Path | None = None"
    | Shape.Axis
    | Shape.Span
    | Shape.Named
    | Shape.Table -> $"{row.Shape} | None = None"
    | _ -> if row.Repeats then "Texts | None = None" else "Value | None = None"

/// python/src/xcavity/_commands.py.
let python () : string =
    let keyword (option: Row) = option.Name.Replace('-', '_')
    let define (command: Command) =
        let operand, kind, help =
            match command.Operand with
            | "SAMPLE" -> "sample", "Sample", "a stack, the path of a sample file, or such a file's content as a dict"
            | "FILE" -> "file", "Path | Data", "the path of a measured file, or its columns as arrays"
            | "FILE..." -> "files", "Sequence[Path]", "the paths of the shards"
            | _ -> "formula", "str", "as Fe2O3"
        [ ""
          ""
          $"def {command.Name}("
          $"    {operand}: {kind},"
          "    *,"
          for option in command.Options do
              $"    {keyword option}: {pythonType option},"
          "    progress: Progress = None,"
          ") -> Result:"
          yield! wrapped ("    \"\"\"", "    ") $"Gives {command.Summary}."
          ""
          "    Args:"
          for name, words in (operand, help) :: [ for option in command.Options -> keyword option, option.Help ] do
              yield! wrapped ("        ", "            ") $"{name}: {words}"
          "        progress: hears the finished share and a fit's best cost, in place of the bar; False for neither"
          "    \"\"\""
          $"    return run(\"{command.Name}\", locals())" ]
    lines
        [ "\"\"\"One function for each command. `xcavity bindings` writes this file from the table of commands.\"\"\""
          "from __future__ import annotations"
          ""
          "from typing import Sequence"
          ""
          "from ._result import Result, run"
          "from ._types import Axis, Data, Named, Path, Paths, Progress, Sample, Span, Table, Texts, Value, Words"
          ""
          "__all__ = ["
          yield! wrapped ("    ", "    ") (spaced [ for command in commands -> $"\"{command.Name}\"," ])
          "]"
          yield! List.collect define commands ]
