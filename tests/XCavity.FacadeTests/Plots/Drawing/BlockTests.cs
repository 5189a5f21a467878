using XCavity.Plots;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class BlockTests
{
    public static void StackedPanelsShareTheirAxisAndLegend()
    {
        string[] texts = Drawn.Texts(
            Figure.Of(Sample.Parse(Eit).LevelSchemes(AngleGrid.FromMilliradians(2.3, 4, 60)).ToPoleTable())
        );
        foreach (string once in new[] { "Angle θ (mrad)", "pole 2", "Shift (γ)", "Width (γ)" })
            Assert.Single(texts, once);
    }
}
