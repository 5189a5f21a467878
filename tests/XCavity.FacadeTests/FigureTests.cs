using System.Globalization;
using System.Text;
using System.Xml.Linq;
using XCavity.Plots;
using static XCavity.FacadeTests.Scratch;
using static XCavity.FacadeTests.Words;

namespace XCavity.FacadeTests;

/// <summary>What a reader finds written on a figure.</summary>
public static class FigureTests
{
    public static void EveryKindOfResultSaysWhatItShows()
    {
        Sample eit = Sample.Parse(Eit);
        var (angle, angles, times) = (
            eit.RockingMinimum(3),
            AngleGrid.FromMilliradians(2, 6, 21),
            TimeGrid.FromNanoseconds(0, 30, 11)
        );
        Shows(Figure.Of(eit.WithEnergy(8.048).RockingCurve(angles)), "Angle θ (mrad)", "E = 8.048 keV", "C 10.5");
        Shows(Figure.Of(eit.Field(Angle.FromMilliradians(3.5), eit.SuggestDepths())), Eit, "57Fe", "Intensity |E|²");
        Shows(Figure.Of(eit.LevelScheme(angle)), "ground state", "Δ₁₂ = 6.05");
        Shows(Figure.Of(eit.LevelSchemes(angles)), "Decay rate (γ)", "Cross decay Γ₁₂");
        Shows(
            Figure.Of(
                eit.TimeSpectrum(Angle.FromMilliradians(3.5), times, beam: new() { Analyzer = Polarization.Sigma })
            ),
            "θ = 3.5 mrad, σ in, analyzer σ",
            "Time t (ns)"
        );
        Shows(Figure.Of(eit.DelayedCounts(angles, 10, 100)), "Delayed counts", "from 10 to 100 ns");
        Shows(Figure.Of(eit.LevelScheme(angle).Excite(0.9, times, [2, 2])), "g²(0)", "level 2");
        Shows(Figure.Of(eit.Modes(Angle.FromMilliradians(2), Angle.FromMilliradians(4))), "Pole Im θ (mrad)");
        Shows(
            Figure.Of(Material.FromFormula("Fe").OpticalConstants(EnergyGrid.Parse("5:20:31"))),
            "Photon energy E (keV)",
            "10⁻⁵"
        );
        Shows(Figure.Of(FanoFit.Of(DataFile.Load(Example("spectrum.dat")))), "spectrum.dat", "Data − fit");
        Shows(Figure.Of(DataFile.Load(Example("grown.ras"))), "TwoThetaTheta (°)", "10⁵");
    }

    public static void AxesKeepTheUsersUnitsAndAFewValuesAreCurves()
    {
        string[] lines = Drawn.Texts(Typed("spectrum", ("angle", "0.14,0.15deg"), ("detuning", "-10:10:41mm/s")));
        Assert.Subset(
            lines.ToHashSet(),
            new HashSet<string> { "Detuning Δ (mm/s)", "−10", "10", "θ = 0.14°", "θ = 0.15°" }
        );
        Assert.DoesNotContain("100", lines);
        Shows(Typed("rocking", ("angle", "@" + Example("grown.ras"))), "Scattering angle 2θ (°)", "5.0");
        Shows(Typed("spectrum", ("angle", "2:4:8"), ("detuning", "-9:9:9")), "Angle θ (mrad)", "Reflectance R");
        Assert.Throws<InputException>(() =>
            Figure.Of(
                Sample.Parse(Textbook.OneLayer).RockingMinima(1),
                new() { Units = new Dictionary<string, string> { ["angle"] = "furlong" } }
            )
        );
    }

