// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// A film of one material.
type Layer =
    {
        /// What it is made of.
        Material: Material
        /// It may be 0.
        Thickness: float<nm>
        /// The rms roughness of its upper interface.
        Roughness: float<nm>
    }

/// What lies below the last layer.
type Substrate =
    /// A half space, and the rms roughness of its surface.
    | Bulk of material: Material * roughness: float<nm>
    /// A perfect, smooth mirror: the field vanishes on it.
    | Mirror

/// How the layer formalism treats a rough interface.
type RoughnessModel =
    /// Each Fresnel coefficient is multiplied by exp(−2 q_i q_j σ²).
    | NevotCroce
    /// The materials mix along error functions, in thin slices.
    | Graded

/// A validated layer stack at one photon energy. Build one with `Sample.parse` or `Sample.create`.
[<ReferenceEquality>]
type Sample =
    internal
        {
            Ambient: Material
            layers: Layer[]
            substrate: Substrate
            Model: RoughnessModel
            Transition: Transition option
            PhotonEnergy: float
            /// Whether that energy is only the one of a data file that came with the model.
            IsEnergyImplied: bool
            /// Whether nothing has set it, neither a resonance nor a user.
            IsEnergyOpen: bool
            warnings: Warning list
        }

    /// The layers from the top down, without ambient and substrate.
    member this.Layers: Layer list = List.ofArray this.layers

    /// What lies below the last layer.
    member this.Substrate: Substrate = this.substrate

    /// The natural linewidth γ in neV, where something resonates.
    member this.Linewidth: float option = this.Transition |> Option.map _.Linewidth

    /// The natural lifetime τ = ħ/γ, where something resonates.
    member this.Lifetime: float<ns> option =
        this.Transition |> Option.map (fun line -> line.Lifetime * 1.0<ns>)

    /// The photon energy: the resonance unless another was set, or else 14.4125 keV.
    member this.Energy: float<keV> = this.PhotonEnergy * 1.0<keV>

    /// What was assumed, or may be inexact.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings

