namespace XCavity.Functional

open System.Numerics

/// The points of a map, detuning fastest. `Lift` is added to each detuning as an imaginary part, for time spectra.
type internal Mesh =
    { Angles: float[]
      Detunings: float[]
      Lift: float }

    member this.Count: int = this.Angles.Length * this.Detunings.Length

/// Nuclear spectra, with the detunings in the vector lanes. What holds no nuclei is folded once per angle, and what
/// depends on the detuning alone is computed once for many angles.
module internal FastSpectrum =
    /// One thread's way to a tile: it takes the responses of a block of detunings, and gives an angle's evaluator.
    type Engine<'Response> =
        { Respond: Line[] -> Batch -> 'Response
          AtAngle: Incidence -> Transfer[] -> unit
          Reflect: 'Response[] -> Block -> Block -> unit }

    /// Σ weight/(Δ − pole) for each of the weights that `pick` takes from a line's strength.
    let private sums (picks: (Matrix2 -> Complex)[]) (lines: Line[]) (detunings: Batch) : Batch[] =
        let space = detunings.Space
        let totals = picks |> Array.map (fun _ -> Batch.Constant(space, Complex.Zero))
        let mark = space.Taken

        for line in lines do
            let shape, strength = detunings.Shifted(-Hyperfine.pole line).Inverse(), Hyperfine.strength line

            for i in 0 .. picks.Length - 1 do
                space.Kernel.Add(
                    space.Count,
                    totals[i].Block,
                    1.0,
                    shape.Times(picks[i] strength).Block,
                    totals[i].Block
                )

            space.Taken <- mark

        totals

    let private run
        (kernel: Kernel)
        (work: Work)
        (stack: OpticalStack, program: Program, isPi: bool)
        (mesh: Mesh)
        (result: Amplitudes)
        (engine: Workspace -> Engine<'Response>)
        : Amplitudes =
        let species, width = stack.Species.Value, mesh.Detunings.Length
        let burden = 1 + (program.Steps.Length + Array.sumBy Array.length program.Stretches) / 64
        let columns = Kernel.Points * max 1 (16 / (1 + species.Length / 8))
        let rows =
            max 1 (min (mesh.Angles.Length / (4 * work.Threads)) (16384 / burden / max 1 (min width columns)))
        let rows = if mesh.Count < 4096 / burden then max 1 mesh.Angles.Length else rows
        let across = (width + columns - 1) / columns

        Work.share work (across * ((mesh.Angles.Length + rows - 1) / rows)) (fun next ->
            use space = new Workspace(kernel)
            let r, power, walker = space.Take(), space.Take(), engine space
            let stretches, mark = Array.zeroCreate program.Stretches.Length, space.Taken
            let mutable loaded = -1
            let mutable responses = [||]
            let mutable tile = next ()

            while tile >= 0 do
                let left, top = tile % across * columns, tile / across * rows
                let count block = min Kernel.Points (width - left - block * Kernel.Points)

                if loaded <> left then
                    loaded <- left
                    space.Taken <- mark

                    responses <-
                        Array.init ((min columns (width - left) + Kernel.Points - 1) / Kernel.Points) (fun block ->
                            space.Count <- count block
                            let detunings = Batch.Constant(space, imaginary mesh.Lift)
                            Block.read mesh.Detunings (left + block * Kernel.Points) space.Count detunings.Block
                            species |> Array.map (fun lines -> walker.Respond lines detunings))

                for row in top .. min mesh.Angles.Length (top + rows) - 1 do
                    let wave = Incidence.create stack isPi mesh.Angles[row]

                    for i in 0 .. stretches.Length - 1 do
                        stretches[i] <- Chain.fold wave program.Stretches[i]

                    walker.AtAngle wave stretches

                    for block in 0 .. responses.Length - 1 do
                        space.Count <- count block
                        walker.Reflect responses[block] r power
                        Block.write r power result (row * width + left + block * Kernel.Points) space.Count

                tile <- next ())

        result

    /// For lines that are alike for every polarization.
    let scalar
        (kernel: Kernel)
        (work: Work)
        (stack: OpticalStack, links: Link[])
        (isPi: bool)
        (mesh: Mesh)
        : Amplitudes =
        let program = Chain.program stack links
        let isFloorResonant =
            stack.Floor |> Option.exists (fun floor -> stack.Media[floor.Medium].Nuclei.Length > 0)

        // What lies below the last nuclei acts on one state for all detunings.
        let steps, lowest =
            match Array.tryLast program.Steps with
            | Some(Folded stretch) when not isFloorResonant -> program.Steps[.. program.Steps.Length - 2], Some stretch
            | _ -> program.Steps, None

        let plan = Ladder.tryPlan steps

        run kernel work (stack, program, isPi) mesh (Amplitudes.Pure mesh.Count) (fun space ->
            let walker, ambient, start = BlockWalker(space, stack, isPi), space.Take(), ref ValueNone
            walker.Rungs <- Array.zeroCreate (plan |> Option.fold (fun _ -> Array.length) 0)

            { Respond = fun lines detunings -> (sums [| _.A |] lines detunings)[0]
              AtAngle =
                fun wave stretches ->
                    walker.Normal2 <- ValueSome(wave.Normal * wave.Normal)
                    walker.Stretches <- stretches
                    plan
                    |> Option.iter (fun sheets ->
                        Ladder.fill sheets stretches stack.WaveNumber wave.Normal walker.Rungs)
                    Block.fill ambient (real (Incidence.ambientAdmittance wave))
                    // The tiny loss keeps v from 0 at θ = 0 over a vacuum, as in the kernel.
                    let bottom = Transfer.outgoing wave stack.Floor
                    let below = lowest |> Option.fold (fun _ -> Array.get stretches) Transfer.identity
                    let struct (state, _) = Transfer.upward below { bottom with V = bottom.V + 1e-60 }
                    start.Value <- if isFloorResonant then ValueNone else ValueSome state
              Reflect =
                fun responses r power ->
                    walker.Variables <- responses
                    walker.Reflect(steps, ambient, start.Value, r, power) })

    /// For split lines, which mix σ and π.
    let matrix
        (kernel: Kernel)
        (work: Work)
        (stack: OpticalStack, links: Link[])
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        let program = Chain.program stack links

        run kernel work (stack, program, false) mesh (Amplitudes.Allocate mesh.Count) (fun space ->
            let walker = MatrixWalker(space, stack)

            { Respond =
                fun lines detunings ->
                    let parts = sums [| _.A; _.B; _.C; _.D |] lines detunings
                    MatrixBatch(parts[0], parts[1], parts[2], parts[3])
              AtAngle =
                fun wave stretches ->
                    walker.Normal <- wave.Normal
                    walker.Stretches <- stretches
              Reflect =
                fun responses r power ->
                    walker.Responses <- responses
                    walker.Reflect(program.Steps, channels, r, power) })
