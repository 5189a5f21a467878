namespace XCavity.Functional

open System.Numerics

/// The Green's function, (∂² + q(z)²) G = −δ(z − z′) with outgoing waves, and the level scheme that it gives:
/// K_ll′ = −a_l a_l′ G(z_l, z_l′) and Ω_l = a_l E(z_l)/√(2q₀). Rough interfaces are always graded.
[<RequireQualifiedAccess>]
module Green =
    /// The scheme as a function of the angle. The stack is cut once, for all angles.
    let internal schemes (stack: OpticalStack) (ensembles: Ensemble[]) : float -> LevelScheme =
        let section = Chain.cut stack (ensembles |> Array.map _.Depth) (fun _ -> None)
        let assemble = LevelScheme.assembler stack ensembles
        let amplitudes = ensembles |> Array.map (fun ensemble -> sqrt ensemble.Weight)
        let n, nodes, last = ensembles.Length, section.Nodes, section.Links.Length
        let downward = Array.init n id |> Array.sortBy (Array.get nodes)

        fun angle ->
            LevelScheme.requireOpen angle
            let wave = Incidence.create stack false angle
            let waves = Waves.solve wave section
            let root = sqrt (2.0 * stack.WaveNumber * wave.Normal)
            let kernel, omega, onward = Array.zeroCreate n, Array.zeroCreate n, Array.zeroCreate n
            let exit = waves.Down[last].U * Incidence.toSubstrate wave
            let mutable size = waves.Amplitude
            let mutable reached = 0

            for i in 0 .. n - 1 do
                kernel[i] <- Array.zeroCreate n

            for first in 0 .. n - 1 do
                let i = downward[first]
                size <- size * Waves.decay waves reached nodes[i]
                reached <- nodes[i]
                omega[i] <- size * waves.Down[reached].U * (amplitudes[i] / root)
                // −a_i G(z_i, z) over E's state at z, carried down from one ensemble to the next.
                let mutable source = Waves.overWronskian waves reached * waves.Up[reached].U * -amplitudes[i]
                let mutable node = reached

                for second in first .. n - 1 do
                    let j = downward[second]
                    source <- source * Waves.decay waves node nodes[j]
                    node <- nodes[j]
                    kernel[i][j] <- source * waves.Down[node].U * amplitudes[j]
                    kernel[j][i] <- kernel[i][j]

                onward[i] <- timesI (source * Waves.decay waves node last * exit * root)

            assemble
                angle
                { Reflection = waves.Reflection
                  Couplings = kernel
                  Omega = omega
                  OmegaOut = None
                  Onward = Some(size * Waves.decay waves reached last * exit, onward) }

    let private sheet (ensemble: Ensemble) : Link = Sheet(ensemble.Kind, ensemble.Weight)

    /// G is a function of the upper point times one of the lower, so the spectrum needs no matrix: it is the layer
    /// recursion with a sheet for each ensemble. Level schemes are small-angle theories, so π is treated as σ.
    let internal spectra (stack: OpticalStack) (ensembles: Ensemble[]) : Work -> Channels -> Mesh -> Amplitudes =
        let empty = OpticalStack.withoutNuclei stack
        let links = Chain.withSheets stack (ensembles |> Array.map _.Depth) (fun i -> sheet ensembles[i])

        fun work channels mesh ->
            mesh.Angles |> Array.iter LevelScheme.requireOpen

            LayerFormalism.fixedEnergy false work (empty, links) channels mesh

    /// E(z) − √(2q₀) Σ G(z, z_l) a_l [(Δ + i/2 − K)⁻¹ Ω]_l, which is the field of the stack with sheets.
    let internal fieldAt
        (sample: Sample)
        (perLayer: int)
        (angle: float)
        (detuning: float)
        (depths: float[])
        : Complex[] =
        Ensembles.requireLayers sample
        Stacking.requireOnResonance sample
        LevelScheme.requireOpen angle
        LayerFormalism.requireMesh [| angle |] [| detuning |]
        LayerFormalism.requireDepths depths
        let stack = OpticalStack.graded sample
        LayerFormalism.requireScalar "The field with nuclei" stack
        let ensembles = Ensembles.cut stack perLayer
        let insert i =
            if i < depths.Length then None else Some(sheet ensembles[i - depths.Length])
        let section = Chain.cut stack (Array.append depths (ensembles |> Array.map _.Depth)) insert
        let wave =
            Incidence.create (OpticalStack.withoutNuclei stack) false angle |> Incidence.atDetuning detuning
        let field = Waves.field (Waves.solve wave section)
        Array.init depths.Length (fun i -> field[section.Nodes[i]])

    /// The waves of the empty cavity, and the nodes of two depths.
    let private wavesAt (sample: Sample) (isPi: bool) (angle: float) (depth: float) (source: float) : Waves * Section =
        LevelScheme.requireOpen angle
        LayerFormalism.requireDepths [| depth; source |]
        let stack = OpticalStack.graded sample
        let section = Chain.cut stack [| depth; source |] (fun _ -> None)
        Waves.solve (Incidence.create stack isPi angle) section, section

    /// G(z, z′) of the stack without nuclei, in nm. In vacuum it is i/(2q₀)·exp(iq₀|z − z′|).
    let between
        (angle: float<rad>)
        (depth: float<nm>)
        (source: float<nm>)
        (sample: Sample)
        : Result<Complex, InputError> =
        attempt (fun () ->
            let waves, section = wavesAt sample false (float angle) (float depth) (float source)
            Waves.green waves section.Nodes[0] section.Nodes[1])

    let internal tensorAt (sample: Sample) (angle: float) (depth: float) (source: float) : Complex[,] =
        let sigma, section = wavesAt sample false angle depth source
        let pi, _ = wavesAt sample true angle depth source
        let here, there, stack = section.Nodes[0], section.Nodes[1], pi.Wave.Stack
        let upper, lower = min here there, max here there
        let scale = Waves.overWronskian pi upper * Waves.decay pi upper lower

        // The electric field of a π wave along (π, beam). At the source the wave runs the other way along the beam.
        let electric (sign: float) (node: int) (state: State) =
            let medium =
                match Array.tryItem node section.Links, stack.Substrate with
                | Some(Uniform(below, _)), _ -> below
                | _, Some substrate -> substrate.Medium
                | _ -> 0

            [| state.U * (sqrt stack.AmbientEpsilon * cos angle) / Incidence.epsilon pi.Wave medium
               state.V * sign |]

        let part (observed: State[]) (emitting: State[]) i j =
            scale * (electric 1.0 here observed[here])[i] * (electric -1.0 there emitting[there])[j]

        Array2D.init 3 3 (fun i j ->
            if i = 0 && j = 0 then Waves.green sigma here there
            elif i = 0 || j = 0 then Complex.Zero
            elif here > there then part pi.Down pi.Up (i - 1) (j - 1)
            elif here < there then part pi.Up pi.Down (i - 1) (j - 1)
            else 0.5 * (part pi.Down pi.Up (i - 1) (j - 1) + part pi.Up pi.Down (i - 1) (j - 1)))

    /// The 3×3 tensor of the paper's appendix over (σ, π, beam), in nm, scaled so that its σσ element is G; the
    /// paper's is −4π times this. The contact term −δ(z − z′)/k_j² of the ππ element is left out, and at z = z′ the
    /// elements that jump take their mean.
    let tensor
        (angle: float<rad>)
        (depth: float<nm>)
        (source: float<nm>)
        (sample: Sample)
        : Result<Complex[,], InputError> =
        attempt (fun () -> tensorAt sample (float angle) (float depth) (float source))

    /// The level scheme, with each resonant layer cut into this many ensembles.
    let levelScheme (ensemblesPerLayer: int) (angle: float<rad>) (sample: Sample) : Result<LevelScheme, InputError> =
        attempt (fun () ->
            Ensembles.requireLayers sample
            let stack = OpticalStack.graded sample
            schemes stack (Ensembles.forMatrix stack ensemblesPerLayer) (float angle))

    /// The field at each depth with the nuclei at a detuning, as this level scheme gives it.
    let field
        (ensemblesPerLayer: int)
        (angle: float<rad>)
        (detuning: float<gamma>)
        (depths: float<nm>[])
        (sample: Sample)
        : Result<Complex[], InputError> =
        attempt (fun () -> fieldAt sample ensemblesPerLayer (float angle) (float detuning) (plain depths))
