using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class SpecReaderTests
{
    private const string Rows = "0.4 9 2\n0.6 7 4\n0.8 5 8\n";

    public static void SecondsAreTheExposureUnlessTheScanCountsToAMonitor()
    {
        foreach (
            var (preset, exposure) in new (string, double[])[]
            {
                ("#T 1  (Seconds)", [1, 2, 4]),
                ("#M 1000  (mon)", [1, 1, 1]),
            }
        )
        {
            // The last column is a clock, so the one before it is the detector.
            FitCurve curve = Spec($"{preset}\n#L th  det  Seconds\n{Rows}").Curve();
            Near([9, 7, 5], curve.Data);
            Near(exposure, curve.Exposure, what: preset);
        }
    }

    public static void NamesArePartedByTwoSpacesOrElseByOneAndMotorsAreInDegrees()
    {
        foreach (
            var (names, second, first) in new[]
            {
                ("th  Ring Current  det", "Ring Current", 0.4),
                ("tth mon det", "mon", 0.2),
                ("eta\tI 0\tdet", "I 0", 0.4),
            }
        )
        {
            Measured file = Spec($"#G4 0 0 0 0.86 7\n#L {names}\n{Rows}");
            Near([first, 1.5 * first, 2 * first], file.Degrees, what: names);
            new Columns(file.Data.ToTable()).Has(second, [9.0, 7, 5]).Has("det", [2.0, 4, 8]);
            Assert.Equal(0.86, file.Wavelength, 1e-8);
        }
    }

    public static void ANewFileHeaderEndsAScanAndAScanNeedsPoints()
    {
        Measured file = Spec($"#L th  mon  det\n{Rows}#F again\n1 2 3\n#S 2  ascan th 0 1 2 1\n#L th  det\n");
        Assert.Equal(["1", "2"], file.Scans);
        Assert.Equal(3, file.Scan("1.1").ToTable().RowCount);
        Scratch.Refused(() => file.Scan("2"), "no points");
    }

    private static Measured Spec(string text) => new("#F x\n#S 1  ascan\n" + text);
}
