using XCavity.Plots;
using static XCavity.FacadeTests.Scratch;
using static XCavity.FacadeTests.Words;

namespace XCavity.FacadeTests;

public static class DesignFiguresTests
{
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

    public static void ADesignDrawsTheFieldAndTheSpectrumOfTheCavityThatItFound()
    {
        DesignResult design = Floors
            .Family.WithMaterials("floor", ["Pt"])
            .Design([Goal.Maximize("decay_1_1")], AngleRange.Parse("2.46"));
        Textbook cavity = Floors.At("Pt", design.Model.Parameters[1].Value);
        Assert.Collection(
            Drawn.Lines(Figure.Of(design)),
            field => field.Single().Follows(depth => Textbook.Abs2(cavity.Field(2.46, depth))),
            spectrum => spectrum.Single().Follows(detuning => cavity.Reflectance(2.46, detuning))
        );
    }

    public static void AFrontierIsAClosedPathWithItsFirstQuantityAcross()
    {
        FrontierResult frontier = Floors.Frontier.Value;
        var couplings = frontier
            .Designs.Append(frontier.Designs[0])
            .Select(design => design.Model.Parameters)
            .Select(found => Floors.At(found[0].Material!, found[1].Value).Coupling(2.46, 0, 0))
            .ToArray();
        Drawn.Series[] curves = Drawn.Lines(Figure.Of(frontier)).Single();
        Assert.Equal(2, curves.Length);
        Assert.All(curves, curve => curve.Is(couplings.Select(k => k.Real), couplings.Select(k => -2 * k.Imaginary)));
    }
}
