namespace XCavity.Functional

open System

/// Where a method is less than exact for a sample, up to an angle in rad and a detuning in γ.
module internal Caveats =
    let private smallAngle (isLayers: bool) (channels: Channels) (sample: Sample) (angle: float) : string list =
        let isSplit =
            Stacking.materials sample
            |> Array.choose _.Resonance
            |> Array.exists (fun resonance -> List.exists Site.isSplit resonance.Sites)

        [ if angle > 0.01 && (isSplit || (not isLayers && channels.Incoming.Pi <> Numerics.Complex.Zero)) then
              "Polarization is treated in the small-angle form, which is off by about 1% of the peak at 10 mrad and 7% at 50 mrad."
          elif angle > 0.05 then
              "Every multipole is taken to scatter as an electric dipole does, which for 57Fe is off by about 1% at 50 mrad and 4% at 100 mrad." ]

    let private frozenCavity (sample: Sample) (detuning: float) : string list =
        [ if LayerFormalism.isFar (Stacking.transition sample) (max 1.0 detuning) then
              "The photon energy moves by more than 1e-9 over this line, and the cavity is held at its value on resonance: an approximation. Only spectra by the layer method follow the energy." ]

    /// An ensemble stands for its slice only while the field varies little across that.
    let private thickEnsembles (perLayer: int option) (sample: Sample) (angle: float) : string list =
        let k = sample.PhotonEnergy / Constants.HbarC

        let isThick (count: int) (layer: Layer) =
            layer.Material.Resonance.IsSome
            && (let struct (delta, beta) = Material.index sample.PhotonEnergy layer.Material
                k * sqrt (sin angle ** 2.0 + Material.susceptibility delta beta).Magnitude * float layer.Thickness >
                    Math.PI * float count)

        [ match perLayer |> Option.bind (fun count -> Array.tryFindIndex (isThick count) sample.Films) with
          | Some i ->
              $"Layer {i + 1} ({sample.Films[i].Material.Name}) is too thick for its ensembles: the field changes wholly across each. Give more with --ensembles, or use the layer method."
          | None -> () ]

    let private largestAngle (demand: Demand) : float = 1e-3 * Axis.reach demand.Angles

    /// Névot-Croce holds while an interface is sharp against 1/q_c, the depth in which it turns the wave back.
    let private veryRough (sample: Sample) : string list =
        let stack = OpticalStack.ofSample sample
        let slabs = OpticalStack.fromSurface stack @ Option.toList stack.Floor
        let depth (above: Slab, below: Slab) =
            1.0
            / (stack.WaveNumber * sqrt (stack.Media[above.Medium].Chi - stack.Media[below.Medium].Chi).Magnitude)
        [ for pair in List.pairwise slabs |> List.tryFind (fun pair -> (snd pair).Sigma > depth pair) |> Option.toList ->
              $"The roughness of {stack.Materials[(snd pair).Medium].Name}, {show (snd pair).Sigma} nm, is more than the {show (Math.Round(depth pair, 1))} nm in which that interface turns the wave back, so Névot-Croce does not hold near total reflection. Consider roughness_model: graded." ]

    /// For the layer formalism.
    let ofLayers (demand: Demand) (sample: Sample) : string list =
        [ if sample.Model = NevotCroce && demand.Need <> Need.Field then
              yield! veryRough sample
          if demand.Need = Need.Spectra || demand.Need = Need.TimeResponse then
              yield! smallAngle true demand.Beam.Channels sample (largestAngle demand)
          if demand.Need = Need.TimeResponse then
              yield! frozenCavity sample 1.0 ]

    /// For a theory of level schemes.
    let ofSchemes (demand: Demand) (sample: Sample) (theory: Theory) : string list =
        match demand.Need with
        | Need.Field -> []
        | Need.EmptyCavity ->
            [ if demand.Beam.Polarization <> Polarization.sigma then
                  "Only the layer method tells π from σ; this is the small-angle form." ]
        | _ ->
            [ yield! smallAngle false demand.Beam.Channels sample (largestAngle demand)
              yield! frozenCavity sample (demand.Detunings |> Option.fold (fun _ -> Axis.reach) 1.0)
              yield! thickEnsembles theory.PerLayer sample (largestAngle demand) ]
