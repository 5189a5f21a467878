using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class FileTests
{
    public static void AStreamedMapHasTheRowsOfTheWholeOne()
    {
        var (sample, angles, detunings) = (
            Sample.Parse(Eit),
            AngleGrid.FromMilliradians(2, 6, 1100),
            DetuningGrid.FromLinewidths(-50, 50, 1000)
        );
        ResultTable[] parts = [.. sample.StreamSpectrumMap(angles, detunings)];
        ResultTable whole = sample.SpectrumMap(angles, detunings).ToTable();
        Assert.True(parts.Length > 1);
        Assert.All(["angle_mrad", "R"], name =>
            Assert.True(whole[name].ToArray().SequenceEqual(parts.SelectMany(part => part[name].ToArray())))
        );
    }

    public static void AnUnfinishedSweepOfTheFirstReleaseIsFinished()
    {
        using var scratch = new Scratch();
        static string Fixture(string name) => Path.Combine(Repository, "tests", "fixtures", "format-1", name);
        scratch.Write("old.csv.partial", File.ReadAllText(Fixture("sweep.csv"))[..^400]);
        var (code, _, errors) = scratch.Run(
            "sweep",
            Fixture("sample.yaml"),
            "--vary",
            "guide=10:20:3",
            "--angle",
            "3",
            "--out",
            "old.csv"
        );
        Assert.True(code == 0, errors);
        Assert.Equal(
            ResultTable.Load(Fixture("sweep.csv"))["shift_1_2"].ToArray(),
            ResultTable.Load(scratch["old.csv"])["shift_1_2"].ToArray(),
            (a, b) => Math.Abs(a / b - 1) < 2e-4
        );
    }
}
