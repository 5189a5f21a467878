namespace XCavity.Functional

open System.Collections.Generic
open System.Numerics

/// What a slab is filled with, at one photon energy.
type internal Medium =
    {
        /// χ − χ₀: the electronic susceptibility less the ambient's.
        Chi: Complex
        /// Each resonant material in it, as an index into `Species`, with its strength S here.
        Nuclei: (int * float)[]
        /// Volume fractions of the stack's `Materials`.
        Mix: (int * float)[]
    }

/// A uniform slab. `Sigma` is the Névot-Croce roughness of its upper interface.
[<Struct>]
type internal Slab = { Medium: int; Thickness: float; Sigma: float }

/// The nuclei of one resonant layer, as stretches (top, thickness, S) that may spread past its interfaces.
type internal Deposit = { Film: int; Kind: int; Centre: float; Pieces: (float * float * float)[] }

/// A sample as the waves see it. Lengths are in nm.
type internal OpticalStack =
    {
        /// The vacuum wave number.
        WaveNumber: float
        /// 1 + χ₀ of the ambient, without its absorption.
        AmbientEpsilon: float
        Materials: Material[]
        /// The ambient comes first.
        Media: Medium[]
        /// From the top down.
        Slabs: Slab[]
        /// The substrate, or None for a mirror.
        Substrate: Slab option
        /// The depth of the first slab's top: 0, or negative where graded slices reach above the surface.
        Top: float
        /// How far graded slices reach into the substrate.
        Overhang: float
        /// The lines of each resonant material.
        AllLines: Lazy<Line[][]>
        /// Those of them that couple at grazing incidence.
        Species: Lazy<Line[][]>
        Multipole: Multipole option
        /// For each slab, where each part of its medium's `Mix` comes from: 0 for the ambient, then the layers from 1.
        Regions: Lazy<int[][]>
        Deposits: Lazy<Deposit[]>
    }

