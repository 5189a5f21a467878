using XCavity.Plots;
using static XCavity.FacadeTests.ScaledCurve;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class FitFiguresTests
{
    public static void AFitShowsItsFileItsAxisAndItsValues()
    {
        FitResult fit = SampleModel
            .Load(Example("grown.yaml"))
            .With("top", 2.15)
            .With("iron", 0.7)
            .With("lower", 16.5)
            .With("mirror", 13.4)
            .With("sigma", 0.32)
            .Fit();
        string[] texts = Drawn.Texts(Figure.Of(fit));
        Assert.Subset(
            texts.ToHashSet(),
            new HashSet<string> { "grown.ras", "Scattering angle 2θ (°)", "Residual (σ)" }
        );
        Assert.Contains(texts, text =>
            text.StartsWith("upper = 15.", StringComparison.Ordinal)
            && text.Contains('±', StringComparison.Ordinal)
            && text.EndsWith(" nm", StringComparison.Ordinal)
        );
    }

    public static void AFitDrawsDataAndModelAtEqualExposureAndDataLessModelBelow()
    {
        var panels = Drawn.Lines(Figure.Of(Family().Fit([ScaledCurve.Measurement])));
        Assert.Equal([2, 1], panels.Select(panel => panel.Length));
        panels[0][0].Is(Angles, Even(Data));
        panels[0]
            [0]
            .Spans(Even(Data.Zip(Errors, (y, error) => y - error)), Even(Data.Zip(Errors, (y, error) => y + error)));
        panels[0][1].Is(Angles, Even(Model(Scale)), 1e-6);
        panels[1][0].Is(Angles, Model(Scale).Select((model, i) => (Data[i] - model) / Errors[i]), 1e-5);
    }

    public static void APosteriorDrawsItsBandAroundTheModelAndInUnitsOfTheErrors()
    {
        var panels = Drawn.Lines(Figure.Of(Family().Posterior(new() { Measurements = [ScaledCurve.Measurement] })));
        panels[0]
            [1]
            .Spans(Even(Model(Scale - Uncertainty)), Even(Model(Scale + Uncertainty)), 0.3 * Uncertainty / Scale);
        double[] reach = [.. Shape.Zip(Errors, (shape, error) => shape * Uncertainty / error)];
        panels[1][1].Spans(reach.Select(each => -each), reach, 0.3);
    }

    public static void DataOverVelocityAndTimeAreMapsOfDataFitAndResiduals()
    {
        // Two thin foils beat at the Doppler shift. The data are too high by a factor that grows along both axes.
        const string Foil =
            "stack: foil 1000 | vacuum\nmaterials:\n  foil: {delta: 0, beta: 0, resonance: {isotope: 57Fe, strength: 1e-9}}\n";
        static double Beats(double time, double doppler) =>
            Math.Pow(Textbook.WaveNumber * 1e-6 * Math.Cos(0.5 * doppler * time / Textbook.Lifetime), 2)
            * Math.Exp(-time / Textbook.Lifetime);
        static double Excess(double time, double doppler) => 1e-3 * time + 1e-2 * doppler;
        static double Seen(double time, double doppler) => Beats(time, doppler) * Math.Exp(Excess(time, doppler));
        double[] times = [10, 30, 50],
            shifts = [2, 5];
        using var scratch = new Scratch();
        scratch.Write("foil.yaml", Foil);
        scratch.Write(
            "map.dat",
            "velocity(gamma) time(ns) signal\n"
                + string.Concat(
                    shifts.SelectMany(_ => times, (d, t) => FormattableString.Invariant($"{d} {t} {Seen(t, d)}\n"))
                )
        );
        string path = scratch.Write(
            "fit.yaml",
            Foil
                + "parameters: {floor: {value: 0, min: 0, max: 1e-15}}\nmeasurements:\n- {kind: time, data: map.dat, reference: foil.yaml, signal: transmission, cost: log, scale: 1, background: $floor}\n"
        );
        Assert.Collection(
            Drawn.Maps(Figure.Of(SampleModel.Load(path).Fit())),
            data => data.Is(times, shifts, Seen),
            model => model.Is(times, shifts, Beats, 1e-3),
            residuals => residuals.Is(times, shifts, Excess, 1e-2)
        );
    }

    public static void AFanoFitDrawsDataLineAndTheirDifferenceOverTheFilesUnit()
    {
        // Each velocity is measured twice, as far above the line as below it.
        double[] x = [.. Enumerable.Range(0, 42).Select(i => 0.2 * (i / 2 - 10))],
            line = [.. x.Select(v => (v - 0.3) / 0.4).Select(e => (Math.Pow(e + 0.5, 2) + 1) / (1 + e * e))],
            noise = [.. x.Select((_, i) => i % 2 == 0 ? 0.01 : -0.01)],
            data = [.. line.Zip(noise, (y, error) => y + error)];
        var panels = Drawn.Lines(
            Figure.Of(FanoFit.Of(DataFile.FromColumns(("v (mm/s)", x), ("R", data)), isotope: "57Fe"))
        );
        panels[0][0].Is(x, data);
        panels[0][1].Is(x, line, 1e-6);
        panels[1][0].Is(x, noise, 1e-4);
    }

    private static IEnumerable<double> Even(IEnumerable<double> values) =>
        values.Zip(ScaledCurve.Monitor, (value, monitor) => value / monitor);
}
