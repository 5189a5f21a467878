using System.Globalization;
using System.Text.RegularExpressions;

namespace XCavity;

/// <summary>Finds a measured file's reader, and in the file a scan.</summary>
internal static partial class DataReaders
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
        new X00Reader(),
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

    /// <summary>Reads the scan of a name, the sum of several such as "1-3,7", or with no name the plain one.</summary>
    public static F.DataTable Read(Scan[] scans, string? name)
    {
        if (name is not null)
        {
            var chosen = new OrderedDictionary<string, F.DataTable>();
            foreach (string each in Listed(scans, name.Trim()))
            {
                if (!chosen.TryAdd(each, ReadOne(scans, each)))
                    throw new InputException($"{Core.Quote(name)} names the scan {each} twice.");
            }
            return F.DataTableModule.sum(Core.List(chosen.Select(each => Tuple.Create(each.Key, each.Value)))).Unwrap();
        }

        Scan plain = Plain(scans)
            ?? throw new InputException(
                $"It holds {scans.Length} scans: {Names(scans)}. Choose one with scan: in a measurement, or with `xcavity data --scan`, which can save it for an @file."
            );
        return scans.Length == 1
            ? plain.Read()
            : F.DataTableModule.withFindings(
                [],
                [
                    F.WarningModule.create(
                        "several-scans",
                        $"Its default scan, {plain.Name}, is taken. The option {F.WarningModule.mention("scan")}, or that key of a measurement, chooses among: {Names(scans)}."
                    ),
                ],
                plain.Read()
            );
    }

    private static string Names(Scan[] scans) =>
        string.Join(", ", scans.Take(30).Select(scan => scan.Name)) + (scans.Length > 30 ? ", …" : "");

    /// <summary>The names in a list with ranges. A scan's own name comes first, since it may hold a comma or a dash.</summary>
    private static IEnumerable<string> Listed(Scan[] scans, string text)
    {
        if (Find(scans, text) is not null)
            return [text];
        if (text.Contains(',', StringComparison.Ordinal))
            return text.Split(',', StringSplitOptions.TrimEntries).SelectMany(part => Listed(scans, part));
        if (Span().Match(text) is not { Success: true } span)
            return [text];
        int first = int.Parse(span.Groups[2].Value, CultureInfo.InvariantCulture),
            last = int.Parse(span.Groups[3].Value, CultureInfo.InvariantCulture);
        return first <= last
            ? Enumerable.Range(first, last - first + 1).Select(number => span.Groups[1].Value + Core.Text(number))
            : throw new InputException(
                $"The scans {Core.Quote(text)} run backwards. Write {span.Groups[1].Value}{last}-{first}."
            );
    }

    /// <summary>A scan by its name, or a row: by its number in a file of one scan, and else as "entry:2".</summary>
    private static F.DataTable ReadOne(Scan[] scans, string name)
    {
        int colon = name.LastIndexOf(':');
        Scan? owner =
            colon >= 0 ? Find(scans, name[..colon])
            : scans is [var only] ? only
            : null;
        F.DataTable? row =
            !scans.Any(scan => scan.Name == name)
            && int.TryParse(name.AsSpan(colon + 1), CultureInfo.InvariantCulture, out int number)
                ? owner?.ReadRow(number)
                : null;
        return row
            ?? Find(scans, name)?.Read()
            ?? throw new InputException($"It has no scan {Core.Quote(name)}. Its scans are: {Names(scans)}.");
    }

    [GeneratedRegex(@"^(.*:)?([0-9]{1,9}) *[-–] *([0-9]{1,9})$")]
    private static partial Regex Span();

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
            [
                new("1", "", () =>
                    F
                        .DataTableModule.parse(
                            source.Path,
                            source.DecimalComma.Option(),
                            source.LeastColumns,
                            source.Text
                        )
                        .Unwrap()
                ),
            ];
    }
}
