namespace XCavity.Plots;

/// <summary>Figures that need nothing but a table's columns. An axis of a few values gives curves, and one of many a map.</summary>
internal sealed class TableFigures(ResultTable table, FigureOptions options, Sample? own = null)
{
    public const int MostCurves = 7;

    private const int MostPanels = 9;

    private readonly string kind = table.Setting("of") ?? table.Kind;

    /// <summary>Those that have several values.</summary>
    private readonly int[] axes = Enumerable.Range(0, table.Shape.Count).Where(axis => table.Shape[axis] > 1).ToArray()
        is [_, ..] several
        ? several
        : [.. Enumerable.Range(0, table.Shape.Count).TakeLast(1)];

    public Captions Captions { get; } = new(table, options, own);

    public Block Draw() => Framed(Body());

    /// <summary>Under the table's heading, and beside its stack where the figure does not show that itself.</summary>
    public Block Framed(Block body, string? note = null) =>
        new Headed(
            Captions.Title,
            string.Join(", ", new[] { Captions.Conditions(), note }.Where(part => part is [_, ..])),
            table.Kind is "rocking" or "minima" or "spectrum" or "time"
            && Captions.Sample is { Layers.Count: > 0 } sample
                ? new Beside(body, new StackPanel(sample))
                : body
        );

    public Block Body()
    {
        if (table.RowCount > 0 && (kind == "poles" || (table.Kind == "sweep" && kind is "modes" or "minima")))
            return PoleFigures.Of(table, Captions, Chosen());
        if (table.RowCount == 0 || table.Columns.Count <= table.Shape.Count || axes.Length == 0)
        {
            throw new InputException(
                $"A figure shows values over axes, and this {table.Kind} table has {(table.RowCount == 0 ? "no rows" : "none")}."
            );
        }

        // The axis with the most values runs across, or of a map's two the faster one.
        int[] few =

            [
                .. axes.Where(axis =>
                    axis != axes.Reverse().MaxBy(Length)
                    && (Length(axis) <= MostCurves || table.Columns[axis].Words.Count > 0)
                ),
            ],
            many = [.. axes.Except(few)];
        int[][] picks = few.Aggregate(new int[][] { [] }, (all, axis) =>
            [.. all.SelectMany(pick => Enumerable.Range(0, Length(axis)).Select(i => (int[])[.. pick, i]))]
        );
        if (many.Length > 2 || picks.Length > (many.Length == 1 ? 2 * MostCurves : MostPanels))
        {
            throw new InputException(
                $"A figure shows one or two long axes and a few values of others, and this table has {string.Join(" × ", axes.Select(Length))} rows. Hold an axis at one value."
            );
        }
        int Start(int[] pick) => few.Zip(pick, (axis, i) => i * table.Stride(axis)).Sum();
        string Legend(int[] pick) => string.Join(", ", few.Zip(pick, Value));
        (Quantity Label, Column[] Columns)[] groups = Groups();
        if (many.Length == 2)
        {
            Column[] shown =
            [
                .. groups.SelectMany(group => group.Columns.Take(3)).Take(picks.Length > 1 ? 1 : MostPanels),
            ];
            Block[] maps =
            [
                .. from pick in picks
                from column in shown
                select new Headed(
                    Legend(pick),
                    "",
                    Map(column, Start(pick), many[1], many[0], picks.Length * shown.Length > 1)
                ),
            ];
            return Block.Grid(maps.Length is 2 or 4 ? 2 : 3, maps);
        }

        if (picks.Length > 1)
        {
            groups =
            [
                .. groups
                    .SelectMany(group => group.Columns.Take(3))
                    .Take(MostPanels)
                    .Select(column => (Captions.Of(column), new[] { column })),
            ];
        }
        double[] x = AxisValues(many[0]);
        CurveStyle style =
            kind is "data" or "minima" || table.Columns[many[0]].Words.Count > 0 ? CurveStyle.Points : CurveStyle.Solid;
        int stride = table.Stride(many[0]);
        Block Panel((Quantity Label, Column[] Columns) group)
        {
            Series[] curves = Series.Apart(
                from column in @group.Columns.Take(MostCurves)
                from pick in picks
                let start = Start(pick)
                select new Series(
                    picks.Length > 1 ? Legend(pick)
                        : @group.Columns.Length > 1 ? Short(column)
                        : "",
                    x,
                    [.. x.Select((_, i) => column[start + i * stride])],
                    style
                )
            );
            Quantity label =
                group.Columns.Length > MostCurves
                    ? group.Label with
                    {
                        Name = $"{group.Label.Name}, first {MostCurves}",
                    }
                    : group.Label;
            return new LinePanel(Captions.Of(table.Columns[many[0]]), label, curves)
            {
                IsLogarithmic = IsSteep(group.Columns[0], curves.SelectMany(curve => curve.Y)),
                Height =
                    groups.Length > 2 ? 230
                    : groups.Length > 1 ? 290
                    : 440,
                Layers =
                    table.Kind == "field" && table.Columns[many[0]].Name == "depth_nm"
                        ? (Captions.Sample!, Captions.Convert("depth_nm"))
                        : null,
            };
        }

        return Rows.Of([.. groups.Select(Panel)]);
    }

