using System.Numerics;
using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class SpectraTests
{
    private static readonly Textbook Cavity = new(OneLayer);

    private static readonly (double Angle, double Detuning)[] Points =
    [
        .. from angle in new[] { 2.4, 2.45 } from detuning in new[] { -60.0, -8, 3, 45 } select (angle, detuning),
    ];

    public static void AMapIsIndexedByAngleThenDetuning()
    {
        SpectrumMap map = Paper.SpectrumMap(
            AngleGrid.FromMilliradians(2, 6, 5),
            FiftyWide,
            Method.Green(ensemblesPerLayer: 3)
        );
        Complex r = Paper.LevelScheme(Angle.FromMilliradians(3), Method.Green(3)).Reflection(FiftyWide)[47];
        Assert.Equal(r.Magnitude * r.Magnitude, map.Reflectance[1, 47], 1e-11);
        Assert.Throws<ArgumentOutOfRangeException>(() => map.Reflectance[0, 101]);
    }

    public static void TheColumnsOfASpectrumWithItsPhaseAreThoseOfTheWaveEquation()
    {
        static double Turn(double angle, double from, double to) =>
            (Cavity.Reflection(angle, to) / Cavity.Reflection(angle, from)).Phase;
        static double Phase(double angle, double detuning) =>
            Cavity.Reflection(angle, -60).Phase
            + Enumerable.Range(0, (int)(4 * (detuning + 60))).Sum(i => Turn(angle, 0.25 * i - 60, 0.25 * i - 59.75));
        Columns
            .Of(Cavity.Sample, "spectrum", "angle=2.4,2.45", "detuning=-60,-8,3,45", "phase=")
            .Has("angle_mrad", Points.Select(at => at.Angle))
            .Has("detuning_gamma", Points.Select(at => at.Detuning))
            .Has("R", Points.Select(at => Cavity.Reflectance(at.Angle, at.Detuning)))
            .Has("r", Points.Select(at => Cavity.Reflection(at.Angle, at.Detuning)))
            .Has("phase_rad", Points.Select(at => Phase(at.Angle, at.Detuning)))
            .Has(
                "group_delay_ns",
                Points.Select(at => Lifetime * Turn(at.Angle, at.Detuning - 1e-3, at.Detuning + 1e-3) / 2e-3),
                1e-5
            )
            .AndNoOthers();
    }

    public static void TheColumnsOfATransmittedSpectrumAreThoseOfTheWaveEquation() =>
        Columns
            .Of(Cavity.Sample, "spectrum", "angle=2.4,2.45", "detuning=-60,-8,3,45", "signal=transmission")
            .Has("T", Points.Select(at => Cavity.Transmittance(at.Angle, at.Detuning)))
            .Has("t", Points.Select(at => Cavity.Transmission(at.Angle, at.Detuning)))
            .AndNoOthers("angle_mrad", "detuning_gamma");

    public static void ASecondMethodAddsItsOwnReflectance()
    {
        SpectrumMap By(Method method) =>
            Cavity.Sample.SpectrumMap(
                AngleGrid.Parse("2.4,2.45"),
                DetuningGrid.FromLinewidths([-60, -8, 3, 45]),
                method
            );
        new Columns(SpectrumMap.Compare([By(Method.Layers), By(Method.Green(1))]))
            .Has("R", Points.Select(at => Cavity.Reflectance(at.Angle, at.Detuning)))
            .Has("r", Points.Select(at => Cavity.Reflection(at.Angle, at.Detuning)))
            .Has("R_green", Points.Select(at => Abs2(Cavity.OneLevel(at.Angle, at.Detuning))))
            .AndNoOthers("angle_mrad", "detuning_gamma");
    }

    public static void TheColumnsOfTimeAndOfItsWindowAreOneLevelsExponential()
    {
        var points = Points.Select((at, i) => (at.Angle, Time: 5.0 * (i % 4))).ToArray();
        Complex[] r = [.. points.Select(at => Cavity.OneLevelAfter(at.Angle, at.Time))];
        Columns
            .Of(Cavity.Sample, "time", "angle=2.4,2.45", "time=0:15:4", "method=green", "ensembles=1")
            .Has("angle_mrad", points.Select(at => at.Angle))
            .Has("time_ns", points.Select(at => at.Time))
            .Has("intensity", r.Select(Abs2), 1e-5)
            .Has("r", r, 1e-5)
            .AndNoOthers();

        double Counts(double angle) =>
            (Abs2(Cavity.OneLevelAfter(angle, 3)) - Abs2(Cavity.OneLevelAfter(angle, 20)))
            / (1 - 2 * Cavity.Coupling(angle, 0, 0).Imaginary);
        Columns
            .Of(Cavity.Sample, "time", "angle=2.4,2.45", "window=3:20", "method=green", "ensembles=1")
            .Has("angle_mrad", [2.4, 2.45])
            .Has("counts", [Counts(2.4), Counts(2.45)], 1e-5)
            .AndNoOthers();
    }
}
