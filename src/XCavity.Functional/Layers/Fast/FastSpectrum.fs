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
[<Hot>]
module internal FastSpectrum =
    /// One thread's way to a tile: it takes the responses of a block of detunings, and gives an angle's evaluator.
    type Engine<'Response> =
        { Respond: Line[] -> Batch -> 'Response
          AtAngle: float -> Incidence -> Transfer[] -> unit
          Reflect: 'Response[] -> Block -> Block -> unit }

    /// Σ weight/(Δ − pole) for each of the `count` weights of a line.
    let private sums (count: int) (weight: Line -> int -> Complex) (lines: Line[]) (detunings: Batch) : Batch[] =
        let space = detunings.Space
        let totals = Array.init count (fun _ -> Batch.Constant(space, Complex.Zero))
        let mark = space.Taken
        for line in lines do
            let shape = detunings.Shifted(-Hyperfine.pole line).Inverse()
            for i in 0 .. count - 1 do
                totals[i].Accumulate(weight line i, shape)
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
        let species, width = stack.AllLines.Value, mesh.Detunings.Length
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

                    walker.AtAngle mesh.Angles[row] wave stretches

                    for block in 0 .. responses.Length - 1 do
                        space.Count <- count block
                        walker.Reflect responses[block] r power
                        Block.write r power result (row * width + left + block * Kernel.Points) space.Count

                tile <- next ())

        result

    /// The scalar recursion through a program, from the response of each species.
    let private scalarEngine (stack: OpticalStack) (program: Program) (isPi: bool) : Workspace -> Engine<Batch> =
        let isFloorResonant =
            stack.Substrate |> Option.exists (fun substrate -> stack.Media[substrate.Medium].Nuclei.Length > 0)

        // What lies below the last nuclei acts on one state for all detunings.
        let steps, lowest =
            match Array.tryLast program.Steps with
            | Some(Folded stretch) when not isFloorResonant -> program.Steps[.. program.Steps.Length - 2], Some stretch
            | _ -> program.Steps, None

        let plan = Ladder.tryPlan steps

        fun space ->
            let walker, ambient, start = BlockWalker(space, stack, isPi), space.Take(), ref ValueNone
            walker.Rungs <- Array.zeroCreate (plan |> Option.fold (fun _ -> Array.length) 0)

            { Respond = fun lines detunings -> (sums 1 (fun line _ -> line.Strength.A) lines detunings)[0]
              AtAngle =
                fun _ wave stretches ->
                    walker.Normal2 <- ValueSome(wave.Normal * wave.Normal)
                    walker.Stretches <- stretches
                    plan
                    |> Option.iter (fun sheets ->
                        Ladder.fill sheets stretches stack.WaveNumber wave.Normal walker.Rungs)
                    Block.fill ambient (real (Incidence.ambientAdmittance wave))
                    // The tiny loss keeps v from 0 at θ = 0 over a vacuum, as in the kernel.
                    let bottom = Transfer.outgoing wave stack.Substrate
                    let below = lowest |> Option.fold (fun _ -> Array.get stretches) Transfer.identity
                    let struct (state, _) = Transfer.upward below { bottom with V = bottom.V + 1e-60 }
                    start.Value <- if isFloorResonant then ValueNone else ValueSome state
              Reflect =
                fun responses r power ->
                    walker.Variables <- responses
                    walker.Reflect(steps, ambient, start.Value, r, power) }

    /// For lines that are alike for every polarization.
    let scalar
        (kernel: Kernel)
        (work: Work)
        (stack: OpticalStack, links: Link[])
        (isPi: bool)
        (mesh: Mesh)
        : Amplitudes =
        let program = Chain.program stack links
        run kernel work (stack, program, isPi) mesh (Amplitudes.Pure mesh.Count) (scalarEngine stack program isPi)

    /// Σ d_a* d_b/(Δ − pole) over (σ, π).
    let private matrixSums (lines: Line[]) (detunings: Batch) : MatrixBatch =
        let element (line: Line) (i: int) =
            if i = 0 then line.Strength.A
            elif i = 1 then line.Strength.B
            elif i = 2 then line.Strength.C
            else line.Strength.D
        let parts = sums 4 element lines detunings
        MatrixBatch(parts[0], parts[1], parts[2], parts[3])

    /// For the split lines of one species, in the small-angle form. Every layer then has the same two eigenpolarizations,
    /// which depend on the detuning alone, so each goes through the stack as a scalar wave.
    let oneSpecies
        (kernel: Kernel)
        (work: Work)
        (stack: OpticalStack, links: Link[])
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        let program, e, detected = Chain.program stack links, channels.Incoming, Array.ofList channels.Detected
        let engine = scalarEngine stack program false
        run kernel work (stack, program, false) mesh (Amplitudes.Allocate mesh.Count) (fun space ->
            let scalar, plus, minus = engine space, space.Take(), space.Take()
            { Respond =
                fun lines detunings ->
                    let kept = Array.init (2 + detected.Length) (fun _ -> Batch(space, space.Take()))
                    let mark, waves = space.Taken, Eigenwaves.ofSquare id Complex.Zero (matrixSums lines detunings)
                    let projector = waves.Axis.Affine(real 0.5, real 0.5)
                    Array.append waves.Changes (detected |> Array.map (fun a -> Eigenwaves.between a projector e))
                    |> Array.iteri (fun i found -> Block.copy found.Block kept[i].Block)
                    space.Taken <- mark
                    kept[0..0], kept[1..1], kept[2..]
              AtAngle = scalar.AtAngle
              Reflect =
                fun responses r power ->
                    let (first, second, shares), mark = responses[0], space.Taken
                    scalar.Reflect first plus power
                    scalar.Reflect second minus power
                    let difference = Batch(space, plus) .- Batch(space, minus)
                    Block.fill power Complex.Zero
                    for i in detected.Length - 1 .. -1 .. 0 do
                        kernel.Multiply(space.Count, difference.Block, shares[i].Block, r)
                        kernel.Accumulate(
                            space.Count,
                            minus,
                            conj detected[i].Sigma * e.Sigma + conj detected[i].Pi * e.Pi,
                            r
                        )
                        kernel.AddPower(space.Count, r, power)
                    space.Taken <- mark })

    /// For split lines, which mix σ and π, in the small-angle form. With `transmits` it gives t in place of r.
    let matrix
        (kernel: Kernel)
        (work: Work)
        (stack: OpticalStack, links: Link[])
        (transmits: bool)
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        let program = Chain.program stack links
        run kernel work (stack, program, false) mesh (Amplitudes.Allocate mesh.Count) (fun space ->
            let walker = MatrixWalker(space, stack, program.Steps, transmits)
            { Respond = matrixSums
              AtAngle =
                fun _ wave stretches ->
                    walker.Normal <- wave.Normal
                    walker.Stretches <- stretches
                    walker.PiStretches <- stretches
              Reflect =
                fun responses r power ->
                    walker.Sheets <- responses
                    walker.Form <- SmallAngleWaves.form space stack responses walker.Normal
                    walker.Evaluate(channels, r, power) })

    /// Four coupled waves. With `transmits` it gives t in place of r.
    let wide
        (kernel: Kernel)
        (work: Work)
        (given: OpticalStack, links: Link[])
        (transmits: bool)
        (channels: Channels)
        (mesh: Mesh)
        : Amplitudes =
        let stack = OpticalStack.relative given
        let program, size = Chain.program stack links, 2 * stack.Multipole.Value.Order + 1
        let element (line: Line) (i: int) =
            match line.Pattern with
            | Round weight -> if i / size = i % size then weight else Complex.Zero
            | Directed(emits, absorbs) -> emits[i / size] * absorbs[i % size]
        // σ and π go through a stretch apart, and must come out on one scale. Behind an opaque one that is of no matter.
        let likeSigma (sigma: Transfer) (pi: Transfer) =
            let ratio =
                if min (abs1 sigma.Scale) (abs1 pi.Scale) < 1e-140 then
                    Complex.One
                else
                    sigma.Scale / pi.Scale
            { M = Matrix2.scale ratio pi.M; Scale = sigma.Scale }
        run kernel work (stack, program, false) mesh (Amplitudes.Allocate mesh.Count) (fun space ->
            let walker, geometry = MatrixWalker(space, stack, program.Steps, transmits), ref (0.0, ([||], [||]))
            { Respond = sums (size * size) element
              AtAngle =
                fun angle wave stretches ->
                    let pi = { wave with IsPi = true; IsCoupled = true }
                    geometry.Value <- angle, FourWaves.couplings stack.Multipole.Value angle
                    walker.Normal <- wave.Normal
                    walker.Stretches <- stretches
                    walker.PiStretches <-
                        Array.map2
                            (fun sigma stretch -> likeSigma sigma (Chain.fold pi stretch))
                            stretches
                            program.Stretches
              Reflect =
                fun responses r power ->
                    walker.Form <- WideWaves.form space stack responses geometry.Value
                    walker.Evaluate(channels, r, power) })
