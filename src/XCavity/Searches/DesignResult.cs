using System.Globalization;

namespace XCavity;

/// <summary>The best cavity found for a set of goals.</summary>
public sealed class DesignResult : Result
{
    private readonly F.DesignOutcome outcome;

    internal DesignResult(SampleModel start, F.DesignOutcome outcome)
    {
        (Model, Scheme, this.outcome) = (
            start.Moved(outcome.Template),
            LevelScheme.Of(outcome.Prepared, outcome.Scheme),
            outcome
        );
        (Values, Spreads, Sensitivity) = ([.. outcome.Values], [.. outcome.Spreads], outcome.Sensitivity.View());
        Alternatives = [.. outcome.Alternatives.Select(other => new DesignResult(start, other))];
    }

    /// <summary>The model with its parameters at the designed values. Save it for the designed sample file.</summary>
    public SampleModel Model { get; }

    /// <summary>The level scheme of the design, at the designed angle.</summary>
    public LevelScheme Scheme { get; }

    /// <summary>The value of each goal's quantity; with growth, its mean.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>The standard deviation of each goal's quantity over growth and the beam.</summary>
    public ImmutableArray<double> Spreads { get; }

    /// <summary>The best design with each other choice of materials, the better first.</summary>
    public ImmutableArray<DesignResult> Alternatives { get; }

    /// <summary>Whether all targets and bounds are met. If not, a warning says how near the design came.</summary>
    public bool IsReached => outcome.IsReached;

    /// <summary>The most that a goal's quantity moves for ±0.1 nm in one layer, at the same angle, as [layer, goal]; for the top 500 layers.</summary>
    public ReadOnlyMatrix<double> Sensitivity { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => [.. outcome.Warnings];

    /// <summary>The name and the value of each parameter and of each column of the scheme. Growth adds mean and spread, and materials their names.</summary>
    public override ResultTable ToTable()
    {
        IReadOnlyList<Column> scheme = Scheme.ToTable().Columns;
        (string Name, double Value, double Mean, double Spread)[] rows =
        [
            .. Model.Parameters.Select(p => (p.Name, p.Value, p.Value, 0.0)),
            .. scheme.Zip(outcome.Averages, (column, average) =>
                (column.Name, column[0], average.Item2, average.Item3)
            ),
            .. outcome
                .Quantities.Select((name, i) => (Quantity: name, Values[i], Values[i], Spreads[i]))
                .Where(goal => scheme.All(column => column.Name != goal.Quantity))
                .Distinct(),
        ];
        ResultTable table = ResultTable.Named(
            "design",
            [.. rows.Select(row => row.Name)],
            [.. rows.Select(row => row.Value)]
        );
        Column[] averages = outcome.IsAveraged
            ? [new("mean", [.. rows.Select(row => row.Mean)]), new("spread", [.. rows.Select(row => row.Spread)])]
            : [];
        return table.With(Core.Settings(outcome.Settings)).WithMaterials(Model, averages) with
        {
            Definition = Model.Definition,
            WarningDetails = Warning.Of(outcome.WarningDetails),
            Notes = [.. Ranking(), .. Sensitivities()],
        };
    }

    private string Each(Func<int, string, FormattableString> describe) =>
        string.Join(
            ", ",
            outcome.Quantities.Select((name, i) => describe(i, name).ToString(CultureInfo.InvariantCulture)).Distinct()
        );

    private string Summary() =>
        string.Join(", ", Model.Parameters.Where(p => p.Choices?.Count > 1).Select(p => $"{p.Name} = {p.Material}"))
        + ": "
        + Each((i, name) => $"{name} is {Values[i]:G5}")
        + (IsReached ? "." : ", which misses the goals.");

    private IEnumerable<string> Ranking() =>
        Alternatives.IsEmpty
            ? []
            : ["The best is " + Summary(), .. Alternatives.Select(other => "With " + other.Summary())];

    private IEnumerable<string> Sensitivities() =>
        Enumerable
            .Range(0, Sensitivity.Rows)
            .Select(layer =>
                $"0.1 nm in layer {layer + 1} ({Model.Sample.Layers[layer].Material.Name}) moves "
                + Each((i, name) => $"{name} by {Sensitivity[layer, i]:G3}")
            );
}
