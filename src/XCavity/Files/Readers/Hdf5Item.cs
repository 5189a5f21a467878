using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace XCavity;

/// <summary>A group or a field of an open HDF5 file, under the name by which it was reached. Numbers and text come in many types there.</summary>
/// <param name="Hdf5">The file.</param>
/// <param name="Name">Its name in its group.</param>
/// <param name="Place">Which object it is, whatever its name.</param>
/// <param name="Native">Null for a member that cannot be read.</param>
internal sealed record Hdf5Item(Hdf5 Hdf5, string Name, (string File, ulong Address) Place, NativeObject? Native)
{
    /// <summary>As many links as HDF5 itself follows to one object.</summary>
    private const int MostLinks = 16;

    /// <summary>Why it cannot be read, as the end of a sentence about it.</summary>
    public string? Fault { get; private init; }

    public bool IsGroup => Native is NativeGroup;

    public bool IsNumeric => Field?.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;

    public bool IsText => Field?.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    public NativeDataset? Field => Native as NativeDataset;

    public double Length =>
        Field is null || Field.Space.Type == H5DataspaceType.Null
            ? 0
            : Field.Space.Dimensions.Aggregate(1.0, (count, length) => count * length);

    /// <summary>A field's dimensions, without those of length 1.</summary>
    public int[] Shape =>
        [.. Field!.Space.Dimensions.Where(length => length != 1).Select(length => int.CreateSaturating(length))];

    public string Unit => Text("units") is [_, ..] unit ? unit : Text("unit");

    public IEnumerable<Hdf5Item> Members =>
        Native is NativeGroup group ? Hdf5.Links(Place, group).Values.Select(link => Follow(link, new(MostLinks))) : [];

    public IEnumerable<Hdf5Item> Groups => Members.Where(member => member.IsGroup);

    public IEnumerable<Hdf5Item> Fields => Members.Where(member => member.IsNumeric);

    /// <summary>What a path leads to, or null if there is no such member.</summary>
    public Hdf5Item? At(string path) => At(path, new(MostLinks));

    public bool Has(string attribute) => Native?.AttributeExists(attribute) == true;

