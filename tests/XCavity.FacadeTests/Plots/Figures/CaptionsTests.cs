using XCavity.Plots;
using static XCavity.FacadeTests.Scratch;
using static XCavity.FacadeTests.Words;

namespace XCavity.FacadeTests;

public static class CaptionsTests
{
    public static void AxesKeepTheUsersUnitsAndAFewValuesAreCurves()
    {
        string[] lines = Drawn.Texts(Typed("spectrum", ("angle", "0.14,0.15deg"), ("detuning", "-10:10:41mm/s")));
        Assert.Subset(
            lines.ToHashSet(),
            new HashSet<string> { "Detuning Δ (mm/s)", "−10", "10", "θ = 0.14°", "θ = 0.15°" }
        );
        Assert.DoesNotContain("100", lines);
        Shows(Typed("rocking", ("angle", "@" + Example("grown.ras"))), "Scattering angle 2θ (°)", "5.0");
        Shows(Typed("spectrum", ("angle", "2:4:8"), ("detuning", "-9:9:9")), "Angle θ (mrad)", "Reflectance R");
        Assert.Throws<InputException>(() =>
            Figure.Of(
                Sample.Parse(Textbook.OneLayer).RockingMinima(1),
                new() { Units = new Dictionary<string, string> { ["angle"] = "furlong" } }
            )
        );
    }

    public static void AMeasuredMomentumTransferStaysOne()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("q.dat", "# q(1/nm) R\n1 0.5\n3 0.1\n5 0.01\n");
        Shows(Typed("rocking", ("angle", "@" + file)), "Momentum transfer q (nm⁻¹)", "1.0", "5.0");
    }
}
