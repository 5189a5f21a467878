namespace XCavity;

/// <summary>One column of a table: numbers, or names.</summary>
public sealed class Column
{
    private readonly Func<int, double> value;

    internal Column(string name, int count, Func<int, double> value) =>
        (Name, Count, this.value) = (name, count, value);

    internal Column(F.Column column)
        : this(column.Name, column.Count, row => column[row]) => (Heading, Words) = (column.Heading, [.. column.Names]);

    /// <summary>Numbers from 1 that stand for words, if there are any words.</summary>
    internal Column(string name, IReadOnlyList<double> numbers, IReadOnlyList<string> words)
        : this(name, numbers) => Words = words;

    internal Column(string name, IReadOnlyList<double> values)
        : this(name, values.Count, row => values[row]) { }

    internal Column(string name, IReadOnlyList<string> labels)
        : this(name, labels.Count, _ =>
            throw new InvalidOperationException($"The column {name} holds names, not numbers.")
        ) => Labels = labels;

    /// <summary>The name in the header.</summary>
    public string Name { get; }

    /// <summary>The unit, or "" for a pure number. "gamma" is the natural linewidth.</summary>
    public string Unit => Heading.Unit;

    /// <summary>The words and the symbol for a figure, as "Angle θ".</summary>
    public string Label => Heading.Label;

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The entries of a column of names, or null for a column of numbers.</summary>
    public IReadOnlyList<string>? Labels
    {
        get => field ??= Words.Count > 0 ? [.. ToArray().Select(number => Words[(int)number - 1])] : null;
        private init;
    }

    /// <summary>What its numbers 1, 2, … stand for, as the materials of a sweep; else none.</summary>
    internal IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>As the core declares it. A column that was made from its name alone looks it up.</summary>
    internal F.Heading Heading
    {
        get => field ??= F.HeadingModule.find(Command, Name);
        init;
    }

    /// <summary>The command whose table it was read from, since "intensity" means another thing in each.</summary>
    internal string Command { private get; set; } = "";

    /// <summary>The number in a row.</summary>
    public double this[int row] =>
        (uint)row < (uint)Count
            ? value(row)
            : throw new ArgumentOutOfRangeException(nameof(row), row, $"The column has {Count} rows.");

    /// <summary>A copy of the numbers.</summary>
    public double[] ToArray() => [.. Enumerable.Range(0, Count).Select(value)];

    /// <summary>The same quantity with other numbers.</summary>
    internal Column With(int count, Func<int, double> values) =>
        new(Name, count, values) { Heading = Heading, Words = Words };

    /// <summary>No file gets a NaN or an infinity, and none a negative zero.</summary>
    internal double Finite(int row) =>
        value(row) is var number && double.IsFinite(number)
            ? number + 0.0
            : throw new InputException(
                $"{Name} has no finite value in row {row + 1}: the input is outside the range in which it can be computed."
            );
}
