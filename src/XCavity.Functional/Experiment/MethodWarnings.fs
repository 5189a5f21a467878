namespace XCavity.Functional

open System

/// Where a method is less than exact for a sample, up to an angle in rad and a detuning in γ.
module internal MethodWarnings =
    let private isSplit (sample: Sample) : bool = Stacking.sites sample |> Seq.exists SiteModel.isSplit

    /// Whether the small-angle form is about 1% off at this angle, and four coupled waves can do better.
    let needsWideAngle (sample: Sample) (angle: float) : bool =
        angle > 0.01
        && (angle > 0.05 || isSplit sample)
        && (Option.bind Multipole.tryOf sample.Transition).IsSome

    let private smallAngle (isLayers: bool) (beam: Beam) (sample: Sample) (angle: float) : Warning list =
        let hasPi = beam.isUnpolarized || beam.Polarization.Pi <> Numerics.Complex.Zero
        let advice =
            if (Option.bind Multipole.tryOf sample.Transition).IsSome then
                " Spectra by the method wide-angle hold at any angle."
            else
                ""
        [ if angle > 0.01 && (isSplit sample || (not isLayers && hasPi)) then
              Warning.create
                  "small-angle-form"
                  $"Polarization is treated in the small-angle form, which is off by about 1%% of the peak at 10 mrad and 7%% at 50 mrad.{advice}"
          elif angle > 0.05 then
              Warning.create
                  "dipole-form"
                  $"Every multipole is taken to scatter as an electric dipole does, which for 57Fe is off by about 1%% at 50 mrad and 4%% at 100 mrad.{advice}" ]

    let private frozenCavity (sample: Sample) (detuning: float) : Warning list =
        [ if LayerFormalism.isFar (Stacking.transition sample) (max 1.0 detuning) then
              Warning.plain
                  "cavity-held-fixed"
                  "The photon energy moves by more than 1e-9 over this line, and the cavity is held at its value on resonance: an approximation. Only spectra by the layer method follow the energy." ]

    /// An ensemble stands for its slice only while the field varies little across that.
    let private thickEnsembles (perLayer: int option) (sample: Sample) (angle: float) : Warning list =
        let k = sample.PhotonEnergy / Constants.HbarC

        let isThick (count: int) (layer: Layer) =
            layer.Material.Resonance.IsSome
            && (let struct (delta, beta) = Material.index sample.PhotonEnergy layer.Material
                k * sqrt (sin angle ** 2.0 + Material.susceptibility delta beta).Magnitude * float layer.Thickness >
                    Math.PI * float count)

        [ match perLayer |> Option.bind (fun count -> Array.tryFindIndex (isThick count) sample.layers) with
          | Some i ->
              Warning.create
                  "thick-ensembles"
                  $"""Layer {i + 1} ({sample.layers[i].Material.Name}) is too thick for its ensembles: the field changes wholly across each. Give more with {Mention "ensembles"}, or use the layer method."""
          | None -> () ]

    let largestAngle (demand: Demand) : float = 1e-3 * Axis.reach demand.Angles

    /// Névot-Croce holds while an interface is sharp against 1/q_c, the depth in which it turns the wave back.
    let private veryRough (sample: Sample) : Warning list =
        let stack = OpticalStack.ofSample sample
        let slabs = OpticalStack.fromSurface stack @ Option.toList stack.Substrate
        let depth (above: Slab, below: Slab) =
            1.0
            / (stack.WaveNumber * sqrt (stack.Media[above.Medium].Chi - stack.Media[below.Medium].Chi).Magnitude)
        [ for pair in List.pairwise slabs |> List.filter (fun pair -> (snd pair).Sigma > depth pair) |> List.truncate 1 ->
              Warning.create
                  "very-rough"
                  $"The roughness of {stack.Materials[(snd pair).Medium].Name}, {(snd pair).Sigma:G8} nm, is more than the {Math.Round(depth pair, 1):G8} nm in which that interface turns the wave back, so Névot-Croce does not hold near total reflection. Consider roughness_model: graded." ]

    let private ofWaves (demand: Demand) (sample: Sample) : Warning list =
        [ if sample.Model = NevotCroce && demand.Need <> Need.Field then
              yield! veryRough sample
          if demand.Need = Need.TimeResponse then
              yield! frozenCavity sample 1.0 ]

    /// For the layer formalism.
    let ofLayers (demand: Demand) (sample: Sample) : Warning list =
        ofWaves demand sample
        @ (if demand.SeesNuclei then smallAngle true demand.Beam sample (largestAngle demand) else [])

    /// For directions that were named for grazing incidence, at an angle in rad.
    let steepBeam (sample: Sample) (angle: float) : Warning list =
        [ if angle > 0.25 * Math.PI && Stacking.sites sample |> Seq.exists _.IsNamedByBeam then
              Warning.plain
                  "directions-fixed-to-sample"
                  "Directions are fixed to the sample: beam lies in the surface and pi is its normal, whatever the angle. At 90° the light runs along normal." ]

    /// For four coupled waves.
    let ofWideAngle (demand: Demand) (sample: Sample) : Warning list =
        ofWaves demand sample @ (if demand.SeesNuclei then steepBeam sample (largestAngle demand) else [])

    /// For a theory of level schemes.
    let ofSchemes (demand: Demand) (sample: Sample) (theory: Theory) : Warning list =
        match demand.Need with
        | Need.Field -> []
        | Need.EmptyCavity ->
            [ if demand.Beam.Polarization <> Polarization.sigma || demand.Beam.isUnpolarized then
                  Warning.plain "small-angle-form" "Only the layer method tells π from σ; this is the small-angle form." ]
        | _ ->
            [ yield! smallAngle false demand.Beam sample (largestAngle demand)
              yield! frozenCavity sample (defaultArg (Option.map Axis.reach demand.Detunings) 1.0)
              yield! thickEnsembles theory.ensemblesPerLayer sample (largestAngle demand) ]
