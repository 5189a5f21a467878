using System.IO.Compression;
using System.Numerics;
using System.Text;
using static System.FormattableString;

namespace XCavity.FacadeTests;

/// <summary>Instruments' files of one simulated film. Each must fit to its 10 nm with no other keys than it needs.</summary>
internal static class AiryFilm
{
    public const string Film =
        "stack: film $d | vacuum\nmaterials: {film: {delta: 5e-5, beta: 5e-6}}\nparameters:\n  d: {value: 12, min: 3, max: 30}\n";

    public static readonly double[] Thetas = [.. Enumerable.Range(0, 31).Select(i => 0.2 + 0.05 * i)];

    /// <summary>Airy's reflectance of the free film at 1.5406 Å.</summary>
    public static double Airy(double sine)
    {
        Complex m = new(-5e-5, 5e-6),
            q = Complex.Sqrt(sine * sine + m * (2 + m)),
            r = (sine - q) / (sine + q);
        Complex phase = Complex.Exp(Complex.ImaginaryOne * q * (4 * Math.PI / 0.15406 * 10));
        return Math.Pow((r * (1 - phase) / (1 - r * r * phase)).Magnitude, 2);
    }

    public static double Counts(double theta) => Math.Round(1e6 * Airy(Math.Sin(double.DegreesToRadians(theta))));

    public static double Absorber(double theta) => theta < 0.6 ? 100 : 1;

    public static string Rows(Func<double, FormattableString> row) =>
        string.Concat(Thetas.Select(t => Invariant(row(t)) + "\n"));

    public static byte[] Zip(params (string Name, string Text, int Times)[] members)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (name, text, times) in members)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                for (int i = 0; i < times; i++)
                    writer.Write(text);
            }
        }

        return stream.ToArray();
    }

    /// <summary>The file has no extension, so only its content can tell its format.</summary>
    public static FitResult Fit(object content, string keys)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["scan"], content as byte[] ?? Encoding.UTF8.GetBytes((string)content));
        return SampleModel
            .Load(scratch.Write("a.yaml", $"{Film}measurements:\n- {{kind: rocking, data: scan, {keys}}}\n"))
            .Fit();
    }

    public static FitResult Fits(object content, string keys, params string[] warnings)
    {
        FitResult fit = Fit(content, keys);
        Assert.Equal(10, fit.Model.Parameters[0].Value, 1e-3);
        Assert.Equal(warnings.Length, fit.Warnings.Count);
        Assert.All(fit.Warnings.Zip(warnings), pair =>
            Assert.Contains(pair.Second, pair.First, StringComparison.Ordinal)
        );
        return fit;
    }
}