    /// <summary>The words of an attribute, or none.</summary>
    public string[] Texts(string name) =>
        Has(name)
        && Native!.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } found
        && found.Space.Type != H5DataspaceType.Null
            ? [.. PureHdfFaults.Words(Native, found).Select(word => word.Trim('\0', ' '))]
            : [];

    public string Text(string name) => Texts(name).FirstOrDefault("");

    /// <summary>An attribute that is a whole number or spells one; else NaN.</summary>
    public double Number(string name) =>
        Has(name) && Native!.Attribute(name) is { Type.Class: H5DataTypeClass.FixedPoint } found
            ? found.Type.Size switch
            {
                1 => found.Read<sbyte[]>()[0],
                2 => found.Read<short[]>()[0],
                4 => found.Read<int[]>()[0],
                _ => found.Read<long[]>()[0],
            }
            : ScanBuilder.Number(Text(name));

    /// <summary>The item itself, unless it cannot be read.</summary>
    public Hdf5Item Required() => Fault is null ? this : throw Refusal(Fault);

    /// <summary>All numbers of a field, row by row.</summary>
    public double[] Numbers() => Numbers(null, Length, MostLinks);

    /// <summary>Of a field whose <see cref="Shape"/> has two dimensions, the numbers at one index of one of them.</summary>
    public double[] Slice(int dimension, int index)
    {
        int[] shape = Shape;
        if (Field!.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            double[] all = Numbers();
            return
            [
                .. Enumerable
                    .Range(0, shape[1 - dimension])
                    .Select(i => all[dimension == 0 ? index * shape[1] + i : i * shape[1] + index]),
            ];
        }

        ulong[] counts = [.. Field.Space.Dimensions],
            starts = new ulong[counts.Length];
        int own = Enumerable.Range(0, counts.Length).Where(i => counts[i] != 1).ElementAt(dimension);
        (starts[own], counts[own]) = ((ulong)index, 1);
        return Numbers(new HyperslabSelection(counts.Length, starts, counts), shape[1 - dimension], MostLinks);
    }

    private InputException Refusal(string why, Exception? inner = null) =>
        InputException.Of(ErrorKind.Unreadable, $"{Core.Quote(Name)} {why}", inner: inner);

    private Hdf5Item? At(string path, StrongBox<int> linksLeft)
    {
        Hdf5Item? item = path.StartsWith('/') ? Hdf5.Root(Place.File) : this;
        foreach (string name in path.Split('/').Where(name => name is not ("" or ".")))
        {
            if (item?.Fault is not null)
                break;
            item =
                item?.Native is NativeGroup group && Hdf5.Links(item.Place, group).TryGetValue(name, out Hdf5Link? link)
                    ? item.Follow(link, linksLeft)
                    : null;
        }

        return item;
    }

    /// <summary>A file that this one names: as it is written, or by its bare name beside this one.</summary>
    private string? Beside(string file) =>
        new[] { file, Path.GetFileName(file) }
            .Select(name => Path.GetFullPath(name, Path.GetDirectoryName(Place.File)!))
            .Append(Path.GetFullPath(file))
            .FirstOrDefault(File.Exists);

    private Hdf5Item Follow(Hdf5Link link, StrongBox<int> linksLeft)
    {
        Hdf5Item Faulty(string why) => new(Hdf5, link.Name, default, null) { Fault = why };
        try
        {
            if (link.Path is null)
                return Hdf5.At(Place.File, link.Address, link.Name);
            if (--linksLeft.Value < 0)
                return Faulty("is a link that leads in a circle.");
            string? file = link.File is null ? Place.File : Beside(link.File);
            if (file is null)
                return Faulty($"is a link into the file {link.File}, which is not there.");
            return (link.File is null ? this : Hdf5.Root(file)).At(link.Path, linksLeft) is { } target
                ? target with
                {
                    Name = link.Name,
                }
                : Faulty($"is a link to {link.Path}, which is not there.");
        }
        catch (Exception error) when (Hdf5.IsFault(error))
        {
            return Faulty(
                PureHdfFaults.IsLatestLayout(error)
                    ? "is compressed in the latest layout of HDF5 2, which XCavity cannot read. Write it without libver=\"latest\", or without compression."
                    : $"cannot be read: {error.Message}"
            );
        }
    }

    private double[] Numbers(Selection? selection, double count, int linksLeft)
    {
        NativeDataset field = Required().Field!;
        var access = new H5DatasetAccess(ExternalFilePrefix: Path.GetDirectoryName(Place.File));
        double[] As<T>()
            where T : INumberBase<T> => Array.ConvertAll(field.Read<T[]>(access, selection), double.CreateChecked);
        Hdf5.Reserve(count, Name);
        // A chunk is unpacked whole, however little of it is used.
        if (field.Layout.Class == H5DataLayoutClass.Chunked)
        {
            Hdf5.Require(
                field.Layout.Chunks.Aggregate(field.Type.Size / 8.0, (size, length) => size * length) - count,
                Name
            );
        }
        try
        {
            return (
                field.Type.Size,
                field.Type.Class == H5DataTypeClass.FloatingPoint ? 'f'
                : field.Type.FixedPoint.IsSigned ? 'i'
                : 'u'
            ) switch
            {
                _ when count == 0 => [],
                _ when field.Layout.Class == H5DataLayoutClass.VirtualStorage => Gathered(field, linksLeft),
                (2, 'f') => As<Half>(),
                (4, 'f') => As<float>(),
                (8, 'f') => field.Read<double[]>(access, selection),
                (1, 'i') => As<sbyte>(),
                (2, 'i') => As<short>(),
                (4, 'i') => As<int>(),
                (8, 'i') => As<long>(),
                (1, 'u') => As<byte>(),
                (2, 'u') => As<ushort>(),
                (4, 'u') => As<uint>(),
                (8, 'u') => As<ulong>(),
                _ => throw InputException.Of(
                    ErrorKind.Unsupported,
                    $"{Name} holds numbers of {field.Type.Size} bytes."
                ),
            };
        }
        catch (Exception error) when (Hdf5.IsFault(error))
        {
            throw Refusal(
                $"cannot be read: {error.Message} It may be cut short, big-endian, or compressed by other than gzip or LZF.",
                error
            );
        }
    }

    /// <summary>A virtual data set from its sources. What no source covers was not measured, and is NaN.</summary>
    private double[] Gathered(NativeDataset field, int linksLeft)
    {
        if (linksLeft == 0)
            throw Refusal("is a virtual data set that is its own source.");
        double[] numbers = new double[(int)Length];
        Array.Fill(numbers, double.NaN);
        foreach (var parts in PureHdfFaults.Sources(field).GroupBy(part => (part.File, part.Path)))
        {
            var (file, path) = parts.Key;
            string location = (file == "." ? Place.File : Beside(file))
                ?? throw Refusal(
                    $"is a virtual data set, and its source {file} is not there. Put that file beside this one."
                );
            Hdf5Item source = Hdf5.Root(location).At(path)?.Required() is { IsNumeric: true } found
                ? found
                : throw Refusal(
                    $"is a virtual data set, and its source {path} is not in {Path.GetFileName(location)}."
                );
            double[] values = source.Numbers(null, source.Length, linksLeft - 1);
            foreach (var (from, to, count) in parts.SelectMany(part => part.Runs(source.Field!.Space.Dimensions)))
                Array.Copy(values, from, numbers, to, count);
        }

        return numbers;
    }
}
