using System.Text;
using System.Xml.Linq;
using XCavity.Plots;
using static XCavity.FacadeTests.Scratch;
using static XCavity.FacadeTests.Words;

namespace XCavity.FacadeTests;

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
}
