using System.Numerics;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class ObservableTests
{
    private static readonly double[] Times = [25, 60, 110];

    private static readonly Detector Slow = new()
    {
        ResolutionNanoseconds = 9,
        BunchSpacingNanoseconds = 150,
        OffsetNanoseconds = 4,
    };

    public static void ADefaultMapHoldsTheFirstModesLineAndLittleTotalReflection()
    {
        Sample cavity = Sample.Parse(Textbook.OneLayer);
        var map = (SpectrumMap)cavity.Observe(Observable.Parse("spectrum", [], cavity)[0]);
        Assert.InRange(map.Angles[0], 1.5, cavity.RockingMinimum(1).Milliradians - 0.2);
        Assert.True(map.Detunings.Max() > cavity.LevelScheme(cavity.RockingMinimum(1)).Decay[0, 0].Real);
    }

    public static void ADetectorBlursRepeatsAndShiftsTheBeatsBehindAReference()
    {
        // Two thin foils, each with t = 1 − ib/(Δ − D + i/2), beat at the Doppler shift D.
        static Sample Foil(double b) =>
            new(
                [new(Material.FromIndex("nuclei", 0, 0).WithStrength("57Fe", 2 * b / WaveNumber / 1000), 1000)],
                Material.Vacuum
            );
        static double Beats(double doppler, double time) =>
            Math.Exp(-time / Lifetime) * Abs2(1e-4 + Complex.FromPolarCoordinates(2e-4, -doppler * time / Lifetime));
        double[] shifts = [-12, 40];
        var (upright, reference) = (
            AngleGrid.Parse("90deg"),
            new Reference(Foil(2e-4), DetuningGrid.FromLinewidths(shifts))
        );
        Columns Of(Observable observable) =>
            new(Foil(1e-4).Observe(observable.With(Signal.Transmission)).ToTable(), 2e-3);

        Of(Observable.Time(upright, TimeGrid.FromNanoseconds(Times), Slow, reference))
            .Has("doppler_gamma", shifts.SelectMany(shift => Times.Select(_ => shift)))
            .Has("time_ns", Times.Concat(Times))
            .Has("intensity", shifts.SelectMany(shift => Times.Select(time => Detected(t => Beats(shift, t), time))));
        double Counts(double shift) =>
            MathNet.Numerics.Integrate.GaussLegendre(time => Detected(t => Beats(shift, t), time), 25, 110, 40)
            / Lifetime;
        Of(Observable.Counts(upright, 25, 110, Slow, reference))
            .Has("doppler_gamma", shifts)
            .Has("counts", shifts.Select(Counts))
            .AndNoOthers();
    }

    public static void ADetectorActsOnTheMeanOverADivergence()
    {
        var cavity = new Textbook(OneLayer);
        Observable observable = Observable
            .Time(AngleGrid.Parse("2.6"), TimeGrid.FromNanoseconds(Times), Slow)
            .With(Method.Green(1))
            .With(new Beam { Divergence = Angle.FromMilliradians(0.05) });
        double Decay(double angle, double time)
        {
            var (height, rate) = (Abs2(cavity.OneLevelAfter(angle, 0)), 1 - 2 * cavity.Coupling(angle, 0, 0).Imaginary);
            return Detected(t => height * Math.Exp(-rate * t / Lifetime), time);
        }

        new Columns(cavity.Sample.Observe(observable).ToTable(), 1e-4).Has(
            "intensity",
            Times.Select(time => Blurred(angle => Decay(angle, time), 2.6, 0.05, 30))
        );
    }

    /// <summary>What the slow detector makes of an intensity, at a time that is over 6σ from any pulse.</summary>
    private static double Detected(Func<double, double> intensity, double time) =>
        Enumerable.Range(0, 20).Sum(pulse => Blurred(intensity, time + 4 + 150 * pulse, 9, 15));
}
