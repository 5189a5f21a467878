namespace XCavity.FacadeTests;

public static class CalculationsTests
{
    public static void AScanOfTheEnergyPrintsTheCurveAtEachWaveNumber()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("a.yaml", Textbook.Yaml(Textbook.OneLayer));
        string printed = scratch.Run("rocking", file, "--angle", "2.4,3", "--energy", "8,12").Output;
        var rows = (
            from energy in new[] { 8.0, 12 }
            from angle in new[] { 2.4, 3 }
            select (energy, angle, cavity: new Textbook(Textbook.OneLayer) { K = energy / 0.1973269804593025 })
        ).ToArray();
        new Columns(ResultTable.Load(scratch.Write("printed.csv", printed)))
            .Has("energy_keV", rows.Select(row => row.energy))
            .Has("angle_mrad", rows.Select(row => row.angle))
            .Has("R", rows.Select(row => row.cavity.Reflectance(row.angle)))
            .Has("r", rows.Select(row => row.cavity.Reflection(row.angle)))
            .Has("t", rows.Select(row => row.cavity.Transmission(row.angle)))
            .AndNoOthers();
    }
}
