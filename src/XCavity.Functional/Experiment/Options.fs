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
type internal Options(find: string -> Given option, files: Files, parameters: Reading option) =
    let asked = List<string>()
    let warnings = List<Warning>()
    let reading = parameters |> Option.defaultWith (fun () -> SampleReader.newReading Map.empty)

    let lookUp (name: string) : Given option =
        asked.Add name
        find name

    let whole (text: string) : int =
        match Int32.TryParse(text, Globalization.CultureInfo.InvariantCulture) with
        | true, value -> value
        | _ -> unreadable $"{Text.quote text} is no whole number up to the limit of 2,147,483,647."

    /// One whole number, or those from 3-5.
    let span (text: string) : int list =
        match text.Split '-' with
        | [| first; last |] when first <> "" && whole first <= whole last ->
            [ whole first .. min (whole last) (whole first + 1_000_000) ]
        | _ -> [ whole text ]

    /// Every name that has been looked up. What else is given has had no effect.
    member _.Asked: string seq = Seq.distinct asked

    /// Warnings of text that may have been meant otherwise.
    member _.Warnings: Warning list = List.ofSeq (Seq.distinct warnings)

    /// An option as its user writes it.
    member _.Spell(name: string) : string =
        if parameters.IsSome then name.Replace('-', '_') else "--" + name

    member _.Has(name: string) : bool = (lookUp name).IsSome

    /// An option that adds columns, which only a command has a use for.
    member this.Flag(name: string) : bool = parameters.IsNone && this.Has name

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
                        warnings.AddRange
                            [ for each in AxisText.warnings text ->
                                  Warning.create each.Code $"{Mention name}: {each.Text}" ]
                    AxisText.read (files.Table 1) scale spanCount text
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
        this.Read(name, fun text -> text.Split ',' |> List.ofArray |> List.map whole)

    member this.Whole(name: string) : int option =
        match this.Wholes name with
        | Some(_ :: _ :: _) -> refuse $"{this.Spell name} takes one whole number."
        | found -> Option.map List.head found

    /// The signal, from the options signal and layer.
    member this.Signal: Signal =
        match defaultArg (this.Read("signal", Text.choose "signal" Signal.names)) Detected.Reflection with
        | Detected.Absorption _ as kind ->
            let listed =
                match lookUp "layer" with
                | Some(Given.Entry node) when node.Content.IsItems ->
                    Some [ for item in Document.items "layer" node -> whole (Document.text "layer" item) ]
                | _ -> this.Read("layer", fun text -> text.Split ',' |> List.ofArray |> List.collect span)
            { Kind = kind; Layers = defaultArg listed [] }
        | kind ->
            this.Exclude([ "layer" ], $"""without {this.Spell "signal"} nuclear-absorption or electronic-absorption""")
            { Kind = kind; Layers = [] }

    /// A source line: shape:width, or @file with columns of detuning and intensity.
    member this.Source(sample: Sample) : SourceLine option =
        let scale = Scales.detunings sample
        let read (text: string) =
            match text.Split(':', 2, StringSplitOptions.TrimEntries) with
            | _ when text.StartsWith '@' ->
                let table, unitName = AxisText.file (files.Table 2) scale text
                DataTable.inside table (fun () ->
                    let { X = x; Y = y } = DataColumns.series table []
                    let inLinewidths () =
                        warnings.Add(
                            Warning.create
                                "assumed-unit"
                                $"{Text.quote text} names no unit, and is read in γ. If it is in another, add that after the name, as mm/s."
                        )
                        1.0
                    let heights = DataColumns.numbers y
                    if
                        min heights[0] (Array.last heights) > 0.5 * Array.max heights
                        && Array.min heights < 0.9 * Array.max heights
                    then
                        warnings.Add(
                            Warning.create
                                "source-is-a-dip"
                                $"{Text.quote text} is highest near its ends. A source line is a peak, not a dip on a baseline."
                        )
                    let line =
                        SourceLine.table (scale.OfColumn unitName inLinewidths x |> Array.map ((*) 1.0<gamma>)) heights
                    SourceLine.require line
                    { line with Label = text })
            | [| shape; width |] ->
                let line = Text.choose "shape of a source line" SourceLine.shapes shape
                line (
                    Document.quantity reading "The source line's width" scale.Units 1.0 (Document.word width)
                    * 1.0<gamma>
                )
            | _ ->
                unreadable
                    $"{Text.quote text} is no source line. Write lorentzian:3, lorentzian2:3 or gaussian:3 with the FWHM in γ or a unit, or @file."
        this.Read("source", read)

    /// A share that is written as 5%, or as 0.05.
    member this.Share(name: string) : float option =
        let share = this.Number(name, { Scales.numbers with Units = [ "%", 0.01 ] })
        if share |> Option.exists (fun given -> given > 0.4) then
            refuse $"{this.Spell name} is a share of up to 40%%. Write two per cent as 2%% or 0.02."
        share

    /// A sample file or a stack, with its name. In a measurement it may use the fit's parameters.
    member this.Sample(name: string) : (string * Sample) option =
        let read (text: string) =
            let template = orRefuse (files.Sample text)
            let own = Template.tie template (Map.foldBack Map.add reading.Values (Template.values template))
            text, template.Build(Map.foldBack Map.add reading.Values own)
        this.Read(name, read)

    /// An axis that a command may leave out, and a measurement may not.
    member this.AxisOr<[<Measure>] 'U>(name: string, scale: Scale, suggest: unit -> Axis<'U>) : Axis<'U> =
        match this.Axis<'U>(name, scale) with
        | Some axis -> axis
        | None when parameters.IsSome -> refuse $"This measurement needs the key '{this.Spell name}'."
        | None -> suggest ()

    /// The methods that the option `method` lists.
    member this.Methods: Formalism list option =
        let choose (name: string) =
            Text.choose "method" [ for formalism in Theory.formalisms -> formalism.Name, formalism ] name
        this.Read("method", fun text -> [ for name in text.Split(',', StringSplitOptions.TrimEntries) -> choose name ])

    /// Whether the option `levels` asks for one level for each ensemble, and not for each line.
    member this.IsUnsplit: bool option =
        if parameters.IsSome then
            None
        else
            this.Read("levels", Text.choose "kind of levels" [ "lines", false; "ensembles", true ])

    /// The sample as the first of those methods sees it.
    member this.Seen(need: Need, sample: Sample) : Sample =
        Theory.seenBy (Option.map List.head this.Methods) need sample

    /// A foil is crossed at 90° by default. In a measurement the true angle is the nominal one plus angle_offset.
    member this.Angles(need: Need, sample: Sample, suggest: unit -> Axis<mrad>) : Axis<mrad> =
        let crossesFoil =
            (find "signal").IsSome
            && need <> Need.Scheme
            && need <> Need.Field
            && (this.Signal.Kind.IsTransmission || (this.Signal.Kind.IsAbsorption && need = Need.Spectra))
            && Stacking.standsFree sample
        let nominal =
            if crossesFoil && not (this.Has "angle") then
                Axis.single (500.0<mrad> * Math.PI)
            else
                this.AxisOr("angle", Scales.angles (Some(this.Seen(need, sample))), suggest)
        if parameters.IsSome then
            let offset = defaultArg (this.Number("angle-offset", Scales.angles None)) 0.0
            if nominal.Count = 1L then
                Axis.validateAngles nominal |> orRefuse |> ignore
            Listed(Axis.scaled nominal 1.0 |> Array.map (fun angle -> max 0.0 (angle + offset)))
        else
            match find "angle" with
            | Some(Given.Typed text) when text.StartsWith '@' ->
                for energy in Option.toList (fst (AxisText.file (files.Table 1) (Scales.angles None) text)).PhotonEnergy do
                    if abs (energy / sample.PhotonEnergy - 1.0) > Orso.SameEnergy then
                        warnings.Add(
                            Warning.create
                                "other-energy"
                                $"""{Text.quote text} was taken at {energy:G7} keV, but the sample is computed at {sample.PhotonEnergy:G8} keV. {Mention "energy"} sets another."""
                        )
            | _ -> ()
            orRefuse (Axis.validateAngles nominal)

    /// For what shows one angle unless more are asked for.
    member this.FewAngles(need: Need, sample: Sample) : Axis<mrad> =
        this.Angles(need, sample, fun () -> Axis.single (orRefuse (Ranges.angle (this.Seen(need, sample)))))

    /// For what shows so many angles through the first minima unless others are asked for.
    member this.Scan(need: Need, sample: Sample, count: int) : Axis<mrad> =
        this.Angles(need, sample, fun () -> Ranges.anglesFor (need <> Need.EmptyCavity) count (this.Seen(need, sample)))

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
        /// The kinds of measurement that it models. Each gives, from which keys there are, the options that the data
        /// run along with their scales, the slowest first.
        Kinds: (string * ((string -> bool) -> (string * (Sample -> Scale)) list)) list
        /// Reads all but the theory, the beam and the signal.
        Read: Options -> Sample -> Observable
    }
