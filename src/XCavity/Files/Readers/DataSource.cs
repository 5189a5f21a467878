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

    /// <summary>They are let go once they have become <see cref="Text"/>.</summary>
    public byte[] Bytes { get; private set; }

    public string Text => field ??= Decoded().ReplaceLineEndings("\n");

    /// <summary>The lines that are not blank, trimmed, with their numbers from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines => Between(1, Starts.Length);

    /// <summary>The number of the last line, if the file stops in a word there, as one does that is still being written; else 0.</summary>
    public int UnendedLine => Text is [.., var last] && !char.IsWhiteSpace(last) ? Starts.Length - 1 : 0;

    /// <summary>Where each line starts, and after the last where a further one would.</summary>
    private int[] Starts => field ??= LineStarts(Text);

    /// <summary>The <see cref="Lines"/> from one number up to before another. They are cut out as they are asked for, so a large file is held once.</summary>
    public IEnumerable<(int Number, string Text)> Between(int first, int end)
    {
        for (int number = first; number < Math.Min(end, Starts.Length); number++)
        {
            string line = Text.AsSpan(Starts[number - 1]..(Starts[number] - 1)).Trim().ToString();
            if (line.Length > 0)
                yield return (number, line);
        }
    }

    /// <summary>Whether a line begins with a mark.</summary>
    public bool HasLine(string mark) =>
        Text.StartsWith(mark, StringComparison.Ordinal) || Text.Contains('\n' + mark, StringComparison.Ordinal);

    private static int[] LineStarts(string text)
    {
        int[] starts = new int[text.AsSpan().Count('\n') + 2];
        for (int i = 1; i < starts.Length - 1; i++)
            starts[i] = text.IndexOf('\n', starts[i - 1]) + 1;
        starts[^1] = text.Length + 1;
        return starts;
    }

    private string Decoded()
    {
        // Windows' line ends are shortened where they lie, which saves a copy of the text. Zero bytes mean UTF-16.
        int length = Bytes.Length;
        if (!Bytes.AsSpan().Contains((byte)0) && Bytes.AsSpan().IndexOf("\r\n"u8) >= 0)
        {
            length = 0;
            for (int i = 0; i < Bytes.Length; i++)
            {
                if (Bytes[i] != '\r' || i + 1 == Bytes.Length || Bytes[i + 1] != '\n')
                    Bytes[length++] = Bytes[i];
            }
        }

        string text = TextFile.Decode(new(Bytes, 0, length), Path);
        Bytes = [];
        return text;
    }
}
