using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class DataReadersTests
{
    private static readonly Measured Three = new(
        string.Concat(Enumerable.Range(1, 3).Select(i => $"#S {i} ascan th\n#L th  det\n1 {Math.Pow(10, i)}\n2 {i}\n"))
    );

    public static void ARangeOrAListOfScansIsAddedUp()
    {
        Near([1110, 6], Three.Curve("scan: 1-3").Data);
        Near([1010, 4], Three.Curve("scan: [1, 3]").Data);
        Near([1110, 6], Three.Scan("3, 1-2").ToTable()["det"].ToArray());
        Refused(() => Three.Scan("2-4"), "no scan '4'");
        Refused(() => Three.Scan("1-2,2"), "twice");
        Refused(() => Three.Scan("3-1"), "Write 1-3");
    }

    public static void ASumOfReflectivitiesSaysWhichScaleItNeeds()
    {
        string Set(string name) =>
            $"# data_set: {name}\n" + Rows(t => $"{t} {Airy(Math.Sin(double.DegreesToRadians(t)))}");
        string text =
            "# # ORSO reflectivity data file\n# columns: [{name: theta, unit: deg}, {name: R}]\n"
            + Set("1")
            + Set("2")
            + Set("1-2");
        Assert.Contains(Fit(text, "energy: 8.04778, scan: [1, 2]").Warnings, warning =>
            warning.Contains("scale: 2", StringComparison.Ordinal)
        );
        Fits(text, "energy: 8.04778, scan: [1, 2], scale: 2");
        Fits(text, "energy: 8.04778, scan: 1-2");
    }

    public static void AnAbsorberMayLeaveTheBeamAtAnotherPointInEachScanOfASum()
    {
        string Scan(int number, double until, double monitor) =>
            $"#S {number} ascan th\n#L th  att  mon  det\n"
            + Rows(t =>
                $"{t} {(t < until ? 100 : 1)} {monitor} {Math.Round(monitor * Counts(t) / (t < until ? 100 : 1))}"
            );
        const string Keys = "energy: 8.04778, columns: [th, det], scan: [1, 2], attenuation: att";
        Fits(Scan(1, 0.5, 10) + Scan(2, 0.8, 10), Keys);
        Assert.Equal(
            "scan, scan 1, 2",
            Fits(Scan(1, 0.5, 10) + Scan(2, 0.8, 30), Keys + ", monitor: mon").Curves[0].Source
        );
    }
}
