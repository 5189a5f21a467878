using static System.FormattableString;
using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class XrdmlReaderTests
{
    private const string Counted = "<counts>900 700 500</counts>";

    private const string Copper =
        "<kAlpha1 unit='Angstrom'>1.5406</kAlpha1><kAlpha2>1.5445</kAlpha2><kBeta>1.3922</kBeta><ratioKAlpha2KAlpha1>0.5</ratioKAlpha2KAlpha1>";

    private static readonly string Coupled = Moving("Omega", 0.25, 0.45) + Moving("2Theta", 0.4, 0.8);

    public static void XrdmlUndoesOldIntensitiesFollowsCountingTimesAndRefusesEntities()
    {
        static string List(Func<double, double> value) =>
            string.Join(' ', Thetas.Select(t => Invariant($"{value(t)}")));
        static string Xrdml(string points) =>
            $"<xrdMeasurements xmlns=\"urn:x\"><xrdMeasurement><usedWavelength><kAlpha1 unit=\"Angstrom\">1.5406</kAlpha1></usedWavelength><scan scanAxis=\"Gonio\"><dataPoints><positions axis=\"2Theta\" unit=\"deg\"><listPositions>{List(t => 2 * t)}</listPositions></positions><beamAttenuationFactors>{List(Absorber)}</beamAttenuationFactors>{points}</dataPoints></scan></xrdMeasurement></xrdMeasurements>";
        string old = Xrdml($"<intensities>{List(Counts)}</intensities>");
        Assert.Equal(Counts(0.2) / 100, Fits(old, "scale: 1e6").Curves[0].Data[0], 1e-9);
        Fits(
            Xrdml(
                $"<countingTimes>{List(t => 10 * t)}</countingTimes><counts>{List(t => 5 * t * Counts(t) / Absorber(t))}</counts>"
            ),
            "scale: 1e6"
        );
        Refused(() => Fit("<!DOCTYPE x [<!ENTITY a \"1\">]>" + old, ""), "entities");
        Refused(() => Fit(old[..^90], ""), "cut short");
    }

    public static void TheWavelengthIsTheIntendedOneAndKAlphaWeighsItsFirstLineTwice()
    {
        static double Wavelength(string intended, string lines = Copper) =>
            Xrdml(
                $"<usedWavelength intended='{intended}'>{lines}</usedWavelength>" + Scan(Coupled + Counted)
            ).Wavelength;
        Near(
            [1.5419, 1.5406, 1.5445, 1.3922, 1.5406],
            [
                Wavelength("K-Alpha"),
                Wavelength("K-Alpha 1"),
                Wavelength("K-Alpha 2"),
                Wavelength("K-Beta"),
                Wavelength("K-Alpha", "<kAlpha1 unit='nm'>0.15406</kAlpha1>"),
            ],
            1e-8
        );
    }

    public static void TwoThetaIsTheAxisWhereItMovesAndALoneAxisIsTold()
    {
        foreach (
            var (positions, drive, first, isCoupled) in new[]
            {
                (Coupled, "Gonio", 0.2, true),
                (Moving("2Theta", 0.4, 0.8), "2Theta-Omega", 0.2, true),
                (Moving("2Theta", 0.4, 0.8) + Moving("Omega", 1, 1), "2Theta", 0.2, false),
                (Moving("2Theta", 1, 1) + Moving("Omega", 0.4, 0.8), "Omega", 0.4, false),
            }
        )
        {
            Measured file = Xrdml(Scan(positions + Counted, $"scanAxis='{drive}'"));
            Near([first, 1.5 * first, 2 * first], file.Degrees, what: drive);
            file.Warns(isCoupled ? [] : ["alone"]);
        }
        Scratch.Refused(() => Xrdml(Scan(Moving("2Theta", 1, 1) + Counted)).Data, "No axis moves");
        Scratch.Refused(() => Xrdml(Scan(Coupled)).Data, "neither counts nor intensities");
    }

    public static void CommonTimesAndFactorsGiveBackWhatTheDetectorCounted()
    {
        const string Common =
            "<commonCountingTime>3</commonCountingTime><commonBeamAttenuationFactor>10</commonBeamAttenuationFactor>";
        foreach (
            var (signal, factor) in new[]
            {
                (Counted, 1),
                ("<intensities unit='counts'>900 700 500</intensities>", 0.1),
                ("<intensities unit='cps'>900 700 500</intensities>", 0.3),
                ("<counts unit='counts per second'>900 700 500</counts>", 3),
            }
        )
        {
            FitCurve curve = Xrdml(Scan(Coupled + Common + signal)).Curve();
            Near([900 * factor, 700 * factor, 500 * factor], curve.Data, what: signal);
            Near([0.1, 0.1, 0.1], curve.Exposure);
        }
    }

    public static void ScansKeepTheirOwnNumbersAndTheirDoubts()
    {
        string Numbered(int number) => Scan($"{Coupled}<counts>{number} 1 1</counts>", $"appendNumber='{number}'");
        Assert.Equal(["4", "7"], Xrdml(Numbered(4) + Numbered(7)).Scans);
        Assert.Equal(7, Xrdml(Numbered(4) + Numbered(7)).Scan("7").ToTable()["counts"][0]);
        Assert.Equal(["1", "2"], Xrdml(Numbered(4) + Numbered(4)).Scans);
        Xrdml(Scan(Coupled + Counted, "status='Completed'")).Warns();
        Xrdml(Scan(Coupled + Counted, "status='Aborted'")).Warns("Aborted");
        Xrdml(Scan(Coupled + Counted + "<divergenceCorrections>1 2 3</divergenceCorrections>")).Warns("not applied");
    }

    public static void ACrystalInTheIncidentBeamPassesKAlpha1Alone()
    {
        foreach (
            var (path, optic, wavelength) in new[]
            {
                ("incidentBeamPath", "<monochromator name='4xGe(220)'/>", 1.5406),
                ("incidentBeamPath", "<xRayMirror hybrid='true'/>", 1.5406),
                ("incidentBeamPath", "<xRayMirror hybrid='false'/>", 1.5419),
                ("incidentBeamPath", "<monochromator><crystal>Graphite</crystal></monochromator>", 1.5419),
                ("diffractedBeamPath", "<monochromator/>", 1.5419),
            }
        )
        {
            string light = $"<usedWavelength intended='K-Alpha'>{Copper}</usedWavelength><{path}>{optic}</{path}>";
            Assert.Equal(wavelength, Xrdml(light + Scan(Coupled + Counted)).Wavelength, 1e-7);
        }
    }

    private static string Moving(string axis, double start, double end) =>
        FormattableString.Invariant(
            $"<positions axis='{axis}' unit='deg'><startPosition>{start}</startPosition><endPosition>{end}</endPosition></positions>"
        );

    private static string Scan(string points, string attributes = "") =>
        $"<scan {attributes}><dataPoints>{points}</dataPoints></scan>";

    private static Measured Xrdml(string content) =>
        new($"<xrdMeasurements><xrdMeasurement>{content}</xrdMeasurement></xrdMeasurements>");
}
