using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>
/// Bruker's .uxd: lines of _KEY=value, which hold until they are given anew, and for each range a mark such as
/// _2THETACOUNTS, _COUNTS or _CPS that says what its numbers are. A semicolon begins a comment.
/// </summary>
internal sealed class UxdReader : IDataReader
{
    private static readonly string[] Marks = ["_FILEVERSION", "_DRIVE", "_2THETACOUNTS", "_2THETACPS"];

    public bool Recognizes(DataSource source) => Marks.Any(source.HasLine);

    public IEnumerable<Scan> Scans(DataSource source)
    {
        const int Open = int.MaxValue;
        var found = new List<(Dictionary<string, string> Keys, string Mark, int First, int End)>();
        var keys = new Dictionary<string, string>();
        string? mark = null;
        foreach (var (number, text) in WithoutComments(source.Lines))
        {
            if (text.StartsWith('_'))
            {
                string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
                (keys[parts[0]], mark) = (parts[^1].Trim('\'', '"'), parts.Length == 1 ? text : null);
                if (found is [.., { End: Open } last])
                    found[^1] = last with { End = number };
            }
            else if (found is not [.., { End: Open }] && double.IsFinite(ScanBuilder.Numbers(text)[0]))
            {
                // Newer converters write no mark.
                mark ??= ScanBuilder.Words(text).Length == 2 ? "_2THETACOUNTS" : "_COUNTS";
                found.Add((new(keys), mark, number, Open));
            }
        }

        // The marks of peak lists end in -I.
        return found
            .Where(range => !range.Mark.EndsWith("-I", StringComparison.Ordinal))
            .Select(
                (range, i) =>
                    new Scan(Core.Text(i + 1), range.Keys.GetValueOrDefault("_DRIVE", ""), () =>
                        Read(source, range.Keys, range.Mark, WithoutComments(source.Between(range.First, range.End)))
                    )
            );
    }

    private static IEnumerable<(int Number, string Text)> WithoutComments(
        IEnumerable<(int Number, string Text)> lines
    ) => lines.Select(line => (line.Number, Text: line.Text.Split(';')[0].Trim())).Where(line => line.Text.Length > 0);

    private static F.DataTable Read(
        DataSource source,
        Dictionary<string, string> keys,
        string mark,
        IEnumerable<(int Number, string Text)> rows
    )
    {
        double Number(string key) => ScanBuilder.Number(keys.GetValueOrDefault(key));
        var scan = new ScanBuilder(source.Path, "Bruker UXD")
        {
            Light = (Number("_WL1"), keys.GetValueOrDefault("_WL_UNIT", "A")),
        };
        bool isRate = mark.EndsWith("CPS", StringComparison.Ordinal),
            hasTimes = mark.EndsWith("TIME", StringComparison.Ordinal);
        double[][] columns;
        if (mark is "_COUNTS" or "_CPS")
        {
            double[] counts = [.. rows.SelectMany(row => ScanBuilder.Numbers(row.Text))];
            columns = double.IsFinite(Number("_START") + Number("_STEPSIZE"))
                ? [ScanBuilder.Steps(Number("_START"), Number("_STEPSIZE"), counts.Length), counts]
                : throw InputException.Of(
                    ErrorKind.Unreadable,
                    "These counts have no angles: _START or _STEPSIZE is missing.",
                    line: rows.First().Number
                );
        }
        else
        {
            columns = scan.Columns(rows, hasTimes ? 3 : 2);
        }

        // The mark says 2THETA whatever was scanned. Only the drive tells.
        string drive = keys.GetValueOrDefault("_DRIVE", "COUPLED").ToUpperInvariant();
        bool isCoupled = drive.Contains("COUPLED", StringComparison.Ordinal);
        scan.RequireCoupled(isCoupled, drive);
        scan.Add(isCoupled ? "2THETA" : drive, "deg", Role.Axis, columns[0]);
        scan.Add(isRate ? "CPS" : "COUNTS", isRate ? "cps" : "", Role.Counts, columns[1]);
        if (hasTimes)
            scan.Add("TIME", "s", Role.Seconds, columns[2]);
        else
            scan.AddTime(Number("_STEPTIME"), isRate);
        return scan.Build();
    }
}
