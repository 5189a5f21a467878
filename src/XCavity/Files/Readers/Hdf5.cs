using PureHDF;
using PureHDF.VOL.Native;

namespace XCavity;

/// <summary>An HDF5 file, with the files that it links to. Its limits hold for all that is read of them together.</summary>
internal sealed class Hdf5(string path)
{
    /// <summary>Links may form a cycle, so no search goes deeper than this.</summary>
    public const int Deepest = 8;

    private const int MostMembers = 2_000_000;

    private readonly Dictionary<(string File, ulong Address), OrderedDictionary<string, Hdf5Link>> links = [];
    private readonly Dictionary<(string File, ulong Address), NativeObject> objects = [];
    private readonly Dictionary<string, NativeFile> files = [];
    private double bytes;
    private int members;

    /// <summary>Where the signature stands: at the start, or behind a user's block of 512·2ⁿ bytes. It is -1 in any other file.</summary>
    public static long Superblock(FileStream stream)
    {
        Span<byte> found = stackalloc byte[8];
        for (long at = 0; stream.CanSeek && at + found.Length <= stream.Length; at = Math.Max(512, 2 * at))
        {
            RandomAccess.Read(stream.SafeFileHandle, found, at);
            if (found is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A])
                return at;
        }

        return -1;
    }

    /// <summary>Whether PureHDF has met something that it cannot read. It says so with plain exceptions.</summary>
    public static bool IsFault(Exception error) => error is not (InputException or OutOfMemoryException);

    /// <summary>Opens the file, gives its root to a function, and closes it.</summary>
    public T Read<T>(Func<Hdf5Item, T> read)
    {
        try
        {
            members = 0;
            return read(Root(Path.GetFullPath(path)));
        }
        catch (Exception error) when (IsFault(error))
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                $"This HDF5 file cannot be read: {error.Message} It may be cut short or damaged.",
                inner: error
            );
        }
        finally
        {
            foreach (NativeFile file in files.Values)
                file.Dispose();
            files.Clear();
            objects.Clear();
        }
    }

    /// <summary>Counts numbers against the limit, before they are read.</summary>
    public void Reserve(double numbers, string name)
    {
        Require(numbers, name);
        bytes += numbers * sizeof(double);
    }

    /// <summary>Refuses the file unless the limit leaves room for so many numbers.</summary>
    public void Require(double numbers, string name)
    {
        if (bytes + numbers * sizeof(double) > DataSource.MostMegabytes * 1e6)
        {
            throw InputException.Of(
                ErrorKind.TooLarge,
                $"With {name}, the file expands past the limit of {DataSource.MostMegabytes} MB."
            );
        }
    }

    public Hdf5Item Root(string file)
    {
        if (!files.TryGetValue(file, out NativeFile? opened))
            files[file] = opened = Open(file);
        return At(file, PureHdfFaults.RootAddress(opened), "");
    }

    public Hdf5Item At(string file, ulong address, string name)
    {
        if (++members > MostMembers)
            throw InputException.Of(ErrorKind.TooLarge, "Its links lead to more than the limit of 2,000,000 members.");
        if (!objects.TryGetValue((file, address), out NativeObject? found))
            objects[(file, address)] = found = PureHdfFaults.At(files[file], address);
        return new(this, name, (file, address), found);
    }

    public OrderedDictionary<string, Hdf5Link> Links((string File, ulong Address) place, NativeGroup group)
    {
        if (!links.TryGetValue(place, out var found))
            links[place] = found = new(PureHdfFaults.Links(group).Select(link => KeyValuePair.Create(link.Name, link)));
        return found;
    }

    private static NativeFile Open(string file)
    {
        var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            return PureHdfFaults.Open(stream, Math.Max(0, Superblock(stream)));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }
}
