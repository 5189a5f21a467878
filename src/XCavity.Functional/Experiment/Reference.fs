namespace XCavity.Functional

open System
open System.Collections.Concurrent
open System.Numerics

/// A reference absorber: a foil at normal incidence, ahead of the sample, on a drive that moves its lines up by D.
module internal Reference =
    [<Literal>]
    let private MostKept = 64

    let require (reference: Sample) (sample: Sample) : unit =
        if not (Stacking.standsFree reference) then
            refuse "The reference is a foil, so its stack ends in vacuum, as \"57SS 1000 | vacuum\"."
        match reference.Transition, Stacking.transition sample with
        | Some own, wanted when own <> wanted ->
            refuse
                $"The reference holds {own.Name} and the sample {wanted.Name}. Both need the same resonance, with the same nuclear data."
        | _ -> ()

    /// The solver of r(Δ)·t_ref(Δ − D), a product of matrices over σ and π, for each D in γ. It counts detunings
    /// from D, so that every velocity asks for the same t_ref. It serves time transforms only.
    let ahead (reference: Sample) (solver: Solver) : float -> Solver =
        let foil =
            OpticalStack.ofSample reference |> OpticalStack.atEnergy (solver.Stack.WaveNumber * Constants.HbarC)
        let route, isIsotropic = (foil, Chain.ofStack foil), OpticalStack.isIsotropic foil
        // Straight ahead, isotropic nuclei scatter alike whatever their multipole.
        let form = if isIsotropic then Form.SmallAngle else Form.WideAngle
        let known = ConcurrentDictionary<Channels * float * int * float, Amplitudes>()
        let through (work: Work) (channels: Channels) (mesh: Mesh) =
            let compute _ =
                Transmission.spectra form work route channels { mesh with Angles = [| 0.5 * Math.PI |] }
            if known.Count > MostKept then
                known.Clear()
            // A transform's grid is fixed by its lift, its length and its first point.
            known.GetOrAdd((channels, mesh.Lift, mesh.Detunings.Length, mesh.Detunings[0]), valueFactory = compute)
        let narrow (doppler: float) (work: Work) (channels: Channels) (mesh: Mesh) =
            let moved = { mesh with Detunings = mesh.Detunings |> Array.map ((+) doppler) }
            let product = Array.zeroCreate<Complex> mesh.Count
            for between in (if isIsotropic then [ channels.Incoming ] else [ Polarization.sigma; Polarization.pi ]) do
                let t = through work { channels with Analyzer = Some between } mesh
                let r = solver.Narrow work { Incoming = between; Analyzer = Some channels.Reported } moved
                for i in 0 .. product.Length - 1 do
                    product[i] <- product[i] + r[i] * t[i % mesh.Detunings.Length]
            Amplitudes.Of product
        let poles = OpticalStack.lines foil |> Array.map Hyperfine.pole
        fun doppler ->
            { solver with
                Narrow = narrow doppler
                Frame = doppler
                Poles = lazy (Array.append poles (solver.Poles.Value |> Array.map (fun pole -> pole - doppler)))
                Mixes = lazy (solver.Mixes.Value || not isIsotropic)
                EvolvesDirectly = fun () -> false }
