using System.Numerics;
using static XCavity.FacadeTests.Textbook;

namespace XCavity.FacadeTests;

public static class CavityModesTests
{
    public static void TheColumnsOfModesAreThePolesOfTheWaveEquation()
    {
        // The range leaves out the first mode, which the index still counts.
        var cavity = new Textbook(OneLayer);
        Listed(Columns.Of(cavity.Sample, "modes", "angle=2.8:5"), cavity, cavity.Modes(3)[1..], 2).AndNoOthers();
    }

    public static void EachModesShareIsItsPoleOfTheCouplingAndTheRestIsWhatItAndThoseBelowLeave()
    {
        const double At = 2.6;
        var cavity = new Textbook(TwoLayers);
        ResultTable table = Columns.Observe(cavity.Sample, "modes", "angle=2.6").ToTable();
        Assert.InRange(table.RowCount, 4, 20);
        // Above the mirrors' critical angle a dip is no longer near its pole, so Newton starts at the listed one.
        Complex[] poles =
        [
            .. cavity.Modes(4),
            .. Enumerable
                .Range(4, table.RowCount - 4)
                .Select(row => cavity.ModeNear(new(table["angle_mrad"][row], -0.4 * table["width_mrad"][row]))),
        ];
        Columns columns = Listed(new(table), cavity, poles, 1);
        foreach (var (i, j) in new[] { (0, 0), (0, 1), (1, 1) })
        {
            Complex[] shares = [.. poles.Select(pole => Residue(at => cavity.Coupling(at, i, j), pole) / (At - pole))],
                rests =
                [.. shares.Select((_, m) => shares[..(m + 1)].Aggregate(cavity.Coupling(At, i, j), Complex.Subtract))];
            foreach (var (prefix, values) in new[] { ("", shares), ("rest_", rests) })
            {
                columns
                    .Has($"{prefix}shift_{i + 1}_{j + 1}", values.Select(k => k.Real), 1e-6)
                    .Has($"{prefix}decay_{i + 1}_{j + 1}", values.Select(k => -2 * k.Imaginary), 1e-6);
            }
        }
        columns.AndNoOthers();
    }

    private static Columns Listed(Columns columns, Textbook cavity, Complex[] poles, int first)
    {
        Complex[] residues = [.. poles.Select(pole => Residue(at => cavity.Reflection(at), pole))];
        double[] widths = [.. poles.Select(pole => -2 * pole.Imaginary)],
            outcoupling = [.. residues.Zip(widths, (residue, width) => residue.Magnitude / width)];
        return columns
            .Has("index", poles.Select((_, i) => (double)first + i))
            .Has("angle_mrad", poles.Select(pole => pole.Real))
            .Has("width_mrad", widths, 1e-7)
            .Has("residue", residues, 1e-6)
            .Has("quality", poles.Zip(widths, (pole, width) => pole.Real / width), 1e-7)
            .Has("length_um", poles.Select(pole => 1e-3 / (2 * WaveNumber * Complex.Cos(1e-3 * pole).Imaginary)), 1e-7)
            .Has("outcoupling", outcoupling, 1e-6)
            .Has(
                "coupling",
                outcoupling.Select(share =>
                    share < 0.45 ? "under"
                    : share > 0.55 ? "over"
                    : "critical"
                )
            );
    }
}
