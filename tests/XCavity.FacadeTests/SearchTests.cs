using System.Numerics;
using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class SearchTests
{
    public static void AJointFitFindsTheSimulatedFilmAndWritesIt()
    {
        using var scratch = new Scratch();
        FitResult fit = SampleModel.Load(Example("fit.yaml")).Fit();
        double[] truth = [2.3, 15.2, 18.9, 32.5, 4e4, 150];
        Assert.All(Enumerable.Range(0, truth.Length), i =>
            Assert.InRange(
                Math.Abs(fit.Model.Parameters[i].Value - truth[i]),
                0,
                Math.Min(4 * fit.Uncertainties[i], 0.1 * truth[i])
            )
        );
        Assert.InRange(fit.Cost, 0.8, 1.25);
        Assert.InRange(fit.Correlations[1, 2], -1, -0.5);

        fit.Model.Save(scratch["fitted.yaml"]);
        SampleModel saved = SampleModel.Load(scratch["fitted.yaml"]);
        Assert.Equal(fit.Model.Parameters, saved.Parameters);
        Assert.Equal(
            fit.Cost,
            saved.Fit(execution: new Execution { CancellationToken = new CancellationToken(canceled: true) }).Cost,
            1e-9
        );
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

    public static void AnyResidualsCanBeFitted()
    {
        FitResult fit = Guides
            .With("lower", 9)
            .Fit((sample, p) => [(sample.Layers[0].ThicknessNanometers - 3) / 0.5, p["upper"] + p["top"] - 13]);
        Assert.Equal([3, 10, 9], fit.Model.Parameters.Select(p => p.Value), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([0.5, Math.Sqrt(1.25), 0], fit.Uncertainties, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    public static void ACancelledDesignKeepsItsBest()
    {
        using var cancellation = new CancellationTokenSource();
        var (best, calls) = (double.NegativeInfinity, 0);
        double Decay(LevelScheme scheme)
        {
            if (++calls == 500)
                cancellation.Cancel();
            best = calls <= 500 ? Math.Max(best, scheme.Decay[0, 0].Real) : best;
            return scheme.Decay[0, 0].Real;
        }

        DesignResult design = Guides.Design(
            [Goal.Maximize("mine", Decay)],
            AngleRange.Parse("2:6"),
            execution: new() { Threads = 1, CancellationToken = cancellation.Token }
        );
        Assert.Equal(best, design.Values[0]);
        Assert.InRange(calls, 500, 600);
        Assert.Contains(design.Warnings, warning => warning.Contains("stopped early", StringComparison.Ordinal));
    }

    public static void ASweepsRowsAreTheSchemesOfItsSamples()
    {
        ResultTable table = SampleModel
            .ParseYaml(
                """
                stack: Pt $top | C $upper | 57Fe 0.574 | C 15 | Pt 30 | Si
                materials:
                  Pt: {delta: 1.71237e-05, beta: 2.5171e-06}
                  C: {delta: 2.2567e-06, beta: 1.234e-09}
                  57Fe: {delta: 7.3257e-06, beta: 3.341e-07, resonance: {isotope: 57Fe, strength: 0.000110795}}
                  Si: {delta: 2.33e-06, beta: 1.75e-08}
                parameters: {top: 4, upper: 20.5}
                """
            )
            .Sweep(
                [("top", ValueGrid.From(1, 3, 3)), ("upper", ValueGrid.From(10, 20, 3))],
                AngleGrid.FromMilliradians([2.5, 2.8])
            )
            .ToTable();

        // The values are those of a separate implementation in Python.
        string[] names = ["top", "upper", "angle_mrad", "R0", "shift_1_1", "decay_1_1", "drive_1_re", "drive_1_im"];
        void Row(int row, params double[] expected) =>
            Assert.Equal(expected, names.Select(name => table[name][row]), (a, b) => Math.Abs(a - b) < 1e-9);
        Row(5, 1, 20, 2.8, 0.6137975231672, 0.3243206180985, 1.460592441382, -1.013562309289, 0.4637859516981);
        Row(7, 2, 10, 2.8, 0.8234293957623, 2.492723818973, 1.276967207579, -0.4226460229134, 0.6845966443218);
        Row(15, 3, 15, 2.8, 0.7942868456658, 1.356731804533, 0.3987069447917, -0.2574356604493, 0.3153413935822);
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
    }

    private static Sweep Grid(double lower = 10) =>
        Guides
            .With("lower", lower)
            .Sweep(
                [("top", ValueGrid.From(1, 3, 3)), ("upper", ValueGrid.From(10, 20, 11))],
                AngleGrid.FromMilliradians([2.5, 3])
            );
}
