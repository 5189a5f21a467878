namespace XCavity;

/// <summary>What the detector counts, for unit incident flux. R + T + ΣA = 1.</summary>
public sealed record Signal
{
    private Signal(F.Signal value) => Value = value;

    /// <summary>The reflected light: the columns R, r_re and r_im.</summary>
    public static Signal Reflection { get; } = new(F.SignalModule.reflection);

    /// <summary>The flux at the top of the substrate: the columns T, t_re and t_im.</summary>
    public static Signal Transmission { get; } = new(F.SignalModule.transmission);

    internal F.Signal Value { get; }

    /// <summary>The column A: what the nuclei absorb in these layers, counted from 1 at the top; with none, in all.</summary>
    public static Signal NuclearAbsorption(params IEnumerable<int> layers) =>
        new(F.SignalModule.nuclearAbsorption(Core.List(layers)));

    /// <summary>The column A: what the electrons absorb in these layers, counted from 1 at the top; with none, in all.</summary>
    public static Signal ElectronicAbsorption(params IEnumerable<int> layers) =>
        new(F.SignalModule.electronicAbsorption(Core.List(layers)));
}

/// <summary>The line of a Mössbauer source, which a spectrum is averaged over. Widths are FWHM, in γ.</summary>
public sealed record SourceLine
{
    internal SourceLine(F.SourceLine value) => Value = value;

    internal F.SourceLine Value { get; }

    /// <summary>A radioactive source.</summary>
    public static SourceLine Lorentzian(double width) => new(F.SourceLineModule.lorentzian(width));

    /// <summary>A synchrotron Mössbauer source.</summary>
    public static SourceLine LorentzianSquared(double width) => new(F.SourceLineModule.lorentzianSquared(width));

    /// <summary>A Gaussian line.</summary>
    public static SourceLine Gaussian(double width) => new(F.SourceLineModule.gaussian(width));

    /// <summary>Linear between its points, and 0 outside. The intensities have any scale.</summary>
    public static SourceLine FromTable(DetuningGrid detunings, IEnumerable<double> intensities) =>
        new(F.SourceLineModule.table(detunings.ToArray(), [.. intensities]));

    /// <summary>As --source writes it.</summary>
    public override string ToString() => Value.ToString();
}

/// <summary>A reference absorber on a drive: a foil at normal incidence, ahead of the sample.</summary>
/// <param name="Foil">Its stack ends in vacuum.</param>
/// <param name="Doppler">How far the drive moves its lines up.</param>
public sealed record Reference(Sample Foil, DetuningGrid Doppler);
