using Microsoft.FSharp.Core;

namespace XCavity;

/// <summary>The mark between the whole and the fractional part of a number.</summary>
public enum DecimalMark
{
    /// <summary>As in 1.5; a comma then parts columns or thousands.</summary>
    Point,

    /// <summary>As in 1,5.</summary>
    Comma,
}

/// <summary>
/// A measured file: columns parted by spaces, tabs, commas or semicolons, below any titles, comments and header,
/// in UTF-8, UTF-16 or Windows-1252; or an ORSO .ort file.
/// </summary>
public sealed class DataFile : Result
{
    private DataFile(F.DataTable table) => Table = table;

    /// <summary>Where it was read from, or null for numbers given in code.</summary>
    public string? Path => Table.Name?.Value;

    /// <summary>The photon energy that turns q into an angle: the one of an .ort header's wavelength, unless another was set.</summary>
    public double? EnergyKiloelectronvolts => Table.Energy?.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => [.. Table.Warnings];

    /// <summary>How the core gets the file of an axis that is written as @file.</summary>
    internal static FSharpFunc<string, FSharpResult<F.DataTable, F.InputError>> Reader { get; } =
        Core.Fun((string path) => Core.Attempt(() => Read(path, null, 1)));

    internal F.DataTable Table { get; }

    /// <summary>Reads a file. The decimal mark is found out, and needs giving only where the file is ambiguous.</summary>
    public static DataFile Load(string path, DecimalMark? decimalMark = null) =>
        new(Read(path, decimalMark is { } mark ? mark == DecimalMark.Comma : null, 2));

    /// <summary>Columns of equal length given in code, with names such as "angle_deg" or "time (ns)" that tell their units.</summary>
    public static DataFile FromColumns(params IEnumerable<(string Name, IEnumerable<double> Values)> columns) =>
        new(
            F.DataTableModule.ofColumns(
                    Core.List(columns.Select(column => Tuple.Create(column.Name, column.Values.ToArray())))
                )
                .Unwrap()
        );

    /// <summary>Only these columns, by name or by number from 1.</summary>
    public DataFile Select(params IEnumerable<string> columns) =>
        new(F.DataTableModule.select(Core.List(columns), Table).Unwrap());

    /// <summary>The file with the photon energy that turns its q into an angle.</summary>
    public DataFile WithEnergy(double kiloelectronvolts) =>
        new(F.DataTableModule.withEnergy(kiloelectronvolts, Table).Unwrap());

    /// <summary>The columns as they were read. Where the first is q and the energy is known, angle_mrad comes before it.</summary>
    public override ResultTable ToTable()
    {
        Column[] columns =
        [
            .. F.DataTableModule.columns(Table).Unwrap().Select(column => new Column(column) { Unit = column.Unit }),
        ];
        IEnumerable<string> units = columns
            .Where(column => column.Unit.Length > 0)
            .Select(column => $"{column.Name} is in {column.Unit}.");
        return new ResultTable("data", [columns[0].Count], columns)
        {
            Warnings = Warnings,
            Notes = [.. units, .. F.DataTableModule.notes(Table)],
        }.With(("data", Path), ("energy", EnergyKiloelectronvolts));
    }

    internal static F.DataTable Read(string path, bool? decimalComma, int leastColumns) => Core.In(path, () =>
        {
            string text = TextFile.Read(path, 250);
            F.DataTable table = F.DataTableModule.parse(path, decimalComma.Option(), leastColumns, text).Unwrap();
            return OrsoFile.IsOne(text)
                ? F.DataTableModule.withOrsoHeader(OrsoFile.ReadHeader(text), table).Unwrap()
                : table;
        });
}
