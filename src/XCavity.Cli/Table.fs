/// The commands with their options. The core declares those that shape a result. Those that say where it goes and how
/// it is drawn belong to this program, and are declared here.
module internal XCavity.Cli.Table

open System
open Argu

type Shape = XCavity.Functional.SettingShape

/// The declaration of one of this program's own options.
[<AttributeUsage(AttributeTargets.Property)>]
type TakesAttribute(shape: Shape, help: string, [<ParamArray>] choices: string[]) =
    inherit Attribute()
    member _.Shape: Shape = shape
    member _.Help: string = help
    member _.Choices: string list = List.ofArray choices

/// The same for an option that may be given many times.
type RepeatsAttribute(shape: Shape, help: string) =
    inherit TakesAttribute(shape, help)

/// What Argu parses. A field's name is what the help calls the value.
type Option =
    | [<Takes(Shape.File, "also write data, model and residuals, as .csv, .json or .h5")>] Curves of FILE: string
    | [<Takes(Shape.File, "also write the draws, as .csv, .json or .h5")>] Samples of FILE: string
    | [<Takes(Shape.Text, "i/n: compute only this part, for `xcavity merge`")>] Shard of PART: string
    | [<Takes(Shape.Whole, "submit N shards as a Slurm job array, and their merge")>] Slurm of N: string
    | [<Repeats(Shape.Text, "an option for sbatch, as --sbatch=--partition=short")>] Sbatch of OPTION: string
    | [<Takes(Shape.Whole, "the most threads to use; by default one for each core")>] Threads of N: string
    | [<Repeats(Shape.File, "write .csv, .json, .h5, .ort, .png, .svg or .pdf, or from a search the sample as .yaml")>] Out of
        FILE: string
    | [<Takes(Shape.Text, "of the figure, in place of the stack")>] Title of TEXT: string
    | [<Takes(Shape.Text, "of the figure's values: log or linear", "log", "linear")>] Scale of KIND: string
    | [<Takes(Shape.Text, "of the figure: column (86mm), page (178mm), a width, or both as 86x60mm", "column", "page")>] Size of
        MM: string
    | [<Takes(Shape.List, "the columns that the figure shows, as shift_1_1,R0")>] Quantity of LIST: string
    /// Any option of the core: `--angle 3` reaches Argu as `--setting angle 3`.
    | [<Hidden>] Setting of name: string * value: string

    // Argu's own help would list every option under every command, so it is never shown.
    interface IArgParserTemplate with
        member _.Usage = ""

/// An option as the help describes it. A flag has no value.
type Row =
    { Name: string
      Value: string
      Help: string
      Shape: Shape
      Choices: string list
      Repeats: bool }

/// A command, with the options that it honours. Any other is refused.
[<NoEquality; NoComparison>]
type Command =
    {
        Name: string
        Operand: string
        Summary: string
        /// A call that runs.
        Example: string
        Options: Row list
        /// None for `merge`, which only joins files.
        Core: XCavity.Functional.Command option
    }

let private row
    (name: string, value: string, help: string)
    (shape: Shape)
    (choices: string list)
    (repeats: bool)
    : Row =
    { Name = name
      Value = value
      Help = (if repeats then help + "; repeatable" else help)
      Shape = shape
      Choices = choices
      Repeats = repeats }

let anyAccess: Reflection.BindingFlags =
    Reflection.BindingFlags.Public ||| Reflection.BindingFlags.NonPublic

let private own: Row list =
    [ for case in Reflection.FSharpType.GetUnionCases(typeof<Option>, anyAccess) do
          for takes in Seq.cast<TakesAttribute>(case.GetCustomAttributes typeof<TakesAttribute>) ->
              row
                  (case.Name.ToLowerInvariant(), case.GetFields().[0].Name, takes.Help)
                  takes.Shape
                  takes.Choices
                  (takes :? RepeatsAttribute) ]

let isOwn (name: string) : bool = own |> List.exists (fun option -> option.Name = name)

/// Which of this program's own options a command of the core has.
let private has (command: XCavity.Functional.Command) (option: Row) : bool =
    match option.Name with
    | "curves" -> List.contains command.Name [ "fit"; "posterior" ]
    | "samples" -> command.Name = "posterior"
    | "shard"
    | "slurm"
    | "sbatch" -> command.Name = "sweep"
    | "threads" -> command.Operand = "SAMPLE"
    | "quantity" -> not (List.contains command.Name [ "fano"; "fit"; "posterior"; "design"; "modes" ])
    | _ -> true

let commands: Command list =
    [ for core in XCavity.Functional.Command.all do
          { Name = core.Name
            Operand = core.Operand
            Summary = core.Summary
            Example = $"xcavity {core.Name} {core.Example}"
            Options =
              [ for each in core.Settings ->
                    row (each.Name, each.Placeholder, each.Help) each.Shape each.Choices each.Repeats ]
              @ List.filter (has core) own
            Core = Some core }
      { Name = "merge"
        Operand = "FILE..."
        Summary = "the shards of a sweep as one table"
        Example = "xcavity merge part.csv --out sweep.csv"
        Options = own |> List.filter (fun option -> option.Name = "out")
        Core = None } ]

let find (name: string) : Command =
    commands
    |> List.tryFind (fun command -> command.Name = name)
    |> Option.defaultWith (fun () ->
        refuse ($"'{name}' is no command. The commands are " + String.Join(", ", commands |> List.map _.Name) + "."))
