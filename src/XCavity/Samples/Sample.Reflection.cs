namespace XCavity;

// The empty cavity and the nuclear spectra.
public sealed partial class Sample
{
    /// <summary>Any observable. The result has the type that the method of the same name gives, or is an <see cref="Observation"/>.</summary>
    public SampleResult Observe(Observable observable, Execution? execution = null) =>
        SampleResult.Of(this, Evaluate(observable.Value, null, null, execution));

    /// <summary>An observable of any size, as tables of consecutive rows that are computed as they are asked for.</summary>
    public IEnumerable<ResultTable> Stream(Observable observable, Execution? execution = null) =>
        Stream(observable.Value, null, null, execution);

    /// <summary>The reflection off resonance. Every method but the phenomenological one gives the same r.</summary>
    public RockingCurve RockingCurve(
        AngleGrid angles,
        Method? method = null,
        Beam? beam = null,
        Execution? execution = null
    ) => new(this, Evaluate(F.Rocking.curve(angles.Axis), method, beam, execution));

    /// <summary>A rocking curve of any length, as tables of consecutive rows that are computed as they are asked for.</summary>
    public IEnumerable<ResultTable> StreamRockingCurve(
        AngleGrid angles,
        Method? method = null,
        Beam? beam = null,
        Execution? execution = null
    ) => Stream(F.Rocking.curve(angles.Axis), method, beam, execution);

    /// <summary>A minimum of the off-resonant rocking curve, counted from 1 at θ = 0, to 1e-10 rad.</summary>
    public Angle RockingMinimum(int index) => Angle.FromRadians(F.LayerFormalism.rockingMinimum(index, Value).Unwrap());

    /// <summary>The first minima of the rocking curve, however narrow. Below 100 mrad there may be fewer than asked for.</summary>
    public RockingMinima RockingMinima(int count, Execution? execution = null) =>
        new(this, Evaluate(F.Rocking.minima(count), null, null, execution));

    /// <summary>The field at each depth. For π it is the magnetic field.</summary>
    /// <param name="angle">The grazing angle.</param>
    /// <param name="depths">They may lie in the ambient and in the substrate.</param>
    /// <param name="detuning">In γ. Without it the field is that off resonance.</param>
    /// <param name="method">The layer formalism, or with a detuning also the Green's function.</param>
    /// <param name="polarization">σ or π.</param>
    public FieldProfile Field(
        Angle angle,
        DepthGrid depths,
        double? detuning = null,
        Method? method = null,
        Polarization? polarization = null
    ) =>
        new(
            this,
            Evaluate(F.Field.profile(angle.Axis, detuning.Option(), depths.Axis), method, Beam.Of(polarization), null)
        );

    /// <summary>The nuclear spectrum at one angle; by the layer formalism unless another method is given.</summary>
    public Spectrum Spectrum(
        Angle angle,
        DetuningGrid detunings,
        Method? method = null,
        Beam? beam = null,
        Execution? execution = null
    ) => new(this, Evaluate(F.Spectra.map(angle.Axis, detunings.Axis), method, beam, execution));

    /// <summary>The nuclear spectra at many angles. The result holds 16 to 24 bytes a point.</summary>
    public SpectrumMap SpectrumMap(
        AngleGrid angles,
        DetuningGrid detunings,
        Method? method = null,
        Beam? beam = null,
        Execution? execution = null
    ) => new(this, Evaluate(F.Spectra.map(angles.Axis, detunings.Axis), method, beam, execution));

    /// <summary>A map of any size, as tables of consecutive rows that are computed as they are asked for.</summary>
    public IEnumerable<ResultTable> StreamSpectrumMap(
        AngleGrid angles,
        DetuningGrid detunings,
        Method? method = null,
        Beam? beam = null,
        Execution? execution = null
    ) => Stream(F.Spectra.map(angles.Axis, detunings.Axis), method, beam, execution);

    /// <summary>t into the incoming polarization at the top of the substrate, with the nuclei. Split lines take four coupled waves.</summary>
    public ImmutableArray<Complex> Transmission(
        Angle angle,
        DetuningGrid detunings,
        Polarization? polarization = null
    ) =>
        F
            .LayerFormalism.resonantTransmission(
                (polarization ?? Polarization.Sigma).Value,
                angle.Radians,
                detunings.ToArray(),
                Value
            )
            .Unwrap()
            .Frozen();

    /// <summary>The delayed response to a short pulse. Time 0 is the limit from above.</summary>
    public TimeSpectrum TimeSpectrum(
        Angle angle,
        TimeGrid times,
        Method? method = null,
        Beam? beam = null,
        Detector? detector = null,
        Execution? execution = null
    ) =>
        new(
            this,
            Evaluate(
                F.TimeSpectra.intensity(Detector.ToCore(detector), angle.Axis, times.Axis),
                method,
                beam,
                execution
            )
        );

    /// <summary>The delayed intensity summed over a window of time, at each angle.</summary>
    public DelayedCounts DelayedCounts(
        AngleGrid angles,
        double opensNanoseconds,
        double closesNanoseconds,
        Method? method = null,
        Beam? beam = null,
        Detector? detector = null,
        Execution? execution = null
    ) =>
        new(
            this,
            Evaluate(
                F.TimeSpectra.counts(Detector.ToCore(detector), opensNanoseconds, closesNanoseconds, angles.Axis),
                method,
                beam,
                execution
            )
        );

    internal F.Prepared Prepare(F.Observable observable, Method? method, Beam? beam, Execution? execution) =>
        F
            .ObservableModule.prepare(Execution.ToCore(execution), Observable.With(observable, method, beam), Value)
            .Unwrap();

    internal F.Outcome Evaluate(F.Observable observable, Method? method, Beam? beam, Execution? execution) =>
        F
            .ObservableModule.evaluate(Execution.ToCore(execution), Observable.With(observable, method, beam), Value)
            .Unwrap();

    private IEnumerable<ResultTable> Stream(
        F.Observable observable,
        Method? method,
        Beam? beam,
        Execution? execution
    ) =>
        F
            .PreparedModule.stream(Execution.ToCore(execution), Prepare(observable, method, beam, execution))
            .Select(part => ResultTable.Of(part.Unwrap()));
}
