using System.Text.Json;

namespace XCavity;

/// <summary>JSON: the provenance, the unit of each column, and each column as an array.</summary>
internal static class JsonFile
{
    public static void Write(ResultTable table, Stream stream, CancellationToken cancellation) =>
        WriteObject(table, stream, json =>
        {
            json.WritePropertyName("units");
            json.WriteRawValue(
                Json.Print(Json.Map(table.Columns.Select(column => (column.Name, (F.Node?)Json.Word(column.Unit)))))
            );
            json.WriteStartObject("columns");
            foreach (Column column in table.Columns)
            {
                json.WriteStartArray(column.Name);
                for (int row = 0; row < column.Count; row++)
                {
                    if (column.Labels is { } labels)
                        json.WriteStringValue(labels[row]);
                    else
                        json.WriteNumberValue(column.Finite(row));
                    if (json.BytesPending > 1 << 16)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        json.Flush();
                    }
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        });

    /// <summary>One object: a table's provenance, then what the caller adds.</summary>
    public static void WriteObject(ResultTable table, Stream stream, Action<Utf8JsonWriter> writeRest)
    {
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            foreach (var (key, value) in Provenance.Of(table).Entries())
            {
                json.WritePropertyName(key);
                json.WriteRawValue(Json.Print(value));
            }

            writeRest(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static ResultTable Read(string text) =>
        Parse(text, root =>
            Provenance.Restore(
                ProvenanceOf(root),
                [
                    .. root.GetProperty("columns")
                        .EnumerateObject()
                        .Select(column =>
                            column.Value.EnumerateArray().Any(cell => cell.ValueKind == JsonValueKind.String)
                                ? new Column(
                                    column.Name,
                                    [.. column.Value.EnumerateArray().Select(cell => cell.GetString()!)]
                                )
                                : new Column(
                                    column.Name,
                                    [.. column.Value.EnumerateArray().Select(cell => cell.GetDouble())]
                                )
                        ),
                ]
            )
        );

    public static F.Node ReadProvenance(string text) => Parse(text, ProvenanceOf);

    private static F.Node ProvenanceOf(JsonElement root)
    {
        F.Node document = Json.Map(
            root.EnumerateObject()
                .Where(entry => entry.Name is not ("columns" or "units" or "operators"))
                .Select(entry => (entry.Name, (F.Node?)Yaml.Parse(entry.Value.GetRawText())))
        );
        Provenance.RequireKnownFormat(document);
        return document;
    }

    private static T Parse<T>(string text, Func<JsonElement, T> read)
    {
        try
        {
            using var json = JsonDocument.Parse(text);
            return read(json.RootElement);
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new InputException($"It is no table that XCavity wrote as JSON: {error.Message}", error);
        }
    }
}
