namespace XCavity.Cli

open System
open System.IO
open XCavity
open XCavity.Plots

/// The options that shape a figure.
module internal Drawing =
    let names: string list = [ "title"; "scale"; "size"; "quantity" ]

    let isFigure (path: string) : bool =
        List.contains ((nonNull (Path.GetExtension path)).ToLowerInvariant()) [ ".png"; ".svg"; ".pdf" ]

    let private scale (text: string) : FigureScale =
        match text.ToLowerInvariant() with
        | "log" -> FigureScale.Logarithmic
        | "linear" -> FigureScale.Linear
        | _ -> refuse $"'{text}' is neither log nor linear."

    /// The width, and perhaps the height, in mm.
    let private size (text: string) : float * Nullable<float> =
        let plain = text.ToLowerInvariant().Replace('×', 'x').Replace(" ", "")
        let unit, factor =
            [ "cm", 10.0; "in", 25.4; "mm", 1.0 ]
            |> List.tryFind (fst >> plain.EndsWith)
            |> Option.defaultValue ("mm", 1.0)
        let length (part: string) =
            match
                part,
                Double.TryParse(
                    part.Replace(unit, ""),
                    Globalization.NumberStyles.Float,
                    Globalization.CultureInfo.InvariantCulture
                )
            with
            | "column", _ -> 86.0
            | "page", _ -> 178.0
            | _, (true, value) when value * factor >= Figure.LeastSize && value * factor <= Figure.MostSize ->
                value * factor
            | _ ->
                refuse
                    $"'{text}' is no size from {Figure.LeastSize} to {Figure.MostSize} mm. Write column, page, a width as 86mm, or both as 86x60mm."
        match plain.Split('x', 2) with
        | [| width; height |] -> length width, Nullable(length height)
        | _ -> length plain, Nullable()

    /// Refuses what no figure would honour, before any work is spent.
    let check (call: Invocation) : unit =
        if not (List.exists isFigure (call.All "out")) then
            call.Exclude(names, "without a figure. Add --out with a .png, .svg or .pdf file")
        call.Read("scale", scale) |> ignore
        call.Read("size", size) |> ignore

    /// The axes keep the units in which they were typed.
    let options (call: Invocation) : FigureOptions =
        FigureOptions(
            Units =
                readOnlyDict
                    [ for axis in Functional.Heading.axes do
                          for text in List.except [ "" ] (call.All axis.Option) -> axis.Option, text ],
            Quantities =
                (call.All "quantity" |> Seq.collect _.Split(',', StringSplitOptions.TrimEntries) |> Array.ofSeq),
            Inputs = call.Inputs
        )

    let finish (call: Invocation) (figure: Figure) : Figure =
        figure
        |> Option.foldBack (fun title (given: Figure) -> given.WithTitle title) (call.Read("title", id))
        |> Option.foldBack (fun kind (given: Figure) -> given.WithScale kind) (call.Read("scale", scale))
        |> Option.foldBack
            (fun (width, height) (given: Figure) -> given.WithSize(width, height))
            (call.Read("size", size))
