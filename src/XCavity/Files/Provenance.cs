namespace XCavity;

/// <summary>All that a result file holds beside its columns. Every format stores this one document.</summary>
internal static class Provenance
{
    public const string Marker = "xcavity";

    public static F.Node Of(ResultTable table, bool withShape = true) =>
        Json.Map([
            (Marker, Json.Word(table.Version)),
            ("format_version", Json.Word(Core.Text(ResultTable.CurrentFormat))),
            ("kind", Json.Word(table.Kind)),
            ("sample", table.Definition),
            ("settings", Json.Map(table.Settings.Select(setting => (setting.Key, (F.Node?)Json.Word(setting.Value))))),
            (
                "shape",
                withShape && table.Shape.Count > 0 ? Json.Words(table.Shape.Select(length => Core.Text(length))) : null
            ),
            (
                "text_columns",
                table
                    .Columns.Where((column, i) => column.Labels is not null && (i > 0 || column.Name != "name"))
                    .Select(column => column.Name)
                    .ToArray()
                    is [_, ..] names
                    ? Json.Words(names)
                    : null
            ),
            ("assumptions", Assumption.ToNode(table.Assumptions)),
            ("notes", table.Notes.Count > 0 ? Json.Words(table.Notes) : null),
            (
                "warnings",
                table.WarningDetails.Count > 0
                    ? Json.Words(table.WarningDetails.Select(warning => warning.ForCommand))
                    : null
            ),
        ]);

    /// <summary>The document as "# key: JSON" lines, which together are YAML.</summary>
    public static string Comments(F.Node document, string indent = "") =>
        string.Concat(document.Entries().Select(entry => $"# {indent}{entry.Key}: {Json.Print(entry.Value)}\n"));

    /// <summary>The document in a file's leading # lines. It ends where a second data set would begin.</summary>
    public static F.Node ReadComments(IEnumerable<string> lines) =>
        Yaml.Parse(
            string.Join(
                '\n',
                lines
                    .TakeWhile(line => line.StartsWith('#') || line.Length == 0)
                    .Select(line => line.StartsWith("# ", StringComparison.Ordinal) ? line[2..] : line.TrimStart('#'))
            )
        );

    public static void RequireKnownFormat(F.Node? document)
    {
        if (document.Get(Marker) is null || document.Get("format_version") is not { } version)
            throw new InputException("It is no result file of XCavity. Measured files are read with `xcavity data`.");
        if (version.Number?.Value != ResultTable.CurrentFormat)
        {
            throw new InputException(
                $"Its format_version is {Core.Quote(version.Text)}, but this XCavity reads version {ResultTable.CurrentFormat}. Update XCavity."
            );
        }
    }

    public static ResultTable Restore(F.Node? document, IReadOnlyList<Column> columns)
    {
        RequireKnownFormat(document);
        int[] shape = [.. document.Get("shape").Items().Select(length => (int)(length.Number?.Value ?? -1))];
        if (
            columns.Count == 0
            || columns.Any(column => column.Count != columns[0].Count)
            || (shape.Length > 0 && shape.Aggregate(1L, (a, b) => a * b) != columns[0].Count)
        )
        {
            throw new InputException(
                "Its columns do not have the length that its header gives. The file was cut short or changed."
            );
        }

        F.Node Field(string key) =>
            document.Get(key) ?? throw new InputException($"A result file needs the key '{key}'.");
        foreach (Column column in columns)
            column.Command = Json.Raw(Field("settings").Get("of") ?? Field("kind"));
        return new ResultTable(Json.Raw(Field("kind")), shape, columns)
        {
            Version = Json.Raw(document.Get(Marker)!),
            Definition = document.Get("sample"),
            Settings =
            [
                .. Field("settings").Entries().Select(entry => KeyValuePair.Create(entry.Key, Json.Raw(entry.Value))),
            ],
            Assumptions = Assumption.FromNode(document.Get("assumptions")),
            Notes = [.. document.Get("notes").Items().Select(Json.Raw)],
            WarningDetails = Warning.Of(
                document.Get("warnings").Items().Select(text => F.WarningModule.create("stored", $"{Json.Raw(text)}"))
            ),
        };
    }
}
