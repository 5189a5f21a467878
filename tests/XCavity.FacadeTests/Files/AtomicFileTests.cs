using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class AtomicFileTests
{
    public static void AFailedWriteLeavesTheOldFileAndNoOther()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("map.csv", "old");
        ResultTable table = Magnet.RockingCurve(AngleGrid.FromMilliradians(1, 6, 5000)).ToTable();
        Assert.Throws<OperationCanceledException>(() => table.Save(path, new CancellationToken(canceled: true)));
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["map.csv"], scratch.Files);
    }

    public static void ModesLinksAndPipesStay()
    {
        if (!OperatingSystem.IsLinux())
            return;

        Sweep sweep = SampleModel
            .Open("Pt $d | C 9 | 57Fe 1 | Pt")
            .Sweep([("d", ValueGrid.From(1, 2, 2))], AngleGrid.FromMilliradians([3]));
        foreach (
            var (type, save) in new (string, Action<string>)[]
            {
                ("h5", path => FilmCurve.Save(path)),
                ("csv", path => sweep.Save(path)),
            }
        )
        {
            using var scratch = new Scratch();
            Shell.Output(
                scratch,
                $"seq 9999 | tee own.{type} behind twin >/dev/null; chmod 600 own.*; chmod 660 behind; ln -s behind soft.{type}; ln twin hard.{type}; mkfifo pipe.{type}"
            );
            using var reader = Shell.Start(scratch, $"timeout 60 cat pipe.{type} >piped");
            foreach (string name in new[] { "own", "soft", "hard", "pipe" })
                save(scratch[$"{name}.{type}"]);
            reader.WaitForExit();
            Assert.Equal(
                "600 regular file\n660 regular file\n777 symbolic link\nfifo\n",
                Shell.Output(scratch, "LC_ALL=C stat -c '%a %F' own.* behind soft.*; LC_ALL=C stat -c %F pipe.*")
            );
            Assert.All(["behind", "twin", "piped"], name =>
                Assert.Equal(File.ReadAllBytes(scratch["own." + type]), File.ReadAllBytes(scratch[name]))
            );
            Assert.Equal(7, scratch.Files.Length);
        }
    }
}
