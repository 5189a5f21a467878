using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class CalculationsTests
{
    public static void EachCommandPrintsItsColumns()
    {
        using var scratch = new Scratch();
        (string[] Arguments, string Header, int Rows)[] cases =
        [
            (["material", "Fe", "--energy", "7,8"], "energy_keV,delta,beta", 2),
            (
                ["rocking", Eit, "--angle=2,3", "--energy", "10:12:3", "--method", "few-mode"],
                "energy_keV,angle_mrad,R,r_re,r_im,t_re,t_im,S_bg_re,S_bg_im,S_io_re,S_io_im",
                6
            ),
            (["minima", Eit], "index,angle_mrad,R", 5),
            (["field", Eit, "--angle", "2,3", "--depth", "-5:5:3"], "angle_mrad,depth_nm,intensity,E_re,E_im", 6),
            (
                ["spectrum", Eit, "--angle", "min3", "--method", "layers,green"],
                "angle_mrad,detuning_gamma,R,r_re,r_im,R_green",
                401
            ),
            (
                ["scheme", "C 9 | 57Fe $d | Pt", "--set", "d=1", "--angle", "3"],
                "angle_mrad,R0,r0_re,r0_im,shift_1_1,decay_1_1,drive_1_re,drive_1_im",
                1
            ),
            (["poles", Eit, "--ensembles", "2"], "angle_mrad,shift_gamma,width_gamma,residue_re,residue_im", 4),
            (["time", Eit], "time_ns,intensity,r_re,r_im", 401),
            (
                ["excite", "C 9 | 57Fe 1 | Pt", "--pulse-area", "0.5", "--time", "0,1"],
                "time_ns,intensity,excitation_1,coherence_1_re,coherence_1_im",
                2
            ),
        ];
        foreach (var (arguments, header, rows) in cases)
        {
            string[] lines =
            [
                .. scratch
                    .Run(arguments)
                    .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Where(line => line[0] != '#'),
            ];
            Assert.Equal((header, rows), (lines.FirstOrDefault(), lines.Length - 1));
        }
    }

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
