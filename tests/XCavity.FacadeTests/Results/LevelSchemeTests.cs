using System.Numerics;
using static XCavity.FacadeTests.Fixtures;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class LevelSchemeTests
{
    private static readonly double[] Angles = [2.5, 3.1];

    public static void TheEitCavityHasThePapersCouplings()
    {
        LevelScheme scheme = Paper.LevelScheme(Paper.RockingMinimum(3));
        Assert.Equal(3.537145871913, scheme.Angle.Milliradians, 2e-7);
        Assert.Equal(6.21, scheme.Coupling[0, 1].Real, 0.025);
        Assert.Equal(56.56, scheme.Decay[1, 1].Real, 0.025);
        Assert.Equal(
            [(2, 15.0), (4, 24.5)],
            scheme.Levels.Select(level => (level.Layer, Math.Round(level.DepthNanometers, 9)))
        );
    }

    public static void TheColumnsOfSchemeAreThoseOfTheGreensFunction()
    {
        var cavity = new Textbook(TwoLayers);
        Columns.Of(cavity.Sample, "scheme", "angle=2.5,3.1").HasRows(Angles.Select(cavity.Scheme)).AndNoOthers();
    }

    public static void TheColumnsOfSplitLinesAreOneCouplingTimesTheOverlapsOfTheirDipoles()
    {
        // K = K₀ (d·d′*) + diag(Δ_line), and the drive for each polarization is Ω₀ times that part of d.
        var cavity = new Textbook(OneLayer);
        Sample magnet = SampleModel
            .ParseYaml(Yaml(OneLayer, "{magnetic_field: 33, field_direction: [1, 0.4, 1]}"))
            .Sample;
        ResultTable By(string light) =>
            Columns.Observe(magnet, "scheme", "angle=2.5", "polarization=" + light).ToTable();
        ResultTable[] tables = [By("sigma"), By("pi")];
        Complex Dipole(ResultTable table, int i) =>
            new Complex(table[$"drive_{i}_re"][0], table[$"drive_{i}_im"][0]) / cavity.Drive(2.5, 0);
        Complex k = cavity.Coupling(2.5, 0, 0);
        int[] levels = [1, 2, 3, 4, 5, 6];
        Assert.All(tables, table => Assert.Equal(1, levels.Sum(i => Abs2(Dipole(table, i))), 1e-9));

        var pairs = (
            from i in levels
            from j in levels
            let overlap = tables.Aggregate(Complex.Zero, (sum, table) =>
                sum + Dipole(table, i) * Complex.Conjugate(Dipole(table, j))
            )
            from stem in "shift decay".Split(' ')
            let value = stem == "shift"
                ? k.Real * overlap + (i == j ? Sextet(33)[i - 1] : 0)
                : -2 * k.Imaginary * overlap
            from cell in new[] { ($"{stem}_{i}_{j}", value.Real), ($"{stem}_{i}_{j}_im", value.Imaginary) }
            select cell
        ).ToArray();
        Assert.Contains(pairs, cell => cell.Item1.EndsWith("_im", StringComparison.Ordinal) && cell.Item2 > 0.1);
        Assert.All(pairs, cell => Assert.Equal(cell.Item2, tables[0][cell.Item1][0], 1e-7));
    }

    public static void TheColumnsOfPolesAreTheEigenvaluesOfTwoLevels()
    {
        var cavity = new Textbook(TwoLayers);
        var poles = Angles.SelectMany(cavity.Poles).ToArray();
        Columns
            .Of(cavity.Sample, "poles", "angle=2.5,3.1")
            .Has("angle_mrad", [2.5, 2.5, 3.1, 3.1])
            .Has("shift_gamma", poles.Select(each => each.Pole.Real))
            .Has("width_gamma", poles.Select(each => -2 * each.Pole.Imaginary))
            .Has("residue", poles.Select(each => each.Residue))
            .AndNoOthers();
    }
}
