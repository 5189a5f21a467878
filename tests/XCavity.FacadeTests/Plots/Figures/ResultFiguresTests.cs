using XCavity.Plots;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class ResultFiguresTests
{
    private static readonly Textbook Cavity = new(OneLayer);

    public static void ARockingCurveNumbersItsMinimaFromTheLowest()
    {
        Figure figure = Figure.Of(Cavity.Sample.RockingCurve(AngleGrid.FromMilliradians(2.8, 4.5, 341)));
        Drawn.Lines(figure).Single().Single().Follows(angle => Cavity.Reflectance(angle));
        Assert.Equal(["2", "3"], Drawn.Marks(figure).Select(mark => mark.Text));
        Columns.Near(Cavity.Minima(3)[1..], Drawn.Marks(figure).Select(mark => mark.X), 1e-3);

        figure = Figure.Of(Cavity.Sample.RockingMinima(2));
        Columns.Near(Cavity.Minima(2), Drawn.Marks(figure).Select(mark => mark.X), 1e-3);
        Columns.Near(
            Cavity.Minima(2).Select(at => Cavity.Reflectance(at)),
            Drawn.Marks(figure).Select(mark => mark.Y),
            1e-2
        );
    }

    public static void AFewModeCurveAlsoDrawsItsTwoFactors()
    {
        RockingCurve curve = Cavity.Sample.RockingCurve(AngleGrid.FromMilliradians(2, 4, 9), Method.FewMode([1, 2]));
        Assert.Collection(
            Drawn.Lines(Figure.Of(curve)).Single(),
            whole => whole.Follows(angle => Cavity.Reflectance(angle)),
            background => background.Is(curve.Angles, curve.Background.Select(Abs2)),
            modes => modes.Is(curve.Angles, curve.InputOutput.Select(Abs2))
        );
    }

    public static void AComparisonDrawsEachMethodAndTheSecondLessTheFirst()
    {
        static Figure Compare(string angles)
        {
            SpectrumMap By(Method method) =>
                Cavity.Sample.SpectrumMap(AngleGrid.Parse(angles), DetuningGrid.FromLinewidths(0, 8, 9), method);
            return Figure.Compare(By(Method.Layers), By(Method.Green(1)));
        }

        static double Exact(double detuning, double angle) => Cavity.Reflectance(angle, detuning);
        static double Green(double detuning, double angle) => Abs2(Cavity.OneLevel(angle, detuning));
        var panels = Drawn.Lines(Compare("2.5"));
        panels[0][0].Follows(at => Exact(at, 2.5));
        panels[0][1].Follows(at => Green(at, 2.5));
        panels[1].Single().Follows(at => Green(at, 2.5) - Exact(at, 2.5), 1e-6);

        IEnumerable<double> angles = Enumerable.Range(0, 8).Select(i => 2.3 + 0.1 * i),
            detunings = Enumerable.Range(0, 9).Select(i => 1.0 * i);
        Assert.Collection(
            Drawn.Maps(Compare("2.3:3:8")),
            map => map.Is(detunings, angles, Exact),
            map => map.Is(detunings, angles, Green),
            map => map.Is(detunings, angles, (at, angle) => Green(at, angle) - Exact(at, angle), 1e-6)
        );
    }

    public static void MeasuredDataAreDrawnWithoutTheirAttenuatorAndWithTheirErrors()
    {
        static Drawn.Series Of(string text) => Drawn.Lines(Figure.Of(new Measured(text).Data)).Single().Single();
        Of("*RAS_INT_START\n0.4 90 10\n0.6 700 1\n*RAS_INT_END\n").Is([0.4, 0.6], [900, 700]);
        Drawn.Series points = Of(
            "# # ORSO reflectivity data file\n# columns: [{name: Qz, unit: 1/nm}, {name: R}, {error_of: R}]\n1 0.5 0.02\n2 0.1 0.01\n"
        );
        points.Is([1, 2], [0.5, 0.1]);
        points.Spans([0.48, 0.09], [0.52, 0.11]);
    }
}
