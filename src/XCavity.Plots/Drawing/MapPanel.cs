using ScottPlot;
using SkiaSharp;

namespace XCavity.Plots;

/// <summary>Values over two axes in colour. Axes in any order and spacing are resampled to the nearest value on an even grid.</summary>
internal sealed record MapPanel(
    Quantity X,
    Quantity Y,
    Quantity Colour,
    double[] Across,
    double[] Up,
    Func<int, int, double> Value
) : Plotted(X, Y)
{
    private const int MostCells = 1200;

    /// <summary>Whether its colours diverge from 0. By default they do if it has values of both signs.</summary>
    public bool? Diverges { get; init; }

    public override bool TakesLogarithm =>
        Values() is var values && !IsSigned(values) && values.Any(value => value > 0);

    /// <summary>The colours of a signed quantity, from blue through white to red.</summary>
    public static IColormap Diverging => new ScottPlot.Colormaps.Balance();

    public override float HeightAt(float width, float shrink) => (Height - Foot) * shrink + Foot;

    public override void Draw(SKCanvas canvas, SKRect place, float shrink)
    {
        var (columns, left, right) = Resample(Across);
        var (rows, bottom, top) = Resample(Up);
        double[] values = Values();
        var (low, high) = Range(values, 0, IsLogarithmic, 0.02);
        bool isSigned = IsSigned(values);
        (low, high) = isSigned ? (-Math.Max(-low, high), Math.Max(-low, high)) : (low, high);
        var cells = new double[rows.Length, columns.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                double value = Value(columns[column], rows[row]);
                cells[rows.Length - 1 - row, column] = Math.Clamp(
                    IsLogarithmic ? Math.Log10(Math.Max(value, 1e-300)) : value,
                    low,
                    high
                );
            }
        }

        using var plot = new Plot();
        var heatmap = plot.Add.Heatmap(cells);
        heatmap.Colormap = isSigned ? Diverging : new ScottPlot.Colormaps.Viridis();
        (heatmap.ManualRange, heatmap.Rectangle) = (new(low, high), new CoordinateRect(left, right, bottom, top));
        plot.Axes.SetLimits(left, right, bottom, top);
        plot.HideGrid();
        float height = place.Height - Foot - 12;
        Ticks up = Ticks.Of(Y, (bottom, top), height, false),
            shades = Ticks.Of(Colour, (low, high), height, false, IsLogarithmic);
        float margin = Math.Max(60, up.Widest + 32),
            room = Math.Max(36, shades.Widest);
        var frame = SKRectI.Round(
            new(place.Left + margin, place.Top + 12, place.Right - room - 62, place.Bottom - Foot)
        );
        Render(canvas, plot, frame, Ticks.Of(X, (left, right), frame.Width, true), up, margin - 14);

        var bar = new SKRect(frame.Right + 12, frame.Top, frame.Right + 26, frame.Bottom);
        for (int i = 0; i < 64; i++)
        {
            canvas.Box(
                bar with
                {
                    Bottom = bar.Bottom - i * bar.Height / 64,
                },
                heatmap.Colormap.GetColor((i + 0.5) / 64).ToSKColor()
            );
        }
        canvas.Box(bar, Style.Ink, isOutline: true);
        foreach (var (at, text) in shades.Marks.Where(mark => mark.Text is not null))
        {
            float y = bar.Bottom - (float)((at - low) / (high - low)) * bar.Height;
            canvas.Line([new(bar.Right, y), new(bar.Right + 4, y)], Style.Ink);
            canvas.Write(text!, bar.Right + 7, y, 14);
        }

        Label(canvas, shades.Label, new(bar.Right + room + 18, bar.MidY), height + 12, true);
    }

    /// <summary>Those of the cells that are drawn. A missing one is NaN, and stays white.</summary>
    private double[] Values()
    {
        int[] rows = [.. Resample(Up).Nearest.Distinct()];
        return
        [
            .. Resample(Across)
                .Nearest.Distinct()
                .SelectMany(i => rows.Select(j => Value(i, j)))
                .Where(double.IsFinite),
        ];
    }

    private bool IsSigned(double[] values) =>
        Diverges ?? ((values.Min(), values.Max()) is var (least, most) && least < -0.02 * most && most > -0.02 * least);

    private static (int[] Nearest, double Low, double High) Resample(double[] axis)
    {
        int[] order = [.. Enumerable.Range(0, axis.Length).OrderBy(i => axis[i])];
        double[] sorted = [.. order.Select(i => axis[i])];
        double span = sorted[^1] - sorted[0];
        if (span == 0)
            return ([order[0]], sorted[0] - 0.5, sorted[0] + 0.5);

        bool isEven =
            sorted.Select((value, i) => Math.Abs((value - sorted[0]) / span - i / (sorted.Length - 1.0))).Max() < 1e-6;
        int count = isEven ? Math.Min(MostCells, sorted.Length) : MostCells;
        double step = span / (count - 1);
        int Nearest(double at)
        {
            int above = Math.Clamp(
                Array.BinarySearch(sorted, at) is var found && found < 0 ? ~found : found,
                1,
                sorted.Length - 1
            );
            return order[at - sorted[above - 1] < sorted[above] - at ? above - 1 : above];
        }

        return (
            [.. Enumerable.Range(0, count).Select(i => Nearest(sorted[0] + i * step))],
            sorted[0] - step / 2,
            sorted[^1] + step / 2
        );
    }
}
