using System.Globalization;
using System.Numerics;

namespace XCavity.FacadeTests;

/// <summary>
/// A smooth stack of the paper's materials under σ light, from the wave equation alone. It shares no code with the
/// product. Angles are in mrad, and may be complex.
/// </summary>
internal sealed class Textbook
{
    public const string OneLayer = "Pt 2.2 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si";

    public const string TwoLayers = "Pt 2.2 | C 9 | 57Fe 0.5 | C 8 | 57Fe 0.8 | C 15 | Pt 13 | Si";

    public const double Strength = 0.000110795;

    /// <summary>k of 57Fe in 1/nm.</summary>
    public const double WaveNumber = 14.4125 / 0.1973269804593025;

    /// <summary>τ of 57Fe in ns.</summary>
    public const double Lifetime = 98.3 / 0.6931471805599453;

    private static readonly Complex I = Complex.ImaginaryOne;

    private static readonly Dictionary<string, (double Delta, double Beta)> Indices = new()
    {
        ["Pt"] = (1.71237e-05, 2.5171e-06),
        ["C"] = (2.2567e-06, 1.234e-09),
        ["57Fe"] = (7.3257e-06, 3.341e-07),
        ["Si"] = (2.33e-06, 1.75e-08),
    };

    private readonly string stack;
    private readonly string substrate;
    private readonly (string Name, double Top, double Bottom)[] films;

    public Textbook(string stack)
    {
        string[][] parts = [.. stack.Split(" | ").Select(part => part.Split(' '))];
        double depth = 0;
        (this.stack, substrate) = (stack, parts[^1][0]);
        films =
        [
            .. parts[..^1]
                .Select(part => (part[0], depth, depth += double.Parse(part[1], CultureInfo.InvariantCulture))),
        ];
    }

    /// <summary>k in 1/nm.</summary>
    public double K { get; init; } = WaveNumber;

    /// <summary>The same stack for the product.</summary>
    public Sample Sample => SampleModel.ParseYaml(Yaml(stack)).Sample;

    /// <summary>The depth and the amplitude k√(Sd) of each layer of nuclei.</summary>
    public (double Depth, double Amplitude)[] Ensembles =>
        [
            .. films
                .Where(film => film.Name == "57Fe")
                .Select(film => (0.5 * (film.Top + film.Bottom), K * Math.Sqrt(Strength * (film.Bottom - film.Top)))),
        ];

    private double Floor => films.Length == 0 ? 0 : films[^1].Bottom;

    /// <summary>A sample file with these materials. The 57Fe has the sites that are given.</summary>
    public static string Yaml(string stack, string sites = "{}") =>
        $"stack: {stack}\nmaterials:\n"
        + string.Concat(
            Indices.Select(each =>
                FormattableString.Invariant($"  {each.Key}: {{delta: {each.Value.Delta}, beta: {each.Value.Beta}")
                + (
                    each.Key == "57Fe"
                        ? FormattableString.Invariant(
                            $", resonance: {{isotope: 57Fe, strength: {Strength}, sites: [{sites}]}}}}\n"
                        )
                        : "}\n"
                )
            )
        );