    public static void AMeasuredMomentumTransferStaysOne()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("q.dat", "# q(1/nm) R\n1 0.5\n3 0.1\n5 0.01\n");
        Shows(Typed("rocking", ("angle", "@" + file)), "Momentum transfer q (nm⁻¹)", "1.0", "5.0");
    }

    public static void StackedPanelsShareTheirAxisAndLegend()
    {
        string[] texts = Drawn.Texts(
            Figure.Of(Sample.Parse(Eit).LevelSchemes(AngleGrid.FromMilliradians(2.3, 4, 60)).ToPoleTable())
        );
        foreach (string once in new[] { "Angle θ (mrad)", "pole 2", "Shift (γ)", "Width (γ)" })
            Assert.Single(texts, once);
    }

    public static void AMagneticSchemesMatricesKeepTheirSigns()
    {
        LevelScheme scheme = Sample.Load(Example("magnetic.yaml")).LevelScheme(Angle.FromMilliradians(2.5));
        double lowest = Enumerable.Range(0, scheme.Levels.Count).Min(i => scheme.Shift[i, i].Real);
        Shows(Figure.Of(scheme), "Level i", "−" + (-lowest).ToString("F1", CultureInfo.InvariantCulture));
    }

    public static void AFitShowsItsFileItsAxisAndItsValues()
    {
        FitResult fit = SampleModel
            .Load(Example("grown.yaml"))
            .With("top", 2.15)
            .With("iron", 0.7)
            .With("lower", 16.5)
            .With("mirror", 13.4)
            .With("sigma", 0.32)
            .Fit();
        string[] texts = Drawn.Texts(Figure.Of(fit));
        Assert.Subset(
            texts.ToHashSet(),
            new HashSet<string> { "grown.ras", "Scattering angle 2θ (°)", "Residual (σ)" }
        );
        Assert.Contains(texts, text =>
            text.StartsWith("upper = 15.", StringComparison.Ordinal)
            && text.Contains('±', StringComparison.Ordinal)
            && text.EndsWith(" nm", StringComparison.Ordinal)
        );
    }

    public static void ADesignShowsItsStackFieldAndSpectrum() =>
        Shows(
            Figure.Of(
                SampleModel
                    .Load(Example("design.yaml"))
                    .With("upper", 16)
                    .With("lower", 16)
                    .Design([Goal.Maximize("drive_1")], AngleRange.Parse("min1"))
            ),
            "57Fe 0.6",
            "Intensity |E|²",
            "Detuning Δ (γ)",
            "ground state"
        );

    public static void TitleScaleAndSizeAreHonoured()
    {
        const string Title = "<b>$x$ & 試料</b>";
        Figure line = Figure.Lines("", "x", "y", [new("", [0, 1, 2], [1e-3, 1, 1e3])]).WithTitle(Title);
        Shows(line, Title, "1000");
        Shows(line.WithScale(FigureScale.Logarithmic), "10⁻³", "10³");
        XElement svg = Drawn.Svg(line.WithSize(86, 60));
        Assert.Equal(("86mm", "60mm"), (svg.Attribute("width")!.Value, svg.Attribute("height")!.Value));
        Assert.Throws<InputException>(() => line.WithSize(5));
        Assert.Throws<InputException>(() =>
            Figure.Lines("", "x", "y", [new("", [0, 1], [-1, 1])]).WithScale(FigureScale.Logarithmic)
        );

        using var scratch = new Scratch();
        line.WithSize(127).Save(scratch["line.pdf"]);
        string pdf = Encoding.Latin1.GetString(File.ReadAllBytes(scratch["line.pdf"]));
        Assert.Matches(@"/MediaBox \[0 0 (359\.9|360)", pdf);
        Assert.Contains("/ToUnicode", pdf, StringComparison.Ordinal);
    }

    public static void AnOverlayNamesWhatDiffers()
    {
        static Figure At(string angle) => Typed("time", ("angle", angle), ("time", "0:50:11"));
        Shows(Figure.Overlay(At("2.4"), At("2.5")), Textbook.OneLayer, "θ = 2.4 mrad", "θ = 2.5 mrad");
        Assert.Throws<InputException>(() => Figure.Overlay(At("2.4"), Typed("rocking", ("angle", "2:3:11"))));
    }

    public static void ARampRisesAcrossATerminal()
    {
        string[] rows = Figure
            .Lines("", "x", "y", [new("", [0, 7], [0, 5])])
            .ToText(40, 3, ascii: true)
            .Split('\n', StringSplitOptions.TrimEntries);
        Assert.Matches(@"^5 \| +\*+$", rows[1]);
        Assert.Matches(@"^0 \|\*+$", rows[3]);
        Assert.Matches(@"^0 +x +7$", rows[5]);
    }
}
