using MathNet.Numerics.LinearAlgebra;

namespace XCavity.FacadeTests;

public static class FanoTests
{
    public static void TheRowsOfFanoAreTheLineAndTheErrorsOfItsNormalEquations()
    {
        double[] truth = [2, 8, -0.5, 1.3, 0.4],
            x = [.. Enumerable.Range(-20, 41).Select(i => 1.5 * i)];
        static double Line(double[] p, double at) =>
            (at - p[0]) / (0.5 * p[1]) is var e ? p[4] * ((p[2] + e) * (p[2] + e) + p[3] * p[3]) / (1 + e * e) : 0;
        double Moved(int i, int j, double step) => Line([.. truth.Select((p, n) => n == j ? p + step : p)], x[i]);
        Matrix<double> slopes = Matrix<double>.Build.Dense(x.Length, 5, (i, j) =>
            (Moved(i, j, 1e-5) - Moved(i, j, -1e-5)) / 2e-5 / 0.01
        );
        FanoFit fit = FanoFit.Of(DetuningGrid.FromLinewidths(x), x.Select(at => Line(truth, at)), x.Select(_ => 0.01));
        new Columns(fit.ToTable())
            .Has("name", ["shift", "width", "q_re", "q_im", "scale"])
            .Has("value", truth, 1e-6)
            .Has("uncertainty", slopes.TransposeThisAndMultiply(slopes).Inverse().Diagonal().PointwiseSqrt(), 1e-3)
            .AndNoOthers();
    }
}
