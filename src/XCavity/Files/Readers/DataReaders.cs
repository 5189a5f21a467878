namespace XCavity;

/// <summary>Finds a measured file's reader, and in the file a scan.</summary>
internal static class DataReaders
{
    /// <summary>The first that recognizes a file reads it. Binary formats come before those that need text.</summary>
    private static readonly IDataReader[] All =
    [
        new ResultReader(),
        new OrbReader(),
        new NexusReader(),
        new WorkbookReader(),
        new ForeignFormats(),
        new XrdmlReader(),
        new RasReader(),
        new UxdReader(),
        new OrtReader(),
        new FioReader(),
        new SpecReader(),
        new ColumnsReader(),
    ];

    public static Scan[] Scans(DataSource source) =>
        All.First(reader => reader.Recognizes(source)).Scans(source).ToArray() is [_, ..] scans
            ? scans
            : throw InputException.Of(ErrorKind.Unreadable, "It holds no scan with numbers.");

    /// <summary>The scan that a file gives when none is named, if there is such.</summary>
    public static Scan? Plain(Scan[] scans) => scans is [var only] ? only : Array.Find(scans, scan => scan.IsDefault);

    public static F.DataTable Read(Scan[] scans, string? name)
    {
        string Names() =>
            string.Join(", ", scans.Take(30).Select(scan => scan.Name)) + (scans.Length > 30 ? ", …" : "");
        if (name is not null)
        {
            return (
                Find(scans, name.Trim())
                ?? throw new InputException($"It has no scan {Core.Quote(name)}. Its scans are: {Names()}.")
            ).Read();
        }

        Scan plain = Plain(scans)
            ?? throw new InputException(
                $"It holds {scans.Length} scans: {Names()}. Choose one with scan: in a measurement, or with `xcavity data --scan`, which can save it for an @file."
            );
        return scans.Length == 1
            ? plain.Read()
            : F.DataTableModule.withFindings(
                [],
                [
                    F.WarningModule.create(
                        "several-scans",
                        $"Its default scan, {plain.Name}, is taken. The option {F.WarningModule.mention("scan")}, or that key of a measurement, chooses among: {Names()}."
                    ),
                ],
                plain.Read()
            );
    }

    /// <summary>By its name; "8" also finds "8.1", and the other way round. Scans that have words for names count from 1.</summary>
    private static Scan? Find(Scan[] scans, string name) =>
        Array.Find(scans, scan => scan.Name == name)
        ?? Array.Find(scans, scan =>
            scan.Name == name + ".1"
            || scan.Name + ".1" == name
            || scan.Name.Equals(name.Trim('/'), StringComparison.OrdinalIgnoreCase)
        )
        ?? (
            scans.Any(scan => scan.Name is [>= '0' and <= '9', ..])
                ? null
                : scans.Where((_, i) => Core.Text(i + 1) == name).FirstOrDefault()
        );

    /// <summary>Any text of columns, which is what is left when no format claims it.</summary>
    private sealed class ColumnsReader : IDataReader
    {
        public bool Recognizes(DataSource source) => true;

        public IEnumerable<Scan> Scans(DataSource source) =>
            [new("1", "", () => source.Columns(source.Text, source.DecimalComma))];
    }
}
