namespace XCavity.Functional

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
type internal Resonance =
    {
        Transition: Transition
        Strength: float
        Sites: SiteModel list
        /// Whether the strength was counted from a density, and so follows the isotope's data.
        IsCounted: bool
    }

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
        | Nuclear isotope when isotope.Multipolarity.Length > 2 ->
            unsupported
                $"{isotope.Name} has multipolarity {isotope.Multipolarity}, and hyperfine splitting is modelled for pure multipoles only."
        | Nuclear isotope when Site.isMagnetic site && isotope.Excited.GFactor.IsNone ->
            refuse
                $"The g-factor of the excited state of {isotope.Name} is not known. Give it as g_excited in the resonance."
        | Nuclear isotope when
            site.Quadrupole <> 0.0 && isotope.Ground.Spin > 0.5 && isotope.Excited.QuadrupoleMoment.IsNone
            ->
            refuse
                $"The quadrupole moment of the excited state of {isotope.Name} is not known. Give it in barn as Q_excited in the resonance."
        | Nuclear _ ->
            match site.FieldDirection, site.GradientAxis with
            | Some(Along _), Some Isotropic when Site.isMagnetic site && site.Quadrupole <> 0.0 ->
                unsupported
                    "An isotropic efg_direction under a field of fixed direction is not modelled. List sites with fixed axes instead."
            | _ -> ()

    let private checkSharp (transition: Transition) (site: Site) : unit =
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

    let checkSite (transition: Transition) (model: SiteModel) : unit =
        let site = model.Site
        requireRange "isomer_spread (mm/s)" 0.0 1e5 model.IsomerSpread
        requireRange "quadrupole_spread (mm/s)" 0.0 1e5 model.QuadrupoleSpread
        requireRange "relaxation (MHz)" 0.0 1e9 model.Relaxation
        // A spread of the quadrupole needs all that a quadrupole does.
        checkSharp
            transition
            (if site.Quadrupole = 0.0 then { site with Quadrupole = model.QuadrupoleSpread } else site)
        if model.Relaxation > 0.0 && site.FieldDirection.IsNone then
            refuse "relaxation reverses the magnetic field, and this site has none."
        match site.FieldDirection with
        | Some(Along(0.0, _, 0.0)) -> ()
        | _ when model.IsGradientInPlane && Site.isMagnetic site && not model.IsFieldInPlane ->
            unsupported
                "An in-plane efg_direction is modelled under a field that is in-plane too, or along the normal. List sites with fixed axes instead."
        | _ -> ()

    /// The sites with weights that sum to 1.
    let shares (resonance: Resonance) : SiteModel list =
        let total = resonance.Sites |> List.sumBy _.Site.Weight
        resonance.Sites |> List.map (fun model -> SiteModel.weighted (model.Site.Weight / total) model)

    /// The one transition that all share.
    let commonTransition (resonances: Resonance seq) : Transition option =
        (None, resonances)
        ||> Seq.fold (fun found resonance ->
            match found with
            | Some(Nuclear first) when Nuclear first <> resonance.Transition && first.Name = resonance.Transition.Name ->
                refuse $"Two materials give {first.Name} different nuclear data. Give each the same."
            | Some(first: Transition) when first <> resonance.Transition ->
                unsupported
                    $"The sample holds both {first.Name} and {resonance.Transition.Name}, but only one can be resonant at a time. Write the other as its plain element."
            | _ -> Some resonance.Transition)
