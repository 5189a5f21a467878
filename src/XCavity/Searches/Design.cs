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

    /// <summary>A mode, counted from 1, wherever the parameters move it.</summary>
    public static AngleRange AtMode(int index) => new(F.AngleChoiceModule.atMode(index));

    /// <summary>Reads "2:6", one angle, "min3" or "mode2".</summary>
    public static AngleRange Parse(string text) => new(F.AngleChoiceModule.parse(Inputs.Here.Reader, text).Unwrap());

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Value.ToString();
}

// Designs.
public sealed partial class SampleModel
{
    /// <summary>
    /// Searches the bounded parameters, the materials and the angle for a level scheme that meets the goals.
    /// A seed gives the same result on any number of threads. When cancelled it returns the best result so far.
    /// </summary>
    public DesignResult Design(
        IEnumerable<Goal> goals,
        AngleRange angles,
        Method? method = null,
        int seed = 0,
        Execution? execution = null
    ) => RobustDesign(goals, angles, new(), method, seed, execution);

    /// <summary>
    /// <see cref="Design"/> for a cavity that is grown with errors and lit with a divergence: the goals hold for the means. An angle
    /// that is a number stays as designed, while a minimum or a mode is found anew in each grown cavity.
    /// </summary>
    public DesignResult RobustDesign(
        IEnumerable<Goal> goals,
        AngleRange angles,
        Growth growth,
        Method? method = null,
        int seed = 0,
        Execution? execution = null
    ) =>
        Core.In(FilePath, () =>
            new DesignResult(
                this,
                F.Design.runGrown(
                        Execution.ToCore(execution),
                        seed,
                        (method ?? Method.Green()).Value,
                        angles.Value,
                        growth.ToCore(),
                        Core.List(goals.Select(goal => goal.Value)),
                        Template
                    )
                    .Unwrap()
            )
        );
}
