using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class GridsTests
{
    public static void AnAxisFromAFileSkipsAnIndexAndACountOfPoints()
    {
        using var scratch = new Scratch();
        foreach (string text in new[] { ",angle_mrad,counts\n0,2.5,9\n1,3.5,8\n", "2\n2.5 9\n3.5 8\n" })
            Assert.Equal([2.5, 3.5], AngleGrid.Parse("@" + scratch.Write("a.csv", text)).ToArray());
    }

    public static void EveryUnitOfAnAxisHasItsSize()
    {
        static void Sizes(Func<string, Grid> parse, params (string Unit, double Size)[] units) =>
            Assert.All(units, unit => Assert.Equal(1, parse("1 " + unit.Unit)[0] / unit.Size, 1e-12));
        const double Degree = 1e3 * Math.PI / 180,
            NeV = Textbook.Lifetime / 658.2119569509067;
        Sample iron = Sample.Parse("57Fe");
        Sizes(
            text => AngleGrid.Parse(text),
            ("mrad", 1),
            ("rad", 1e3),
            ("urad", 1e-3),
            ("deg", Degree),
            ("mdeg", Degree / 1e3),
            ("arcsec", Degree / 60 / 60)
        );
        Sizes(DepthGrid.Parse, ("pm", 1e-3), ("angstrom", 0.1), ("nm", 1), ("um", 1e3), ("mm", 1e6));
        Sizes(
            text => DetuningGrid.Parse(text, iron),
            ("gamma", 1),
            ("neV", NeV),
            ("ueV", 1e3 * NeV),
            ("meV", 1e6 * NeV),
            ("eV", 1e9 * NeV),
            ("mm/s", 14.4125e12 / 2.99792458e11 * NeV)
        );
        Sizes(
            text => TimeGrid.Parse(text, iron),
            ("fs", 1e-6),
            ("ps", 1e-3),
            ("ns", 1),
            ("us", 1e3),
            ("ms", 1e6),
            ("s", 1e9),
            ("tau", Textbook.Lifetime)
        );
    }

    public static void UnitsOfAnAxisAreConverted()
    {
        Assert.Equal(31.07435776476, DetuningGrid.Parse("-3:3:7 mm/s", Paper)[6], 1e-9);
        Assert.Equal(0.6463735018261, DetuningGrid.Parse("3neV", Paper)[0], 1e-11);
        using var scratch = new Scratch();
        AngleGrid halved = AngleGrid.Parse("@" + scratch.Write("a.csv", "2theta (deg),counts\n0.2,5\n"));
        Assert.Equal(0.1 * Math.PI / 0.18, Assert.Single(halved), 1e-15);
        Assert.Equal([2e-3], AngleGrid.Parse("@" + scratch.Write("b.dat", "2\n") + " µrad"));
        Assert.Equal([0.2, 2.5], DepthGrid.Parse("2,25Å"));
        Assert.Equal(98.3 / Math.Log(2), TimeGrid.Parse("1tau", Paper)[0], 1e-10);
    }
}
