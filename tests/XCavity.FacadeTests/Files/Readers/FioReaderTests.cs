using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class FioReaderTests
{
    public static void FioGivesItsEnergyAndAMonitor() =>
        Fits(
            "!\n%c\nascan om 0.2 1.7 30 1\n%p\nenergy = 8047.78\nsignalcounter = apd\n%d\n Col 1 mon DOUBLE\n Col 2 om DOUBLE\n Col 3 apd DOUBLE\n Col 4 t DOUBLE\n"
                + Rows(t => $" {1 + t} {t} {Math.Round(Counts(t) * (1 + t))} None")
                + "! Acquisition ended\n",
            "monitor: mon, scale: 1e6"
        );

    public static void TheEnergyIsInTheUnitThatItsSizeShowsOrElseAWavelength()
    {
        foreach (
            string light in new[]
            {
                "energy = 12398.41984332",
                "ENERGY = 12.39841984332\nwavelength = 2",
                "energy = 0\nwavelength = 1",
            }
        )
        {
            Assert.Equal(1, Fio("ascan om", light, "om", "apd", "exp_t01").Wavelength, 1e-8);
        }
    }

    public static void TheCommandNamesTheAxisAndTheOnlyCounterIsTheSignal()
    {
        foreach (string clock in new[] { "exp_t01", "sample_time", "exposure_time" })
        {
            FitCurve curve = Fio("timescan", "", "om", "the apd", clock).Curve();
            Near([0.4, 0.6, 0.8], curve.Axis.Select(mrad => mrad * 0.18 / Math.PI));
            Near([9, 7, 5], curve.Data);
            Near([1, 2, 4], curve.Exposure, what: clock);
        }
        Near([1, 2, 4], Fio("ascan tth 2 8", "signalcounter = b", "a", "b", "tth").Degrees);
        Near([2, 4, 8], Fio("ascan om", "signalcounter = b", "om", "a", "b").Curve().Data);
    }

    public static void AFileThatEndsWithinANumberWasCut()
    {
        var cut = new Measured("%d\n Col 1 th DOUBLE\n Col 2 apd DOUBLE\n 0.4 1716\n 0.6 1216\n 0.8 90");
        Near([1716, 1216], cut.Curve().Data);
        cut.Warns("cut short");
    }

    private static Measured Fio(string command, string parameters, params string[] names) =>
        new(
            $"%c\n{command}\n%p\n{parameters}\n%d\n"
                + string.Concat(names.Select((name, i) => $" Col {i + 1} {name} DOUBLE\n"))
                + " 0.4 9 2\n 0.6 7 4\n 0.8 5 8\n"
        );
}
