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
}
