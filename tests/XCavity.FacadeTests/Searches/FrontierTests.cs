namespace XCavity.FacadeTests;

public static class FrontierTests
{
    public static void EachRowOfAFrontierIsTheSchemeOfItsOwnMaterialAndTheRowsReachTheExtremesOfAll()
    {
        ResultTable table = Floors.Frontier.Value.ToTable();
        IReadOnlyList<string> floors = table["floor"].Labels!;
        Assert.Equal(["Pt", "Si"], floors.Distinct().Order());
        new Columns(table)
            .HasRows(floors.Select((floor, row) => Floors.At(floor, table["top"][row]).Scheme(2.46)))
            .AndNoOthers("floor", "top");
        foreach (string name in "shift_1_1 decay_1_1".Split(' '))
        {
            var (grid, edge) = (Floors.Grid(name), table[name].ToArray());
            Columns.Near([grid.Min(), grid.Max()], [edge.Min(), edge.Max()], 1e-3, name);
        }
    }
}
