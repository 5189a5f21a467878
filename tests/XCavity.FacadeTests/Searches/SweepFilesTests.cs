using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class SweepFilesTests
{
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

    public static void OnlyAFinishedShardOfTheSameSweepIsKept()
    {
        using var scratch = new Scratch();
        long Kept(string substrate) =>
            SampleModel
                .Open("Pt $d | C 9 | 57Fe 1 | " + substrate)
                .Sweep([("d", ValueGrid.From(1, 2, 6))], AngleGrid.FromMilliradians([3]))
                .Save(scratch["part.csv"], new Shard(1, 2));
        Assert.Equal([0, 3, 0], [Kept("Pt"), Kept("Pt"), Kept("Pd")]);
        scratch.Write("part.csv", File.ReadAllText(scratch["part.csv"])[..^5]);
        Assert.Equal(0, Kept("Pd"));
    }

    public static void AStoppedSweepResumesToTheSameBytes()
    {
        using var scratch = new Scratch();
        Grid().Save(scratch["whole.csv"]);
        string whole = File.ReadAllText(scratch["whole.csv"]);
        foreach (int cut in new[] { 10, whole.Length / 2, whole.Length - 1 })
        {
            scratch.Write("cut.csv.partial", whole[..cut]);
            long finished = whole[..cut].Split('\n').SkipLast(1).Count(line => char.IsAsciiDigit(line[0]));
            Assert.Equal(finished, Grid().Save(scratch["cut.csv"], execution: new() { Threads = 3 }));
            Assert.Equal(whole, File.ReadAllText(scratch["cut.csv"]));
        }

        scratch.Write("other.csv.partial", whole[..(whole.Length / 2)]);
        Refused(() => Grid(lower: 11).Save(scratch["other.csv"]), "another sweep");
    }

    public static void ShardsMergeToTheSingleRunAndNothingElseDoes()
    {
        using var scratch = new Scratch();
        string[] parts = [.. Enumerable.Range(1, 4).Select(i => scratch[$"{i}.csv"])];
        Assert.All(Enumerable.Range(1, 4), i => Assert.Equal(0, Grid().Save(parts[i - 1], new Shard(i, 4))));
        Grid().Save(scratch["whole.csv"]);
        Grid(lower: 11).Save(scratch["foreign.csv"], new Shard(4, 4));
        Sweep.Merge(parts.Reverse(), scratch["merged.csv"]);
        Assert.Equal(File.ReadAllBytes(scratch["whole.csv"]), File.ReadAllBytes(scratch["merged.csv"]));

        void Fails(string[] given, params string[] words) =>
            Refused(
                () =>
                {
                    Sweep.Merge(given, scratch["never.csv"]);
                    return null;
                },
                words
            );
        Fails(parts[..3], "missing: 4");
        Fails([.. parts, parts[1]], "2/4", "doubled");
        Fails([.. parts[..3], scratch["foreign.csv"]], "foreign");
        Fails([.. parts[..3], scratch.Write("short.csv", File.ReadAllText(parts[3])[..^300])], "short.csv", "missing");
        Assert.DoesNotContain(scratch.Files, name => name.StartsWith("never", StringComparison.Ordinal));

        Grid().Save(scratch["short.csv"], new Shard(4, 4));
        Sweep.Merge([.. parts[..3], scratch["short.csv"]], scratch["mended.csv"]);
        Assert.Equal(File.ReadAllBytes(scratch["whole.csv"]), File.ReadAllBytes(scratch["mended.csv"]));
    }

    public static void AStoppedShardResumesAtItsOwnRow()
    {
        using var scratch = new Scratch();
        Sweep sweep = SampleModel
            .Load(Scratch.Example("design.yaml"))
            .Sweep([("upper", ValueGrid.From(1, 12, 12))], AngleGrid.FromMilliradians([2.5]));
        sweep.Save(scratch["whole.csv"], new Shard(2, 3));
        string[] lines = File.ReadAllLines(scratch["whole.csv"]);
        scratch.Write("cut.csv.partial", string.Join('\n', lines[..^2])[..^5]);
        Assert.Equal(1, sweep.Save(scratch["cut.csv"], new Shard(2, 3)));
        Assert.Equal(lines, File.ReadAllLines(scratch["cut.csv"]));
        Assert.Equal(["5", "6", "7", "8"], lines[^4..].Select(line => line.Split(',')[0]));
    }

    private static Sweep Grid(double lower = 10) =>
        Guides
            .With("lower", lower)
            .Sweep(
                [("top", ValueGrid.From(1, 3, 3)), ("upper", ValueGrid.From(10, 20, 11))],
                AngleGrid.FromMilliradians([2.5, 3])
            );
}
