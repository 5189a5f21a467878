namespace XCavity;

/// <summary>The test of a job's outputs, to be made before any work is spent on them.</summary>
public static class OutputFiles
{
    /// <summary>
    /// Refuses an output that is an input or another output, through symbolic and hard links too, or that cannot be
    /// written. Nothing is changed.
    /// </summary>
    /// <param name="outputs">The files that will be written.</param>
    /// <param name="inputs">The files that are read, as paths or as axes such as "@angles.dat deg". Text that names no file is passed over.</param>
    public static void Check(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        var roles = new Dictionary<string, string>();
        foreach (string input in inputs.Select(text => File.Exists(text) ? text : AxisFile(text)).OfType<string>())
            AtomicFile.Guard(input, () => roles.TryAdd(FileIdentity.Of(input), $"the input {input}"));

        string[] paths = [.. outputs];
        foreach (string path in paths)
        {
            AtomicFile.Guard(path, () =>
            {
                string file = FileIdentity.Of(path);
                if (!roles.TryAdd(file, $"the other output {path}"))
                    throw new InputException($"{path} would replace {roles[file]}. Choose another name.");
            });
        }

        HashSet<string?> triedFolders = [];
        foreach (string path in paths)
            AtomicFile.Try(path, triedFolders);
    }

    /// <summary>The file after the @ of an axis. A unit may follow it, so it is the longest stretch there that names a file.</summary>
    internal static string? AxisFile(string text) =>
        text.Split('@', 2) is [_, var rest]
            ? Enumerable.Range(0, rest.Length).Select(cut => rest[..^cut]).FirstOrDefault(File.Exists)
            : null;
}
