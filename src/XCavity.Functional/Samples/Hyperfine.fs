namespace XCavity.Functional

open System.Numerics

/// How a line couples to light from any direction.
type internal Pattern =
    /// As the unsplit resonance does, with this share of the strength.
    | Round of weight: Complex
    /// Through the tensor emits ⊗ absorbs.
    | Directed of emits: Complex[] * absorbs: Complex[]

/// One line of a resonance. Position and broadening are in γ.
type internal Line =
    {
        Position: float
        Broadening: float
        Pattern: Pattern
        /// d_a* d_b over (σ, π) at grazing incidence.
        Strength: Matrix2
        /// The transition, as "-1/2 → +3/2". Empty for an unsplit site.
        Label: string
    }

/// The lines of a resonance: those of each site, averaged over what varies among its nuclei.
module internal Hyperfine =
    /// Spreads multiply: more lines than these would make every spectrum slow.
    [<Literal>]
    let private MostLines = 400_000.0

    /// d_a* d′_b over (σ, π), between two waves with these couplings.
    let between (pattern: Pattern) (left: Complex[][]) (right: Complex[][]) : Matrix2 =
        let element (a: int) (b: int) =
            match pattern with
            | Round weight -> weight * dot (Array.map conj left[a]) right[b]
            | Directed(emits, absorbs) -> dot (Array.map conj left[a]) emits * dot right[b] absorbs
        { A = element 0 0; B = element 0 1; C = element 1 0; D = element 1 1 }

    /// A Gaussian as weights on an even grid out to 5σ, with no more than `step` from one point to the next.
    let private gaussian (key: string) (sigma: float) (step: float) : (float * float) list =
        let half = max 7.0 (ceil (5.0 * sigma / step))
        if sigma = 0.0 then
            [ 0.0, 1.0 ]
        elif half > 5000.0 then
            tooLarge
                $"{key} {show sigma} needs {showCount (2.0 * half)} values, past the limit of 10,000. Narrow a spread, or give the site a broadening of a few γ."
        else
            let nodes = [ for i in -(int half) .. int half -> 5.0 * float i / half ]
            let total = nodes |> List.sumBy (fun x -> exp (-0.5 * x * x))
            [ for x in nodes -> x * sigma, exp (-0.5 * x * x) / total ]

    /// Sharp sites that stand for the spreads of the field and the quadrupole. From one to the next no line moves more
    /// than `step`, in γ.
    let private sharpSites (isotope: Isotope) (step: float) (model: SiteModel) : Site list =
        let site = model.Site
        let reach (state: NuclearState) = abs (defaultArg state.GFactor 0.0) * state.Spin
        let perTesla =
            (reach isotope.Ground + reach isotope.Excited) * Constants.NuclearMagneton
            / Isotope.linewidth isotope
        let groundShare =
            match isotope.Ground.QuadrupoleMoment, isotope.Excited.QuadrupoleMoment with
            | Some ground, Some excited when excited <> 0.0 -> abs (ground / excited)
            | _ -> 0.0
        let perVelocity = 0.6 * (1.0 + groundShare) * (Nuclear isotope).PerVelocity
        let fields = gaussian "field_spread (T)" site.FieldSpread (step / perTesla)
        let quadrupoles = gaussian "quadrupole_spread (mm/s)" model.QuadrupoleSpread (step / perVelocity)
        if 20.0 * float fields.Length * float quadrupoles.Length > MostLines then
            tooLarge
                $"Together these spreads need {fields.Length} × {quadrupoles.Length} sites, past the limit of {showCount (MostLines / 20.0)}. Narrow a spread, or give the site a broadening of a few γ."
        [ for field, a in fields do
              for quadrupole, b in quadrupoles ->
                  { site with
                      Weight = site.Weight * a * b
                      MagneticField = site.MagneticField + field
                      Quadrupole = site.Quadrupole + quadrupole } ]

    /// A line of a site as its orientations leave it. All turns about the normal keep each component of the tensor by
    /// itself, and all turns in space only their mean.
    let private patterns (model: SiteModel) (line: Resonator) : Pattern list =
        let site = model.Site
        let only (m: int) =
            Array.mapi (fun i (x: Complex) -> if i = m then x else Complex.Zero)
        if (if Site.isMagnetic site then site.FieldDirection else site.GradientAxis) = Some Isotropic then
            [ Round(dot line.Emits line.Absorbs / float line.Emits.Length) ]
        elif SiteModel.turns model then
            [ for m in 0 .. line.Emits.Length - 1 -> Directed(only m line.Emits, only m line.Absorbs) ]
        else
            [ Directed(line.Emits, line.Absorbs) ]

    /// The most of the strength that a line can have.
    let weight (pattern: Pattern) : float =
        match pattern with
        | Round weight -> weight.Magnitude
        | Directed(emits, absorbs) -> sqrt (Array.sumBy abs2 emits * Array.sumBy abs2 absorbs)

    let private weighted (share: float) (line: Line) : Line =
        { line with
            Strength = Matrix2.scale (real share) line.Strength
            Pattern =
                match line.Pattern with
                | Round weight -> Round(share * weight)
                | Directed(emits, absorbs) ->
                    Directed(Array.map (scaled (sqrt share)) emits, Array.map (scaled (sqrt share)) absorbs) }

    /// The lines of a site before its isomer shift.
    let private ofSite (transition: Transition) (step: float) (model: SiteModel) : Line list =
        let broadening = float model.Site.Broadening
        match transition, Multipole.tryOf transition with
        | Nuclear isotope, Some multipole when SiteModel.isSplit model ->
            let grazing, linesOf = Multipole.ofWave multipole 0.0, SiteLines.ofSite isotope multipole
            [ for site in sharpSites isotope step model do
                  for line in linesOf (1e-3 * model.Relaxation * transition.Lifetime) site do
                      for pattern in patterns model line do
                          // What is left out is forbidden, or so broad that it could not be seen.
                          if site.Weight > 0.0 && weight pattern > 1e-20 + 1e-10 * line.Damping then
                              weighted
                                  site.Weight
                                  { Position = line.Shift
                                    Broadening = broadening + line.Damping
                                    Pattern = pattern
                                    Strength =
                                      match pattern with
                                      | Round weight -> Matrix2.scalar weight
                                      | Directed _ -> between pattern grazing grazing
                                    Label = line.Name } ]
        | _ ->
            let weight = real model.Site.Weight
            [ { Position = 0.0
                Broadening = broadening
                Pattern = Round weight
                Strength = Matrix2.scalar weight
                Label = "" } ]

    /// All lines: site by site, and within a site by rising energy. The values that stand for a spread lie a quarter of
    /// a linewidth apart, which keeps their sum within 1e-5 of the integral. A spread of the isomer shift blurs the
    /// others' steps, which may then be wider.
    let lines (resonance: Resonance) : Line[] =
        let perVelocity = resonance.Transition.PerVelocity
        [| for model in Resonance.shares resonance do
               let step = 0.25 * (1.0 + float model.Site.Broadening)
               let shifts = gaussian "isomer_spread (mm/s)" model.IsomerSpread (step / perVelocity)
               let unshifted = ofSite resonance.Transition (step + model.IsomerSpread * perVelocity) model
               if float unshifted.Length * float shifts.Length > MostLines then
                   tooLarge
                       $"These spreads need {showCount (float unshifted.Length * float shifts.Length)} lines, past the limit of {showCount MostLines}. Narrow a spread, or give the site a broadening of a few γ."
               yield!
                   [ for line in unshifted do
                         for shift, share in shifts ->
                             { weighted share line with
                                 Position = line.Position + (model.Site.IsomerShift + shift) * perVelocity } ]
                   |> List.sortBy _.Position |]

    let isPolarized (line: Line) : bool = line.Pattern.IsDirected

    /// Whether a line couples to a beam at grazing incidence.
    let isGrazing (line: Line) : bool =
        line.Pattern.IsRound || abs1 line.Strength.A + abs1 line.Strength.D > 1e-20 * weight line.Pattern

    /// The vector d over (σ, π) of a polarized line that does not relax, with its larger component real and positive.
    let dipole (line: Line) : Complex * Complex =
        let s = line.Strength
        if s.D.Real > s.A.Real * (1.0 + 1e-9) then
            s.C / sqrt s.D.Real, real (sqrt s.D.Real)
        else
            real (sqrt s.A.Real), s.B / sqrt s.A.Real

    /// Where the line's response 1/(Δ − pole) diverges.
    let pole (line: Line) : Complex = Complex(line.Position, -0.5 * (1.0 + line.Broadening))

    /// Σ w/(Δ − pole) over scalar lines, so that χ_res = −S times this.
    let response (lines: Line[]) (detuning: Complex) : Complex =
        (Complex.Zero, lines)
        ||> Array.fold (fun sum line -> sum + line.Strength.A / (detuning - pole line))
