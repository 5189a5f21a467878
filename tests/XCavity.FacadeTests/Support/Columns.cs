using System.Numerics;

namespace XCavity.FacadeTests;

/// <summary>Holds the columns of a table to expected values, one by one, and at the end knows whether it saw all.</summary>
internal sealed class Columns(ResultTable table, double tolerance = 1e-9)
{
    private readonly HashSet<string> seen = [];

    /// <summary>A command's result, in this process. Each option is written as "angle=2,3".</summary>
    public static SampleResult Observe(Sample sample, string command, params string[] options) =>
        sample.Observe(Observable.Parse(command, Options(options), sample).Single());

    public static Columns Of(Sample sample, string command, params string[] options) =>
        new(Observe(sample, command, options).ToTable());

    public static Dictionary<string, string> Options(params string[] options) =>
        options.Select(option => option.Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[1]);

    /// <summary>The tolerance is a share of the largest expected value, or absolute where all are 0.</summary>
    public static void Near(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double tolerance = 1e-9,
        string what = ""
    )
    {
        double[] wanted = [.. expected],
            found = [.. actual];
        Assert.True(
            wanted.Length > 0 && wanted.Length == found.Length,
            $"{what} has {found.Length} values, not {wanted.Length}"
        );
        double size = wanted.Max(Math.Abs) is > 0 and var largest ? largest : 1;
        for (int i = 0; i < wanted.Length; i++)
        {
            Assert.True(
                Math.Abs(wanted[i] - found[i]) <= tolerance * size,
                $"{what}[{i}] is {found[i]}, not {wanted[i]}"
            );
        }
    }

    public Columns Has(string name, IEnumerable<double> expected, double? within = null)
    {
        seen.Add(name);
        Near(expected, table[name].ToArray(), within ?? tolerance, name);
        return this;
    }

    public Columns Has(string stem, IEnumerable<Complex> expected, double? within = null)
    {
        Complex[] all = [.. expected];
        seen.UnionWith([stem + "_re", stem + "_im"]);
        Near(
            all.Select(z => z.Real).Concat(all.Select(z => z.Imaginary)),
            table[stem + "_re"].ToArray().Concat(table[stem + "_im"].ToArray()),
            within ?? tolerance,
            stem
        );
        return this;
    }

    public Columns Has(string name, IEnumerable<string> expected)
    {
        seen.Add(name);
        Assert.Equal(expected, table[name].Labels!);
        return this;
    }

    /// <summary>Several columns, from rows of named values.</summary>
    public Columns HasRows(IEnumerable<IEnumerable<(string Name, double Value)>> rows, double? within = null)
    {
        foreach (var column in rows.SelectMany(row => row).GroupBy(cell => cell.Name, cell => cell.Value))
            Has(column.Key, column, within);
        return this;
    }

    /// <summary>Fails for a column that was held to nothing, other than those that the test looks at by itself.</summary>
    public void AndNoOthers(params string[] but) =>
        Assert.Empty(table.Columns.Select(column => column.Name).Except(seen).Except(but));
}