/// Validation, done once where a sample is made.
module internal Stacking =
    let requireLayerCount (count: float) : unit =
        if count > float Limits.Layers then
            tooLarge $"The stack has {showCount count} layers, more than the limit of {showCount Limits.Layers}."

    let requireLength (what: string) (length: float<nm>) : unit =
        if not (length >= 0.0<nm> && float length <= Limits.Length) then
            refuse $"The {what} is {show length} nm, but must be from 0 to 1e9 nm."

    /// The roughness of each interface from the top down, the substrate's last.
    let roughnesses (sample: Sample) : float[] =
        Array.init (sample.layers.Length + 1) (fun i ->
            match sample.substrate with
            | _ when i < sample.layers.Length -> float sample.layers[i].Roughness
            | Bulk(_, roughness) -> float roughness
            | Mirror -> 0.0)

    /// Every material once, in order of first use.
    let materials (sample: Sample) : Material[] =
        let seen = System.Collections.Generic.HashSet(HashIdentity.Reference)

        [| if seen.Add sample.Ambient then
               sample.Ambient
           for layer in sample.layers do
               if seen.Add layer.Material then
                   layer.Material
           match sample.substrate with
           | Bulk(material, _) when seen.Add material -> material
           | _ -> () |]

    /// The sites of all resonant materials.
    let sites (sample: Sample) : SiteModel list =
        materials sample |> Seq.choose _.Resonance |> Seq.collect _.Sites |> List.ofSeq

    let private roughnessWarning (sample: Sample) : Warning list =
        let sigma = roughnesses sample

        [ match
              Seq.init sample.layers.Length id
              |> Seq.tryFind (fun i -> max sigma[i] sigma[i + 1] > float sample.layers[i].Thickness)
          with
          | Some i when sample.Model = NevotCroce ->
              Warning.create
                  "thin-rough-layer"
                  $"Layer {i + 1} ({sample.layers[i].Material.Name}) is thinner than the roughness next to it, where Névot-Croce can give R > 1. Consider roughness_model: graded."
          | _ -> () ]

    /// A layer this thick, in nm, is a wafer or a foil, and no deposited film.
    [<Literal>]
    let private Wafer = 1e5

    /// Growers write the substrate first, and a forgotten thickness makes the first film the ambient.
    let private orderWarning (sample: Sample) : Warning list =
        let isOnWafer () =
            sample.layers.Length > 1
            && float sample.layers[0].Thickness >= Wafer
            && sample.layers |> Seq.skip 1 |> Seq.forall (fun film -> float film.Thickness < Wafer / 100.0)

        match sample.substrate with
        | _ when sample.Ambient <> Material.vacuum && Material.isSolid sample.Ambient ->
            [ Warning.create
                  "solid-ambient"
                  $"{sample.Ambient.Name} comes first and has no thickness, so it is the ambient, and the beam arrives from inside it. Stacks go top first, with the substrate last. If it is a film, give it a thickness." ]
        | Bulk(below, _) when below = Material.vacuum && isOnWafer () ->
            [ Warning.create
                  "wafer-on-top"
                  $"The beam passes through {sample.layers[0].Thickness / 1e3:G8} µm of {sample.layers[0].Material.Name} before it meets the films. Stacks go top first, with the substrate last." ]
        | _ -> []

    let build (ambient: Material) (layers: Layer[]) (substrate: Substrate) (model: RoughnessModel) : Sample =
        requireLayerCount (float layers.Length)

        layers
        |> Array.iteri (fun i layer ->
            within (fun () -> $"Layer {i + 1} ({layer.Material.Name})") (fun () ->
                requireLength "thickness" layer.Thickness
                requireLength "roughness" layer.Roughness))

        match substrate with
        | Bulk(_, roughness) -> requireLength "roughness of the substrate" roughness
        | Mirror -> ()

        if ambient.Resonance.IsSome then
            refuse
                $"{ambient.Name} comes first and has no thickness, so it is the ambient, which cannot be resonant. Give it a thickness. Stacks go top first, with the substrate last."

        let sample =
            { Ambient = ambient
              layers = layers
              substrate = substrate
              Model = model
              Transition = None
              PhotonEnergy = 14.4125
              IsEnergyImplied = false
              IsEnergyOpen = true
              warnings = [] }

        let used = materials sample
        let transition = Resonance.commonTransition (used |> Array.choose _.Resonance)

        { sample with
            Transition = transition
            IsEnergyOpen = transition.IsNone
            PhotonEnergy = transition |> Option.fold (fun _ found -> found.Energy) sample.PhotonEnergy
            warnings =
                List.distinct (
                    orderWarning sample @ List.collect (fun (each: Material) -> each.Warnings) (List.ofArray used)
                )
                @ roughnessWarning sample }

    let atEnergy (energy: float) (sample: Sample) : Sample =
        requireEnergy energy
        { sample with PhotonEnergy = energy; IsEnergyImplied = false; IsEnergyOpen = false }

    /// The sample for work that involves its nuclei: on resonance, unless its user has chosen another energy.
    let forNuclei (sample: Sample) : Sample =
        match sample.Transition with
        | Some line when sample.IsEnergyImplied -> atEnergy line.Energy sample
        | _ -> sample

    /// The same nuclei, all with the bare line of their isotope.
    let unsplit (sample: Sample) : Sample =
        let bare (material: Material) =
            { material with
                Resonance =
                    material.Resonance
                    |> Option.map (fun found -> { found with Sites = [ SiteModel.ofSite Site.unsplit ] }) }
        let replaced =
            dict
                [ for material in materials sample ->
                      material, (if material.Resonance.IsSome then bare material else material) ]
        { sample with
            layers = sample.layers |> Array.map (fun layer -> { layer with Material = replaced[layer.Material] })
            substrate =
                match sample.substrate with
                | Bulk(material, roughness) -> Bulk(replaced[material], roughness)
                | Mirror -> Mirror }

    /// Whether it is a foil, with vacuum behind it.
    let standsFree (sample: Sample) : bool =
        match sample.substrate with
        | Bulk(material, _) ->
            material.Resonance.IsNone && Material.index sample.PhotonEnergy material = struct (0.0, 0.0)
        | Mirror -> false

    let transition (sample: Sample) : Transition =
        sample.Transition
        |> Option.defaultWith (fun () ->
            match materials sample |> Seq.collect Material.unknownIsotopes |> Seq.tryHead with
            | Some name -> refuse ("The sample has no resonance: " + Isotope.missing name)
            | None ->
                refuse
                    "The sample has no resonance. Put a Mössbauer isotope such as 57Fe into the stack, or give a material a resonance.")

    /// Spectra count their detuning from the resonance, so they cannot honour another photon energy.
    let requireOnResonance (sample: Sample) : unit =
        let resonance = (transition sample).Energy

        if sample.PhotonEnergy <> resonance then
            refuse
                $"The photon energy is set to {show sample.PhotonEnergy} keV, but detunings count from the resonance at {show resonance} keV. Leave the energy out."