    public static double Abs2(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>The six lines of 57Fe in γ, rising, from its g-factors. The second and the fifth keep m.</summary>
    public static double[] Sextet(double tesla) =>
        [
            .. new (double Ground, double Excited)[] { (-1, -3), (-1, -1), (-1, 1), (1, -1), (1, 1), (1, 3) }.Select(
                m =>
                    0.5
                    * (0.18121 * m.Ground + 0.10353 * m.Excited)
                    * tesla
                    * 31.5245125844
                    * Lifetime
                    / 658.2119569509067
            ),
        ];

    /// <summary>The mean of f under a Gaussian of this FWHM, as a plain sum out to 6σ.</summary>
    public static double Blurred(Func<double, double> f, double centre, double fwhm, int steps = 60)
    {
        double[] points = [.. Enumerable.Range(-steps, 2 * steps + 1).Select(i => 6.0 * i / steps)];
        return points.Sum(x => Math.Exp(-0.5 * x * x) * f(centre + x * fwhm / Math.Sqrt(8 * Math.Log(2))))
            / points.Sum(x => Math.Exp(-0.5 * x * x));
    }

    /// <summary>The residue of f at a pole, from a circle around it.</summary>
    public static Complex Residue(Func<Complex, Complex> f, Complex pole) =>
        Enumerable
            .Range(0, 16)
            .Select(i => Complex.FromPolarCoordinates(0.05 * pole.Imaginary, i * Math.PI / 8))
            .Aggregate(Complex.Zero, (sum, step) => sum + f(pole + step) * step) / 16;

    public Complex Reflection(Complex angle, double? detuning = null) => Field(angle, 0, detuning) - 1;

    public double Reflectance(double angle, double? detuning = null) => Abs2(Reflection(angle, detuning));

    public Complex Transmission(double angle, double? detuning = null) => Field(angle, Floor, detuning);

    public double Transmittance(double angle, double? detuning = null) =>
        Abs2(Transmission(angle, detuning)) * (Q(substrate, angle, detuning) / Q0(angle)).Real;

    public Complex Field(Complex angle, double depth, double? detuning = null) =>
        Downward(angle, depth, detuning).E / Incident(angle, detuning);

    /// <summary>(k²/q₀) ∫ Im χ |E|² dz over one layer, counted from 1, for its nuclei or its electrons.</summary>
    public double Absorption(double angle, int layer, bool isNuclear, double? detuning = null)
    {
        var (name, top, bottom) = films[layer - 1];
        double loss = (isNuclear ? Chi(name, detuning) - Chi(name, null) : Chi(name, null)).Imaginary;
        return (K * K / Q0(angle).Real * loss)
            * MathNet.Numerics.Integrate.GaussLegendre(z => Abs2(Field(angle, z, detuning)), top, bottom, 20);
    }

    /// <summary>K between two ensembles, counted from 0: −a a′ G(z, z′).</summary>
    public Complex Coupling(Complex angle, int i, int j)
    {
        var (upper, lower) = (Ensembles[Math.Min(i, j)], Ensembles[Math.Max(i, j)]);
        Complex upward = Carry(angle, null, (1, -I * Q0(angle)), 0, upper.Depth).E;
        return -upper.Amplitude * lower.Amplitude * I / (2 * Q0(angle)) * upward * Field(angle, lower.Depth);
    }

    public Complex Drive(double angle, int i) =>
        Ensembles[i].Amplitude * Field(angle, Ensembles[i].Depth) / Complex.Sqrt(2 * Q0(angle));

    /// <summary>r of the level scheme with one ensemble.</summary>
    public Complex OneLevel(double angle, double detuning) =>
        Reflection(angle) - I * Drive(angle, 0) * Drive(angle, 0) / (detuning + 0.5 * I - Coupling(angle, 0, 0));

    /// <summary>The same against the time in ns.</summary>
    public Complex OneLevelAfter(double angle, double time) =>
        -Drive(angle, 0) * Drive(angle, 0) * Complex.Exp((-I * Coupling(angle, 0, 0) - 0.5) * time / Lifetime);

    /// <summary>The columns of `scheme`, in their order.</summary>
    public IEnumerable<(string Name, double Value)> Scheme(double angle)
    {
        Complex r = Reflection(angle);
        List<(string, double)> row =
        [
            ("angle_mrad", angle),
            ("R0", Abs2(r)),
            ("r0_re", r.Real),
            ("r0_im", r.Imaginary),
        ];
        for (int i = 0; i < Ensembles.Length; i++)
        {
            for (int j = 0; j < Ensembles.Length; j++)
            {
                Complex k = Coupling(angle, i, j);
                row.AddRange([($"shift_{i + 1}_{j + 1}", k.Real), ($"decay_{i + 1}_{j + 1}", -2 * k.Imaginary)]);
            }
            row.AddRange([
                ($"drive_{i + 1}_re", Drive(angle, i).Real),
                ($"drive_{i + 1}_im", Drive(angle, i).Imaginary),
            ]);
        }
        return row;
    }

    /// <summary>The poles of r for two ensembles, the wider first: eigenvalues of K − i/2, each with its residue.</summary>
    public (Complex Pole, Complex Residue)[] Poles(double angle)
    {
        var (a, b, d) = (Coupling(angle, 0, 0), Coupling(angle, 0, 1), Coupling(angle, 1, 1));
        Complex root = Complex.Sqrt(0.25 * (a - d) * (a - d) + b * b);
        return
        [
            .. from value in new[] { 0.5 * (a + d) + root, 0.5 * (a + d) - root }
            orderby value.Imaginary
            let driven = b * Drive(angle, 0) + (value - a) * Drive(angle, 1)
            select (value - 0.5 * I, -I * driven * driven / (b * b + (value - a) * (value - a))),
        ];
    }

    /// <summary>The minima of R above carbon's critical angle: on a grid, and then by thirds.</summary>
    public double[] Minima(int count) =>
        [
            .. Enumerable
                .Range(0, 2000)
                .Select(i => 2.2 + 0.005 * i)
                .Where(at => Reflectance(at) < Math.Min(Reflectance(at - 0.005), Reflectance(at + 0.005)))
                .Take(count)
                .Select(at =>
                {
                    var (low, high) = (at - 0.005, at + 0.005);
                    while (high - low > 1e-9)
                    {
                        var (left, right) = ((2 * low + high) / 3, (low + 2 * high) / 3);
                        (low, high) = Reflectance(left) < Reflectance(right) ? (low, right) : (left, high);
                    }
                    return low;
                }),
        ];

    /// <summary>The modes that lie beside the first minima.</summary>
    public Complex[] Modes(int count) => [.. Minima(count).Select(start => ModeNear(start))];

    /// <summary>An angle at which no light comes in, by Newton's method.</summary>
    public Complex ModeNear(Complex angle)
    {
        for (int step = 0; step < 30; step++)
            angle -= 2e-6 * Incident(angle, null) / (Incident(angle + 1e-6, null) - Incident(angle - 1e-6, null));
        return angle;
    }

    private static Complex Chi(string name, double? detuning)
    {
        Complex m = new(-Indices[name].Delta, Indices[name].Beta);
        return m * (2 + m) - (name == "57Fe" && detuning is { } at ? Strength / new Complex(at, 0.5) : 0);
    }

    private Complex Q0(Complex angle) => K * Complex.Sin(1e-3 * angle);

    private Complex Q(string name, Complex angle, double? detuning) =>
        Complex.Sqrt(Q0(angle) * Q0(angle) + K * K * Chi(name, detuning));

    private Complex Incident(Complex angle, double? detuning)
    {
        var (e, slope) = Downward(angle, 0, detuning);
        return 0.5 * (e + slope / (I * Q0(angle)));
    }

    /// <summary>The solution that only leaves through the substrate.</summary>
    private (Complex E, Complex Slope) Downward(Complex angle, double depth, double? detuning) =>
        Carry(angle, detuning, (1, I * Q(substrate, angle, detuning)), Floor, depth);

    /// <summary>Solves E″ + q²E = 0 from one depth to another.</summary>
    private (Complex E, Complex Slope) Carry(
        Complex angle,
        double? detuning,
        (Complex E, Complex Slope) wave,
        double from,
        double to
    )
    {
        (string Name, double Top, double Bottom)[] media = [("", -1e9, 0), .. films, (substrate, Floor, 1e9)];
        foreach (var (name, top, bottom) in to < from ? Enumerable.Reverse(media) : media)
        {
            Complex q = name == "" ? Q0(angle) : Q(name, angle, detuning),
                phase = q * (Math.Clamp(to, top, bottom) - Math.Clamp(from, top, bottom));
            var (cos, sin) = (Complex.Cos(phase), Complex.Sin(phase));
            wave = (wave.E * cos + wave.Slope * sin / q, wave.Slope * cos - wave.E * q * sin);
        }
        return wave;
    }
}
