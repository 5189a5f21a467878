using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class SpecReaderTests
{
    private const string Points = "0.4 9 2\n0.6 7 4\n0.8 5 8\n";

    public static void SpecSkipsMcaLinesAndListsItsScans()
    {
        string scan =
            "#S 8  a2scan tth 0.4 3.4 th 0.2 1.7 30 1\n#G4 0 0 0 1.5406 0\n#L tth  Ring Current  Seconds  det\n";
        string text =
            $"#F x\n{scan}1 2 3 4\n{scan}"
            + Rows(t => $"{2 * t} 100.1 1 {Counts(t)}\n@A 1 2 3 4\\\n 5 6 7 8")
            + "3.5 100\n#C aborted\n";
        Fits(text, "scan: 8.2, columns: [tth, det]", "cut short", "aborted");
        using var scratch = new Scratch();
        ResultTable scans = DataFile.Inspect(scratch.Write("a", text)).ToTable();
        Assert.Equal(["8", "8.2"], scans["scan"].Labels!);
        Assert.Equal([1, 31], scans["points"].ToArray());
    }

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
            FitCurve curve = Spec($"{preset}\n#L th  det  Seconds\n{Points}").Curve();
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
            Measured file = Spec($"#G4 0 0 0 0.86 7\n#L {names}\n{Points}");
            Near([first, 1.5 * first, 2 * first], file.Degrees, what: names);
            new Columns(file.Data.ToTable()).Has(second, [9.0, 7, 5]).Has("det", [2.0, 4, 8]);
            Assert.Equal(0.86, file.Wavelength, 1e-8);
        }
    }

    public static void ANewFileHeaderEndsAScanAndAScanNeedsPoints()
    {
        Measured file = Spec($"#L th  mon  det\n{Points}#F again\n1 2 3\n#S 2  ascan th 0 1 2 1\n#L th  det\n");
        Assert.Equal(["1", "2"], file.Scans);
        Assert.Equal(3, file.Scan("1.1").ToTable().RowCount);
        Scratch.Refused(() => file.Scan("2"), "no points");
    }

    public static void TheAxisIsTheMotorThatTheScanNames()
    {
        foreach (
            var (command, names, first) in new[]
            {
                ("ascan th 0 1 2 1", "Pt_No  chi  th  det", 0.4),
                ("ascan om 0 1 2 1", "Pt_No  dt  Theta  det", 0.4),
                ("ascan del 0 1 2 1", "Pt_No  chi  del  det", 0.2),
                ("ascan 2T 0 1 2 1", "Pt_No  chi  2T  det", 0.2),
                ("ascan del 0 1 2 1", "Pt_No  dt  Delta  det", 0.2),
            }
        )
        {
            Near(
                [first, 2 * first],
                new Measured($"#S 1 {command}\n#L {names}\n0 7 0.4 9\n1 7 0.8 5\n").Degrees,
                what: names
            );
        }
    }

    public static void AFileThatEndsWithinANumberWasCut()
    {
        Measured cut = Spec("#L th  det\n0.4 1716\n0.6 1216\n0.8 90");
        Near([1716, 1216], cut.Curve().Data);
        cut.Warns("line 6: the file may be cut short");
        Spec("#L th  det\n0.4 1.7e+03\n0.6 1.2e+03\n0.8 9.0e+0").Warns("cut short");
        Spec("#L th  det\n0.4 1.7e+03\n0.6 1.2e+03\n0.8 9.0e+02").Warns();
    }

    public static void ACommentGivesTheEnergyOrDisagreesWithTheGeometry()
    {
        Assert.Equal(12.5, Spec("#C energy = 12.5 keV\n#L th  det\n1 2\n3 4\n").Data.EnergyKiloelectronvolts);
        Spec("#G4 0 0 0 1.54\n#C energy = 12.5 keV\n#L th  det\n1 2\n3 4\n").Warns("two photon energies");
    }

    private static Measured Spec(string text) => new("#F x\n#S 1  ascan\n" + text);

    public static void ACommentAboveAllScansGivesTheEnergyOfThoseThatHaveNone()
    {
        var file = new Measured(
            "#F a\n#C Cu Ka\n#S 1 ascan\n#L th  det\n1 2\n2 1\n#S 2 ascan\n#C energy 12 keV\n#L th  det\n1 2\n2 1\n"
        );
        Assert.Equal(8.0478, file.Scan("1").EnergyKiloelectronvolts!.Value, 1e-4);
        Assert.Equal(12, file.Scan("2").EnergyKiloelectronvolts);
    }
}
