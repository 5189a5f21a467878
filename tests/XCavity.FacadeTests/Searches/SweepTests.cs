namespace XCavity.FacadeTests;

public static class SweepTests
{
    private static readonly SampleModel Platinum = Floors.Family.WithMaterials("floor", ["Pt"]);

    public static void ASweepAtAMinimumHasEachSamplesOwnAngleAndScheme()
    {
        double[] tops = [1.5, 2.5, 3.5];
        new Columns(Platinum.Sweep([("top", ValueGrid.From(tops))], rockingMinimum: 1).ToTable(), 1e-5)
            .Has("top", tops)
            .HasRows(tops.Select(top => Floors.At("Pt", top)).Select(cavity => cavity.Scheme(cavity.Minima(1)[0])))
            .AndNoOthers();
    }

    public static void ASweepOfAnyCommandHasEachColumnOfEachSample()
    {
        double[] tops = [1.5, 3.5];
        string[][] commands =
        [
            ["rocking", "angle=2.4,3"],
            ["minima", "count=2"],
            ["modes", "angle=2.2:3.5"],
            ["field", "angle=2.4,3", "depth=0,18"],
            ["spectrum", "angle=2.4,3", "detuning=-5,9", "phase="],
            ["time", "angle=2.4,3", "time=0,7"],
            ["poles", "angle=2.4,3", "ensembles=2"],
        ];
        foreach (string[] command in commands)
        {
            var parts = tops.Select(top =>
                    (top, table: Columns.Observe(Floors.At("Pt", top).Sample, command[0], command[1..]).ToTable())
                )
                .ToArray();
            Observable observable = Observable.ParseFor(command[0], Columns.Options(command[1..]), Platinum)[0];
            Columns columns = new Columns(Platinum.Sweep([("top", ValueGrid.From(tops))], observable).ToTable()).Has(
                "top",
                parts.SelectMany(part => Enumerable.Repeat(part.top, part.table.RowCount))
            );
            foreach (Column column in parts[0].table.Columns)
                columns.Has(column.Name, parts.SelectMany(part => part.table[column.Name].ToArray()));
            columns.AndNoOthers();
        }
    }
}
