namespace XCavity;

/// <summary>R = Scale·|Q + ε|²/(1 + ε²), with ε = (Δ − Shift)/(Width/2).</summary>
public sealed class FanoLine
{
    private readonly F.FanoLine value;

    internal FanoLine(F.FanoLine value) => this.value = value;

    /// <summary>The collective Lamb shift, in γ.</summary>
    public double Shift => value.Shift;

    /// <summary>The full width in γ: 1 plus the superradiance.</summary>
    public double Width => value.Width;

    /// <summary>R fixes q only up to conjugation; this is the one with Im q ≥ 0.</summary>
    public Complex Q => value.Q;

    /// <summary>σ₀, the reflectance far from the line.</summary>
    public double Scale => value.Scale;

    /// <summary>R at a detuning in γ.</summary>
    public double Reflectance(double detuning) => F.Fano.reflectance(value, detuning);
}

/// <summary>A Fano line fitted to a spectrum, from start values of its own.</summary>
public sealed class FanoFit : Result
{
    private readonly string? path;

    private readonly F.FanoEstimate value;

    internal FanoFit(F.FanoEstimate value, string? path) => (this.value, this.path) = (value, path);

    /// <summary>The line that fits best.</summary>
    public FanoLine Line => new(value.Line);

    /// <summary>
    /// False for a Lorentzian, whose q is infinite. <see cref="Line"/> then has q = 10⁹ i and a scale to match, and so the
    /// right R. The last three uncertainties are then 0, 0 and that of the peak, which the table has in place of q and the scale.
    /// </summary>
    public bool HasBackground => value.HasBackground;

    /// <summary>The standard errors of shift, width, Re q, Im q and scale. Without errors they come from the scatter.</summary>
    public ImmutableArray<double> Uncertainties => value.Uncertainties.Frozen();

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => [.. value.Warnings];

    internal double[] Detunings => value.Detunings;

    internal double[] Signal => value.Signal;

    internal F.AxisUnit? Unit => value.Unit?.Value;

    /// <summary>Fits a reflectance at each detuning, weighted by its errors if they are given.</summary>
    public static FanoFit Of(
        DetuningGrid detunings,
        IEnumerable<double> reflectance,
        IEnumerable<double>? errors = null
    ) => new(F.FanoFit.estimate(detunings.ToArray(), [.. reflectance], Core.Some(errors?.ToArray())).Unwrap(), null);

    /// <summary>Fits a measured spectrum.</summary>
    /// <param name="data">The file.</param>
    /// <param name="columns">The detuning, the signal and perhaps its error, by name or by number from 1.</param>
    /// <param name="detuningUnit">It overrides the header's. Without either, detunings are in γ, with a warning.</param>
    /// <param name="isotope">Its linewidth turns other units into γ. Without it that is 57Fe's, with a warning.</param>
    public static FanoFit Of(
        DataFile data,
        IEnumerable<string>? columns = null,
        string? detuningUnit = null,
        string? isotope = null
    ) =>
        new(
            F.FanoFit.ofTable(Core.List(columns ?? []), Core.Some(detuningUnit), Core.Some(isotope), data.Table)
                .Unwrap(),
            data.Path
        );

    /// <inheritdoc/>
    public override ResultTable ToTable() =>
        (
            HasBackground
                ? ResultTable.Named(
                    "fano",
                    ["shift", "width", "q_re", "q_im", "scale"],
                    [Line.Shift, Line.Width, Line.Q.Real, Line.Q.Imaginary, Line.Scale],
                    Uncertainties
                )
                : ResultTable.Named(
                    "fano",
                    ["shift", "width", "peak"],
                    [Line.Shift, Line.Width, Line.Reflectance(Line.Shift)],
                    [Uncertainties[0], Uncertainties[1], Uncertainties[4]]
                )
        ).With([("data", path), .. Core.Settings(value.Settings)]) with
        {
            WarningDetails = Warning.Of(value.WarningDetails),
        };
}
