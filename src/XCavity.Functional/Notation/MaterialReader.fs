namespace XCavity.Functional

open System.Numerics
open Document

/// The `globals` of a sample file. Units are given as factors to nm, g/cm³, 1/nm³ and 1/nm².
type internal Globals =
    { Length: float
      MassDensity: float
      NumberDensity: float
      Sld: float
      DefaultRoughness: float
      RoughnessModel: RoughnessModel }

/// Reads the entries under `materials`.
module internal MaterialReader =
    let private shares: (string * float) list = [ "%", 0.01 ]

    /// In T. A field in Oe counts as the flux density that it gives in vacuum.
    let private fields: (string * float) list =
        [ "T", 1.0; "tesla", 1.0; "mT", 1e-3; "kOe", 0.1; "Oe", 1e-4; "kG", 0.1; "G", 1e-4; "gauss", 1e-4 ]

    /// In eV.
    let private linewidths: (string * float) list =
        [ "eV", 1.0; "keV", 1e3; "meV", 1e-3; "µeV", 1e-6; "ueV", 1e-6; "neV", 1e-9 ]

    /// In γ: a line's shift or width as a velocity, an energy or a frequency.
    let private shifts (transition: Transition) : (string * float) list =
        let velocity = transition.PerVelocity
        let megahertz = 2e-3 * System.Math.PI * transition.Lifetime

        Quantities.detunings transition
        @ [ "Γ0", 1.0
            "mm/sec", velocity
            "mm s^-1", velocity
            "mm s-1", velocity
            "µm/s", velocity / 1e3
            "um/s", velocity / 1e3
            "cm/s", velocity * 10.0
            "MHz", megahertz
            "kHz", megahertz / 1e3 ]

    /// A key's number, which may carry a unit. A fit's bare numbers and parameters do not pay for the list of units.
    let private tryQuantity
        (reading: Reading)
        (units: unit -> (string * float) list)
        (key: string)
        (node: Node)
        : float option =
        tryField key node
        |> Option.map (fun given ->
            if given.Number.IsSome || (given.Text.StartsWith '$' && not (given.Text.Contains ' ')) then
                number reading key given
            else
                quantity reading key (units ()) 1.0 given)

    let private tryShare (reading: Reading) (key: string) (node: Node) : float option =
        tryQuantity reading (fun () -> shares) key node

    let private orientation (reading: Reading) (key: string) (site: Node) : Orientation option =
        tryField key site
        |> Option.map (fun node ->
            match node.Content with
            | Content.Items [ x; y; z ] -> Along(number reading key x, number reading key y, number reading key z)
            | Content.Word _ ->
                let names =
                    [ "isotropic", Isotropic
                      "sigma", Along(1, 0, 0)
                      "pi", Along(0, 1, 0)
                      "normal", Along(0, 1, 0)
                      "beam", Along(0, 0, 1)
                      if key <> "efg_x_direction" then
                          "in-plane", Along(0, 0, 1) ]
                choice "named direction" names node
            | _ -> fail node $"{key} must be three components along (σ, π, beam), as [0, 0, 1], or 'isotropic'.")

    let private siteKeys =
        [ "weight"
          "isomer_shift"
          "magnetic_field"
          "field_spread"
          "field_direction"
          "quadrupole"
          "efg_direction"
          "asymmetry"
          "efg_x_direction"
          "broadening"
          "isomer_spread"
          "quadrupole_spread"
          "relaxation" ]

    let private site (reading: Reading) (transition: Transition) (node: Node) : SiteModel =
        checkKeys reading "a site" siteKeys [] node
        let value units key = defaultArg (tryQuantity reading units key node) 0.0
        let inTesla = value (fun () -> fields)
        let inVelocity =
            value (fun () -> [ for name, size in shifts transition -> name, size / transition.PerVelocity ])

        let site =
            { Weight = defaultArg (tryShare reading "weight" node) 1.0
              IsomerShift = inVelocity "isomer_shift"
              MagneticField = inTesla "magnetic_field"
              FieldSpread = inTesla "field_spread"
              FieldDirection = orientation reading "field_direction" node
              Quadrupole = inVelocity "quadrupole"
              GradientAxis = orientation reading "efg_direction" node
              Asymmetry = value (fun () -> shares) "asymmetry"
              GradientXAxis = orientation reading "efg_x_direction" node
              Broadening = value (fun () -> shifts transition) "broadening" * 1.0<gamma> }

        let isNamed (name: string) (key: string) =
            tryField key node |> Option.exists (fun given -> given.Text.ToLowerInvariant() = name)
        let model =
            { Site = site
              IsomerSpread = inVelocity "isomer_spread"
              QuadrupoleSpread = inVelocity "quadrupole_spread"
              Relaxation = value (fun () -> [ "MHz", 1.0; "kHz", 1e-3; "GHz", 1e3; "Hz", 1e-6 ]) "relaxation"
              IsFieldInPlane = isNamed "in-plane" "field_direction"
              IsGradientInPlane = isNamed "in-plane" "efg_direction"
              IsNamedByBeam =
                [ "field_direction"; "efg_direction"; "efg_x_direction" ]
                |> List.exists (fun key -> isNamed "beam" key || isNamed "pi" key) }

        at node (fun () -> Resonance.checkSite transition model)
        model

    let private resonanceKeys: string list =
        [ "isotope"; "abundance"; "lamb_moessbauer"; "strength"; "sites"; "linewidth" ] @ Isotope.dataKeys

    let private resonance
        (reading: Reading)
        (marked: unit -> Isotope option)
        (composition: unit -> Atom list * float)
        (material: Material)
        (node: Node)
        : Material =
        let has (key: string) = (tryField key node).IsSome
        let isLine = has "linewidth" || (has "energy" && not (has "isotope") && (marked ()).IsNone)

        let resonant =
            if isLine then
                let what = "an electronic line"
                checkKeys reading what [ "energy"; "linewidth"; "strength"; "sites" ] [] node
                let energy = quantity reading "energy" Quantities.energies 1.0 (field what "energy" node)
                let linewidth = quantity reading "linewidth" linewidths 1.0 (field what "linewidth" node)
                Material.electronic energy linewidth (number reading "strength" (field what "strength" node)) material
            else
                checkKeys reading "a resonance" resonanceKeys [] node

                let isotope =
                    match tryField "isotope" node with
                    | Some name -> at name (fun () -> Isotope.find (text "isotope" name))
                    | None ->
                        marked ()
                        |> Option.defaultWith (fun () ->
                            match Material.unknownIsotopes material with
                            | name :: _ -> refuse (Isotope.missing name)
                            | [] -> refuse "A resonance needs an isotope, or an energy, a linewidth and a strength.")

                let enrichment =
                    { Abundance = tryShare reading "abundance" node
                      LambMoessbauer = tryShare reading "lamb_moessbauer" node
                      Strength = tryNumber reading "strength" node }

                let units (key: string) () =
                    match key with
                    | "energy" -> Quantities.energies
                    | "half_life" -> Quantities.times (Nuclear isotope)
                    | _ -> [ "barn", 1.0; "b", 1.0 ]
                let data =
                    [ for key in Isotope.dataKeys do
                          for value in Option.toList (tryQuantity reading (units key) key node) -> key, value ]
                if has "alpha" && enrichment.Strength.IsSome then
                    warn reading node (Warning.plain "unused-key" "strength is given, so alpha is not used.")

                Material.enriched (List.fold Isotope.withDatum isotope data) enrichment composition material

        match tryField "sites" node with
        | Some sites ->
            Material.split (items "sites" sites |> List.map (site reading resonant.Resonance.Value.Transition)) resonant
        | None -> resonant

    let private sld (reading: Reading) (globals: Globals) (node: Node) : Complex =
        if (tryKey "real" node).IsSome then
            checkKeys reading "an sld" [ "real"; "imag"; "unit" ] [ "error" ] node
            let factor =
                tryField "unit" node
                |> Option.fold (fun _ -> choice "unit of an sld" Quantities.scatteringDensities) globals.Sld
            Complex(number reading "real" (field "an sld" "real" node), defaultArg (tryNumber reading "imag" node) 0.0)
            * factor
        else
            real (quantity reading "sld" Quantities.scatteringDensities globals.Sld node)

    let private keys =
        [ "formula"
          "mass_density"
          "number_density"
          "rel_density"
          "relative_density"
          "sld"
          "delta"
          "beta"
          "resonance" ]

    /// ORSO's models count on a database for densities. Of those that are not built in, a lightly doped element's is
    /// safe to estimate: it is nearly its host's.
    let private builtInDensity (reading: Reading) (node: Node) (compound: Compound) : float =
        let host () = compound.Atoms |> List.maxBy _.Count

        let isDoped () =
            compound.Atoms.Length > 1
            && compound.Doubt.IsNone
            && host().Count * host().Element.MolarMass >= 0.98 * Formula.molarMass compound.Atoms
            && host().Count >= 0.98 * List.sumBy _.Count compound.Atoms

        if reading.IsOrso && isDoped () && (Compound.tryDensity compound).IsNone then
            let element = host().Element
            warn
                reading
                node
                (Warning.create
                    "assumed-density"
                    $"{Formula.print compound.Atoms} has no density, and takes that of {element.Symbol}.")
            element.Density
        else
            Compound.density compound

    /// The formula defaults to the name. δ and β, or an sld, replace the table; a formula and a density beside them
    /// serve only to count resonant nuclei.
    let read (reading: Reading) (globals: Globals) (name: string) (node: Node) : Material =
        checkKeys reading "a material" keys [ "magnetic_moment"; "deuteration" ] node
        let has key = (tryField key node).IsSome
        let formula = tryField "formula" node

        for first, second in
            [ "mass_density", "number_density"
              "rel_density", "relative_density"
              "sld", "delta"
              "sld", "beta" ] do
            if has first && has second then
                fail node $"{name} has both {first} and {second}. Keep one."

        let relative =
            tryShare reading "rel_density" node
            |> Option.orElse (tryShare reading "relative_density" node)
            |> Option.defaultValue 1.0
        let isTabulated = not (has "delta" || has "beta" || has "sld")

        let compound =
            lazy
                (match formula with
                 | Some given -> at given (fun () -> Compound.read (text "formula" given))
                 | None ->
                     within (fun () -> $"{name} has no formula, so its name is taken as one") (fun () ->
                         once reading (name, "compound") (fun () -> Compound.read name)))

        let composition =
            lazy
                (let density =
                    match tryField "mass_density" node, tryField "number_density" node with
                    | Some mass, _ -> quantity reading "mass_density" Quantities.massDensities globals.MassDensity mass
                    | _, Some count ->
                        quantity reading "number_density" Quantities.numberDensities globals.NumberDensity count
                        * Formula.molarMass compound.Value.Atoms
                        / Constants.Avogadro
                    | _ -> builtInDensity reading node compound.Value

                 requirePositive $"The density of {name}" density
                 List.iter (warn reading node) (Compound.warnings compound.Value)
                 compound.Value.Atoms, density * relative)

        let counted () =
            if not isTabulated && formula.IsNone && (attempt compound.Force).IsError then
                refuse
                    $"{name} has no formula and density to count its nuclei from. Give those, or the resonance's strength instead."
            composition.Value

        // Beside an explicit index a name need not be a formula; only a spelled-out isotope matters there.
        let marked () =
            if
                isTabulated
                || formula.IsSome
                || (Seq.exists System.Char.IsAsciiDigit name && (attempt compound.Force).IsOk)
            then
                Material.markedIsotope compound.Value.Atoms
            else
                None

        at node (fun () ->
            requirePositive $"The relative density of {name}" relative

            let material =
                match tryField "sld" node with
                | Some given -> Scattering(sld reading globals given * relative)
                | None when isTabulated -> Tabulated composition.Value
                | None ->
                    let part key =
                        relative * number reading key (field "a material with an explicit index" key node)
                    Explicit(part "delta", part "beta")
                |> Material.create name

            let finished =
                match tryField "resonance" node with
                | Some given when given.Text = "none" -> material
                | Some given -> at given (fun () -> resonance reading marked counted material given)
                | None ->
                    marked ()
                    |> Option.fold
                        (fun plain isotope -> Material.enriched isotope Material.byDefault composition.Force plain)
                        material

            if not composition.IsValueCreated && (has "mass_density" || has "number_density") then
                warn
                    reading
                    node
                    (Warning.create "unused-key" $"{name} has an explicit index, so its density is not used.")

            finished)
