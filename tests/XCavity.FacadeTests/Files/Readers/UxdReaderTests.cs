using System.Text;
using static System.FormattableString;
using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class UxdReaderTests
{
    public static void UxdGivesRangesOfPairsOrOfRates()
    {
        string text =
            "; Content of the file\n_FILEVERSION=2\n_SAMPLE='Müller 5°'\n_WL1=1.540600\n_DRIVE='COUPLED'\n_STEPTIME=1\n_2THETACOUNTS\n"
            + Rows(t => $"{2 * t}\t{Counts(t)}")
            + "; (Data for Range number 2)\n_STEPTIME = 4.0\n_STEPSIZE=0.1\n_START=0.4\n_CPS\n"
            + string.Concat(
                Thetas.Chunk(8).Select(row => string.Join("  ", row.Select(t => Invariant($"{Counts(t) / 4}"))) + "\n")
            );
        FitResult pairs = Fits(Encoding.Latin1.GetBytes(text), "scan: 1");
        Assert.Equal(
            pairs.Curves[0].Data,
            Fits(Encoding.Latin1.GetBytes(text), "scan: 2").Curves[0].Data.AsEnumerable()
        );
    }

    public static void EachMarkSaysWhatItsNumbersAre()
    {
        foreach (
            var (range, counts, exposure) in new (string, double[], double[])[]
            {
                ("_2THETACOUNTS\n0.4 9\n0.6 7\n0.8 5", [9, 7, 5], [1, 1, 1]),
                ("_2THETACPS\n0.4 9\n0.6 7\n0.8 5", [27, 21, 15], [1, 1, 1]),
                ("_2THETACOUNTSTIME\n0.4 9 2\n0.6 7 4\n0.8 5 8", [9, 7, 5], [1, 2, 4]),
                ("_COUNTS\n9 7 ; a comment\n5", [9, 7, 5], [1, 1, 1]),
                ("_CPS\n9 7 5", [27, 21, 15], [1, 1, 1]),
                ("0.4 9\n0.6 7\n0.8 5", [9, 7, 5], [1, 1, 1]),
                ("9 7 5", [9, 7, 5], [1, 1, 1]),
                ("_COUNTS\n9 7 5\n_2THETA-I\n0.5 100", [9, 7, 5], [1, 1, 1]),
            }
        )
        {
            Measured file = Uxd("_STEPTIME=3\n_START=0.4\n_STEPSIZE=0.2\n" + range);
            Near([0.2, 0.3, 0.4], file.Degrees, what: range);
            Near(counts, file.Curve().Data, what: range);
            Near(exposure, file.Curve().Exposure, what: range);
        }
        Scratch.Refused(() => Uxd("_START=0.4\n_COUNTS\n9 7 5").Data, "_STEPSIZE");
    }

    public static void TheDriveTellsTheAngleAndTheWavelengthHasItsUnit()
    {
        const string Range = "_2THETACOUNTS\n0.4 9\n0.6 7";
        foreach (
            var (drive, first, isCoupled) in new[]
            {
                ("Unlocked Coupled", 0.2, true),
                ("THETA", 0.4, false),
                ("2THETA", 0.2, false),
            }
        )
        {
            Measured file = Uxd($"_DRIVE='{drive}'\n{Range}");
            Near([first, 1.5 * first], file.Degrees, what: drive);
            file.Warns(isCoupled ? [] : ["alone"]);
        }
        Assert.Equal(1.5406, Uxd("_WL1=1.5406\n_WL2=1.5444\n" + Range).Wavelength, 1e-8);
        Assert.Equal(1.5406, Uxd("_WL_UNIT='nm'\n_WL1=0.15406\n" + Range).Wavelength, 1e-8);
    }

    private static Measured Uxd(string text) => new($"_FILEVERSION=2\n{text}\n");
}
