namespace XCavity.Plots;

/// <summary>Data with their error bars, the fitted model, the residuals, and the values that were found.</summary>
internal static class FitFigures
{
    public static Block Of(F.FitOutcome fit)
    {
        F.Node document = Document(fit);
        string[] values =
        [
            .. fit
                .Template.Parameters.Zip(fit.Uncertainties)
                .Where(each => each.Second > 0)
                .Select(each =>
                    $"{each.First.Name} = {Numbers.WithError(each.First.Value, each.Second)} {Captions.UnitOf(each.First.Name, document)}".TrimEnd()
                ),
            $"cost = {Numbers.Of(fit.Cost)} a point",
        ];
        return fit.Curves.IsEmpty
            ? throw new InputException("A fit of bare residuals has no curves to draw.")
            : new Headed(
                Title(fit),
                "",
                Rows.Of(Curves([.. fit.Curves.Select(curve => Curve(curve, null))]), Values(values, 3))
            );
    }

    public static Block Of(F.PosteriorOutcome posterior)
    {
        Block curves = Curves([
            .. posterior.Fit.Curves.Zip(posterior.Bands, (curve, band) => Curve(curve, (band.Item1, band.Item2))),
        ]);
        var (corner, note) = CornerPlot.Of(posterior);
        return new Headed(Title(posterior.Fit), note, Rows.Of(corner, curves));
    }

    public static Block Of(FanoFit fit)
    {
        double[] x = [.. fit.Detunings.Select(at => fit.Unit?.Convert(at) ?? at)],
            model = [.. fit.Detunings.Select(fit.Line.Reflectance)];
        ResultTable table = fit.ToTable();
        string[] names = fit.HasBackground
            ? ["shift (γ)", "width (γ)", "Re q", "Im q", "scale"]
            : ["shift (γ)", "width (γ)", "peak"];
        Quantity across = Captions.In(Captions.Of("detuning_gamma"), fit.Unit);
        return new Headed(
            Path.GetFileName(table.Setting("data")) ?? "",
            "",
            Rows.Of(
                new LinePanel(
                    across,
                    Captions.Of("R"),
                    new("data", x, fit.Signal, CurveStyle.Points),
                    new("Fano line", x, model) { Colour = 3 }
                ),
                new LinePanel(
                    across,
                    new("Data − fit"),
                    new Series("", x, [.. fit.Signal.Zip(model, (y, m) => y - m)], CurveStyle.Points)
                )
                {
                    Height = 180,
                    IsDeviation = true,
                },
                Values(
                    [
                        .. names.Select(
                            (name, i) => $"{name} = {Numbers.WithError(table["value"][i], table["uncertainty"][i])}"
                        ),
                    ],
                    3
                )
            )
        );
    }

    private static F.Node Document(F.FitOutcome fit) => F.TemplateModule.toDocument(null, fit.Template).Unwrap();

    private static string Title(F.FitOutcome fit) => Document(fit).Get("stack")?.Text ?? "";

    private static Block Curves(Block[] curves) =>
        Block.Grid(
            curves.Length is 1 or 2 or 4 ? 2 : 3,
            curves.Length == 1
                ? curves
                : [.. curves.Select(curve => curve.Map(panel => panel with { Width = 0.75f * panel.Width }))]
        );

    private static Sketch Values(string[] lines, int columns) =>
        new(
            (canvas, place) =>
            {
                float width = (place.Width - 60) / columns,
                    size = Math.Min(14, 14 * (width - 10) / lines.Max(line => Pen.Measure(line, 14)));
                int rows = (lines.Length + columns - 1) / columns;
                foreach (var (i, line) in lines.Index())
                    canvas.Write(line, 50 + i / rows * width, (i % rows + 0.7f) * place.Height / (rows + 0.4f), size);
            }
        )
        {
            Height = 24 * ((lines.Length + columns - 1) / columns) + 8,
        };

    /// <summary>Data and model are divided by the exposure, so that an absorber leaves no step.</summary>
    private static Headed Curve(F.FitCurve curve, (double[] Low, double[] High)? band)
    {
        double[] data = curve.Data,
            model = curve.Model,
            errors = curve.Errors,
            exposure = curve.Exposure,
            residuals = [.. curve.Residuals.Select(residual => -residual)];
        double[] Even(IEnumerable<double> values) => [.. values.Zip(exposure, (value, factor) => value / factor)];
        (Quantity Label, double[] Values)[] axes =
        [
            .. curve.Axes.Zip(curve.Units, (axis, unit) =>
                (
                    Captions.In(Captions.Of(axis.Heading), unit?.Value),
                    axis.Values.Select(at => unit?.Value.Convert(at) ?? at).ToArray()
                )
            ),
        ];
        F.Cost cost = curve.Measurement.Cost;
        Quantity signal =
            cost == F.Cost.Poisson ? new(exposure.Distinct().Count() > 1 ? "Counts, at equal exposure" : "Counts")
            : curve.Scale == 1 ? Captions.Of(curve.Signal, "time")
            : new("Intensity");
        Quantity residual = cost == F.Cost.Logarithmic ? new("ln(data/fit)") : new("Residual", "σ");
        bool isSteep =
            curve.Signal != "counts"
            && curve.Axes[curve.Axes.Length - 1].Name != "detuning_gamma"
            && Even(model).Max() > 100 * Even(model).Min();
        if (axes is [var slow, var fast])
        {
            double[] across = [.. fast.Values.Distinct()],
                up = [.. slow.Values.Distinct()];
            Dictionary<(double, double), int> rows = fast
                .Values.Zip(slow.Values)
                .Index()
                .DistinctBy(each => each.Item)
                .ToDictionary(each => each.Item, each => each.Index);
            Block Map(string what, Quantity label, double[] values, bool isLog) =>
                new Headed(
                    "",
                    what,
                    new MapPanel(fast.Label, slow.Label with { Name = "Doppler shift D" }, label, across, up, (i, j) =>
                        rows.TryGetValue((across[i], up[j]), out int row) ? values[row] : double.NaN
                    )
                    {
                        Height = 260,
                        IsLogarithmic = isLog,
                    }
                );
            return new(
                curve.Source,
                "",
                Rows.Of(
                    Map("data", signal, Even(data), isSteep),
                    Map("fit", signal, Even(model), isSteep),
                    Map("", residual, residuals, false)
                )
            );
        }

        // The band is mostly thinner than the line, so it is shown again in units of the errors.
        double[] Relative(double[] edge) =>
            [.. edge.Select((value, i) => (value - model[i]) / (cost == F.Cost.Logarithmic ? model[i] : errors[i]))];
        double[] x = axes[0].Values;
        Series points = new("data", x, Even(data), CurveStyle.Points)
        {
            Spread = (Even(data.Zip(errors, (y, error) => y - error)), Even(data.Zip(errors, (y, error) => y + error))),
        };
        Series fitted = new(band is null ? "fit" : "fit, with its 68% band", x, Even(model))
        {
            Colour = 3,
            Spread = band is var (low, high) ? (Even(low), Even(high)) : null,
        };
        Series[] zero = band is var (under, over)
            ? [new("", x, new double[x.Length]) { Colour = 1, Spread = (Relative(under), Relative(over)) }]
            : [];
        return new(
            "",
            curve.Source,
            Rows.Of(
                new LinePanel(axes[0].Label, signal, points, fitted) { IsLogarithmic = isSteep, Height = 380 },
                new LinePanel(axes[0].Label, residual, [new("", x, residuals, CurveStyle.Points), .. zero])
                {
                    Height = 180,
                    IsDeviation = true,
                }
            )
        );
    }
}
