using System.Numerics;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class EmptyCavityTests
{
    private static readonly Textbook Cavity = new(OneLayer);

    private static readonly double[] Angles = [2.4, 3.1, 7];

    public static void ABareSurfaceIsFresnelsFormula()
    {
        var sample = new Sample([], Material.FromIndex("glass", 5e-6, 1e-7));
        RockingCurve curve = sample.RockingCurve(AngleGrid.FromDegrees(0.1, 0.3, 3));
        double s = Math.Sin(0.2 * Math.PI / 180);
        Complex n = new(1 - 5e-6, 1e-7),
            q = Complex.Sqrt(s * s + (n - 1) * (n + 1));
        Assert.Equal(0, (curve.Amplitude[1] - (s - q) / (s + q)).Magnitude, 1e-10);
        Assert.Equal(0, (curve.Transmission[1] - 2 * s / (s + q)).Magnitude, 1e-10);
    }

    public static void TheColumnsOfMaterialAreXraylibsConstants()
    {
        // At half the density, both are half of what xraylib gives for 21.45 g/cm³.
        new Columns(Material.FromFormula("Pt", 21.45 / 2).OpticalConstants(EnergyGrid.Parse("14412.5eV")).ToTable())
            .Has("energy_keV", [14.4125])
            .Has("delta", [1.603560893049e-05 / 2], 0.01)
            .Has("beta", [2.563533128578e-06 / 2], 0.1)
            .AndNoOthers();
    }

    public static void TheColumnsOfRockingAreThoseOfTheWaveEquation() =>
        Columns
            .Of(Cavity.Sample, "rocking", "angle=2.4,3.1,7", "signal=transmission")
            .Has("angle_mrad", Angles)
            .Has("R", Angles.Select(at => Cavity.Reflectance(at)))
            .Has("r", Angles.Select(at => Cavity.Reflection(at)))
            .Has("T", Angles.Select(at => Cavity.Transmittance(at)))
            .Has("t", Angles.Select(at => Cavity.Transmission(at)))
            .AndNoOthers();

    public static void TheFewModeColumnsOfRockingAreThePapersClosedForms()
    {
        static (Complex R, Complex Background) Film(double angle)
        {
            double sine = Math.Sin(1e-3 * angle);
            Complex m = new(-7e-6, 3e-7),
                b = new(0, 28 * WaveNumber * sine),
                alpha = 28 * WaveNumber * Complex.Sqrt(sine * sine + m * (2 + m)),
                c = alpha / Complex.Tan(alpha);
            Complex Term(int mode) => 2 * Math.Pow(Math.PI * mode, 2) / (alpha * alpha - Math.Pow(Math.PI * mode, 2));
            return (-(c + b) / (c - b), -(c - Term(1) - Term(3) + b) / (c - Term(1) - Term(3) - b));
        }

        Sample film = Sample.OnMirror([new(Material.FromIndex("film", 7e-6, 3e-7), 28)]).WithEnergy(14.4125);
        Columns
            .Of(film, "rocking", "angle=2.4,3.1,7", "method=few-mode", "modes=1,3")
            .Has("r", Angles.Select(at => Film(at).R))
            .Has("S_bg", Angles.Select(at => Film(at).Background))
            .Has("S_io", Angles.Select(at => Film(at).R / Film(at).Background));
    }

    public static void TheColumnsOfMinimaAreThoseOfAPlainSearch() =>
        Columns
            .Of(Cavity.Sample, "minima", "count=3")
            .Has("index", [1.0, 2, 3])
            .Has("angle_mrad", Cavity.Minima(3), 1e-7)
            .Has("R", Cavity.Minima(3).Select(at => Cavity.Reflectance(at)))
            .AndNoOthers();

    public static void TheColumnsOfFieldAreThoseOfTheWaveEquationOnAndOffResonance()
    {
        var points = Angles.SelectMany(_ => new[] { -7, 1, 18.4, 40, 60 }, (angle, depth) => (angle, depth)).ToArray();
        foreach (var (detuning, option) in new (double?, string[])[] { (null, []), (-4, ["detuning=-4"]) })
        {
            Complex[] field = [.. points.Select(at => Cavity.Field(at.angle, at.depth, detuning))];
            Columns
                .Of(Cavity.Sample, "field", ["angle=2.4,3.1,7", "depth=-7,1,18.4,40,60", .. option])
                .Has("angle_mrad", points.Select(at => at.angle))
                .Has("depth_nm", points.Select(at => at.depth))
                .Has("intensity", field.Select(Abs2))
                .Has("E", field)
                .AndNoOthers();
        }
    }
}
