using Microsoft.FSharp.Collections;

namespace XCavity;

/// <summary>
/// Few-mode theory at one angle. Frequencies are normal wave numbers in 1/nm. Channel 0 is the top and channel 1 the
/// substrate; a mirror has none. Nothing is ever conjugated. Where a number of ensembles per layer is null, the nuclei
/// are a continuum. The nuclei here have one unsplit line.
/// </summary>
public sealed class FewModeCavity
{
    private readonly Sample sample;
    private readonly Angle angle;
    private readonly FSharpList<int> modes;
    private readonly F.FewModeCavity value;

    internal FewModeCavity(Sample sample, Angle angle, FSharpList<int> modes, F.FewModeCavity value) =>
        (this.sample, this.angle, this.modes, this.value) = (sample, angle, modes, value);

    /// <summary>The complex ω_λ.</summary>
    public ImmutableArray<Complex> Frequencies => [.. value.Frequencies];

    /// <summary>W, as [mode, channel].</summary>
    public ReadOnlyMatrix<Complex> W => value.W.View();

    /// <summary>W†, as [channel, mode].</summary>
    public ReadOnlyMatrix<Complex> WDagger => value.WDagger.View();

    /// <summary>D, the inverse propagator of the modes.</summary>
    public ReadOnlyMatrix<Complex> D => value.D.View();

    /// <summary>D⁻¹, the propagator of the modes.</summary>
    public ReadOnlyMatrix<Complex> DInverse => value.DInverse.View();

    /// <summary>S_bg, between channels.</summary>
    public ReadOnlyMatrix<Complex> Background => value.Background.View();

    /// <summary>S_io of the empty cavity. S_bg·S_io is the exact scattering matrix for any mode set.</summary>
    public ReadOnlyMatrix<Complex> InputOutput => F.FewModeCavityModule.inputOutput(value).View();

    /// <summary>φ_λ at a depth in the cavity, in 1/√nm, for each mode.</summary>
    public ImmutableArray<double> Shapes(double depthNanometers) =>
        F.FewMode.shapes(modes, depthNanometers, sample.Value).Unwrap().Frozen();

    /// <summary>Ξ_λλ′ = ∫ φ_λ φ_λ′ dz between two depths in the cavity.</summary>
    public ReadOnlyMatrix<double> Overlaps(double topNanometers, double bottomNanometers) =>
        F.FewMode.overlaps(modes, topNanometers, bottomNanometers, sample.Value).Unwrap().View();

    /// <summary>g, as [ensemble, mode].</summary>
    public ReadOnlyMatrix<Complex> Couplings(int ensemblesPerLayer = 1) => G(ensemblesPerLayer).View();

    /// <summary>The paper's F = g D⁻¹ gᵀ in γ, between ensembles.</summary>
    public ReadOnlyMatrix<Complex> LevelShift(int ensemblesPerLayer = 1) =>
        F.FewModeCavityModule.levelShift(G(ensemblesPerLayer), value).View();

    /// <summary>The paper's F_R = −2πi W† D⁻¹ gᵀ g D⁻¹ W in γ, between channels.</summary>
    public ReadOnlyMatrix<Complex> LineStrength(int ensemblesPerLayer = 1) =>
        F.FewModeCavityModule.lineStrength(G(ensemblesPerLayer), value).View();

    /// <summary>S with nuclei at a detuning in γ: by Woodbury's identity or, if asked, directly through D_int.</summary>
    public ReadOnlyMatrix<Complex> Scattering(double detuning, int? ensemblesPerLayer = null, bool direct = false)
    {
        if (!double.IsFinite(detuning))
            throw new InputException($"The detuning is {Core.Text(detuning)}, but must be a finite number.");
        var g = G(ensemblesPerLayer);
        double[] positions = new double[g.RowCount];
        return (
            direct
                ? F.FewModeCavityModule.direct(g, positions, detuning, value)
                : F.FewModeCavityModule.woodbury(g, positions, detuning, value)
        ).View();
    }

    /// <summary>S with nuclei at a detuning in γ, by the scalar formula for a set of one mode.</summary>
    public ReadOnlyMatrix<Complex> SingleModeScattering(double detuning, int? ensemblesPerLayer = null) =>
        F.FewModeCavityModule.singleMode(G(ensemblesPerLayer), detuning, value).Unwrap().View();

    /// <summary>The continuum level scheme at these depths: K(z, z′) in γ/nm, and Ω(z) in √(γ/nm).</summary>
    public (ReadOnlyMatrix<Complex> Coupling, ImmutableArray<Complex> Drive) ContinuumScheme(DepthGrid depths)
    {
        var (coupling, drive) = F
            .FewMode.continuumScheme(modes, angle.Radians, depths.ToArray(), sample.Value)
            .Unwrap();
        return (coupling.View(), drive.Frozen());
    }

    private MathNet.Numerics.LinearAlgebra.Matrix<Complex> G(int? ensemblesPerLayer) =>
        F.FewMode.couplings(modes, ensemblesPerLayer.Option(), sample.Value).Unwrap();
}

/// <summary>One mode of the phenomenological model.</summary>
/// <param name="Angle">θ_λ, where it is resonant.</param>
/// <param name="Loss">κ_λ, in units of the photon frequency.</param>
/// <param name="InCoupling">κ_R,λ, in units of the photon frequency.</param>
public sealed record CavityMode(Angle Angle, double Loss, double InCoupling);

/// <summary>The phenomenological model, as it was fitted to one sample.</summary>
public sealed class PhenomenologicalModel
{
    internal PhenomenologicalModel(F.PhenomenologicalModel value) => Value = value;

    /// <summary>The fitted modes.</summary>
    public IReadOnlyList<CavityMode> Modes =>
        [.. Value.Modes.Select(mode => new CavityMode(Angle.FromRadians(mode.ModeAngle), mode.Loss, mode.InCoupling))];

    /// <summary>r_disp: 1 where the heuristic factors are off.</summary>
    public Complex Dispersion => Value.Dispersion;

    /// <summary>The largest |ΔR| of the fit to the rocking curve.</summary>
    public double Deviation => Value.Deviation;

    /// <summary>
    /// g in √(γ·ω), as [ensemble, mode]. It has no rows after a fit to the rocking curve alone.
    /// No spectrum depends on the common phase of a row, so each row is turned to make its first element real.
    /// </summary>
    public ReadOnlyMatrix<Complex> ComplexCouplings => Value.ComplexCouplings.View();

    /// <summary>
    /// |g| with the sign of Re g, so g itself where that is real, as in a model of one mode. These give each level's
    /// shift and decay rate. Spectra need the phases too, which <see cref="ComplexCouplings"/> has.
    /// </summary>
    public ReadOnlyMatrix<double> Couplings => Value.Couplings.View();

    private F.PhenomenologicalModel Value { get; }

    /// <summary>r without nuclei, at any angle and photon energy.</summary>
    public Complex Reflection(Angle angle, double energyKiloelectronvolts) =>
        F.Phenomenological.reflection(energyKiloelectronvolts, angle.Radians, Value);
}
