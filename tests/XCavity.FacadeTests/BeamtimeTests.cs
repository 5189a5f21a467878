using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>Sources and references as files, in measurements and sweeps, and from C#.</summary>
public static class BeamtimeTests
{
    public static void AReferenceFileSeesTheParametersOfAFitToThreeColumns()
    {
        // At rest the two foils are one, with b = kSd/2 summed. The first row lies outside the range.
        using var scratch = new Scratch();
        double b = 14.4125 / 0.1973269804593025 * (1e-4 + 6e-5) * 1000 / 2,
            lifetime = 98.3 / Math.Log(2);
        IEnumerable<string> rows = Enumerable
            .Range(1, 12)
            .Reverse()
            .Select(i => FormattableString.Invariant($"0 {10 * i} {Bessel(b, (10 * i + 2) / lifetime)}"));
        scratch.Write("map.dat", "velocity(mm/s) time(ns) counts\n1 500 7\n" + string.Join('\n', rows));
        scratch.Write("steel.yaml", Foil("$strength"));
        string path = scratch.Write(
            "fit.yaml",
            Foil("1e-4")
                + "parameters: {strength: {value: 4e-5, min: 3e-5, max: 8e-5}}\nmeasurements:\n- {kind: time, data: map.dat, range: [0, 200], reference: steel.yaml, signal: transmission, time_offset: 2, cost: log}\n"
        );
        FitResult fit = SampleModel.Load(path).Fit();
        Assert.Equal(6e-5, fit.Model.Parameters[0].Value, 1e-8);
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("never used", StringComparison.Ordinal));
    }

    public static void NoOutputReplacesAReference()
    {
        using var scratch = new Scratch();
        Sample.Parse(Steel).Save(scratch["steel.json"]);
        string before = File.ReadAllText(scratch["steel.json"]);
        Assert.Contains(
            "would replace",
            scratch.Run("time", Eit, "--reference", "steel.json", "--out", "steel.json").Errors,
            StringComparison.Ordinal
        );
        Assert.Equal(before, File.ReadAllText(scratch["steel.json"]));
    }

    public static void ASweepOfFoilsFollowsBeersLawByOneMethod()
    {
        SampleModel family = SampleModel.ParseYaml(Foil("$strength"));
        Observable through = Observable
            .Spectrum(Upright, DetuningGrid.FromLinewidths(1, 1, 1))
            .With(Signal.Transmission)
            .With(new Beam { IsUnpolarized = true });
        ResultTable table = family.Sweep([("strength", ValueGrid.Parse("1e-5,3e-5"))], through).ToTable();
        Assert.Contains(new("method", "wide-angle"), table.Settings);
        Assert.All([0, 1], i =>
            Assert.Equal(
                Math.Exp(-14.4125 / 0.1973269804593025 * table["strength"][i] * 1000 * 0.4),
                table["T"][i],
                1e-4
            )
        );
    }

    public static void ASweepVariesTheWidthOfTheSource()
    {
        // A thin foil absorbs 4b/(1 + Γ) at the centre of its line.
        SampleModel family = SampleModel.ParseYaml(Foil("1e-12") + "parameters: {width: 1}\n");
        Dictionary<string, string> options = new()
        {
            ["signal"] = "nuclear-absorption",
            ["detuning"] = "0",
            ["source"] = "lorentzian:$width",
        };
        ResultTable table = family
            .Sweep([("width", ValueGrid.Parse("1,3"))], Observable.ParseFor("spectrum", options, family)[0])
            .ToTable();
        Assert.All([0, 1], i =>
            Assert.Equal(2 * 14.4125 / 0.1973269804593025 * 1e-9, table["A"][i] * (1 + table["width"][i]), 1e-11)
        );
        Assert.Contains(new("source", "lorentzian:$width"), table.Settings);
        Assert.Empty(table.Warnings);
    }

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

    /// <summary>The time spectrum of a foil of one line: e^(−t) (b/t) J₁²(2√(bt)), with t in lifetimes.</summary>
    private static double Bessel(double b, double t) =>
        Math.Exp(-t) * b / t * Math.Pow(MathNet.Numerics.SpecialFunctions.BesselJ(1, 2 * Math.Sqrt(b * t)), 2);
}
