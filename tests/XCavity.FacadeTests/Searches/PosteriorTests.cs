using MathNet.Numerics.Statistics;
using static XCavity.FacadeTests.ScaledCurve;

namespace XCavity.FacadeTests;

public static class PosteriorTests
{
    public static void ThePosteriorOfAStraightLineIsItsGaussianInRowsDrawsAndBand()
    {
        PosteriorResult posterior = Family().Posterior(new() { Measurements = [ScaledCurve.Measurement] });
        // 2,000 independent draws fix a quantile to 0.035σ.
        double within = 0.15 * Uncertainty / Scale;
        ResultTable table = posterior.ToTable();
        new Columns(table, within)
            .Has("name", ["scale"])
            .Has("value", [Scale])
            .Has("uncertainty", [Uncertainty], 0.07)
            .Has("low", [Scale - Uncertainty])
            .Has("high", [Scale + Uncertainty])
            .Has("r_hat", [1.0], 0.01)
            .AndNoOthers("ess");

        double[] draws = Assert.Single(posterior.ToSamplesTable().Columns, column => column.Name == "scale").ToArray();
        Assert.Equal(Scale, draws.Mean(), 0.15 * Uncertainty);
        Assert.Equal(Uncertainty, draws.StandardDeviation(), 0.07 * Uncertainty);
        Assert.InRange(table["ess"][0], 1900, 1.2 * draws.Length);

        ResultTable curves = posterior.ToCurvesTable();
        IEnumerable<double> Sigmas(string edge) =>
            Model(Scale).Select((best, i) => (curves[edge][i] - best) / (Shape[i] * Uncertainty));
        Columns.Near(Shape.Select(_ => -1.0), Sigmas("low"), 0.3);
        Columns.Near(Shape.Select(_ => 1.0), Sigmas("high"), 0.3);
    }

    public static void APosteriorsSchemeIsDrivenByItsPolarization()
    {
        // The magnetic field of σ light lies along the normal, so it keeps m. That of π light drives the other lines.
        double whole = Textbook.Abs2(new Textbook(Textbook.OneLayer).Drive(2.5, 0));
        foreach (
            var (light, eighths) in new (Polarization, double[])[]
            {
                (Polarization.Sigma, [0, 4, 0, 0, 4, 0]),
                (Polarization.Pi, [3, 0, 1, 1, 0, 3]),
            }
        )
        {
            PosteriorResult posterior = Family("{magnetic_field: 33, field_direction: normal}")
                .Posterior(
                    new()
                    {
                        Measurements = [ScaledCurve.Measurement],
                        EffectiveSize = 100,
                        Angle = AngleRange.Parse("2.5"),
                        Polarization = light,
                    }
                );
            Columns.Near(
                eighths.Select(share => share / 8 * whole),
                Enumerable
                    .Range(1, 6)
                    .Select(i => Textbook.Abs2(new(posterior[$"drive_{i}_re"].Value, posterior[$"drive_{i}_im"].Value)))
            );
        }
    }
}
