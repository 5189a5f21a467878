namespace XCavity.Functional

open System

/// The ways in which options are written. The command line and a measurement's keys differ in one thing: under a key,
/// 1,5 has a decimal comma, since a list is written [1, 5] there.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Syntax =
    let textOf (name: string) (given: SettingValue) : string =
        match given with
        | Keyed node -> Document.text name node
        | _ -> string given

    let ofParser
        (shape: SettingShape)
        (parse: string -> Context -> SettingValue -> Parsed<'T>)
        (print: 'T -> string)
        : Syntax<'T> =
        { Shape = shape; Choices = []; Parse = parse; Print = print }

    /// For text that names no parameter.
    let create (shape: SettingShape) (read: Context -> string -> 'T) (print: 'T -> string) : Syntax<'T> =
        ofParser shape (fun name context -> textOf name >> read context >> Parsed.constant) print

    /// The same text for another type.
    let convert (read: 'T -> 'U) (write: 'U -> 'T) (syntax: Syntax<'T>) : Syntax<'U> =
        { Shape = syntax.Shape
          Choices = syntax.Choices
          Parse = fun name context -> syntax.Parse name context >> Parsed.map read
          Print = write >> syntax.Print }

    let flag: Syntax<bool> =
        create SettingShape.Flag (fun _ text -> text <> "false") (fun isSet -> if isSet then "true" else "false")

    let text: Syntax<string> = create SettingShape.Text (fun _ -> id) id

    let split (text: string) : string list =
        List.ofArray (text.Split(',', StringSplitOptions.TrimEntries))

    let words: Syntax<string list> = create SettingShape.List (fun _ -> split) (String.concat ",")

    /// One of some words, in any case. `what` says what they are, for a message.
    let choice (what: string) (choices: (string * 'T) list) : Syntax<'T> =
        let print (value: 'T) = fst (choices |> List.find (snd >> (=) value))
        { create SettingShape.Text (fun _ -> Text.choose what choices) print with
            Choices = List.map fst choices }

    let readWhole (text: string) : int =
        match Int32.TryParse(text, Globalization.CultureInfo.InvariantCulture) with
        | true, value -> value
        | _ -> unreadable $"{Text.quote text} is no whole number up to the limit of 2,147,483,647."

    let whole: Syntax<int> = create SettingShape.Whole (fun _ -> readWhole) string

    /// Whole numbers as 3,5 or 1-4, or under a key as a list.
    let wholes: Syntax<int list> =
        let span (text: string) =
            match text.Split '-' with
            | [| first; last |] when first <> "" && readWhole first <= readWhole last ->
                [ readWhole first .. min (readWhole last) (readWhole first + 1_000_000) ]
            | _ -> [ readWhole text ]
        let parse (name: string) (_: Context) (given: SettingValue) =
            match given with
            | Keyed node when node.Content.IsItems -> Document.items name node |> List.map (Document.text name)
            | _ -> split (textOf name given)
            |> List.collect span
            |> Parsed.constant
        ofParser SettingShape.List parse (List.map string >> String.concat ",")

    /// Numbers or $parameters, each with any unit, as a sample file writes them.
    let quantities (what: string) (scale: Scale) (nodes: Node list) : Parsed<float[]> =
        let parse (node: Node) =
            let factor, magnitude = Document.withoutUnit (Document.newReading Map.empty) what scale.Units 1.0 node
            factor, Document.amountOf what magnitude
        let parts = Array.ofList (List.map parse nodes)
        { Parameters = Set.unionMany (List.map (Document.parametersIn []) nodes)
          FollowsSample = false
          At =
            fun values _ ->
                parts
                |> Array.map (fun (factor, amount) -> Quantities.convert factor (Document.valueOf values amount)) }

    /// Text in the notation of axes. Its values may be $parameters and, where the scale has names for them, minima or modes.
    let private notation (scale: Scale) (spanCount: int option) (text: string) : Parsed<Axis<'U>> =
        let follows = ref false
        let word (factor: float) (name: string) =
            match Landmark.tryParse name with
            | Some landmark when scale.HasLandmarks ->
                follows.Value <- true
                Some(fun (_, sample) -> float (Landmark.angle Work.everyCore sample landmark))
            | _ when name.StartsWith '$' ->
                Some(fun (values, _) -> Quantities.convert factor (Document.valueOf values (Named(name.Substring 1))))
            | _ -> scale.Word name |> Option.map (fun value _ -> value)
        let axis = AxisNotation.parse scale.Units word spanCount text
        { Parameters = set (StackNotation.parametersIn text)
          FollowsSample = follows.Value
          At = fun values sample -> axis (values, sample) }

    /// Values of a scale in any of their forms. With `spanCount`, a bare first:last is a range of that many points.
    let parseAxis
        (scale: Scale)
        (spanCount: int option)
        (name: string)
        (context: Context)
        (given: SettingValue)
        : Parsed<Axis<'U>> =
        let listed (nodes: Node list) =
            quantities (context.Spell name) scale nodes |> Parsed.map Listed
        match given with
        | Numbers(unitName, values) ->
            let factor = if unitName = "" then 1.0 else Text.choose "unit" scale.Units (Text.normalize unitName)
            Parsed.constant (Axis.required (Listed(Array.map (Quantities.convert factor) values)))
        | Keyed node when node.Content.IsItems -> listed (Document.items name node)
        | Keyed node when node.Content.IsEntries || node.Text.Contains ',' -> listed [ node ]
        | _ when (string given).StartsWith '@' ->
            Parsed.constant (AxisText.read (context.Files.Table 1) scale spanCount (string given))
        | _ ->
            if spanCount.IsNone then
                for warning in AxisText.warnings (string given) do
                    context.Warn(Warning.create warning.Code $"{Mention name}: {warning.Text}")
            notation scale spanCount (string given)

    /// A sweep gives every sample the same axes, so on a command line those can hold no parameter.
    let axis (scaleOf: Sample -> Scale) (spanCount: int option) : Syntax<Axis<'U>> =
        let parse (name: string) (context: Context) (given: SettingValue) =
            let parsed = parseAxis (scaleOf context.Sample) spanCount name context given
            if not (context.IsMeasurement || parsed.Parameters.IsEmpty) then
                refuse $"An axis holds numbers, and no parameter such as ${parsed.Parameters.MinimumElement}."
            parsed
        ofParser SettingShape.Axis parse Axis.print

    /// The one value of an option's axis.
    let only (option: string) (axis: Axis<'U>) : float<'U> =
        if axis.Count <> 1L then
            refuse $"{option} takes one value, not {axis.Count}. Write a decimal point, not a comma."
        Axis.item 0L axis

    /// One value, in the scale's own unit unless it names another.
    let number (scaleOf: Sample -> Scale) : Syntax<float<'U>> =
        let parse (name: string) (context: Context) =
            parseAxis (scaleOf context.Sample) None name context >> Parsed.map (only "It")
        ofParser SettingShape.Number parse (float >> Text.number)

    /// Two values, as 10:150.
    let span (scaleOf: Sample -> Scale) : Syntax<float<'U> * float<'U>> =
        let ends (axis: Axis<'U>) =
            if axis.Count <> 2L then
                refuse "It needs first:last, as 10:150."
            Axis.item 0L axis, Axis.item 1L axis
        let parse (name: string) (context: Context) =
            parseAxis (scaleOf context.Sample) (Some 2) name context >> Parsed.map ends
        ofParser SettingShape.Span parse (fun (first, last) ->
            $"{Text.number (float first)}:{Text.number (float last)}")

    /// Parts NAME=REST.
    let assignment (text: string) : string * string =
        match text.Split('=', 2, StringSplitOptions.TrimEntries) with
        | [| name; value |] -> name.TrimStart '$', value
        | _ -> refuse $"{Text.quote text} has no '='. Write a name, '=' and its value."

    /// A share of up to 40%, written as 5% or as 0.05.
    let share: Syntax<float> =
        let limited (given: float) =
            if given > 0.4 then
                refuse "A share may be 40% at most. Write two per cent as 2% or 0.02."
            given
        { convert limited id (number (fun _ -> { Scales.numbers with Units = [ "%", 0.01 ] })) with
            Print = fun given -> Text.number (Math.Round(100.0 * given, 12)) + "%" }

    /// A sample file or a stack, with the name that a result records. A stack may use the parameters, and in a
    /// measurement a file may too.
    let sample: Syntax<string * Sample> =
        let parse (name: string) (context: Context) (given: SettingValue) =
            let text = textOf name given
            let template = orRefuse (context.Files.Sample text)
            let named = StackNotation.parametersIn text
            let inFile = template.Source |> Option.map (Document.parametersIn []) |> Option.defaultValue Set.empty
            let wanted = if context.IsMeasurement then inFile + set (Template.values template).Keys else set named
            let shared = Set.intersect wanted (set [ for p in context.Parameters -> p.Name ])
            let at (values: Map<string, float>) _ =
                let overlay = Set.foldBack (fun key -> Map.add key values[key]) shared
                StackNotation.filled values text,
                template.Build(overlay (Template.tie template (overlay (Template.values template))))
            { Parameters = shared; FollowsSample = false; At = at }
        ofParser SettingShape.File parse fst
