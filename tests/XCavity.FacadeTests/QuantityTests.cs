namespace XCavity.FacadeTests;

/// <summary>The size of each unit, and of each number that a sample file gives a resonance.</summary>
public static class QuantityTests
{
    public static void EveryUnitOfAnAxisHasItsSize()
    {
        static void Sizes(Func<string, Grid> parse, params (string Unit, double Size)[] units) =>
            Assert.All(units, unit => Assert.Equal(1, parse("1 " + unit.Unit)[0] / unit.Size, 1e-12));
        const double Degree = 1e3 * Math.PI / 180,
            NeV = Textbook.Lifetime / 658.2119569509067;
        Sample iron = Sample.Parse("57Fe");
        Sizes(
            text => AngleGrid.Parse(text),
            ("mrad", 1),
            ("rad", 1e3),
            ("urad", 1e-3),
            ("deg", Degree),
            ("mdeg", Degree / 1e3),
            ("arcsec", Degree / 60 / 60)
        );
        Sizes(DepthGrid.Parse, ("pm", 1e-3), ("angstrom", 0.1), ("nm", 1), ("um", 1e3), ("mm", 1e6));
        Sizes(
            text => DetuningGrid.Parse(text, iron),
            ("gamma", 1),
            ("neV", NeV),
            ("ueV", 1e3 * NeV),
            ("meV", 1e6 * NeV),
            ("eV", 1e9 * NeV),
            ("mm/s", 14.4125e12 / 2.99792458e11 * NeV)
        );
        Sizes(
            text => TimeGrid.Parse(text, iron),
            ("fs", 1e-6),
            ("ps", 1e-3),
            ("ns", 1),
            ("us", 1e3),
            ("ms", 1e6),
            ("s", 1e9),
            ("tau", Textbook.Lifetime)
        );
    }

    public static void AResonanceInAFileHasTheStrengthOfItsFormula()
    {
        Sample sample = SampleModel
            .ParseYaml(
                """
                stack: iron 1 | Si
                materials:
                  iron:
                    formula: Fe
                    number_density: 80
                    resonance: {isotope: 57Fe, abundance: 0.6, lamb_moessbauer: 0.45}
                """
            )
            .Sample;
        double k = 14.4125 / 0.1973269804593025,
            strength = 2 * Math.PI * 80 * 0.6 * 0.45 * 4 / (k * k * k * 2 * (1 + 8.56) * 2);
        Assert.Equal(1, sample.Layers[0].Material.ResonanceStrength!.Value / strength, 1e-12);
    }
}
