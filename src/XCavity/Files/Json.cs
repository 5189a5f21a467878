using System.Globalization;
using System.Text;

namespace XCavity;

/// <summary>Documents as one line of JSON that is safe in any header: it has no line breaks, and no cell of it is a spreadsheet formula.</summary>
internal static class Json
{
    public static string Print(F.Node node) =>
        node.Content switch
        {
            F.Content.Items items => $"[{string.Join(", ", items.Item.Select(Print))}]",
            F.Content.Entries entries =>
                $"{{{string.Join(", ", entries.Item.Select(entry => $"{Quote(Raw(entry.Item1))}: {Print(entry.Item2)}"))}}}",
            _ => node.Number is { } number && Core.Text(number.Value) == Raw(node) ? Raw(node) : Quote(Raw(node)),
        };

    /// <summary>A word exactly as it was written.</summary>
    public static string Raw(F.Node node) => (node.Content as F.Content.Word)?.Item ?? "";

    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool startsFormula =
                i > 0
                && text[i - 1] is ',' or ';'
                && (c is '=' or '@' or '+' || (c == '-' && !(i + 1 < text.Length && char.IsAsciiDigit(text[i + 1]))));
            if (c is '"' or '\\')
                quoted.Append('\\').Append(c);
            else if (startsFormula || char.IsControl(c) || (c != ' ' && char.IsWhiteSpace(c)))
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                quoted.Append(c);
        }

        return quoted.Append('"').ToString();
    }

    public static F.Node Word(string text) => new(0, F.Content.NewWord(text));

    public static F.Node Words(IEnumerable<string> words) => new(0, F.Content.NewItems(Core.List(words.Select(Word))));

    /// <summary>A map of the entries that have a value.</summary>
    public static F.Node Map(IEnumerable<(string Key, F.Node? Value)> entries) =>
        new(
            0,
            F.Content.NewEntries(
                Core.List(
                    entries
                        .Where(entry => entry.Value is not null)
                        .Select(entry => Tuple.Create(Word(entry.Key), entry.Value!))
                )
            )
        );

    /// <summary>The entries of a map, and none of anything else.</summary>
    public static IEnumerable<(string Key, F.Node Value)> Entries(this F.Node? node) =>
        node?.Content is F.Content.Entries map ? map.Item.Select(entry => (entry.Item1.Text, entry.Item2)) : [];

    /// <summary>The items of a list, and none of anything else.</summary>
    public static IEnumerable<F.Node> Items(this F.Node? node) =>
        node?.Content is F.Content.Items list ? list.Item : [];

    public static F.Node? Get(this F.Node? node, string key) =>
        node.Entries().FirstOrDefault(entry => entry.Key == key).Value;

    /// <summary>The map with one key's value replaced, or with null left out.</summary>
    public static F.Node With(this F.Node node, string key, F.Node? value) =>
        Map(node.Entries().Select(entry => (entry.Key, entry.Key == key ? value : entry.Value)));
}
