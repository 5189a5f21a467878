namespace XCavity;

// Beyond the linear regime. All of it is for unsplit lines, and assumes one parallel wave vector.
public sealed partial class LevelScheme
{
    /// <summary>The nuclei after a short pulse at time 0.</summary>
    /// <param name="pulseArea">In units of π, in the most strongly driven ensemble.</param>
    /// <param name="times">When to look.</param>
    /// <param name="nuclei">The number of nuclei in each ensemble, for the exact solution. Without it: the mean field.</param>
    /// <param name="execution">Progress and cancellation.</param>
    public Excitation Excite(
        double pulseArea,
        TimeGrid times,
        IEnumerable<int>? nuclei = null,
        Execution? execution = null
    ) =>
        new(
            Sample,
            Evaluate(
                F.Excitation.afterPulse(
                    pulseArea,
                    Core.Some(nuclei is null ? null : Core.List(nuclei)),
                    Angle.Axis,
                    times.Axis
                ),
                execution
            )
        );

    /// <summary>The mean field under a drive of any envelope, from the ground state at time 0.</summary>
    /// <param name="rabiFrequency">In γ, against the time in ns, in the most strongly driven ensemble. A detuning Δ is a factor exp(−iΔt/τ).</param>
    /// <param name="shortestFeatureNanoseconds">The envelope's shortest feature, which no step may jump.</param>
    /// <param name="times">When to look.</param>
    /// <param name="execution">Progress and cancellation.</param>
    public Excitation Excite(
        Func<double, Complex> rabiFrequency,
        double shortestFeatureNanoseconds,
        TimeGrid times,
        Execution? execution = null
    ) =>
        new(
            Sample,
            Evaluate(
                F.Excitation.driven(Core.Fun(rabiFrequency), shortestFeatureNanoseconds, Angle.Axis, times.Axis),
                execution
            )
        );

    /// <summary>The mean field under a drive whose Rabi frequency, in γ, is given at these times and is linear between them and 0 outside.</summary>
    public Excitation Excite(
        TimeGrid envelopeTimes,
        IEnumerable<double> rabiFrequencies,
        TimeGrid times,
        Execution? execution = null
    ) =>
        new(
            Sample,
            Evaluate(
                F.Excitation.tabulated(
                    envelopeTimes.Axis,
                    F.AxisModule.ofValues(rabiFrequencies),
                    Angle.Axis,
                    times.Axis
                ),
                execution
            )
        );

    /// <summary>
    /// The mean field's spectrum under a constant drive, whose Rabi frequency in the most strongly driven ensemble is in γ.
    /// Where the response is bistable, it is the branch reached by raising the drive from 0.
    /// </summary>
    public SaturatedSpectrum Saturate(double rabiFrequency, DetuningGrid detunings, Execution? execution = null) =>
        new(Sample, Evaluate(F.Excitation.saturated(rabiFrequency, Angle.Axis, detunings.Axis), execution));
}

/// <summary>The nuclei and their light against time, beyond the linear regime.</summary>
public sealed class Excitation : SampleResult
{
    internal Excitation(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The times.</summary>
    public TimeGrid Times => new(Axis("time"));

    /// <summary>The photons that the nuclei send into the reflected beam, per lifetime and nucleus.</summary>
    public ImmutableArray<double> Intensity => Values("intensity");

    /// <summary>The excited share of the nuclei, as [time, ensemble].</summary>
    public ReadOnlyMatrix<double> Population => field ??= Outcome.Numbered("excitation_", Values);

    /// <summary>⟨σ⁻⟩ as [time, ensemble].</summary>
    public ReadOnlyMatrix<Complex> Coherence => field ??= Outcome.Numbered("coherence_", Amplitudes);

    /// <summary>g²(0) of the light, and 0 where there is none. Empty in the mean field, where it is 1.</summary>
    public ImmutableArray<double> Correlation => Values("g2");

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}

/// <summary>The spectrum under a constant drive that is strong enough to saturate it.</summary>
public sealed class SaturatedSpectrum : SampleResult
{
    internal SaturatedSpectrum(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The detunings of the drive.</summary>
    public DetuningGrid Detunings => new(Axis("detuning"));

    /// <summary>The coherently reflected amplitude over the incident one.</summary>
    public ImmutableArray<Complex> Amplitude => field.IsDefault ? field = Amplitudes("r") : field;

    /// <summary>|r|² at each detuning.</summary>
    public ImmutableArray<double> Reflectance => Values("R");

    /// <summary>The excited share of the nuclei, as [detuning, ensemble].</summary>
    public ReadOnlyMatrix<double> Population => field ??= Outcome.Numbered("excitation_", Values);

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}
