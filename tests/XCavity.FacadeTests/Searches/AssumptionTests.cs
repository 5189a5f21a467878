using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>A fit says what it took, and warns where a default may be wrong.</summary>
public static class AssumptionTests
{
    private const string Family =
        "stack: Pt $top | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si\nparameters: {top: {value: 3, min: 1, max: 4}}\n";

    public static void AFitStatesEachAssumptionWithItsOriginInEveryFormat()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "lab.dat",
            "2theta(deg) I sigma mon temperature\n0.5 90 3 1 290\n0.6 70 3 1 291\n0.7 40 2 2 290\n"
        );
        scratch.Write("late.dat", "10 50\n20 31\n30 17\n");
        string path = scratch.Write(
            "fit.yaml",
            Family
                + "measurements:\n- {kind: rocking, data: lab.dat, columns: [1, 2, 3], monitor: mon, energy: 8.048, scale: 100, divergence: 0.1}\n"
                + "- {kind: time, data: late.dat, angle: 2.5, background: 2}\n"
        );
        FitResult fit = SampleModel.Load(path).Fit();
        string[] expected =
        [
            "axis: 2θ from '2theta(deg)' (file)",
            "unit: deg (file)",
            "signal: 'I' with the error 'sigma', at the exposure of 'mon' (key)",
            "energy: 8.048 keV (key)",
            "cost: chi2 (file)",
            "scale: 100 (key)",
            "background: 0 (default)",
            "resolution: divergence 0.1 mrad (key)",
            "unused columns: 'temperature' (key)",
            "axis: time from 'column_1' (default)",
            "unit: ns (default)",
            "signal: 'column_2' (default)",
            "energy: 14.4125 keV, the resonance (default)",
            "cost: poisson (default)",
            FormattableString.Invariant($"scale: {fit.Curves[1].Scale:G6}, solved for (default)"),
            "background: 2 (key)",
            "resolution: none (default)",
            "unused columns: none (default)",
        ];
        Assert.Equal(expected, fit.Assumptions.Select(each => each.ToString()));
        Assert.Equal([1, 2], fit.Assumptions.Select(each => each.Measurement).Distinct());
        Assert.Contains(fit.WarningDetails, warning => warning.Code == "assumed-unit");
        foreach (string name in new[] { "fit.csv", "fit.json", "fit.h5" })
        {
            fit.Save(scratch[name]);
            Assert.Equal(fit.Assumptions, ResultTable.Load(scratch[name]).Assumptions);
        }
    }

    public static void ARockingCurveAtTheResonancesEnergyIsWarnedOfUnlessSomethingSaysSo()
    {
        (string Origin, bool Warns) Energy(string ofSample, string ofMeasurement)
        {
            FitResult fit = Fitted(Reflectances(1, 0), ofMeasurement, ofSample);
            return (
                fit.Assumptions.Single(each => each.Subject == "energy").Origin.ToString(),
                fit.WarningDetails.Any(warning => warning.Code == "assumed-energy")
            );
        }

        Assert.Equal(("Default", true), Energy("", ""));
        Assert.Equal(("Key", false), Energy("", ", energy: 14.4125"));
        Assert.Equal(("Key", false), Energy("energy: 14.4125\n", ""));
    }

    public static void ADefaultScaleOrBackgroundWarnsOnlyWhereTheDataAskForAnother()
    {
        static string[] Codes(double scale, double background, string keys = "") =>
            [
                .. Fitted(Reflectances(scale, background), ", energy: 14.4125" + keys)
                    .WarningDetails.Select(warning => warning.Code)
                    .Where(code => code.StartsWith("assumed", StringComparison.Ordinal)),
            ];
        Assert.Empty(Codes(1, 0));
        Assert.Contains("assumed-scale", Codes(0.95, 0));
        Assert.Empty(Codes(0.95, 0, ", scale: auto"));
        Assert.Empty(Codes(0.95, 0, ", scale: 1, background: 0"));
        Assert.Equal(["assumed-background"], Codes(1, 0.003, ", scale: auto"));
        Assert.Empty(Codes(1, -0.001, ", scale: auto"));
        Assert.Empty(Codes(1, 0.003, ", background: auto"));
    }

    public static void AResolutionInThetaIsTwiceAsWideInTwoTheta()
    {
        static FitCurve Curve(string header, double axis, double sigma) =>
            new Measured(header + "\n" + AiryFilm.Rows(t => $"{axis * t} {AiryFilm.Counts(t) + 1} 10 {sigma}")).Curve(
                "energy: 8"
            );
        FitCurve plain = Curve("theta(deg) R dR sigma_theta", 1, 0.02);
        Columns.Near(plain.Model, Curve("2theta(deg) R dR sigma_theta", 2, 0.02).Model, 1e-3);
        Columns.Near(plain.Model, Curve("2theta(deg) R dR sigma_2theta", 2, 0.04).Model, 1e-3);
    }

    public static void CountsWithNoScaleHaveItSolvedFor()
    {
        // For counts, the likeliest scale makes the model's sum that of the data.
        using var scratch = new Scratch();
        scratch.Write("late.dat", "time_ns counts\n5 1\n10 2\n15 0\n20 1\n");
        FitCurve curve = SampleModel
            .Load(scratch.Write("fit.yaml", Family + "measurements: [{kind: time, data: late.dat, angle: 2.5}]"))
            .Fit()
            .Curves[0];
        Assert.Equal(4, curve.Model.Sum(), 1e-6);
    }

    public static void PointsAndErrorsThatACostCannotWeighAreLeftOut()
    {
        var (angles, signal) = Reflectances(1, 0);
        FitResult negative = Fitted((angles, [.. signal.Select((y, i) => i == 20 ? -1e-4 : y)]), "");
        Assert.Equal(angles.Where((_, i) => i != 20), negative.Curves[0].Axis);
        Assert.Equal(2.3, negative.Model.Parameters[0].Value, 0.01);
        Assert.Contains(negative.Warnings, warning =>
            warning.Contains("line 22: 'R' is 0 or less", StringComparison.Ordinal)
        );

        FitResult Weighted(Func<int, double> error) =>
            SampleModel
                .ParseYaml(Family)
                .Fit([
                    new(
                        MeasurementKind.Rocking,
                        DataFile.FromColumns(
                            ("angle_mrad", angles),
                            ("R", signal),
                            ("error", angles.Select((_, i) => error(i)))
                        )
                    ),
                ]);
        Assert.Contains("cost: log (default)", Weighted(_ => 0).Assumptions.Select(each => each.ToString()));
        Assert.Equal(angles.Length - 1, Weighted(i => i == 7 ? 0 : 0.01).Curves[0].Data.Length);
        Refused(() => Weighted(i => i == 7 ? -0.01 : 0.01), "point 8", "negative");
        Refused(() => Fitted((angles, [.. signal.Select(Math.Log10)]), ""), "0 or less", "60 of 60");
    }

    public static void AParameterNamedCostKeepsARowOfItsOwn()
    {
        var (angles, signal) = Reflectances(1, 0);
        FitResult fit = SampleModel
            .ParseYaml(Family.Replace("top", "cost", StringComparison.Ordinal))
            .Fit([
                new(MeasurementKind.Rocking, DataFile.FromColumns(("angle_mrad", angles), ("R", signal)))
                {
                    Cost = Cost.Log,
                },
            ]);
        Assert.Equal(["$cost", "cost"], fit.ToTable()["name"].Labels);
        Assert.Equal(2.3, fit.ToTable()["value"][0], 0.01);
        Assert.Contains(fit.WarningDetails, warning => warning.Code == "row-renamed");
    }

    /// <summary>A simulated rocking curve for top = 2.3, with a zigzag of 0.5% for noise.</summary>
    private static (double[] Angles, double[] Signal) Reflectances(double scale, double background)
    {
        AngleGrid grid = AngleGrid.FromMilliradians(2, 9, 60);
        double[] exact = Sample
            .Parse("Pt 2.3 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si")
            .RockingCurve(grid)
            .ToTable()["R"]
            .ToArray();
        return ([.. grid], [.. exact.Select((r, i) => (scale * r + background) * (i % 2 == 0 ? 1.005 : 0.995))]);
    }

    private static FitResult Fitted((double[] Angles, double[] Signal) curve, string keys, string ofSample = "")
    {
        using var scratch = new Scratch();
        scratch.Write(
            "r.dat",
            "angle_mrad R\n"
                + string.Concat(curve.Angles.Zip(curve.Signal, (x, y) => FormattableString.Invariant($"{x} {y}\n")))
        );
        return SampleModel
            .Load(
                scratch.Write(
                    "fit.yaml",
                    $"{Family}{ofSample}measurements: [{{kind: rocking, data: r.dat, cost: log{keys}}}]"
                )
            )
            .Fit();
    }
}
