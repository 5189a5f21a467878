namespace XCavity;

/// <summary>What `xcavity data` has saved, with the roles, the units and the energy that it recorded; and any result as JSON.</summary>
internal sealed class ResultReader : IDataReader
{
    private static readonly string[] Described = ["units", "roles", "energy"];

    /// <summary>The settings that let a saved table be read as its source was. Each has one word for each column.</summary>
    public static (string, object?)[] Describe(F.DataTable table, Column[] columns)
    {
        F.ColumnRole[] own = [.. F.DataTableModule.roles(table)];
        F.ColumnRole[] roles = [.. Enumerable.Repeat(F.ColumnRole.Index, columns.Length - own.Length), .. own];
        return
        [
            ("roles", roles.Any(role => role != F.ColumnRole.Other) ? string.Join(';', roles) : null),
            (
                "units",
                columns.Any(column => column.Unit.Length > 0)
                    ? string.Join(';', columns.Select(column => column.Unit.Replace(';', ' ')))
                    : null
            ),
        ];
    }

    public bool Recognizes(DataSource source) =>
        source.Hdf5 is not null
            ? Core.Attempt(() => NexusFile.ReadProvenance(source.Location)) is { IsOk: true } found
                && found.ResultValue.Get("kind")?.Text == "data"
            : source.Bytes.AsSpan().StartsWith("{\"xcavity\":"u8)
                || (
                    source.Bytes.AsSpan().StartsWith("# xcavity:"u8)
                    && source.HasLine("# kind: \"data\"")
                    && Described.Any(key => source.Text.Contains($"\"{key}\": ", StringComparison.Ordinal))
                );

    public IEnumerable<Scan> Scans(DataSource source) => [new("1", "", () => Read(source))];

    private static F.DataTable Read(DataSource source)
    {
        ResultTable table =
            source.Hdf5 is not null ? NexusFile.Read(source.Location)
            : source.Text[0] == '{' ? JsonFile.Read(source.Text)
            : CsvFile.Read(source.Text);
        string Word(string setting, int column) => table.Setting(setting)?.Split(';').ElementAtOrDefault(column) ?? "";
        var scan = new ScanBuilder(source.Path, "XCavity's own")
        {
            Light = table.Kind == "data" ? (ScanBuilder.Number(table.Setting("energy")), "keV") : null,
        };
        foreach (var (i, column) in table.Columns.Index().Where(each => each.Item.Labels is null))
        {
            scan.Add(
                column.Name,
                Word("units", i),
                Enum.TryParse(Word("roles", i), out F.ColumnRole role) ? role : F.ColumnRole.Other,
                column.ToArray()
            );
        }
        return scan.Build();
    }
}
