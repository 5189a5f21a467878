namespace XCavity.Functional

/// A site together with what varies among its nuclei: spreads, a direction that lies anywhere in the plane, a field
/// that jumps. Each is an average of χ, not of intensities. Start from `SiteModel.ofSite`.
type SiteModel =
    internal
        {
            Site: Site
            IsomerSpread: float
            QuadrupoleSpread: float
            Relaxation: float
            IsFieldInPlane: bool
            IsGradientInPlane: bool
            /// Whether a direction was named `beam` or `pi`, which mean less and less as the angle grows.
            IsNamedByBeam: bool
        }

/// Disorder and relaxation at a site. A model is checked where it is given to a material.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SiteModel =
    /// The site as it is.
    let ofSite (site: Site) : SiteModel =
        { Site = site
          IsomerSpread = 0.0
          QuadrupoleSpread = 0.0
          Relaxation = 0.0
          IsFieldInPlane = false
          IsGradientInPlane = false
          IsNamedByBeam = false }

    /// The standard deviation of a Gaussian spread of the isomer shift, in mm/s.
    let withIsomerSpread (spread: float) (model: SiteModel) : SiteModel = { model with IsomerSpread = spread }

    /// The standard deviation of a Gaussian spread of the quadrupole, in mm/s.
    let withQuadrupoleSpread (spread: float) (model: SiteModel) : SiteModel = { model with QuadrupoleSpread = spread }

    /// The field jumps between B and −B at this rate each way, in MHz. Level schemes refuse such a site.
    let withRelaxation (rate: float) (model: SiteModel) : SiteModel = { model with Relaxation = rate }

    /// The field lies in the surface, in every direction alike. A gradient turns with it, and its axes are those for
    /// a field along the beam.
    let withFieldInPlane (model: SiteModel) : SiteModel =
        { model with
            IsFieldInPlane = true
            Site = { model.Site with FieldDirection = Some(Along(0, 0, 1)) } }

    /// The gradient's main axis lies in the surface, in every direction alike.
    let withGradientInPlane (model: SiteModel) : SiteModel =
        { model with
            IsGradientInPlane = true
            Site = { model.Site with GradientAxis = Some(Along(0, 0, 1)) } }

    let internal weighted (weight: float) (model: SiteModel) : SiteModel =
        { model with Site = { model.Site with Weight = weight } }

    let internal isSplit (model: SiteModel) : bool = Site.isSplit model.Site || model.QuadrupoleSpread <> 0.0

    /// Whether the site is averaged over turns about the normal.
    let internal turns (model: SiteModel) : bool =
        if Site.isMagnetic model.Site then
            model.IsFieldInPlane || model.IsGradientInPlane
        else
            model.IsGradientInPlane
