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

/// What resonates.
type internal Transition =
    | Nuclear of Isotope
    /// Energy in keV, linewidth in eV.
    | Electronic of energy: float * linewidth: float

    /// keV.
    member this.Energy: float =
        match this with
        | Nuclear isotope -> isotope.Energy
        | Electronic(energy, _) -> energy

    /// γ in neV.
    member this.Linewidth: float =
        match this with
        | Nuclear isotope -> Isotope.linewidth isotope
        | Electronic(_, linewidth) -> linewidth * 1e9

    /// τ in ns.
    member this.Lifetime: float = Constants.Hbar / this.Linewidth

    /// γ/E.
    member this.RelativeWidth: float = this.Linewidth * 1e-12 / this.Energy

    /// The detuning in γ of a Doppler velocity of 1 mm/s.
    member this.PerVelocity: float = 1.0 / (this.RelativeWidth * Constants.LightSpeed)

    member this.Name: string =
        match this with
        | Nuclear isotope -> isotope.Name
        | Electronic(energy, linewidth) -> $"a line at {show energy} keV of width {show linewidth} eV"

/// χ_res = −Strength/(Δ + i/2), shared out over the lines of the sites.
type internal Resonance = { Transition: Transition; Strength: float; Sites: Site list }

module internal Resonance =
    let private checkDirection (key: string) (needed: bool) (orientation: Orientation option) : unit =
        match orientation with
        | None when needed ->
            refuse $"{key} is missing. Give its components along (σ, π, beam), as [0, 0, 1], or 'isotropic'."
        | Some(Along(x, y, z)) when not (x * x + y * y + z * z > 0.0 && x * x + y * y + z * z < infinity) ->
            refuse $"{key} has no finite length above 0, so it is no direction."
        | _ -> ()

    let private checkSplitting (transition: Transition) (site: Site) : unit =
        match transition with
        | Electronic _ ->
            refuse "An electronic line has no nuclear moments, so a field or a quadrupole cannot split it."
        | Nuclear isotope when isotope.Multipolarity <> "M1" && isotope.Multipolarity <> "E1" ->
            unsupported
                $"{isotope.Name} has multipolarity {isotope.Multipolarity}, and hyperfine splitting is modelled for pure dipole lines (M1 and E1) only."
        | Nuclear isotope when Site.isMagnetic site && isotope.Excited.GFactor.IsNone ->
            unsupported
                $"The g-factor of the excited state of {isotope.Name} is not known, so its magnetic splitting cannot be computed."
        | Nuclear _ ->
            match site.FieldDirection, site.GradientAxis with
            | Some(Along _), Some Isotropic when Site.isMagnetic site && site.Quadrupole <> 0.0 ->
                unsupported
                    "An isotropic efg_direction under a field of fixed direction is not modelled. List sites with fixed axes instead."
            | _ -> ()

    let checkSite (transition: Transition) (site: Site) : unit =
        requireNonNegative "weight" site.Weight
        requireRange "isomer_shift (mm/s)" -1e9 1e9 site.IsomerShift
        requireRange "magnetic_field (T)" -1e5 1e5 site.MagneticField
        requireRange "field_spread (T)" 0.0 1e5 site.FieldSpread
        requireRange "quadrupole (mm/s)" -1e5 1e5 site.Quadrupole
        requireRange "asymmetry" 0.0 1.0 site.Asymmetry
        requireRange "broadening (γ)" 0.0 1e12 (float site.Broadening)
        checkDirection "field_direction" (Site.isMagnetic site) site.FieldDirection
        checkDirection "efg_direction" (site.Quadrupole <> 0.0) site.GradientAxis
        checkDirection
            "efg_x_direction"
            (site.Asymmetry <> 0.0 && site.GradientAxis <> Some Isotropic)
            site.GradientXAxis

        match site.GradientAxis, site.GradientXAxis with
        | Some(Along(a, b, c)), Some(Along(x, y, z)) when
            (a * x + b * y + c * z) ** 2.0 > (1.0 - 1e-9) * (a * a + b * b + c * c) * (x * x + y * y + z * z)
            ->
            refuse "efg_x_direction is parallel to efg_direction. Give an axis across it."
        | Some(Along _), Some Isotropic
        | Some Isotropic, Some(Along _) ->
            refuse "efg_direction and efg_x_direction must both be directions, or both be isotropic."
        | _ -> ()

        if Site.isSplit site then
            checkSplitting transition site

    /// The sites with weights that sum to 1.
    let shares (resonance: Resonance) : Site list =
        let total = resonance.Sites |> List.sumBy _.Weight
        resonance.Sites |> List.map (fun site -> { site with Weight = site.Weight / total })

    /// The one transition that all share.
    let commonTransition (resonances: Resonance seq) : Transition option =
        (None, resonances)
        ||> Seq.fold (fun found resonance ->
            match found with
            | Some(first: Transition) when first <> resonance.Transition ->
                unsupported
                    $"The sample holds both {first.Name} and {resonance.Transition.Name}, but only one can be resonant at a time. Write the other as its plain element."
            | _ -> Some resonance.Transition)
