using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace XCavity;

/// <summary>Changes single values in YAML text, and leaves its comments and its layout. A path is keys, and list indices from 0.</summary>
internal static class YamlText
{
    /// <summary>Puts YAML text in place of a value. A key that is missing is put first in its map.</summary>
    public static string Set(string text, string[] path, string value)
    {
        var (place, missing) = Find(text, path);
        if (missing.Length == 0)
        {
            return text[..place.Start]
                + (place.Start == place.End ? " " : "")
                + place.Anchor
                + value
                + text[place.End..];
        }

        string entry = missing.Reverse().Aggregate(value, (inner, key) => $"{{{key}: {inner}}}");
        if (place.Children.Count == 0)
            return Set(text, path[..^missing.Length], entry);

        int first = place.Children[0].Start,
            indent = first - (text[..first].LastIndexOf('\n') + 1);
        string newline = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";
        return text.Insert(first, entry[1..^1] + (place.IsBlock ? newline + new string(' ', indent) : ", "));
    }

    /// <summary>Blanks a key and its value in a map of one entry a line.</summary>
    public static string Remove(string text, string[] path, string key) =>
        Find(text, path).Place.Children.Chunk(2).FirstOrDefault(entry => entry[0].Word == key) is [var name, var value]
            ? text[..name.Start] + text[value.End..]
            : text;

    /// <summary>The first event of the value at a path, which tells how it is written; or null if there is none.</summary>
    public static ParsingEvent? Form(string text, string[] path) =>
        Find(text, path) is (var place, []) ? place.First : null;

    /// <summary>The deepest value that is written along a path, and the rest of the path.</summary>
    private static (Place Place, string[] Missing) Find(string text, string[] path)
    {
        var parser = new Parser(new StringReader(Yaml.WithPlainSpaces(text)));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        Place place = Read(parser);
        for (; path.Length > 0 && place.Child(path[0]) is { } child; path = path[1..])
            place = child;
        return (place, path);
    }

    private static Place Read(Parser parser)
    {
        ParsingEvent first = parser.Consume<ParsingEvent>();
        var children = new List<Place>();
        if (first.NestingIncrease == 0)
            return new(first, (int)first.End.Index, children);
        while (parser.Current!.NestingIncrease >= 0)
            children.Add(Read(parser));
        return new(first, (int)parser.Consume<ParsingEvent>().Start.Index + 1, children);
    }

    /// <summary>Where a value stands. A map's children are its keys and values in turn. Only a word, an alias or brackets have a true end.</summary>
    private sealed record Place(ParsingEvent First, int End, List<Place> Children)
    {
        public int Start => (int)First.Start.Index;

        public string? Word => (First as Scalar)?.Value;

        public bool IsBlock => First is MappingStart { Style: MappingStyle.Block };

        public string Anchor => First is NodeEvent { Anchor.IsEmpty: false } node ? $"&{node.Anchor} " : "";

        public Place? Child(string key) =>
            First is SequenceStart
                ? Children.Where((_, i) => Core.Text(i) == key).FirstOrDefault()
                : Children.Chunk(2).FirstOrDefault(entry => entry[0].Word == key)?[1];
    }
}
