using System.Numerics;
using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class FewModeCavityTests
{
    public static void FewModeMatricesMultiplyToTheExactReflection()
    {
        Angle angle = Angle.FromMilliradians(4);
        FewModeCavity cavity = Paper.FewModeCavity(angle, [2, 5, 9]);
        Assert.Equal(Math.Sqrt(2.0 / 57) * Math.Sin(5 * Math.PI * 10 / 57), cavity.Shapes(10)[1], 1e-14);
        Assert.Equal(0.5, cavity.Overlaps(0, 28.5)[2, 2], 1e-14);
        Complex product =
            cavity.Background[0, 0] * cavity.InputOutput[0, 0] + cavity.Background[0, 1] * cavity.InputOutput[1, 0];
        Assert.Equal(0, (product - Paper.RockingCurve(AngleGrid.Of(angle)).Amplitude[0]).Magnitude, 1e-10);
        Assert.Equal(
            0,
            (
                cavity.Scattering(3, direct: true)[0, 0]
                - Paper.Spectrum(angle, DetuningGrid.FromLinewidths([3]), Method.FewMode([2, 5, 9])).Amplitude[0]
            ).Magnitude,
            1e-10
        );
    }
}
