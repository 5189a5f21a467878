using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class SearchesTests
{
    private const string Choices = """
        stack: Pt 2 | $guide $size | 57Fe 0.6 | $guide 16 | Pt
        materials: {dense: {formula: C, mass_density: 3}}
        parameters:
          guide:  # what to grow
            value: dense
            choices: [dense, B4C]
          size: 16
        """;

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

    public static void ASweepOfModesNamesItsMaterialsAndMergesFromShards()
    {
        using var scratch = new Scratch();
        SampleModel model = SampleModel.ParseYaml(Choices);
        Sweep sweep = model.Sweep(
            [("guide", ValueGrid.OfMaterials("C", "Si")), ("size", ValueGrid.From(5, 45, 3))],
            Observable.Parse("modes", [new("angle", "2:3.5")], model.Sample)[0]
        );
        sweep.Save(scratch["whole.csv"]);
        string[] parts = [.. Enumerable.Range(1, 4).Select(i => scratch[$"{i}.csv"])];
        foreach (var (i, part) in parts.Index())
            sweep.Save(part, new(i + 1, 4));
        Sweep.Merge(parts, scratch["merged.csv"]);
        Assert.Equal(File.ReadAllText(scratch["whole.csv"]), File.ReadAllText(scratch["merged.csv"]));

        var expected = (
            from guide in "C,Si".Split(',')
            from size in Enumerable.Range(0, 3)
            from mode in Sample
                .Parse($"Pt 2 | {guide} {5 + 20 * size} | 57Fe 0.6 | {guide} 16 | Pt")
                .Modes(Angle.FromMilliradians(2), Angle.FromMilliradians(3.5))
                .Modes
            select (guide, mode.Angle.Milliradians)
        ).ToArray();
        ResultTable table = ResultTable.Load(scratch["merged.csv"]);
        Assert.Equal(expected.Select(row => row.guide), table["guide"].Labels);
        Assert.All(expected.Zip(table["angle_mrad"].ToArray()), pair =>
            Assert.Equal(pair.First.Milliradians, pair.Second, 1e-12)
        );
    }

    public static void ADesignSavesItsMaterialAndSetTakesAName()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.yaml", Choices);
        // Boron carbide absorbs less, and lets the mode lie at a lower angle, where the nuclei couple more strongly.
        var (code, output, errors) = scratch.Run(
            "design",
            path,
            "--angle",
            "mode1",
            "--maximize",
            "decay_1_1",
            "--out",
            "b.yaml"
        );
        Assert.True(code == 0, errors);
        Assert.Contains("guide,2,B4C", output, StringComparison.Ordinal);
        Assert.Equal(
            Choices.Replace("value: dense", "value: B4C", StringComparison.Ordinal),
            File.ReadAllText(scratch["b.yaml"])
        );
        static string Row(string csv) => csv.TrimEnd().Split('\n')[^1];
        Assert.Equal(
            Row(scratch.Run("scheme", "Pt 2 | Si 16 | 57Fe 0.6 | Si 16 | Pt", "--angle", "3").Output),
            Row(scratch.Run("scheme", path, "--angle", "3", "--set", "guide=Si").Output)
        );
        Refused(() => SampleModel.Load(path).With("guide", 1), "guide is a material");
        Refused(
            () => SampleModel.ParseYaml(Choices.Replace("$size", "$guide", StringComparison.Ordinal)).Sample,
            "where a number belongs"
        );
    }
}
