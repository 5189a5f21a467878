namespace XCavity;

/// <summary>
/// The one place that writes files. A file is written under another name and renamed when it is whole, so a reader never
/// sees half of it. Its mode and its links stay, and a pipe or a device is written into.
/// </summary>
internal static class AtomicFile
{
    private const int BufferSize = 1 << 16;

    public static void Write(string path, Action<Stream> write) => Guard(path, () =>
        {
            if (FileIdentity.IsStream(path))
            {
                using FileStream pipe = OpenInPlace(path);
                write(pipe);
                return;
            }

            string target = Target(path);
            WithTemporary(target, stream =>
            {
                write(stream);
                stream.Flush(flushToDisk: true);
                stream.Close();
                Replace(stream.Name, target);
            });
        });

    /// <summary>As <see cref="Write"/>, but the content gathers in path.partial, which outlives a failure and is handed over as it was left.</summary>
    public static void Continue(string path, Action<FileStream> write) => Guard(path, () =>
        {
            string partial = Partial(path);
            // The lock keeps a second run from writing into this one's file.
            using (FileStream stream = Create(partial, FileMode.OpenOrCreate, FileShare.None, path))
                write(stream);

            bool isLinked = new FileInfo(path).LinkTarget is not null || new FileInfo(partial).LinkTarget is not null;
            if (isLinked || FileIdentity.IsStream(path))
                Write(path, stream => Copy(partial, stream));
            else
                Replace(partial, path);
            File.Delete(partial);
        });

    public static string Partial(string path) => path + ".partial";

    /// <summary>Refuses a path that cannot be written, and changes nothing. A folder among those tried is not tried again.</summary>
    public static void Try(string path, HashSet<string?> triedFolders) => Guard(path, () =>
        {
            // Opening a pipe would wait for its reader, and closing it would send that reader away.
            if (
                !FileIdentity.IsStream(path)
                && Target(path) is var target
                && triedFolders.Add(Path.GetDirectoryName(target))
            )
            {
                WithTemporary(target, stream => stream.WriteByte(0));
            }
        });

    /// <summary>Turns a failure of the file system into a refusal that names the file.</summary>
    public static void Guard(string path, Action write)
    {
        if (string.IsNullOrWhiteSpace(path) || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
            throw new InputException($"'{path}' is no name for a file.");
        try
        {
            write();
        }
        catch (DirectoryNotFoundException error)
            when (Path.GetDirectoryName(FileIdentity.Resolve(path)) is var folder && !Directory.Exists(folder))
        {
            throw new InputException($"{path}: the folder {folder} does not exist. Create it first.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw Unwritable(path, "permission is denied, for the file or for its folder.", error);
        }
        catch (IOException error)
        {
            // The message ends with the name of the temporary file, which means nothing to the user.
            throw Unwritable(path, error.Message.Split(" : '")[0].TrimEnd('.') + ".", error);
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            // This is how .NET reports EFBIG.
            throw Unwritable(path, "it is too large for the file system, or for the limit of `ulimit -f`.", error);
        }
    }

    public static InputException Unwritable(string path, string cause, Exception? inner = null) =>
        InputException.Of(ErrorKind.Unwritable, $"{path} cannot be written: {cause}", inner: inner);

    /// <summary>The file behind any links. Renaming would get around its write protection, so that is tried here.</summary>
    private static string Target(string path)
    {
        string target = FileIdentity.Resolve(path);
        try
        {
            OpenInPlace(target).Dispose();
        }
        catch (FileNotFoundException)
        {
            // It is new.
        }

        return target;
    }

    private static FileStream OpenInPlace(string path) =>
        new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, BufferSize);

    /// <summary>A file that will replace another is as private as that one from its first byte.</summary>
    private static FileStream Create(string path, FileMode mode, FileShare share, string replaced)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = share,
            BufferSize = BufferSize,
        };
        if (!OperatingSystem.IsWindows() && FileIdentity.Resolve(replaced) is var old && File.Exists(old))
            options.UnixCreateMode = File.GetUnixFileMode(old) | UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(path, options);
    }

    private static void WithTemporary(string target, Action<FileStream> use)
    {
        string temporary = Path.Join(Path.GetDirectoryName(target), $"xcavity-{Guid.NewGuid().ToString("N")[..8]}.tmp");
        void Discard(object? sender, EventArgs exit)
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }

        // A program that is told to exit runs no finally block.
        AppDomain.CurrentDomain.ProcessExit += Discard;
        try
        {
            using FileStream stream = Create(temporary, FileMode.CreateNew, FileShare.Delete, target);
            use(stream);
        }
        finally
        {
            Discard(null, EventArgs.Empty);
            AppDomain.CurrentDomain.ProcessExit -= Discard;
        }
    }

    /// <summary>Renaming would part a file from its hard links, so such a file gets a copy.</summary>
    private static void Replace(string whole, string target)
    {
        if (FileIdentity.HasHardLinks(target))
        {
            using FileStream stream = OpenInPlace(target);
            Copy(whole, stream);
            stream.SetLength(stream.Position);
            stream.Flush(flushToDisk: true);
        }
        else
        {
            FileIdentity.CopyAccess(target, whole);
            File.Move(whole, target, overwrite: true);
        }
    }

    private static void Copy(string path, Stream target)
    {
        using FileStream source = File.OpenRead(path);
        source.CopyTo(target);
    }
}
