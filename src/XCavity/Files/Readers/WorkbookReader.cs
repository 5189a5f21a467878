using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace XCavity;

/// <summary>Excel's .xlsx and .xls. Each sheet with numbers is a scan, whose cells go to the core as they are.</summary>
internal sealed partial class WorkbookReader : IDataReader
{
    private const double MostCells = 3e7;

    public bool Recognizes(DataSource source) =>
        source.Bytes is [0xD0, 0xCF, 0x11, 0xE0, ..]
        || ForeignFormats.Members(source).Any(entry => entry.Name.StartsWith("xl/workbook", StringComparison.Ordinal));

    public IEnumerable<Scan> Scans(DataSource source)
    {
        if (ForeignFormats.Members(source).Sum(entry => (double)entry.Length) > DataSource.MostMegabytes * 1e6)
        {
            throw InputException.Of(
                ErrorKind.TooLarge,
                $"This workbook expands past the limit of {DataSource.MostMegabytes} MB."
            );
        }
        Scan[] all =
        [
            .. Sheets(source.Bytes).Select(sheet => new Scan(sheet.Name, "", () => Read(source, sheet.Rows))),
        ];
        // If no sheet is a table, the first says why.
        return all.Length > 1 && all.Where(scan => Core.Attempt(scan.Read).IsOk).ToArray() is [_, ..] tables
            ? tables
            : all.Take(1);
    }

    /// <summary>A text file that was pasted into one column is read as that text.</summary>
    private static F.DataTable Read(DataSource source, Tuple<int, object?[]>[] rows)
    {
        var comma = source.DecimalComma.Option();
        if (!rows.All(row => row.Item2.Where(cell => cell is not null).ToArray() is [string]))
            return F.DataTableModule.ofCells(source.Path, comma, source.LeastColumns, rows).Unwrap();
        IEnumerable<string> lines = rows.Select(
            (row, i) => new string('\n', row.Item1 - (i > 0 ? rows[i - 1].Item1 : 1)) + row.Item2[^1]
        );
        return F.DataTableModule.parse(source.Path, comma, source.LeastColumns, string.Concat(lines)).Unwrap();
    }

    private static List<(string Name, Tuple<int, object?[]>[] Rows)> Sheets(byte[] bytes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return TrySheets(bytes)
                ?? (bytes is [(byte)'P', (byte)'K', ..] ? TrySheets(WithoutGaps(bytes)) : null)
                ?? throw InputException.Of(
                    ErrorKind.TooLarge,
                    "Its sheets have more than the limit of 30,000,000 cells."
                );
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                $"It cannot be read as an Excel workbook: {error.Message} Export it as CSV.",
                inner: error
            );
        }
    }

    /// <summary>The rows that hold anything, with their numbers; or null if the sheets span too many cells.</summary>
    private static List<(string Name, Tuple<int, object?[]>[] Rows)>? TrySheets(byte[] bytes)
    {
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var sheets = new List<(string, Tuple<int, object?[]>[])>();
        double spanned = 0,
            held = 0;
        do
        {
            // Empty cells cost a little time each, and no memory.
            spanned += (double)reader.RowCount * reader.FieldCount;
            if (spanned > 4 * MostCells)
                return null;
            var rows = new List<Tuple<int, object?[]>>();
            object?[] cells = new object?[reader.FieldCount];
            for (int number = 1; reader.Read(); number++)
            {
                int length = 0;
                for (int i = 0; i < cells.Length; i++)
                    length = (cells[i] = Cell(reader.GetValue(i))) is null ? length : i + 1;
                if ((held += length) > MostCells)
                    return null;
                if (length > 0)
                    rows.Add(new(number, cells[..length]));
            }

            sheets.Add((reader.Name, [.. rows]));
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>
    /// ExcelDataReader visits every cell up to the farthest, which may be one that was only formatted. In this copy of
    /// an .xlsx file such cells are gone, and the columns that are left stand side by side.
    /// </summary>
    private static byte[] WithoutGaps(byte[] bytes)
    {
        using var copy = new MemoryStream();
        using (var from = new ZipArchive(new MemoryStream(bytes)))
        using (var to = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in from.Entries)
            {
                // Latin-1 gives each byte back as it was.
                using var reader = new StreamReader(
                    entry.Open(),
                    Encoding.Latin1,
                    detectEncodingFromByteOrderMarks: false
                );
                using var writer = new StreamWriter(
                    to.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open(),
                    Encoding.Latin1
                );
                string text = reader.ReadToEnd();
                writer.Write(text.Contains("sheetData>", StringComparison.Ordinal) ? CloseUp(text) : text);
            }
        }

        return copy.ToArray();
    }

    private static string CloseUp(string sheet)
    {
        static string Letters(int index) => (index < 26 ? "" : Letters(index / 26 - 1)) + (char)('A' + index % 26);
        string filled = EmptyCell().Replace(sheet, "");
        var used = new HashSet<string>();
        foreach (ValueMatch column in ColumnOfCell().EnumerateMatches(filled))
            used.Add(filled.Substring(column.Index, column.Length));
        var moved = used.OrderBy(name => name.Length)
            .ThenBy(name => name, StringComparer.Ordinal)
            .Index()
            .ToDictionary(each => each.Item, each => Letters(each.Index));
        return ColumnOfCell().Replace(filled, column => moved[column.Value]);
    }

    private static object? Cell(object? cell) =>
        cell is null or double ? cell
        : Convert.ToString(cell, CultureInfo.InvariantCulture) is { } text && !string.IsNullOrWhiteSpace(text)
            ? text.ReplaceLineEndings(" ")
        : null;

    [GeneratedRegex("""<(\w+:)?c\s(?=[^<>]*\br=")[^<>]*(/>|></(\w+:)?c>)|<(\w+:)?dimension\s[^<>]*/>""")]
    private static partial Regex EmptyCell();

    [GeneratedRegex("""(?<=<(\w+:)?c\s([^<>]*\s)?r=")[A-Z]{1,3}(?=\d)""")]
    private static partial Regex ColumnOfCell();
}
