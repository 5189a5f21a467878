namespace XCavity.Functional

open System
open System.Globalization

/// An option's name inside the text of a warning. It is spelled only when the text is made.
type internal Mention = Mention of name: string

/// Something that was assumed, or that may be inexact. Two warnings are equal if their messages are.
[<Sealed>]
type Warning internal (code: string, text: FormattableString) =
    static let rec values (part: FormattableString) : objnull list =
        [ for value in part.GetArguments() do
              match value with
              | :? FormattableString as inner -> yield! values inner
              | _ -> value ]

    static let rec write (fill: objnull -> objnull) (part: FormattableString) : string =
        let filled (value: objnull) : objnull =
            match value with
            | :? FormattableString as inner -> write fill inner
            | _ -> fill value
        String.Format(CultureInfo.InvariantCulture, part.Format, Array.map filled (part.GetArguments()))

    /// The sort of warning, as "coarse-detunings". A program should test this, since the wording may change.
    member _.Code: string = code

    /// The option that it is about, as "detuning", if there is one.
    member _.Option: string option =
        values text |> Seq.tryPick tryUnbox<Mention> |> Option.map (fun (Mention name) -> name)

    /// The numbers of its message, in their order and with all their digits.
    member _.Numbers: float list =
        values text
        |> List.choose (fun value -> tryUnbox<float> value |> Option.orElse (Option.map float (tryUnbox<int> value)))

    /// The message, with the name of each option as `spell` writes it. The command writes "--angle" for "angle".
    member _.Describe(spell: Func<string, string>) : string =
        text
        |> write (function
            | :? Mention as mention -> let (Mention name) = mention in spell.Invoke name
            | value -> value)

    /// The message, with the names of options in quotes.
    member this.Message: string = this.Describe(fun name -> $"'{name}'")

    member internal _.Text: FormattableString = text

    /// What warnings have in common if they differ in their numbers alone.
    member internal _.Wording: string =
        text |> write (fun value -> if value :? float || value :? int then null else value)

    override this.ToString() : string = this.Message
    override _.GetHashCode() : int = code.GetHashCode()

    override this.Equals(other: objnull) : bool =
        tryUnbox<Warning> other
        |> Option.exists (fun warning -> warning.Code = code && warning.Message = this.Message)

/// Making warnings.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Warning =
    /// A warning with its code. The numbers and the options in its interpolated text are kept as values.
    let create (code: string) (text: FormattableString) : Warning = Warning(code, text)

    /// A warning whose text has neither numbers nor options.
    let internal plain (code: string) (text: string) : Warning = create code $"{text}"

    /// What stands for an option in such a text.
    let mention (option: string) : obj = Mention option

    /// The warning with its place in front, such as a file or a line.
    let internal at (place: string) (warning: Warning) : Warning = create warning.Code $"{place}: {warning.Text}"

    let internal messages (warnings: Warning list) : string list = warnings |> List.map _.Message
