namespace XCavity.FacadeTests;

public static class FingerprintTests
{
    public static void NoCommandNeedsOpenSsl()
    {
        if (!OperatingSystem.IsLinux())
            return;
        using var scratch = new Scratch();
        using var worker = new WorkerProcess(scratch);
        string[][] lines =
        [
            ["sweep", Scratch.Example("design.yaml"), "--vary", "top=1,2"],
            [
                "design",
                Scratch.Example("design.yaml"),
                "--angle",
                "2.5",
                "--maximize",
                "decay_1_1",
                "--tolerance",
                "0.1",
                "--set",
                "top=2",
                "--set",
                "upper=16",
            ],
            ["posterior", Scratch.Example("grown.yaml"), "--ess", "100"],
        ];
        Assert.All(lines, line => Assert.Null(worker.Run(line).Error));
        Assert.DoesNotContain("libssl", File.ReadAllText($"/proc/{worker.Id}/maps"), StringComparison.Ordinal);
    }
}
