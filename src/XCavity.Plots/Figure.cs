namespace XCavity.Plots;

/// <summary>One or more panels, ready to be saved as PNG, SVG or PDF. Immutable.</summary>
public sealed class Figure
{
    /// <summary>The limits of a width and of a height, in mm.</summary>
    internal const double LeastSize = 40,
        MostSize = 500;

    private readonly Block block;
    private readonly (double Width, double? Height)? millimeters;

    private Figure(Block block, (double, double?)? millimeters = null) =>
        (this.block, this.millimeters) = (block, millimeters);

    /// <summary>The natural picture of a result: a level scheme as a diagram, a field over its layers, a fit with its residuals.</summary>
    public static Figure Of(Result result) => Of(result, new FigureOptions());

    /// <summary>The same, in other units or of other columns.</summary>
    public static Figure Of(Result result, FigureOptions options) => new(ResultFigures.Of(result, options));

    /// <summary>A table over one axis as a curve, and over two as several curves or as a map.</summary>
    public static Figure Of(ResultTable table) => Of(table, new FigureOptions());

    /// <summary>The same, in other units or of other columns.</summary>
    public static Figure Of(ResultTable table, FigureOptions options) => new(new TableFigures(table, options).Draw());

    /// <summary>The layers of a sample.</summary>
    public static Figure Of(Sample sample) => new(new StackPanel(sample) { Width = 260 });

    /// <summary>The natural picture of what the F# core has computed.</summary>
    public static Figure Of(F.Outcome outcome) => Of(outcome, new FigureOptions());

    /// <summary>The same, in other units or of other columns.</summary>
    public static Figure Of(F.Outcome outcome, FigureOptions options) =>
        Of(SampleResult.Of(Sample.FromCore(outcome.Sample), outcome), options);

    /// <summary>A level scheme of the F# core, as a diagram.</summary>
    public static Figure Of(F.LevelScheme scheme) => new(SchemeDiagram.Of(scheme, F.PolarizationModule.sigma));

    /// <summary>A fit of the F# core: data, model, residuals and values.</summary>
    public static Figure Of(F.FitOutcome fit) => new(FitFigures.Of(fit));

    /// <summary>A posterior of the F# core: its corner plot, and the data with the model's band.</summary>
    public static Figure Of(F.PosteriorOutcome posterior) => new(FitFigures.Of(posterior));

    /// <summary>A design of the F# core: its stack, field, spectrum and level scheme.</summary>
    public static Figure Of(F.DesignOutcome design) =>
        new(DesignFigures.Of(LevelScheme.Of(design.Prepared, design.Scheme), new FigureOptions()));

    /// <summary>The same spectrum by several methods, overlaid, with each one's difference from the first.</summary>
    public static Figure Compare(params IReadOnlyList<SpectrumMap> maps) => Compare(new FigureOptions(), maps);

    /// <summary>The same, in other units.</summary>
    public static Figure Compare(FigureOptions options, params IReadOnlyList<SpectrumMap> maps) =>
        new(ResultFigures.Compare(maps, options));

    /// <summary>Curves on common axes.</summary>
    public static Figure Lines(
        string title,
        string xLabel,
        string yLabel,
        IEnumerable<Curve> curves,
        bool logarithmic = false
    )
    {
        Curve[] all = [.. curves];
        if (
            all.Length == 0
            || all.Any(curve =>
                curve.X.Count == 0 || curve.X.Count != curve.Y.Count || !curve.X.Concat(curve.Y).All(double.IsFinite)
            )
        )
        {
            throw new InputException("A figure needs curves with one finite y for each finite x.");
        }
        Series[] series =
        [
            .. all.Select(
                (curve, i) =>
                    new Series(curve.Label, [.. curve.X], [.. curve.Y], curve.Style)
                    {
                        Colour = i,
                        Dashes = curve.Style == CurveStyle.Dashed ? Math.Max(0, i - 1) % 3 + 1 : 0,
                    }
            ),
        ];
        return new(
            new Headed(title, "", new LinePanel(new(xLabel), new(yLabel), series) { IsLogarithmic = logarithmic })
        );
    }

