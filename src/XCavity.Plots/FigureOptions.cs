namespace XCavity.Plots;

/// <summary>How the values of a curve, or the colours of a map, are spaced.</summary>
public enum FigureScale
{
    /// <summary>Evenly.</summary>
    Linear,

    /// <summary>By decades.</summary>
    Logarithmic,
}

/// <summary>What a result's figure shows, and in which units.</summary>
public sealed record FigureOptions
{
    /// <summary>
    /// The unit for each of angle, detuning, doppler, time, depth and energy that is not to have its usual one: as "deg",
    /// or as the axis was typed, as "-10:10:401mm/s" or "@scan.dat".
    /// </summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    /// <summary>The columns to draw, each in a panel of its own; by default those that matter most.</summary>
    public IReadOnlyList<string> Quantities { get; init; } = [];

    /// <summary>Where an @file among the units is read.</summary>
    internal Inputs Inputs { get; init; } = Inputs.Here;
}
