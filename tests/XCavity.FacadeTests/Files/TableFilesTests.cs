using System.Xml.Linq;
using XCavity.Plots;
using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class TableFilesTests
{
    private static readonly string[] Formats = ["csv", "json", "h5", "ort"];

    public static void EveryFormatReadsBackWholeAndMakesItsResultAgain()
    {
        using var scratch = new Scratch();
        ResultTable rocking = Magnet
            .RockingCurve(
                AngleGrid.FromMilliradians(1, 6, 7),
                beam: new Beam { Divergence = Angle.FromMilliradians(0.1) }
            )
            .ToTable();
        ResultTable map = Magnet
            .SpectrumMap(AngleGrid.FromMilliradians(2, 3, 3), DetuningGrid.FromLinewidths(-60, 60, 5))
            .ToTable();
        ResultTable named = FanoFit.Of(DataFile.Load(Example("spectrum.dat"))).ToTable();
        var cases =
            from table in new[] { rocking, map, named }
            from format in Formats
            where format != "ort" || table == rocking
            select (table, "result." + format);
        foreach (var (table, name) in cases)
        {
            table.Save(scratch[name]);
            ResultTable read = ResultTable.Load(scratch[name]);
            Assert.Equal(Csv(table), Csv(read));
            if (table == map)
            {
                Assert.Equal(
                    Csv(map),
                    scratch
                        .Run([
                            "spectrum",
                            name,
                            .. read.Settings.SelectMany(setting => new[] { "--" + setting.Key, setting.Value }),
                        ])
                        .Output
                );
            }
        }
    }

    public static void FilesOfFormatOneStillOpen()
    {
        static string Fixture(string name) => Path.Combine(Repository, "tests", "fixtures", "format-1", name);
        SampleModel model = SampleModel.Load(Fixture("sample.yaml"));
        Assert.Equal([new Parameter("guide", 16, 10, 25)], model.Parameters);
        Assert.Equal(
            [2.2, 16, 0.6, 1, 0.5, 1, 0.5, 13],
            model.Sample.Layers.Select(layer => layer.ThicknessNanometers)
        );
        foreach (string format in Formats)
        {
            ResultTable table = ResultTable.Load(Fixture("rocking." + format));
            Assert.Equal(
                ["angle_mrad", "R", "r_re", "r_im", "t_re", "t_im"],
                table.Columns.Select(column => column.Name)
            );
            Assert.Equal([2, 3, 4, 5, 6], table["angle_mrad"].ToArray());
            Assert.Equal(
                table["R"].ToArray(),
                Sample.Load(Fixture("rocking." + format)).RockingCurve(AngleGrid.FromMilliradians(2, 6, 5)).Reflectance,
                (a, b) => Math.Abs(a - b) < 1e-12
            );
        }

        using var scratch = new Scratch();
        Sweep.Merge([Fixture("sweep.part-2-of-2.csv"), Fixture("sweep.part-1-of-2.csv")], scratch["merged.csv"]);
        Assert.Equal(File.ReadAllText(Fixture("sweep.csv")), File.ReadAllText(scratch["merged.csv"]));
        Assert.Equal([10, 15, 20], ResultTable.Load(Fixture("sweep.csv"))["guide"].ToArray());
    }

    public static void AResultThatWasCutShortIsRefused()
    {
        using var scratch = new Scratch();
        string whole = Csv(Magnet.RockingCurve(AngleGrid.FromMilliradians(1, 6, 5)).ToTable());
        Refused(
            () => ResultTable.Load(scratch.Write("cut.csv", whole[..(whole.TrimEnd().LastIndexOf('\n') + 1)])),
            "cut.csv",
            "cut short"
        );
    }

    public static void AUsersTextStaysText()
    {
        using var scratch = new Scratch();
        const string Name = "<script>γ&\"x\"</script>";
        var sample = new Sample([new(Material.FromIndex(Name, 1e-5, 1e-7), 20)], Material.FromFormula("Si"));
        Figure.Of(sample.Field(Angle.FromMilliradians(5), sample.SuggestDepths())).Save(scratch["field.svg"]);
        XDocument svg = XDocument.Load(scratch["field.svg"]);
        Assert.Contains(svg.Descendants(), element => element.Name.LocalName == "text" && element.Value.Trim() == Name);
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");

        string csv = Csv(DataFile.Load(scratch.Write("odd.dat", "=1+1\t@SUM(A1,=A2)\n1\t2\n")).ToTable());
        Assert.Contains("\n'=1+1,\"'@SUM(A1,=A2)\"\n", csv, StringComparison.Ordinal);
    }
}
