using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.ScaledCurve;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class FitTests
{
    public static void AJointFitFindsTheSimulatedFilmAndWritesIt()
    {
        using var scratch = new Scratch();
        FitResult fit = SampleModel.Load(Example("fit.yaml")).Fit();
        double[] truth = [2.3, 15.2, 18.9, 32.5, 4e4, 150];
        Assert.All(Enumerable.Range(0, truth.Length), i =>
            Assert.InRange(
                Math.Abs(fit.Model.Parameters[i].Value - truth[i]),
                0,
                Math.Min(4 * fit.Uncertainties[i], 0.1 * truth[i])
            )
        );
        Assert.InRange(fit.Cost, 0.8, 1.25);
        Assert.InRange(fit.Correlations[1, 2], -1, -0.5);

        fit.Model.Save(scratch["fitted.yaml"]);
        SampleModel saved = SampleModel.Load(scratch["fitted.yaml"]);
        Assert.Equal(fit.Model.Parameters, saved.Parameters);
        Assert.Equal(
            fit.Cost,
            saved.Fit(execution: new Execution { CancellationToken = new CancellationToken(canceled: true) }).Cost,
            1e-9
        );
    }

    public static void AnyResidualsCanBeFitted()
    {
        FitResult fit = Guides
            .With("lower", 9)
            .Fit((sample, p) => [(sample.Layers[0].ThicknessNanometers - 3) / 0.5, p["upper"] + p["top"] - 13]);
        Assert.Equal([3, 10, 9], fit.Model.Parameters.Select(p => p.Value), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([0.5, Math.Sqrt(1.25), 0], fit.Uncertainties, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    public static void TheRowsOfAFitAreThoseOfAStraightLine() =>
        new Columns(Family(more: "  half: $scale / 2\n").Fit([ScaledCurve.Measurement]).ToTable(), 1e-6)
            .Has("name", ["scale", "half", "cost"])
            .Has("value", [Scale, Scale / 2, Residuals.Average(each => each * each)])
            .Has("uncertainty", [Uncertainty, Uncertainty / 2, 0], 1e-5)
            .AndNoOthers();

    public static void TheCurvesHoldEachMeasurementAndTheMonitorLeavesTheBackgroundAlone()
    {
        // The best scale for counts is their sum over that of the signal.
        var cavity = new Textbook(Textbook.OneLayer);
        double[] detunings = [-30, -8, 20],
            counts = [41, 110, 19],
            signal = [.. detunings.Select(at => cavity.Reflectance(2.47, at))],
            model = [.. signal.Select(each => each * counts.Sum() / signal.Sum())];
        var spectrum = new Measurement(
            MeasurementKind.Spectrum,
            DataFile.FromColumns(("detuning_gamma", detunings), ("counts", counts))
        )
        {
            AngleMilliradians = 2.47,
            Scale = Setting.Of("rate"),
        };
        FitResult fit = Family(more: "  rate: {value: 100, min: 1, max: 1000}\n")
            .Fit([ScaledCurve.Measurement, spectrum]);
        IEnumerable<double> deviances = model.Zip(counts, (m, y) =>
            Math.CopySign(Math.Sqrt(2 * (m - y + y * Math.Log(y / m))), m - y)
        );
        new Columns(fit.ToCurvesTable(), 1e-6)
            .Has("measurement", [1.0, 1, 1, 1, 1, 1, 2, 2, 2])
            .Has("axis", [.. Angles.Select(_ => "angle_mrad"), .. detunings.Select(_ => "detuning_gamma")])
            .Has("x", Angles.Concat(detunings))
            .Has("data", Data.Concat(counts))
            .Has("error", Errors.Concat(counts.Select(Math.Sqrt)))
            .Has("model", Model(Scale).Concat(model))
            .Has("residual", Residuals.Concat(deviances), 1e-5)
            .Has("exposure", ScaledCurve.Monitor.Concat([1, 1, 1]))
            .AndNoOthers();
    }
}
