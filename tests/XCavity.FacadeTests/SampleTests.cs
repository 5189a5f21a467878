using System.Globalization;
using System.Numerics;
using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class SampleTests
{
    public static void TheEitCavityHasThePapersCouplings()
    {
        LevelScheme scheme = Paper.LevelScheme(Paper.RockingMinimum(3));
        Assert.Equal(3.537145871913, scheme.Angle.Milliradians, 2e-7);
        Assert.Equal(6.21, scheme.Coupling[0, 1].Real, 0.025);
        Assert.Equal(56.56, scheme.Decay[1, 1].Real, 0.025);
        Assert.Equal(
            [(2, 15.0), (4, 24.5)],
            scheme.Levels.Select(level => (level.Layer, Math.Round(level.DepthNanometers, 9)))
        );
    }

    public static void ABareSurfaceIsFresnelsFormula()
    {
        var sample = new Sample([], Material.FromIndex("glass", 5e-6, 1e-7));
        RockingCurve curve = sample.RockingCurve(AngleGrid.FromDegrees(0.1, 0.3, 3));
        double s = Math.Sin(0.2 * Math.PI / 180);
        Complex n = new(1 - 5e-6, 1e-7),
            q = Complex.Sqrt(s * s + (n - 1) * (n + 1));
        Assert.Equal(0, (curve.Amplitude[1] - (s - q) / (s + q)).Magnitude, 1e-10);
        Assert.Equal(0, (curve.Transmission[1] - 2 * s / (s + q)).Magnitude, 1e-10);
    }

    public static void AMapIsIndexedByAngleThenDetuning()
    {
        SpectrumMap map = Paper.SpectrumMap(
            AngleGrid.FromMilliradians(2, 6, 5),
            FiftyWide,
            Method.Green(ensemblesPerLayer: 3)
        );
        Complex r = Paper.LevelScheme(Angle.FromMilliradians(3), Method.Green(3)).Reflection(FiftyWide)[47];
        Assert.Equal(r.Magnitude * r.Magnitude, map.Reflectance[1, 47], 1e-11);
        Assert.Throws<ArgumentOutOfRangeException>(() => map.Reflectance[0, 101]);
    }

    public static void AResultTellsTheChoicesOfItsMethod()
    {
        Angle angle = Angle.Parse("min3", Paper);
        Spectrum exact = Paper.Spectrum(angle, FiftyWide),
            green = Paper.Spectrum(angle, FiftyWide, Method.Green()),
            modes = Paper.Spectrum(angle, FiftyWide, Method.FewMode());
        Assert.True(green.Method.EnsemblesPerLayer > 10 && modes.Method.Modes!.Count > 10);
        Assert.All([green, modes], spectrum =>
            Assert.InRange(spectrum.Amplitude.Zip(exact.Amplitude, (a, b) => (a - b).Magnitude).Max(), 1e-9, 1e-3)
        );
    }

    public static void FewModeMatricesMultiplyToTheExactReflection()
    {
        Angle angle = Angle.FromMilliradians(4);
        FewModeCavity cavity = Paper.FewModeCavity(angle, [2, 5, 9]);
        Assert.Equal(Math.Sqrt(2.0 / 57) * Math.Sin(5 * Math.PI * 10 / 57), cavity.Shapes(10)[1], 1e-14);
        Assert.Equal(0.5, cavity.Overlaps(0, 28.5)[2, 2], 1e-14);
        Complex product =
            cavity.Background[0, 0] * cavity.InputOutput[0, 0] + cavity.Background[0, 1] * cavity.InputOutput[1, 0];
        Assert.Equal(0, (product - Paper.RockingCurve(AngleGrid.Of(angle)).Amplitude[0]).Magnitude, 1e-10);
        Assert.Equal(
            0,
            (
                cavity.Scattering(3, direct: true)[0, 0]
                - Paper.Spectrum(angle, DetuningGrid.FromLinewidths([3]), Method.FewMode([2, 5, 9])).Amplitude[0]
            ).Magnitude,
            1e-10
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

    public static void OrsoModelsAreReadWithTheirUnitsAndDefaults()
    {
        Sample orso = SampleModel
            .ParseYaml(
                """
                sample:
                  name: a film
                  model:
                    origin: a guess
                    stack: air | cap | back | bulk
                    sub_stacks:
                      pair: {sequence: [{material: 57Fe, thickness: 10}, {material: thin, thickness: {magnitude: 2, unit: nm}, roughness: 1}]}
                      back: {repetitions: -2, stack: pair}
                    layers:
                      cap: {composition: {Pt: 0.9}, thickness: 22}
                      bulk: {material: {formula: Si, number_density: 50, magnetic_moment: 0}, thickness: 0}
                    materials:
                      thin: {formula: C, rel_density: 0.5}
                    globals: {length_unit: angstrom}
                """
            )
            .Sample;
        Sample plain = SampleModel
            .ParseYaml(
                """
                stack: Pt 2.2 | 2 (thin 2 | 57Fe 1) | Si
                layers: {thin: {material: C, roughness: 0.1}}
                materials: {Pt: {mass_density: 19.305}, C: {mass_density: 1.13}, Si: {mass_density: 2.331811985078874}}
                globals: {roughness: 0.3}
                """
            )
            .Sample;
        AssertSameSpectrum(plain, orso);
        Assert.Contains(orso.Warnings, warning => warning.Contains("magnetic_moment", StringComparison.Ordinal));
    }

    public static void AnSldSetsTheCriticalAngle()
    {
        Sample sample = SampleModel.ParseYaml("{stack: m, materials: {m: {sld: 2e-5}}}").Sample;
        double critical = Math.Sqrt(4 * Math.PI * 2e-3) / (14.4125 / 0.1973269804593025);
        RockingCurve curve = sample.RockingCurve(AngleGrid.Of(Angle.FromRadians(Math.Asin(1.25 * critical))));
        Assert.Equal(1.0 / 16, curve.Reflectance[0], 1e-10);
    }

    public static void ApproximationsComeWithAWarning()
    {
        static void Warns(Result result, string word) =>
            Assert.Contains(result.Warnings, warning => warning.Contains(word, StringComparison.Ordinal));
        Angle angle = Angle.FromMilliradians(3);
        Warns(Sample.Parse("57Fe 300 | Si").LevelScheme(angle), "too thick");
        Warns(
            SampleModel
                .ParseYaml($"{{stack: {Eit}, globals: {{roughness: 0.5}}}}")
                .Sample.Spectrum(angle, FiftyWide, Method.Green()),
            "graded"
        );
        Warns(
            Sample.Load(Example("magnetic.yaml")).Spectrum(Angle.FromMilliradians(12), FiftyWide, Method.Layers),
            "small-angle"
        );
        Warns(
            new Sample(
                [new(Material.FromFormula("Ta").WithLine(9.88, 5, 1e-6), 1)],
                Material.FromFormula("Pt")
            ).LevelScheme(angle),
            "approximation"
        );
        Warns(Paper.LevelScheme(angle), "% of the resonant signal");
        Assert.Empty(Paper.LevelScheme(angle, Method.Green(10)).Warnings);
        Refused(() => Sample.Parse("Fe 3 | Si").SuggestTimes(angle), "no resonance");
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

    public static void UnitsOfAnAxisAreConverted()
    {
        Assert.Equal(31.07435776476, DetuningGrid.Parse("-3:3:7 mm/s", Paper)[6], 1e-9);
        Assert.Equal(0.6463735018261, DetuningGrid.Parse("3neV", Paper)[0], 1e-11);
        using var scratch = new Scratch();
        AngleGrid halved = AngleGrid.Parse("@" + scratch.Write("a.csv", "2theta (deg),counts\n0.2,5\n"));
        Assert.Equal(0.1 * Math.PI / 0.18, Assert.Single(halved), 1e-15);
        Assert.Equal([2e-3], AngleGrid.Parse("@" + scratch.Write("b.dat", "2\n") + " µrad"));
        Assert.Equal([0.2, 2.5], DepthGrid.Parse("2,25Å"));
        Assert.Equal(98.3 / Math.Log(2), TimeGrid.Parse("1tau", Paper)[0], 1e-10);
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
