using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>
/// SPEC's data file. #S begins a scan, and #L names its columns, parted by two spaces. The axis is the motor that #S
/// names, and the detector the last column. A line that begins with @ is an MCA's spectrum, and goes on while it ends in \.
/// </summary>
internal sealed class SpecReader : IDataReader
{
    public bool Recognizes(DataSource source) => source.HasLine("#S ") && source.HasLine("#L ");

    public IEnumerable<Scan> Scans(DataSource source)
    {
        var marks = source
            .Lines.Where(line => Is(line.Text, "#S") || Is(line.Text, "#F") || Is(line.Text, "#E"))
            .Append((Number: int.MaxValue, Text: ""))
            .ToArray();
        // The comments above the first scan hold for all, unless a scan has an energy of its own.
        string[] preamble =
        [
            .. source
                .Lines.TakeWhile(line => !Is(line.Text, "#S"))
                .Where(line => Is(line.Text, "#C"))
                .Select(line => line.Text[2..]),
        ];
        // A number comes again when SPEC is restarted. The second scan 8 is 8.2.
        var seen = new Dictionary<string, int>();
        foreach (var (start, next) in marks.Zip(marks[1..]).Where(pair => Is(pair.First.Text, "#S")))
        {
            string[] words = ScanBuilder.Words(start.Text);
            int count = seen[words[1]] = seen.GetValueOrDefault(words[1]) + 1;
            yield return new(count > 1 ? $"{words[1]}.{count}" : words[1], string.Join(' ', words[2..]), () =>
                Read(source, source.Between(start.Number, next.Number)) is var table && table.Energy is null
                    ? F.DataTableModule.withHeader(preamble, table)
                    : table
            );
        }
    }

    private static bool Is(string line, string key) => line.StartsWith(key + " ", StringComparison.Ordinal);

    private static IEnumerable<(int Number, string Text)> Rows(IEnumerable<(int Number, string Text)> lines)
    {
        bool isMca = false;
        foreach (var line in lines.Where(line => line.Text[0] != '#'))
        {
            if (!isMca && line.Text[0] != '@')
                yield return line;
            isMca = (isMca || line.Text[0] == '@') && line.Text.EndsWith('\\');
        }
    }

    private static F.DataTable Read(DataSource source, IEnumerable<(int Number, string Text)> all)
    {
        // Of an MCA's spectrum, only its mark is kept.
        List<(int Number, string Text)> lines =
        [
            .. all.Where(line => line.Text[0] is '#' or '@')
                .Select(line => line.Text[0] == '@' ? (line.Number, "@") : line),
        ];
        string Field(string key) => lines.Find(line => Is(line.Text, key)).Text?[key.Length..].Trim() ?? "";
        var scan = new ScanBuilder(source.Path, "SPEC");
        string firstRow = Rows(all).FirstOrDefault().Text
            ?? throw InputException.Of(ErrorKind.Unreadable, "The scan has no points.", line: lines[0].Number);
        string[] names = Field("#L")
            .Split(["  ", "\t"], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        names = names.Length == ScanBuilder.Words(firstRow).Length ? names : ScanBuilder.Words(Field("#L"));
        double[][] columns = scan.Columns(Rows(all), names.Length, source.UnendedLine);
        string[] command = ScanBuilder.Words(Field("#S"))[1..];
        int axis = ScanBuilder.ScannedColumn(names, string.Join(' ', command));
        // A six-circle diffractometer calls its 2θ del, and that motor's column Delta.
        bool isTwoTheta = names[axis].Equals("delta", StringComparison.OrdinalIgnoreCase);
        int detector = Array.FindLastIndex(names, name => name != names[axis] && !ScanBuilder.IsClock(name));
        foreach (var (i, name) in names.Index())
        {
            // A scan that counts to a monitor preset, #M, has the same exposure at each point, however long it took.
            bool isTime = name.ToUpperInvariant() is "SECONDS" or "SEC" && Field("#M").Length == 0;
            scan.Add(
                name,
                ScanBuilder.MotorUnit(name),
                i == axis ? (isTwoTheta ? Role.TwoTheta : Role.Axis)
                    : i == detector ? Role.Detector
                    : isTime ? Role.Seconds
                    : Role.Other,
                columns[i]
            );
        }

        scan.AddTime(ScanBuilder.Numbers(Field("#T")).FirstOrDefault(), false);
        // The geometry's #G4 begins with H, K, L and the wavelength.
        scan.Light = (ScanBuilder.Numbers(Field("#G4")).ElementAtOrDefault(3), "angstrom");
        scan.Remarks = lines.Where(line => line.Text is ['#', 'C' or 'U' or 'X', ..]).Select(line => line.Text[2..]);
        if (lines.Exists(line => line.Text[0] == '@'))
            scan.Notes.Add("Its MCA spectra are left out.");
        scan.Warnings.AddRange(
            lines
                .Where(line => Is(line.Text, "#C") && line.Text.Contains("abort", StringComparison.OrdinalIgnoreCase))
                .Select(line => $"line {line.Number}: the scan was aborted.")
        );
        return scan.Build();
    }
}
