using static XCavity.Benchmarks.Timing;

namespace XCavity.Benchmarks;

/// <summary>What a fit waits for: one evaluation of a rough, magnetic cavity that is built anew each time.</summary>
internal static class Evaluations
{
    private static readonly Execution One = new() { Threads = 1 };

    private static readonly Material Platinum = Material.FromFormula("Pt"),
        Carbon = Material.FromFormula("C"),
        Iron = Material.FromFormula("57Fe"),
        Silicon = Material.FromFormula("Si");

    private static int built;

    /// <summary>Prints the rows, in units of one angle of the baseline, and tells whether each meets its target.</summary>
    public static bool Report(Func<object> baseline, int angles)
    {
        var angle = Angle.FromMilliradians(2.47);
        var beam = new Beam { Divergence = Angle.FromMilliradians(0.04) };
        var times = TimeGrid.FromNanoseconds(10, 180, 400);
        (string Name, double Most, double Aim, Func<Sample, object> Work)[] rows =
        [
            ("Rocking curve, with divergence", 500, 250, sample =>
                sample.RockingCurve(AngleGrid.FromMilliradians(1.5, 10, 500), beam: beam, execution: One).Reflectance
            ),
            ("Spectrum, with divergence", 8000, 3000, sample =>
                sample
                    .Spectrum(angle, DetuningGrid.FromLinewidths(-80, 80, 512), beam: beam, execution: One)
                    .Reflectance
            ),
            ("Time spectrum", 2500, 1000, sample => sample.TimeSpectrum(angle, times, execution: One).Intensity),
            ("The same, with divergence and resolution", 50_000, 15_000, sample =>
                sample
                    .TimeSpectrum(
                        angle,
                        times,
                        beam: beam,
                        detector: new() { ResolutionNanoseconds = 1 },
                        execution: One
                    )
                    .Intensity
            ),
            ("The first minimum", 400, 100, sample => sample.RockingMinimum(1)),
        ];
        Console.WriteLine();
        Row("One evaluation of a fit", "µs", "units", "at most", "aim");
        bool isMet = true;
        foreach (var (name, most, aim, work) in rows)
        {
            double[][] rounds = Rounds(baseline, () => work(Fresh()));
            double units = Median(rounds, t => t[1] / (t[0] / angles));
            isMet &= units <= most;
            Row(name, $"{Median(rounds, t => t[1] / 1e3):F0}", $"{units:F0}", $"{most}", $"{aim}");
        }

        // A call is too short for the clock, so each piece of work is a thousand of them.
        SampleModel model = SampleModel.Load("examples/fit.yaml");
        Sample Moved(int i) =>
            model.SampleAt(("top", 2 + 1e-3 * i), ("upper", 16 + 1e-3 * i), ("field", 32 + 1e-3 * i));
        double microseconds = Median(
            Rounds(() => Enumerable.Range(0, 1000).Sum(i => Moved(i).EnergyKiloelectronvolts)),
            t => t[0] / 1e6
        );
        Row("A sample of examples/fit.yaml, from values", $"{microseconds:F1}", "", "15 µs");
        return isMet && microseconds <= 15;
    }

    private static Sample Fresh()
    {
        double factor = 1 + 1e-6 * (built++ % 1000);
        Material magnet = Iron.WithSites(
            new Site { MagneticField = 33 * factor, FieldDirection = Direction.Along(1, 0, 1) }
        );
        Layer Film(Material material, double thickness) => new(material, thickness * factor, 0.3 * factor);
        return new(
            [Film(Platinum, 2.1), Film(Carbon, 16), Film(magnet, 1), Film(Carbon, 16), Film(Platinum, 13)],
            Silicon,
            substrateRoughnessNanometers: 0.3 * factor
        );
    }
}
