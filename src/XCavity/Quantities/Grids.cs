namespace XCavity;

/// <summary>Grazing angles, in mrad.</summary>
public sealed class AngleGrid : Grid
{
    internal AngleGrid(F.Axis axis)
        : base(F.AxisModule.validateAngles(axis).Unwrap()) { }

    /// <summary>Evenly spaced angles in mrad, both ends included.</summary>
    public static AngleGrid FromMilliradians(double first, double last, long count) => new(Range(first, last, count));

    /// <summary>Angles in mrad, in any order.</summary>
    public static AngleGrid FromMilliradians(IEnumerable<double> values) => new(Listed(values));

    /// <summary>Evenly spaced angles in degrees, both ends included.</summary>
    public static AngleGrid FromDegrees(double first, double last, long count) =>
        FromMilliradians(Angle.FromDegrees(first).Milliradians, Angle.FromDegrees(last).Milliradians, count);

    /// <summary>These angles.</summary>
    public static AngleGrid Of(params IEnumerable<Angle> angles) =>
        FromMilliradians(angles.Select(angle => angle.Milliradians));

    /// <summary>Reads an axis in mrad, deg, rad or µrad. With a sample, "min3" is its third rocking minimum.</summary>
    public static AngleGrid Parse(string text, Sample? sample = null) => new(Read(text, sample));

    internal static F.Axis Read(string text, Sample? sample) =>
        F.AxisText.angles(Inputs.Here.Reader, Core.Some(sample?.Value), Given(text)).Unwrap();
}

/// <summary>Detunings from the resonance, in natural linewidths γ.</summary>
public sealed class DetuningGrid : Grid
{
    internal DetuningGrid(F.Axis axis)
        : base(axis) { }

    /// <summary>Evenly spaced detunings in γ, both ends included.</summary>
    public static DetuningGrid FromLinewidths(double first, double last, long count) => new(Range(first, last, count));

    /// <summary>Detunings in γ, in any order.</summary>
    public static DetuningGrid FromLinewidths(IEnumerable<double> values) => new(Listed(values));

    /// <summary>Reads an axis in γ, mm/s, neV, µeV, meV or eV, for this sample's resonance.</summary>
    public static DetuningGrid Parse(string text, Sample sample) =>
        new(F.AxisText.detunings(Inputs.Here.Reader, sample.Value, Given(text)).Unwrap());
}

/// <summary>Depths below the surface, in nm.</summary>
public sealed class DepthGrid : Grid
{
    internal DepthGrid(F.Axis axis)
        : base(axis) { }

    /// <summary>Evenly spaced depths in nm, both ends included.</summary>
    public static DepthGrid FromNanometers(double first, double last, long count) => new(Range(first, last, count));

    /// <summary>Depths in nm, in any order.</summary>
    public static DepthGrid FromNanometers(IEnumerable<double> values) => new(Listed(values));

    /// <summary>Reads an axis in nm, Å, µm or mm.</summary>
    public static DepthGrid Parse(string text) => new(F.AxisText.depths(Inputs.Here.Reader, Given(text)).Unwrap());
}

/// <summary>Times after the pulse, in ns.</summary>
public sealed class TimeGrid : Grid
{
    internal TimeGrid(F.Axis axis)
        : base(axis) { }

    /// <summary>Evenly spaced times in ns, both ends included.</summary>
    public static TimeGrid FromNanoseconds(double first, double last, long count) => new(Range(first, last, count));

    /// <summary>Times in ns, in any order.</summary>
    public static TimeGrid FromNanoseconds(IEnumerable<double> values) => new(Listed(values));

    /// <summary>Reads an axis in ns, fs, ps, µs, ms, s or tau, this sample's lifetime.</summary>
    public static TimeGrid Parse(string text, Sample sample) =>
        new(F.AxisText.times(Inputs.Here.Reader, sample.Value, Given(text)).Unwrap());
}

/// <summary>Photon energies, in keV.</summary>
public sealed class EnergyGrid : Grid
{
    internal EnergyGrid(F.Axis axis)
        : base(F.AxisModule.validateEnergies(axis).Unwrap()) { }

    /// <summary>Evenly spaced energies in keV, both ends included.</summary>
    public static EnergyGrid FromKiloelectronvolts(double first, double last, long count) =>
        new(Range(first, last, count));

    /// <summary>Energies in keV, in any order.</summary>
    public static EnergyGrid FromKiloelectronvolts(IEnumerable<double> values) => new(Listed(values));

    /// <summary>Reads an axis in keV or eV.</summary>
    public static EnergyGrid Parse(string text) => new(F.AxisText.energies(Inputs.Here.Reader, Given(text)).Unwrap());
}

/// <summary>Plain numbers, such as the values of a parameter.</summary>
public sealed class ValueGrid : Grid
{
    internal ValueGrid(F.Axis axis)
        : base(axis) { }

    /// <summary>The names that its numbers stand for, or none.</summary>
    public IReadOnlyList<string> Materials { get; private init; } = [];

    /// <summary>Evenly spaced values, both ends included.</summary>
    public static ValueGrid From(double first, double last, long count) => new(Range(first, last, count));

    /// <summary>Values in any order.</summary>
    public static ValueGrid From(IEnumerable<double> values) => new(Listed(values));

    /// <summary>The materials of a parameter that is one. The grid's numbers count them from 1.</summary>
    public static ValueGrid OfMaterials(params IEnumerable<string> names)
    {
        string[] all = [.. names];
        return new(Listed(all.Select((_, i) => i + 1.0))) { Materials = all };
    }

    /// <summary>Reads an axis without a unit.</summary>
    public static ValueGrid Parse(string text) => new(F.AxisText.numbers(Inputs.Here.Reader, Given(text)).Unwrap());
}
