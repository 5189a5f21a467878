namespace XCavity.Functional

open System
open System.Collections.Generic

/// An option's value.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Given =
    /// On the command line.
    | Typed of string
    /// Under a key of a measurement, where any number may be a $parameter.
    | Entry of Node
    /// The axis of a measurement's data.
    | Points of float[]

/// The options of a command, or the keys of a measurement: an observable reads both alike, by the option's name.
/// `parameters` holds the values for a measurement, and is None for a command.
[<Sealed>]
type internal Options(find: string -> Given option, files: FileReader, parameters: Reading option) =
    let asked = List<string>()
    let doubts = List<string>()
    let reading = parameters |> Option.defaultWith (fun () -> SampleReader.newReading Map.empty)

    let lookUp (name: string) : Given option =
        asked.Add name
        find name

    /// Every name that has been looked up. What else is given has had no effect.
    member _.Asked: string seq = Seq.distinct asked

    /// Warnings of text that may have been meant otherwise.
    member _.Doubts: string list = List.ofSeq (Seq.distinct doubts)

    /// An option as its user writes it.
    member _.Spell(name: string) : string =
        if parameters.IsSome then name.Replace('-', '_') else "--" + name

    member _.Has(name: string) : bool = (lookUp name).IsSome

    /// An option's text, read. A refusal names the option or its line.
    member _.Read(name: string, read: string -> 'T) : 'T option =
        match lookUp name with
        | Some(Given.Typed text) -> Some(placed (fun () -> Place.Option name) (fun () -> read text))
        | Some(Given.Entry node) -> Some(Document.at node (fun () -> read (Document.text name node)))
        | _ -> None

    /// With `spanCount`, a bare first:last is a range of that many points.
    member this.Axis<[<Measure>] 'U>(name: string, scale: Scale, ?spanCount: int) : Axis<'U> option =
        let number = Document.quantity reading (this.Spell name) scale.Units 1.0
        match lookUp name with
        | Some(Given.Points values) -> Some(Listed values)
        | Some(Given.Entry node) when node.Number.IsSome || node.Text.StartsWith '$' || node.Content.IsEntries ->
            Some(Listed [| number node |])
        | Some(Given.Entry node) when node.Content.IsItems ->
            Some(Listed [| for item in Document.items name node -> number item |])
        | Some(Given.Entry node) when Seq.contains ',' node.Text -> Some(Listed [| number node |])
        | _ ->
            this.Read(
                name,
                fun text ->
                    if spanCount.IsNone then
                        doubts.AddRange [ for doubt in AxisText.doubts text -> $"{this.Spell name}: {doubt}" ]
                    AxisText.read files scale spanCount text
            )

    /// One value, in the scale's own unit.
    member this.Number(name: string, scale: Scale) : float option =
        this.Axis(name, scale)
        |> Option.map (fun (axis: Axis<1>) ->
            if axis.Count <> 1L then
                refuse $"{this.Spell name} takes one value, not {axis.Count}. Write a decimal point, not a comma."
            Axis.item 0L axis)

    /// Whole numbers, parted by commas.
    member this.Wholes(name: string) : int list option =
        let whole (text: string) =
            match Int32.TryParse(text, Globalization.CultureInfo.InvariantCulture) with
            | true, value -> value
            | _ -> unreadable $"{Text.quote text} is no whole number up to the limit of 2,147,483,647."
        this.Read(name, fun text -> text.Split ',' |> List.ofArray |> List.map whole)

    member this.Whole(name: string) : int option =
        match this.Wholes name with
        | Some(_ :: _ :: _) -> refuse $"{this.Spell name} takes one whole number."
        | found -> Option.map List.head found

    /// An axis that a command may leave out, and a measurement may not.
    member this.AxisOr<[<Measure>] 'U>(name: string, scale: Scale, suggest: unit -> Axis<'U>) : Axis<'U> =
        match this.Axis<'U>(name, scale) with
        | Some axis -> axis
        | None when parameters.IsSome -> refuse $"This measurement needs the key '{this.Spell name}'."
        | None -> suggest ()

    /// The methods that the option `method` lists.
    member this.Methods: Formalism list option =
        let choose (name: string) =
            Text.choose "method" [ for formalism in Theory.formalisms -> formalism.Title, formalism ] name
        this.Read("method", fun text -> [ for name in text.Split(',', StringSplitOptions.TrimEntries) -> choose name ])

    /// The sample as the first of those methods sees it.
    member this.Seen(need: Need, sample: Sample) : Sample =
        Theory.seenBy (Option.map List.head this.Methods) need sample

    /// In a measurement the true angle is the nominal one plus angle_offset.
    member this.Angles(need: Need, sample: Sample, suggest: unit -> Axis<mrad>) : Axis<mrad> =
        let nominal = this.AxisOr("angle", Scales.angles (Some(this.Seen(need, sample))), suggest)
        if parameters.IsSome then
            let offset = defaultArg (this.Number("angle-offset", Scales.angles None)) 0.0
            if nominal.Count = 1L then
                Axis.validateAngles nominal |> orRefuse |> ignore
            Listed(Axis.scaled nominal 1.0 |> Array.map (fun angle -> max 0.0 (angle + offset)))
        else
            orRefuse (Axis.validateAngles nominal)

    /// For what shows one angle unless more are asked for.
    member this.FewAngles(need: Need, sample: Sample) : Axis<mrad> =
        this.Angles(need, sample, fun () -> Axis.single (orRefuse (Ranges.angle (this.Seen(need, sample)))))

    /// For what shows so many angles through the first minima unless others are asked for.
    member this.Scan(need: Need, sample: Sample, count: int) : Axis<mrad> =
        this.Angles(need, sample, fun () -> orRefuse (Ranges.angles count (this.Seen(need, sample))))

    /// Refuses options that have no meaning beside the others.
    member this.Exclude(names: string list, reason: string) : unit =
        for name in names do
            if (find name).IsSome then
                refuse $"{this.Spell name} cannot be used {reason}."

/// An observable by its name, as commands and measurements find it.
[<NoEquality; NoComparison>]
type internal Entry =
    {
        Name: string
        /// The option that a measurement's data run along, and its scale; None for what is not measured.
        Along: (string * (Sample -> Scale)) option
        /// Reads all but the theory and the beam.
        Read: Options -> Sample -> Observable
    }