module internal OpticalStack =
    /// The same geometry at another photon energy, in keV.
    let atEnergy (energy: float) (stack: OpticalStack) : OpticalStack =
        let chis =
            stack.Materials
            |> Array.mapi (fun i material ->
                let struct (delta, beta) = Material.index energy material
                Material.susceptibility delta (if i = 0 then 0.0 else beta))

        let mixed (medium: Medium) =
            (Complex.Zero, medium.Mix) ||> Array.fold (fun sum (i, share) -> sum + (chis[i] - chis[0]) * share)

        { stack with
            WaveNumber = energy / Constants.HbarC
            AmbientEpsilon = 1.0 + chis[0].Real
            Media = stack.Media |> Array.map (fun medium -> { medium with Chi = mixed medium }) }

    let private build (graded: bool) (sample: Sample) : OpticalStack =
        // The ambient has a place of its own: a layer of the same material keeps its absorption.
        let materials, places = List [ sample.Ambient ], Dictionary<Material, int>()

        let place (material: Material) =
            if places.TryAdd(material, materials.Count) then
                materials.Add material

            places[material]

        let films, sigmas = sample.layers, Stacking.roughnesses sample

        let regions =
            [| 0
               for layer in films do
                   place layer.Material
               match sample.substrate with
               | Bulk(material, _) -> place material
               | Mirror -> () |]

        let resonant = [| 0 .. materials.Count - 1 |] |> Array.filter (fun i -> materials[i].Resonance.IsSome)
        let kind (material: int) = System.Array.BinarySearch(resonant, material)
        let strength (material: int) = materials[material].Resonance.Value.Strength

        let medium (mix: (int * float)[]) =
            { Chi = Complex.Zero
              Nuclei =
                mix
                |> Array.choose (fun (i, share) -> if kind i >= 0 then Some(kind i, share * strength i) else None)
              Mix = mix }

        let depths = films |> Array.scan (fun z layer -> z + float layer.Thickness) 0.0
        let isGraded = graded && sigmas |> Array.exists (fun sigma -> sigma > 0.0)
        let slices = if isGraded then Grading.slices depths sigmas sample.substrate.IsMirror else [||]

        let deposits () =
            let pieces = Array.init regions.Length (fun _ -> List())

            for slice in slices do
                for region, share in slice.Fractions do
                    pieces[region].Add((slice.Top, slice.Height, share))

            [| for i in 0 .. films.Length - 1 do
                   let material, thickness = regions[i + 1], float films[i].Thickness

                   if kind material >= 0 then
                       let spread = if isGraded then pieces[i + 1].ToArray() else [| depths[i], thickness, 1.0 |]

                       { Film = i
                         Kind = kind material
                         Centre = depths[i] + 0.5 * thickness
                         Pieces =
                           spread |> Array.map (fun (top, height, share) -> top, height, share * strength material) } |]

        let lines = lazy (resonant |> Array.map (fun i -> Hyperfine.lines materials[i].Resonance.Value))

        { WaveNumber = 0.0
          AmbientEpsilon = 1.0
          Materials = materials.ToArray()
          Media =
            Array.append
                (Array.init materials.Count (fun i -> medium [| i, 1.0 |]))
                (slices
                 |> Array.map (fun slice ->
                     medium (slice.Fractions |> Array.map (fun (region, share) -> regions[region], share))))
          Slabs =
            if isGraded then
                slices
                |> Array.mapi (fun i slice -> { Medium = materials.Count + i; Thickness = slice.Height; Sigma = 0.0 })
            else
                films
                |> Array.mapi (fun i layer ->
                    { Medium = regions[i + 1]; Thickness = float layer.Thickness; Sigma = sigmas[i] })
          Substrate =
            if sample.substrate.IsMirror then
                None
            else
                Some
                    { Medium = Array.last regions
                      Thickness = 0.0
                      Sigma = (if isGraded then 0.0 else Array.last sigmas) }
          Top = if slices.Length > 0 then slices[0].Top else 0.0
          Overhang =
            if slices.Length > 0 then
                (Array.last slices).Top + (Array.last slices).Height - Array.last depths
            else
                0.0
          AllLines = lines
          Species = lazy (Array.map (Array.filter Hyperfine.isGrazing) lines.Value)
          Multipole = Option.bind Multipole.tryOf sample.Transition
          Regions =
            lazy
                (if isGraded then
                     [| for slice in slices -> Array.map fst slice.Fractions |]
                 else
                     Array.init films.Length (fun i -> [| i + 1 |]))
          Deposits = lazy (deposits ()) }
        |> atEnergy sample.PhotonEnergy

    /// With the sample's own roughness model: for r and t.
    let ofSample (sample: Sample) : OpticalStack = build (sample.Model = Graded) sample

    /// Always graded, since Névot-Croce says nothing of the field inside: for fields, Green's functions and modes.
    let graded (sample: Sample) : OpticalStack = build true sample

    /// The same stack with k and χ relative to its ambient, which is then as good as a vacuum.
    let relative (stack: OpticalStack) : OpticalStack =
        let epsilon = stack.AmbientEpsilon
        let inside (medium: Medium) =
            { medium with
                Chi = medium.Chi / epsilon
                Nuclei = [| for kind, strength in medium.Nuclei -> kind, strength / epsilon |] }
        if epsilon = 1.0 then
            stack
        else
            { stack with
                WaveNumber = stack.WaveNumber * sqrt epsilon
                AmbientEpsilon = 1.0
                Media = Array.map inside stack.Media }

    let withoutNuclei (stack: OpticalStack) : OpticalStack =
        { stack with
            Media = stack.Media |> Array.map (fun medium -> { medium with Nuclei = [||] }) }

    /// Whether any line tells σ from π, so that the 2×2 formalism is needed.
    let isPolarized (stack: OpticalStack) : bool =
        stack.Species.Value |> Array.exists (Array.exists Hyperfine.isPolarized)

    /// Whether no line has a direction, so that σ and π stay apart at every angle.
    let isIsotropic (stack: OpticalStack) : bool =
        stack.AllLines.Value |> Array.forall (Array.forall _.Pattern.IsRound)

    /// The lines that shape a spectrum. Fast relaxation adds others, which are too broad and weak to be seen.
    let lines (stack: OpticalStack) : Line[] =
        stack.AllLines.Value
        |> Array.collect (fun species ->
            let least = species |> Array.fold (fun least line -> min least line.Broadening) infinity
            species |> Array.filter (fun line -> line.Broadening < 300.0 * (1.0 + least)))

    /// The slabs, after one of ambient. Graded slices begin above the surface, and its negative thickness leads back to z = 0.
    let fromSurface (stack: OpticalStack) : Slab list =
        { Medium = 0; Thickness = stack.Top; Sigma = 0.0 } :: List.ofArray stack.Slabs

    /// From the top of the first slab to the substrate.
    let thickness (stack: OpticalStack) : float = stack.Slabs |> Array.sumBy _.Thickness

    /// q₀, the normal wave number in the ambient.
    let normalWaveNumber (stack: OpticalStack) (angle: float) : float =
        stack.WaveNumber * sqrt stack.AmbientEpsilon * sin angle
