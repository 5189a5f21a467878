using System.Runtime.InteropServices;
using System.Text;

namespace XCavity;

/// <summary>Which file a name stands for. .NET knows neither hard links nor pipes, so on Linux the kernel is asked.</summary>
internal static class FileIdentity
{
    /// <summary>As Linux allows in one path. It ends a circle of links.</summary>
    private const int MostLinks = 40;

    /// <summary>Equal for two names of one file, even of one that does not exist yet.</summary>
    public static string Of(string path)
    {
        if (Ask(path) is { } status)
            return $"{status.Device} {status.Inode}";
        return OperatingSystem.IsLinux() ? Resolve(path) : Resolve(path).ToUpperInvariant();
    }

    /// <summary>A pipe or a device: it can be written into, but must never be replaced.</summary>
    public static bool IsStream(string path) =>
        Ask(path) is { } status
            ? (status.Mode & 0xF000) is not (0x8000 or 0x4000) // S_IFMT is neither S_IFREG nor S_IFDIR.
            : !OperatingSystem.IsLinux() && Resolve(path).StartsWith("/dev/", StringComparison.Ordinal);

    public static bool HasHardLinks(string path) => Ask(path) is { Links: > 1 };

    /// <summary>Gives a file the mode of another, if that exists, and its group and owner as far as the user may.</summary>
    public static void CopyAccess(string from, string to)
    {
        if (OperatingSystem.IsWindows() || !File.Exists(from))
            return;
        if (Ask(from) is { } status && Chown(Native(to), status.Owner, status.Group) != 0)
            _ = Chown(Native(to), uint.MaxValue, status.Group);
        if (File.GetUnixFileMode(from) is var mode && mode != File.GetUnixFileMode(to))
            File.SetUnixFileMode(to, mode);
    }

    /// <summary>The full path with every symbolic link in it followed, also one that leads to no file yet.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        string Walk(string folder, string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "",
                place = root.Length > 0 ? root : folder;
            foreach (string name in rest[root.Length..].Split(Path.DirectorySeparatorChar))
            {
                string next = Path.GetFullPath(Path.Join(place, name));
                string? target = name is "" or "." or ".." ? null : new FileInfo(next).LinkTarget;
                if (target is not null && ++links > MostLinks)
                    throw new IOException("its links lead in a circle.");
                place = target is null ? next : Walk(place, target);
            }

            return place;
        }

        return Walk("", Path.GetFullPath(path));
    }

    private static Status? Ask(string path)
    {
        const int WorkingFolder = -100;
        const uint BasicFields = 0x7FF;
        try
        {
            return
                OperatingSystem.IsLinux() && Statx(WorkingFolder, Native(path), 0, BasicFields, out Status status) == 0
                ? status
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private static byte[] Native(string path) => Encoding.UTF8.GetBytes(Path.GetFullPath(path) + '\0');

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint fields, out Status status);

    [DllImport("libc", EntryPoint = "chown")]
    private static extern int Chown(byte[] path, uint owner, uint group);

    /// <summary>Linux's struct statx, which is laid out alike on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly record struct Status(
        [field: FieldOffset(16)] uint Links,
        [field: FieldOffset(20)] uint Owner,
        [field: FieldOffset(24)] uint Group,
        [field: FieldOffset(28)] ushort Mode,
        [field: FieldOffset(32)] ulong Inode,
        [field: FieldOffset(136)] ulong Device
    );
}
