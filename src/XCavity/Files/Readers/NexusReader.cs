namespace XCavity;

/// <summary>
/// NeXus. A scan is an NXdata group, whose attributes `signal` and `axes` name its fields; older files mark the fields
/// themselves. In HDF5 without such groups, it is any group with two or more arrays.
/// </summary>
internal sealed class NexusReader : IDataReader
{
    public bool Recognizes(DataSource source) => source.Hdf5 is not null;

    public IEnumerable<Scan> Scans(DataSource source) =>
        source.Hdf5!.Read(file =>
        {
            var all = Below(file).ToArray();
            string[] paths = [.. all.Where(each => each.Group.Text("NX_class") == "NXdata").Select(each => each.Path)];
            if (paths.Length == 0)
            {
                all = [("", file), .. all];
                paths =
                [
                    .. all.Where(each => each.Group.Fields.Count(field => field.Length > 1) > 1)
                        .Select(each => each.Path),
                ];
            }
            // With no scan at all, a member that cannot be read is the likely cause.
            if (paths.Length == 0)
            {
                all.SelectMany(each => each.Group.Members)
                    .FirstOrDefault(member => member.Fault is not null)
                    ?.Required();
            }
            // An entry's name stands for its only plot, or for its default one.
            var entries = paths.ToLookup(Entry);
            bool Leads(string path) => entries[Entry(path)].Count() == 1 || path == Default(file, Entry(path));
            string chosen = entries.Count == 1 ? Entry(paths[0]) : file.Text("default").Trim('/');
            Scan Of(string path)
            {
                string name = path.Length == 0 ? "/"
                    : Leads(path) ? Entry(path)
                    : path,
                    firstRow = paths.Length == 1 && !name.All(char.IsAsciiDigit) ? "1" : name + ":1";
                return new(name, Title(file.At(Entry(path))!), () =>
                    source.Hdf5.Read(again => new NexusScan(source.Path, again, path).Whole(firstRow))
                )
                {
                    IsDefault = Entry(path) == chosen && Leads(path),
                    ReadRow = row => source.Hdf5.Read(again => new NexusScan(source.Path, again, path).Row(row)),
                };
            }

            return paths.Select(Of).ToArray();
        });

    public static string Entry(string path) => path.Split('/')[0];

    /// <summary>The groups up to three levels below one, with their paths from there. A link back up is not followed.</summary>
    public static IEnumerable<(string Path, Hdf5Item Group)> Below(Hdf5Item group) => Below("", [group]);

    private static IEnumerable<(string Path, Hdf5Item Group)> Below(string path, Hdf5Item[] way) =>
        way.Length > 3
            ? []
            : way[^1]
                .Groups.Where(child => !way.Any(above => above.Place == child.Place))
                .SelectMany(child =>
                    Below($"{path}{child.Name}/", [.. way, child]).Prepend((path + child.Name, child))
                );

    private static string Default(Hdf5Item file, string entry) =>
        file.At(entry)!.Text("default") is var name && name.StartsWith('/') ? name[1..] : $"{entry}/{name}";

    private static string Title(Hdf5Item entry) =>
        entry.At("title") is { IsText: true, Length: 1 } title ? title.Field!.Read<string>() ?? "" : "";
}
