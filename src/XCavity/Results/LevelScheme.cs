namespace XCavity;

/// <summary>One excited level: one line of one ensemble.</summary>
/// <param name="Ensemble">Its ensemble, counted from 0 at the top.</param>
/// <param name="Layer">Its index in <see cref="Sample.Layers"/>.</param>
/// <param name="DepthNanometers">The centroid of its nuclei.</param>
/// <param name="Position">Where the line lies without the cavity, in γ.</param>
/// <param name="Transition">The magnetic quantum numbers, as "-1/2 → +3/2", or "" for an unsplit line.</param>
public sealed record Level(int Ensemble, int Layer, double DepthNanometers, double Position, string Transition);

/// <summary>A pole of r = r₀ + Σ Residue/(Δ − Shift + i·Width/2), all in γ.</summary>
/// <param name="Shift">The real part of an eigenvalue of K.</param>
/// <param name="Width">The full width, with the natural one.</param>
/// <param name="Residue">Its weight in r.</param>
public sealed record Pole(double Shift, double Width, Complex Residue);

/// <summary>
/// The artificial atom: r(Δ) = r₀ − i·readoutᵀ (Δ + i/2 − K)⁻¹ drive, with Δ and K in natural linewidths γ.
/// Levels count from 0 here, and from 1 in column names.
/// </summary>
public sealed partial class LevelScheme : SampleResult
{
    internal LevelScheme(Sample sample, Method method, Angle angle, F.LevelScheme value)
        : base(sample, method) => (Angle, Value) = (angle, value);

    /// <summary>The grazing angle.</summary>
    public Angle Angle { get; }

    /// <summary>The levels, by ensemble from the top and then by line.</summary>
    public IReadOnlyList<Level> Levels =>
        field ??= [
            .. Value.Levels.Select(level => new Level(
                level.Ensemble,
                level.Layer,
                level.Depth,
                level.Position,
                level.Transition
            )),
        ];

    /// <summary>r₀, the reflection without nuclei.</summary>
    public Complex Background => Value.Background;

    /// <summary>K. Its diagonal includes each line's position and broadening.</summary>
    public ReadOnlyMatrix<Complex> Coupling => new(Value.Count, Value.Count, (i, j) => Value[i, j]);

    /// <summary>(K + K†)/2: collective Lamb shifts and coherent couplings. Real where K = Kᵀ, as for unsplit lines ab initio.</summary>
    public ReadOnlyMatrix<Complex> Shift => field ??= F.LevelSchemeModule.shift(Value).View();

    /// <summary>i(K − K†): superradiance and cross decay, without the natural decay. Real where K = Kᵀ, as for unsplit lines ab initio.</summary>
    public ReadOnlyMatrix<Complex> Decay => field ??= F.LevelSchemeModule.decay(Value).View();

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings =>
        [.. Sample.Prepare(F.Schemes.over(Angle.Axis), Method, null, null).Warnings];

    internal F.LevelScheme Value { get; }

    /// <summary>The drive of each level by a polarization, σ by default, in √γ: Ω for unsplit lines.</summary>
    public ImmutableArray<Complex> Drive(Polarization? polarization = null) =>
        F.LevelSchemeModule.drive(OrSigma(polarization), Value).Frozen();

    /// <summary>How each level radiates into a polarization, σ by default, in √γ: for unsplit lines Ω again, or the phenomenological Ω_out.</summary>
    public ImmutableArray<Complex> Readout(Polarization? polarization = null) =>
        F.LevelSchemeModule.readout(OrSigma(polarization), Value).Frozen();

    /// <summary>The poles of r from a polarization, σ by default, into the analyzer's or the same one; widest first.</summary>
    public ImmutableArray<Pole> Poles(Polarization? polarization = null, Polarization? analyzer = null) =>
        [
            .. F
                .LevelSchemeModule.polesBetween(OrSigma(polarization), OrSigma(analyzer ?? polarization), Value)
                .Unwrap()
                .Select(pole => new Pole(pole.Shift, pole.Width, pole.Residue)),
        ];

    /// <summary>r at each detuning, from a polarization, σ by default, into the analyzer's or the same one.</summary>
    public ImmutableArray<Complex> Reflection(
        DetuningGrid detunings,
        Polarization? polarization = null,
        Polarization? analyzer = null
    ) =>
        F
            .LevelSchemeModule.reflectionBetween(
                OrSigma(polarization),
                OrSigma(analyzer ?? polarization),
                detunings.ToArray(),
                Value
            )
            .Unwrap()
            .Frozen();

    /// <summary>t at the top of the substrate at each detuning, for lines that keep σ and π apart.</summary>
    public ImmutableArray<Complex> Transmission(DetuningGrid detunings) =>
        F.LevelSchemeModule.transmission(detunings.ToArray(), Value).Unwrap().Frozen();

    /// <summary>The Fano line of a scheme with one level, with no fitting.</summary>
    public FanoLine Fano() => new(F.Fano.ofScheme(Value).Unwrap());

    /// <summary>Writes the Hamiltonian and the jump operators as JSON, for a drive of this polarization, σ by default.</summary>
    public void SaveOperators(string path, Polarization? polarization = null) =>
        OperatorFile.Write(
            path,
            ToTable().With(("polarization", polarization)),
            this,
            F.OperatorsModule.ofScheme(OrSigma(polarization), Value).Unwrap()
        );

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Evaluate(F.Schemes.over(Angle.Axis), null));

    /// <summary>Wraps a scheme that a search has computed.</summary>
    internal static LevelScheme Of(F.Prepared prepared, F.LevelScheme value) =>
        new(new(prepared.Sample), new(prepared.Theory), Angle.FromMilliradians(value.AngleInMrad), value);

    private static F.Polarization OrSigma(Polarization? polarization) => (polarization ?? Polarization.Sigma).Value;

    private F.Outcome Evaluate(F.Observable observable, Execution? execution) =>
        Sample.Evaluate(observable, Method, null, execution);
}

/// <summary>The level scheme against the angle.</summary>
public sealed class LevelSchemeScan : SampleResult
{
    internal LevelSchemeScan(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The angles.</summary>
    public AngleGrid Angles => new(Axis("angle"));

    /// <summary>The scheme at each angle.</summary>
    public ImmutableArray<LevelScheme> Schemes =>
        field.IsDefault
            ? field = [
                .. Outcome.Schemes.Zip(Angles.ToArray(), (scheme, angle) =>
                    new LevelScheme(Sample, Method, Angle.FromMilliradians(angle), scheme)
                ),
            ]
            : field;

    /// <summary>The poles at each angle, widest first, as the command prints them.</summary>
    public ResultTable ToPoleTable(Polarization? analyzer = null) =>
        ResultTable.Of(
            Sample.Evaluate(
                F.Schemes.poles(Axis("angle")),
                Method,
                Beam.Of(Outcome.Beam) with
                {
                    Analyzer = analyzer,
                },
                null
            )
        );

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}
