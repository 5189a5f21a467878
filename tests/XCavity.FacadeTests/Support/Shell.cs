using System.Diagnostics;

namespace XCavity.FacadeTests;

/// <summary>Shell scripts in a test's folder, for links, pipes and limits. In them $xcavity is the command, and $bin its folder.</summary>
internal static class Shell
{
    public static Process Start(Scratch scratch, string script)
    {
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name,
            bin = Path.Combine(Scratch.Repository, "src", "XCavity.Cli", "bin", configuration, "net10.0");
        return Process.Start(
            new ProcessStartInfo(
                "bash",
                [
                    "-ec",
                    script.Replace(
                        "$xcavity",
                        "\"${DOTNET_HOST_PATH:-dotnet}\" \"$bin/XCavity.Cli.dll\"",
                        StringComparison.Ordinal
                    ),
                ]
            )
            {
                WorkingDirectory = scratch.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["bin"] = bin },
            }
        )!;
    }

    public static (int Code, string Output, string Errors) Run(Scratch scratch, string script)
    {
        using Process shell = Start(scratch, script);
        Task<string> errors = shell.StandardError.ReadToEndAsync();
        string output = shell.StandardOutput.ReadToEnd();
        shell.WaitForExit();
        return (shell.ExitCode, output, errors.Result);
    }

    /// <summary>The output of a script that must succeed.</summary>
    public static string Output(Scratch scratch, string script)
    {
        var (code, output, errors) = Run(scratch, script);
        Assert.True(code == 0, errors);
        return output;
    }
}
