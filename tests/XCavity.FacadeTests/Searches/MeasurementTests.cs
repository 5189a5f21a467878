namespace XCavity.FacadeTests;

public static class MeasurementTests
{
    public static void AnAxisErrorInAnotherUnitThanItsAxisIsEachPointsGaussian()
    {
        var cavity = new Textbook(Textbook.OneLayer);
        double[] angles = [2.45, 3.2, 4.1],
            sigmas = [0.02, 0.05, 0.03],
            blurred =

            [
                .. angles.Zip(sigmas, (at, sigma) =>
                    Textbook.Blurred(x => cavity.Reflectance(x), at, 2.354820045 * sigma)
                ),
            ];
        const double Degrees = 0.18 / Math.PI;
        foreach (
            var (axis, size, error, errorSize) in new[] { ("deg", Degrees, "mrad", 1.0), ("mrad", 1.0, "deg", Degrees) }
        )
        {
            DataFile data = DataFile.FromColumns(
                ($"angle ({axis})", angles.Select(at => at * size)),
                ("signal", blurred),
                ($"blur ({error})", sigmas.Select(sigma => sigma * errorSize))
            );
            var measurement = new Measurement(MeasurementKind.Rocking, data)
            {
                Cost = Cost.Log,
                Background = Setting.Of("floor"),
                Keys = new Dictionary<string, string> { ["axis_error"] = "3" },
            };
            var model = new SampleModel([new("floor", 0, 0, 1e-9)], _ => cavity.Sample);
            Columns.Near(blurred, model.Fit([measurement]).Curves[0].Model, 1e-5);
        }
    }
}
