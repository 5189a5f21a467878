using System.Text;
using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class RasReaderTests
{
    private const string Points = "0.4 900 10\n0.6 700 1\n0.8 500 1\n";

    public static void RasGivesItsScansAttenuationAndWavelengthFromShiftJis()
    {
        static string Scan(string axis, string rows) =>
            $"*RAS_DATA_START\n*RAS_HEADER_START\n*FILE_COMMENT \"反射率の測定\"\n*HW_XG_WAVE_LENGTH_ALPHA1 \"1.5406\"\n*MEAS_SCAN_AXIS_X \"{axis}\"\n*RAS_HEADER_END\n*RAS_INT_START\n{rows}";
        // The second scan ends in the middle of a number.
        string text =
            Scan("Omega", "0.1 5 1\n0.2 6 1\n*RAS_INT_END\n*RAS_DATA_END\n")
            + Scan("2θ/θ", Rows(t => $"{2 * t} {Counts(t) / Absorber(t)} {Absorber(t)}") + "3.5 1");
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(text.ReplaceLineEndings("\r\n"));
        FitResult fit = Fits(bytes, "scan: 2", "cut short");
        Assert.Equal(1e6, fit.Curves[0].Scale, 1e2);
        Refused(() => Fit(bytes, ""), "2 scans", "scan:");
        Refused(() => Fit(bytes, "scan: 3"), "no scan '3'", "1, 2");
    }

    public static void ARateIsMultipliedByTheTimeThatItsSpeedGives()
    {
        // A step of 0.2° at 3°/min takes 4 s.
        foreach (var (unit, seconds) in new[] { ("deg/min", 4), ("s", 3), ("sec", 3), ("sec.", 3) })
        {
            string[] speed = ["MEAS_SCAN_STEP 0.2", "MEAS_SCAN_SPEED 3", "MEAS_SCAN_SPEED_UNIT " + unit];
            FitCurve curve = Ras([.. speed, "MEAS_SCAN_UNIT_Y cps"]).Curve();
            Near([900 * seconds, 700 * seconds, 500 * seconds], curve.Data);
            Near([0.1, 1, 1], curve.Exposure);
            Near([900, 700, 500], Ras([.. speed, "MEAS_SCAN_UNIT_Y counts"]).Curve().Data);
        }
    }

    public static void TheWavelengthIsThatOfTheLineInUseAndHasItsUnit()
    {
        string[] lines =
        [
            "HW_XG_WAVE_LENGTH_ALPHA1 1.5406",
            "HW_XG_WAVE_LENGTH_ALPHA2 1.5444",
            "HW_XG_WAVE_LENGTH_BETA 1.3922",
        ];
        Assert.Equal(1.5406, Ras([.. lines, "MEAS_COND_XG_WAVE_TYPE Ka1"]).Wavelength, 1e-8);
        Assert.Equal(1.3922, Ras([.. lines, "MEAS_COND_XG_WAVE_TYPE Kb"]).Wavelength, 1e-8);
        Assert.Equal(1.5406, Ras(["HW_XG_WAVE_LENGTH_ALPHA1 0.15406", "HW_XG_WAVE_LENGTH_UNIT nm"]).Wavelength, 1e-8);
        Assert.Null(Ras([]).Data.EnergyKiloelectronvolts);
        Ras([.. lines, "HW_XG_WAVE_LENGTH_UNIT furlong"]).Warns("not used");
    }

    public static void TheAxisThatIsNamedFirstHasThePositions()
    {
        foreach (
            var (axis, first, isCoupled) in new[]
            {
                ("TwoThetaTheta", 0.2, true),
                ("Theta/2-Theta", 0.2, true),
                ("TwoThetaOmega", 0.2, true),
                ("Omega/2-Theta", 0.4, true),
                ("Omega", 0.4, false),
                ("TwoTheta", 0.2, false),
            }
        )
        {
            foreach (
                Measured file in new[]
                {
                    Ras(["MEAS_SCAN_AXIS_X " + axis]),
                    Ras(["MEAS_SCAN_AXIS_X 軸", "MEAS_SCAN_AXIS_X_INTERNAL " + axis]),
                }
            )
            {
                Near([first, 1.5 * first, 2 * first], file.Degrees, what: axis);
                file.Warns(isCoupled ? [] : ["alone"]);
            }
        }
        Near([0.2, 0.3, 0.4], Ras(["MEAS_SCAN_UNIT_X mrad"]).Curve().Axis);
    }

    public static void TheColumnsAreTheFilesWithOrWithoutAnAttenuation()
    {
        new Columns(Ras([]).Data.ToTable())
            .Has("TwoThetaTheta", [0.4, 0.6, 0.8])
            .Has("counts", [900.0, 700, 500])
            .Has("attenuation", [10.0, 1, 1])
            .AndNoOthers();
        new Columns(Ras([], "0,4 900\n0,6 700\n").Data.ToTable())
            .Has("TwoThetaTheta", [0.4, 0.6])
            .Has("counts", [900.0, 700])
            .AndNoOthers();
        Scratch.Refused(() => Ras([], "0.4 900 1\n0.6 700\n0.8 500 1\n").Data, "line 5", "3 values");
    }

    private static Measured Ras(string[] keys, string rows = Points) =>
        new(
            "*RAS_HEADER_START\n"
                + string.Concat(keys.Select(key => key.Split(' ')).Select(key => $"*{key[0]} \"{key[1]}\"\n"))
                + $"*RAS_HEADER_END\n*RAS_INT_START\n{rows}*RAS_INT_END\n"
        );
}
