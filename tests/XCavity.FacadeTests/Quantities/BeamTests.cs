using System.Numerics;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

/// <summary>The parts of a beam, several at once and with each signal.</summary>
public static class BeamTests
{
    private static readonly Textbook Cavity = new(OneLayer);
    private static readonly double[] Detunings = [-25, -6, 14];

    public static void DivergenceSourceAndFootprintActOnTheIntensityAndLeaveTheAmplitude()
    {
        // erf(√ln2 · L sin θ/H) of the beam falls on the sample.
        double caught = MathNet.Numerics.SpecialFunctions.Erf(Math.Sqrt(Math.Log(2)) * 10 * Math.Sin(2.47e-3) / 0.05);
        Columns
            .Of(
                Cavity.Sample,
                "spectrum",
                "angle=2.47",
                "detuning=-25,-6,14",
                "divergence=0.03",
                "source=gaussian:12",
                "beam-height=0.05",
                "sample-length=10"
            )
            .Has(
                "R",
                Detunings.Select(at =>
                    caught * Blurred(angle => Blurred(x => Cavity.Reflectance(angle, x), at, 12, 30), 2.47, 0.03, 30)
                ),
                1e-4
            )
            .Has("r", Detunings.Select(at => Cavity.Reflection(2.47, at)));
    }

    public static void ADivergenceAveragesTheTransmissionAndEachLayersAbsorption()
    {
        Columns By(params string[] signal) =>
            Columns.Of(Cavity.Sample, "spectrum", ["angle=2.47", "detuning=-25,-6,14", "divergence=0.03", .. signal]);
        static IEnumerable<double> Mean(Func<double, double, double> signal) =>
            Detunings.Select(at => Blurred(angle => signal(angle, at), 2.47, 0.03, 30));
        By("signal=transmission").Has("T", Mean((angle, at) => Cavity.Transmittance(angle, at)), 1e-5);
        By("signal=nuclear-absorption").Has("A", Mean((angle, at) => Cavity.Absorption(angle, 3, true, at)), 1e-5);
        By("signal=electronic-absorption", "layer=1,3")
            .Has(
                "A",
                Mean((angle, at) => Cavity.Absorption(angle, 1, false, at) + Cavity.Absorption(angle, 3, false, at)),
                1e-5
            );
    }

    public static void AResolutionAveragesTheTransmissionAndTheAbsorptionOfARockingCurve()
    {
        double[] angles = [2.47, 3.2];
        Columns By(params string[] signal) =>
            Columns.Of(Cavity.Sample, "rocking", ["angle=2.47,3.2", "resolution=2%", .. signal]);
        IEnumerable<double> Mean(Func<double, double> signal) =>
            angles.Select(at => Blurred(share => signal(1e3 * Math.Asin(share * Math.Sin(1e-3 * at))), 1, 0.02));
        By("signal=transmission")
            .Has("R", Mean(at => Cavity.Reflectance(at)), 1e-5)
            .Has("T", Mean(at => Cavity.Transmittance(at)), 1e-5);
        By("signal=electronic-absorption", "layer=5").Has("A", Mean(at => Cavity.Absorption(at, 5, false)), 1e-5);
    }

    public static void AMagnetizedFoilTransmitsEachPolarizationByItsOwnLinesAlsoUnderASource()
    {
        // The field lies along σ. So π light, whose magnetic field is along it, keeps m, and σ light changes it.
        static Complex Through(double at, params double[] eighths) =>
            Complex.Exp(
                Sextet(33)
                    .Zip(eighths, (line, share) => share / 8 / new Complex(at - line, 0.5))
                    .Aggregate(Complex.One, (index, line) => index - 0.5e-4 * line) * new Complex(0, WaveNumber * 1000)
            );
        static Complex Sigma(double at) => Through(at, 3, 0, 1, 1, 0, 3);
        static Complex Pi(double at) => Through(at, 0, 4, 0, 0, 4, 0);
        Material iron = Material
            .FromIndex("nuclei", 0, 0)
            .WithStrength("57Fe", 1e-4)
            .WithSites(new Site { MagneticField = 33, FieldDirection = Direction.Along(1, 0, 0) });
        double[] detunings = [-54, -31, 9, 33];
        Columns By(params string[] beam) =>
            new(
                Columns
                    .Observe(
                        new Sample([new(iron, 1000)], Material.Vacuum),
                        "spectrum",
                        ["signal=transmission", "detuning=-54,-31,9,33", .. beam]
                    )
                    .ToTable(),
                1e-3
            );
        By().Has("t", detunings.Select(Sigma)).Has("T", detunings.Select(Sigma).Select(Abs2));
        By("polarization=pi").Has("t", detunings.Select(Pi));
        By("polarization=45deg", "analyzer=-45deg").Has("T", detunings.Select(at => Abs2(Sigma(at) - Pi(at)) / 4));
        By("polarization=unpolarized", "analyzer=pi").Has("T", detunings.Select(at => Abs2(Pi(at)) / 2));
        By("polarization=unpolarized", "source=gaussian:3")
            .Has("T", detunings.Select(at => Blurred(x => (Abs2(Sigma(x)) + Abs2(Pi(x))) / 2, at, 3, 200)));
    }
}
