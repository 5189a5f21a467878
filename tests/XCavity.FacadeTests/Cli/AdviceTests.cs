using System.Text.RegularExpressions;

namespace XCavity.FacadeTests;

/// <summary>Where a refusal or a warning says what to do, doing that gives a result. The cases are in advice.txt.</summary>
public static partial class AdviceTests
{
    public static void AdviceWorks()
    {
        using var scratch = new Scratch();
        using var worker = new WorkerProcess(scratch);
        foreach (string example in Directory.GetFiles(Scratch.Example("")))
            File.Copy(example, scratch[Path.GetFileName(example)]);
        string[] cases = File.ReadAllText(
                Path.Combine(Scratch.Repository, "tests", "XCavity.FacadeTests", "Cli", "advice.txt")
            )
            .Replace("CAVITY", "\"Pt 2.2 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si\"", StringComparison.Ordinal)
            .Split("\n\n")[1..];
        string[] faults = [.. cases.SelectMany(text => Faults(scratch, worker, text.Trim()))];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    public static void AStackThatTheShellSplitsWorksInQuotes()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        Assert.Contains(
            "in quotes",
            Shell.Run(scratch, @"$xcavity rocking Pt 3 \| Si").Errors,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Pt 3 | Si",
            Shell.Output(scratch, "$xcavity rocking 'Pt 3 | Si' --angle 3"),
            StringComparison.Ordinal
        );
    }

    public static void AFolderThatIsCreatedTakesTheResult()
    {
        using var scratch = new Scratch();
        using var worker = new WorkerProcess(scratch);
        string[] words = ["rocking", "Si", "--angle", "3", "--out", "new/a.csv"];
        Assert.Contains("Create it first", worker.Run(words).Error, StringComparison.Ordinal);
        Directory.CreateDirectory(scratch["new"]);
        Assert.Null(worker.Run(words).Error);
        Assert.True(File.Exists(scratch["new/a.csv"]));
    }

    private static IEnumerable<string> Faults(Scratch scratch, WorkerProcess worker, string text)
    {
        int ways = Choice().Matches(text).Max(choice => choice.Value.Split('→').Length);
        for (int way = 0; way < ways; way++)
        {
            string[] lines = Choice()
                .Replace(text, choice =>
                    choice.Groups[1].Value.Split('→') is var all ? all[Math.Min(way, all.Length - 1)] : ""
                )
                .Split('\n');
            foreach (string[] file in lines[2..].Select(line => line.Split(": ", 2)))
                scratch.Write(file[0], file[1].Replace("\\n", "\n", StringComparison.Ordinal));
            var (error, warnings) = worker.Run([.. Word().Matches(lines[1]).Select(word => word.Value.Trim('"'))]);
            bool isAdvised = warnings
                .Append(error ?? "")
                .Any(message => message.Contains(lines[0], StringComparison.Ordinal));
            if (way == 0 ? !isAdvised : isAdvised || error is not null)
                yield return $"{lines[0]} / way {way} / {lines[1]} / {error ?? string.Join(' ', warnings)}";
        }
    }

    [GeneratedRegex("«([^»]*)»")]
    private static partial Regex Choice();

    [GeneratedRegex("\"[^\"]*\"|[^ ]+")]
    private static partial Regex Word();
}
