using System.Globalization;
using System.Text.RegularExpressions;

namespace XCavity.Plots;

/// <summary>The words of a table's figure: what its columns are called, in the reader's units, and what it was made with.</summary>
internal sealed class Captions
{
    private readonly ResultTable table;
    private readonly Dictionary<string, F.AxisUnit> units = [];

    /// <summary>A result's own sample has its materials' names as they were given, which a table may have had to respell.</summary>
    public Captions(ResultTable table, FigureOptions options, Sample? sample = null)
    {
        (this.table, Sample) = (table, sample ?? table.Sample);
        foreach (var (option, text) in options.Units.Where(_ => Sample is not null))
        {
            if (F.AxisUnitModule.ofText(options.Inputs.Reader, Sample!.ToCore(), option, text).Unwrap() is { } unit)
                units[option] = unit.Value;
        }
    }

    public Sample? Sample { get; }

    /// <summary>The stack; for a family of samples, with its $names.</summary>
    public string Title =>
        table.Kind is "sweep" or "frontier" && table.Definition?.Get("stack")?.Text is [_, ..] stack
            ? stack
            : Sample?.ToString()
                ?? Path.GetFileName(table.Setting("data"))
                    + (table.Setting("scan") is { } scan ? ", scan " + scan : "");

    /// <summary>A column's label with its unit.</summary>
    public static Quantity Of(F.Heading heading) => new(heading.Label, Spelt(heading.Unit));

    /// <summary>The same for the column of this name in the tables of a command.</summary>
    public static Quantity Of(string name, string command = "") => Of(F.HeadingModule.find(command, name));

    /// <summary>"nm" for a parameter that is a thickness in the stack of a sample file with no unit of its own; else "".</summary>
    public static string UnitOf(string parameter, F.Node? document) =>
        document?.Get("globals")?.Get("length_unit") is null
        && Regex.IsMatch(document?.Get("stack")?.Text ?? "", $@"[^|(\s]\s+\${Regex.Escape(parameter)}\s*([|)]|$)")
            ? "nm"
            : "";

    /// <summary>An axis in a unit that was typed or measured.</summary>
    public static Quantity In(Quantity usual, F.AxisUnit? unit) =>
        unit is null
            ? usual
            : new(
                unit.Symbol switch
                {
                    "q" => "Momentum transfer q",
                    "2θ" => "Scattering angle 2θ",
                    _ => usual.Name,
                },
                Spelt(unit.Name)
            );

    public static string Spelt(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "deg" or "degree" or "degrees" => "°",
            "gamma" => "γ",
            "gamma^0.5" => "√γ",
            "tau" => "τ",
            "urad" or "us" or "um" or "uev" => "µ" + unit[1..],
            "a" or "aa" or "ang" or "angstrom" => "Å",
            "1/angstrom" or "1/å" or "1/a" or "a^-1" or "å^-1" => "Å⁻¹",
            "1/nm" or "nm^-1" => "nm⁻¹",
            _ => unit,
        };

    public Quantity Of(Column column) =>
        In(
            column.Unit is "" ? new(column.Label, UnitOf(column.Name, table.Definition)) : Of(column.Heading),
            units.GetValueOrDefault(column.Heading.Option)
        ) with
        {
            Words = column.Words.Count > 0 ? column.Words : null,
        };

    public Quantity Named(string column) =>
        In(Of(column), units.GetValueOrDefault(F.HeadingModule.find("", column).Option));

    /// <summary>Turns a column's values into the reader's unit.</summary>
    public Func<double, double> Convert(string column) =>
        units.TryGetValue(F.HeadingModule.find("", column).Option, out F.AxisUnit? unit)
            ? unit.Convert
            : value => value;

    public double[] Values(Column column) => [.. column.ToArray().Select(Convert(column.Name))];

    /// <summary>The settings that shape the result, with every axis that has one value. A default is not named.</summary>
    public string Conditions()
    {
        IEnumerable<string> Fixed(F.Heading axis)
        {
            string? text = table.Setting(axis.Option);
            if (
                double.TryParse(
                    text?.Replace(" mrad", "", StringComparison.Ordinal),
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out double value
                )
            )
            {
                yield return axis.Option == "angle" && value > 200 && !units.ContainsKey(axis.Option)
                    ? $"θ = {Numbers.Of(Angle.FromMilliradians(value).Degrees)}°"
                    : Named(axis.Name).At(Convert(axis.Name)(value), axis.Option == "energy" ? 6 : 4);
            }
            else if (text is ['m', ..])
            {
                yield return text.StartsWith("min", StringComparison.Ordinal)
                    ? "at minimum " + text[3..]
                    : "at mode " + text[4..];
            }
            else if (
                axis.Option == "energy"
                && text is null
                && Sample is not null
                && table.Kind is "rocking" or "minima" or "field" or "modes"
            )
            {
                yield return Named(axis.Name).At(Convert(axis.Name)(Sample.EnergyKiloelectronvolts), 6);
            }
            else if (axis.Option == "detuning" && text is null && table.Kind == "field")
            {
                yield return "off resonance";
            }
        }

        return string.Join(
            ", ",
            F.HeadingModule.axes.SelectMany(Fixed)
                .Concat(table.Settings.Select(setting => Phrase(setting.Key, setting.Value)).OfType<string>())
        );
    }

    private static string Polarized(string name) =>
        name switch
        {
            "sigma" => "σ",
            "pi" => "π",
            "plus" => "circular +",
            "minus" => "circular −",
            _ => name,
        };

    private string? Phrase(string key, string value)
    {
        string Rounded(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? Numbers.Of(number)
                : text;
        string shown = string.Join(' ', value.Split(' ').Select(Rounded));
        return key switch
        {
            "polarization" when value == "unpolarized" => value,
            "polarization" when value != "sigma" || table.Setting("analyzer") is not null => Polarized(value) + " in",
            "analyzer" => "analyzer " + Polarized(value),
            "method" when value != "layers" => "method " + value,
            "ensembles" => value == "1" ? "1 ensemble a layer" : value + " ensembles a layer",
            "levels" => "one level an ensemble",
            "signal" when value != "transmission" || table.Kind == "time" => value.Replace('-', ' '),
            "source" when value.Split(':') is [var shape, var width] =>
                $"source {shape.Replace("2", "²", StringComparison.Ordinal)} of {Rounded(width)} γ",
            "divergence" or "resolution" or "modes" or "layer" or "source" or "nuclei" or "reference" or "tolerance" =>
                $"{key} {shown}",
            "time-resolution" or "bunch-spacing" or "time-offset" => $"{key.Replace('-', ' ')} {shown} ns",
            "beam-height" or "sample-length" => $"{key.Replace('-', ' ')} {shown} mm",
            "window" => $"from {string.Join(" to ", value.Split(':').Select(Rounded))} ns",
            "pulse-area" => $"pulse area {shown}π",
            "rabi" => $"Rabi frequency {shown} γ",
            _ => null,
        };
    }
}
