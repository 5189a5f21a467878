using PureHDF;
using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>
/// NeXus. A scan is an NXdata group, whose attributes `signal` and `axes` name its fields; older files mark the fields
/// themselves. In HDF5 without such groups, it is any group with two or more arrays.
/// </summary>
internal sealed class NexusReader : IDataReader
{
    public bool Recognizes(DataSource source) => source.IsHdf5;

    public IEnumerable<Scan> Scans(DataSource source) => Hdf5.Read(source.Location, file =>
        {
            var all = Below(file, "", 3).ToArray();
            string[] paths = [.. all.Where(each => each.Group.Text("NX_class") == "NXdata").Select(each => each.Path)];
            if (paths.Length == 0)
            {
                paths =
                [
                    .. all.Prepend((Path: "", Group: file))
                        .Where(each => Fields(each.Group).Count(field => field.Length() > 1) > 1)
                        .Select(each => each.Path),
                ];
            }
            // An entry's name stands for its only plot, or for its default one.
            var entries = paths.ToLookup(Entry);
            bool Leads(string path) => entries[Entry(path)].Count() == 1 || path == Default(file, Entry(path));
            string chosen = entries.Count == 1 ? Entry(paths[0]) : file.Text("default").Trim('/');
            return paths
                .Select(path => new Scan(
                    path.Length == 0 ? "/"
                        : Leads(path) ? Entry(path)
                        : path,
                    Title(file, path),
                    () => Hdf5.Read(source.Location, again => Read(source.Path, again, path))
                )
                {
                    IsDefault = Entry(path) == chosen && Leads(path),
                })
                .ToArray();
        });

    private static string Entry(string path) => path.Split('/')[0];

    private static IH5Group At(IH5Group file, string path) =>
        path.Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(file, (group, name) => group.Group(name).Uncached());

    private static string Default(IH5Group file, string entry) =>
        At(file, entry).Text("default") is var name && name.StartsWith('/') ? name[1..] : $"{entry}/{name}";

    private static string Title(IH5Group file, string path) =>
        At(file, Entry(path))
            .Children()
            .OfType<IH5Dataset>()
            .FirstOrDefault(field => field.Name == "title" && !field.IsNumeric() && field.Length() == 1)
            ?.Read<string>()
        ?? "";

    private static IEnumerable<(string Path, IH5Group Group)> Below(IH5Group group, string path, int depth) =>
        depth == 0
            ? []
            : group
                .Groups()
                .SelectMany(child =>
                    Below(child, $"{path}{child.Name}/", depth - 1).Prepend((path + child.Name, child))
                );

    private static IEnumerable<IH5Dataset> Fields(IH5Group group) =>
        group.Children().OfType<IH5Dataset>().Where(field => field.IsNumeric());

