namespace XCavity.Functional

open System
open System.Numerics

/// Where a material's electronic index comes from.
type internal Optics =
    /// The table, at a density in g/cm³.
    | Tabulated of atoms: Atom list * density: float
    /// As given, at every energy.
    | Explicit of delta: float * beta: float
    /// A scattering length density in 1/nm², with absorption as a positive imaginary part.
    | Scattering of Complex
    /// Materials, each at a share of its own density.
    | Mixture of (Material * float) list

/// What a layer is made of. Build one with the `Material` module.
and [<ReferenceEquality>] Material =
    internal
        { Label: string
          Optics: Optics
          Resonance: Resonance option
          Warnings: Warning list }

    /// The name that messages and figures use.
    member this.Name: string = this.Label

    /// The S of χ = −S/(Δ + i/2), where it has a resonance.
    member this.ResonanceStrength: float option = this.Resonance |> Option.map _.Strength

/// How much of an isotope resonates. A strength replaces the other two; what is None takes its default.
type internal Enrichment = { Abundance: float option; LambMoessbauer: float option; Strength: float option }

/// Building materials.
[<RequireQualifiedAccess>]
module Material =
    let internal create (name: string) (optics: Optics) : Material =
        match optics with
        | Tabulated(_, density) ->
            requirePositive $"The density of {name}" density
            requireRange $"The density of {name} in g/cm³" 0.0 100.0 density
        | Explicit(delta, beta) ->
            requireRange $"delta of {name}" -0.5 0.5 delta

            if beta < 0.0 then
                refuse $"beta of {name} is {show beta}, a gain medium. With n = 1 − δ + iβ, absorption is β ≥ 0."

            requireRange $"beta of {name}" 0.0 0.5 beta
        | Scattering sld ->
            if sld.Imaginary < 0.0 then
                refuse $"The sld of {name} has a negative imaginary part, a gain medium. Absorption is a positive one."

            requireRange $"The size of the sld of {name} in 1/Å²" 0.0 1e-2 (sld.Magnitude / 100.0)
        | Mixture parts ->
            parts
            |> List.iter (fun (part, share) -> requireRange $"The share of {part.Name} in {name}" 0.0 100.0 share)

        { Label = name; Optics = optics; Resonance = None; Warnings = [] }

    /// Empty space.
    let vacuum: Material =
        { Label = "vacuum"; Optics = Explicit(0.0, 0.0); Resonance = None; Warnings = [] }

    /// δ and β at an energy in keV.
    let rec internal index (energy: float) (material: Material) : struct (float * float) =
        let k = energy / Constants.HbarC

        match material.Optics with
        | Explicit(delta, beta) -> struct (delta, beta)
        | Scattering sld ->
            let n = Complex.Sqrt(1.0 - conj sld * (4.0 * Math.PI / (k * k)))
            let m = -conj sld * (4.0 * Math.PI / (k * k)) / (1.0 + n)
            struct (-m.Real, abs m.Imaginary)
        | Tabulated(atoms, density) ->
            let mutable electrons = 0.0
            let mutable attenuation = 0.0

            for atom in atoms do
                let struct (f, mu) = Elements.scattering atom.Element energy
                electrons <- electrons + atom.Count * f
                attenuation <- attenuation + atom.Count * atom.Element.MolarMass * mu

            let moles = density / Formula.molarMass atoms
            let delta = 2.0 * Math.PI * Constants.ElectronRadius * Constants.Avogadro * moles * electrons / (k * k)
            struct (delta, moles * attenuation * 1e-7 / (2.0 * k))
        | Mixture parts ->
            (struct (0.0, 0.0), parts)
            ||> List.fold (fun (struct (delta, beta)) (part, share) ->
                let struct (d, b) = index energy part
                struct (delta + share * d, beta + share * b))

    /// χ = n² − 1 = m(2 + m) with m = −δ + iβ, which keeps the digits that n² − 1 would lose.
    let internal susceptibility (delta: float) (beta: float) : Complex =
        let m = Complex(-delta, beta)
        m * (2.0 + m)

    /// Whether it is neither a gas nor a known liquid. A bare index counts as a solid's if δ is well above water's.
    let rec internal isSolid (material: Material) : bool =
        match material.Optics with
        | Tabulated(atoms, density) -> density > 0.1 && not (Compound.isLiquid atoms)
        | Mixture parts -> parts |> List.exists (fun (part, share) -> share > 0.0 && isSolid part)
        | _ ->
            // Water has δ = 1.1e-6 at this energy.
            let struct (delta, _) = index 14.4125 material
            delta > 1.5e-6

    let internal resonating (transition: Transition) (strength: float) (material: Material) : Material =
        requireRange $"The resonance strength of {material.Name}" 0.0 1.0 strength

        match material.Optics with
        | Mixture _ -> refuse $"{material.Name} is a mixture. Make one of its parts resonant instead."
        | _ ->
            { material with
                Resonance =
                    Some
                        { Transition = transition
                          Strength = strength
                          Sites = [ SiteModel.ofSite Site.unsplit ]
                          IsCounted = false } }

    /// Atoms per nm³ that can be this isotope: those marked as it, or else all of its element.
    let private hostDensity (isotope: Isotope) (atoms: Atom list, density: float) : float =
        let hosts =
            match
                atoms
                |> List.filter (fun atom ->
                    Isotope.tryOfAtom atom |> Option.exists (fun marked -> marked.Name = isotope.Name))
            with
            | [] -> atoms |> List.filter (fun atom -> atom.Element.Symbol = Isotope.symbol isotope)
            | marked -> marked

        if hosts.IsEmpty then
            refuse $"{Formula.print atoms} holds no {Isotope.symbol isotope}, so it cannot hold {isotope.Name}."

        List.sumBy _.Count hosts * density * Constants.Avogadro / Formula.molarMass atoms

    let private assumedFraction (isotope: Isotope) : Warning =
        Warning.create
            "assumed-lamb-moessbauer"
            $"The Lamb-Mössbauer factor of {isotope.Name} is taken as 1. Give lamb_moessbauer for your film and temperature."

    /// `composition` gives the formula and the density, and is asked only where no strength is given.
    let internal enriched
        (isotope: Isotope)
        (enrichment: Enrichment)
        (composition: unit -> Atom list * float)
        (material: Material)
        : Material =
        // What was assumed of an earlier resonance goes with it.
        let warnings =
            match material.Resonance with
            | Some { Transition = Nuclear earlier } -> List.except [ assumedFraction earlier ] material.Warnings
            | _ -> material.Warnings

        match enrichment with
        | { Strength = Some strength; Abundance = None; LambMoessbauer = None } ->
            { resonating (Nuclear isotope) strength material with Warnings = warnings }
        | { Strength = Some _ } -> refuse "strength replaces abundance and lamb_moessbauer. Give the one or the others."
        | _ ->
            let abundance = defaultArg enrichment.Abundance (max 0.95 isotope.NaturalAbundance)
            let fraction = defaultArg enrichment.LambMoessbauer (if isotope.Name = "57Fe" then 0.8 else 1.0)
            requireRange "abundance" 0.0 1.0 abundance
            requireRange "lamb_moessbauer" 0.0 1.0 fraction
            let strength = Isotope.strength isotope (hostDensity isotope (composition ()) * abundance * fraction)

            let counted = resonating (Nuclear isotope) strength material
            { counted with
                Resonance = Some { counted.Resonance.Value with IsCounted = true }
                Warnings =
                    [ yield! warnings
                      if enrichment.LambMoessbauer.IsNone && isotope.Name <> "57Fe" then
                          assumedFraction isotope ] }

    /// The Mössbauer isotope that a formula names, if any.
    let internal markedIsotope (atoms: Atom list) : Isotope option =
        match List.choose Isotope.tryOfAtom atoms with
        | first :: second :: _ ->
            unsupported
                $"{Formula.print atoms} holds both {first.Name} and {second.Name}, but only one can be resonant at a time."
        | found -> List.tryHead found

    /// The mass numbers in its formula or its name that the table of isotopes lacks, as 229Th.
    let rec internal unknownIsotopes (material: Material) : string list =
        let unknown (atoms: Atom list) =
            [ for atom in atoms do
                  if atom.MassNumber > 0 && (Isotope.tryOfAtom atom).IsNone then
                      $"{atom.MassNumber}{atom.Element.Symbol}" ]
        match material.Optics with
        | Tabulated(atoms, _) -> unknown atoms
        | Mixture parts -> List.collect (fst >> unknownIsotopes) parts
        | _ -> attempt (fun () -> unknown (Compound.read material.Name).Atoms) |> Result.defaultValue []

    let internal byDefault: Enrichment = { Abundance = None; LambMoessbauer = None; Strength = None }

    let internal isVacuumName (name: string) : bool =
        name.Equals("vacuum", StringComparison.OrdinalIgnoreCase)
        || name.Equals("air", StringComparison.OrdinalIgnoreCase)

    /// A density of None takes the built-in one.
    let internal ofName (name: string) (density: float option) : Material =
        if isVacuumName name && density.IsNone then
            vacuum
        else
            let compound = Compound.read name
            let atoms = compound.Atoms
            let density = density |> Option.defaultWith (fun () -> Compound.density compound)

            let material =
                { create (Formula.canonicalName name) (Tabulated(atoms, density)) with
                    Warnings = Compound.warnings compound }

            match markedIsotope atoms with
            | Some isotope -> enriched isotope byDefault (fun () -> atoms, density) material
            | None -> material

    let internal enrichedAs (isotope: string) (enrichment: Enrichment) (material: Material) : Material =
        let composition () =
            match material.Optics with
            | Tabulated(atoms, density) -> atoms, density
            | _ ->
                refuse
                    $"{material.Name} has no formula and density to count its nuclei from. Give the resonance's strength instead."

        enriched (Isotope.find isotope) enrichment composition material

    let internal electronic (energy: float) (linewidth: float) (strength: float) (material: Material) : Material =
        requireEnergy energy
        requireRange "The linewidth in eV" 1e-18 (100.0 * energy) linewidth
        resonating (Electronic(energy, linewidth)) strength material

    let internal split (sites: SiteModel list) (material: Material) : Material =
        match material.Resonance, material.Optics with
        | None, _ -> refuse $"{material.Name} has no resonance, so it has no sites. Name an isotope, as 57Fe."
        | _, Mixture _ -> refuse $"{material.Name} is a mixture. Give the sites to its resonant part."
        | Some resonance, _ ->
            sites |> List.iter (Resonance.checkSite resonance.Transition)
            requirePositive "The sum of the sites' weights" (sites |> List.sumBy _.Site.Weight)
            { material with Resonance = Some { resonance with Sites = sites } }

    let internal mixed (name: string) (parts: (Material * float) list) : Material =
        if parts.IsEmpty then
            refuse $"The mixture {name} has no parts."

        let material = create name (Mixture parts)

        let resonances =
            [ for part, share in parts do
                  for resonance in Option.toList part.Resonance ->
                      { resonance with Strength = share * resonance.Strength } ]

        let merge (transition: Transition) =
            let total = resonances |> List.sumBy _.Strength

            { Transition = transition
              Strength = total
              IsCounted = false
              Sites =
                [ for resonance in resonances do
                      for site in Resonance.shares resonance ->
                          SiteModel.weighted (site.Site.Weight * (if total > 0.0 then resonance.Strength else 1.0)) site ] }

        { material with
            Resonance = Resonance.commonTransition resonances |> Option.map merge
            Warnings = parts |> List.collect (fun (part, _) -> part.Warnings) }

    /// An element or common compound at its built-in density. A Mössbauer isotope in the formula, as in 57Fe2O3, is
    /// resonant: 95% enriched, with a Lamb-Mössbauer factor of 0.8 for 57Fe and 1 for the others.
    let parse (formula: string) : Result<Material, InputError> = attempt (fun () -> ofName formula None)

    /// A formula at a density in g/cm³, which refers to the natural isotope mix.
    let ofFormula (formula: string) (density: float) : Result<Material, InputError> =
        attempt (fun () -> ofName formula (Some density))

    /// The index n = 1 − δ + iβ, at every energy.
    let ofIndex (name: string) (delta: float) (beta: float) : Result<Material, InputError> =
        attempt (fun () -> create name (Explicit(delta, beta)))

    /// Materials together, each at a share of its own density.
    let mix (name: string) (parts: (Material * float) list) : Result<Material, InputError> =
        attempt (fun () -> mixed name parts)

    /// Makes a formula's atoms resonant, at an abundance and a Lamb-Mössbauer factor, both from 0 to 1.
    let withIsotope
        (isotope: string)
        (abundance: float)
        (lambMoessbauer: float)
        (material: Material)
        : Result<Material, InputError> =
        attempt (fun () ->
            enrichedAs
                isotope
                { byDefault with Abundance = Some abundance; LambMoessbauer = Some lambMoessbauer }
                material)

    /// Adds an isotope's line χ = −strength/(Δ + i/2), with Δ in γ.
    let withStrength (isotope: string) (strength: float) (material: Material) : Result<Material, InputError> =
        attempt (fun () -> enrichedAs isotope { byDefault with Strength = Some strength } material)

    /// Adds an electronic line χ = −strength/(Δ + i/2), whose linewidth γ is given in eV.
    let withLine
        (energy: float<keV>)
        (linewidth: float)
        (strength: float)
        (material: Material)
        : Result<Material, InputError> =
        attempt (fun () -> electronic (float energy) linewidth strength material)

    /// Shares the resonance out over hyperfine sites.
    let withSites (sites: Site list) (material: Material) : Result<Material, InputError> =
        attempt (fun () -> split (List.map SiteModel.ofSite sites) material)

    /// Shares the resonance out over sites that may have spreads, in-plane directions or relaxation.
    let withSiteModels (sites: SiteModel list) (material: Material) : Result<Material, InputError> =
        attempt (fun () -> split sites material)

    /// Replaces the table's data of the resonant isotope: energy (keV), half_life (ns), alpha, g_ground, g_excited,
    /// Q_ground and Q_excited (barn). A strength that was counted from a density follows them. Sites come after this.
    let withNuclearData (data: (string * float) list) (material: Material) : Result<Material, InputError> =
        attempt (fun () ->
            match material.Resonance, material.Optics with
            | Some({ Transition = Nuclear table } as resonance), (Tabulated _ | Explicit _ | Scattering _) ->
                let isotope = List.fold Isotope.withDatum table data
                let ratio =
                    if resonance.IsCounted then
                        Isotope.strength isotope 1.0 / Isotope.strength table 1.0
                    else
                        1.0
                requireRange $"The resonance strength of {material.Name}" 0.0 1.0 (ratio * resonance.Strength)
                { material with
                    Resonance =
                        Some { resonance with Transition = Nuclear isotope; Strength = ratio * resonance.Strength } }
            | _ -> refuse $"{material.Name} has no isotope of its own to take nuclear data.")

    /// δ and β of the electronic index n = 1 − δ + iβ.
    let opticalConstants (energy: float<keV>) (material: Material) : Result<float * float, InputError> =
        attempt (fun () ->
            requireEnergy (float energy)
            let struct (delta, beta) = index (float energy) material
            delta, beta)
