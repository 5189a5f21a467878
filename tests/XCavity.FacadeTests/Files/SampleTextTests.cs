using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class SampleTextTests
{
    public static void ASavedSampleStillFindsItsSourceAndItsReference()
    {
        using var scratch = new Scratch();
        string path = scratch.Write(
            "fit.yaml",
            $"stack: {Eit}\nmeasurements:\n- {{kind: spectrum, data: a.dat, source: \"@line.csv\"}} # kept\n- {{kind: counts, data: b.dat, reference: steel.yaml}}\n- {{kind: counts, data: c.dat, reference: \"{Steel}\"}}\n"
        );
        string moved = Path.Combine(Directory.CreateDirectory(scratch["deeper"]).FullName, "fit.yaml");
        SampleModel.Load(path).Save(moved);
        Assert.Equal(
            ["a.dat", "line.csv", "b.dat", "steel.yaml", "c.dat"],
            SampleModel.Load(moved).DataFiles.Select(file => Path.GetRelativePath(scratch.Folder, file))
        );
        Assert.Contains("\"@../line.csv\"} # kept", File.ReadAllText(moved), StringComparison.Ordinal);
    }

    public static void SavingASampleChangesOnlyItsValues()
    {
        (string Before, string After)[] parameters =
        [
            ("  a: 1  # 𝛾\n  b: '3'", "  a: 2  # 𝛾\n  b: '3'"),
            (
                "  a:\r\n    min: 0 # low\r\n    max: 9\r\n  b: 3",
                "  a:\r\n    value: 2\r\n    min: 0 # low\r\n    max: 9\r\n  b: 3"
            ),
            (
                "  a: &p {value: 1, min: 0, max: 9}\n  b: {<<: *p}",
                "  a: &p {value: 2, min: 0, max: 9}\n  b: {value: 1, <<: *p}"
            ),
            (
                "  b: &p {min: 0, max: 9}\n  a: *p # too",
                "  b: &p {min: 0, max: 9}\n  a: {value: 2, min: 0, max: 9} # too"
            ),
            ("  a: {value: 5, min: 4, max: 9} # narrow\n  b: 3", "  a: 2 # narrow\n  b: 3"),
            ("  b: 3 # alone", "  a: 2\n  b: 3 # alone"),
        ];
        using var scratch = new Scratch();
        static string Text(string entries) => $"# Run 7\nstack:   Pt $a | C $b | Si\n\nparameters:\n{entries}\n# End\n";
        foreach (var (before, after) in parameters)
        {
            string path = scratch.Write("q.yaml", Text(before));
            SampleModel.Load(path).With("a", 2).Save(path);
            Assert.Equal(Text(after), File.ReadAllText(path));
        }

        Directory.CreateDirectory(scratch["sub"]);
        SampleModel.Load(scratch.Write("q.yaml", FilmFile)).Save(scratch["sub/q.yaml"]);
        Assert.Equal(
            FilmFile.Replace("./curve", "../curve", StringComparison.Ordinal),
            File.ReadAllText(scratch["sub/q.yaml"])
        );

        SampleModel
            .ParseYaml("parameters: {a: &x 1} # shared\nglobals: {roughness: *x}\nstack: Pt $a | Si")
            .With("a", 2)
            .Save(scratch["q.yaml"]);
        Assert.Equal(
            [(2, 1)],
            Sample
                .Load(scratch["q.yaml"])
                .Layers.Select(layer => (layer.ThicknessNanometers, layer.RoughnessNanometers))
        );
        Assert.Contains("# shared", File.ReadAllText(scratch["q.yaml"]), StringComparison.Ordinal);
    }
}
