using XCavity.Plots;
using static XCavity.FacadeTests.Words;

namespace XCavity.FacadeTests;

public static class OverlaysTests
{
    public static void AnOverlayNamesWhatDiffers()
    {
        static Figure At(string angle) => Typed("time", ("angle", angle), ("time", "0:50:11"));
        Shows(Figure.Overlay(At("2.4"), At("2.5")), Textbook.OneLayer, "θ = 2.4 mrad", "θ = 2.5 mrad");
        Assert.Throws<InputException>(() => Figure.Overlay(At("2.4"), Typed("rocking", ("angle", "2:3:11"))));
    }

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
