using System.Text.RegularExpressions;

namespace XCavity.FacadeTests;

/// <summary>What a person sees at a terminal of 80 columns.</summary>
public static class TerminalTests
{
    public static void AWideTableGoesOnBelowAndItsHeaderHasSixDigits()
    {
        if (Shown($"modes '{Scratch.Eit}' --angle min1") is not { } text)
            return;
        Assert.All(["coupling", "shift_1_1", "rest_decay_2_2"], name =>
            Assert.Contains(name, text, StringComparison.Ordinal)
        );
        Assert.DoesNotMatch(@"[1-9]\d{7}", text);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, 80));
    }

    public static void AFitShowsWhatItTookBeforeItsValues()
    {
        if (Shown($"fit '{Scratch.Example("grown.yaml")}'") is not { } text)
            return;
        Assert.Matches(@"(?s)Measurement 1: rocking, grown.ras.*energy +file +8\.04\d* keV.*uncertainty", text);
        Assert.DoesNotContain('{', text);
    }

    public static void HelpBreaksBetweenWordsOnly()
    {
        if (Shown("spectrum --help") is not { } text)
            return;
        using var scratch = new Scratch();
        static string[] Words(string help) => help.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(Words(scratch.Run("spectrum", "--help").Output), Words(text));
        Assert.All(text.Split("Example:")[0].Split('\n'), line => Assert.InRange(line.TrimEnd().Length, 0, 80));
    }

    /// <summary>Null where util-linux's script is not there to lend a terminal.</summary>
    private static string? Shown(string arguments)
    {
        if (!OperatingSystem.IsLinux() || !File.Exists("/usr/bin/script"))
            return null;
        using var scratch = new Scratch();
        string text = Shell.Output(
            scratch,
            $"cat >run.sh <<'END'\nstty cols 80 rows 40\n$xcavity {arguments} 2>/dev/null\nEND\nTERM=xterm script -qec 'bash run.sh' /dev/null </dev/null"
        );
        return Regex.Replace(text, @"\e(\[[0-9;?]*[a-zA-Z]|[=>])", "");
    }
}
