using System.Diagnostics;
using System.Reflection;

namespace XCavity.FacadeTests;

/// <summary>A folder of its own for one test, in which it can also run the command.</summary>
public sealed class Scratch : IDisposable
{
    public const string Eit = "Pt 3 | C 10.5 | 57Fe 3 | C 6.5 | 57Fe 3 | C 21 | Pt 10 | Si";

    public static string Repository { get; } = FindRepository(new DirectoryInfo(AppContext.BaseDirectory));

    public string Folder { get; } = Directory.CreateTempSubdirectory("xcavity-").FullName;

    public string[] Files => [.. Directory.GetFiles(Folder).Select(file => Path.GetFileName(file)).Order()];

    public string this[string name] => Path.Combine(Folder, name);

    public static string Example(string name) => Path.Combine(Repository, "examples", name);

    public static void Refused(Func<object?> act, params string[] words)
    {
        string message = Assert.Throws<InputException>(act).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Process Start(params IEnumerable<string> arguments)
    {
        string configuration = typeof(Scratch)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == "Configuration")
            .Value!;
        string command = Path.Combine(
            Repository,
            "src",
            "XCavity.Cli",
            "bin",
            configuration,
            "net10.0",
            "XCavity.Cli.dll"
        );
        return Process.Start(
            new ProcessStartInfo(
                Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                [command, .. arguments]
            )
            {
                WorkingDirectory = Folder,
                RedirectStandardInput = arguments.FirstOrDefault() == "worker",
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = System.Text.Encoding.UTF8,
                StandardErrorEncoding = System.Text.Encoding.UTF8,
            }
        )!;
    }

    public (int Code, string Output, string Errors) Run(params IEnumerable<string> arguments)
    {
        using Process process = Start(arguments);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, errors.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "XCavity.Functional.sln"))
            ? folder.FullName
            : FindRepository(folder.Parent!);
}
