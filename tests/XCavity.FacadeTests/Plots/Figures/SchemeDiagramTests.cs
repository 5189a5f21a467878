using System.Globalization;
using XCavity.Plots;
using static XCavity.FacadeTests.Scratch;
using static XCavity.FacadeTests.Words;

namespace XCavity.FacadeTests;

public static class SchemeDiagramTests
{
    public static void AMagneticSchemesMatricesKeepTheirSigns()
    {
        LevelScheme scheme = Sample.Load(Example("magnetic.yaml")).LevelScheme(Angle.FromMilliradians(2.5));
        double lowest = Enumerable.Range(0, scheme.Levels.Count).Min(i => scheme.Shift[i, i].Real);
        Shows(Figure.Of(scheme), "Level i", "−" + (-lowest).ToString("F1", CultureInfo.InvariantCulture));
    }

    public static void EachNumberOfTheDiagramIsItsElementOfTheScheme()
    {
        var cavity = new Textbook(Textbook.TwoLayers);
        Dictionary<string, string> written = Drawn
            .Texts(Figure.Of(cavity.Sample.LevelScheme(Angle.FromMilliradians(2.5))))
            .Select(text => text.Split(" = "))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1].Replace('−', '-'));
        void Says(string symbol, double value) =>
            Columns.Near([value], [double.Parse(written[symbol], CultureInfo.InvariantCulture)], 5e-3, symbol);
        foreach (var (indices, i, j) in new[] { ("₁₁", 0, 0), ("₁₂", 0, 1), ("₂₂", 1, 1) })
        {
            Says("Δ" + indices, cavity.Coupling(2.5, i, j).Real);
            Says("Γ" + indices, -2 * cavity.Coupling(2.5, i, j).Imaginary);
        }
        Says("|Ω₁|", cavity.Drive(2.5, 0).Magnitude);
        Says("|Ω₂|", cavity.Drive(2.5, 1).Magnitude);
    }
}
