using static XCavity.FacadeTests.ScaledCurve;

namespace XCavity.FacadeTests;

public static class FitTests
{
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
