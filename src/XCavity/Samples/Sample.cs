using System.Diagnostics.CodeAnalysis;

namespace XCavity;

/// <summary>A film of one material.</summary>
/// <param name="Material">What it is made of.</param>
/// <param name="ThicknessNanometers">It may be 0.</param>
/// <param name="RoughnessNanometers">The rms roughness of its upper interface.</param>
public sealed record Layer(Material Material, double ThicknessNanometers, double RoughnessNanometers = 0);

/// <summary>How the layer formalism treats a rough interface. Fields, Green's functions and modes are always graded.</summary>
public enum RoughnessModel
{
    /// <summary>Each Fresnel coefficient is multiplied by exp(−2 q_i q_j σ²).</summary>
    NevotCroce,

    /// <summary>The materials mix along error functions, in thin slices.</summary>
    Graded,
}

/// <summary>
/// A validated layer stack at one photon energy. Immutable, and safe to share between threads.
/// Amplitudes are for an incident amplitude of 1, and time runs as e^(−iωt).
/// Bad input throws <see cref="InputException"/>.
/// </summary>
public sealed partial class Sample
{
    /// <summary>Layers from the top down on a substrate.</summary>
    /// <param name="layers">There may be none.</param>
    /// <param name="substrate">The half space below.</param>
    /// <param name="substrateRoughnessNanometers">The rms roughness of its surface.</param>
    public Sample(IEnumerable<Layer> layers, Material substrate, double substrateRoughnessNanometers = 0)
        : this(Build(layers, F.Substrate.NewBulk(substrate.Value, substrateRoughnessNanometers))) { }

    internal Sample(F.Sample value) => Value = value;

    /// <summary>The layers from the top down, without ambient and substrate.</summary>
    public IReadOnlyList<Layer> Layers =>
        field ??= [.. Value.Layers.Select(film => new Layer(new(film.Material), film.Thickness, film.Roughness))];

    /// <summary>The half space below, or null for a perfect mirror.</summary>
    public Material? Substrate => Value.Substrate is F.Substrate.Bulk bulk ? new(bulk.material) : null;

    /// <summary>The photon energy: the resonance unless another was set, or else 14.4125 keV.</summary>
    public double EnergyKiloelectronvolts => Value.Energy;

    /// <summary>The natural linewidth γ, or null where nothing resonates.</summary>
    public double? LinewidthNanoelectronvolts => Value.Linewidth?.Value;

    /// <summary>The natural lifetime τ = ħ/γ, or null where nothing resonates.</summary>
    public double? LifetimeNanoseconds => Value.Lifetime?.Value;

    /// <summary>What was assumed, or may be inexact.</summary>
    public IReadOnlyList<string> Warnings => [.. Value.Warnings];

    /// <summary>The same warnings as data.</summary>
    public IReadOnlyList<Warning> WarningDetails => Warning.Of(Value.WarningDetails);

    internal F.Sample Value { get; }

    /// <summary>Reads a stack, top first and in nm, as "Pt 3 | C 10.5 | 57Fe 3 | C 21 | Pt 10 | Si".</summary>
    public static Sample Parse(string stack) =>
        new(F.SampleModule.parse(stack ?? throw new ArgumentNullException(nameof(stack))).Unwrap());

    /// <summary>As <see cref="Parse"/>, but returns whether the text is a valid stack.</summary>
    public static bool TryParse(string? stack, [NotNullWhen(true)] out Sample? sample) =>
        Core.Try(stack, Parse, out sample);

    /// <summary>Reads a sample file, the model in an .ort header, or the sample that a result file records.</summary>
    public static Sample Load(string path) => SampleModel.Load(path).Sample;

    /// <summary>Layers from the top down on a perfect mirror.</summary>
    public static Sample OnMirror(IEnumerable<Layer> layers) => new(Build(layers, F.Substrate.Mirror));

    /// <summary>Wraps a sample of the F# core, for scripts.</summary>
    public static Sample FromCore(F.Sample sample) => new(sample);

    /// <summary>The same sample for the F# core, for scripts.</summary>
    public F.Sample ToCore() => Value;

    /// <summary>The sample under another medium. Angles are measured inside it, and its absorption is left out.</summary>
    public Sample WithAmbient(Material ambient) => new(F.SampleModule.withAmbient(ambient.Value, Value).Unwrap());

    /// <summary>The sample with another roughness model.</summary>
    public Sample WithRoughnessModel(RoughnessModel model) =>
        new(
            F.SampleModule.withRoughnessModel(
                model == RoughnessModel.Graded ? F.RoughnessModel.Graded : F.RoughnessModel.NevotCroce,
                Value
            )
        );

    /// <summary>The sample at another photon energy, for rocking curves, fields and level schemes.</summary>
    public Sample WithEnergy(double kiloelectronvolts) =>
        new(F.SampleModule.withEnergy(kiloelectronvolts, Value).Unwrap());

    /// <summary>Angles through total reflection and the first five minima.</summary>
    public AngleGrid SuggestAngles(int count = 1000) => new(F.Ranges.angles(count, Value).Unwrap());

    /// <summary>The first rocking minimum, or the critical angle of a sample that has none.</summary>
    public Angle SuggestAngle() => Angle.FromMilliradians(F.Ranges.angle(Value).Unwrap());

    /// <summary>Detunings that hold the resonance at these angles. They are evenly spaced, unless a line is so narrow that it needs more points around it.</summary>
    public DetuningGrid SuggestDetunings(AngleGrid angles, int count = 401) =>
        new(F.Ranges.detunings(count, angles.Axis, Value).Unwrap());

    /// <summary>Two lifetimes or, with an angle, the time that the collective decay takes there; finely enough for the fastest beat.</summary>
    public TimeGrid SuggestTimes(Angle? burstAt = null) =>
        new(F.Ranges.times((burstAt?.Milliradians).Option(), Value).Unwrap());

    /// <summary>Depths through all layers, with a margin on both sides.</summary>
    public DepthGrid SuggestDepths() => new(F.Ranges.depths(Value));

    /// <summary>Writes a sample file, .yaml or .json, with every default resolved.</summary>
    public void Save(string path) => SampleFiles.Write(path, F.SampleModule.toDocument(Value));

    /// <summary>The stack in one line, without its roughness.</summary>
    public override string ToString() => F.SampleModule.outline(Value);

    /// <summary>An endless sequence is cut off well past the core's limit, which then refuses it.</summary>
    private static F.Sample Build(IEnumerable<Layer> layers, F.Substrate substrate) =>
        F
            .SampleModule.create(
                Core.List(
                    layers
                        .Take(1 << 21)
                        .Select(layer => new F.Layer(
                            layer.Material.Value,
                            layer.ThicknessNanometers,
                            layer.RoughnessNanometers
                        ))
                ),
                substrate
            )
            .Unwrap();
}
