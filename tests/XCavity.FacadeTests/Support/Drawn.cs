using System.Collections;
using System.Reflection;
using System.Xml.Linq;
using XCavity.Plots;

namespace XCavity.FacadeTests;

/// <summary>What a figure draws. Its numbers are not public, so this one class reaches them by reflection.</summary>
internal static class Drawn
{
    /// <summary>The curves of each panel that has any, from the top left.</summary>
    public static Series[][] Lines(Figure figure) =>
        [
            .. Panels(figure, "LinePanel")
                .Select(panel =>
                    Get<IEnumerable>(panel, "Series")
                        .Cast<object>()
                        .Select(each => new Series(
                            Get<string>(each, "Label"),
                            Get<double[]>(each, "X"),
                            Get<double[]>(each, "Y"),
                            Get<(double[], double[])?>(each, "Spread")
                        ))
                        .ToArray()
                ),
        ];

    public static Map[] Maps(Figure figure) =>
        [
            .. Panels(figure, "MapPanel")
                .Select(panel => new Map(
                    Get<double[]>(panel, "Across"),
                    Get<double[]>(panel, "Up"),
                    Get<Func<int, int, double>>(panel, "Value")
                )),
        ];

    /// <summary>The words at points of the first panel.</summary>
    public static (double X, double Y, string Text)[] Marks(Figure figure) =>
        Get<Lazy<(double, double, string)[]>>(Panels(figure, "LinePanel").First(), "Marks").Value;

    public static XElement Svg(Figure figure)
    {
        using var scratch = new Scratch();
        figure.Save(scratch["figure.svg"]);
        return XElement.Load(scratch["figure.svg"]);
    }

    public static string[] Texts(Figure figure) =>
        [.. Svg(figure).Descendants().Where(each => each.Name.LocalName == "text").Select(each => each.Value.Trim())];

    private static IEnumerable<object> Panels(Figure figure, string kind)
    {
        object block = typeof(Figure)
            .GetField("block", BindingFlags.Instance | BindingFlags.NonPublic)!
            .GetValue(figure)!;
        return ((IEnumerable)block.GetType().GetMethod("Panels")!.Invoke(block, null)!)
            .Cast<object>()
            .Where(panel => panel.GetType().Name == kind);
    }

    private static T Get<T>(object owner, string name) => (T)owner.GetType().GetProperty(name)!.GetValue(owner)!;

    internal sealed record Series(string Label, double[] X, double[] Y, (double[] Low, double[] High)? Spread)
    {
        public void Is(IEnumerable<double> x, IEnumerable<double> y, double tolerance = 1e-9)
        {
            Columns.Near(x, X, tolerance, $"x of '{Label}'");
            Columns.Near(y, Y, tolerance, $"y of '{Label}'");
        }

        /// <summary>For a curve whose points the figure chooses.</summary>
        public void Follows(Func<double, double> y, double tolerance = 1e-9) => Is(X, X.Select(y), tolerance);

        /// <summary>Its error bars, or its band.</summary>
        public void Spans(IEnumerable<double> low, IEnumerable<double> high, double tolerance = 1e-9)
        {
            Columns.Near(low, Spread!.Value.Low, tolerance, $"the lower edge of '{Label}'");
            Columns.Near(high, Spread.Value.High, tolerance, $"the upper edge of '{Label}'");
        }
    }

    internal sealed record Map(double[] Across, double[] Up, Func<int, int, double> Value)
    {
        public void Is(
            IEnumerable<double> across,
            IEnumerable<double> up,
            Func<double, double, double> value,
            double tolerance = 1e-9
        )
        {
            Columns.Near(across, Across);
            Columns.Near(up, Up);
            Columns.Near(
                Across.SelectMany(_ => Up, value),
                Across.Index().SelectMany(_ => Up.Index(), (x, y) => Value(x.Index, y.Index)),
                tolerance
            );
        }
    }
}
