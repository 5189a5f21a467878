namespace XCavity;

/// <summary>A measured file as its readers get it. It is read once, since it may be a pipe.</summary>
internal sealed class DataSource
{
    public const int MostMegabytes = 250;

    public DataSource(string path, string location, bool? decimalComma, int leastColumns)
    {
        (Path, Location, DecimalComma, LeastColumns) = (path, location, decimalComma, leastColumns);
        byte[]? bytes = TextFile.Open(location, stream =>
            Hdf5.Superblock(stream) < 0 ? TextFile.ReadBytes(stream, path, MostMegabytes) : null
        );
        (Hdf5, Bytes) = (bytes is null ? new Hdf5(location) : null, bytes ?? []);
    }

    /// <summary>As its user wrote it.</summary>
    public string Path { get; }

    /// <summary>Where it is opened.</summary>
    public string Location { get; }

    public bool? DecimalComma { get; }

    public int LeastColumns { get; }

    /// <summary>An HDF5 file may hold gigabytes of images beside its curves, so it is not loaded, and has no bytes here.</summary>
    public Hdf5? Hdf5 { get; }

    public byte[] Bytes { get; }

    public string Text => field ??= TextFile.Decode(Bytes, Path).ReplaceLineEndings("\n");

    /// <summary>The lines that are not blank, trimmed, with their numbers from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines =>
        Text.Split('\n').Select((line, i) => (Number: i + 1, Text: line.Trim())).Where(line => line.Text.Length > 0);

    /// <summary>Whether a line begins with a mark.</summary>
    public bool HasLine(string mark) =>
        Text.StartsWith(mark, StringComparison.Ordinal) || Text.Contains('\n' + mark, StringComparison.Ordinal);

    /// <summary>Reads text as plain columns.</summary>
    public F.DataTable Columns(string text, bool? decimalComma) =>
        F.DataTableModule.parse(Path, decimalComma.Option(), LeastColumns, text).Unwrap();
}
