namespace XCavity;

/// <summary>One format of measured files. A new one is one file, and one line in <see cref="DataReaders"/>.</summary>
internal interface IDataReader
{
    /// <summary>Whether the content is of this format. The file's name plays no part.</summary>
    bool Recognizes(DataSource source);

    /// <summary>The file's scans in its own order. Their numbers are read only when they are asked for.</summary>
    IEnumerable<Scan> Scans(DataSource source);
}

/// <summary>One scan or data set of a file.</summary>
/// <param name="Name">The file's own number or name for it.</param>
/// <param name="Title">What the file says of it, or "".</param>
/// <param name="Read">Reads it.</param>
internal sealed record Scan(string Name, string Title, Func<F.DataTable> Read)
{
    /// <summary>Whether the file itself points to it, as NeXus does.</summary>
    public bool IsDefault { get; init; }

    /// <summary>Reads one row, from 1, of a signal of two dimensions. It gives null for a signal of one.</summary>
    public Func<int, F.DataTable?> ReadRow { get; init; } = _ => null;
}
