using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class X00ReaderTests
{
    public static void X00GivesItsAnglesItsWavelengthAndItsCounts()
    {
        string text = Head("2Theta/Omega", 31) + Rows(t => $"{Counts(t) / 2}");
        Assert.Equal(Counts(0.2), Fits(text, "").Curves[0].Data[0]);
    }

    public static void TheAnglesAreThoseOfTheAxisThatIsNamedFirst()
    {
        Near([0.2, 0.25], new Measured(Head("2Theta/Omega", 2) + "9\n7\n").Degrees);
        var omega = new Measured(Head("Omega/2Theta", 2) + "9\n7\n");
        Near([0.4, 0.5], omega.Degrees);
        Near([0.2, 0.25], omega.Curve("axis: 2theta").Axis.Select(mrad => mrad * 0.18 / Math.PI));
        Near([0.2, 0.25], new Measured(Head("Omega/2Theta\nTwoTheta, 0.45\nScanRange, 0.1", 2) + "9\n7\n").Degrees);
        new Measured(Head("Omega", 5) + "9\n7\n").Warns("2 of 5", "alone");
    }

    private static string Head(string axis, int points) =>
        $"HR-XRDScan\nReflection, 0 0 0\nWavelength, 1.5406\nGenkVmA, 45, 40\nScanAxis, {axis}\nFirstAngle, 0.4\nStepWidth, 0.1\nTimePerStep, 2\nNrOfData, {points}\nScanData\n";
}
