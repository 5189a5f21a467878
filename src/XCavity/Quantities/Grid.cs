using System.Collections;

namespace XCavity;

/// <summary>
/// The values along one axis. A range is not stored, so it may be longer than memory. In text an axis is
/// <c>3.5</c>, <c>1,2,5</c>, <c>2:6:401</c> (first:last:count) or <c>@file</c>, with an optional unit at the end.
/// </summary>
public abstract class Grid : IEnumerable<double>
{
    private protected Grid(F.Axis axis) => Axis = axis;

    /// <summary>The number of values.</summary>
    public long Count => Axis.Count;

    internal F.Axis Axis { get; }

    /// <summary>A value, in the grid's own unit.</summary>
    public double this[long index] => F.AxisModule.item(index, Axis);

    /// <summary>Other ways in which the writer of an axis may have meant it: a decimal comma, or first:step:last.</summary>
    public static IReadOnlyList<string> Doubts(string text) =>
        [.. F.AxisText.warnings(Given(text)).Select(warning => warning.Message)];

    /// <summary>All values, in the grid's own unit.</summary>
    public double[] ToArray() => F.AxisModule.values(Axis).Unwrap();

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator()
    {
        for (long i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The text that reads back as this grid.</summary>
    public override string ToString() => F.AxisModule.print(Axis);

    private protected static F.Axis Range(double first, double last, long count) =>
        F.AxisModule.validate(F.AxisModule.range(first, last, count)).Unwrap();

    private protected static F.Axis Listed(IEnumerable<double> values) =>
        F.AxisModule.validate(F.AxisModule.ofValues(values)).Unwrap();

    private protected static string Given(string text) => text ?? throw new ArgumentNullException(nameof(text));
}
