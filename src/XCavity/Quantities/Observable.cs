namespace XCavity;

/// <summary>
/// Anything that the command computes of a sample, with its axes, its method and its beam.
/// <see cref="Sample.Observe"/> evaluates one, and <see cref="SampleModel"/> sweeps one.
/// </summary>
public sealed class Observable
{
    internal Observable(F.Observable value) => Value = value;

    /// <summary>The names that <see cref="Parse"/> knows, as "spectrum".</summary>
    public static IReadOnlyList<string> Names => [.. F.Catalog.observables];

    /// <summary>The command that gives it.</summary>
    public string Kind => Value.Kind;

    /// <summary>The number of points that its axes span.</summary>
    public double Points => Value.Points;

    internal F.Observable Value { get; }

    /// <summary>The observable of this name, once for each method that the option "method" lists. No option is ignored.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="options">As the command takes them, without the dashes: "angle" and "2:6:401".</param>
    /// <param name="sample">It gives the units, the minima, and the axes that are left out.</param>
    public static IReadOnlyList<Observable> Parse(
        string name,
        IEnumerable<KeyValuePair<string, string>> options,
        Sample sample
    ) =>
        [
            .. F
                .Catalog.observable(DataFile.Reader, name, Core.Pairs(options), sample.Value)
                .Unwrap()
                .Select(value => new Observable(value)),
        ];

    internal static F.Observable With(F.Observable observable, Method? method, Beam? beam)
    {
        observable = method is null ? observable : F.ObservableModule.withTheory(method.Value, observable);
        return beam is null ? observable : F.ObservableModule.withBeam(beam.ToCore(), observable);
    }
}
