namespace XCavity.FacadeTests;

/// <summary>Files as another program reads them: a round trip through our own reader hides what both get wrong.</summary>
public static class WriterTests
{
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
}
