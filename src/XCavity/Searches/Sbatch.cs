using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace XCavity;

/// <summary>One call of Slurm's <c>sbatch</c>.</summary>
internal static partial class Sbatch
{
    /// <summary>Submits a script, and gives its job and, where sbatch names one, its cluster. The context begins any message.</summary>
    public static (string Job, string? Cluster) Submit(string[] options, string script, string context = "")
    {
        var start = new ProcessStartInfo("sbatch", ["--parsable", .. options])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // It stands for --array, and would make an array of the merge.
        start.Environment.Remove("SBATCH_ARRAY_INX");
        try
        {
            using Process sbatch = Process.Start(start)!;
            Task<string> answer = sbatch.StandardOutput.ReadToEndAsync(),
                complaint = sbatch.StandardError.ReadToEndAsync();
            try
            {
                sbatch.StandardInput.Write($"#!/bin/sh\n{script}\n");
                sbatch.StandardInput.Close();
            }
            catch (IOException)
            {
                // sbatch has left without reading the script, and its exit code and message say why.
            }

            sbatch.WaitForExit();
            if (sbatch.ExitCode != 0)
                throw new InputException($"{context}sbatch refused the job: {complaint.Result.Trim()}");
            return JobLine().Matches(answer.Result) is [.., var job]
                ? (job.Groups["job"].Value, job.Groups["cluster"] is { Success: true } cluster ? cluster.Value : null)
                : throw new InputException(
                    $"{context}sbatch gave no job id, so no merge is known to follow. See with `squeue` whether a job runs. sbatch said: '{(answer.Result + complaint.Result).Trim()}'"
                );
        }
        catch (Win32Exception error)
        {
            throw new InputException("sbatch cannot be run here. Submit from a login node of the cluster.", error);
        }
    }

    /// <summary>A user's text as one word that the shell does not look into.</summary>
    public static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>The answer to --parsable, or the usual one. A site's wrapper may print other lines around it.</summary>
    [GeneratedRegex(
        @"^(Submitted batch job )?(?<job>\d+)((;| on cluster )(?<cluster>\S+))?\s*$",
        RegexOptions.Multiline
    )]
    private static partial Regex JobLine();
}
