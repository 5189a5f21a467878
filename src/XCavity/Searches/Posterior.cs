using System.Globalization;

namespace XCavity;

/// <summary>How a posterior is sampled.</summary>
public sealed record Sampling
{
    /// <summary>By default those that the sample file lists.</summary>
    public IEnumerable<Measurement>? Measurements { get; init; }

    /// <summary>Of the fit and of the chains.</summary>
    public int Seed { get; init; }

    /// <summary>The effective sample size that every free parameter is to reach, from 100 to 100,000.</summary>
    public int EffectiveSize { get; init; } = 2000;

    /// <summary>One angle, or a minimum of each draw's own. With it, each draw also gives its level scheme on resonance.</summary>
    public AngleRange? Angle { get; init; }

    /// <summary>Of that scheme; by default the Green's function.</summary>
    public Method? Method { get; init; }

    /// <summary>Of that scheme's drive; σ by default.</summary>
    public Polarization? Polarization { get; init; }
}

// Posteriors.
public sealed partial class SampleModel
{
    /// <summary>
    /// Fits the measurements, and samples the bounded parameters under the likelihood exp(−Σ cost/2) with a flat prior.
    /// A seed gives the same result on any number of threads. When cancelled it returns the draws so far.
    /// </summary>
    public PosteriorResult Posterior(Sampling? sampling = null, Execution? execution = null) => Core.In(FilePath, () =>
        {
            sampling ??= new();
            F.Sampling core = F.SamplingModule.withSize(
                sampling.EffectiveSize,
                F.SamplingModule.withSeed(sampling.Seed, F.SamplingModule.standard)
            );
            if (sampling.Angle is { } angle)
            {
                core = F.SamplingModule.withScheme(
                    angle.Value,
                    (sampling.Method ?? Method.Green()).Value,
                    (sampling.Polarization ?? Polarization.Sigma).Value,
                    core
                );
            }
            else if (sampling.Method is not null || sampling.Polarization is not null)
            {
                throw new InputException(
                    "A method and a polarization are those of the level scheme, which needs an angle."
                );
            }
            return new PosteriorResult(
                this,
                F.Posterior.run(Execution.ToCore(execution), core, Measured(sampling.Measurements), Template).Unwrap()
            );
        });
}

/// <summary>What the draws say of one quantity.</summary>
public sealed class Marginal
{
    private readonly F.Marginal value;

    internal Marginal(F.Marginal value) => (this.value, Draws) = (value, value.Draws.Frozen());

    /// <summary>A parameter's, or a column's of the level scheme.</summary>
    public string Name => value.Name;

    /// <summary>Its value at each draw, one chain after the other.</summary>
    public ImmutableArray<double> Draws { get; }

    /// <summary>The median.</summary>
    public double Value => value.Value;

    /// <summary>The standard deviation.</summary>
    public double Uncertainty => value.Uncertainty;

    /// <summary>The 15.87% quantile: for a Gaussian, one standard deviation below the mean.</summary>
    public double Low => value.Low;

    /// <summary>The 84.13% quantile.</summary>
    public double High => value.High;

    /// <summary>The number of independent draws that would fix it as well.</summary>
    public double EffectiveSize => value.EffectiveSize;

    /// <summary>R̂, which tends to 1 as the chains agree.</summary>
    public double RHat => value.RHat;

    /// <summary>The value below which this share of the draws lies.</summary>
    public double Quantile(double share) => value.Quantile(share);
}

/// <summary>The distribution of a fit's parameters, and of the level scheme that follows from them.</summary>
public sealed class PosteriorResult : Result
{
    internal PosteriorResult(SampleModel start, F.PosteriorOutcome outcome)
    {
        var fit = new FitResult(start, outcome.Fit);
        (Fit, EffectiveSize, RHat, Warnings) = (fit, outcome.EffectiveSize, outcome.RHat, [.. outcome.Warnings]);
        (Marginals, Outcome) = ([.. outcome.Marginals.Select(marginal => new Marginal(marginal))], outcome);
        Curves =
        [
            .. fit.Curves.Zip(outcome.Bands, (curve, band) =>
                curve with
                {
                    Low = band.Item1.Frozen(),
                    High = band.Item2.Frozen(),
                }
            ),
        ];
    }

    /// <summary>The fit that the chains started from.</summary>
    public FitResult Fit { get; }

    /// <summary>The model's parameters, then the columns of any level scheme.</summary>
    public ImmutableArray<Marginal> Marginals { get; }

    /// <summary>The least effective sample size of a free parameter.</summary>
    public double EffectiveSize { get; }

    /// <summary>The greatest R̂ of a free parameter.</summary>
    public double RHat { get; }

    /// <summary>The fit's curves, with the band of the model.</summary>
    public ImmutableArray<FitCurve> Curves { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    /// <summary>A quantity by its name, as "shift_1_1".</summary>
    public Marginal this[string name] =>
        Marginals.FirstOrDefault(marginal => marginal.Name == name)
        ?? throw new InputException($"{Core.Quote(name)} is no parameter, and no column of this posterior's scheme.");

    /// <inheritdoc/>
    public override ResultTable ToTable()
    {
        Column Each(string name, Func<Marginal, double> value) => new(name, [.. Marginals.Select(value)]);
        return Recorded(
            new(
                "posterior",
                [],
                [
                    new("name", [.. Marginals.Select(marginal => marginal.Name)]),
                    Each("value", marginal => marginal.Value),
                    Each("uncertainty", marginal => marginal.Uncertainty),
                    Each("low", marginal => marginal.Low),
                    Each("high", marginal => marginal.High),
                    Each("ess", marginal => Math.Round(marginal.EffectiveSize)),
                    Each("r_hat", marginal => marginal.RHat),
                ]
            )
        );
    }

    /// <summary>One row for each draw, and one column for each quantity.</summary>
    public ResultTable ToSamplesTable() =>
        Recorded(new("samples", [], Marginals.Select(marginal => new Column(marginal.Name, marginal.Draws))));

    /// <summary>The fit's curves as one table, with the band of the model as low and high.</summary>
    public ResultTable ToCurvesTable() => Recorded(FitCurve.Table(Curves));

    internal F.PosteriorOutcome Outcome { get; }

    private ResultTable Recorded(ResultTable table) =>
        table.With([.. Fit.Settings, .. Core.Settings(Outcome.Settings)]) with
        {
            Definition = Fit.Model.Definition,
            WarningDetails = Warning.Of(Outcome.WarningDetails),
            Assumptions = Fit.Assumptions,
            Notes =
            [
                .. Outcome.Fit.Notes,
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Marginals[0].Draws.Length} draws, with an effective sample size of {EffectiveSize:F0} or more, and R̂ of {RHat:F3} or less. The fit's cost is {Fit.Cost:G4} a point."
                ),
            ],
        };
}