    /// <summary>Values at [x, y] in colour, with a colour bar. Values of both signs get diverging colours.</summary>
    public static Figure Map(
        string title,
        string xLabel,
        string yLabel,
        string colourLabel,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        double[,] values
    ) =>
        // A logarithm has both signs, but is no signed quantity. Without a flag, only the label can tell.
        Map(
            title,
            xLabel,
            yLabel,
            colourLabel,
            x,
            y,
            values,
            colourLabel.StartsWith("log₁₀", StringComparison.Ordinal) ? false : null
        );

    /// <summary>The same, with <paramref name="diverging"/> colours or without. A logarithm has both signs, and needs none.</summary>
    public static Figure Map(
        string title,
        string xLabel,
        string yLabel,
        string colourLabel,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        double[,] values,
        bool? diverging
    )
    {
        if (
            x.Count == 0
            || y.Count == 0
            || values.GetLength(0) != x.Count
            || values.GetLength(1) != y.Count
            || !x.Concat(y).Concat(values.Cast<double>()).All(double.IsFinite)
        )
        {
            throw new InputException("A map needs one finite value for each pair of x and y.");
        }
        return new(
            new Headed(
                title,
                "",
                new MapPanel(new(xLabel), new(yLabel), new(colourLabel), [.. x], [.. y], (i, j) => values[i, j])
                {
                    Diverges = diverging,
                }
            )
        );
    }

    /// <summary>Figures side by side, row after row. The last row fills the width. In one column, curves over the same axis share it.</summary>
    public static Figure Grid(int columns, params IEnumerable<Figure> figures)
    {
        Block[] all = [.. figures.Select(figure => figure.block)];
        if (columns < 1 || all.Length == 0)
            throw new InputException("A grid needs one or more columns and figures.");
        return new(Block.Grid(columns, all));
    }

    /// <summary>The curves of figures with the same axes, in one. The legend tells them apart by their titles, or else by their settings.</summary>
    public static Figure Overlay(params IEnumerable<Figure> figures) =>
        new(Overlays.Of([.. figures.Select(figure => figure.block)]));

    /// <summary>With this title in place of its own. It is never read as markup.</summary>
    public Figure WithTitle(string title) =>
        new(block is Headed headed ? headed with { Title = title } : new Headed(title, "", block), millimeters);

    /// <summary>With its curves and maps on this scale. Residuals and signed quantities stay linear.</summary>
    public Figure WithScale(FigureScale scale)
    {
        bool isLog = scale == FigureScale.Logarithmic;
        if (
            !Enum.IsDefined(scale)
            || !block.Panels().Any(panel => panel is Plotted plotted && (!isLog || plotted.TakesLogarithm))
        )
        {
            throw new InputException(
                $"This figure has no {(isLog ? "positive " : "")}curve or map to put on that scale."
            );
        }
        return new(
            block.Map(panel =>
                panel is Plotted plotted ? plotted with { IsLogarithmic = isLog && plotted.TakesLogarithm } : panel
            ),
            millimeters
        );
    }

    /// <summary>At a size on paper, from 40 to 500 mm each way. A journal's column is 86 mm wide, and its page 178 mm.</summary>
    public Figure WithSize(double widthMillimeters, double? heightMillimeters = null) =>
        widthMillimeters is >= LeastSize and <= MostSize && heightMillimeters is null or (>= LeastSize and <= MostSize)
            ? new(block, (widthMillimeters, heightMillimeters))
            : throw new InputException($"A figure's width and height are from {LeastSize} to {MostSize} mm.");

    /// <summary>Writes .png, .svg or .pdf. The file is replaced atomically.</summary>
    public void Save(string path) => new FigureFile(block, millimeters).Save(path);

    /// <summary>The first curves as lines of text for a terminal, or "" if the figure has none. It needs no native code.</summary>
    /// <param name="columns">The width, from 30 to 500 characters.</param>
    /// <param name="rows">The height of the curves, from 3 to 200 lines.</param>
    /// <param name="ascii">Whether to do without Unicode's braille dots.</param>
    public string ToText(int columns = 78, int rows = 12, bool ascii = false) =>
        columns is < 30 or > 500 || rows is < 3 or > 200
            ? throw new InputException("A figure as text has 30 to 500 columns, and 3 to 200 rows.")
        : block.Panels().OfType<Plotted>().FirstOrDefault() is LinePanel lines
            ? TextPlot.Of(lines, columns, rows, ascii)
        : "";
}
