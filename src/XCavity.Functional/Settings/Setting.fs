namespace XCavity.Functional

/// What an option takes. Help, completion and Python's signatures follow from it. More shapes may come.
type SettingShape =
    /// No value.
    | Flag = 0
    /// A word or a line of text.
    | Text = 1
    | Whole = 2
    /// One number, perhaps with a unit.
    | Number = 3
    /// Words or whole numbers, parted by commas.
    | List = 4
    /// 3.5, 1,2,5, first:last:count or @file.
    | Axis = 5
    /// first:last.
    | Span = 6
    /// NAME=VALUE.
    | Named = 7
    /// The path of a file, or for a sample its stack.
    | File = 8
    /// Text, or @file with several columns.
    | Table = 9

/// The value of an option as a caller gives it. Make one with the `SettingValue` module.
[<NoEquality; NoComparison>]
type SettingValue =
    internal
    | Typed of string
    /// An array, with its unit or the NAME= that it belongs to.
    | Numbers of text: string * values: float[]
    /// Under a key of a measurement.
    | Keyed of Node

    /// The text that says the same on a command line.
    override this.ToString() : string =
        match this with
        | Typed text -> text
        | Keyed node -> node.Text
        | Numbers(text, values) ->
            let listed = String.concat ";" (Array.map Text.number values)
            if text.EndsWith '=' then text + listed else (listed + " " + text).TrimEnd()

/// Values of options.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SettingValue =
    /// As it is typed on a command line. That of a flag is "".
    let ofText (text: string) : SettingValue = Typed text

    /// Numbers that stay binary. The text is their unit, or "", or "top=" for an option that takes NAME=VALUE.
    let ofNumbers (text: string) (values: float[]) : SettingValue = Numbers(text, Array.copy values)

/// What the text of an option may refer to.
[<NoEquality; NoComparison>]
type internal Context =
    {
        Files: Files
        /// Those that it may name.
        Parameters: Parameter list
        /// It gives the units that depend on the resonance.
        Sample: Sample
        /// Whether the options are the keys of a measurement, and not those of a command.
        IsMeasurement: bool
        Warn: Warning -> unit
    }

    /// An option as its user writes it.
    member this.Spell(name: string) : string =
        if this.IsMeasurement then name.Replace('-', '_') else "--" + name

/// An option's value once its text is parsed: a function of the parameters' values and of the sample that they give.
[<NoEquality; NoComparison>]
type internal Parsed<'T> =
    {
        Parameters: Set<string>
        /// Whether it moves with the sample, as the angle min1 does.
        FollowsSample: bool
        At: Map<string, float> -> Sample -> 'T
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Parsed =
    let constant (value: 'T) : Parsed<'T> =
        { Parameters = Set.empty; FollowsSample = false; At = fun _ _ -> value }

    let map (change: 'T -> 'U) (parsed: Parsed<'T>) : Parsed<'U> =
        { Parameters = parsed.Parameters
          FollowsSample = parsed.FollowsSample
          At = fun values sample -> change (parsed.At values sample) }

/// How the values of an option are written.
[<NoEquality; NoComparison>]
type internal Syntax<'T> =
    {
        Shape: SettingShape
        /// The words that a shell offers.
        Choices: string list
        /// It gets the option's name, for messages.
        Parse: string -> Context -> SettingValue -> Parsed<'T>
        /// The text that parses to a value.
        Print: 'T -> string
    }

/// An option of a command, which is also a keyword in Python and, where it applies, a key of a measurement.
[<AbstractClass>]
type Setting internal (name: string, placeholder: string, help: string, shape: SettingShape, choices: string list) =
    /// As "beam-height". The command puts -- in front, and keys and keywords have _ for -.
    member _.Name: string = name

    /// What the help calls its value, as "AXIS"; "" for a flag.
    member _.Placeholder: string = placeholder

    /// One line of help.
    member _.Help: string = help

    /// What it takes.
    member _.Shape: SettingShape = shape

    /// The usual words for its value, where those are few.
    member _.Choices: string list = choices

    /// Whether it may be given many times.
    member val Repeats: bool = false with get, internal set

    /// Whether a measurement has it as a key. One that only adds columns is of no use there.
    member val IsKey: bool = true with get, internal set

/// The one declaration of an option.
type internal Setting<'T>(name: string, placeholder: string, syntax: Syntax<'T>, help: string) =
    inherit Setting(name, placeholder, help, syntax.Shape, syntax.Choices)
    member _.Syntax: Syntax<'T> = syntax

    /// What a result records for a value.
    member _.Record(value: 'T) : string * string = name, syntax.Print value

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Setting =
    let create (name: string) (placeholder: string) (help: string) (syntax: Syntax<'T>) : Setting<'T> =
        Setting<_>(name, placeholder, syntax, help)

    let repeatable (setting: Setting<'T>) : Setting<'T> =
        Setting<_>(
            setting.Name,
            setting.Placeholder,
            setting.Syntax,
            setting.Help,
            Repeats = true,
            IsKey = setting.IsKey
        )

    /// For an option that is no key of a measurement.
    let commandOnly (setting: Setting<'T>) : Setting<'T> =
        Setting<_>(
            setting.Name,
            setting.Placeholder,
            setting.Syntax,
            setting.Help,
            Repeats = setting.Repeats,
            IsKey = false
        )
