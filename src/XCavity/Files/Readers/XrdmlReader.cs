using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>
/// PANalytical's .xrdml. Up to version 1.7 it holds `intensities`, which are multiplied by the attenuation factor; from
/// 2.0 on `counts`, which are not. Each version has a namespace of its own, so elements are found by their local names.
/// </summary>
internal sealed partial class XrdmlReader : IDataReader
{
    public bool Recognizes(DataSource source) =>
        source.Text.AsSpan().TrimStart() is ['<', ..]
        && source.Text.Contains("xrdMeasurement", StringComparison.Ordinal);

    public IEnumerable<Scan> Scans(DataSource source)
    {
        XElement[] scans = [.. Parse(source.Text).Descendants().Where(element => element.Name.LocalName == "scan")];
        bool areNumbered =
            scans.Select(scan => Attribute(scan, "appendNumber")).Distinct().Count(number => number.Length > 0)
            == scans.Length;
        return scans.Select(
            (scan, i) =>
                new Scan(
                    areNumbered ? Attribute(scan, "appendNumber") : Core.Text(i + 1),
                    Attribute(scan, "scanAxis"),
                    () => Read(source.Path, scan)
                )
        );
    }

    private static XDocument Parse(string text)
    {
        if (text.Contains("<!DOCTYPE", StringComparison.Ordinal))
        {
            throw InputException.Of(
                ErrorKind.Unsupported,
                "It has a DOCTYPE, which could declare XML entities. No diffractometer writes one: remove it."
            );
        }
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(text.TrimStart()),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit }
            );
            return XDocument.Load(reader);
        }
        catch (XmlException error)
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                $"This XRDML file was cut short or damaged: {error.Message}",
                inner: error
            );
        }
    }

    private static XElement? Child(XElement? parent, string name) =>
        parent?.Elements().FirstOrDefault(element => element.Name.LocalName == name);

    private static string Attribute(XElement? element, string name) => element?.Attribute(name)?.Value ?? "";

    private static double Number(XElement? parent, string name) => ScanBuilder.Number(Child(parent, name)?.Value);

    private static F.DataTable Read(string path, XElement element)
    {
        XElement? points = Child(element, "dataPoints"),
            light = Child(element.Parent, "usedWavelength");
        XElement signal = Child(points, "counts")
            ?? Child(points, "intensities")
            ?? throw InputException.Of(ErrorKind.Unreadable, "The scan has neither counts nor intensities.");
        double[] counts = ScanBuilder.Numbers(signal.Value);
        string? crystal =
            Attribute(light, "intended") == "K-Alpha" ? Crystal(Child(element.Parent, "incidentBeamPath")) : null;
        var scan = new ScanBuilder(path, "PANalytical XRDML")
        {
            Light = (
                crystal is null ? Wavelength(light) : Number(light, "kAlpha1"),
                Attribute(Child(light, "kAlpha1"), "unit") is [_, ..] unit ? unit : "angstrom"
            ),
        };
        if (crystal is not null)
            scan.Notes.Add($"The monochromator {Core.Quote(crystal)} in the incident beam passes Kα₁ alone.");
        if (Attribute(element, "status") is not ("" or "Completed"))
        {
            scan.Warnings.Add(
                $"The scan's status is {Core.Quote(Attribute(element, "status"))}. Check that its last angle is right."
            );
        }

        // 2θ comes first where it moves, since ω carries the sample's offset.
        var moving = points!
            .Elements()
            .Where(each => each.Name.LocalName == "positions")
            .Select(each =>
                (Name: Attribute(each, "axis"), Unit: Attribute(each, "unit"), Values: Positions(each, counts.Length))
            )
            .Where(axis => axis.Values.Distinct().Count() > 1)
            .OrderBy(axis => axis.Name != "2Theta")
            .ToArray();
        if (moving.Length == 0)
            throw InputException.Of(ErrorKind.Unreadable, "No axis moves in this scan.");
        string drive = Attribute(element, "scanAxis");
        scan.RequireCoupled(moving[0].Name == "2Theta" && (moving.Length > 1 || drive != "2Theta"), moving[0].Name);
        scan.Add(moving[0].Name, moving[0].Unit, Role.Axis, moving[0].Values);
        bool isRate = Attribute(signal, "unit") is "cps" or "counts per second";
        scan.Add(
            signal.Name.LocalName,
            isRate ? "cps" : "",
            signal.Name.LocalName == "counts" ? Role.Counts : Role.CorrectedCounts,
            counts
        );
        if (Child(points, "beamAttenuationFactors") is { } factors)
            scan.Add("beamAttenuationFactors", "", Role.Attenuation, ScanBuilder.Numbers(factors.Value));
        else if (Number(points, "commonBeamAttenuationFactor") is > 0 and var factor)
            scan.Add("commonBeamAttenuationFactor", "", Role.Attenuation, [.. counts.Select(_ => factor)]);
        if (Child(points, "countingTimes") is { } times)
            scan.Add("countingTimes", "s", Role.Seconds, ScanBuilder.Numbers(times.Value));
        else
            scan.AddTime(Number(points, "commonCountingTime"), isRate);
        if (Child(points, "divergenceCorrections") is not null)
            scan.Warnings.Add("Its divergenceCorrections, for a slit that moved, are not applied.");
        return scan.Build();
    }

    private static double[] Positions(XElement axis, int count) =>
        Child(axis, "listPositions") is { } list
            ? ScanBuilder.Numbers(list.Value)
            : ScanBuilder.Steps(
                Number(axis, "startPosition"),
                (Number(axis, "endPosition") - Number(axis, "startPosition")) / (count - 1),
                count
            );

    /// <summary>The name of the optic in a beam path that parts Kα₁ from Kα₂, if there is one. Graphite and plain mirrors do not.</summary>
    private static string? Crystal(XElement? path) =>
        path
            ?.Elements()
            .Where(optic => optic.Name.LocalName == "monochromator" || Attribute(optic, "hybrid") == "true")
            .Where(optic => !Mosaic().IsMatch($"{Attribute(optic, "name")} {Child(optic, "crystal")?.Value}"))
            .Select(optic => Attribute(optic, "name"))
            .FirstOrDefault();

    [GeneratedRegex(@"(?i)graphite|\b(HO)?PG\b|\bLiF\b|^none\b")]
    private static partial Regex Mosaic();

    private static double Wavelength(XElement? light) =>
        Attribute(light, "intended") switch
        {
            "K-Alpha 2" => Number(light, "kAlpha2"),
            "K-Beta" => Number(light, "kBeta"),
            "K-Alpha" when Number(light, "ratioKAlpha2KAlpha1") is > 0 and var ratio => (
                Number(light, "kAlpha1") + ratio * Number(light, "kAlpha2")
            ) / (1 + ratio),
            _ => Number(light, "kAlpha1"),
        };
}
