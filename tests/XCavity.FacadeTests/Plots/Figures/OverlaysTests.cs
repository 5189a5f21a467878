using XCavity.Plots;

namespace XCavity.FacadeTests;

public static class OverlaysTests
{
    public static void EachCurveOfAnOverlayKeepsItsPointsUnderItsOwnName()
    {
        static Figure Line(string title, double[] x, double[] y) => Figure.Lines(title, "x", "y", [new("", x, y)]);
        Drawn.Series[] curves = Drawn
            .Lines(Figure.Overlay(Line("a", [1, 2], [3, 4]), Line("b", [5, 6, 7], [8, 9, 10])))
            .Single();
        Assert.Equal(["a", "b"], curves.Select(curve => curve.Label));
        curves[0].Is([1, 2], [3, 4]);
        curves[1].Is([5, 6, 7], [8, 9, 10]);
    }
}
