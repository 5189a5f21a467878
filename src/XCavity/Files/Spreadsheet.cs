using System.Text.RegularExpressions;

namespace XCavity;

/// <summary>
/// Undoes what a spreadsheet does to our CSV when it saves it again. It cuts the # lines into cells too, quotes cells,
/// fills each row up to the widest, and may part cells by semicolons or tabs and write decimal commas.
/// </summary>
internal static partial class Spreadsheet
{
    /// <summary>The lines as they were written. Those of a file that no spreadsheet has saved come back as they are.</summary>
    public static IEnumerable<string> Restore(IEnumerable<string> lines)
    {
        using IEnumerator<string> source = lines.GetEnumerator();
        var head = new List<string>();
        bool hasHeader = false;
        while (!hasHeader && source.MoveNext())
        {
            head.Add(source.Current);
            hasHeader = source.Current.TrimStart('"', ',', ';', '\t') is [not '#', ..];
        }

        Match first = FirstLine().Match(head.FirstOrDefault() ?? "");
        // The separator follows the first cell, or else shows in the header.
        char separator = (
            first.Groups[1].Value + head.LastOrDefault()?.FirstOrDefault(c => c is ',' or ';' or '\t') + ","
        ).Trim('\0')[0];
        // Where the comma is not the spreadsheet's separator, it may have kept each line whole in its first column.
        bool isWhole =
            first.Success && Filled(head[^1], separator) is [var only] && only.Contains(',', StringComparison.Ordinal);
        // Gnumeric guesses that the colon parts our cells.
        bool isCutAtColons = first.Success && Filled(head[0], separator)[0] == "# xcavity";
        string Restored(string line) =>
            Filled(line, separator) switch
            {
                [var key, _, ..] cells when isCutAtColons => $"{key}: {string.Join(':', cells[1..]).TrimStart()}",
                var cells when isWhole => string.Join(separator, cells),
                [['#', ..], ..] cells => string.Join(',', cells),
                var cells => string.Join(',', cells.Select(Cell)),
            };

        foreach (string line in head.Concat(Rest(source)))
            yield return first.Success ? Restored(line) : line;
    }

    /// <summary>Whether the text is a result of ours that a spreadsheet has saved.</summary>
    public static bool HasSaved(string text) => FirstLine().IsMatch(text);

    /// <summary>A cell may stand in quotes, in which a quote is doubled.</summary>
    public static string[] Cells(string line, char separator) =>
        line.Contains('"', StringComparison.Ordinal)
            ?
            [
                .. Regex
                    .Matches(line + separator, $"\\G(?:\"(?<1>(?:[^\"]|\"\")*)\"|(?<2>[^{separator}]*)){separator}")
                    .Select(cell =>
                        cell.Groups[1].Value.Replace("\"\"", "\"", StringComparison.Ordinal) + cell.Groups[2].Value
                    ),
            ]
            : line.Split(separator);

    private static string[] Filled(string line, char separator) =>
        Cells(line, separator) is var cells ? cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)] : [];

    private static string Cell(string cell) =>
        DecimalComma().IsMatch(cell) ? cell.Replace(',', '.')
        : cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
        : cell;

    private static IEnumerable<string> Rest(IEnumerator<string> lines)
    {
        while (lines.MoveNext())
            yield return lines.Current;
    }

    /// <summary>Our first line, in quotes or with a separator after it.</summary>
    [GeneratedRegex("""^(?:"# xcavity\b[^,;\t\r\n]*(?<1>[,;\t])?|# xcavity\b[^,;\t\r\n]*(?<1>[,;\t]))""")]
    private static partial Regex FirstLine();

    [GeneratedRegex(@"^-?\d+,\d+([eE][-+]?\d+)?$")]
    private static partial Regex DecimalComma();
}
