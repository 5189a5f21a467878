using System.Numerics;
using XCavity.Plots;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class PoleFiguresTests
{
    private static readonly Textbook Cavity = new(TwoLayers);

    public static void AtOneAngleEachPoleIsAPointOfShiftAndWidth()
    {
        Complex[] poles = [.. Cavity.Poles(2.5).Select(each => each.Pole)];
        Drawn
            .Lines(Figure.Of(Columns.Observe(Cavity.Sample, "poles", "angle=2.5")))[0][0]
            .Is(poles.Select(pole => pole.Real), poles.Select(pole => -2 * pole.Imaginary));
    }

    public static void AlongTheAngleEachPoleIsFollowedThoughTheirWidthsChangePlaces()
    {
        // In steps that are twenty times finer, the nearer pole is the same one.
        List<Complex[]> course =
        [
            [.. Cavity.Poles(2.7).Select(each => each.Pole)],
        ];
        for (int i = 1; i <= 2000; i++)
        {
            course.Add([
                .. Cavity
                    .Poles(2.7 + 5e-4 * i)
                    .Select(each => each.Pole)
                    .OrderBy(pole => (pole - course[^1][0]).Magnitude),
            ]);
        }
        Assert.Contains(course, poles => poles[1].Imaginary < poles[0].Imaginary);
        var panels = Drawn.Lines(Figure.Of(Columns.Observe(Cavity.Sample, "poles", "angle=2.7:3.7:101")));
        Complex At(double angle, int pole) => course[(int)Math.Round((angle - 2.7) / 5e-4)][pole];
        foreach (int pole in Enumerable.Range(0, 2))
        {
            Assert.Equal(101, panels[0][pole].X.Length);
            panels[0][pole].Follows(angle => At(angle, pole).Real);
            panels[1][pole].Follows(angle => -2 * At(angle, pole).Imaginary);
        }
    }

    public static void ASweepOfMinimaDrawsEachMinimumsAngleAndDepth()
    {
        double[] tops = [1.5, 2.5, 3.5];
        SampleModel family = Floors.Family.WithMaterials("floor", ["Pt"]);
        Observable minima = Observable.ParseFor("minima", Columns.Options("count=2"), family)[0];
        var panels = Drawn.Lines(Figure.Of(family.Sweep([("top", ValueGrid.From(tops))], minima).ToTable()));
        Textbook[] cavities = [.. tops.Select(top => Floors.At("Pt", top))];
        foreach (int i in Enumerable.Range(0, 2))
        {
            panels[0][i].Is(tops, cavities.Select(cavity => cavity.Minima(2)[i]), 1e-7);
            panels[1][i].Is(tops, cavities.Select(cavity => cavity.Reflectance(cavity.Minima(2)[i])), 1e-7);
        }
    }
}
