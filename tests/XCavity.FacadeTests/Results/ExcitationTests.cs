using System.Numerics;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class ExcitationTests
{
    private static readonly Textbook Cavity = new(OneLayer);
    private static readonly double[] Times = [0, 5, 10, 15];

    public static void TheColumnsOfTwoInvertedNucleiAreDickesCascade()
    {
        // Both up decays at 2 + Γ, into the bright state at 1 + Γ and into the dark one at 1. Those decay as they are fed.
        double decay = -2 * Cavity.Coupling(2.5, 0, 0).Imaginary;
        var states = (
            from time in Times
            let t = time / Lifetime
            let both = Math.Exp(-(2 + decay) * t)
            select (
                both,
                bright: (1 + decay) * (Math.Exp(-(1 + decay) * t) - both),
                dark: (Math.Exp(-t) - both) / (1 + decay)
            )
        ).ToArray();
        Columns
            .Of(Cavity.Sample, "excite", "angle=2.5", "time=0:15:4", "pulse-area=1", "nuclei=2")
            .Has("time_ns", Times)
            .Has("intensity", states.Select(p => 0.5 * Abs2(Cavity.Drive(2.5, 0)) * (p.both + p.bright)), 1e-7)
            .Has("excitation_1", states.Select(p => p.both + 0.5 * (p.bright + p.dark)), 1e-7)
            .Has("coherence_1", new Complex[4])
            .Has("g2", states.Select(p => p.both / Math.Pow(p.both + p.bright, 2)), 1e-6)
            .AndNoOthers();
    }

    public static void TheColumnsAfterAWeakPulseAreThoseOfTwoCoupledOscillators()
    {
        var cavity = new Textbook(TwoLayers);
        var (p, q) = (cavity.Poles(2.5)[0].Pole, cavity.Poles(2.5)[1].Pole);
        double[] sizes = [.. cavity.Ensembles.Select(each => each.Amplitude)];
        Complex[] drive = [cavity.Drive(2.5, 0), cavity.Drive(2.5, 1)];
        double tilt = 0.5e-3 * Math.PI / drive.Zip(sizes, (each, size) => each.Magnitude / size).Max();

        // exp(−i(K − i/2)t) Ω by Sylvester's formula.
        Complex Coherence(int l, double time)
        {
            Complex moved =
                    cavity.Coupling(2.5, l, 0) * drive[0]
                    + cavity.Coupling(2.5, l, 1) * drive[1]
                    + new Complex(0, -0.5) * drive[l],
                t = new(0, -time / Lifetime);
            return new Complex(0, -tilt / sizes[l])
                * (Complex.Exp(p * t) * (moved - q * drive[l]) - Complex.Exp(q * t) * (moved - p * drive[l]))
                / (p - q);
        }

        double Intensity(double time) =>
            Abs2(drive[0] * sizes[0] * Coherence(0, time) + drive[1] * sizes[1] * Coherence(1, time))
            / sizes.Sum(size => size * size);
        new Columns(
            Columns.Observe(cavity.Sample, "excite", "angle=2.5", "time=0:15:4", "pulse-area=0.001").ToTable(),
            1e-4
        )
            .Has("time_ns", Times)
            .Has("intensity", Times.Select(Intensity))
            .Has("excitation_1", Times.Select(time => Abs2(Coherence(0, time))))
            .Has("excitation_2", Times.Select(time => Abs2(Coherence(1, time))))
            .Has("coherence_1", Times.Select(time => Coherence(0, time)))
            .Has("coherence_2", Times.Select(time => Coherence(1, time)))
            .AndNoOthers();
    }

    public static void TheColumnsOfASaturatedSpectrumSolveBlochsEquations()
    {
        // Off the mode the coupling is too weak for two branches. The inversion w = 1 − 2p scales the nuclei.
        double[] detunings = [-4, 0, 1.5, 6];
        var (k, drive) = (Cavity.Coupling(2.8, 0, 0), Cavity.Drive(2.8, 0));
        Complex Response(double at, double p) => (1 - 2 * p) / (new Complex(at, 0.5) - k * (1 - 2 * p));
        double Excited(double at) =>
            MathNet.Numerics.RootFinding.Bisection.FindRoot(
                p => p * (1 - 2 * p) - Abs2(1.5 * Response(at, p)),
                0,
                0.4999,
                1e-12
            );
        Complex[] r =
        [
            .. detunings.Select(at =>
                Cavity.Reflection(2.8) - Complex.ImaginaryOne * drive * drive * Response(at, Excited(at))
            ),
        ];
        Columns
            .Of(Cavity.Sample, "excite", "angle=2.8", "detuning=-4,0,1.5,6", "rabi=3")
            .Has("detuning_gamma", detunings)
            .Has("R", r.Select(Abs2), 1e-7)
            .Has("r", r, 1e-7)
            .Has("excitation_1", detunings.Select(Excited), 1e-7)
            .AndNoOthers();
    }
}
