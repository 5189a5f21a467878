using System.Globalization;
using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class SampleTests
{
    public static void AStreamedMapHasTheRowsOfTheWholeOne()
    {
        var (sample, angles, detunings) = (
            Sample.Parse(Eit),
            AngleGrid.FromMilliradians(2, 6, 1100),
            DetuningGrid.FromLinewidths(-50, 50, 1000)
        );
        ResultTable[] parts = [.. sample.StreamSpectrumMap(angles, detunings)];
        ResultTable whole = sample.SpectrumMap(angles, detunings).ToTable();
        Assert.True(parts.Length > 1);
        Assert.All(["angle_mrad", "R"], name =>
            Assert.True(whole[name].ToArray().SequenceEqual(parts.SelectMany(part => part[name].ToArray())))
        );
    }

    public static void ASampleBuiltInCodeEqualsItsFile()
    {
        Material platinum = Material.FromFormula("Pt"),
            carbon = Material.FromFormula("C");
        Material iron = Material
            .FromFormula("Fe")
            .WithIsotope("Fe-57", 0.95, 0.8)
            .WithSites(new Site { MagneticField = 33, FieldDirection = Direction.Along(1, 0, 1) });
        var built = new Sample(
            [new(platinum, 2.2), new(carbon, 16), new(iron, 1.2), new(carbon, 16), new(platinum, 13)],
            Material.FromFormula("Si")
        );
        AssertSameSpectrum(Sample.Load(Example("magnetic.yaml")), built);
    }

    public static void LimitsAreRefusedAtOnce()
    {
        Refused(
            () =>
                Paper.StreamSpectrumMap(
                    AngleGrid.FromMilliradians(1, 9, 2_000_000_000),
                    DetuningGrid.FromLinewidths(-9, 9, 2_000_000_000)
                ),
            "points",
            "10,000,000,000"
        );
        Refused(() => Paper.RockingCurve(AngleGrid.FromMilliradians(1, 9, 2_000_000_000)), "memory");
        Refused(() => AngleGrid.Parse("91deg"), "90°");
        Refused(() => Method.ParseModes("1-2000000000"), "--modes", "5,000");
        Refused(() => Method.FewMode([0]), "mode 0");
        Assert.False(Sample.TryParse("Pt | | Si", out _));
    }

    public static void TheLocaleChangesNothing()
    {
        static string Table(string culture)
        {
            CultureInfo before = CultureInfo.CurrentCulture;
            CultureInfo.CurrentCulture = new(culture);
            try
            {
                using var text = new MemoryStream();
                Sample sample = Sample.Parse("Pt 2.2 | C 16,5 | 57Fe 0.6 | Pt 1e-1 | TiO2 3 | Si");
                ResultTable.WriteCsv([sample.LevelScheme(Angle.Parse("0.2DEG")).ToTable()], text);
                return System.Text.Encoding.UTF8.GetString(text.ToArray())
                    + Assert.Throws<InputException>(() => Method.Green(-3)).Message;
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        }

        Assert.All(["de-DE", "tr-TR", "fr-FR"], culture => Assert.Equal(Table(""), Table(culture)));
    }
}
