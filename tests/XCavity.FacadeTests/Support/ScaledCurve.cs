namespace XCavity.FacadeTests;

/// <summary>
/// A rocking curve with errors, a monitor and a background of 30, of which only the scale is unknown. Its fit and its
/// posterior are those of a straight line.
/// </summary>
internal static class ScaledCurve
{
    public static double[] Angles { get; } = [2.3, 2.5, 2.9, 3.4, 4.1, 5];

    public static double[] Monitor { get; } = [1, 2, 0.5, 3, 1.5, 4];

    public static double[] Errors { get; } = [20, 10, 15, 40, 25, 30];

    /// <summary>The monitor times R.</summary>
    public static double[] Shape { get; } =
    [.. Angles.Select((at, i) => Monitor[i] * new Textbook(Textbook.OneLayer).Reflectance(at))];

    public static double[] Data { get; } =
    [.. new[] { 1.2, -0.7, 0.3, -1.5, 0.9, 0.4 }.Select((noise, i) => 1000 * Shape[i] + 30 + noise * Errors[i])];

    public static double Uncertainty { get; } =
        1 / Math.Sqrt(Shape.Zip(Errors, (s, error) => s * s / (error * error)).Sum());

    public static double Scale { get; } =
        Uncertainty * Uncertainty * Shape.Select((s, i) => s * (Data[i] - 30) / (Errors[i] * Errors[i])).Sum();

    /// <summary>Model less data, over the error.</summary>
    public static double[] Residuals { get; } = [.. Model(Scale).Select((model, i) => (model - Data[i]) / Errors[i])];

    public static Measurement Measurement { get; } =
        new(
            MeasurementKind.Rocking,
            DataFile.FromColumns(("angle_mrad", Angles), ("signal", Data), ("error", Errors), ("mon", Monitor))
        )
        {
            Monitor = "mon",
            Scale = Setting.Of("scale"),
            Background = 30,
        };

    public static double[] Model(double scale) => [.. Shape.Select(s => scale * s + 30)];

    public static SampleModel Family(string sites = "{}", string more = "") =>
        SampleModel.ParseYaml(
            Textbook.Yaml(Textbook.OneLayer, sites) + "parameters:\n  scale: {value: 700, min: 500, max: 2000}\n" + more
        );
}
