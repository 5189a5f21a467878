using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>Philips' .x00: lines of "key, value", then ScanData and one count rate for each step of the angle.</summary>
internal sealed class X00Reader : IDataReader
{
    public bool Recognizes(DataSource source) => source.HasLine("ScanData") && source.HasLine("FirstAngle");

    public IEnumerable<Scan> Scans(DataSource source) => [new("1", "", () => Read(source))];

    private static F.DataTable Read(DataSource source)
    {
        var keys = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string[] head =
        [
            .. source
                .Lines.Select(line => line.Text)
                .TakeWhile(line => !line.StartsWith("ScanData", StringComparison.Ordinal)),
        ];
        foreach (string[] parts in head.Select(line => line.Split([',', ' ', '\t'], 2)))
            keys[parts[0]] = parts[^1].Trim(',', ' ', '\t');
        double Number(string key) => ScanBuilder.Number(keys.GetValueOrDefault(key));
        var scan = new ScanBuilder(source.Path, "Philips X00") { Light = (Number("Wavelength"), "angstrom") };
        scan.Remarks = scan.Light.Value.Value > 0 ? [] : head;
        double[] rates =
        [
            .. source.Lines.Skip(head.Length + 1).SelectMany(line => ScanBuilder.Numbers(line.Text.TrimEnd(','))),
        ];
        if (rates.Length < Number("NrOfData"))
        {
            scan.Warnings.Add($"The scan was cut short: it has {rates.Length} of {Number("NrOfData")} points.");
            rates = source.UnendedLine > 0 && rates.Length > 0 ? rates[..^1] : rates;
        }

        if (!double.IsFinite(Number("FirstAngle") + Number("StepWidth")))
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                "These counts have no angles: FirstAngle or StepWidth is missing."
            );
        }
        // The angles are those of the axis that is named first. Where the header's own 2θ is the scan's middle, they are 2θ.
        string drive = keys.GetValueOrDefault("ScanAxis", "2Theta/Omega");
        double middle = Number("FirstAngle") + 0.5 * Number("ScanRange");
        bool isOmega =
            drive.StartsWith("Omega", StringComparison.OrdinalIgnoreCase)
            && !(Math.Abs(Number("TwoTheta") - middle) <= Math.Abs(Number("StepWidth")));
        scan.RequireCoupled(
            drive.AsSpan().ContainsAny('/', '-') || drive.Equals("Gonio", StringComparison.OrdinalIgnoreCase),
            drive
        );
        if (isOmega)
            scan.Notes.Add($"Its ScanAxis is {drive}, so its angles are ω. If they are 2θ, give axis: 2theta.");
        scan.Add(
            isOmega ? "Omega" : "2Theta",
            "deg",
            isOmega ? Role.Theta : Role.TwoTheta,
            ScanBuilder.Steps(Number("FirstAngle"), Number("StepWidth"), rates.Length)
        );
        scan.Add("cps", "cps", Role.Counts, rates);
        scan.AddTime(Number("TimePerStep"), true);
        return scan.Build();
    }
}
