namespace XCavity.Functional

open System.Numerics

/// The exact layer formalism. Amplitudes are for an incident amplitude of 1: r at the surface, t at the top of the
/// substrate. Time runs as e^(−iωt).
[<RequireQualifiedAccess>]
module LayerFormalism =
    [<Hot>]
    let internal requireAngles (angles: float[]) : unit =
        for angle in angles do
            if not (angle >= 0.0 && angle <= 1.57) then
                requireAngle angle

    let internal requireMesh (angles: float[]) (detunings: float[]) : unit =
        requirePointsInMemory (float angles.Length * float detunings.Length)
        requireAngles angles

        for detuning in detunings do
            requireRange "A detuning in γ" -1e30 1e30 detuning

    let internal rocking (work: Work) (stack: OpticalStack) (channels: Channels) (angles: float[]) : Amplitudes =
        Channels.combine channels (fun isPi -> FastRocking.reflection VectorKernel.widest work stack isPi angles)

    /// With k and the electronic χ held at their values on resonance. Without `tellsPi`, unsplit lines treat π as σ.
    let internal fixedEnergy
        (tellsPi: bool)
        (work: Work)
        (route: OpticalStack * Link[])
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        if OpticalStack.isPolarized (fst route) && (fst route).Species.Value.Length = 1 then
            FastSpectrum.oneSpecies VectorKernel.widest work route channels mesh
        elif OpticalStack.isPolarized (fst route) then
            FastSpectrum.matrix VectorKernel.widest work route false channels mesh
        else
            Channels.combine channels (fun isPi ->
                FastSpectrum.scalar VectorKernel.widest work route (tellsPi && isPi) mesh)

    let internal narrow (work: Work) (route: OpticalStack * Link[]) : Channels -> Mesh -> Amplitudes =
        fixedEnergy true work route

    /// Whether the photon energy has moved enough for k and the electronic χ to follow it.
    let internal isFar (transition: Transition) (detuning: float) : bool =
        abs detuning * transition.RelativeWidth >= 1e-9

    let internal following (transition: Transition) (stack: OpticalStack) (detuning: float) : OpticalStack =
        if isFar transition detuning then
            let energy = transition.Energy * (1.0 + detuning * transition.RelativeWidth)
            within (fun () -> $"At a detuning of {show detuning} γ") (fun () -> requireEnergy energy)
            OpticalStack.atEnergy energy stack
        else
            stack

    /// Spectra whose k and electronic χ follow the photon energy, from those of a stack at one energy.
    let internal map
        (narrow: Work -> OpticalStack -> Channels -> Mesh -> Amplitudes)
        (transition: Transition, stack: OpticalStack)
        (work: Work)
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        let width = mesh.Detunings.Length
        let result = narrow work stack channels mesh
        let nearest = 1e-9 / transition.RelativeWidth

        if mesh.Detunings |> Array.exists (fun detuning -> abs detuning >= nearest) then
            Work.iterate work width (fun column ->
                let detuning = mesh.Detunings[column]

                if isFar transition detuning then
                    let exact =
                        narrow
                            (Work.inner work)
                            (following transition stack detuning)
                            channels
                            { mesh with Detunings = [| detuning |] }

                    for row in 0 .. mesh.Angles.Length - 1 do
                        result.Set(row * width + column, exact[row], exact.Power row))

        result

    let internal requireScalar (what: string) (stack: OpticalStack) : unit =
        if OpticalStack.isPolarized stack then
            unsupported
                $"{what} is one number only for lines that keep σ and π apart, and this sample's split lines mix them. The command `field` by the method layers gives both."

    let internal requireDepths (depths: float[]) : unit =
        for depth in depths do
            requireRange "A depth in nm" -Limits.Length Limits.Length depth

    /// The graded stack in which a field is taken: off resonance, or at the photon energy of a detuning.
    let internal forField (sample: Sample) (detuning: float option) (depths: float[]) : OpticalStack =
        requireDepths depths
        match detuning with
        | None -> OpticalStack.graded sample
        | Some value ->
            Stacking.requireOnResonance sample
            following (Stacking.transition sample) (OpticalStack.graded sample) value

    let internal fieldAt
        (sample: Sample)
        (isPi: bool)
        (angle: float)
        (detuning: float option)
        (depths: float[])
        : Complex[] =
        requireMesh [| angle |] (Option.toArray detuning)
        let stack = forField sample detuning depths
        if detuning.IsSome then
            requireScalar "The field with nuclei" stack
        let wave = Incidence.create stack isPi angle |> Option.foldBack Incidence.atDetuning detuning
        let section = Chain.cut stack depths (fun _ -> None)
        Array.map (Array.get (Waves.field (Waves.solve wave section))) section.Nodes

    let private unanalyzed (polarization: Polarization) : Channels = { Incoming = polarization; Analyzer = None }

    let private offResonance
        (angles: float<rad>[])
        (sample: Sample)
        (compute: OpticalStack -> Complex[])
        : Result<Complex[], InputError> =
        attempt (fun () ->
            requireAngles (plain angles)
            compute (OpticalStack.ofSample sample))

    /// r off resonance at each angle. For π the amplitudes are the magnetic field's.
    let rockingCurve
        (polarization: Polarization)
        (angles: float<rad>[])
        (sample: Sample)
        : Result<Complex[], InputError> =
        offResonance angles sample (fun stack ->
            (rocking Work.everyCore stack (unanalyzed polarization) (plain angles)).ToArray())

    /// t off resonance at each angle.
    let transmission
        (polarization: Polarization)
        (angles: float<rad>[])
        (sample: Sample)
        : Result<Complex[], InputError> =
        offResonance angles sample (fun stack ->
            let wave (isPi: bool) (i: int) = Incidence.create stack isPi (float angles[i])
            (Transmission.scalar Work.everyCore (Chain.ofStack stack) (unanalyzed polarization) angles.Length wave)
                .ToArray())

    /// t into the incoming polarization, with the nuclei at each detuning. Split lines take four coupled waves.
    let resonantTransmission
        (polarization: Polarization)
        (angle: float<rad>)
        (detunings: float<gamma>[])
        (sample: Sample)
        : Result<Complex[], InputError> =
        attempt (fun () ->
            Stacking.requireOnResonance sample
            requireMesh [| float angle |] (plain detunings)
            let stack = OpticalStack.ofSample sample
            let links, form =
                Chain.ofStack stack, (if OpticalStack.isIsotropic stack then Form.Scalar else Form.WideAngle)
            let narrow (work: Work) (at: OpticalStack) = Transmission.spectra form work (at, links)
            let mesh = { Angles = [| float angle |]; Detunings = plain detunings; Lift = 0.0 }
            (map narrow (Stacking.transition sample, stack) Work.everyCore (unanalyzed polarization) mesh).ToArray())

    /// The angle of a minimum of the off-resonant rocking curve, counted from 1 at θ = 0, to 1e-10 rad.
    let rockingMinimum (index: int) (sample: Sample) : Result<float<rad>, InputError> =
        attempt (fun () ->
            fst (Array.last (Minima.require Work.everyCore (OpticalStack.ofSample sample) index)) * 1.0<rad>)

    /// The σ field at each depth, with the nuclei at a detuning or off resonance. Rough interfaces are always graded.
    let field
        (angle: float<rad>)
        (detuning: float<gamma> option)
        (depths: float<nm>[])
        (sample: Sample)
        : Result<Complex[], InputError> =
        attempt (fun () -> fieldAt sample false (float angle) (Option.map float detuning) (plain depths))
