using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>Rigaku's .ras: for each scan, lines of *KEY "value", then rows of the angle, the counts and the attenuation factor.</summary>
internal sealed class RasReader : IDataReader
{
    public bool Recognizes(DataSource source) =>
        source.HasLine("*RAS_INT_START") || source.HasLine("*RAS_HEADER_START");

    public IEnumerable<Scan> Scans(DataSource source)
    {
        const int Open = int.MaxValue;
        var found = new List<(Dictionary<string, string> Header, int First, int End)>();
        var header = new Dictionary<string, string>();
        foreach (var (number, text) in source.Lines.Where(line => line.Text[0] == '*'))
        {
            if (found is [.., { End: Open } last])
                found[^1] = last with { End = number };
            string key = ScanBuilder.Words(text)[0];
            if (text == "*RAS_INT_START")
                found.Add((new(header), number + 1, Open));
            else
                header[key] = text[key.Length..].Trim().Trim('"');
        }

        // Rows that run to the end of the file were never closed.
        return found.Select(
            (scan, i) =>
                new Scan(Core.Text(i + 1), Drive(scan.Header), () =>
                    Read(source, scan.Header, source.Between(scan.First, scan.End), scan.End == Open)
                )
        );
    }

    /// <summary>The name that is shown may be in Japanese. The internal one is not.</summary>
    private static string Drive(Dictionary<string, string> header) =>
        header.GetValueOrDefault("*MEAS_SCAN_AXIS_X_INTERNAL") is [_, ..] name
            ? name
            : header.GetValueOrDefault("*MEAS_SCAN_AXIS_X", "TwoThetaTheta");

    private static F.DataTable Read(
        DataSource source,
        Dictionary<string, string> header,
        IEnumerable<(int Number, string Text)> rows,
        bool isCut
    )
    {
        double Number(string key) => ScanBuilder.Number(header.GetValueOrDefault(key));
        string wave = header
            .GetValueOrDefault("*MEAS_COND_XG_WAVE_TYPE", "")
            .StartsWith("Kb", StringComparison.OrdinalIgnoreCase)
            ? "BETA"
            : "ALPHA1";
        var scan = new ScanBuilder(source.Path, "Rigaku RAS")
        {
            Light = (
                Number("*HW_XG_WAVE_LENGTH_" + wave),
                header.GetValueOrDefault("*HW_XG_WAVE_LENGTH_UNIT") is [_, ..] unit ? unit : "angstrom"
            ),
        };
        if (isCut && rows.LastOrDefault() is { Number: > 0 } last)
        {
            scan.Warnings.Add($"line {last.Number}: the scan is cut short here.");
            rows = source.Text.EndsWith('\n') ? rows : rows.SkipLast(1);
        }

        double[][] columns = scan.Columns(
            rows,
            ScanBuilder.Words(rows.FirstOrDefault().Text ?? "").Length == 2 ? 2 : 3
        );
        // The positions are those of the axis that is named first, except that Theta/2-Theta means TwoThetaTheta.
        string drive = Drive(header),
            plain = string.Concat(
                drive
                    .ToUpperInvariant()
                    .Replace("TWO", "2", StringComparison.Ordinal)
                    .Replace("THETA", "Θ", StringComparison.Ordinal)
                    .Replace("OMEGA", "Ω", StringComparison.Ordinal)
                    .Where(char.IsLetterOrDigit)
            );
        bool isOmega = plain.StartsWith('Ω');
        scan.RequireCoupled(plain is "2ΘΘ" or "Θ2Θ" or "2ΘΩ" or "Ω2Θ", drive);
        scan.Add(
            isOmega ? "Omega" : drive,
            header.GetValueOrDefault("*MEAS_SCAN_UNIT_X") is [_, ..] x ? x : "deg",
            isOmega ? Role.Theta : Role.Axis,
            columns[0]
        );
        bool isRate = header
            .GetValueOrDefault("*MEAS_SCAN_UNIT_Y", "")
            .Equals("cps", StringComparison.OrdinalIgnoreCase);
        scan.Add(isRate ? "cps" : "counts", isRate ? "cps" : "", Role.Counts, columns[1]);
        if (columns.Length > 2)
            scan.Add("attenuation", "", Role.Attenuation, columns[2]);
        scan.AddTime(
            header.GetValueOrDefault("*MEAS_SCAN_SPEED_UNIT", "").ToUpperInvariant() switch
            {
                "DEG/MIN" => 60 * Number("*MEAS_SCAN_STEP") / Number("*MEAS_SCAN_SPEED"),
                "S" or "SEC" or "SEC." => Number("*MEAS_SCAN_SPEED"),
                _ => double.NaN,
            },
            isRate
        );
        return scan.Build();
    }
}
