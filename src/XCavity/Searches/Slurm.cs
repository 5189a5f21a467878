using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace XCavity;

/// <summary>The two jobs of a submitted sweep.</summary>
/// <param name="ArrayJob">The job array of the shards.</param>
/// <param name="MergeJob">The job that merges them once all have succeeded.</param>
/// <param name="Parts">The shards' files.</param>
public sealed record SlurmJobs(string ArrayJob, string MergeJob, IReadOnlyList<string> Parts);

/// <summary>Runs a sweep on a Slurm cluster, through <c>sbatch</c>.</summary>
public static class Slurm
{
    private const int MostShards = 100_000;

    /// <summary>Submits the shards as a job array, and their merge as a job that depends on it. Logs go beside the result.</summary>
    /// <param name="program">The program and any first arguments that run xcavity on the nodes.</param>
    /// <param name="sweepArguments">The arguments of <c>xcavity sweep</c>, without --shard and --out.</param>
    /// <param name="shards">The number of shards.</param>
    /// <param name="path">The merged .csv file.</param>
    /// <param name="sbatchOptions">Options for both jobs, as --partition=short.</param>
    public static SlurmJobs SubmitSweep(
        IReadOnlyList<string> program,
        IEnumerable<string> sweepArguments,
        int shards,
        string path,
        IEnumerable<string>? sbatchOptions = null
    )
    {
        if (shards is < 1 or > MostShards)
        {
            throw new InputException(
                $"The number of shards is {shards}, but must be from 1 to the limit of {MostShards}."
            );
        }

        if (TextFile.Extension(path) != ".csv")
            throw new InputException($"{path}: a sweep is streamed to a .csv file.");
        AtomicFile.RequirePlace(path);

        string target = Path.GetFullPath(path),
            stem = target[..^4],
            tool = string.Join(' ', program.Select(Quote)),
            count = shards.ToString(CultureInfo.InvariantCulture);
        string[] options = [.. sbatchOptions ?? []];
        string Part(string index) => $"{Quote(stem + ".part-")}{index}{Quote($"-of-{count}.csv")}";
        string Log(string name) => $"--output={stem.Replace("%", "%%", StringComparison.Ordinal)}.{name}.log";

        string array = Submit(
            ["--job-name=xcavity-sweep", $"--array=1-{count}", Log("part-%a"), .. options],
            $"exec {tool} sweep {string.Join(' ', sweepArguments.Select(Quote))} --shard \"$SLURM_ARRAY_TASK_ID/{count}\" --out {Part("\"$SLURM_ARRAY_TASK_ID\"")}"
        );
        string merge = Submit(
            [
                "--job-name=xcavity-merge",
                Log("merge"),
                .. options,
                $"--dependency=afterok:{array}",
                "--kill-on-invalid-dep=yes",
            ],
            $"set --\nfor i in $(seq {count}); do set -- \"$@\" {Part("\"$i\"")}; done\nexec {tool} merge \"$@\" --out {Quote(target)}",
            $"The shards run as job {array}, but not their merge: "
        );
        return new SlurmJobs(
            array,
            merge,
            [.. Enumerable.Range(1, shards).Select(i => FormattableString.Invariant($"{stem}.part-{i}-of-{count}.csv"))]
        );
    }

    /// <summary>A user's text as one word that the shell does not look into.</summary>
    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Submit(string[] options, string script, string context = "")
    {
        try
        {
            using Process sbatch = Process.Start(
                new ProcessStartInfo("sbatch", ["--parsable", .. options])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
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
            return sbatch.ExitCode == 0
                ? answer.Result.Trim().Split(';')[0]
                : throw new InputException($"{context}sbatch refused the job: {complaint.Result.Trim()}");
        }
        catch (Win32Exception error)
        {
            throw new InputException("sbatch cannot be run here. Submit from a login node of the cluster.", error);
        }
    }
}
