using ScottPlot;
using SkiaSharp;

namespace XCavity.Plots;

/// <summary>A posterior's draws: a histogram of each quantity, and below those the density of each pair.</summary>
internal static class CornerPlot
{
    private const int MostQuantities = 10,
        Bins = 28,
        Cell = 132,
        Left = 96,
        Top = 34,
        Gap = 12;

    /// <summary>The plot, and what it has no room for.</summary>
    public static (Block Plot, string Note) Of(F.PosteriorOutcome posterior)
    {
        int count = posterior.Fit.Template.Parameters.Length;
        F.Marginal[] parameters = [.. posterior.Marginals.Take(count).Where(each => each.Uncertainty > 0)];
        F.Marginal[] levels =
        [
            .. posterior
                .Marginals.Skip(count)
                .Where(each =>
                    each.Uncertainty > 0
                    && F.HeadingModule.find("scheme", each.Name) is { Quantity: "shift" or "decay" } heading
                    && heading.Levels[0] <= heading.Levels[1]
                ),
        ];
        F.Marginal[] shown = [.. parameters.Take(MostQuantities - Math.Min(4, levels.Length)), .. levels.Take(4)];
        if (shown.Length == 0)
            throw new InputException("No quantity varies among these draws, so there is nothing to show.");
        void Paint(SKCanvas canvas, SKRect place)
        {
            for (int row = 0; row < shown.Length; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    Panel(
                        canvas,
                        SKRect.Create(Left + column * (Cell + Gap), Top + row * (Cell + Gap), Cell, Cell),
                        (shown[column], row == shown.Length - 1),
                        (shown[row], column == 0 && row > 0)
                    );
                }
            }
        }

        string[] left = [.. parameters.Concat(levels).Except(shown).Select(each => each.Name)];
        float size = shown.Length * (Cell + Gap);
        return (
            new Sketch(Paint)
            {
                Width = Left + size + 20,
                Height = Top + size + 50,
                IsRigid = true,
            },
            left.Length > 0 ? "Not shown: " + string.Join(", ", left) : ""
        );
    }

    private static (double Low, double High) Range(F.Marginal marginal) =>
        marginal.Quantile(0.999) > marginal.Quantile(0.001)
            ? (marginal.Quantile(0.001), marginal.Quantile(0.999))
            : (marginal.Draws.Min(), marginal.Draws.Max());

    private static int Bin(double value, (double Low, double High) range) =>
        (int)Math.Floor(Bins * (value - range.Low) / (range.High - range.Low));

    private static void Panel(
        SKCanvas canvas,
        SKRect frame,
        (F.Marginal Draws, bool IsNamed) x,
        (F.Marginal Draws, bool IsNamed) y
    )
    {
        using var plot = new Plot();
        var (across, up) = (Range(x.Draws), Range(y.Draws));
        double[,] counts = new double[Bins, Bins];
        foreach (var (i, j) in x.Draws.Draws.Zip(y.Draws.Draws, (a, b) => (Bin(a, across), Bin(b, up))))
        {
            if (i is >= 0 and < Bins && j is >= 0 and < Bins)
                counts[Bins - 1 - j, i]++;
        }

        Color blue = Color.FromSKColor(Style.Colour(0));
        if (x.Draws == y.Draws)
        {
            up = (0, 1.1 * counts.Cast<double>().Max());
            var band = plot.Add.Rectangle(x.Draws.Low, x.Draws.High, 0, up.High);
            (band.FillColor, band.LineWidth) = (blue.WithAlpha(0.15), 0);
            Coordinates Step(int i) =>
                new(
                    across.Low + i * (across.High - across.Low) / Bins,
                    counts[Bins - 1 - Math.Min(i, Bins - 1), Math.Min(i, Bins - 1)]
                );
            var line = plot.Add.Scatter(Enumerable.Range(0, Bins + 1).Select(Step).ToArray(), blue);
            (line.ConnectStyle, line.MarkerSize, line.LineWidth) = (ConnectStyle.StepHorizontal, 0, 2);
            canvas.Write(
                $"{Captions.Of(x.Draws.Name).Name.Split(' ')[^1]} = {Numbers.WithError(x.Draws.Value, x.Draws.Uncertainty)}",
                frame.Left,
                frame.Top - 14,
                14
            );
        }
        else
        {
            var density = plot.Add.Heatmap(counts);
            density.Colormap = new ScottPlot.Colormaps.CustomInterpolated([
                Colors.White,
                blue,
                Color.FromHex("#002840"),
            ]);
            density.Rectangle = new CoordinateRect(across.Low, across.High, up.Low, up.High);
        }

        plot.Axes.SetLimits(across.Low, across.High, up.Low, up.High);
        plot.HideGrid();
        Plotted.Render(
            canvas,
            plot,
            frame,
            Marks(x, across, true),
            x.Draws == y.Draws ? new([], "") : Marks(y, up, false),
            Left - 16
        );
    }

    /// <summary>Ticks that keep clear of the panel's ends, and so of its neighbours' ticks.</summary>
    private static Ticks Marks(
        (F.Marginal Draws, bool IsNamed) axis,
        (double Low, double High) range,
        bool isHorizontal
    )
    {
        double margin = (isHorizontal ? 0.15 : 0.05) * (range.High - range.Low);
        Ticks ticks = Ticks.Of(
            Captions.Of(axis.Draws.Name),
            (range.Low + margin, range.High - margin),
            isHorizontal ? 0.8f * Cell : 0.7f * Cell,
            isHorizontal
        );
        if (
            isHorizontal
            && ticks.Marks is [var first, var second, ..]
            && (second.At - first.At) / (range.High - range.Low) * Cell < ticks.Widest + 4
        )
        {
            ticks = ticks with { Marks = [first] };
        }
        return axis.IsNamed ? ticks : new([.. ticks.Marks.Select(mark => (mark.At, (string?)""))], "");
    }
}
