namespace XCavity.Functional

/// The unit in which an axis was typed or measured, so that a figure can keep it.
[<Sealed>]
type AxisUnit internal (name: string, symbol: string, convert: float -> float) =
    /// As "deg" or "1/Å".
    member _.Name: string = name

    /// "2θ" or "q" where that was measured in place of the angle; else "".
    member _.Symbol: string = symbol

    /// A value in the option's own unit, such as mrad, in this one.
    member _.Convert(value: float) : float = convert value

/// Finding the unit of an axis.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module AxisUnit =
    /// The unit of a measured column, from its cells and what they are in the option's own unit.
    let internal ofColumn (given: string option) (column: DataColumn) (values: float[]) : AxisUnit option =
        let name = defaultArg given column.Unit
        let far = Seq.init values.Length id |> Seq.maxBy (fun i -> abs values[i])
        let cell, value = column.Cells[far], values[far]
        let isAngle = (Quantities.tryFactor Quantities.angles name).IsSome
        if name = "" || value = 0.0 then
            None
        elif DataColumns.isMomentum given column then
            Some(AxisUnit(name, "q", fun angle -> cell * sin (1e-3 * angle) / sin (1e-3 * value)))
        else
            Some(
                AxisUnit(
                    name,
                    (if isAngle && DataColumns.isTwoTheta column then "2θ" else ""),
                    fun x -> x * cell / value
                )
            )

    /// The unit in the text of the option angle, detuning, doppler, time, depth or energy: "deg" alone, the end of
    /// "0.1:3:400deg", or that of an @file. None where the text names none.
    let ofText
        (files: FileReader)
        (sample: Sample)
        (option: string)
        (text: string)
        : Result<AxisUnit option, InputError> =
        attempt (fun () ->
            let heading = Text.choose "axis" [ for each in Heading.axes -> each.Option, each ] option
            let scale = AxisSettings.scaleOf heading sample
            let plain = Text.normalize text
            let named (name: string, size: float) = AxisUnit(name, "", fun value -> value / size)
            if text.StartsWith '@' then
                let table, unitName = AxisText.file files scale text
                ofColumn
                    unitName
                    (DataColumns.axis table)
                    (scale.OfColumn unitName (fun () -> 1.0) (DataColumns.axis table))
            elif Seq.exists System.Char.IsAsciiDigit plain then
                let values, size = AxisNotation.splitUnit scale.Units plain
                size |> Option.map (fun found -> named (plain.Substring(values.Length).Trim(), found))
            else
                Some(named (plain, Text.choose $"unit of {option}" scale.Units plain)))
