using System.Globalization;

namespace XCavity;

/// <summary>Named columns, with the resolved sample and the settings that made them.</summary>
public sealed record ResultTable
{
    internal const int CurrentFormat = 1;

    /// <param name="kind">The command that makes such a table.</param>
    /// <param name="shape">The lengths of the leading columns that span a grid, the last fastest; or none.</param>
    /// <param name="columns">All of one length.</param>
    internal ResultTable(string kind, int[] shape, IEnumerable<Column> columns) =>
        (Kind, Shape, Columns) = (kind, shape, [.. columns]);

    /// <summary>The command that makes such a table, as "spectrum".</summary>
    public string Kind { get; }

    /// <summary>The columns, axes first.</summary>
    public IReadOnlyList<Column> Columns { get; internal init; }

    /// <summary>The number of rows.</summary>
    public int RowCount => Columns[0].Count;

    /// <summary>The lengths of the leading columns that span a grid, the last running fastest; empty where none do.</summary>
    public IReadOnlyList<int> Shape { get; internal init; }

    /// <summary>The settings, under the names of the command's options.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; internal init; } = [];

    /// <summary>What was assumed, or may be inexact.</summary>
    public IReadOnlyList<string> Warnings => [.. WarningDetails.Select(warning => warning.ToString())];

    /// <summary>The same warnings as data. A file holds their messages only, so those of a loaded table have the code "stored".</summary>
    public IReadOnlyList<Warning> WarningDetails { get; internal init; } = [];

    /// <summary>Findings that are no columns, such as a fit's correlations.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What a fit or a posterior took for each measurement; else none.</summary>
    public IReadOnlyList<Assumption> Assumptions { get; internal init; } = [];

    /// <summary>The version of XCavity that made the table.</summary>
    public string Version { get; internal init; } = typeof(ResultTable).Assembly.GetName().Version!.ToString(3);

    /// <summary>The sample that the table records, or null where it comes from none.</summary>
    public Sample? Sample => Definition is null ? null : new SampleModel(Definition, null).Sample;

    internal F.Node? Definition { get; init; }

    /// <summary>A column by its name.</summary>
    public Column this[string name] =>
        Columns.FirstOrDefault(column => column.Name == name)
        ?? throw new InputException(
            $"{Core.Quote(name)} is no column of this table, which has {string.Join(", ", Columns.Take(30).Select(column => column.Name))}."
        );

    /// <summary>Reads a .csv, .json, .h5 or .ort file that XCavity wrote.</summary>
    public static ResultTable Load(string path) => Core.In(path, () => TableFiles.Read(path));

    /// <summary>Joins the tables at each value of one more axis, which becomes the first column.</summary>
    /// <param name="column">The new column's name, as energy_keV. Its stem names the setting that it replaces.</param>
    /// <param name="values">The new axis.</param>
    /// <param name="tableAt">The table at one of its values. All must have the same columns and rows.</param>
    public static ResultTable Scan(string column, Grid values, Func<double, ResultTable> tableAt)
    {
        ResultTable first = tableAt(values[0]);
        int rows = first.RowCount;
        RequireInMemory((double)values.Count * rows);
        double[] axis = values.ToArray();
        ResultTable[] tables = [first, .. axis.Skip(1).Select(tableAt)];
        if (tables.Any(table => table.RowCount != rows || table.Columns.Count != first.Columns.Count))
        {
            throw new InputException(
                $"The number of rows or columns changes with {column}, so the results make no single table."
            );
        }

        IEnumerable<Column> joined = first.Columns.Select(
            (each, i) => each.With(axis.Length * rows, row => tables[row / rows].Columns[i][row % rows])
        );
        var outer = new Column(column, axis.Length * rows, row => axis[row / rows]);
        return first.With((outer.Heading.Option is [_, ..] option ? option : column.Split('_')[0], values)) with
        {
            Columns = [outer, .. joined],
            Shape = first.Shape.Count > 0 ? [axis.Length, .. first.Shape] : [],
            WarningDetails = [.. tables.SelectMany(table => table.WarningDetails).Distinct()],
        };
    }

