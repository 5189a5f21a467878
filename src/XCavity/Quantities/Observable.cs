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
                .Catalog.observableFrom(Inputs.Here.ForCore(), name, Core.Pairs(options), sample.Value)
                .Unwrap()
                .Select(value => new Observable(value)),
        ];

    /// <summary>
    /// <see cref="Parse"/> for a family of samples. The instrument's options may hold its parameters, as "source" and
    /// "lorentzian:$width", and a sweep then varies them too. The units and the axes that are left out are those of
    /// <paramref name="sample"/>, by default the model's own.
    /// </summary>
    public static IReadOnlyList<Observable> ParseFor(
        string name,
        IEnumerable<KeyValuePair<string, string>> options,
        SampleModel model,
        Sample? sample = null
    ) =>
        [
            .. F
                .Catalog.observableFor(
                    Inputs.Here.ForCore(),
                    name,
                    Core.Pairs(options),
                    model.Template,
                    (sample ?? model.Sample).Value
                )
                .Unwrap()
                .Select(value => new Observable(value)),
        ];

    /// <summary>The empty cavity against the angle.</summary>
    public static Observable Rocking(AngleGrid angles) => new(F.Rocking.curve(angles.Axis));

    /// <summary>Nuclear spectra; with <paramref name="phase"/>, also the columns phase_rad and group_delay_ns.</summary>
    public static Observable Spectrum(AngleGrid angles, DetuningGrid detunings, bool phase = false) =>
        new(phase ? F.Spectra.mapWithPhase(angles.Axis, detunings.Axis) : F.Spectra.map(angles.Axis, detunings.Axis));

    /// <summary>The delayed intensity against time, perhaps behind a reference absorber.</summary>
    public static Observable Time(
        AngleGrid angles,
        TimeGrid times,
        Detector? detector = null,
        Reference? reference = null
    ) =>
        new(
            reference is var (foil, doppler)
                ? F.TimeSpectra.intensityBehind(
                    foil.Value,
                    doppler.Axis,
                    Detector.ToCore(detector),
                    angles.Axis,
                    times.Axis
                )
                : F.TimeSpectra.intensity(Detector.ToCore(detector), angles.Axis, times.Axis)
        );

    /// <summary>The delayed counts in a window of time, perhaps behind a reference absorber.</summary>
    public static Observable Counts(
        AngleGrid angles,
        double opensNanoseconds,
        double closesNanoseconds,
        Detector? detector = null,
        Reference? reference = null
    ) =>
        new(
            reference is var (foil, doppler)
                ? F.TimeSpectra.countsBehind(
                    foil.Value,
                    doppler.Axis,
                    Detector.ToCore(detector),
                    opensNanoseconds,
                    closesNanoseconds,
                    angles.Axis
                )
                : F.TimeSpectra.counts(Detector.ToCore(detector), opensNanoseconds, closesNanoseconds, angles.Axis)
        );

    /// <summary>With this signal in place of the reflection.</summary>
    public Observable With(Signal signal) => new(F.ObservableModule.withSignal(signal.Value, Value));

    /// <summary>As this beam leaves it.</summary>
    public Observable With(Beam beam) => new(With(Value, null, beam));

    /// <summary>By this method.</summary>
    public Observable With(Method method) => new(With(Value, method, null));

    internal static F.Observable With(F.Observable observable, Method? method, Beam? beam)
    {
        observable = method is null ? observable : F.ObservableModule.withTheory(method.Value, observable);
        return beam is null ? observable : F.ObservableModule.withBeam(beam.ToCore(), observable);
    }
}
