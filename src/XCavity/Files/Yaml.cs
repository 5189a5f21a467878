using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using Entry = System.Tuple<XCavity.Functional.Node, XCavity.Functional.Node>;

namespace XCavity;

/// <summary>YAML, and so JSON, to and from the core's documents.</summary>
internal sealed class Yaml
{
    /// <summary>The most values that aliases may add to a document when they are written out.</summary>
    private const long MostAliased = 1_000_000;

    private const int DeepestNesting = 32;

    private readonly Parser parser;
    private readonly Dictionary<string, (F.Node Node, long Size, int Depth)> anchors = [];
    private long aliased;

    private Yaml(string text) => parser = new Parser(new StringReader(text));

    public static F.Node Parse(string text)
    {
        text = WithPlainSpaces(text).Replace("\u200B", "", StringComparison.Ordinal);
        var reader = new Yaml(text);
        try
        {
            reader.parser.Consume<StreamStart>();
            if (!reader.parser.TryConsume<DocumentStart>(out _))
            {
                throw new InputException(
                    "It is empty. A sample file needs at least a line such as 'stack: Pt 3 | C 10 | Si'."
                );
            }

            F.Node root = reader.Read(0).Node;
            reader.parser.Consume<DocumentEnd>();
            if (
                reader.parser.TryConsume<DocumentStart>(out var next)
                && reader.parser.Current is not Scalar { Value: "" }
            )
            {
                throw Invalid(next.Start.Line, $"a second document begins here. Keep one sample in a file.");
            }

            return root;
        }
        catch (Exception error)
            when (error is YamlException or InvalidOperationException or ArgumentOutOfRangeException)
        {
            int tabbed = 1 + Array.FindIndex(text.Split('\n'), each => each.TrimStart(' ').StartsWith('\t'));
            long line =
                tabbed > 0 ? tabbed : (error as YamlException)?.Start.Line ?? reader.parser.Current?.End.Line ?? 1;
            string mend =
                tabbed > 0 ? "Indent with spaces, not tabs." : "Check the indentation, brackets and quotes there.";
            throw Invalid(
                line,
                $"this is no valid YAML. {(error is YamlException ? error.Message + " " : "")}{mend}",
                error
            );
        }
    }

    /// <summary>Replaces spaces that only look like spaces, as text pasted from a page or a paper has them.</summary>
    public static string WithPlainSpaces(string text) => text.Replace('\u00A0', ' ').Replace('\u202F', ' ');

    public static string Print(F.Node document)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var emitter = new Emitter(text, new EmitterSettings().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, document, 0);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static void Emit(Emitter emitter, F.Node node, int depth)
    {
        switch (node.Content)
        {
            case F.Content.Word word:
                emitter.Emit(new Scalar(word.Item));
                break;
            case F.Content.Items items:
                emitter.Emit(
                    new SequenceStart(
                        default,
                        default,
                        true,
                        items.Item.All(item => item.Content.IsWord) ? SequenceStyle.Flow : SequenceStyle.Block
                    )
                );
                items.Item.ToList().ForEach(item => Emit(emitter, item, depth + 1));
                emitter.Emit(new SequenceEnd());
                break;
            case F.Content.Entries entries:
                bool isLeaf = depth > 1 && entries.Item.All(entry => entry.Item2.Content.IsWord);
                emitter.Emit(new MappingStart(default, default, true, isLeaf ? MappingStyle.Flow : MappingStyle.Block));
                entries
                    .Item.SelectMany(entry => new[] { entry.Item1, entry.Item2 })
                    .ToList()
                    .ForEach(part => Emit(emitter, part, depth + 1));
                emitter.Emit(new MappingEnd());
                break;
        }
    }

    private static InputException TooDeep(long line) =>
        InputException.Of(ErrorKind.TooLarge, $"the nesting is deeper than the limit of {DeepestNesting}.", line: line);

    private static InputException Invalid(long line, string cause, Exception? inner = null) =>
        InputException.Of(ErrorKind.Unreadable, cause, line: line, inner: inner);

    /// <summary>One value, with its size and its depth when aliases are written out.</summary>
    private (F.Node Node, long Size, int Depth) Read(int level)
    {
        int line = (int)parser.Current!.Start.Line;
        if (level > DeepestNesting)
            throw TooDeep(line);
        if (parser.TryConsume<AnchorAlias>(out var alias))
            return Resolve(alias.Value.Value, level, line);

        NodeEvent start = parser.Consume<NodeEvent>();
        var children = new List<(F.Node Node, long Size, int Depth)>();
        while (start is not Scalar && !parser.TryConsume<MappingEnd>(out _) && !parser.TryConsume<SequenceEnd>(out _))
            children.Add(Read(level + 1));

        F.Content content = start switch
        {
            Scalar scalar => F.Content.NewWord(scalar.Value),
            SequenceStart => F.Content.NewItems(Core.List(children.Select(child => child.Node))),
            _ => F.Content.NewEntries(
                Core.List(Entries([.. children.Chunk(2).Select(pair => new Entry(pair[0].Node, pair[1].Node))]))
            ),
        };
        var value = (
            new F.Node(line, content),
            1 + children.Sum(child => child.Size),
            1 + children.Select(child => child.Depth).DefaultIfEmpty(-1).Max()
        );
        if (!start.Anchor.IsEmpty)
            anchors[start.Anchor.Value] = value;
        return value;
    }

    private (F.Node Node, long Size, int Depth) Resolve(string name, int level, int line)
    {
        if (!anchors.TryGetValue(name, out var target))
            throw Invalid(line, $"the alias *{name} has no anchor &{name} before it.");
        aliased += target.Size;
        if (aliased > MostAliased)
        {
            throw Invalid(line, $"aliases expand past the limit of 1,000,000 values.");
        }

        return level + target.Depth > DeepestNesting ? throw TooDeep(line) : target;
    }

    /// <summary>Refuses duplicate keys, and merges in what a &lt;&lt; key names.</summary>
    private static List<Entry> Entries(List<Entry> written)
    {
        var seen = new Dictionary<string, int>();
        foreach (F.Node key in written.Select(entry => entry.Item1))
        {
            if (
                !seen.TryAdd(
                    key.Content.IsWord ? key.Text : throw Invalid(key.Line, "A key must be one word or line of text."),
                    key.Line
                )
            )
            {
                throw Invalid(
                    key.Line,
                    $"{Core.Quote(key.Text)} is a duplicate key; it also stands in line {seen[key.Text]}. Keep one."
                );
            }
        }

        IEnumerable<Entry> merged = written
            .Where(entry => entry.Item1.Text == "<<")
            .SelectMany(entry => entry.Item2.Content is F.Content.Items many ? many.Item : Core.List([entry.Item2]))
            .SelectMany(source =>
                source.Content is F.Content.Entries map
                    ? map.Item
                    : throw Invalid(source.Line, "What << merges must be a map.")
            );
        return
        [
            .. written.Where(entry => entry.Item1.Text != "<<"),
            .. merged.Where(entry => seen.TryAdd(entry.Item1.Text, 0)),
        ];
    }
}
