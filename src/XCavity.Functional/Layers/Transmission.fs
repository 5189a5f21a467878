namespace XCavity.Functional

open System.Numerics

/// t at the top of the substrate, with the flux T that enters it as the intensity.
module internal Transmission =
    /// T/|t|²: the substrate's admittance over the ambient's.
    let flux (wave: Incidence) : float =
        match wave.Stack.Substrate with
        | Some substrate when wave.Normal > 0.0 ->
            (Incidence.root wave substrate.Medium / Incidence.epsilon wave substrate.Medium).Real
            / Incidence.ambientAdmittance wave
        | _ -> 0.0

    /// For a stack that keeps σ and π apart, and each of the waves that `wave isPi i` gives.
    let scalar
        (work: Work)
        (links: Link[])
        (channels: Channels)
        (count: int)
        (wave: bool -> int -> Incidence)
        : Amplitudes =
        let result, e, detected = Amplitudes.Allocate count, channels.Incoming, channels.Detected
        Work.iterate work ((count + 255) / 256) (fun block ->
            for i in block * 256 .. min count ((block + 1) * 256) - 1 do
                let through (isPi: bool) (share: Complex) =
                    if share = Complex.Zero then
                        struct (Complex.Zero, 0.0)
                    else
                        let incidence = wave isPi i
                        let struct (_, t) = Chain.amplitudes incidence links
                        struct (share * t, flux incidence)
                let struct (sigma, sigmaFlux), struct (pi, piFlux) = through false e.Sigma, through true e.Pi
                let into (a: Polarization) (s: float, p: float) = conj a.Sigma * sigma * s + conj a.Pi * pi * p
                let power =
                    detected |> List.sumBy (fun a -> (conj (into a (1.0, 1.0)) * into a (sigmaFlux, piFlux)).Real)
                result.Set(i, into channels.Reported (1.0, 1.0), power))
        result

    /// With the nuclei, and with k and the electronic χ held fixed.
    let spectra
        (form: Form)
        (work: Work)
        (stack: OpticalStack, links: Link[])
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        match form with
        | Form.WideAngle -> FastSpectrum.wide VectorKernel.widest work (stack, links) true channels mesh
        | Form.SmallAngle -> FastSpectrum.matrix VectorKernel.widest work (stack, links) true channels mesh
        | Form.Scalar ->
            let width = mesh.Detunings.Length
            scalar work links channels mesh.Count (fun isPi i ->
                Incidence.create stack isPi mesh.Angles[i / width]
                |> Incidence.atComplexDetuning (Complex(mesh.Detunings[i % width], mesh.Lift)))
