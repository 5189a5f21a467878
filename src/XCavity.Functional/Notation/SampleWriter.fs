namespace XCavity.Functional

open System.Collections.Generic
open Document

/// Writes a sample with every default resolved, so that it reads back the same whatever the defaults become.
module internal SampleWriter =
    let private orientation (key: string) (value: Orientation option) : (string * Node) list =
        match value with
        | None -> []
        | Some Isotropic -> [ key, word "isotropic" ]
        | Some(Along(x, y, z)) -> [ key, ofList (List.map ofNumber [ x; y; z ]) ]

    let private site (model: SiteModel) : Node =
        let site = model.Site
        let direction (key: string) (isInPlane: bool) =
            if isInPlane then (fun _ -> [ key, word "in-plane" ]) else orientation key
        let unlessZero key value = if value = 0.0 then [] else [ key, ofNumber value ]

        ofEntries
            [ "weight", ofNumber site.Weight
              yield! unlessZero "isomer_shift" site.IsomerShift
              yield! unlessZero "magnetic_field" site.MagneticField
              yield! unlessZero "field_spread" site.FieldSpread
              yield! direction "field_direction" model.IsFieldInPlane site.FieldDirection
              yield! unlessZero "quadrupole" site.Quadrupole
              yield! direction "efg_direction" model.IsGradientInPlane site.GradientAxis
              yield! unlessZero "asymmetry" site.Asymmetry
              yield! orientation "efg_x_direction" site.GradientXAxis
              yield! unlessZero "broadening" (float site.Broadening)
              yield! unlessZero "isomer_spread" model.IsomerSpread
              yield! unlessZero "quadrupole_spread" model.QuadrupoleSpread
              yield! unlessZero "relaxation" model.Relaxation ]

    let private resonance (resonance: Resonance) : Node =
        ofEntries
            [ match resonance.Transition with
              | Nuclear isotope ->
                  "isotope", word isotope.Name
                  for key, own, table in
                      List.zip3 Isotope.dataKeys (Isotope.data isotope) (Isotope.data (Isotope.find isotope.Name)) do
                      if own <> table && key <> "alpha" then
                          key, ofNumber own.Value
              | Electronic(energy, linewidth) -> yield! [ "energy", ofNumber energy; "linewidth", ofNumber linewidth ]
              "strength", ofNumber resonance.Strength
              if resonance.Sites <> [ SiteModel.ofSite Site.unsplit ] then
                  "sites", ofList (List.map site resonance.Sites) ]

    let private definition (nameOf: Material -> string) (material: Material) : Node =
        let plain entries =
            let mayNameIsotope =
                Seq.exists
                    System.Char.IsAsciiDigit
                    (nameOf material
                     + System.String.Concat(
                         entries |> List.filter (fst >> (=) "formula") |> List.map (fun (_, node: Node) -> node.Text)
                     ))

            match material.Resonance with
            | Some found -> ofEntries (entries @ [ "resonance", resonance found ])
            | None ->
                ofEntries (
                    entries
                    @ [ if mayNameIsotope then
                            "resonance", word "none" ]
                )

        match material.Optics with
        | Tabulated(atoms, density) ->
            plain [ "formula", word (Compound.print atoms); "mass_density", ofNumber density ]
        | Explicit(delta, beta) -> plain [ "delta", ofNumber delta; "beta", ofNumber beta ]
        | Scattering sld ->
            plain
                [ "sld", ofEntries [ "real", ofNumber sld.Real; "imag", ofNumber sld.Imaginary; "unit", word "1/nm^2" ] ]
        | Mixture parts ->
            ofEntries [ for part, same in List.groupBy fst parts -> nameOf part, ofNumber (List.sumBy snd same) ]

    /// Hands out names that the stack notation reads back, each once.
    let private namer () : string -> string =
        let taken = HashSet [ "mirror"; "vacuum"; "air"; "comment"; "composition"; "null" ]

        fun wanted ->
            let safe =
                Formula.canonicalName wanted
                |> String.map (fun c -> if System.Char.IsLetterOrDigit c || c = '.' || c = '-' then c else '_')

            let stem = if safe = "" || (Text.tryNumber safe).IsSome then "material" + safe else safe
            if taken.Add stem then
                stem
            else
                Seq.initInfinite (fun i -> $"{stem}_{taken.Count + i}") |> Seq.find taken.Add

    let write (sample: Sample) : Node =
        let fresh = namer ()
        let names = Dictionary<Material, string>()
        let materials, composits = List(), List()

        let rec nameOf (material: Material) : string =
            if material = Material.vacuum then
                "vacuum"
            else
                if not (names.ContainsKey material) then
                    names[material] <- fresh material.Name
                    let entry = names[material], definition nameOf material
                    (if material.Optics.IsMixture then composits else materials).Add entry

                names[material]

        let sigmas = Stacking.roughnesses sample
        let common = sigmas |> Array.countBy id |> Array.maxBy snd |> fst
        let layers = Dictionary<Material * float, string>()

        let item (material: Material) (roughness: float<nm>) (thickness: float<nm> option) =
            let name, key = nameOf material, (material, float roughness)

            if float roughness <> common && not (layers.ContainsKey key) then
                layers[key] <- fresh (name + "_layer")

            Single(
                (if float roughness = common then name else layers[key]),
                thickness |> Option.map (fun d -> Literal(float d), "")
            )

        let films = sample.layers

        let stack =
            [ Single(nameOf sample.Ambient, None)
              for run in Periods.find 3 films.Length (fun i j -> films[i] = films[j]) do
                  let period =
                      [ for layer in films[run.Start .. run.Start + run.Period - 1] ->
                            item layer.Material layer.Roughness (Some layer.Thickness) ]
                  if run.Count = 1 then yield! period else Repeated(Literal(float run.Count), period)
              match sample.substrate with
              | Bulk(material, roughness) -> item material roughness None
              | Mirror -> Single("mirror", None) ]

        let roughLayers =
            [ for KeyValue((material, sigma), name) in layers ->
                  name, ofEntries [ "material", word (nameOf material); "roughness", ofNumber sigma ] ]

        ofEntries
            [ "format_version", ofNumber SampleReader.FormatVersion
              "stack", word (StackNotation.print stack)
              for key, entries in
                  [ "layers", roughLayers; "materials", List.ofSeq materials; "composits", List.ofSeq composits ] do
                  if not entries.IsEmpty then
                      key, ofEntries entries
              "globals",
              ofEntries
                  [ "roughness", ofNumber common
                    "roughness_model", word (if sample.Model = Graded then "graded" else "nevot-croce") ]
              if
                  sample.PhotonEnergy
                  <> (sample.Transition |> Option.fold (fun _ transition -> transition.Energy) 14.4125)
              then
                  "energy", ofNumber sample.PhotonEnergy ]

    /// The stack in one line, for titles: without roughness, and to six digits.
    let outline (sample: Sample) : string =
        let rounded (layer: Layer) =
            { layer with
                Thickness =
                    float ((float layer.Thickness).ToString("G6", System.Globalization.CultureInfo.InvariantCulture))
                    * 1.0<nm>
                Roughness = 0.0<nm> }

        let smooth =
            match sample.substrate with
            | Bulk(material, _) -> Bulk(material, 0.0<nm>)
            | Mirror -> Mirror

        let stack =
            (field "" "stack" (write { sample with layers = Array.map rounded sample.layers; substrate = smooth }))
                .Stack
        StackNotation.print (if sample.Ambient = Material.vacuum then stack.Tail else stack)
