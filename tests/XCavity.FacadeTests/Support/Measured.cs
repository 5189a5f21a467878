using System.Text;

namespace XCavity.FacadeTests;

/// <summary>A small measured file, and what is made of it. It has no extension, so only its content tells its format.</summary>
internal sealed class Measured(byte[] content)
{
    public Measured(string text)
        : this(Encoding.UTF8.GetBytes(text)) { }

    /// <summary>As `data` reads it.</summary>
    public DataFile Data => Read(path => DataFile.Load(path));

    /// <summary>In Å, from the energy that it gives.</summary>
    public double Wavelength => 12.39841984332 / Data.EnergyKiloelectronvolts!.Value;

    /// <summary>The grazing angles in degrees, as @file gives them.</summary>
    public double[] Degrees =>
        Read(path => AngleGrid.Parse("@" + path).Select(mrad => mrad * 0.18 / Math.PI).ToArray());

    public IReadOnlyList<string> Scans => Read(path => Assert.IsType<DataScans>(DataFile.Inspect(path)).Names);

    public static Measured Of(PureHDF.H5File file)
    {
        using var stream = new MemoryStream();
        file.Write(stream);
        return new(stream.ToArray());
    }

    public DataFile Scan(string name) => Read(path => DataFile.LoadScan(path, name));

    /// <summary>The points as a fit takes them, with the counts that the detector saw and their exposure.</summary>
    public FitCurve Curve(string keys = "") =>
        Read(path =>
            SampleModel
                .ParseYaml(
                    $"stack: Si\nparameters: {{rate: {{value: 1, min: 0.1, max: 1e9}}}}\nmeasurements:\n- {{kind: rocking, data: '{path}', scale: $rate, {keys}}}\n"
                )
                .Fit()
                .Curves[0]
        );

    /// <summary>It has one warning for each of these words, and no other.</summary>
    public void Warns(params string[] words) =>
        Assert.Collection(
            Data.Warnings,
            [
                .. words.Select(word =>
                    (Action<string>)(warning => Assert.Contains(word, warning, StringComparison.Ordinal))
                ),
            ]
        );

    private T Read<T>(Func<string, T> read)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["scan"], content);
        return read(scratch["scan"]);
    }
}
