using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class SampleModelTests
{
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
}
