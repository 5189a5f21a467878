using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class ResultReaderTests
{
    public static void WhatDataSavesIsReadAsItsSourceWas()
    {
        using var scratch = new Scratch();
        foreach (string name in new[] { "a.csv", "a.json", "a.h5" })
        {
            DataFile.Load(Example("grown.ras")).Save(scratch[name]);
            Assert.Equal(double.DegreesToRadians(2.5) * 1e3, AngleGrid.Parse("@" + scratch[name])[470], 1e-9);
            Assert.Contains(DataFile.Load(scratch[name]).ToTable().Notes, note =>
                note.StartsWith("attenuation is the attenuation", StringComparison.Ordinal)
            );
            Assert.Equal(8.0478, DataFile.Load(scratch[name]).EnergyKiloelectronvolts!.Value, 1e-4);
        }
    }
}
