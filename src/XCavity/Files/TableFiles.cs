namespace XCavity;

/// <summary>Picks a result's format by the file's extension.</summary>
internal static class TableFiles
{
    public const int MostMegabytes = 1000;

    public static void Write(ResultTable table, string path, CancellationToken cancellation)
    {
        Action<ResultTable, Stream, CancellationToken> write = TextFile.Extension(path) switch
        {
            ".csv" => (whole, stream, token) => CsvFile.Write([whole], stream, token),
            ".json" => JsonFile.Write,
            ".h5" => NexusFile.Write,
            ".ort" => OrsoFile.Write,
            _ => throw Unknown(path),
        };
        AtomicFile.Write(path, stream => write(table, stream, cancellation));
    }

    public static ResultTable Read(string path) =>
        TextFile.Extension(path) switch
        {
            ".csv" => CsvFile.Read(TextFile.Read(path, MostMegabytes)),
            ".json" => JsonFile.Read(TextFile.Read(path, MostMegabytes)),
            ".h5" => NexusFile.Read(path),
            ".ort" => OrsoFile.Read(TextFile.Read(path, MostMegabytes)),
            _ => throw Unknown(path),
        };

    private static InputException Unknown(string path) =>
        InputException.Of(ErrorKind.Unsupported, "a table is a .csv, .json, .h5 or .ort file.", path);
}

/// <summary>Finds the sample in any file that holds one, and writes sample files.</summary>
internal static class SampleFiles
{
    private const int MostMegabytes = 100;

    public static F.Node Read(string path)
    {
        if (TextFile.Extension(path) == ".h5")
            return Recorded(NexusFile.ReadProvenance(path));
        if (TextFile.Extension(path) == ".csv")
        {
            return Recorded(
                TextFile.Open(path, stream =>
                    new StreamReader(stream) is var reader && reader.Peek() == '#'
                        ? Provenance.ReadComments(Lines(reader))
                        : null
                )
            );
        }

        string text = TextFile.Read(path, MostMegabytes);
        if (text.StartsWith($"{{\"{Provenance.Marker}\":", StringComparison.Ordinal))
            return Recorded(JsonFile.ReadProvenance(text));
        if (!OrsoFile.IsOne(text))
        {
            return Yaml.Parse(text) is var document && document.Get(Provenance.Marker) is not null
                ? Recorded(document)
                : Stack(document);
        }

        F.Node header = OrsoFile.ReadHeader(text);
        if (header.Get(Provenance.Marker) is { } provenance)
            return Recorded(provenance);
        F.Node model = header.Get("data_source").Get("sample").Get("model")
            ?? throw new InputException("Its header has no model under data_source: sample:.");
        return Json.Map([("sample", Json.Map([("model", model)]))]);
    }

    public static void Write(string path, F.Node document)
    {
        string text = TextFile.Extension(path) switch
        {
            ".yaml" or ".yml" => Yaml.Print(document),
            ".json" => Json.Print(document) + "\n",
            _ => throw new InputException($"{path}: a sample file is a .yaml or .json file."),
        };
        AtomicFile.Write(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));
    }

    public static IEnumerable<string> Lines(TextReader reader)
    {
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    /// <summary>A file that holds nothing but a stack is that stack.</summary>
    private static F.Node Stack(F.Node document) =>
        document.Content.IsWord ? Json.Map([("stack", document)]) : document;

    private static F.Node Recorded(F.Node? provenance)
    {
        Provenance.RequireKnownFormat(provenance);
        return provenance.Get("sample") ?? throw new InputException("This result records no sample.");
    }
}
