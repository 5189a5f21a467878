using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class SweepTests
{
    private static readonly SampleModel Platinum = Floors.Family.WithMaterials("floor", ["Pt"]);

    public static void ASweepOfFoilsFollowsBeersLawByOneMethod()
    {
        SampleModel family = SampleModel.ParseYaml(Foil("$strength"));
        Observable through = Observable
            .Spectrum(Upright, DetuningGrid.FromLinewidths(1, 1, 1))
            .With(Signal.Transmission)
            .With(new Beam { IsUnpolarized = true });
        ResultTable table = family.Sweep([("strength", ValueGrid.Parse("1e-5,3e-5"))], through).ToTable();
        Assert.Contains(new("method", "wide-angle"), table.Settings);
        Assert.All([0, 1], i =>
            Assert.Equal(
                Math.Exp(-14.4125 / 0.1973269804593025 * table["strength"][i] * 1000 * 0.4),
                table["T"][i],
                1e-4
            )
        );
    }

    public static void ASweepVariesTheWidthOfTheSource()
    {
        // A thin foil absorbs 4b/(1 + Γ) at the centre of its line.
        SampleModel family = SampleModel.ParseYaml(Foil("1e-12") + "parameters: {width: 1}\n");
        Dictionary<string, string> options = new()
        {
            ["signal"] = "nuclear-absorption",
            ["detuning"] = "0",
            ["source"] = "lorentzian:$width",
        };
        ResultTable table = family
            .Sweep([("width", ValueGrid.Parse("1,3"))], Observable.ParseFor("spectrum", options, family)[0])
            .ToTable();
        Assert.All([0, 1], i =>
            Assert.Equal(2 * 14.4125 / 0.1973269804593025 * 1e-9, table["A"][i] * (1 + table["width"][i]), 1e-11)
        );
        Assert.Contains(new("source", "lorentzian:$width"), table.Settings);
        Assert.Empty(table.Warnings);
    }

    public static void ASweepsRowsAreTheSchemesOfItsSamples()
    {
        ResultTable table = SampleModel
            .ParseYaml(
                """
                stack: Pt $top | C $upper | 57Fe 0.574 | C 15 | Pt 30 | Si
                materials:
                  Pt: {delta: 1.71237e-05, beta: 2.5171e-06}
                  C: {delta: 2.2567e-06, beta: 1.234e-09}
                  57Fe: {delta: 7.3257e-06, beta: 3.341e-07, resonance: {isotope: 57Fe, strength: 0.000110795}}
                  Si: {delta: 2.33e-06, beta: 1.75e-08}
                parameters: {top: 4, upper: 20.5}
                """
            )
            .Sweep(
                [("top", ValueGrid.From(1, 3, 3)), ("upper", ValueGrid.From(10, 20, 3))],
                AngleGrid.FromMilliradians([2.5, 2.8])
            )
            .ToTable();

        // The values are those of a separate implementation in Python.
        string[] names = ["top", "upper", "angle_mrad", "R0", "shift_1_1", "decay_1_1", "drive_1_re", "drive_1_im"];
        void Row(int row, params double[] expected) =>
            Assert.Equal(expected, names.Select(name => table[name][row]), (a, b) => Math.Abs(a - b) < 1e-9);
        Row(5, 1, 20, 2.8, 0.6137975231672, 0.3243206180985, 1.460592441382, -1.013562309289, 0.4637859516981);
        Row(7, 2, 10, 2.8, 0.8234293957623, 2.492723818973, 1.276967207579, -0.4226460229134, 0.6845966443218);
        Row(15, 3, 15, 2.8, 0.7942868456658, 1.356731804533, 0.3987069447917, -0.2574356604493, 0.3153413935822);
    }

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
