using System.Text;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>Samples, grids and tables that several tests use, and ways to compare them.</summary>
internal static class Fixtures
{
    public const string FilmFile = """
        # My film.
        stack: Pt $d | Si
        parameters:
          d: {value: 9, min: 8, max: 12}  # nm
        measurements:
        - {kind: rocking, data: ./curve.csv, columns: [angle_mrad, R], cost: log}

        """;

    public const string Steel = "57SS 1000 | vacuum";

    public static readonly ResultTable FilmCurve = Sample
        .Parse("Pt 10 | Si")
        .RockingCurve(AngleGrid.FromMilliradians(2, 20, 40))
        .ToTable();

    public static readonly Sample Paper = Sample.Load(Example("eit.yaml"));

    public static readonly DetuningGrid FiftyWide = DetuningGrid.FromLinewidths(-50, 50, 101);

    public static readonly Sample Magnet = Sample.Load(Example("magnetic.yaml"));

    public static readonly SampleModel Guides = SampleModel.Load(Example("design.yaml"));

    public static readonly AngleGrid Upright = AngleGrid.Parse("90deg");

    public static string Foil(string strength, string shift = "0") =>
        $"stack: foil 1000 | vacuum\nmaterials:\n  foil: {{delta: 0, beta: 0, resonance: {{isotope: 57Fe, strength: {strength}, sites: [{{isomer_shift: {shift}}}]}}}}\n";

    public static void AssertSameSpectrum(Sample expected, Sample actual) =>
        Assert.Equal(
            expected.Spectrum(Angle.FromMilliradians(2.6), FiftyWide).Reflectance,
            actual.Spectrum(Angle.FromMilliradians(2.6), FiftyWide).Reflectance,
            (a, b) => Math.Abs(a - b) < 1e-9
        );

    public static bool AreSame(double a, double b) => Math.Abs(a / b - 1) < 1e-10;

    public static string Csv(ResultTable table)
    {
        using var text = new MemoryStream();
        ResultTable.WriteCsv([table], text);
        return Encoding.UTF8.GetString(text.ToArray());
    }
}
