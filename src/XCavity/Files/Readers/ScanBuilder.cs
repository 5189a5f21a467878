using System.Globalization;
using System.Text.RegularExpressions;
using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>Gathers what a reader finds in one scan, and hands it to the core.</summary>
internal sealed partial class ScanBuilder(string path, string format)
{
    private readonly List<Tuple<string, string, Role, double[]>> columns = [];
    private double? countingTime;

    public List<string> Notes { get; } = [$"The format is {format}."];

    public List<string> Warnings { get; } = [];

    /// <summary>A wavelength or an energy, with its unit.</summary>
    public (double Value, string Unit)? Light { get; set; }

    /// <summary>Lines of free text, which may state the light too.</summary>
    public IEnumerable<string> Remarks { get; set; } = [];

    /// <summary>NaN for what is no number. An instrument's computer may be set to decimal commas.</summary>
    public static double Number(string? text) => Parsed(text?.Replace(',', '.'));

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public static double[] Numbers(string text)
    {
        var numbers = new List<double>();
        ReadOnlySpan<char> plain = text.Replace(',', '.');
        // With no separators given, any white space parts the words.
        foreach (Range word in plain.SplitAny(ReadOnlySpan<char>.Empty))
        {
            if (!plain[word].IsEmpty)
                numbers.Add(Parsed(plain[word]));
        }
        return [.. numbers];
    }

    /// <summary>Evenly spaced positions, without the rounding errors of their sums.</summary>
    public static double[] Steps(double start, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(i => Math.Round(start + i * step, 12))];

    /// <summary>Beamlines give their angles in degrees, and their files do not say so.</summary>
    public static string MotorUnit(string name) => AngleMotor().IsMatch(name) ? "deg" : "";

    /// <summary>Whether a beamline's column is a clock or a count of points, and so no detector.</summary>
    public static bool IsClock(string name) => Clock().IsMatch(name) || PointCounter().IsMatch(name);

    /// <summary>The column of the motor that a command such as "ascan th 0 1 50 1" moves. Else it is the first, unless that only counts the points.</summary>
    public static int ScannedColumn(string[] names, string command)
    {
        int Of(string? word) => Array.FindIndex(names, name => name.Equals(word, StringComparison.OrdinalIgnoreCase));
        string[] words = command.Split([' ', '\t', '(', ')', ',', '\'', '"'], StringSplitOptions.RemoveEmptyEntries);
        if (Of(words.ElementAtOrDefault(1)) is >= 0 and var named)
            return named;
        return names is [var first, ..] && PointCounter().IsMatch(first) && names.Count(name => !IsClock(name)) > 1
            ? words.Skip(2).Select(Of).FirstOrDefault(i => i > 0, Array.FindIndex(names, name => !IsClock(name)))
            : 0;
    }

    public void Add(string title, string unit, Role role, double[] cells) => columns.Add(new(title, unit, role, cells));

    /// <summary>One counting time for all points, where the file gives it. Only a rate needs it as a column.</summary>
    public void AddTime(double seconds, bool isRate)
    {
        if (seconds is not (> 0 and < double.PositiveInfinity))
            return;
        countingTime = seconds;
        if (isRate)
            Add("seconds", "s", Role.Seconds, [.. columns[0].Item4.Select(_ => seconds)]);
    }

    /// <summary>A diffractometer's scan gives a reflectivity only where sample and detector move together.</summary>
    public void RequireCoupled(bool isCoupled, string drive)
    {
        if (!isCoupled)
        {
            Warnings.Add(
                $"It is a scan of {Core.Quote(drive)} alone, and no θ-2θ scan, so it is probably no reflectivity curve."
            );
        }
    }

    /// <summary>
    /// The columns of rows of so many cells. The last row was cut short if it lacks some, or if it is the line
    /// <paramref name="unended"/> and its last number may lack digits.
    /// </summary>
    public double[][] Columns(IEnumerable<(int Number, string Text)> lines, int width, int unended = 0)
    {
        var (rows, last) = lines.Aggregate((Count: 0, Last: (Number: 0, Text: "")), (seen, line) =>
            (seen.Count + 1, line)
        );
        if (
            rows > 1
            && (Words(last.Text).Length < width || (last.Number == unended && !(rows > 2 && EndsWhole(lines))))
        )
        {
            Warnings.Add(
                Words(last.Text).Length < width
                    ? $"line {last.Number}: the scan is cut short here, and this row is left out."
                    : $"line {last.Number}: the file may be cut short within this row, which is left out. If the row is whole, end it with a line break."
            );
            rows--;
        }

        double[][] found = new double[width][];
        foreach (var (row, line) in lines.Take(rows).Index())
        {
            if (Numbers(line.Text) is var cells && cells.Length != width)
            {
                throw InputException.Of(
                    ErrorKind.Unreadable,
                    $"{Core.Quote(line.Text)} is no row of {width} values.",
                    line: line.Number
                );
            }
            for (int i = 0; i < width; i++)
                (found[i] ??= new double[rows])[row] = cells[i];
        }

        return [.. found.Select(column => column ?? [])];
    }

    public F.DataTable Build()
    {
        F.DataTable table = F.DataTableModule.ofScan(path, Core.List(columns)).Unwrap();
        if (Light is var (value, unit) && value > 0)
        {
            var lit = F.DataTableModule.withLight(value, unit, table);
            table = lit.IsOk ? lit.ResultValue : table;
            if (lit.IsError)
                Warnings.Add($"Its wavelength or energy is not used. {lit.ErrorValue.Cause}");
        }

        table = countingTime is { } seconds ? F.DataTableModule.withCountingTime(seconds, table) : table;
        return F.DataTableModule.withHeader(
            Remarks,
            F.DataTableModule.withNotes(Core.List(Notes), Core.List(Warnings), table)
        );
    }

    private static double Parsed(ReadOnlySpan<char> word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>Whether the last number has as many characters after its point as those of all other rows have.</summary>
    private static bool EndsWhole(IEnumerable<(int Number, string Text)> lines) =>
        lines
            .Select(line => Words(line.Text)[^1].Split('.') is [_, var decimals] ? decimals.Length : 0)
            .Distinct()
            .ToArray()
            is [> 0];

    [GeneratedRegex(@"(?i)^#?(pt|point)[_ .]?(no|nb|num|number)?$")]
    private static partial Regex PointCounter();

    [GeneratedRegex(@"(?i)(^|[_ ])(t?th|tt|2t|^del(ta)?|(two[-_ ]?|2)?theta|om|omega|eta|alpha_?i?)$")]
    private static partial Regex AngleMotor();

    [GeneratedRegex(@"(?i)^(epoch|sec|seconds|dt|time(stamp)?|elapsed_time|exp_t\d+|(sample|exposure|count)_time)$")]
    private static partial Regex Clock();
}
