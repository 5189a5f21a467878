using XCavity.Plots;

namespace XCavity.FacadeTests;

public static class TextPlotTests
{
    public static void ARampRisesAcrossATerminal()
    {
        string[] rows = Figure
            .Lines("", "x", "y", [new("", [0, 7], [0, 5])])
            .ToText(40, 3, ascii: true)
            .Split('\n', StringSplitOptions.TrimEntries);
        Assert.Matches(@"^5 \| +\*+$", rows[1]);
        Assert.Matches(@"^0 \|\*+$", rows[3]);
        Assert.Matches(@"^0 +x +7$", rows[5]);
    }
}
