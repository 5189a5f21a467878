using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>No file of the user's is lost, and no finished work.</summary>
public static class OutputTests
{
    public static void NoOutputReplacesAReference()
    {
        using var scratch = new Scratch();
        Sample.Parse(Steel).Save(scratch["steel.json"]);
        string before = File.ReadAllText(scratch["steel.json"]);
        Assert.Contains(
            "would replace",
            scratch.Run("time", Eit, "--reference", "steel.json", "--out", "steel.json").Errors,
            StringComparison.Ordinal
        );
        Assert.Equal(before, File.ReadAllText(scratch["steel.json"]));
    }

    public static void TheCommandKnowsEachOfItsInputsAndOutputs()
    {
        using var scratch = new Scratch();
        scratch.Write("q.yaml", FilmFile);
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

    public static void AFitIsPrintedAndItsSampleUpdatedThoughItsTableCannotBeWritten()
    {
        if (!OperatingSystem.IsLinux())
            return;

        using var scratch = new Scratch();
        FilmCurve.Save(scratch["curve.csv"]);
        scratch.Write("q.yaml", FilmFile);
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
            FilmFile.Replace("value: 9", "value: " + value, StringComparison.Ordinal),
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
        Assert.Equal(
            ErrorKind.Unwritable,
            Assert.Throws<InputException>(() => FilmCurve.Save(scratch["circle.csv"])).Kind
        );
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
}
