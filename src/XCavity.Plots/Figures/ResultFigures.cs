namespace XCavity.Plots;

/// <summary>Figures that show more than a result's columns.</summary>
internal static class ResultFigures
{
    public static Block Of(Result result, FigureOptions options)
    {
        TableFigures Table() => new(result.ToTable(), options, (result as SampleResult)?.Sample);
        return result switch
        {
            DataFile file => Data(file, options),
            _ when options.Quantities.Count > 0 => Table().Draw(),
            RockingCurve curve => Rocking(curve, options),
            RockingMinima { Angles.IsEmpty: false } minima => Rocking(
                minima.Sample.RockingCurve(AngleGrid.FromMilliradians(0, 1.1 * minima.Angles[^1].Milliradians, 4001)),
                options
            ),
            LevelScheme scheme => Table().Framed(SchemeDiagram.Of(scheme.Value, F.PolarizationModule.sigma)),
            LevelSchemeScan { Schemes: [var scheme] } scan => Table()
                .Framed(SchemeDiagram.Of(scheme.Value, scan.Outcome.Beam.Polarization)),
            DesignResult design => DesignFigures.Of(design.Scheme, options),
            FrontierResult frontier => DesignFigures.Of(frontier),
            FitResult fit => FitFigures.Of(fit.Outcome),
            PosteriorResult posterior => FitFigures.Of(posterior.Outcome),
            FanoFit fano => FitFigures.Of(fano),
            CavityModes modes => Table().Framed(ModeFigures.Of(modes, options)),
            _ => Table().Draw(),
        };
    }

    public static Block Compare(IReadOnlyList<SpectrumMap> maps, FigureOptions options)
    {
        var all = new TableFigures(SpectrumMap.Compare(maps), options);
        if (options.Quantities.Count > 0 || maps.Count == 1)
            return all.Draw();
        Plotted[] panels =
        [
            .. maps.Select(map => new TableFigures(map.ToTable(), options).Body().Panels().OfType<Plotted>().First()),
        ];
        string[] names = [.. maps.Select(map => map.Method.ToString())];
        if (panels[0] is MapPanel first)
        {
            MapPanel[] each = [.. panels.Cast<MapPanel>().Select(map => map with { Width = 500, Height = 360 })];
            Block Less(MapPanel map, int i) =>
                new Headed(
                    $"{names[i + 1]}, less {names[0]}",
                    "",
                    map with
                    {
                        Colour = new("ΔR"),
                        Value = (x, y) => map.Value(x, y) - first.Value(x, y),
                    }
                );
            return new Headed(
                all.Captions.Title,
                "",
                Block.Grid(
                    maps.Count == 2 ? 3 : maps.Count,
                    [.. each.Select((map, i) => new Headed(names[i], "", map)), .. each.Skip(1).Select(Less)]
                )
            );
        }

        var lines = (LinePanel)panels[0];
        Series[] curves =
        [
            .. panels
                .Cast<LinePanel>()
                .SelectMany(
                    (panel, i) =>
                        panel.Series.Select(
                            (curve, j) =>
                                curve with
                                {
                                    Label = $"{names[i]}, {curve.Label}".TrimEnd(' ', ','),
                                    Colour = i + j * maps.Count,
                                    Dashes = i,
                                }
                        )
                ),
        ];
        int count = lines.Series.Length;
        Series[] differences =
        [
            .. curves
                .Skip(count)
                .Select(
                    (curve, i) => curve with { Label = "", Y = [.. curve.Y.Zip(curves[i % count].Y, (a, b) => a - b)] }
                ),
        ];
        return all.Framed(
            Rows.Of(
                lines with
                {
                    Series = curves,
                },
                new LinePanel(lines.X, new("ΔR"), differences) { Height = 190, IsDeviation = true }
            )
        );
    }

    /// <summary>With the numbers of its minima, and what else its method has to show.</summary>
    private static Block Rocking(RockingCurve curve, FigureOptions options)
    {
        var figures = new TableFigures(curve.ToTable(), options, curve.Sample);
        var panel = (LinePanel)figures.Body();
        double[] angles = curve.Angles.ToArray();
        List<Series> curves = [panel.Series[0]];
        if (curve.Method.Fitted is not null)
        {
            curves.Add(
                curves[0] with
                {
                    Label = "layers",
                    Y = [.. curve.Sample.RockingCurve(curve.Angles, beam: curve.Beam).Reflectance],
                }
            );
        }
        foreach (
            var (name, part) in new[] { ("background", curve.Background), ("modes", curve.InputOutput) }.Where(part =>
                !part.Item2.IsEmpty
            )
        )
        {
            curves.Add(
                curves[0] with
                {
                    Label = $"|S|² of the {name}",
                    Y = [.. part.Select(s => s.Magnitude * s.Magnitude)],
                }
            );
        }
        if (curves.Count > 1)
            curves[0] = curves[0] with { Label = curve.Method.Name };
        (double, double, string)[] Minima() =>
            [
                .. from each in curve.Sample.RockingMinima(12).Angles.Index()
                where each.Item.Milliradians > angles.Min() && each.Item.Milliradians < angles.Max()
                let row = Enumerable.Range(0, angles.Length).MinBy(i => Math.Abs(angles[i] - each.Item.Milliradians))
                select (curves[0].X[row], curves[0].Y[row], Numbers.Of(each.Index + 1)),
            ];
        return figures.Framed(panel with { Series = Series.Apart(curves), Marks = new(Minima) });
    }

    /// <summary>The signal that a fit would take, over the file's own axis, with the attenuator taken out.</summary>
    private static Headed Data(DataFile file, FigureOptions options)
    {
        ResultTable table = file.ToTable();
        var (axis, signal) = F.DataTableModule.curve(file.Table)?.Value
            ?? throw new InputException("A figure needs two columns of numbers.");
        string[] roles = table.Setting("roles")?.Split(';') ?? [];
        Column? OfRole(string role) => Array.IndexOf(roles, role) is >= 0 and var i ? table.Columns[i] : null;
        Quantity Label(Column column) => Captions.Of(column.Heading);
        LinePanel Panel(string name)
        {
            Column column = table[name];
            Column? absorber = column == OfRole("Counts") ? OfRole("Attenuation") : null,
                error = name == signal ? OfRole("Error") : null;
            double[] Even(int sigmas) =>
                [.. column.ToArray().Select((value, i) => (value + sigmas * (error?[i] ?? 0)) * (absorber?[i] ?? 1))];
            Quantity label = absorber is null
                ? Label(column)
                : Label(column) with
                {
                    Name = $"{name} × {absorber.Name}",
                };
            return new(
                Label(table[axis]),
                label,
                new Series("", table[axis].ToArray(), Even(0), CurveStyle.Points)
                {
                    Spread = error is null ? null : (Even(-1), Even(1)),
                }
            )
            {
                IsLogarithmic = Plotted.IsSteep(Even(0)),
            };
        }

        var captions = new Captions(table, options);
        return new(
            captions.Title,
            captions.Conditions(),
            Rows.Of([.. options.Quantities.DefaultIfEmpty(signal).Select(Panel)])
        );
    }
}
