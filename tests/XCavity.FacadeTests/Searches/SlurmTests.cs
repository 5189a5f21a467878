namespace XCavity.FacadeTests;

public static class SlurmTests
{
    /// <summary>A second cluster needs an accounting database, which .ci/slurm does not have. So a script stands in for sbatch.</summary>
    public static void TheMergeFollowsItsShardsToTheirCluster()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        scratch.Write("sbatch", "#!/bin/sh\necho \"$@\" >>calls; echo 'Budget: 12 hours'; echo '41;north'\n");
        Shell.Output(
            scratch,
            "chmod +x sbatch; PATH=$PWD:$PATH $xcavity sweep 'Pt $d | C 9 | 57Fe 1 | Pt' --vary d=1,2 --slurm 2 --sbatch=-a%1 --out s.csv"
        );
        string[] calls = File.ReadAllLines(scratch["calls"]);
        Assert.Contains("--array=1-2%1", calls[0], StringComparison.Ordinal);
        Assert.EndsWith(
            "merge.log --clusters=north --dependency=afterok:41 --kill-on-invalid-dep=yes",
            calls[1],
            StringComparison.Ordinal
        );
    }

    public static void NothingIsSubmittedUntilTheAdviceIsFollowed()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        scratch.Write("sbatch", "#!/bin/sh\necho \"$@\" >>calls; echo 41\n");
        scratch.Write("s.yaml", "{stack: Pt $d | C 9 | 57Fe 1 | Pt, parameters: {d: 2}}");
        const string Submit = "chmod +x sbatch; PATH=$PWD:$PATH $xcavity sweep --vary d=1,2 --slurm 2 ";
        foreach (
            var (arguments, advice) in new[]
            {
                ("s.yaml --out s.csv --sbatch=--wrap=true", "Leave it out"),
                ("s.yaml --out s.csv --sbatch=--array=0-1", "write --array=%2"),
                ("s.yaml --out 'a\\b.csv'", "Choose another name"),
                ("<(cat s.yaml) --out s.csv", "Save it as a file"),
            }
        )
        {
            Assert.Contains(advice, Shell.Run(scratch, Submit + arguments).Errors, StringComparison.Ordinal);
        }

        Assert.DoesNotContain("calls", scratch.Files);
        Shell.Output(scratch, Submit + "s.yaml --out s.csv --sbatch=--array=%2");
        Assert.Contains("--array=1-2%2", File.ReadAllLines(scratch["calls"])[0], StringComparison.Ordinal);
    }
}
