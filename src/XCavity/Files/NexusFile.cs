using PureHDF;
using PureHDF.VOL.Native;

namespace XCavity;

/// <summary>HDF5 as NeXus: /entry/data is an NXdata group with axes and units, and /entry/xcavity holds the provenance as JSON.</summary>
internal static class NexusFile
{
    public static void Write(ResultTable table, Stream stream, CancellationToken cancellation)
    {
        int axes = table.Shape.Count;
        string[] fields = FieldNames(table);
        // An axis of one value is no dimension, and a viewer takes no names for an axis.
        int[] spanning =
        [
            .. Enumerable.Range(0, axes).Where(i => table.Shape[i] > 1).DefaultIfEmpty(Math.Max(0, axes - 1)),
        ];
        ulong[] shape = axes > 0 ? [.. spanning.Select(i => (ulong)table.Shape[i])] : [(ulong)table.RowCount];
        int signal = Enumerable
            .Range(0, fields.Length)
            .Skip(Math.Max(1, axes))
            .FirstOrDefault(i => table.Columns[i] is { Labels: null, Name: not "angle_mrad" }, fields.Length - 1);
        bool hasAxes = table.Kind != "samples" && fields.Length > 1;
        var data = new H5Group
        {
            Attributes =
            {
                ["NX_class"] = "NXdata",
                ["signal"] = fields[signal],
                ["axes"] = spanning.Select(i => hasAxes && table.Columns[i].Labels is null ? fields[i] : ".").ToArray(),
            },
        };
        for (int i = 0; i < fields.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Column column = table.Columns[i];
            H5Dataset field = column switch
            {
                { Labels: { } labels } => new(labels.ToArray()),
                _ when i < axes => new(table.AxisValues(i)),
                _ => new(Enumerable.Range(0, column.Count).Select(column.Finite).ToArray(), fileDims: shape),
            };
            field.Attributes["long_name"] = column.Name;
            if (column.Unit.Length > 0)
                field.Attributes["units"] = column.Unit;
            if (hasAxes && column.Labels is null && spanning.Contains(i))
                data.Attributes[fields[i] + "_indices"] = Array.IndexOf(spanning, i);
            data[fields[i]] = field;
        }

        var note = new H5Group
        {
            ["type"] = "application/json",
            ["data"] = Json.Print(Provenance.Of(table)),
            ["columns"] = fields,
            Attributes = { ["NX_class"] = "NXnote" },
        };
        var entry = new H5Group
        {
            ["program_name"] = "xcavity",
            ["data"] = data,
            [Provenance.Marker] = note,
            Attributes = { ["NX_class"] = "NXentry", ["default"] = "data" },
        };
        var file = new H5File { ["entry"] = entry, Attributes = { ["default"] = "entry" } };
        if (stream is { CanSeek: true, CanRead: true })
        {
            file.Write(stream);
            return;
        }

        // HDF5 is not written front to back, so for a pipe it is put together in memory.
        if ((double)table.RowCount * (fields.Length - axes) * sizeof(double) > 2e9)
            throw new IOException("HDF5 for a pipe has a limit of 2 GB. Write to a file, or as .csv.");
        using var whole = new MemoryStream();
        file.Write(whole);
        whole.WriteTo(stream);
    }

    public static ResultTable Read(string path) => Open(path, (file, document) =>
        {
            int[] shape = [.. document.Get("shape").Items().Select(length => (int)(length.Number?.Value ?? 0))];
            Column Read(string name, int i)
            {
                NativeDataset field = Field(file, $"data/{name}");
                string title = field.Attribute("long_name").Read<string>();
                if (field.Type.Class != H5DataTypeClass.FloatingPoint)
                    return new Column(title, field.Read<string[]>());
                double[] values = field.Read<double[]>();
                int stride = shape.Skip(i + 1).Aggregate(1, (a, b) => a * b);
                return i < shape.Length
                    ? new Column(title, shape.Aggregate(1, (a, b) => a * b), row =>
                        values[row / stride % values.Length]
                    )
                    : new Column(title, values);
            }

            return Provenance.Restore(
                document,
                [.. Field(file, $"{Provenance.Marker}/columns").Read<string[]>().Select(Read)]
            );
        });

    public static F.Node ReadProvenance(string path) => Open(path, (_, document) => document);

    /// <summary>NeXus allows only letters, digits and _ in a name. The column's own name is the field's long_name.</summary>
    private static string[] FieldNames(ResultTable table)
    {
        var taken = new HashSet<string>();
        return
        [
            .. table.Columns.Select(
                (column, i) =>
                    string.Concat(column.Name.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_')) is var name
                    && taken.Add(name)
                        ? name
                        : $"{name}_{i + 1}"
            ),
        ];
    }

    private static NativeDataset Field(Hdf5Item file, string path) =>
        file.At($"entry/{path}")?.Field
        ?? throw new InputException($"It is no HDF5 file that XCavity wrote: it has no /entry/{path}.");

    private static T Open<T>(string path, Func<Hdf5Item, F.Node, T> read) =>
        TextFile.Open(path, Hdf5.Superblock) < 0
            ? throw new InputException("It is no HDF5 file that XCavity wrote: it lacks HDF5's signature.")
            : new Hdf5(path).Read(file =>
            {
                F.Node document = Yaml.Parse(Field(file, $"{Provenance.Marker}/data").Read<string>());
                Provenance.RequireKnownFormat(document);
                return read(file, document);
            });
}