    private int Length(int axis) => table.Shape[axis];

    private double[] AxisValues(int axis) =>
        [.. table.AxisValues(axis).Select(Captions.Convert(table.Columns[axis].Name))];

    /// <summary>One value of an axis, with the digits that tell it from the others.</summary>
    private string Value(int axis, int index)
    {
        double[] all = AxisValues(axis);
        int digits = Enumerable
            .Range(4, 11)
            .FirstOrDefault(
                count => all.Select(value => Numbers.Of(value, count)).Distinct().Count() == all.Distinct().Count(),
                14
            );
        return Captions.Of(table.Columns[axis]).At(all[index], digits);
    }

    private string Short(Column column) =>
        column.Heading.Quantity == "excitation" ? $"level {column.Heading.Levels.Head}" : Captions.Of(column).Name;

    private MapPanel Map(Column column, int start, int across, int up, bool isOneOfMany)
    {
        var (step, rise) = (table.Stride(across), table.Stride(up));
        return new(
            Captions.Of(table.Columns[across]),
            Captions.Of(table.Columns[up]),
            Captions.Of(column),
            AxisValues(across),
            AxisValues(up),
            (i, j) => column[start + i * step + j * rise]
        )
        {
            IsLogarithmic = IsSteep(
                column,
                Enumerable
                    .Range(0, Math.Min(column.Count, 99991))
                    .Select(i => column[(int)((long)i * column.Count / Math.Min(column.Count, 99991))])
            ),
            Width = isOneOfMany ? 500 : 760,
            Height = isOneOfMany ? 360 : 480,
        };
    }

    private bool IsSteep(Column column, IEnumerable<double> values) =>
        (kind == "data" || (kind is "rocking" or "time" or "material" && column.Name != "counts"))
        && Plotted.IsSteep(values);

    private Column[] Chosen() =>
        [
            .. options.Quantities.Select(name =>
                table[name] is { Labels: null } column && table.Columns.Skip(table.Shape.Count).Contains(column)
                    ? column
                    : throw new InputException(
                        $"{Core.Quote(name)} is an axis or holds names, so it is no quantity to draw."
                    )
            ),
        ];

    /// <summary>What each panel shows.</summary>
    private (Quantity Label, Column[] Columns)[] Groups()
    {
        Column[] values =
        [
            .. table
                .Columns.Skip(table.Shape.Count)
                .Where(column => column.Labels is null && column.Heading.Role != F.ColumnRole.Axis),
        ];
        (Quantity, Column[])[] Each(params IEnumerable<Column> columns) =>
            [.. columns.Select(column => (Captions.Of(column), new[] { column }))];
        Column[] Named(params string[] names) => [.. values.Where(column => names.Contains(column.Name))];
        (Quantity, Column[])[] Together(Quantity label, Column[] columns) =>
            columns.Length > 1 ? [(label, columns)] : Each(columns);

        // With many levels the diagonal comes first, and the couplings that find no room are left out.
        Column[] Upper(string quantity) =>
            values
                .Where(column =>
                    column.Heading.Quantity == quantity && column.Heading.Levels[0] <= column.Heading.Levels[1]
                )
                .ToArray()
                is var all
            && all.Length > MostCurves
                ? [.. all.Where(column => column.Heading.Levels[0] == column.Heading.Levels[1])]
                : all;
        if (options.Quantities.Count > MostPanels)
            throw new InputException($"A figure shows up to {MostPanels} quantities.");
        return kind switch
        {
            _ when options.Quantities.Count > 0 => Each(Chosen()),
            _ when Named("R0").Length > 0 =>
            [
                .. Together(new("Shift", "γ"), Upper("shift")),
                .. Together(new("Decay rate", "γ"), Upper("decay")),
                .. Each(Named("R0")),
            ],
            "material" => Together(new("δ and β of n = 1 − δ + iβ"), Named("delta", "beta")),
            "rocking" when Named("R", "T").Length == 2 && axes.Length == 1 => Together(
                new("Reflectance and transmittance"),
                Named("R", "T")
            ),
            "excite" =>
            [
                .. Each(values[0]),
                .. Together(new("Excited share"), [.. values.Where(column => column.Heading.Quantity == "excitation")]),
                .. Each(Named("g2")),
            ],
            _ => Each(values.Where((column, i) => i == 0 || column.Heading.Role == F.ColumnRole.Signal)),
        };
    }
}
