using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class ResultTests
{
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
}
