using System.Globalization;

namespace XCavity;

/// <summary>
/// What is wanted of a level scheme. A quantity is a column of the scheme's table, such as decay_1_1;
/// or drive_i for |Ω_i|; or any function of the scheme, which then only borrows the name.
/// </summary>
public sealed class Goal
{
    private Goal(F.Goal goal, Func<LevelScheme, double>? measure) =>
        Value = measure is null
            ? goal
            : F.GoalModule.measuredBy(
                Microsoft.FSharp.Core.FuncConvert.FromFunc(
                    (F.Prepared prepared, F.LevelScheme scheme) =>
                        Core.Attempt(() => measure(LevelScheme.Of(prepared, scheme)))
                ),
                goal
            );

    /// <summary>The quantity's name.</summary>
    public string Quantity => Value.Quantity;

    internal F.Goal Value { get; }

    /// <summary>As large as it can be. A design has at most one goal of this kind or the next.</summary>
    public static Goal Maximize(string quantity, Func<LevelScheme, double>? measure = null) =>
        new(F.GoalModule.maximize(quantity), measure);

    /// <summary>As small as it can be.</summary>
    public static Goal Minimize(string quantity, Func<LevelScheme, double>? measure = null) =>
        new(F.GoalModule.minimize(quantity), measure);

    /// <summary>Equal to a value, within 1e-5 of it or of 1.</summary>
    public static Goal Target(string quantity, double value, Func<LevelScheme, double>? measure = null) =>
        new(F.GoalModule.target(quantity, value), measure);

    /// <summary>No less than a value.</summary>
    public static Goal AtLeast(string quantity, double value, Func<LevelScheme, double>? measure = null) =>
        new(F.GoalModule.atLeast(quantity, value), measure);

    /// <summary>No more than a value.</summary>
    public static Goal AtMost(string quantity, double value, Func<LevelScheme, double>? measure = null) =>
        new(F.GoalModule.atMost(quantity, value), measure);

    /// <summary>The goal as the command's option, as "target shift_1_1=5".</summary>
    public override string ToString() => $"{Value.Setting.Item1} {Value.Setting.Item2}";
}

/// <summary>The angles among which a design may choose.</summary>
public sealed class AngleRange
{
    private AngleRange(F.AngleChoice value) => Value = value;

    internal F.AngleChoice Value { get; }

    /// <summary>Any angle between two. They may be equal.</summary>
    public static AngleRange Between(Angle first, Angle last) =>
        new(F.AngleChoiceModule.between(first.Milliradians, last.Milliradians));

    /// <summary>A rocking minimum, counted from 1, wherever the parameters move it.</summary>
    public static AngleRange AtMinimum(int index) => new(F.AngleChoiceModule.atMinimum(index));

    /// <summary>Reads "2:6", one angle, or "min3".</summary>
    public static AngleRange Parse(string text) => new(F.AngleChoiceModule.parse(DataFile.Reader, text).Unwrap());

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Value.ToString();
}

// Designs.
public sealed partial class SampleModel
{
    /// <summary>
    /// Searches the bounded parameters and the angle for a level scheme that meets the goals.
    /// A seed gives the same result on any number of threads. When cancelled it returns the best result so far.
    /// </summary>
    public DesignResult Design(
        IEnumerable<Goal> goals,
        AngleRange angles,
        Method? method = null,
        int seed = 0,
        Execution? execution = null
    ) => Core.In(FilePath, () =>
        {
            Goal[] wanted = [.. goals];
            F.DesignOutcome outcome = F
                .Design.run(
                    Execution.ToCore(execution),
                    seed,
                    (method ?? Method.Green()).Value,
                    angles.Value,
                    Core.List(wanted.Select(goal => goal.Value)),
                    Template
                )
                .Unwrap();
            return new DesignResult(Moved(outcome.Template), outcome, wanted, [("angle", angles), ("seed", seed)]);
        });
}

/// <summary>The best cavity found for a set of goals.</summary>
public sealed class DesignResult : Result
{
    private readonly Goal[] goals;
    private readonly (string, object?)[] settings;

    internal DesignResult(SampleModel model, F.DesignOutcome outcome, Goal[] goals, (string, object?)[] settings)
    {
        (Model, Scheme, this.goals) = (model, LevelScheme.Of(outcome.Prepared, outcome.Scheme), goals);
        this.settings =
        [
            .. settings,
            .. goals
                .Select(goal => goal.Value.Setting)
                .GroupBy(
                    setting => setting.Item1,
                    (option, same) => (option, (object?)string.Join(' ', same.Select(setting => setting.Item2)))
                ),
            .. Core.Settings(outcome.Prepared.Theory.Settings),
        ];
        (Values, IsReached, Sensitivity, Warnings) = (
            [.. outcome.Values],
            outcome.IsReached,
            outcome.Sensitivity.View(),
            [.. outcome.Warnings]
        );
    }

    /// <summary>The model with its parameters at the designed values. Save it for the designed sample file.</summary>
    public SampleModel Model { get; }

    /// <summary>The level scheme of the design, at the designed angle.</summary>
    public LevelScheme Scheme { get; }

    /// <summary>The value of each goal's quantity.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>Whether all targets and bounds are met. If not, a warning says how near the design came.</summary>
    public bool IsReached { get; }

    /// <summary>The most that a goal's quantity moves for ±0.1 nm in one layer, at the same angle, as [layer, goal]; for the top 500 layers.</summary>
    public ReadOnlyMatrix<double> Sensitivity { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc/>
    public override ResultTable ToTable()
    {
        IReadOnlyList<Column> scheme = Scheme.ToTable().Columns;
        (string Name, double Value)[] rows =
        [
            .. Model.Parameters.Select(p => (p.Name, p.Value)),
            .. scheme.Select(column => (column.Name, column[0])),
            .. goals
                .Select((goal, i) => (goal.Quantity, Values[i]))
                .Where(goal => scheme.All(column => column.Name != goal.Quantity))
                .Distinct(),
        ];
        IEnumerable<string> notes = Enumerable
            .Range(0, Sensitivity.Rows)
            .Select(layer =>
                $"0.1 nm in layer {layer + 1} ({Model.Sample.Layers[layer].Material.Name}) moves "
                + string.Join(
                    ", ",
                    goals
                        .Select(
                            (goal, i) =>
                                string.Create(
                                    CultureInfo.InvariantCulture,
                                    $"{goal.Quantity} by {Sensitivity[layer, i]:G3}"
                                )
                        )
                        .Distinct()
                )
            );
        return ResultTable
            .Named("design", [.. rows.Select(row => row.Name)], [.. rows.Select(row => row.Value)])
            .With(settings) with
        {
            Definition = Model.Definition,
            Warnings = Warnings,
            Notes = [.. notes],
        };
    }
}
