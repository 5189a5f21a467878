using System.Globalization;
using System.Numerics;
using PureHDF;

namespace XCavity.FacadeTests;

/// <summary>Files as another program reads them: a round trip through our own reader hides what both get wrong.</summary>
public static class WriterTests
{
    private static readonly Sample HalfSpace = new([], Material.FromIndex("nuclei", 0, 0).WithStrength("57Fe", 1e-4));

    public static void AnOrtFileHasQzInInverseAngstroms()
    {
        using var scratch = new Scratch();
        double[] angles = [4, 9, 300];
        Sample
            .Parse("Si")
            .WithEnergy(8.048)
            .RockingCurve(
                AngleGrid.FromMilliradians(angles),
                beam: new Beam { Divergence = Angle.FromMilliradians(0.1) }
            )
            .Save(scratch["curve.ort"]);
        string[] lines = File.ReadAllLines(scratch["curve.ort"]);
        double[] Column(int index) =>
            [
                .. lines
                    .Where(line => !line.StartsWith('#'))
                    .Select(line => double.Parse(line.Split(' ')[index], CultureInfo.InvariantCulture)),
            ];
        double largest = 4 * Math.PI / (12.398419843320026 / 8.048),
            sigma = 1e-4 / Math.Sqrt(8 * Math.Log(2));
        Assert.Contains(lines, line => line.Contains("name: Qz, unit: 1/angstrom", StringComparison.Ordinal));
        Assert.Equal(angles.Select(angle => largest * Math.Sin(1e-3 * angle)), Column(0), Same);
        Assert.Equal(angles.Select(angle => largest * Math.Cos(1e-3 * angle) * sigma), Column(3), Same);
    }

    public static void ANexusMapHasTheShapeOfItsAxes()
    {
        using var scratch = new Scratch();
        double[] angles = [2, 3, 4],
            detunings = [-20, -5, 0, 10, 40];
        HalfSpace
            .SpectrumMap(AngleGrid.FromMilliradians(angles), DetuningGrid.FromLinewidths(detunings))
            .Save(scratch["map.h5"]);
        using var file = H5File.OpenRead(scratch["map.h5"]);
        IH5Group data = file.Group("/entry/data");
        IH5Dataset signal = data.Dataset(data.Attribute("signal").Read<string>());
        Assert.Equal(
            [angles, detunings],
            data.Attribute("axes").Read<string[]>().Select(name => data.Dataset(name).Read<double[]>())
        );
        Assert.Equal([3UL, 5UL], signal.Space.Dimensions);
        Assert.Equal(
            from angle in angles
            from detuning in detunings
            let w = Complex.Sqrt(1 - 1e-4 / Math.Pow(Math.Sin(1e-3 * angle), 2) / new Complex(detuning, 0.5))
            select Math.Pow(((1 - w) / (1 + w)).Magnitude, 2),
            signal.Read<double[]>(),
            Same
        );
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

    private static bool Same(double a, double b) => Math.Abs(a / b - 1) < 1e-10;
}
