namespace XCavity;

/// <summary>Nuclear spectra against angle and detuning.</summary>
public sealed class SpectrumMap : SampleResult
{
    internal SpectrumMap(Sample sample, F.Outcome outcome)
        : base(sample, outcome)
    {
        F.Column? Find(string name) => outcome.TryColumn(name)?.Value;
        var (power, re, im, width) = (Find("R")!, Find("r_re"), Find("r_im"), outcome.Shape[1]);
        Reflectance = new(outcome.Shape[0], width, (i, j) => power[i * width + j]);
        Amplitude = new(re is null ? 0 : outcome.Shape[0], width, (i, j) =>
            new(re![i * width + j], im![i * width + j])
        );
    }

    /// <summary>The angles.</summary>
    public AngleGrid Angles => new(Axis("angle"));

    /// <summary>The detunings.</summary>
    public DetuningGrid Detunings => new(Axis("detuning"));

    /// <summary>R as [angle, detuning], with the beam's divergence and footprint.</summary>
    public ReadOnlyMatrix<double> Reflectance { get; }

    /// <summary>r as [angle, detuning], in the analyzer's polarization or else the incoming one. Unpolarized light has none.</summary>
    public ReadOnlyMatrix<Complex> Amplitude { get; }

    /// <summary>One table of the same points by several methods: the first one's columns, then R_green and the like.</summary>
    public static ResultTable Compare(params IReadOnlyList<SpectrumMap> maps)
    {
        if (
            maps.Count == 0
            || maps.Any(map =>
                !map.Angles.SequenceEqual(maps[0].Angles) || !map.Detunings.SequenceEqual(maps[0].Detunings)
            )
        )
        {
            throw new InputException("A comparison needs one or more spectra, all at the same angles and detunings.");
        }

        ResultTable first = maps[0].ToTable();
        string Name(SpectrumMap map, int i) =>
            "R_"
            + map.Method.Name.Replace('-', '_')
            + (maps.Skip(1).Count(other => other.Method.Name == map.Method.Name) > 1 ? $"_{i + 2}" : "");
        return first with
        {
            Columns = [.. first.Columns, .. maps.Skip(1).Select((map, i) => new Column(Name(map, i), map.Values("R")))],
            Notes =
            [
                .. first.Notes,
                .. maps.Skip(1).Select((map, i) => $"{Name(map, i)} is by the method {map.Method}."),
            ],
            WarningDetails = [.. maps.SelectMany(map => map.WarningDetails).Distinct()],
        };
    }

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}

/// <summary>The nuclear spectrum at one angle.</summary>
public sealed class Spectrum : SampleResult
{
    internal Spectrum(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The grazing angle.</summary>
    public Angle Angle => Angle.FromMilliradians(Single("angle")!.Value);

    /// <summary>The detunings.</summary>
    public DetuningGrid Detunings => new(Axis("detuning"));

    /// <summary>R at each detuning, with the beam's divergence and footprint.</summary>
    public ImmutableArray<double> Reflectance => field.IsDefault ? field = Values("R") : field;

    /// <summary>r at each detuning, in the analyzer's polarization or else the incoming one.</summary>
    public ImmutableArray<Complex> Amplitude => field.IsDefault ? field = Amplitudes("r") : field;

    internal SpectrumMap Map => new(Sample, Outcome);

    /// <summary>The paper's Fano fit of this spectrum.</summary>
    public FanoFit FitFano() => FanoFit.Of(Detunings, Reflectance);

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}

/// <summary>The delayed response to a short pulse.</summary>
public sealed class TimeSpectrum : SampleResult
{
    internal TimeSpectrum(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The grazing angle.</summary>
    public Angle Angle => Angle.FromMilliradians(Single("angle")!.Value);

    /// <summary>The times.</summary>
    public TimeGrid Times => new(Axis("time"));

    /// <summary>|r(t)|², as the beam and the detector leave it.</summary>
    public ImmutableArray<double> Intensity => Values("intensity");

    /// <summary>r(t) of one pulse, per lifetime, in the analyzer's polarization or else the incoming one.</summary>
    public ImmutableArray<Complex> Amplitude => field.IsDefault ? field = Amplitudes("r") : field;

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}

/// <summary>The delayed intensity in a window of time, against the angle.</summary>
public sealed class DelayedCounts : SampleResult
{
    internal DelayedCounts(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>The angles.</summary>
    public AngleGrid Angles => new(Axis("angle"));

    /// <summary>∫ |r(t)|² dt with t in lifetimes: the delayed photons of a pulse that brings 1/2π photons in each γ.</summary>
    public ImmutableArray<double> Counts => Values("counts");

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}
