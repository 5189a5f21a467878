using System.Text;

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

    /// <summary>The sample's document, and for a YAML sample file its text.</summary>
    public static (F.Node Document, string? Text) Read(string path)
    {
        if (TextFile.Extension(path) == ".h5")
            return (Recorded(NexusFile.ReadProvenance(path)), null);
        if (TextFile.Extension(path) == ".csv")
            return (Recorded(CsvProvenance(path)), null);

        string text = TextFile.Read(path, MostMegabytes);
        if (text.StartsWith($"{{\"{Provenance.Marker}\":", StringComparison.Ordinal))
            return (Recorded(JsonFile.ReadProvenance(text)), null);
        bool isOrso = OrsoFile.IsOne(text);
        F.Node document = isOrso ? OrsoFile.ReadHeader(text) : Yaml.Parse(text);
        return document.Get(Provenance.Marker) switch
        {
            { } provenance => (Recorded(isOrso ? provenance : document), null),
            _ when isOrso => (OrsoFile.SampleOf(document), null),
            // A file that holds nothing but a stack is that stack.
            _ when document.Content.IsWord => (Json.Map([("stack", document)]), null),
            _ => (document, TextFile.Extension(path) == ".json" ? null : text),
        };
    }

    /// <summary>Writes a document. As YAML it keeps the comments and the layout of the text that it came from.</summary>
    public static void Write(string path, F.Node document, string? source = null)
    {
        string text = TextFile.Extension(path) switch
        {
            ".yaml" or ".yml" => source is null ? Yaml.Print(document) : SampleText.Update(source, document),
            ".json" => Json.Print(document) + "\n",
            _ => throw new InputException($"{path}: a sample file is a .yaml or .json file."),
        };
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }

    public static IEnumerable<string> Lines(TextReader reader)
    {
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    /// <summary>Only the head of the file is read, unless a spreadsheet has saved it in another encoding than ours.</summary>
    private static F.Node? CsvProvenance(string path)
    {
        static F.Node? From(TextReader reader) => CsvFile.ReadProvenance(Spreadsheet.Restore(Lines(reader)));
        try
        {
            return TextFile.Open(path, stream =>
                From(new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true)))
            );
        }
        catch (DecoderFallbackException)
        {
            return From(new StringReader(TextFile.Read(path, TableFiles.MostMegabytes)));
        }
    }

    private static F.Node Recorded(F.Node? provenance)
    {
        Provenance.RequireKnownFormat(provenance);
        return provenance.Get("sample") ?? throw new InputException("This result records no sample.");
    }
}
