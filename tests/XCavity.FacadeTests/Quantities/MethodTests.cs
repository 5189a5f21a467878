using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class MethodTests
{
    public static void AResultTellsTheChoicesOfItsMethod()
    {
        Angle angle = Angle.Parse("min3", Paper);
        Spectrum exact = Paper.Spectrum(angle, FiftyWide),
            green = Paper.Spectrum(angle, FiftyWide, Method.Green()),
            modes = Paper.Spectrum(angle, FiftyWide, Method.FewMode());
        Assert.True(green.Method.EnsemblesPerLayer > 10 && modes.Method.Modes!.Count > 10);
        Assert.All([green, modes], spectrum =>
            Assert.InRange(spectrum.Amplitude.Zip(exact.Amplitude, (a, b) => (a - b).Magnitude).Max(), 1e-9, 1e-3)
        );
    }
}
