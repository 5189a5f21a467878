namespace XCavity;

/// <summary>ORSO's .orb: in HDF5, a group for each data set, with its header as the tree `info` and its columns in `data`.</summary>
internal sealed class OrbReader : IDataReader
{
    public bool Recognizes(DataSource source) => source.Hdf5?.Read(file => Sets(file).Any()) == true;

    public IEnumerable<Scan> Scans(DataSource source) =>
        source
            .Hdf5!.Read(file => Sets(file).Select(set => (set.Name, Header: Tree(Part(set, "info"), 0))).ToArray())
            .Select((set, i) => OrsoFile.ScanOf(() => set.Header, i, () => Columns(source, set.Name)));

    private static IEnumerable<Hdf5Item> Sets(Hdf5Item file) =>
        file.Groups.Where(group => group.Text("ORSO_class") == "OrsoDataset");

    private static Hdf5Item Part(Hdf5Item set, string name) =>
        set.At(name)?.Required()
        ?? throw InputException.Of(ErrorKind.Unreadable, $"The data set {set.Name} has no {name}.");

    private static IEnumerable<Hdf5Item> InOrder(Hdf5Item list) =>
        list.Members.OrderBy(item => item.Number("sequence_index"));

    private static F.Node Tree(Hdf5Item item, int depth) =>
        item switch
        {
            { Length: 1, IsText: true } => Json.Word(item.Field!.Read<string>()),
            { Length: 1, IsNumeric: true } => Json.Word(Core.Text(item.Numbers()[0])),
            { IsGroup: true } when depth < Hdf5.Deepest && item.Has("sequence") => new(
                0,
                F.Content.NewItems(Core.List(InOrder(item).Select(each => Tree(each, depth + 1))))
            ),
            { IsGroup: true } when depth < Hdf5.Deepest => Json.Map(
                item.Members.Select(each => (each.Name, (F.Node?)Tree(each, depth + 1)))
            ),
            _ => Json.Word(""),
        };

    private static F.DataTable Columns(DataSource source, string set) =>
        source.Hdf5!.Read(file =>
        {
            var scan = new ScanBuilder(source.Path, "ORSO, in HDF5");
            // The header says what the columns are, so their names are kept from giving any a role.
            foreach (
                Hdf5Item column in InOrder(Part(file.At(set)!, "data")).Where(member => member.Required().IsNumeric)
            )
            {
                scan.Add($"The column {column.Name}", "", F.ColumnRole.Other, column.Numbers());
            }
            return scan.Build();
        });
}
