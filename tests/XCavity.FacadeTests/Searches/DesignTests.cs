using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class DesignTests
{
    public static void ACancelledDesignKeepsItsBest()
    {
        using var cancellation = new CancellationTokenSource();
        var (best, calls) = (double.NegativeInfinity, 0);
        double Decay(LevelScheme scheme)
        {
            if (++calls == 500)
                cancellation.Cancel();
            best = calls <= 500 ? Math.Max(best, scheme.Decay[0, 0].Real) : best;
            return scheme.Decay[0, 0].Real;
        }

        DesignResult design = Guides.Design(
            [Goal.Maximize("mine", Decay)],
            AngleRange.Parse("2:6"),
            execution: new() { Threads = 1, CancellationToken = cancellation.Token }
        );
        Assert.Equal(best, design.Values[0]);
        Assert.InRange(calls, 500, 600);
        Assert.Contains(design.Warnings, warning => warning.Contains("stopped early", StringComparison.Ordinal));
    }
}
