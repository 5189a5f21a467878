using PureHDF;

namespace XCavity;

/// <summary>ORSO's .orb: in HDF5, a group for each data set, with its header as the tree `info` and its columns in `data`.</summary>
internal sealed class OrbReader : IDataReader
{
    public bool Recognizes(DataSource source) => source.IsHdf5 && Hdf5.Read(source.Location, file => Sets(file).Any());

    public IEnumerable<Scan> Scans(DataSource source) =>
        Hdf5.Read(source.Location, file =>
                Sets(file).Select((set, i) => (set.Name, Header: Tree(set.Group("info"), 0), Index: i)).ToArray()
            )
            .Select(set => OrsoFile.ScanOf(() => set.Header, set.Index, () => Columns(source, set.Name)));

    private static IEnumerable<IH5Group> Sets(IH5Group file) =>
        file.Groups().Where(group => group.Text("ORSO_class") == "OrsoDataset");

    private static IEnumerable<IH5Object> InOrder(IH5Group list) =>
        list.Children().OrderBy(item => item.Number("sequence_index"));

    private static F.Node Tree(IH5Object item, int depth) =>
        item switch
        {
            IH5Dataset value when value.Length() == 1 => Json.Word(
                value.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength ? value.Read<string>()
                : value.IsNumeric() ? Core.Text(value.Numbers()[0])
                : ""
            ),
            IH5Group list when depth < Hdf5.Deepest && list.AttributeExists("sequence") => new(
                0,
                F.Content.NewItems(Core.List(InOrder(list).Select(each => Tree(each, depth + 1))))
            ),
            IH5Group map when depth < Hdf5.Deepest => Json.Map(
                map.Children().Select(each => (each.Name, (F.Node?)Tree(each, depth + 1)))
            ),
            _ => Json.Word(""),
        };

    private static F.DataTable Columns(DataSource source, string set) => Hdf5.Read(source.Location, file =>
        {
            var scan = new ScanBuilder(source.Path, "ORSO, in HDF5");
            foreach (IH5Dataset column in InOrder(file.Group(set).Group("data")).OfType<IH5Dataset>())
                scan.Add(column.Name, "", F.ColumnRole.Other, column.Numbers());
            return scan.Build();
        });
}
