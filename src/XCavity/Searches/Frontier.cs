namespace XCavity;

// Frontiers.
public sealed partial class SampleModel
{
    /// <summary>
    /// The edge of the region that two quantities of the level scheme can reach together, within the parameters' bounds.
    /// A seed gives the same result on any number of threads. When cancelled it returns the edge so far.
    /// </summary>
    /// <param name="quantities">Columns of the scheme's table, such as shift_1_1 and decay_1_1, or drive_i for |Ω_i|.</param>
    /// <param name="angles">Those among which a design may choose.</param>
    /// <param name="bounds">Targets and bounds that every design must meet.</param>
    /// <param name="growth">With it, the quantities are means.</param>
    /// <param name="method">By default the Green's function.</param>
    /// <param name="seed">For the global search.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public FrontierResult Frontier(
        (string X, string Y) quantities,
        AngleRange angles,
        IEnumerable<Goal>? bounds = null,
        Growth? growth = null,
        Method? method = null,
        int seed = 0,
        Execution? execution = null
    ) =>
        Core.In(FilePath, () =>
            new FrontierResult(
                this,
                F.Frontier.run(
                        Execution.ToCore(execution),
                        seed,
                        (method ?? Method.Green()).Value,
                        angles.Value,
                        (growth ?? new()).ToCore(),
                        quantities.X,
                        quantities.Y,
                        Core.List((bounds ?? []).Select(goal => goal.Value)),
                        Template
                    )
                    .Unwrap()
            )
        );
}

/// <summary>The edge of the region that two quantities of a level scheme can reach together.</summary>
public sealed class FrontierResult : Result
{
    private readonly SampleModel model;
    private readonly F.FrontierOutcome outcome;

    internal FrontierResult(SampleModel start, F.FrontierOutcome outcome)
    {
        (model, this.outcome) = (start.Moved(outcome.Template), outcome);
        Quantities = (outcome.Designs.Head.Quantities[0], outcome.Designs.Head.Quantities[1]);
        Designs = [.. outcome.Designs.Select(design => new DesignResult(start, design))];
    }

    /// <summary>Their names.</summary>
    public (string X, string Y) Quantities { get; }

    /// <summary>The designs along the edge, counterclockwise, with the four extremes. The first two values of each are the two quantities.</summary>
    public ImmutableArray<DesignResult> Designs { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => [.. outcome.Warnings];

    /// <summary>One row for each design: its parameters, then the columns of its scheme. With growth, the quantities' means and spreads follow.</summary>
    public override ResultTable ToTable()
    {
        ResultTable[] tables = [.. Designs.Select(design => design.ToTable())];
        IReadOnlyList<Parameter> parameters = model.Parameters;
        Column Gathered(string name, int row) =>
            row < parameters.Count && parameters[row].Choices is [_, ..] choices
                ? new(name, [.. tables.Select(table => table["value"][row])], choices)
                : new(name, [.. tables.Select(table => table["value"][row])]);
        List<Column> columns = [.. tables[0]["name"].Labels!.Select(Gathered)];
        foreach (
            var (i, name) in new[] { Quantities.X, Quantities.Y }.Where(_ => outcome.Designs.Head.IsAveraged).Index()
        )
        {
            columns.Add(new($"mean_{name}", [.. Designs.Select(design => design.Values[i])]));
            columns.Add(new($"spread_{name}", [.. Designs.Select(design => design.Spreads[i])]));
        }

        return new("frontier", [], columns)
        {
            Settings = tables[0].Settings,
            Definition = model.Definition,
            WarningDetails = Warning.Of(outcome.WarningDetails),
        };
    }
}
