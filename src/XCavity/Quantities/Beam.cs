namespace XCavity;

/// <summary>A pure polarization, over σ (in the surface) and π (along the surface normal).</summary>
public sealed record Polarization
{
    private readonly string name;

    internal Polarization(F.Polarization value) => (name, Value) = (F.PolarizationText.print(value), value);

    private Polarization(string name) => (this.name, Value) = (name, F.PolarizationText.parse(name).Unwrap());

    /// <summary>The electric field lies in the surface (s).</summary>
    public static Polarization Sigma { get; } = new("sigma");

    /// <summary>The electric field lies in the plane of incidence (p).</summary>
    public static Polarization Pi { get; } = new("pi");

    /// <summary>Circular, with helicity +1: (σ + iπ)/√2, with time as e^(−iωt).</summary>
    public static Polarization Plus { get; } = new("plus");

    /// <summary>Circular, with helicity −1: (σ − iπ)/√2.</summary>
    public static Polarization Minus { get; } = new("minus");

    internal F.Polarization Value { get; }

    /// <summary>Linear, turned by an angle from σ toward π.</summary>
    public static Polarization Linear(Angle fromSigma) => new(fromSigma.ToString());

    /// <summary>Reads sigma, pi, plus, minus, or an angle from σ with its unit, as 45deg.</summary>
    public static Polarization Parse(string text) => new(text);

    /// <summary>Whether both are the same vector.</summary>
    public bool Equals(Polarization? other) => other is not null && Value.Equals(other.Value);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => name;
}

/// <summary>
/// The beam, and what is seen of it. Divergence and footprint act on intensities;
/// amplitudes stay those of the nominal angle.
/// </summary>
public sealed record Beam
{
    /// <summary>The incoming polarization; σ by default.</summary>
    public Polarization Polarization { get; init; } = Polarization.Sigma;

    /// <summary>Without an analyzer, intensities sum over both polarizations, and amplitudes are the incoming one's.</summary>
    public Polarization? Analyzer { get; init; }

    /// <summary>The FWHM of a Gaussian spread of the angle, which is averaged out to 5σ.</summary>
    public Angle Divergence { get; init; }

    /// <summary>The FWHM H of the beam. With the sample's length L, intensities gain erf(√ln2·L·sin θ/H).</summary>
    public double? HeightMillimeters { get; init; }

    /// <summary>The length L of the sample along the beam.</summary>
    public double? SampleLengthMillimeters { get; init; }

    /// <summary>Whether intensities are the mean of those for σ and for π. Results then have no amplitudes.</summary>
    public bool IsUnpolarized { get; init; }

    /// <summary>For spectra: the line of the source.</summary>
    public SourceLine? Source { get; init; }

    /// <summary>For rocking curves: the FWHM of a Gaussian spread of sin θ, as a share of sin θ.</summary>
    public double RelativeResolution { get; init; }

    internal static Beam? Of(Polarization? incoming) => incoming is null ? null : new() { Polarization = incoming };

    internal static Beam Of(F.Beam beam) =>
        new()
        {
            Polarization = new(beam.Polarization),
            Analyzer = beam.Analyzer is { } analyzer ? new(analyzer.Value) : null,
            Divergence = Angle.FromMilliradians(beam.Divergence),
            IsUnpolarized = beam.IsUnpolarized,
            Source = beam.Source is { } line ? new(line.Value) : null,
            RelativeResolution = beam.Resolution,
            HeightMillimeters = beam.Footprint?.Value.Item1,
            SampleLengthMillimeters = beam.Footprint?.Value.Item2,
        };

    internal F.Beam ToCore()
    {
        F.Beam beam = F.BeamModule.withDivergence(
            Divergence.Milliradians,
            F.BeamModule.withPolarization(Polarization.Value, F.BeamModule.ideal)
        );
        beam = Analyzer is null ? beam : F.BeamModule.withAnalyzer(Analyzer.Value, beam);
        if (IsUnpolarized && Polarization != Polarization.Sigma)
            throw new InputException($"The beam cannot be both unpolarized and {Polarization}.");
        beam = F.BeamModule.withResolution(RelativeResolution, IsUnpolarized ? F.BeamModule.unpolarized(beam) : beam);
        beam = Source is null ? beam : F.BeamModule.withSource(Source.Value, beam);
        return (HeightMillimeters, SampleLengthMillimeters) switch
        {
            (null, null) => beam,
            ({ } height, { } length) => F.BeamModule.withFootprint(height, length, beam),
            _ => throw new InputException("The footprint needs both the beam height and the sample length."),
        };
    }
}

/// <summary>The timing of a detector at a pulsed source.</summary>
public sealed record Detector
{
    /// <summary>The FWHM of its Gaussian time response.</summary>
    public double ResolutionNanoseconds { get; init; }

    /// <summary>The time between pulses. If it is given, the light of all other pulses adds in.</summary>
    public double? BunchSpacingNanoseconds { get; init; }

    /// <summary>The true time less the nominal one.</summary>
    public double OffsetNanoseconds { get; init; }

    internal static F.Detector ToCore(Detector? detector)
    {
        F.Detector single = F.DetectorModule.withResolution(
            detector?.ResolutionNanoseconds ?? 0,
            F.DetectorModule.withOffset(detector?.OffsetNanoseconds ?? 0, F.DetectorModule.ideal)
        );
        return detector?.BunchSpacingNanoseconds is { } spacing
            ? F.DetectorModule.withBunchSpacing(spacing, single)
            : single;
    }
}
