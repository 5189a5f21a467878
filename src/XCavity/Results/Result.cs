namespace XCavity;

/// <summary>Something computed, which can become a table and a file.</summary>
public abstract class Result
{
    private protected Result() { }

    /// <summary>What was assumed, or may be inexact.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>The same warnings as data.</summary>
    public IReadOnlyList<Warning> WarningDetails => ToTable().WarningDetails;

    /// <summary>The columns that the command prints, with all that is needed to compute them again.</summary>
    public abstract ResultTable ToTable();

    /// <summary>Writes the table as .csv, .json, .h5 or, for a rocking curve, .ort. The file is replaced atomically.</summary>
    public void Save(string path) => ToTable().Save(path);
}

/// <summary>Something computed from one sample by one method.</summary>
public abstract class SampleResult : Result
{
    private protected SampleResult(Sample sample, Method method) => (Sample, Method) = (sample, method);

    private protected SampleResult(Sample sample, F.Outcome outcome)
        : this(sample, new Method(outcome.Theory)) => Outcome = outcome;

    /// <summary>The sample.</summary>
    public Sample Sample { get; }

    /// <summary>The method, with its open choices made.</summary>
    public Method Method { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => [.. Outcome.Warnings];

    /// <summary>What the core computed. A result that has none overrides all that reads it.</summary>
    internal F.Outcome Outcome { get; } = null!;

    /// <summary>The type that has this outcome's columns as properties.</summary>
    internal static SampleResult Of(Sample sample, F.Outcome outcome) =>
        outcome.Kind switch
        {
            "rocking" or "spectrum" when (outcome.TryColumn("T") ?? outcome.TryColumn("A")) is not null =>
                new Observation(sample, outcome),
            "rocking" => new RockingCurve(sample, outcome),
            "minima" => new RockingMinima(sample, outcome),
            "field" when outcome.Shape.Length == 1 => new FieldProfile(sample, outcome),
            "spectrum" => new SpectrumMap(sample, outcome),
            "scheme" => new LevelSchemeScan(sample, outcome),
            "modes" => new CavityModes(sample, outcome),
            _ => new Observation(sample, outcome),
        };

    private protected F.Axis Axis(string option) => Outcome.TryAxis(option)!.Value;

    private protected double? Single(string option) =>
        Outcome.TryAxis(option) is { } axis ? F.AxisModule.item(0, axis.Value) : null;

    /// <summary>A column, or nothing where the method gives no such.</summary>
    private protected ImmutableArray<double> Values(string column) => Outcome.TryColumn(column)?.Value.Values ?? [];

    private protected ImmutableArray<Complex> Amplitudes(string stem) =>
        Outcome.TryColumn(stem + "_re") is null ? [] : Outcome.Complex(stem).Frozen();
}

/// <summary>The result of an <see cref="Observable"/> that has no type of its own. Its table holds the columns.</summary>
public sealed class Observation : SampleResult
{
    internal Observation(Sample sample, F.Outcome outcome)
        : base(sample, outcome) { }

    /// <summary>A column by its name, as "T".</summary>
    public ImmutableArray<double> this[string column] => Outcome[column].Frozen();

    /// <inheritdoc/>
    public override ResultTable ToTable() => ResultTable.Of(Outcome);
}
