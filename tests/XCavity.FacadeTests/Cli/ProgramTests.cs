using System.Diagnostics;
using System.Globalization;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class ProgramTests
{
    private static readonly string[] Endless =
    [
        "spectrum",
        Eit,
        "--angle",
        "2:6:100000",
        "--detuning",
        "-50:50:100000",
    ];

    public static void BadInputIsOneMessageAndExitCodeTwo()
    {
        using var scratch = new Scratch();
        (string[] Arguments, string Word)[] cases =
        [
            (["rocking", Eit, "--detuning", "1"], "no option --detuning"),
            (["rocking", Eit, "--angel", "1"], "--angle"),
            (["rocking", Eit, "--angle"], "--angle"),
            (["rocking", Eit, "--angle", "1", "--angle", "2"], "more than once"),
            (["spectrum", Eit, "--modes", "1-5"], "few-mode"),
            (["rocking", "absent.yaml"], "absent.yaml"),
            (["scheme", Eit, "--method", "layers"], "no level scheme"),
            (["rocking", Eit, "--beam-height", "0.1"], "sample length"),
            (["rocking", Eit, "--out", "r.tiff"], ".png"),
            (["rocking", Eit, "--title", "x"], "without a figure"),
            (["rocking", Eit, "--size", "3mm", "--out", "r.png"], "from 40 to 500 mm"),
            (["rocking", Eit, "--set", "d=1"], "no parameter"),
            (["rocking", "Pt", "3"], "quotes"),
            (["spectra", Eit], "spectrum"),
        ];
        foreach (var (arguments, word) in cases)
        {
            var (code, output, errors) = scratch.Run(arguments);
            Assert.Equal((2, "", 1), (code, output, errors.Count(c => c == '\n')));
            Assert.Contains(word, errors, StringComparison.Ordinal);
        }
    }

    public static void AClosedPipeEndsTheCommandQuietly()
    {
        if (OperatingSystem.IsWindows())
            return;

        using var scratch = new Scratch();
        using Process command = scratch.Start(Endless);
        Assert.StartsWith("# xcavity", command.StandardOutput.ReadLine(), StringComparison.Ordinal);
        command.StandardOutput.Close();
        Assert.Equal((0, ""), Finish(command));
    }

    public static void AStoppedCommandLeavesNoFile()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        foreach (string signal in new[] { "TERM", "HUP" })
        {
            // Under nohup the command would inherit that hangups are ignored.
            using Process command = Shell.Start(
                scratch,
                $"exec env --default-signal $xcavity {string.Join(' ', Endless.Select(word => $"'{word}'"))} --out map.csv"
            );
            SpinWait.SpinUntil(() =>
                scratch.Files.Any(name => new FileInfo(scratch[name]) is { Exists: true, Length: > 1 })
                || command.HasExited
            );
            Process
                .Start("sh", ["-c", $"kill -{signal} " + command.Id.ToString(CultureInfo.InvariantCulture)])
                .WaitForExit();
            Assert.Equal(130, Finish(command).Code);
            Assert.Empty(scratch.Files);
        }
    }

    public static void AFitThatIsStoppedWithinAnEndlessStepSaysThatItHasNoResult()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        Process.Start("mkfifo", [scratch["fit.yaml"]]).WaitForExit();
        using Process command = scratch.Start("fit", "fit.yaml");
        // The pipe opens once the command reads it, and then keeps it waiting.
        using Process writer = Process.Start(
            "sh",
            ["-c", $"exec 3>\"$0\"; kill -TERM {command.Id}; exec sleep 60", scratch["fit.yaml"]]
        );
        var (code, errors) = Finish(command);
        writer.Kill();
        Assert.Equal(130, code);
        Assert.Contains("stopped before it had any result", errors, StringComparison.Ordinal);
    }

    public static void AKilledSweepLosesNoFinishedRow()
    {
        using var scratch = new Scratch();
        string[] sweep =
        [
            "sweep",
            Example("design.yaml"),
            "--angle",
            "2.5",
            "--vary",
            "top=1:3:300",
            "--vary",
            "upper=5:30:300",
        ];
        using (Process command = scratch.Start([.. sweep, "--out", "sweep.csv"]))
        {
            SpinWait.SpinUntil(() =>
                new FileInfo(scratch["sweep.csv.partial"]) is { Exists: true, Length: > 100_000 } || command.HasExited
            );
            command.Kill();
            command.WaitForExit();
        }

        int finished = File.ReadAllText(scratch["sweep.csv.partial"])
            .Split('\n')
            .SkipLast(1)
            .Count(line => char.IsAsciiDigit(line[0]));
        Assert.Contains(
            $"from {finished} finished rows",
            scratch.Run([.. sweep, "--out", "sweep.csv"]).Errors,
            StringComparison.Ordinal
        );
        Assert.True(File.ReadAllText(scratch["sweep.csv"]) == scratch.Run(sweep).Output);
    }

    private static (int Code, string Errors) Finish(Process command)
    {
        if (!command.WaitForExit(TimeSpan.FromMinutes(1)))
            command.Kill();
        command.WaitForExit();
        return (command.ExitCode, command.StandardError.ReadToEnd());
    }
}
