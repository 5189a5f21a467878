namespace XCavity.Plots;

/// <summary>Figures that need nothing but a table's columns.</summary>
internal static class TableFigures
{
    private const int MostCurves = 7;

    public static string Title(Sample? sample) => sample?.ToString() ?? "";

    public static string Label(Column column) =>
        column.Name switch
        {
            "angle_mrad" => "Angle θ (mrad)",
            "detuning_gamma" => "Detuning Δ (γ)",
            "energy_keV" => "Photon energy (keV)",
            "depth_nm" => "Depth z (nm)",
            "time_ns" => "Time (ns)",
            "R" or "R0" => "Reflectance R",
            "T" => "Transmittance T",
            "A" => "Absorbed share A",
            "doppler_gamma" => "Doppler shift of the reference (γ)",
            "phase_rad" => "Phase (rad)",
            "group_delay_ns" => "Group delay (ns)",
            "intensity" => "Intensity",
            "counts" => "Delayed counts",
            "index" => "Minimum",
            _ when column.Unit == "gamma" => column.Name + " (γ)",
            _ => column.Name,
        };

    public static Figure Of(ResultTable table)
    {
        if (table.Kind == "poles" && table.RowCount > 0)
        {
            return Figure.Lines(
                Title(table.Sample),
                "Shift (γ)",
                "Width (γ)",
                [new("", table["shift_gamma"].ToArray(), table["width_gamma"].ToArray(), CurveStyle.Points)],
                logarithmic: true
            );
        }

        int[] axes = [.. Enumerable.Range(0, table.Shape.Count).Where(axis => table.Shape[axis] > 1)];
        axes = axes.Length == 0 && table.Shape.Count > 0 ? [table.Shape.Count - 1] : axes;
        if (table.RowCount == 0 || table.Columns.Count <= table.Shape.Count || axes.Length is 0 or > 2)
        {
            throw new InputException(
                $"A figure shows values over one or two axes, and this {table.Kind} table has {(table.RowCount == 0 ? "no rows" : axes.Length + " axes")}."
            );
        }

        (string Label, Column[] Columns)[] groups = [.. Groups(table).Where(group => group.Columns.Length > 0)];
        string title = table.Kind == "sweep" ? "" : Title(table.Sample);
        Column first = table.Columns[axes[0]];
        if (axes.Length == 1)
        {
            return Figure.Grid(
                1,
                groups.Select(
                    (group, i) =>
                        new Figure(
                            () =>
                                Panels.Lines(
                                    i == 0 ? title : "",
                                    Label(first),
                                    group.Label,
                                    [
                                        .. group
                                            .Columns.Take(MostCurves)
                                            .Select(column => new Curve(
                                                group.Columns.Length > 1 ? column.Name : "",
                                                first.ToArray(),
                                                column.ToArray(),
                                                table.Kind is "data" or "minima" ? CurveStyle.Points : CurveStyle.Solid
                                            )),
                                    ],
                                    IsSteep(table, group.Columns)
                                ),
                            groups.Length > 1 ? 330 : 520
                        )
                )
            );
        }

        Column[] shown = [.. groups.SelectMany(group => group.Columns.Take(3))];
        Figure Map(Column column, bool log) =>
            new(() =>
                Panels.Map(
                    title,
                    Label(table.Columns[axes[1]]),
                    Label(first),
                    (log ? "log₁₀ " : "") + Label(column),
                    table.AxisValues(axes[1]),
                    table.AxisValues(axes[0]),
                    (i, j) =>
                        column[j * table.Shape[axes[1]] + i] is var value && log
                            ? Math.Log10(Math.Max(value, 1e-16))
                            : value
                )
            );
        return Figure.Grid(shown.Length > 1 ? 2 : 1, shown.Select(column => Map(column, IsSteep(table, [column]))));
    }

    /// <summary>Whether positive values span so many decades that only a logarithmic axis shows them.</summary>
    public static bool IsSteep(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted && sorted[0] >= 0 && sorted[sorted.Length / 3] < 0.02 * sorted[^1];

    private static bool IsSteep(ResultTable table, Column[] columns) =>
        table.Kind is "rocking" or "time" or "material" or "data"
        && IsSteep(columns.SelectMany(column => column.ToArray()));

    /// <summary>What each panel shows.</summary>
    private static (string Label, Column[] Columns)[] Groups(ResultTable table)
    {
        Column[] values = [.. table.Columns.Skip(table.Shape.Count)];
        Column[] Named(params string[] names) => [.. values.Where(column => names.Contains(column.Name))];
        Column[] Upper(string stem) =>
            [
                .. values.Where(column =>
                    column.Name.Split('_') is [var name, var i, var j]
                    && name == stem
                    && (i.Length < j.Length || (i.Length == j.Length && string.CompareOrdinal(i, j) <= 0))
                ),
            ];
        return table.Kind switch
        {
            "scheme" or "sweep" when Named("R0").Length > 0 =>
            [
                ("Reflectance R", Named("R0")),
                ("Shift (γ)", Upper("shift")),
                ("Decay rate (γ)", Upper("decay")),
            ],
            "material" => [("n = 1 − δ + iβ", Named("delta", "beta"))],
            "excite" =>
            [
                (Label(values[0]), [values[0]]),
                (
                    "Excited share",
                    [.. values.Where(column => column.Name.StartsWith("excitation", StringComparison.Ordinal))]
                ),
                ("g²(0)", Named("g2")),
            ],
            _ =>
            [
                .. values
                    .Where((column, i) => i == 0 || column.Name is "T" or "phase_rad" or "group_delay_ns")
                    .Select(column => (Label(column), new[] { column })),
            ],
        };
    }
}
