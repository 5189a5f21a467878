using System.Numerics;

namespace XCavity.Plots;

/// <summary>Tables with several rows at each point: poles, modes or minima. Each is followed along the axis.</summary>
internal static class PoleFigures
{
    private const int MostFollowed = 24;

    public static Block Of(ResultTable table, Captions captions, Column[] chosen)
    {
        bool arePoles = table.Columns.Any(column => column.Name == "shift_gamma");
        Column[] keys =
        [
            .. table
                .Columns.TakeWhile(column => column.Name is not ("shift_gamma" or "index"))
                .Where(column => column.ToArray().Distinct().Skip(1).Any()),
        ];
        if (keys.Length == 0 && arePoles && chosen.Length == 0)
        {
            double[] shifts = table["shift_gamma"].ToArray(),
                widths = table["width_gamma"].ToArray();
            return new LinePanel(
                captions.Named("shift_gamma"),
                captions.Named("width_gamma"),
                new Series("", shifts, widths, CurveStyle.Points)
            )
            {
                IsLogarithmic = widths.Max() > 8 * widths.Min(),
            };
        }

        Column key = keys.FirstOrDefault() ?? table.Columns[0];
        int[][] points =
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .GroupBy(row => key[row])
                .OrderBy(point => point.Key)
                .Select(point => point.ToArray()),
        ];
        if (points.Any(rows => keys.Any(other => other[rows[0]] != other[rows[^1]])))
            throw new InputException("Poles, modes and minima are drawn along one axis. Hold the others at one value.");
        List<int>[] tracks = arePoles
            ? Follow(table, points)
            :
            [
                .. Enumerable
                    .Range(0, table.RowCount)
                    .GroupBy(row => table["index"][row])
                    .Take(MostFollowed)
                    .Select(rows => rows.ToList()),
            ];
        Column[] shown =
            chosen.Length > 0
                ? chosen
                :
                [
                    .. table.Columns.Where(column =>
                        column.Name is "shift_gamma" or "width_gamma" or "width_mrad" or "R"
                        || (!arePoles && column.Name == "angle_mrad")
                    ),
                ];
        string name =
            arePoles ? "pole"
            : table.Setting("of") == "modes" ? "mode"
            : "minimum";
        double[] x = captions.Values(key);
        LinePanel Panel(Column column)
        {
            double[] y = captions.Values(column);
            IEnumerable<Series> curves = tracks.Select(
                (rows, i) =>
                    new Series(
                        tracks.Length is > 1 and <= TableFigures.MostCurves ? $"{name} {i + 1}" : "",
                        [.. rows.Select(row => x[row])],
                        [.. rows.Select(row => y[row])]
                    )
            );
            return new(captions.Of(key), captions.Of(column), Series.Apart(curves))
            {
                Height = 290,
                IsLogarithmic = column.Name is "width_gamma" or "width_mrad" && y.Max() > 8 * y.Min(),
            };
        }

        return Rows.Of([.. shown.Select(Panel)]);
    }

    /// <summary>The rows of each of the widest poles. From one point to the next, the pairs nearest to a straight course are joined first.</summary>
    private static List<int>[] Follow(ResultTable table, int[][] points)
    {
        var (shift, width) = (table["shift_gamma"], table["width_gamma"]);
        Complex At(int row) => new(shift[row], 0.5 * width[row]);
        List<int>[] tracks = [.. points[0].Take(MostFollowed).Select(row => new List<int> { row })];
        foreach (int[] rows in points.Skip(1))
        {
            var (moved, taken) = (new HashSet<List<int>>(), new HashSet<int>());
            Complex Expected(List<int> track) => track.Count > 1 ? 2 * At(track[^1]) - At(track[^2]) : At(track[^1]);
            foreach (
                var (track, row) in tracks
                    .SelectMany(track => rows.Select(row => (track, row)))
                    .OrderBy(pair => (Expected(pair.track) - At(pair.row)).Magnitude)
                    .ToArray()
            )
            {
                if (!moved.Contains(track) && taken.Add(row) && moved.Add(track))
                    track.Add(row);
            }
        }

        return tracks;
    }
}
