namespace XCavity;

/// <summary>δ and β of a material's electronic index n = 1 − δ + iβ.</summary>
public sealed class OpticalConstants : SampleResult
{
    internal OpticalConstants(Sample bulk, Material material, EnergyGrid? energies)
        : base(bulk, Method.Layers)
    {
        Energies = energies ?? EnergyGrid.FromKiloelectronvolts([bulk.EnergyKiloelectronvolts]);
        (double Delta, double Beta)[] index =
        [
            .. Energies
                .ToArray()
                .Select(energy => F.MaterialModule.opticalConstants(energy, material.Value).Unwrap().ToValueTuple()),
        ];
        Delta = [.. index.Select(pair => pair.Delta)];
        Beta = [.. index.Select(pair => pair.Beta)];
    }

    /// <summary>The photon energies.</summary>
    public EnergyGrid Energies { get; }

    /// <summary>δ at each energy.</summary>
    public ImmutableArray<double> Delta { get; }

    /// <summary>β at each energy.</summary>
    public ImmutableArray<double> Beta { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => Sample.Warnings;

    /// <inheritdoc/>
    public override ResultTable ToTable() =>
        new ResultTable(
            "material",
            [Delta.Length],
            [new("energy_keV", Energies.ToArray()), new("delta", Delta), new("beta", Beta)]
        )
        {
            Definition = F.SampleModule.toDocument(Sample.Value),
            WarningDetails = Warning.Of(Sample.Value.WarningDetails),
        }.With(("energy", Energies));
}

/// <summary>The reflection off resonance, against the angle.</summary>
public sealed class RockingCurve : SampleResult
{
    internal RockingCurve(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The angles.</summary>
    public AngleGrid Angles => new(Axis("angle"));

    /// <summary>The beam.</summary>
    public Beam Beam => Beam.Of(Outcome.Beam);

    /// <summary>R at each angle, with the beam's divergence and footprint.</summary>
    public ImmutableArray<double> Reflectance => field.IsDefault ? field = Values("R") : field;

    /// <summary>r at the surface. For π it is the magnetic field's.</summary>
    public ImmutableArray<Complex> Amplitude => field.IsDefault ? field = Amplitudes("r") : field;

    /// <summary>t at the top of the substrate, computed on first use. Empty for the phenomenological model, which has none.</summary>
    public ImmutableArray<Complex> Transmission => field.IsDefault ? field = Amplitudes("t") : field;

    /// <summary>The element (1, 1) of S_bg. Empty unless the method is few-mode.</summary>
    public ImmutableArray<Complex> Background => field.IsDefault ? field = Amplitudes("S_bg") : field;

    /// <summary>The element (1, 1) of S_io. Empty unless the method is few-mode.</summary>
    public ImmutableArray<Complex> InputOutput => field.IsDefault ? field = Amplitudes("S_io") : field;

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}

/// <summary>The minima of the rocking curve, in order from θ = 0.</summary>
public sealed class RockingMinima : SampleResult
{
    internal RockingMinima(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The angle of each minimum.</summary>
    public ImmutableArray<Angle> Angles => [.. Values("angle_mrad").Select(Angle.FromMilliradians)];

    /// <summary>R in each minimum.</summary>
    public ImmutableArray<double> Reflectance => Values("R");

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}

/// <summary>The field against the depth, for an incident amplitude of 1.</summary>
public sealed class FieldProfile : SampleResult
{
    internal FieldProfile(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The grazing angle.</summary>
    public Angle Angle => Angle.FromMilliradians(Single("angle")!.Value);

    /// <summary>The depths.</summary>
    public DepthGrid Depths => new(Axis("depth"));

    /// <summary>The detuning in γ, or null off resonance.</summary>
    public double? Detuning => Single("detuning");

    /// <summary>E at each depth.</summary>
    public ImmutableArray<Complex> Amplitude => field.IsDefault ? field = Amplitudes("E") : field;

    /// <summary>|E|² at each depth.</summary>
    public ImmutableArray<double> Intensity => Values("intensity");

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}
