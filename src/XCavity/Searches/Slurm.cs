using System.Globalization;
using System.Text.RegularExpressions;
using static XCavity.Sbatch;

namespace XCavity;

/// <summary>The two jobs of a submitted sweep.</summary>
/// <param name="ArrayJob">The job array of the shards.</param>
/// <param name="MergeJob">The job that merges them once all have succeeded.</param>
/// <param name="Parts">The shards' files.</param>
public sealed record SlurmJobs(string ArrayJob, string MergeJob, IReadOnlyList<string> Parts)
{
    /// <summary>The cluster that both jobs went to, where sbatch named one.</summary>
    public string? Cluster { get; init; }
}

/// <summary>Runs a sweep on a Slurm cluster, through <c>sbatch</c>.</summary>
public static partial class Slurm
{
    private const int MostShards = 100_000;

    /// <summary>Submits the shards as a job array, and their merge as a job that depends on it.</summary>
    /// <remarks>The jobs read copies of the sample, of a reference and of any @file, made now. These and the logs go beside the result.</remarks>
    /// <param name="program">The program and any first arguments that run xcavity on the nodes.</param>
    /// <param name="sweepArguments">The arguments of <c>xcavity sweep</c>, without --shard and --out.</param>
    /// <param name="shards">The number of shards.</param>
    /// <param name="path">The merged .csv file.</param>
    /// <param name="sbatchOptions">Options for both jobs, as --partition=short. An --array goes to the shards alone.</param>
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

        string target = Path.GetFullPath(path),
            stem = target[..^4],
            tool = string.Join(' ', program.Select(Quote)),
            count = shards.ToString(CultureInfo.InvariantCulture);
        if (target.Contains('\\', StringComparison.Ordinal) && !OperatingSystem.IsWindows())
        {
            throw new InputException(
                $"{target}: Slurm cannot write logs to a path with a backslash. Choose another name."
            );
        }

        string Part(string index) => $"{Quote(stem + ".part-")}{index}{Quote($"-of-{count}.csv")}";
        string Log(string name) => $"--output={stem.Replace("%", "%%", StringComparison.Ordinal)}.{name}.log";

        var (indices, options) = SplitOptions([.. sbatchOptions ?? []], shards);
        string[] words = [.. sweepArguments.SelectMany(word => word is ['-', '-', ..] ? word.Split('=', 2) : [word])],
            parts =

            [
                .. Enumerable
                    .Range(1, shards)
                    .Select(i => FormattableString.Invariant($"{stem}.part-{i}-of-{count}.csv")),
            ];
        string?[] files =
        [
            .. words.Select(
                (word, i) =>
                    i > 0 && words[i - 1] is ['-', '-', ..] and not ("--reference" or "--phase")
                        ? OutputFiles.AxisFile(word)
                    : File.Exists(word) ? word
                    : null
            ),
        ];
        OutputFiles.Check([path, .. parts, .. parts.Select(AtomicFile.Partial)], files.OfType<string>());
        IEnumerable<string> frozen = words.Zip(files, (word, file) =>
            Quote(file is null ? word : WithCopy(word, file, stem))
        );

        // The threads that are asked for get their CPUs. Otherwise a shard takes as many threads as it was given CPUs.
        string? threads = words.SkipWhile(word => word != "--threads").ElementAtOrDefault(1);
        string[] cpus = threads is null ? [] : [$"--cpus-per-task={threads}"];
        string granted = threads is null ? " ${SLURM_CPUS_ON_NODE:+--threads \"$SLURM_CPUS_ON_NODE\"}" : "";
        var (array, cluster) = Submit(
            ["--job-name=xcavity-sweep", $"--array={indices}", Log("part-%a"), .. cpus, .. options],
            $"exec {tool} sweep {string.Join(' ', frozen)}{granted} --shard \"$SLURM_ARRAY_TASK_ID/{count}\" --out {Part("\"$SLURM_ARRAY_TASK_ID\"")}"
        );
        // A job id means something only on its own cluster. Of an option that is given twice, sbatch takes the last.
        string[] sameCluster = cluster is null ? [] : [$"--clusters={cluster}"];
        var (merge, _) = Submit(
            [
                "--job-name=xcavity-merge",
                Log("merge"),
                .. options,
                .. sameCluster,
                $"--dependency=afterok:{array}",
                "--kill-on-invalid-dep=yes",
            ],
            $"set --\nfor i in $(seq {count}); do set -- \"$@\" {Part("\"$i\"")}; done\nexec {tool} merge \"$@\" --out {Quote(target)}",
            $"The shards run as job {array}, but not their merge: "
        );
        return new SlurmJobs(array, merge, parts) { Cluster = cluster };
    }

    /// <summary>The array's indices, and the options for both jobs. --quiet is left out, since it hides the job id.</summary>
    private static (string Indices, List<string> Options) SplitOptions(string[] given, int shards)
    {
        string indices = "";
        var options = new List<string>();
        for (int i = 0; i < given.Length; i++)
        {
            if (ArrayOption().Match(given[i]) is { Success: true } array)
                indices = array.Groups[1].Length > 0 ? array.Groups[1].Value : given.ElementAtOrDefault(++i) ?? "";
            else if (given[i].StartsWith("--wrap", StringComparison.Ordinal))
                throw new InputException("sbatch's --wrap would run in place of the sweep. Leave it out.");
            else if (given[i] is not ("--quiet" or "-Q"))
                options.Add(given[i]);
        }

        if (indices is "" or ['%', ..])
            return (FormattableString.Invariant($"1-{shards}{indices}"), options);
        bool IsShard(string text) =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int index) && index >= 1 && index <= shards;
        return indices.Split('%')[0].Split(',').SelectMany(range => range.Split(':')[0].Split('-')).All(IsShard)
            ? (indices, options)
            : throw new InputException(
                $"--array={indices}: the shards count from 1 to {shards}. To run only two at a time, write --array=%2."
            );
    }

    /// <summary>The argument with a copy in place of its file. The copy is named for its content, so a later submission cannot change it.</summary>
    private static string WithCopy(string word, string file, string stem)
    {
        if (FileIdentity.IsStream(file))
            throw new InputException($"{file} is a pipe or a device, which the nodes cannot read. Save it as a file.");
        byte[] content = TextFile.Open(file, stream => TextFile.ReadBytes(stream, file, TableFiles.MostMegabytes));
        string copy = $"{stem}.input-{Fingerprint.Of(content)}-{Path.GetFileName(file)}";
        AtomicFile.Write(copy, stream => stream.Write(content));
        int start = word == file ? 0 : word.IndexOf('@', StringComparison.Ordinal) + 1;
        return word[..start] + copy + word[(start + file.Length)..];
    }

    /// <summary>-a, and --array with the abbreviations that sbatch takes.</summary>
    [GeneratedRegex("^(?:-a|--ar(?:r|ra|ray)?(?=[= ]|$))[= ]?(.*)$")]
    private static partial Regex ArrayOption();
}
