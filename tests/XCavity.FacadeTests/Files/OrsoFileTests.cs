using System.Globalization;
using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class OrsoFileTests
{
    public static void AnOrtFileGivesItsModelAndItsAngles()
    {
        using var scratch = new Scratch();
        string path = scratch.Write(
            "film.ort",
            """
            # # ORSO reflectivity data file | 1.0 standard | YAML encoding | https://www.reflectometry.org/
            # data_source:
            #   sample:
            #     name: film
            #     model:
            #       stack: air | Ni 100 | SiO2 0.5 | Si
            #   measurement:
            #     instrument_settings:
            #       wavelength: {magnitude: 1.5406, unit: angstrom}
            # data_set: 0
            # columns:
            # - {name: Qz, unit: 1/angstrom}
            # - {name: R}
            # - {error_of: R}
            # # Qz R sR
            0.02 0.9 0.01
            0.10 0.001 0.0001
            """
        );
        Assert.Equal(
            [(100, 0.3), (0.5, 0.3)],
            Sample.Load(path).Layers.Select(layer => (layer.ThicknessNanometers, layer.RoughnessNanometers))
        );
        SampleModel.Load(path).Save(scratch["film.json"]);
        Assert.Contains(
            "\"measurement\": {\"instrument_settings\": {\"wavelength\": {\"magnitude\": 1.5406",
            File.ReadAllText(scratch["film.json"]),
            StringComparison.Ordinal
        );
        Assert.Equal(
            1e3 * Math.Asin(0.1 * 1.5406 / (4 * Math.PI)),
            DataFile.Load(path).ToTable()["angle_mrad"][1],
            1e-10
        );
    }

    public static void OurOwnOrtFitsAgainWithItsResolution()
    {
        using var scratch = new Scratch();
        SampleModel
            .ParseYaml(Film)
            .With("d", 10)
            .Sample.WithEnergy(8)
            .RockingCurve(
                AngleGrid.FromDegrees(0.2, 2, 40),
                beam: new() { RelativeResolution = 0.05, Divergence = Angle.FromMilliradians(0.2) }
            )
            .Save(scratch["a.ort"]);
        Fits(File.ReadAllBytes(scratch["a.ort"]), "");
    }

    public static void AnOrtFileHasQzInInverseAngstroms()
    {
        using var scratch = new Scratch();
        double[] angles = [4, 9, 300];
        Sample
            .Parse("Si")
            .WithEnergy(8.048)
            .RockingCurve(
                AngleGrid.FromMilliradians(angles),
                beam: new Beam { Divergence = Angle.FromMilliradians(0.1) }
            )
            .Save(scratch["curve.ort"]);
        string[] lines = File.ReadAllLines(scratch["curve.ort"]);
        double[] Column(int index) =>
            [
                .. lines
                    .Where(line => !line.StartsWith('#'))
                    .Select(line => double.Parse(line.Split(' ')[index], CultureInfo.InvariantCulture)),
            ];
        double largest = 4 * Math.PI / (12.398419843320026 / 8.048),
            sigma = 1e-4 / Math.Sqrt(8 * Math.Log(2));
        Assert.Contains(lines, line => line.Contains("name: Qz, unit: 1/angstrom", StringComparison.Ordinal));
        Assert.Equal(angles.Select(angle => largest * Math.Sin(1e-3 * angle)), Column(0), AreSame);
        Assert.Equal(angles.Select(angle => largest * Math.Cos(1e-3 * angle) * sigma), Column(3), AreSame);
    }
}
