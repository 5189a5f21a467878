using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>Sources and references as files, in measurements and sweeps, and from C#.</summary>
public static class BeamtimeTests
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
}
