using System.Globalization;
using System.Text;

namespace XCavity;

/// <summary>CSV: # lines, a header, then numbers that read back exactly, in any locale.</summary>
internal static class CsvFile
{
    public static void Write(IEnumerable<ResultTable> parts, Stream stream, CancellationToken cancellation)
    {
        using IEnumerator<ResultTable> tables = parts.GetEnumerator();
        bool more = tables.MoveNext();
        for (bool isFirst = true; more; isFirst = false)
        {
            ResultTable table = tables.Current;
            if (isFirst)
            {
                // Only a table that stands alone knows the shape of the whole.
                more = tables.MoveNext();
                stream.Write(Encoding.UTF8.GetBytes(Header(table, withShape: !more)));
            }

            WriteRows(table.Columns, stream, ',', cancellation);
            more = isFirst ? more : tables.MoveNext();
        }

        stream.Flush();
    }

    public static string Header(ResultTable table, bool withShape) =>
        Provenance.Comments(Provenance.Of(table, withShape))
        + string.Join(',', table.Columns.Select(column => Cell(column.Name)))
        + "\n";

    public static void WriteRows(
        IReadOnlyList<Column> columns,
        Stream stream,
        char separator,
        CancellationToken cancellation
    )
    {
        byte[] buffer = new byte[1 << 16];
        int used = 0;
        for (int row = 0; row < columns[0].Count; row++)
        {
            for (int i = 0; i < columns.Count; i++)
            {
                if (used > buffer.Length - 64 || columns[i].Labels is not null)
                {
                    cancellation.ThrowIfCancellationRequested();
                    stream.Write(buffer, 0, used);
                    used = 0;
                }

                if (columns[i].Labels is { } labels)
                {
                    stream.Write(Encoding.UTF8.GetBytes(Cell(labels[row])));
                }
                else
                {
                    columns[i]
                        .Finite(row)
                        .TryFormat(buffer.AsSpan(used), out int length, default, CultureInfo.InvariantCulture);
                    used += length;
                }

                buffer[used++] = (byte)(i == columns.Count - 1 ? '\n' : separator);
            }
        }

        stream.Write(buffer, 0, used);
    }

    public static ResultTable Read(string text)
    {
        // The lines are gone through twice, so that they are never all held.
        IEnumerable<string> lines = Spreadsheet.Restore(TextFile.Lines(text)).Where(line => line.Length > 0);
        F.Node? document = ReadProvenance(lines);
        Provenance.RequireKnownFormat(document);
        IEnumerable<string> rows = lines.Where(line => !line.StartsWith('#'));
        // We end the last row, but not every spreadsheet does.
        bool isEnded = text.EndsWith('\n') || Spreadsheet.HasSaved(text);
        static InputException Cut() => new("Its rows are not all whole. The file was cut short or changed.");
        int count = rows.Count() - 1;
        string[] names = count >= 0 && isEnded ? Spreadsheet.Cells(rows.First(), ',') : throw Cut();
        HashSet<string> ofText = [.. document.Get("text_columns").Items().Select(name => name.Text)];
        // A cell takes a character at least, so a header that promises more has rows that are not whole.
        if ((double)count * names.Length > text.Length)
            throw Cut();
        Array[] columns =
        [
            .. names.Select(
                (name, i) =>
                    (name == "name" && i == 0) || ofText.Contains(name) ? (Array)new string[count] : new double[count]
            ),
        ];
        foreach (var (row, line) in rows.Skip(1).Index())
        {
            if (Spreadsheet.Cells(line, ',') is var cells && cells.Length != names.Length)
                throw Cut();
            for (int i = 0; i < cells.Length; i++)
            {
                if (columns[i] is double[] numbers)
                    numbers[row] = Number(cells[i]);
                else
                    ((string[])columns[i])[row] = Uncell(cells[i]);
            }
        }

        return Provenance.Restore(
            document,
            [
                .. names.Zip(columns, (name, cells) =>
                    cells is double[] numbers ? new Column(Uncell(name), numbers) : new Column(name, (string[])cells)
                ),
            ]
        );
    }

    /// <summary>The document in the leading # lines, or null if they are not ours.</summary>
    public static F.Node? ReadProvenance(IEnumerable<string> lines) =>
        lines.TakeWhile(line => line is [] or ['#', ..]).ToArray() is [var first, ..] comments
        && first.StartsWith($"# {Provenance.Marker}:", StringComparison.Ordinal)
            ? Provenance.ReadComments(comments)
            : null;

    public static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new InputException($"{Core.Quote(cell)} is no number. The file was changed.");

    /// <summary>Text stays text: quoted where it must be, and with an apostrophe where a spreadsheet would run it.</summary>
    private static string Cell(string text)
    {
        string plain =
            (text.Length > 0 && "=+-@#'".Contains(text[0], StringComparison.Ordinal) ? "'" : "")
            + string.Concat(text.Select(c => char.IsWhiteSpace(c) || char.IsControl(c) ? ' ' : c));
        return plain.AsSpan().IndexOfAny(",;\"") >= 0
            ? $"\"{plain.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : plain;
    }

    private static string Uncell(string cell) => cell.StartsWith('\'') ? cell[1..] : cell;
}
