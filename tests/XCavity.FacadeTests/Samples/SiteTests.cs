using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class SiteTests
{
    public static void SitesMadeInCodeAreThoseOfAFile()
    {
        var site = new Site
        {
            MagneticField = 20,
            FieldDirection = Direction.InPlane,
            Quadrupole = 0.3,
            GradientAxis = Direction.Normal,
            IsomerSpread = 0.02,
            QuadrupoleSpread = 0.01,
            RelaxationMegahertz = 5,
        };
        var made = new Sample(
            [new(Material.FromFormula("57Fe").WithNuclearDatum("alpha", 8).WithSites(site), 500)],
            Material.Vacuum
        );
        Sample read = SampleModel
            .ParseYaml(
                "stack: 57Fe 500 | vacuum\nmaterials:\n  57Fe: {resonance: {alpha: 8, sites: [{magnetic_field: 20, field_direction: in-plane, quadrupole: 0.3, efg_direction: normal, isomer_spread: 0.02, quadrupole_spread: 0.01, relaxation: 5}]}}"
            )
            .Sample;
        using var scratch = new Scratch();
        made.Save(scratch["made.yaml"]);
        Observable through = Observable
            .Spectrum(Upright, DetuningGrid.FromLinewidths(-40, 40, 9))
            .With(Signal.Transmission)
            .With(new Beam { Source = SourceLine.Gaussian(20) });
        Assert.All([made, Sample.Load(scratch["made.yaml"])], sample =>
            Assert.Equal(
                ((Observation)read.Observe(through))["T"],
                ((Observation)sample.Observe(through))["T"],
                (a, b) => Math.Abs(a - b) < 1e-10
            )
        );
    }
}
