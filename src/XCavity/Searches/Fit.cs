using System.Globalization;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace XCavity;

// Fits.
public sealed partial class SampleModel
{
    /// <summary>
    /// Fits the bounded parameters to all measurements at once, from no particular start.
    /// A seed gives the same result on any number of threads. When cancelled it returns the best result so far.
    /// </summary>
    /// <param name="measurements">By default those that the sample file lists.</param>
    /// <param name="seed">For the global search.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public FitResult Fit(IEnumerable<Measurement>? measurements = null, int seed = 0, Execution? execution = null) =>
        Core.In(FilePath, () =>
            new FitResult(
                this,
                F.Fit.measurements(Execution.ToCore(execution), seed, Measured(measurements), Template).Unwrap()
            )
        );

    /// <summary>Minimizes the sum of squares of any residuals, each in units of its own standard error.</summary>
    /// <param name="residuals">Of a sample and all parameters' values. It is called on many threads.</param>
    /// <param name="seed">For the global search.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public FitResult Fit(
        Func<Sample, IReadOnlyDictionary<string, double>, IEnumerable<double>> residuals,
        int seed = 0,
        Execution? execution = null
    ) => Core.In(FilePath, () =>
        {
            var core = FuncConvert.FromFunc(
                (FSharpMap<string, double> values, F.Sample sample) =>
                    Core.Attempt(() => residuals(new(sample), values).ToArray())
            );
            return new FitResult(this, F.Fit.residuals(Execution.ToCore(execution), seed, core, Template).Unwrap());
        });

    internal FSharpList<F.Measurement> Measured(IEnumerable<Measurement>? measurements) =>
        measurements is null
            ? F
                .MeasurementEntry.listedWithScans(
                    Inputs.ForCore(DataPath),
                    FuncConvert.FromFunc(
                        (string path, FSharpOption<bool>? comma, FSharpOption<string>? scan) =>
                            Core.Attempt(() => Inputs.Read(DataPath(path), comma?.Value, 2, scan?.Value))
                    ),
                    Template
                )
                .Unwrap()
            : Core.List(
                measurements.Select(each =>
                    F.MeasurementEntry.readFrom(Inputs.Here.ForCore(), each.ToEntry(), each.Data.Table, Template)
                        .Unwrap()
                )
            );
}

/// <summary>The best parameters, and how well the data fix them.</summary>
public sealed class FitResult : Result
{
    internal FitResult(SampleModel start, F.FitOutcome outcome)
    {
        (Model, Cost, Warnings) = (start.Moved(outcome.Template), outcome.Cost, [.. outcome.Warnings]);
        (Uncertainties, Correlations) = (outcome.Uncertainties.Frozen(), outcome.Correlations.View());
        Settings =
        [
            .. Core.Settings(outcome.Settings),
            .. outcome.Curves.Select(
                (curve, i) => ($"measurement-{i + 1}", (object?)Json.Print(curve.Measurement.Entry!.Value))
            ),
        ];
        Curves = [.. outcome.Curves.Select(FitCurve.Of)];
        Outcome = outcome;
    }

    /// <summary>The model with its parameters at the best values. Save it for the fitted sample file.</summary>
    public SampleModel Model { get; }

    /// <summary>The mean cost of a point.</summary>
    public double Cost { get; }

    /// <summary>One standard error for each of the model's parameters: 0 for a fixed one, and the width of its bounds for one that the data do not feel.</summary>
    public ImmutableArray<double> Uncertainties { get; }

    /// <summary>The correlation between each two of the model's parameters.</summary>
    public ReadOnlyMatrix<double> Correlations { get; }

    /// <summary>Data, model and residuals of each measurement.</summary>
    public ImmutableArray<FitCurve> Curves { get; }

    /// <summary>What the fit took for each measurement, and where that came from.</summary>
    public IReadOnlyList<Assumption> Assumptions => Assumption.Of(Outcome);

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    internal (string, object?)[] Settings { get; }

    internal F.FitOutcome Outcome { get; }

    /// <summary>The curves one below the other: measurement, axis, x, data, error, model, residual and exposure.</summary>
    public ResultTable ToCurvesTable() =>
        FitCurve.Table(Curves).With(Settings) with
        {
            Definition = Model.Definition,
            WarningDetails = Warning.Of(Outcome.WarningDetails),
            Assumptions = Assumptions,
            Notes = [.. Outcome.Notes],
        };

    /// <inheritdoc/>
    public override ResultTable ToTable()
    {
        IReadOnlyList<Parameter> all = Model.Parameters;
        int[] free = [.. Enumerable.Range(0, all.Count).Where(i => all[i].Min is not null)];
        IEnumerable<string> correlations = free.Skip(1)
            .Select(i =>
                $"Correlation of {all[i].Name} with "
                + string.Join(
                    ", ",
                    free.Where(j => j < i)
                        .Select(j =>
                            string.Create(
                                CultureInfo.InvariantCulture,
                                $"{all[j].Name} {Correlations[i, j]:+0.000;-0.000;0.000}"
                            )
                        )
                )
            );
        return ResultTable
            .Named(
                "fit",
                [.. all.Select(p => p.Name), "cost"],
                [.. all.Select(p => p.Value), Cost],
                [.. Uncertainties, 0]
            )
            .WithMaterials(Model)
            .With(Settings) with
        {
            Definition = Model.Definition,
            WarningDetails = Warning.Of(Outcome.WarningDetails),
            Assumptions = Assumptions,
            Notes = [.. correlations, .. Outcome.Notes],
        };
    }
}
