using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class DataFileTests
{
    public static void EveryWayToWriteTwoThetaIsHalved()
    {
        foreach (
            string header in new[]
            {
                "# 2 theta\t\tI",
                "Scattering angle 2θ (deg)\tcounts",
                "2*theta counts",
                "Two Theta counts",
                "x(2\\theta) y",
                "TTH I",
            }
        )
        {
            Fits($"{header}\n" + Rows(t => $"{2 * t}\t{Counts(t)}"), "energy: 8.04778, angle_unit: deg");
        }
        Fits(Rows(t => $"{2 * t} {Counts(t)}"), "energy: 8.04778, angle_unit: deg, axis: 2theta");
        Fits("2theta(deg) I\n" + Rows(t => $"{t} {Counts(t)}"), "energy: 8.04778, axis: theta");
    }

    public static void DoubtfulColumnsAreToldAndFaultsOutsideTheRangeDoNoHarm()
    {
        const string Known = "energy: 8.04778, angle_unit: deg, axis: theta";
        Fits(Rows(t => $"{-t} {Counts(t)}"), Known, "negative");
        Fits(Rows(t => $"{t} {Counts(t)} 1"), Known, "third column");
        Fits(Rows(t => $"{t} {Counts(t) / Absorber(t)} {Absorber(t)}"), Known + ", attenuation: 3, cost: poisson");
        Assert.Contains(Fit(Rows(t => $"{t} {Counts(t)}"), "angle_unit: deg").Warnings, warning =>
            warning.Contains("photon energy", StringComparison.Ordinal)
        );
        string flawed = "theta I error\n" + Rows(t => $"{t} {Counts(t)} 10") + "2 5 -1\n3 nan 1\n";
        Fits(flawed, Known + ", range: [0, 1.9]");
        Refused(() => Fit(flawed, Known + ", range: [0, 2.5]"), "line 33", "cannot be negative");
    }

    public static void AHeaderGivesTheEnergyAndASavedCopyKeepsItWithTheResolution()
    {
        string rows = Rows(t => $"{t} {Counts(t)}");
        Fits("# Cu Kα\n" + rows, "angle_unit: deg, axis: theta");
        Fits(
            "# Anode: Mo\n# E = 12 keV\n" + rows,
            "angle_unit: deg, axis: theta, energy: 8.04778",
            "two photon energies"
        );
        using var scratch = new Scratch();
        new Measured("# E = 12 keV\nQ R dR dQ_FWHM\n0.1 9 3 0.0235482\n0.2 4 2 0.0470964\n")
            .Data.ToTable()
            .Save(scratch["a.csv"]);
        DataFile saved = DataFile.Load(scratch["a.csv"]);
        Assert.Equal(12, saved.EnergyKiloelectronvolts);
        Columns.Near([0.01, 0.02], saved.ToTable()["sigma_q"].ToArray(), 1e-6);
    }
}
