using System.Diagnostics;
using static XCavity.FacadeTests.Columns;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>Each file is one that PureHDF fails on by itself. HDF5's own library wrote them, by make.py beside them.</summary>
public static class PureHdfFaultsTests
{
    public static void TheVersionIsTheOneWhoseFaultsAreKnown() =>
        Assert.StartsWith(
            "2.2.0",
            FileVersionInfo.GetVersionInfo(typeof(PureHDF.H5File).Assembly.Location).ProductVersion,
            StringComparison.Ordinal
        );

    public static void LinksAreFollowedAndThoseInACircleAreLeftOut()
    {
        foreach (string name in new[] { "links-earliest", "links-v110" })
        {
            ResultTable table = DataFile.Load(Fixture(name)).ToTable();
            new Columns(table)
                .Has("theta", [0.4, 0.6, 0.8])
                .Has("counts", [9.0, 7, 5])
                .Has("monitor", [9.0, 7, 5])
                .AndNoOthers();
            Assert.Equal(3, table.Notes.Count(note => note.Contains("circle", StringComparison.Ordinal)));
        }
    }

    public static void AUserBlockMayHaveAnySizeAndMayBePutInFrontAfterwards()
    {
        Near([9, 7, 5], Counts("block-1024", "entry"));
        Near([9, 7, 5], Counts("block-4096", "entry"));
        Near(
            [0.4, 0.6, 0.8],
            new Measured([.. new byte[2048], .. File.ReadAllBytes(Fixture("latin-1"))])
                .Scan("fixed")
                .ToTable()["theta"]
                .ToArray()
        );
    }

    public static void AChunkThatLzfLeftRawIsReadAsItIs()
    {
        foreach (string scan in new[] { "alone", "shuffled", "checked" })
            Assert.Equal(Counts("lzf", "plain"), Counts("lzf", scan));
    }

    public static void TheLatestLayoutIsNamedWhereItIsNeededAndDoesNoHarmElsewhere()
    {
        Refused(() => Counts("latest", "packed"), "'counts'", "HDF5 2", "without compression");
        Near([9, 7, 5], Counts("latest", "unpacked"));
    }

    public static void UnitsMayBeLatin1()
    {
        Assert.Equal("°", DataFile.LoadScan(Fixture("latin-1"), "fixed").ToTable()["theta"].Unit);
        Assert.Equal("1/Å", DataFile.LoadScan(Fixture("latin-1"), "variable").ToTable()["theta"].Unit);
    }

    public static void AVirtualDataSetIsGatheredFromItsSourcesOrNamesTheMissingOne()
    {
        Assert.Equal([7, Counts("lzf", "plain")[31], 5], Counts("virtual", "whole"));
        Refused(() => Counts("virtual", "broken"), "detector_0001.h5");

        using var scratch = new Scratch();
        foreach (string name in new[] { "virtual", "block-1024" })
            File.Copy(Fixture(name), scratch[name + ".h5"]);
        File.Copy(Fixture("lzf"), scratch["detector_0001.h5"]);
        Assert.Equal(5, DataFile.LoadScan(scratch["virtual.h5"], "broken").ToTable()["counts"][2]);
    }

    public static void TheLimitHoldsForAllDataSetsTogether() =>
        Refused(() => DataFile.Load(Fixture("expanding")), "250 MB");

    private static string Fixture(string name) => Path.Combine(Repository, "tests", "fixtures", "hdf5", name + ".h5");

    private static double[] Counts(string name, string scan) =>
        DataFile.LoadScan(Fixture(name), scan).ToTable()["counts"].ToArray();
}
