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
/// One scan of a measured file: plain columns, or Rigaku .ras, Bruker .uxd, PANalytical .xrdml or .x00, SPEC, DESY .fio, NeXus,
/// ORSO .ort or .orb, or an Excel workbook. The content tells the format.
/// </summary>
public sealed class DataFile : Result
{
    internal DataFile(F.DataTable table, string? scan = null) => (Table, Scan) = (table, scan);

    /// <summary>Where it was read from, or null for numbers given in code.</summary>
    public string? Path => Table.Name?.Value;

    /// <summary>The scan that was asked for by name, or null.</summary>
    public string? Scan { get; }

    /// <summary>The photon energy of the file's wavelength, unless another was set. It turns q into an angle.</summary>
    public double? EnergyKiloelectronvolts => Table.Energy?.Value;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings =>
        [.. F.DataTableModule.warnings(Table).Select(each => each.Message)];

    internal F.DataTable Table { get; }

    /// <summary>Reads a file. The decimal mark is found out, and needs giving only where the file is ambiguous.</summary>
    public static DataFile Load(string path, DecimalMark? decimalMark = null) =>
        new(Inputs.Here.Read(path, IsComma(decimalMark), 2));

    /// <summary>
    /// Reads one scan or data set of a file, by the file's own number or name for it, or one row of a signal of two
    /// dimensions, from 1. Several, as "1-3" or "1,4", are repeats, and are added up.
    /// </summary>
    public static DataFile LoadScan(string path, string scan, DecimalMark? decimalMark = null) =>
        new(Inputs.Here.Read(path, IsComma(decimalMark), 2, scan), scan);

    /// <summary>What <see cref="Load"/> gives; or, for a file that needs a scan chosen, the list of its scans as <see cref="DataScans"/>.</summary>
    public static Result Inspect(string path, DecimalMark? decimalMark = null) => Core.In<Result>(path, () =>
        {
            Scan[] scans = Inputs.Here.Scans(path, IsComma(decimalMark), 2);
            return DataReaders.Plain(scans) is null
                ? new DataScans(path, scans)
                : new DataFile(DataReaders.Read(scans, null));
        });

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
        new(F.DataTableModule.select(Core.List(columns), Table).Unwrap(), Scan);

    /// <summary>The file with the photon energy that turns its q into an angle.</summary>
    public DataFile WithEnergy(double kiloelectronvolts) =>
        new(F.DataTableModule.withEnergy(kiloelectronvolts, Table).Unwrap(), Scan);

    /// <summary>The columns as they were read. Where the first is q and the energy is known, angle_mrad comes before it.</summary>
    public override ResultTable ToTable()
    {
        Column[] columns = [.. F.DataTableModule.columns(Table).Unwrap().Select(column => new Column(column))];
        IEnumerable<string> units = columns
            .Where(column => column.Unit.Length > 0)
            .Select(column => $"{column.Name} is in {column.Unit}.");
        return new ResultTable("data", [columns[0].Count], columns)
        {
            WarningDetails = Warning.Of(F.DataTableModule.warnings(Table)),
            Notes = [.. F.DataTableModule.notes(Table), .. units],
        }
            .With(("data", Path), ("scan", Scan), ("energy", EnergyKiloelectronvolts))
            .With(ResultReader.Describe(Table, columns));
    }

    private static bool? IsComma(DecimalMark? mark) => mark is null ? null : mark == DecimalMark.Comma;
}

/// <summary>The scans of a file that holds several.</summary>
public sealed class DataScans : Result
{
    private readonly string path;
    private readonly Scan[] scans;
    private double[]? points;

    internal DataScans(string path, Scan[] scans) => (this.path, this.scans) = (path, scans);

    /// <summary>The file's own number or name for each, as <see cref="DataFile.LoadScan"/> takes it.</summary>
    public IReadOnlyList<string> Names => [.. scans.Select(scan => scan.Name)];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings => [Listed.Message];

    private F.Warning Listed =>
        F.WarningModule.create(
            "several-scans",
            $"{path}: it holds {scans.Length} scans, which are listed. Choose one with {F.WarningModule.mention("scan")}, or with scan: in a measurement."
        );

    /// <summary>Each scan with its number of points, which is 0 for one that cannot be read, and its title.</summary>
    public override ResultTable ToTable()
    {
        points ??=
        [
            .. scans.Select(scan => Core.Attempt(scan.Read) is { IsOk: true } read ? read.ResultValue.Rows : 0),
        ];
        Column[] columns =
        [
            new("scan", Names),
            new("points", points),
            new("title", [.. scans.Select(scan => scan.Title)]),
        ];
        return new ResultTable("scans", [], columns) { WarningDetails = Warning.Of([Listed]) }.With(("data", path));
    }
}
