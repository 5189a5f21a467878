namespace XCavity.FacadeTests;

/// <summary>Instruments' files of one simulated film. Each must fit to its 10 nm with no other keys than it needs.</summary>
public static class InstrumentTests
{
    public static void ALaboratoryCurveAndASpectrumFitTogetherAndKeepTheirExpressions()
    {
        using var scratch = new Scratch();
        Sample truth = Sample.Parse("Pt 2 | C 15 | 57Fe 0.6 | C 17 | Pt");
        truth.WithEnergy(8.048).RockingCurve(AngleGrid.FromDegrees(0.2, 1, 40)).Save(scratch["lab.ort"]);
        truth.Spectrum(Angle.FromMilliradians(2.5), DetuningGrid.FromLinewidths(-50, 50, 21)).Save(scratch["beam.csv"]);
        const string Text = """
            stack: Pt 2 | C $upper | 57Fe 0.6 | C $lower | Pt
            parameters:
              upper: {value: 12, min: 10, max: 20}
              lower: 62 - 3 * $upper  # tied
            measurements:
            - {kind: rocking, data: lab.ort}
            - {kind: spectrum, data: beam.csv, angle: 2.5, cost: log}
            """;
        var (code, _, errors) = scratch.Run(
            "fit",
            scratch.Write("a.yaml", Text),
            "--out",
            "b.yaml",
            "--out",
            "fit.json",
            "--curves",
            "curves.csv"
        );
        Assert.True(code == 0, errors);
        ResultTable fit = ResultTable.Load(scratch["fit.json"]),
            curves = ResultTable.Load(scratch["curves.csv"]);
        Assert.Equal(17, fit["value"][1], 1e-6);
        Assert.Equal(3, fit["uncertainty"][1] / fit["uncertainty"][0], 1e-6);
        Assert.Contains(
            "lower: 62 - 3 * $upper  # tied",
            File.ReadAllText(scratch["b.yaml"]),
            StringComparison.Ordinal
        );
        Assert.Equal((61, "detuning_gamma", 50), (curves.RowCount, curves["axis"].Labels![60], curves["x"][60]));
        Assert.Equal(curves["data"][60], curves["model"][60], 1e-6);
    }
}
