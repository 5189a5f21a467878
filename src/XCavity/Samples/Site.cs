namespace XCavity;

/// <summary>A direction in the sample.</summary>
public sealed record Direction
{
    private Direction(F.Orientation? value) => Value = value;

    /// <summary>All directions alike, as in a powder.</summary>
    public static Direction Isotropic { get; } = new(F.Orientation.Isotropic);

    /// <summary>In the surface, in every direction alike, as in a film of many domains.</summary>
    public static Direction InPlane { get; } = new((F.Orientation?)null);

    /// <summary>The outward normal of the surface.</summary>
    public static Direction Normal { get; } = Along(0, 1, 0);

    private F.Orientation? Value { get; }

    /// <summary>Components along σ (in the surface, across the beam), π (the outward normal) and the beam, of any length.</summary>
    public static Direction Along(double sigma, double pi, double beam) => new(F.Orientation.NewAlong(sigma, pi, beam));

    internal static Microsoft.FSharp.Core.FSharpOption<F.Orientation>? ToCore(Direction? direction) =>
        Core.Some(direction?.Value);
}

/// <summary>One kind of surroundings of the resonant nuclei. By default it has one unshifted line.</summary>
public sealed record Site
{
    /// <summary>Its share of the nuclei; a material's weights are normalised.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The isomer shift in mm/s.</summary>
    public double IsomerShift { get; init; }

    /// <summary>The hyperfine field in tesla.</summary>
    public double MagneticField { get; init; }

    /// <summary>The standard deviation of a Gaussian spread of the field's size, in tesla.</summary>
    public double FieldSpread { get; init; }

    /// <summary>Needed where there is a field.</summary>
    public Direction? FieldDirection { get; init; }

    /// <summary>eQV_zz/2 of the excited state, in mm/s.</summary>
    public double Quadrupole { get; init; }

    /// <summary>The main axis of the electric field gradient. Needed where there is a quadrupole interaction.</summary>
    public Direction? GradientAxis { get; init; }

    /// <summary>η, from 0 to 1.</summary>
    public double Asymmetry { get; init; }

    /// <summary>The gradient's x axis. Needed where there is an asymmetry.</summary>
    public Direction? GradientXAxis { get; init; }

    /// <summary>Lorentzian width on top of the natural one, in γ.</summary>
    public double Broadening { get; init; }

    /// <summary>The standard deviation of a Gaussian spread of the isomer shift, in mm/s.</summary>
    public double IsomerSpread { get; init; }

    /// <summary>The standard deviation of a Gaussian spread of the quadrupole, in mm/s.</summary>
    public double QuadrupoleSpread { get; init; }

    /// <summary>The rate at which the field jumps between B and −B, each way.</summary>
    public double RelaxationMegahertz { get; init; }

    internal F.SiteModel ToCore()
    {
        if (GradientXAxis == Direction.InPlane)
        {
            throw new InputException(
                "The gradient's x axis turns with its main axis, so it cannot be in-plane by itself."
            );
        }

        F.SiteModel model = F.SiteModelModule.withIsomerSpread(IsomerSpread, F.SiteModelModule.ofSite(Sharp()));
        model = F.SiteModelModule.withRelaxation(
            RelaxationMegahertz,
            F.SiteModelModule.withQuadrupoleSpread(QuadrupoleSpread, model)
        );
        model = FieldDirection == Direction.InPlane ? F.SiteModelModule.withFieldInPlane(model) : model;
        return GradientAxis == Direction.InPlane ? F.SiteModelModule.withGradientInPlane(model) : model;
    }

    private F.Site Sharp() =>
        new(
            Weight,
            IsomerShift,
            MagneticField,
            FieldSpread,
            Direction.ToCore(FieldDirection),
            Quadrupole,
            Direction.ToCore(GradientAxis),
            Asymmetry,
            Direction.ToCore(GradientXAxis),
            Broadening
        );
}