    private static F.DataTable Read(string path, IH5Group file, string where)
    {
        IH5Group data = At(file, where);
        IH5Dataset[] fields = [.. Fields(data)];
        IH5Dataset Named(string name) =>
            (
                data.Children().Any(child => child is IH5UnresolvedLink && child.Name == name) || !data.LinkExists(name)
                    ? null
                    : data.Get(name)
            )
                is IH5Dataset found
            && found.IsNumeric()
                ? found
                : throw InputException.Of(
                    ErrorKind.Unreadable,
                    $"/{where} names {Core.Quote(name)}, which holds no numbers, or is a link into a file that is not there."
                );
        string? signalName = data.Text("signal") is [_, ..] given
            ? given
            : Array.Find(fields, field => field.Number("signal") == 1)?.Name;
        IH5Dataset? signal = signalName is null ? null : Named(signalName);
        string[] axes =
        [
            .. data.Texts("axes")
                .Concat(signal?.Texts("axes") ?? [])
                .SelectMany(text => text.Split(':', ','))
                .Select(text => text.Trim('[', ']', ' '))
                .Distinct()
                .Where(text => text is not ("." or "")),
        ];
        axes =
        [
            .. (
                axes.Length > 0
                    ? axes
                    : fields.Where(field => field.Number("axis") == 1).Take(1).Select(field => field.Name)
            ).Where(axis => Named(axis).Length() > 1),
        ];
        IH5Dataset longest = signal
            ?? fields.MaxBy(field => field.Length())
            ?? throw InputException.Of(ErrorKind.Unreadable, $"/{where} holds no numbers.");
        int[] shape = [.. longest.Space.Dimensions.Where(length => length != 1).Select(length => (int)length)];
        if (shape.Length > 2 || (shape.Length == 2 && axes.Length != 2))
        {
            throw InputException.Of(
                ErrorKind.Unsupported,
                $"/{where}/{longest.Name} is no curve, and no map over two axes. Sum the images over the reflected spot first."
            );
        }

        var scan = new ScanBuilder(path, "NeXus");
        var taken = new HashSet<string>();
        void Add(IH5Dataset field, string title, Role role, double[] cells)
        {
            if (!taken.Add(title))
                return;
            scan.Add(title, field.Text("units") is [_, ..] unit ? unit : field.Text("unit"), role, cells);
            // The group lists a link into another file under its name there.
            taken.Add(field.Name == "data" ? title : field.Name);
        }

        int rows = shape.Aggregate(1, (a, b) => a * b);
        foreach (var (i, axis) in axes.Take(shape.Length).Index())
        {
            double[] values = Centres(Named(axis), shape[i], rows, scan);
            int stride = i == 0 ? rows / shape[0] : 1;
            Add(
                Named(axis),
                axis,
                shape.Length > 1 ? Role.Other
                    : axis == "polar_angle"
                    || Named(axis).Text("long_name").ToUpperInvariant() is var name
                        && (name.StartsWith('2') || name.StartsWith("TWO", StringComparison.Ordinal))
                        ? Role.TwoTheta
                    : Role.Axis,
                shape.Length > 1
                    ? [.. Enumerable.Range(0, rows).Select(row => values[row / stride % shape[i]])]
                    : values
            );
        }

        if (signal is not null)
            Add(signal, signalName!, Role.Signal, signal.Numbers());
        string[] errors = [$"{signalName}_errors", "errors", signal?.Text("uncertainties") ?? ""];
        foreach (IH5Dataset field in fields.Where(field => field.Length() == rows))
            Add(field, field.Name, errors.Contains(field.Name) ? Role.Error : Role.Other, field.Numbers());

        // The rest of the entry has the counters, the monitor, the counting time, the absorber and the wavelength.
        foreach (var (place, group) in Below(At(file, Entry(where)), "", 3))
        {
            foreach (IH5Dataset field in Fields(group))
            {
                switch (group.Text("NX_class"), field.Name)
                {
                    case (
                        "NXmonochromator"
                            or "NXbeam"
                            or "NXcrystal",
                        "wavelength"
                            or "energy"
                            or "incident_wavelength"
                            or "incident_energy"
                    ) when scan.Light is null && field.Length() > 0:
                        double[] light = field.Numbers();
                        scan.Light = light.Max() < 1.001 * light.Min() ? (light.Average(), field.Text("units")) : null;
                        break;
                    case ("NXdetector", "count_time") when field.Length() == rows && field.Text("units") is "s" or "":
                        Add(field, field.Name, Role.Seconds, field.Numbers());
                        break;
                    case ("NXattenuator", "attenuator_transmission") when field.Length() == rows:
                        Add(field, "attenuation", Role.Attenuation, [.. field.Numbers().Select(share => 1 / share)]);
                        break;
                    case ("NXmonitor", "data") when field.Length() == rows:
                        Add(field, group.Name, Role.Other, field.Numbers());
                        break;
                    case var _ when place == "measurement" && field.Length() == rows:
                        Add(field, field.Name, Role.Other, field.Numbers());
                        break;
                }
            }
        }

        return scan.Build();
    }

    /// <summary>An axis may give the edges of its bins, or all the positions that were planned for a scan that ended early.</summary>
    private static double[] Centres(IH5Dataset axis, int length, int rows, ScanBuilder scan)
    {
        double[] values = axis.Numbers();
        if (values.Length == length + 1)
        {
            scan.Notes.Add($"{axis.Name} holds the edges of bins, whose middles are used.");
            return [.. values.Zip(values[1..], (a, b) => 0.5 * (a + b))];
        }

        if (values.Length < length || (values.Length > length && length < rows))
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                $"{axis.Name} has {values.Length} values, but the signal has {length} along it."
            );
        }
        if (values.Length > length)
            scan.Warnings.Add($"The scan was cut short: it has {length} of {values.Length} points.");
        return values[..length];
    }
}
