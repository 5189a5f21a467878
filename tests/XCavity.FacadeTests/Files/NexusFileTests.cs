using System.Numerics;
using PureHDF;
using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

/// <summary>The file as another program reads it: a round trip through our own reader hides what both get wrong.</summary>
public static class NexusFileTests
{
    private static readonly Sample HalfSpace = new([], Material.FromIndex("nuclei", 0, 0).WithStrength("57Fe", 1e-4));

    public static void ANexusMapHasTheShapeOfItsAxes()
    {
        using var scratch = new Scratch();
        double[] angles = [2, 3, 4],
            detunings = [-20, -5, 0, 10, 40];
        HalfSpace
            .SpectrumMap(AngleGrid.FromMilliradians(angles), DetuningGrid.FromLinewidths(detunings))
            .Save(scratch["map.h5"]);
        using var file = H5File.OpenRead(scratch["map.h5"]);
        IH5Group data = file.Group("/entry/data");
        IH5Dataset signal = data.Dataset(data.Attribute("signal").Read<string>());
        Assert.Equal(
            [angles, detunings],
            data.Attribute("axes").Read<string[]>().Select(name => data.Dataset(name).Read<double[]>())
        );
        Assert.Equal([3UL, 5UL], signal.Space.Dimensions);
        Assert.Equal(
            from angle in angles
            from detuning in detunings
            let w = Complex.Sqrt(1 - 1e-4 / Math.Pow(Math.Sin(1e-3 * angle), 2) / new Complex(detuning, 0.5))
            select Math.Pow(((1 - w) / (1 + w)).Magnitude, 2),
            signal.Read<double[]>(),
            AreSame
        );
    }
}
