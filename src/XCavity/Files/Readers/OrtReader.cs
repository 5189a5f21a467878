using System.Text.RegularExpressions;

namespace XCavity;

/// <summary>ORSO's .ort. Each data set after the first begins with "# data_set:", and its header holds only what differs from the first.</summary>
internal sealed partial class OrtReader : IDataReader
{
    public bool Recognizes(DataSource source) => OrsoFile.IsOne(source.Text);

    public IEnumerable<Scan> Scans(DataSource source)
    {
        string text = source.Text;
        int firstRow = Row().Match(text) is { Success: true } row ? row.Index : text.Length;
        int[] starts = [0, .. NextSet().Matches(text, firstRow).Select(found => found.Index), text.Length];
        F.Node first = OrsoFile.ReadHeader(text);
        int line = 1;
        for (int i = 0; i < starts.Length - 1; i++)
        {
            Range own = starts[i]..starts[i + 1];
            int firstLine = line;
            yield return OrsoFile.ScanOf(
                i == 0 ? () => first : () => Merged(first, Header(text[own], firstLine)),
                i,
                () => F.DataTableModule.parsePart(source.Path, firstLine, source.LeastColumns, text[own]).Unwrap()
            );
            line += text.AsSpan(own).Count('\n');
        }
    }

    /// <summary>A header at fault is read again below empty lines, so that the message names the file's own line.</summary>
    private static F.Node Header(string set, int firstLine) =>
        Core.Attempt(() => Provenance.ReadComments(TextFile.Lines(set))) is { IsOk: true } read
            ? read.ResultValue
            : Provenance.ReadComments(Enumerable.Repeat("", firstLine - 1).Concat(TextFile.Lines(set)));

    private static F.Node Merged(F.Node? old, F.Node changes) =>
        old?.Content.IsEntries == true && changes.Content.IsEntries
            ? Json.Map([
                .. old.Entries().Where(entry => changes.Get(entry.Key) is null),
                .. changes.Entries().Select(entry => (entry.Key, Merged(old.Get(entry.Key), entry.Value))),
            ])
            : changes;

    [GeneratedRegex(@"^[ \t]*[^#\s]", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex("^# ?data_set *:", RegexOptions.Multiline)]
    private static partial Regex NextSet();
}
