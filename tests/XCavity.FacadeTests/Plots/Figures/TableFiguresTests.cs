using XCavity.Plots;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class TableFiguresTests
{
    private static readonly Textbook Cavity = new(OneLayer);

    public static void EachPanelOfATableDrawsItsOwnColumns()
    {
        // A bar parts the panels. The columns' values are held to closed forms where their results are tested.
        Sample two = new Textbook(TwoLayers).Sample;
        foreach (
            var (command, axis, drawn) in new[]
            {
                ("rocking angle=2:4:9 signal=transmission", "angle_mrad", "R T"),
                ("rocking angle=2:4:9 signal=electronic-absorption", "angle_mrad", "A"),
                ("field angle=2.5 depth=0:40:9", "depth_nm", "intensity"),
                ("spectrum angle=2.5 detuning=-9:9:9 phase=", "detuning_gamma", "R|phase_rad|group_delay_ns"),
                ("time angle=2.5 time=0:40:9", "time_ns", "intensity"),
                ("time angle=2:4:9 window=5:50", "angle_mrad", "counts"),
                ("scheme angle=2:4:9", "angle_mrad", "shift_1_1 shift_1_2 shift_2_2|decay_1_1 decay_1_2 decay_2_2|R0"),
                (
                    "excite angle=2.5 time=0:9:9 pulse-area=0.7 nuclei=2,1",
                    "time_ns",
                    "intensity|excitation_1 excitation_2|g2"
                ),
                ("excite angle=2.5 detuning=-9:9:9 rabi=2", "detuning_gamma", "R|excitation_1 excitation_2"),
            }
        )
        {
            Draws(Columns.Observe(two, command.Split(' ')[0], command.Split(' ')[1..]), axis, drawn);
        }
        Draws(Material.FromFormula("Fe").OpticalConstants(EnergyGrid.Parse("5:20:9")), "energy_keV", "delta beta");
        Draws(
            Columns.Observe(two, "scheme", "angle=2:4:9"),
            "angle_mrad",
            "drive_2_im|R0",
            new() { Quantities = ["drive_2_im", "R0"] }
        );
    }

    public static void AFewAnglesAreCurvesOverTheUnitThatWasTyped()
    {
        string[] options = ["angle=0.14,0.15deg", "detuning=-2:2:9mm/s"];
        double perVelocity = 14.4125e12 / 2.99792458e11 * Lifetime / 658.2119569509067;
        double[] velocities = [.. Enumerable.Range(-4, 9).Select(i => 0.5 * i)];
        Drawn.Series[] curves = Drawn
            .Lines(
                Figure.Of(
                    Columns.Observe(Cavity.Sample, "spectrum", options),
                    new() { Units = Columns.Options(options) }
                )
            )
            .Single();
        Assert.Equal(["θ = 0.14°", "θ = 0.15°"], curves.Select(curve => curve.Label));
        foreach (var (curve, degrees) in curves.Zip([0.14, 0.15]))
        {
            curve.Is(
                velocities,
                velocities.Select(v => Cavity.Reflectance(degrees * Math.PI / 0.18, v * perVelocity)),
                1e-8
            );
        }
    }

    public static void AMapHasTheFasterAxisAcross()
    {
        IEnumerable<double> angles = Enumerable.Range(0, 8).Select(i => 2.3 + 0.1 * i),
            steps = Enumerable.Range(0, 9).Select(i => 5.0 * i);
        Drawn.Map Of(string command, string axis) =>
            Drawn.Maps(Figure.Of(Columns.Observe(Cavity.Sample, command, "angle=2.3:3:8", axis + "=0:40:9"))).Single();
        Of("spectrum", "detuning").Is(steps, angles, (detuning, angle) => Cavity.Reflectance(angle, detuning));
        Of("field", "depth").Is(steps, angles, (depth, angle) => Abs2(Cavity.Field(angle, depth)));
    }

    public static void ASweepDrawsACurveForEachMaterial()
    {
        ResultTable table = Floors
            .Family.Sweep(
                [("floor", ValueGrid.OfMaterials(["Si", "Pt"])), ("top", ValueGrid.From(1, 4, 4))],
                AngleGrid.Parse("2.46")
            )
            .ToTable();
        Drawn.Series[] curves = Drawn.Lines(Figure.Of(table, new() { Quantities = ["shift_1_1"] })).Single();
        Assert.Equal(["floor = Si", "floor = Pt"], curves.Select(curve => curve.Label));
        foreach (Drawn.Series curve in curves)
        {
            curve.Is(
                [1, 2, 3, 4],
                Enumerable.Range(1, 4).Select(top => Floors.At(curve.Label[^2..], top).Coupling(2.46, 0, 0).Real)
            );
        }
    }

    private static void Draws(Result result, string axis, string drawn, FigureOptions? options = null)
    {
        ResultTable table = result.ToTable();
        string[][] names = [.. drawn.Split('|').Select(panel => panel.Split(' '))];
        var panels = Drawn.Lines(Figure.Of(table, options ?? new()));
        Assert.Equal(names.Select(panel => panel.Length), panels.Select(panel => panel.Length));
        foreach (var (name, series) in names.SelectMany(panel => panel).Zip(panels.SelectMany(panel => panel)))
            series.Is(table[axis].ToArray(), table[name].ToArray());
    }

    public static void ThreeChosenColumnsAreDrawnWhateverTheirNames()
    {
        DataFile file = new Measured("x y z w\n1 9 3 7\n2 4 2 7\n").Data.Select("1", "2", "3");
        Drawn.Lines(Figure.Of(file))[0][0].Is([1, 2], [9, 4]);
    }
}
