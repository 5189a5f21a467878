namespace XCavity;

// The level scheme and the theories behind it.
public sealed partial class Sample
{
    /// <summary>The last method's scheme as a function of the angle, so that a loop over angles prepares it once.</summary>
    private SchemeSource? lastSource;

    /// <summary>The artificial atom at an angle; from the Green's function with one ensemble per layer by default.</summary>
    public LevelScheme LevelScheme(Angle angle, Method? method = null)
    {
        if (lastSource is not { } source || source.Asked != method)
        {
            F.Prepared prepared = Prepare(F.Schemes.over(angle.Axis), method, null, null);
            source = new(method, new(prepared.Theory), prepared);
            lastSource = prepared.HoldsAtAnyAngle ? source : lastSource;
        }
        return new(this, source.Settled, angle, F.PreparedModule.levelScheme(angle.Radians, source.Prepared).Unwrap());
    }

    /// <summary>The level scheme at each angle. The polarization is that of the drive in the table.</summary>
    public LevelSchemeScan LevelSchemes(
        AngleGrid angles,
        Method? method = null,
        Polarization? polarization = null,
        Execution? execution = null
    ) => new(this, Evaluate(F.Schemes.over(angles.Axis), method, Beam.Of(polarization), execution));

    /// <summary>G(z, z′) in nm, where (∂² + q²) G = −δ(z − z′) with outgoing waves, without nuclei.</summary>
    public Complex GreensFunction(Angle angle, double depthNanometers, double sourceNanometers) =>
        F.Green.between(angle.Radians, depthNanometers, sourceNanometers, Value).Unwrap();

    /// <summary>
    /// The 3×3 Green's tensor over (σ, π, beam), in nm, whose σσ element is <see cref="GreensFunction"/>.
    /// The paper's is −4π times this. The contact term is left out.
    /// </summary>
    public ReadOnlyMatrix<Complex> GreensTensor(Angle angle, double depthNanometers, double sourceNanometers) =>
        F.Green.tensor(angle.Radians, depthNanometers, sourceNanometers, Value).Unwrap().View();

    /// <summary>The matrices of few-mode theory.</summary>
    /// <param name="angle">The grazing angle.</param>
    /// <param name="modes">The mode set, which is taken in rising order.</param>
    /// <param name="closedForm">Use the paper's closed forms, which hold for one electronic index on a mirror.</param>
    public FewModeCavity FewModeCavity(Angle angle, IEnumerable<int> modes, bool closedForm = false)
    {
        var set = F.Modes.ofSeq(modes).Unwrap();
        return new(
            this,
            angle,
            set,
            (
                closedForm
                    ? F.MirrorCavity.cavity(set, angle.Radians, Value)
                    : F.FewMode.cavity(set, angle.Radians, Value)
            ).Unwrap()
        );
    }

    private sealed record SchemeSource(Method? Asked, Method Settled, F.Prepared Prepared);
}
