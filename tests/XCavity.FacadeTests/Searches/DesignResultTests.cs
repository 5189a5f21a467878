namespace XCavity.FacadeTests;

public static class DesignResultTests
{
    public static void TheRowsOfADesignAreTheSchemeOfTheBestOnAGrid()
    {
        ResultTable table = Floors.Family.Design([Goal.Maximize("decay_1_1")], AngleRange.Parse("2.46")).ToTable();
        double top = table["value"][1];
        (string Name, double Value)[] rows = [("floor", 2), ("top", top), .. Floors.At("Pt", top).Scheme(2.46)];
        new Columns(table)
            .Has("name", rows.Select(row => row.Name))
            .Has("value", rows.Select(row => row.Value))
            .Has("material", rows.Select((_, i) => i == 0 ? "Pt" : ""))
            .AndNoOthers();
        Columns.Near([Floors.Grid("decay_1_1").Max()], [rows.Single(row => row.Name == "decay_1_1").Value], 1e-4);
    }

    public static void UnderADivergenceEachRowHasTheMeanAndTheSpreadOfAPlainSum()
    {
        ResultTable table = Floors
            .Family.WithMaterials("floor", ["Pt"])
            .RobustDesign(
                [Goal.Maximize("decay_1_1")],
                AngleRange.Parse("2.46"),
                new() { Divergence = Angle.FromMilliradians(0.02) }
            )
            .ToTable();
        Textbook cavity = Floors.At("Pt", table["value"][1]);
        // The first rows are the two parameters and the angle.
        foreach (var (row, name) in table["name"].Labels!.Index().Skip(3))
        {
            double Value(double angle) => cavity.Scheme(angle).Single(cell => cell.Name == name).Value;
            double mean = Textbook.Blurred(Value, 2.46, 0.02),
                spread = Math.Sqrt(Textbook.Blurred(at => Math.Pow(Value(at) - mean, 2), 2.46, 0.02));
            Columns.Near(
                [Value(2.46), mean, spread],
                [table["value"][row], table["mean"][row], table["spread"][row]],
                0.01,
                name
            );
        }
    }
}
