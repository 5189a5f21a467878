using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>No file of the user's is lost, and no finished work.</summary>
public static class OutputTests
{
    private const string Film = """
        # My film.
        stack: Pt $d | Si
        parameters:
          d: {value: 9, min: 8, max: 12}  # nm
        measurements:
        - {kind: rocking, data: ./curve.csv, columns: [angle_mrad, R], cost: log}

        """;

    private static readonly ResultTable Curve = Sample
        .Parse("Pt 10 | Si")
        .RockingCurve(AngleGrid.FromMilliradians(2, 20, 40))
        .ToTable();

    public static void AnOutputIsNoInputAndNoOtherOutputUnderAnyName()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        Shell.Output(
            scratch,
            "mkdir -p a/b; echo 1 >a/in; ln a/in hard; ln -s a/in soft; ln -s a/b deep; ln -s ../new a/b/ahead"
        );
        void Fails(string[] outputs, string input, string word) =>
            Assert.Contains(
                word,
                Assert
                    .Throws<InputException>(() => OutputFiles.Check(outputs.Select(name => scratch[name]), [input]))
                    .Message,
                StringComparison.Ordinal
            );
        Fails(["hard"], scratch["a/in"], "the input");
        Fails(["a/in"], $"d=@{scratch["soft"]} deg", "the input");
        Fails(["a/new", "deep/ahead"], "", "other output");
        OutputFiles.Check([scratch["new"], scratch["deep/ahead"]], [scratch["soft"], "Pt 3 | Si"]);
        Assert.Equal(["hard", "soft"], scratch.Files);
    }

    public static void TheCommandKnowsEachOfItsInputsAndOutputs()
    {
        using var scratch = new Scratch();
        scratch.Write("q.yaml", Film);
        string[] kept =
        [
            scratch.Write("curve.csv", "9\n10\n"),
            scratch.Write("s.csv.partial", "9\n10\n"),
            scratch.Write("s.json", "{\"stack\": \"57Fe 1 | Si\"}"),
        ];
        string[] cases =
        [
            "fit q.yaml --out curve.csv",
            "sweep q.yaml --vary d=@s.csv.partial --out s.csv",
            "scheme s.json --operators s.json",
        ];
        foreach (string line in cases)
        {
            var (code, _, errors) = scratch.Run(line.Split(' '));
            Assert.True(code == 2 && errors.Contains("would replace the input", StringComparison.Ordinal), errors);
        }

        Assert.All(kept, path => Assert.DoesNotContain("xcavity", File.ReadAllText(path), StringComparison.Ordinal));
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
                ("h5", path => Curve.Save(path)),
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

    public static void AFitIsPrintedAndItsSampleUpdatedThoughItsTableCannotBeWritten()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        Curve.Save(scratch["curve.csv"]);
        scratch.Write("q.yaml", Film);
        // The limit lets a short sample file pass, but not HDF5. The runtime's own mapping of code would hit it too.
        var (code, output, errors) = Shell.Run(
            scratch,
            "ulimit -f 1; DOTNET_EnableWriteXorExecute=0 $xcavity fit q.yaml --out fit.h5 --out q.yaml"
        );
        Assert.True(
            code == 1 && errors.Contains("fit.h5 cannot be written: it is too large", StringComparison.Ordinal),
            errors
        );
        string value = output.Split('\n').Single(line => line.StartsWith("d,", StringComparison.Ordinal)).Split(',')[1];
        Assert.Equal(10, SampleModel.Load(scratch["q.yaml"]).Parameters[0].Value, 1e-4);
        Assert.Equal(
            Film.Replace("value: 9", "value: " + value, StringComparison.Ordinal),
            File.ReadAllText(scratch["q.yaml"])
        );
        Assert.Equal(["curve.csv", "q.yaml"], scratch.Files);
    }

    public static void AnUnwritableOutputIsFoundBeforeTheSampleIsRead()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["circle.csv"], "circle.csv");
        Assert.Equal(ErrorKind.Unwritable, Assert.Throws<InputException>(() => Curve.Save(scratch["circle.csv"])).Kind);
        var (code, _, errors) = Shell.Run(
            scratch,
            "ulimit -f 0; DOTNET_EnableWriteXorExecute=0 $xcavity fit absent.yaml --out fit.csv"
        );
        Assert.True(code == 1 && errors.Contains("fit.csv cannot be written", StringComparison.Ordinal), errors);
    }

    public static void AMessageThatNobodyCanReadDoesNotFailTheCommand()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        Shell.Output(scratch, "touch log; $xcavity material Fe --out iron.csv 2<log");
        Assert.Equal(["iron.csv", "log"], scratch.Files);
    }

    public static void WithoutSkiaTheTableIsStillWritten()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        var (code, _, errors) = Shell.Run(
            scratch,
            "mkdir bare; cp \"$bin\"/*.{dll,json} bare; bin=bare; $xcavity rocking Pt --out r.png --out r.csv"
        );
        Assert.True(code == 1 && errors.Contains("r.png cannot be written: Skia", StringComparison.Ordinal), errors);
        Assert.Equal(["r.csv"], scratch.Files);
    }

    public static void SavingASampleChangesOnlyItsValues()
    {
        (string Before, string After)[] parameters =
        [
            ("  a: 1  # 𝛾\n  b: '3'", "  a: 2  # 𝛾\n  b: '3'"),
            (
                "  a:\r\n    min: 0 # low\r\n    max: 9\r\n  b: 3",
                "  a:\r\n    value: 2\r\n    min: 0 # low\r\n    max: 9\r\n  b: 3"
            ),
            (
                "  a: &p {value: 1, min: 0, max: 9}\n  b: {<<: *p}",
                "  a: &p {value: 2, min: 0, max: 9}\n  b: {value: 1, <<: *p}"
            ),
            (
                "  b: &p {min: 0, max: 9}\n  a: *p # too",
                "  b: &p {min: 0, max: 9}\n  a: {value: 2, min: 0, max: 9} # too"
            ),
            ("  a: {value: 5, min: 4, max: 9} # narrow\n  b: 3", "  a: 2 # narrow\n  b: 3"),
            ("  b: 3 # alone", "  a: 2\n  b: 3 # alone"),
        ];
        using var scratch = new Scratch();
        static string Text(string entries) => $"# Run 7\nstack:   Pt $a | C $b | Si\n\nparameters:\n{entries}\n# End\n";
        foreach (var (before, after) in parameters)
        {
            string path = scratch.Write("q.yaml", Text(before));
            SampleModel.Load(path).With("a", 2).Save(path);
            Assert.Equal(Text(after), File.ReadAllText(path));
        }

        Directory.CreateDirectory(scratch["sub"]);
        SampleModel.Load(scratch.Write("q.yaml", Film)).Save(scratch["sub/q.yaml"]);
        Assert.Equal(
            Film.Replace("./curve", "../curve", StringComparison.Ordinal),
            File.ReadAllText(scratch["sub/q.yaml"])
        );

        SampleModel
            .ParseYaml("parameters: {a: &x 1} # shared\nglobals: {roughness: *x}\nstack: Pt $a | Si")
            .With("a", 2)
            .Save(scratch["q.yaml"]);
        Assert.Equal(
            [(2, 1)],
            Sample
                .Load(scratch["q.yaml"])
                .Layers.Select(layer => (layer.ThicknessNanometers, layer.RoughnessNanometers))
        );
        Assert.Contains("# shared", File.ReadAllText(scratch["q.yaml"]), StringComparison.Ordinal);
    }

    public static void OnlyAFinishedShardOfTheSameSweepIsKept()
    {
        using var scratch = new Scratch();
        long Kept(string substrate) =>
            SampleModel
                .Open("Pt $d | C 9 | 57Fe 1 | " + substrate)
                .Sweep([("d", ValueGrid.From(1, 2, 6))], AngleGrid.FromMilliradians([3]))
                .Save(scratch["part.csv"], new Shard(1, 2));
        Assert.Equal([0, 3, 0], [Kept("Pt"), Kept("Pt"), Kept("Pd")]);
        scratch.Write("part.csv", File.ReadAllText(scratch["part.csv"])[..^5]);
        Assert.Equal(0, Kept("Pd"));
    }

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
