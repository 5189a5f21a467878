namespace XCavity;

/// <summary>One measurement beside its fitted model.</summary>
/// <param name="Kind">What was measured.</param>
/// <param name="Axis">In mrad, γ or ns.</param>
/// <param name="Data">The measured signal.</param>
/// <param name="Model">The fitted one.</param>
/// <param name="Residuals">The signed root of each point's cost.</param>
public sealed record FitCurve(
    MeasurementKind Kind,
    ImmutableArray<double> Axis,
    ImmutableArray<double> Data,
    ImmutableArray<double> Model,
    ImmutableArray<double> Residuals
)
{
    /// <summary>The axis as a column is named, as doppler_gamma. Data over velocity and time are counted off, as index.</summary>
    public string AxisName { get; init; } = "";

    /// <summary>The data's file, as the measurement names it.</summary>
    public string Source { get; init; } = "";

    /// <summary>The factor on the signal, as it was given or solved for.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>What is added to the signal, likewise.</summary>
    public double Background { get; init; }

    /// <summary>The standard error of each point: as given, or the root of the counts, or for the log cost from the scatter.</summary>
    public ImmutableArray<double> Errors { get; init; } = [];

    /// <summary>What multiplies the signal beside the scale at each point: monitor, counting time and attenuation.</summary>
    public ImmutableArray<double> Exposure { get; init; } = [];

    /// <summary>The 15.87% quantile of the model at each point, in a posterior; else empty.</summary>
    public ImmutableArray<double> Low { get; init; } = [];

    /// <summary>The 84.13% quantile, likewise.</summary>
    public ImmutableArray<double> High { get; init; } = [];

    /// <summary>The axis, or the velocity and the time.</summary>
    internal IReadOnlyList<F.Column> Axes { get; init; } = [];

    internal static FitCurve Of(F.FitCurve curve) =>
        new(
            Enum.Parse<MeasurementKind>(curve.Measurement.Entry!.Value.Get("kind")!.Text, ignoreCase: true),
            curve.Axis.Values,
            curve.Data.Frozen(),
            curve.Model.Frozen(),
            curve.Residuals.Frozen()
        )
        {
            AxisName = curve.Axis.Name,
            Axes = [.. curve.Axes],
            Source = curve.Source,
            Scale = curve.Scale,
            Background = curve.Background,
            Errors = curve.Errors.Frozen(),
            Exposure = curve.Exposure.Frozen(),
        };

    /// <summary>All curves, one below the other. Their axes differ, so each row names its own.</summary>
    internal static ResultTable Table(IReadOnlyList<FitCurve> curves)
    {
        if (curves.Count == 0)
            throw new InputException("A fit of bare residuals has no curves.");
        Column Joined(string name, Func<FitCurve, IEnumerable<double>> values) =>
            new(name, [.. curves.SelectMany(values)]);
        List<Column> columns =
        [
            new("measurement", [.. curves.SelectMany((curve, i) => curve.Data.Select(_ => i + 1.0))]),
            new("axis", [.. curves.SelectMany(curve => curve.Data.Select(_ => curve.Axes[^1].Name))]),
            Joined("x", curve => curve.Axes[^1].Values),
            Joined("data", curve => curve.Data),
            Joined("error", curve => curve.Errors),
            Joined("model", curve => curve.Model),
            Joined("residual", curve => curve.Residuals),
            Joined("exposure", curve => curve.Exposure),
        ];
        if (curves.Any(curve => curve.Axes.Count > 1))
        {
            columns.Add(
                Joined("doppler_gamma", curve =>
                    curve.Axes.Count > 1 ? curve.Axes[0].Values : curve.Data.Select(_ => 0.0)
                )
            );
        }
        if (!curves[0].Low.IsEmpty)
            columns.AddRange([Joined("low", curve => curve.Low), Joined("high", curve => curve.High)]);
        return new("curves", [], columns);
    }
}
