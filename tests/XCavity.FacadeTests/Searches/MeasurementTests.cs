using System.Numerics;
using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class MeasurementTests
{
    public static void AReferenceFileSeesTheParametersOfAFitToThreeColumns()
    {
        // At rest the two foils are one, with b = kSd/2 summed. The first row lies outside the range.
        using var scratch = new Scratch();
        double b = 14.4125 / 0.1973269804593025 * (1e-4 + 6e-5) * 1000 / 2,
            lifetime = 98.3 / Math.Log(2);
        IEnumerable<string> rows = Enumerable
            .Range(1, 12)
            .Reverse()
            .Select(i => FormattableString.Invariant($"0 {10 * i} {Bessel(b, (10 * i + 2) / lifetime)}"));
        scratch.Write("map.dat", "velocity(mm/s) time(ns) counts\n1 500 7\n" + string.Join('\n', rows));
        scratch.Write("steel.yaml", Foil("$strength"));
        string path = scratch.Write(
            "fit.yaml",
            Foil("1e-4")
                + "parameters: {strength: {value: 4e-5, min: 3e-5, max: 8e-5}}\nmeasurements:\n- {kind: time, data: map.dat, range: [0, 200], reference: steel.yaml, signal: transmission, time_offset: 2, cost: log}\n"
        );
        FitResult fit = SampleModel.Load(path).Fit();
        Assert.Equal(6e-5, fit.Model.Parameters[0].Value, 1e-8);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("never used", StringComparison.Ordinal));
    }

    public static void MeasurementsInCodeFitAnAngleOffsetOverARange()
    {
        // Fresnel's formula for a half space of bare nuclei, at 2.52 mrad.
        static double Reflectance(double detuning)
        {
            Complex w = Complex.Sqrt(1 - 1e-4 / Math.Pow(Math.Sin(2.52e-3), 2) / new Complex(detuning, 0.5));
            return Math.Pow(((1 - w) / (1 + w)).Magnitude, 2);
        }

        var sample = new Sample([], Material.FromIndex("nuclei", 0, 0).WithStrength("57Fe", 1e-4));
        DetuningGrid detunings = DetuningGrid.FromLinewidths(-60, 60, 61);
        double[] signal = [.. detunings.Select((detuning, i) => i == 0 ? 99 : 3 * Reflectance(detuning))];
        var model = new SampleModel([new("offset", 0, -0.1, 0.1), new("scale", 1, 0.1, 10)], _ => sample);
        var measurement = new Measurement(
            MeasurementKind.Spectrum,
            DataFile.FromColumns(("detuning_gamma", detunings), ("signal", signal))
        )
        {
            AngleMilliradians = 2.5,
            AngleOffsetMilliradians = Setting.Of("offset"),
            Scale = Setting.Of("scale"),
            Cost = Cost.Log,
            Range = (-59, 60),
        };
        Assert.Equal([0.02, 3], model.Fit([measurement]).Model.Parameters.Select(p => p.Value), (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
    }

    public static void AnAxisErrorInAnotherUnitThanItsAxisIsEachPointsGaussian()
    {
        var cavity = new Textbook(Textbook.OneLayer);
        double[] angles = [2.45, 3.2, 4.1],
            sigmas = [0.02, 0.05, 0.03],
            blurred =

            [
                .. angles.Zip(sigmas, (at, sigma) =>
                    Textbook.Blurred(x => cavity.Reflectance(x), at, 2.354820045 * sigma)
                ),
            ];
        const double Degrees = 0.18 / Math.PI;
        foreach (
            var (axis, size, error, errorSize) in new[] { ("deg", Degrees, "mrad", 1.0), ("mrad", 1.0, "deg", Degrees) }
        )
        {
            DataFile data = DataFile.FromColumns(
                ($"angle ({axis})", angles.Select(at => at * size)),
                ("signal", blurred),
                ($"blur ({error})", sigmas.Select(sigma => sigma * errorSize))
            );
            var measurement = new Measurement(MeasurementKind.Rocking, data)
            {
                Cost = Cost.Log,
                Background = Setting.Of("floor"),
                Keys = new Dictionary<string, string> { ["axis_error"] = "3" },
            };
            var model = new SampleModel([new("floor", 0, 0, 1e-9)], _ => cavity.Sample);
            Columns.Near(blurred, model.Fit([measurement]).Curves[0].Model, 1e-5);
        }
    }

    /// <summary>The time spectrum of a foil of one line: e^(−t) (b/t) J₁²(2√(bt)), with t in lifetimes.</summary>
    private static double Bessel(double b, double t) =>
        Math.Exp(-t) * b / t * Math.Pow(MathNet.Numerics.SpecialFunctions.BesselJ(1, 2 * Math.Sqrt(b * t)), 2);
}