    /// <summary>Writes consecutive tables as one CSV table: # lines, a header, then numbers that read back exactly.</summary>
    public static void WriteCsv(
        IEnumerable<ResultTable> parts,
        Stream stream,
        CancellationToken cancellationToken = default
    ) => CsvFile.Write(parts, stream, cancellationToken);

    /// <summary>Writes consecutive tables as one CSV file, which appears only once it is whole.</summary>
    public static void SaveCsv(
        IEnumerable<ResultTable> parts,
        string path,
        CancellationToken cancellationToken = default
    ) => AtomicFile.Write(path, stream => CsvFile.Write(parts, stream, cancellationToken));

    /// <summary>Writes .csv, .json, .h5 (NeXus) or, for a rocking curve, .ort. The file is replaced atomically.</summary>
    public void Save(string path, CancellationToken cancellationToken = default) =>
        TableFiles.Write(this, path, cancellationToken);

    /// <summary>The kind and the size of the table.</summary>
    public override string ToString() => $"{Kind}: {RowCount} rows of {Columns.Count} columns";

    internal static ResultTable Of(F.Outcome outcome) =>
        new ResultTable(outcome.Kind, [.. outcome.Shape], outcome.Columns.Select(column => new Column(column)))
        {
            Definition = F.SampleModule.toDocument(outcome.Sample),
            WarningDetails = Warning.Of(outcome.WarningDetails),
            Notes = [.. outcome.Notes],
        }.With(Core.Settings(outcome.Settings));

    internal static void RequireInMemory(double points)
    {
        if (points > 2e8)
        {
            string count = points.ToString("N0", CultureInfo.InvariantCulture);
            throw InputException.Of(
                ErrorKind.TooLarge,
                $"{count} points are more than the limit of 200,000,000 for a table held in memory. Use a coarser grid."
            );
        }
    }

    /// <summary>Adds or replaces settings. A null value adds nothing.</summary>
    internal ResultTable With(params (string Key, object? Value)[] settings)
    {
        var merged = new List<KeyValuePair<string, string>>(Settings);
        foreach (var (key, value) in settings.Where(setting => setting.Value is not null))
        {
            string text =
                value is Grid { Count: > 1000 } grid && !grid.ToString().Contains(':', StringComparison.Ordinal)
                    ? "the values in this table"
                    : Convert.ToString(value, CultureInfo.InvariantCulture)!;
            int place = merged.FindIndex(setting => setting.Key == key);
            if (place >= 0)
                merged[place] = new(key, text);
            else
                merged.Add(new(key, text));
        }

        return this with
        {
            Settings = merged,
        };
    }

    /// <summary>For a table whose first rows are a model's parameters: more columns, and the name of each that is a material.</summary>
    internal ResultTable WithMaterials(SampleModel model, params Column[] more)
    {
        string[] names =
        [
            .. model.Parameters.Select(p => p.Material ?? "").Concat(Enumerable.Repeat("", RowCount)).Take(RowCount),
        ];
        return this with
        {
            Columns =
            [
                .. Columns,
                .. more,
                .. names.Any(name => name.Length > 0) ? new Column[] { new("material", names) } : [],
            ],
        };
    }

    internal string? Setting(string key) => Settings.FirstOrDefault(setting => setting.Key == key).Value;

    /// <summary>The rows between two values of an axis.</summary>
    internal int Stride(int axis) => Shape.Skip(axis + 1).Aggregate(1, (product, length) => product * length);

    internal double[] AxisValues(int axis) =>
        Stride(axis) is var stride ? [.. Enumerable.Range(0, Shape[axis]).Select(i => Columns[axis][i * stride])] : [];

    /// <summary>Rows with names. A parameter that has the name of a later row, as cost, is written $cost.</summary>
    internal static ResultTable Named(
        string kind,
        IReadOnlyList<string> names,
        IReadOnlyList<double> values,
        IReadOnlyList<double>? uncertainties = null
    )
    {
        var last = names.Index().GroupBy(each => each.Item).ToDictionary(same => same.Key, same => same.Last().Index);
        return new(
            kind,
            [],
            [
                new("name", [.. names.Select((name, i) => last[name] > i ? "$" + name : name)]),
                new("value", values),
                .. uncertainties is null ? [] : new Column[] { new("uncertainty", uncertainties) },
            ]
        );
    }
}
