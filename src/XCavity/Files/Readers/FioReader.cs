using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>DESY's .fio: the scan's command under %c, lines of name = value under %p, and under %d lines of "Col 1 name TYPE" above the rows.</summary>
internal sealed class FioReader : IDataReader
{
    public bool Recognizes(DataSource source) => source.HasLine("%d") && source.Lines.Any(line => IsColumn(line.Text));

    public IEnumerable<Scan> Scans(DataSource source)
    {
        string command = Section(source, "%c").FirstOrDefault().Text ?? "";
        return [new("1", command, () => Read(source, command))];
    }

    private static IEnumerable<(int Number, string Text)> Section(DataSource source, string mark)
    {
        bool isInside = false;
        foreach (var line in source.Lines.Where(line => line.Text[0] != '!'))
        {
            if (line.Text[0] == '%')
                isInside = line.Text == mark;
            else if (isInside)
                yield return line;
        }
    }

    private static bool IsColumn(string line) => line.StartsWith("Col ", StringComparison.Ordinal);

    private static F.DataTable Read(DataSource source, string command)
    {
        string[] parameters = [.. Section(source, "%p").Select(line => line.Text)];
        string? Parameter(string name) =>
            parameters
                .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
                .FirstOrDefault(parts => parts[0].Equals(name, StringComparison.OrdinalIgnoreCase))
                ?[^1];
        // A name may hold spaces. It stands between the number and the type.
        string[] names =
        [
            .. Section(source, "%d")
                .Where(line => IsColumn(line.Text))
                .Select(line => string.Join(' ', ScanBuilder.Words(line.Text).Skip(2).SkipLast(1))),
        ];
        var scan = new ScanBuilder(source.Path, "DESY FIO")
        {
            Remarks = [.. Section(source, "%c").Skip(1).Select(line => line.Text), .. parameters],
        };
        double[][] columns = scan.Columns(
            Section(source, "%d").Where(line => !IsColumn(line.Text)),
            names.Length,
            source.UnendedLine
        );
        int axis = ScanBuilder.ScannedColumn(names, command);
        string[] counters = [.. names.Where((name, i) => i != axis && !ScanBuilder.IsClock(name))];
        string? signal = Parameter("signalcounter") ?? (counters is [var only] ? only : null);
        foreach (var (i, name) in names.Index())
        {
            bool isTime = name is "exp_t01" or "sample_time" or "exposure_time";
            scan.Add(
                name,
                ScanBuilder.MotorUnit(name),
                i == axis ? Role.Axis
                    : name == signal ? Role.Signal
                    : isTime ? Role.Seconds
                    : Role.Other,
                columns[i]
            );
        }

        // No x-ray beamline works at 400 keV, or reflects below 400 eV.
        double energy = ScanBuilder.Number(Parameter("energy"));
        scan.Light =
            energy > 0
                ? (energy, energy > 400 ? "eV" : "keV")
                : (ScanBuilder.Number(Parameter("wavelength")), "angstrom");
        return scan.Build();
    }
}
