using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class OrtReaderTests
{
    private const string Light = "measurement: {instrument_settings: {wavelength: {magnitude: 0.1, unit: nm}}}";

    public static void OrtGivesEachDataSetItsOwnResolutionAndLeavesOutWhatIsUnknown()
    {
        // A plain sum over a Gaussian in q, whose σ grows along the curve.
        static double Sigma(double t) => 5e-4 + 1e-3 * t;
        static double Q(double t) => 4 * Math.PI / 1.5406 * Math.Sin(double.DegreesToRadians(t));
        static double Smeared(double t)
        {
            double[] steps = [.. Enumerable.Range(-50, 101).Select(i => 0.1 * i)];
            return steps.Sum(x =>
                    Math.Exp(-0.5 * x * x) * Airy(Math.Sin(double.DegreesToRadians(t)) * (1 + x * Sigma(t) / Q(t)))
                ) / steps.Sum(x => Math.Exp(-0.5 * x * x));
        }

        string text =
            "# # ORSO reflectivity data file | 1.1 standard | YAML encoding\n# data_source: {measurement: {instrument_settings: {wavelength: {magnitude: 1, unit: angstrom}}}}\n"
            + "# columns: [{name: Qz, unit: 1/angstrom}, {name: R}, {error_of: R, value_is: FWHM}, {error_of: Qz, value_is: FWHM}]\n# data_set: up\n0.1 0.2 nan nan\n0.2 0.1 nan nan\n"
            + "# data_set: down\n# data_source: {measurement: {instrument_settings: {wavelength: {magnitude: 1.5406}}}}\n"
            + Rows(t => $"{Q(t)} {Smeared(t)} {0.0235482 * Smeared(t)} {2.35482 * Sigma(t)}")
            + "0.3 nan nan 0.1\n";
        FitCurve curve = Fits(text, "scan: down", "line 40: R is no number").Curves[0];
        Assert.All(curve.Model.Zip(curve.Data), pair => Assert.Equal(1, pair.First / pair.Second, 1e-4));
        Assert.Equal(0.01, curve.Errors[3] / curve.Data[3], 1e-6);
    }

    public static void TheHeaderGivesTheUnitsAndWhatAnErrorIs()
    {
        foreach (
            var (unit, perAngstrom, kind, toSigma) in new[]
            {
                ("1/angstrom", 1, "sigma", 1),
                ("1/nm", 0.1, "FWHM", 1 / 2.354820045),
            }
        )
        {
            FitCurve curve = Ort(Light, $"unit: {unit}", $"value_is: {kind}").Curve();
            Near(
                [.. Enumerable.Range(1, 2).Select(i => 1e3 * Math.Asin(0.1 * i * perAngstrom / (4 * Math.PI)))],
                curve.Axis,
                1e-8
            );
            Near([0.02 * toSigma, 0.01 * toSigma], curve.Errors);
        }
    }

    public static void WhatCannotBeHonouredIsTold()
    {
        Ort(Light).Warns();
        Ort(Light + ", experiment: {probe: neutron}").Warns("neutrons");
        Ort(Light, error: "distribution: uniform").Warns("uniform");
        Scratch.Refused(() => Ort(Light, error: "}, {name: more").Data, "4 columns", "3");
    }

    public static void AFileOfManyDataSetsTakesMemoryByItsSize()
    {
        static long Allocated(int sets)
        {
            var file = new Measured(
                "# # ORSO reflectivity data file\n# columns: [{name: Qz}, {name: R}]\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, sets)
                            .Select(i => $"# data_set: {i}\n" + string.Concat(Enumerable.Repeat("0.1 0.5\n", 50)))
                    )
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(50, file.Scan("7").ToTable().RowCount);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long few = Allocated(100);
        Assert.InRange(Allocated(400), 0, 5 * few);
    }

    private static Measured Ort(string source, string axis = "unit: 1/angstrom", string error = "") =>
        new(
            $"# # ORSO reflectivity data file | 1.1 standard | YAML encoding\n# data_source: {{{source}}}\n"
                + $"# columns: [{{name: Qz, {axis}}}, {{name: R}}, {{error_of: R, {error}}}]\n0.1 0.5 0.02\n0.2 0.1 0.01\n"
        );
}
