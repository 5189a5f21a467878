using System.Numerics;
using XCavity.Plots;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class ModeFiguresTests
{
    private static readonly Textbook Cavity = new(OneLayer);

    public static void PolesLieAtTheirComplexAnglesUnderTheRockingCurveAndOverTheirProfiles()
    {
        Complex[] poles = Cavity.Modes(2);
        var panels = Drawn.Lines(Figure.Of(Columns.Observe(Cavity.Sample, "modes", "angle=2.2:3.5")));
        panels[0].Single().Follows(angle => Cavity.Reflectance(angle));
        panels[1].Single().Is(poles.Select(pole => pole.Real), poles.Select(pole => pole.Imaginary), 1e-7);

        // The residue of G(z, z) is u(z)². That of r is 2q₀/i times u(0)², and that of E(z) the same times u(0) u(z).
        Assert.Equal(2, panels[2].Length);
        foreach (var (profile, pole) in panels[2].Zip(poles))
        {
            double norm = (
                2 * WaveNumber * Complex.Sin(1e-3 * pole) * Residue(at => Cavity.Reflection(at), pole)
            ).Magnitude;
            profile.Follows(depth => Abs2(Residue(at => Cavity.Field(at, depth), pole)) / norm, 1e-6);
        }
    }

    public static void AtOneAngleTheSharesAndTheRestsAreDrawn()
    {
        SampleResult found = Columns.Observe(Cavity.Sample, "modes", "angle=2.6");
        ResultTable table = found.ToTable();
        Drawn.Series[] all = [.. Drawn.Lines(Figure.Of(found)).Skip(1).SelectMany(panel => panel)];
        Assert.Equal(4, all.Length);
        foreach (var (series, name) in all.Zip(["shift_1_1", "rest_shift_1_1", "decay_1_1", "rest_decay_1_1"]))
            series.Is(table["angle_mrad"].ToArray(), table[name].ToArray());
    }
}
