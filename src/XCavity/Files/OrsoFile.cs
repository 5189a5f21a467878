using System.Text;

namespace XCavity;

/// <summary>ORSO's .ort text format for reflectivity curves.</summary>
internal static class OrsoFile
{
    private const string FirstLine =
        "# # ORSO reflectivity data file | 1.1 standard | YAML encoding | https://www.reflectometry.org/";

    public static bool IsOne(string text) =>
        text.StartsWith('#')
        && text.AsSpan(0, Math.Min(text.Length, 60)).Contains("ORSO reflectivity data file", StringComparison.Ordinal);

    public static F.Node ReadHeader(string text) =>
        Provenance.ReadComments(TextFile.Lines(text).Select((line, i) => i == 0 ? "#" : line));

    /// <summary>A data set of an .ort or .orb file, from its header, its place in the file, and its bare columns.</summary>
    public static Scan ScanOf(Func<F.Node> readHeader, int index, Func<F.DataTable> columns)
    {
        // The header is read again with the numbers, so that a file of many sets does not hold them all.
        F.Node header = readHeader();
        return new(
            header.Get("data_set")?.Text is [_, ..] name and not "null" ? name : Core.Text(index),
            header.Get("data_source").Get("sample").Get("name")?.Text ?? "",
            () => F.DataTableModule.withOrsoHeader(readHeader(), columns()).Unwrap()
        );
    }

    /// <summary>What a foreign header says of the sample and its light: the model, and any probe and wavelength.</summary>
    public static F.Node SampleOf(F.Node header)
    {
        static F.Node? Only(F.Node? node, params string[] path) =>
            path is not [var key, .. var rest] ? node
            : Only(node.Get(key), rest) is { } value ? Json.Map([(key, value)])
            : null;
        F.Node? source = header.Get("data_source");
        F.Node sample = Only(source.Get("sample"), "model")
            ?? throw new InputException("Its header has no model under data_source: sample:.");
        F.Node parts = Json.Map([
            ("sample", sample),
            ("experiment", Only(source.Get("experiment"), "probe")),
            ("measurement", Only(source.Get("measurement"), "instrument_settings", "wavelength")),
        ]);
        return Json.Map([("data_source", parts)]);
    }

    /// <summary>ORSO's four columns come first; the table's own follow, so that it reads back whole.</summary>
    public static void Write(ResultTable table, Stream stream, CancellationToken cancellation)
    {
        if (table.Kind != "rocking" || table.Columns[0].Name != "angle_mrad")
        {
            throw new InputException(
                "An .ort file holds one rocking curve at one energy. Write this result as .csv, .json or .h5."
            );
        }

        double energy = table.Sample!.EnergyKiloelectronvolts,
            divergence = table.Setting("divergence") is { } fwhm ? Angle.Parse(fwhm).Radians : 0,
            share = table.Setting("resolution") is { } percent ? ScanBuilder.Number(percent.TrimEnd('%')) / 100 : 0;
        Column angle = table.Columns[0];
        Column[] own = [.. table.Columns.Where(column => column.Name != "R")];
        string polarization = table.Setting("polarization") is "sigma" or "pi" or "unpolarized"
            ? table.Setting("polarization")!
            : "null";
        string header = $$"""
            {{FirstLine}}
            # data_source:
            #   owner: {name: null, affiliation: null}
            #   experiment: {title: Simulated rocking curve, instrument: XCavity, start_date: null, probe: x-ray}
            #   sample: {name: {{Json.Quote(table.Sample.ToString())}}}
            #   measurement:
            #     instrument_settings:
            #       incident_angle: {min: {{Yaml11(angle.ToArray().Min() * 1e-3)}}, max: {{Yaml11(
                angle.ToArray().Max() * 1e-3
            )}}, unit: rad}
            #       wavelength: {magnitude: {{Yaml11(10 * F.Photon.wavelength(energy))}}, unit: angstrom}
            #       polarization: {{polarization}}
            #     data_files: []
            # reduction:
            #   software: {name: XCavity, version: {{Json.Quote(table.Version)}}}
            # {{Provenance.Marker}}:
            {{Provenance.Comments(Provenance.Of(table), "  ")}}# data_set: 0
            # columns:
            # - {name: Qz, unit: 1/angstrom, physical_quantity: wavevector transfer}
            # - {name: R, physical_quantity: reflectivity}
            # - {error_of: R, error_type: uncertainty, value_is: sigma}
            # - {error_of: Qz, error_type: resolution, value_is: sigma}
            {{string.Concat(
                own.Select(column =>
                    $"# - {{name: {column.Name}{(column.Unit.Length > 0 ? ", unit: " + column.Unit : "")}}}\n"
                )
            )}}
            """;
        stream.Write(Encoding.UTF8.GetBytes(header.ReplaceLineEndings("\n")));
        Column[] standard =
        [
            new("Qz", angle.Count, row => 0.1 * F.Photon.momentumTransfer(energy, angle[row] * 1e-3)),
            table["R"],
            // ORSO marks an unknown error so. A 0 would claim a perfect measurement.
            new("sR", [.. Enumerable.Repeat("nan", angle.Count)]),
            new("sQz", angle.Count, row =>
                0.1
                * F.Photon.momentumTransfer(energy, Math.PI / 2)
                * double.Hypot(divergence * Math.Cos(angle[row] * 1e-3), share * Math.Sin(angle[row] * 1e-3))
                / Math.Sqrt(8 * Math.Log(2))
            ),
        ];
        CsvFile.WriteRows([.. standard, .. own], stream, ' ', cancellation);
    }

    public static ResultTable Read(string text)
    {
        F.Node? header = IsOne(text) ? ReadHeader(text) : null;
        Provenance.RequireKnownFormat(header.Get(Provenance.Marker));
        string[][] rows =
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Where(line => line[0] != '#')
                .Select(line => line.Split(' ')),
        ];
        Column[] all =
        [
            .. header
                .Get("columns")
                .Items()
                .Select(
                    (column, i) =>
                        new Column(
                            column.Get("name")?.Text ?? "",
                            [.. rows.Select(row => i == 2 ? 0 : CsvFile.Number(row.ElementAtOrDefault(i) ?? ""))]
                        )
                ),
        ];
        return Provenance.Restore(header.Get(Provenance.Marker), all.Length > 4 ? [all[4], all[1], .. all[5..]] : []);
    }

    /// <summary>YAML 1.1, which ORSO's own reader follows, takes 1E-05 for text: a number needs its point.</summary>
    private static string Yaml11(double value) =>
        Core.Text(value) is var text
        && text.Contains('E', StringComparison.Ordinal)
        && !text.Contains('.', StringComparison.Ordinal)
            ? text.Replace("E", ".0E", StringComparison.Ordinal)
            : text;
}
