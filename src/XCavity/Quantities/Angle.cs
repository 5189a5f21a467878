using System.Globalization;

namespace XCavity;

/// <summary>An angle. As an angle of incidence it is the grazing angle, from the surface.</summary>
public readonly record struct Angle
{
    private Angle(double milliradians) =>
        Milliradians = double.IsFinite(milliradians)
            ? milliradians
            : throw new InputException("An angle must be a finite number.");

    /// <summary>The angle in mrad.</summary>
    public double Milliradians { get; }

    /// <summary>The angle in rad.</summary>
    public double Radians => Milliradians * 1e-3;

    /// <summary>The angle in degrees.</summary>
    public double Degrees => Milliradians * 0.18 / Math.PI;

    /// <summary>An angle in mrad.</summary>
    public static Angle FromMilliradians(double milliradians) => new(milliradians);

    /// <summary>An angle in rad.</summary>
    public static Angle FromRadians(double radians) => new(radians * 1e3);

    /// <summary>An angle in degrees.</summary>
    public static Angle FromDegrees(double degrees) => new(degrees * (Math.PI / 0.18));

    /// <summary>Reads "3.5" (in mrad), "0.2 deg" or, with a sample, "min3" for its third rocking minimum.</summary>
    public static Angle Parse(string text, Sample? sample = null) =>
        AngleGrid.Read(text, sample) is var axis && axis.Count == 1
            ? new(F.AxisModule.item(0, axis))
            : throw new InputException($"Give one angle here, not {axis.Count}.");

    internal F.Axis Axis => F.AxisModule.single(Milliradians);

    /// <summary>As <see cref="Parse"/>, but returns whether the text is an angle.</summary>
    public static bool TryParse(string? text, out Angle angle) => Core.Try(text, given => Parse(given), out angle);

    /// <summary>The angle in mrad with its unit, in any locale.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Milliradians} mrad");
}
