namespace XCavity;

/// <summary>Where a fit took something from. More origins may come.</summary>
public enum Origin
{
    /// <summary>The measured file says so.</summary>
    File,

    /// <summary>A key of the measurement or of the sample says so, or the program that made them.</summary>
    Key,

    /// <summary>Nothing says so.</summary>
    Default,
}

/// <summary>One thing that a fit took for a measurement.</summary>
public sealed record Assumption
{
    private Assumption(int measurement, string subject, string value, Origin origin) =>
        (Measurement, Subject, Value, Origin) = (measurement, subject, value, origin);

    /// <summary>The number of its measurement, from 1.</summary>
    public int Measurement { get; }

    /// <summary>What it is about: "axis", "unit", "signal", "energy", "cost", "scale", "background", "resolution" or "unused columns".</summary>
    public string Subject { get; }

    /// <summary>What was taken, in words and with its unit, as "8.048 keV".</summary>
    public string Value { get; }

    /// <summary>Where that came from.</summary>
    public Origin Origin { get; }

    /// <summary>"file", "key" or "default".</summary>
    internal string OriginName =>
        Origin switch
        {
            Origin.File => "file",
            Origin.Key => "key",
            _ => "default",
        };

    /// <summary>As "energy: 8.048 keV (file)".</summary>
    public override string ToString() => $"{Subject}: {Value} ({OriginName})";

    internal static Assumption[] Of(F.FitOutcome fit) =>
        [
            .. fit.Curves.SelectMany(
                (curve, i) =>
                    curve.Assumptions.Select(each => new Assumption(
                        i + 1,
                        each.Subject,
                        each.Value,
                        (Origin)each.Origin
                    ))
            ),
        ];

    /// <summary>As a result file holds them: for each measurement a map from the subject to its value and its origin.</summary>
    internal static F.Node? ToNode(IReadOnlyList<Assumption> all) =>
        all.Count == 0
            ? null
            : new(
                0,
                F.Content.NewItems(
                    Core.List(
                        all.GroupBy(each => each.Measurement)
                            .Select(own =>
                                Json.Map(
                                    own.Select(each =>
                                        (each.Subject, (F.Node?)Json.Words([each.Value, each.OriginName]))
                                    )
                                )
                            )
                    )
                )
            );

    internal static Assumption[] FromNode(F.Node? node) =>
        [
            .. node.Items()
                .SelectMany(
                    (own, i) =>
                        own.Entries()
                            .Select(entry =>
                                entry.Value.Items().ToArray() is [var value, var origin]
                                && Enum.TryParse(origin.Text, ignoreCase: true, out Origin from)
                                    ? new Assumption(i + 1, entry.Key, Json.Raw(value), from)
                                    : throw new InputException(
                                        $"Its assumption {Core.Quote(entry.Key)} needs a value and an origin."
                                    )
                            )
                ),
        ];
}
