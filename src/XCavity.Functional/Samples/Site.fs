namespace XCavity.Functional

/// A direction in the sample.
type Orientation =
    /// Components along σ (in the surface, across the beam), π (the outward normal) and the beam. Any length.
    | Along of sigma: float * pi: float * beam: float
    /// All directions alike, as in a powder.
    | Isotropic

/// One kind of surroundings of the resonant nuclei. Start from `Site.unsplit`.
type Site =
    {
        /// Its share of the nuclei; a material's weights are normalised.
        Weight: float
        /// In mm/s.
        IsomerShift: float
        /// The hyperfine field in tesla.
        MagneticField: float
        /// The standard deviation of a Gaussian spread of the field's size, in tesla.
        FieldSpread: float
        /// Needed where there is a field.
        FieldDirection: Orientation option
        /// eQV_zz/2 of the excited state, in mm/s.
        Quadrupole: float
        /// The main axis of the electric field gradient. Needed where there is a quadrupole interaction.
        GradientAxis: Orientation option
        /// η, from 0 to 1.
        Asymmetry: float
        /// The gradient's x axis. Needed where there is an asymmetry.
        GradientXAxis: Orientation option
        /// Lorentzian width on top of the natural one.
        Broadening: float<gamma>
    }

/// Hyperfine sites.
[<RequireQualifiedAccess>]
module Site =
    /// A site with one unshifted line of natural width.
    let unsplit: Site =
        { Weight = 1.0
          IsomerShift = 0.0
          MagneticField = 0.0
          FieldSpread = 0.0
          FieldDirection = None
          Quadrupole = 0.0
          GradientAxis = None
          Asymmetry = 0.0
          GradientXAxis = None
          Broadening = 0.0<gamma> }

    let internal isMagnetic (site: Site) : bool = site.MagneticField <> 0.0 || site.FieldSpread <> 0.0
    let internal isSplit (site: Site) : bool = isMagnetic site || site.Quadrupole <> 0.0
