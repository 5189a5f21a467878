namespace XCavity.Functional

open System.Numerics

/// The scalar recursion on a block of points at once: angles in a rocking curve, detunings in a spectrum.
/// Equal layers share their root and their phase, through two small caches.
[<Hot; Sealed>]
type internal BlockWalker(space: Workspace, stack: OpticalStack, isPi: bool) =
    /// Added to Im χ, so that q is never 0 and never on the wrong branch. The step is even in q, so it changes nothing.
    [<Literal>]
    let Floor = 1e-120

    let kernel = space.Kernel
    let u, v, scratch = space.Take(), space.Take(), space.Take()

    // Slot s holds q, its admittance p (q again for σ) and 1/p. The last slot is the spare for a clash.
    let slots = min 32 stack.Media.Length
    let roots = Array.init (slots + 1) (fun _ -> Batch(space, space.Take()))
    let admittances = if isPi then Array.init (slots + 1) (fun _ -> Batch(space, space.Take())) else roots
    let inverses = Array.init (slots + 1) (fun _ -> Batch(space, space.Take()))
    let rootOf = Array.create (slots + 1) -1
    let phases = Array.init 16 (fun _ -> Batch(space, space.Take()))
    let phaseMedium, phaseThickness = Array.create 16 -1, Array.create 16 0.0
    let mutable phasesMade = 0

    /// For a rocking curve the block of (q₀/k)²; for a spectrum the response of each species.
    member val Variables: Batch[] = [||] with get, set

    /// For a spectrum (q₀/k)², and None for a rocking curve.
    member val Normal2: float voption = ValueNone with get, set

    /// The folded stretches at this angle.
    member val Stretches: Transfer[] = [||] with get, set

    /// For a stack whose nuclei are all sheets, these stand for the links.
    member val Rungs: Rung[] = [||] with get, set

    member private this.Root(medium: int, slot: int) : int =
        if rootOf[slot] <> medium then
            rootOf[slot] <- medium
            let mark, filling = space.Taken, stack.Media[medium]
            let mutable x = Batch(space, scratch)
            let mutable weight = 0.0

            if this.Normal2.IsNone then
                x <- this.Variables[0]
            else
                for i in 0 .. filling.Nuclei.Length - 1 do
                    let kind, strength = filling.Nuclei[i]
                    x <-
                        if i = 0 then
                            this.Variables[kind]
                        else
                            x.Times(real weight).Plus(-strength, this.Variables[kind])
                    weight <- if i = 0 then -strength else 1.0

            match this.Normal2 with
            | ValueSome normal2 ->
                kernel.Root(
                    space.Count,
                    x.Block,
                    weight,
                    filling.Chi + normal2,
                    Floor,
                    roots[slot].Block,
                    inverses[slot].Block
                )
            | ValueNone ->
                kernel.Root(space.Count, x.Block, 1.0, filling.Chi, Floor, roots[slot].Block, inverses[slot].Block)

            if isPi then
                let epsilon = x.Affine(real weight, filling.Chi + stack.AmbientEpsilon)
                kernel.Multiply(space.Count, roots[slot].Block, epsilon.Inverse().Block, admittances[slot].Block)
                kernel.Multiply(space.Count, inverses[slot].Block, epsilon.Block, inverses[slot].Block)

            space.Taken <- mark

        slot

    /// What the nuclei add to χ in a medium that has some.
    member private this.Resonant(medium: int) : Batch =
        stack.Media[medium].Nuclei
        |> Array.map (fun (kind, strength) -> this.Variables[kind].Times(real -strength))
        |> Array.reduce (.+)

    member private this.Phase(medium: int, thickness: float, root: Batch) : Block =
        let mutable slot = min phasesMade 16 - 1

        while slot >= 0 && not (phaseMedium[slot] = medium && phaseThickness[slot] = thickness) do
            slot <- slot - 1

        if slot < 0 then
            slot <- phasesMade % 16
            phasesMade <- phasesMade + 1
            phaseMedium[slot] <- medium
            phaseThickness[slot] <- thickness
            let mark, length = space.Taken, stack.WaveNumber * thickness
            let q =
                match this.Normal2 with
                | ValueSome normal2 when
                    (normal2 + stack.Media[medium].Chi.Real) * length * length > Kernel.LargePhase * Kernel.LargePhase
                    && stack.Media[medium].Nuclei.Length > 0
                    ->
                    root.LessTurns(decayingRoot (stack.Media[medium].Chi + normal2), this.Resonant medium, length)
                | _ -> root
            kernel.Phase(space.Count, q.Block, length, phases[slot].Block)
            space.Taken <- mark

        phases[slot].Block

    member private _.Normalize(u: Block, v: Block) : unit =
        kernel.InverseSize(space.Count, u, v, scratch)
        kernel.Multiply(space.Count, u, scratch, u)
        kernel.Multiply(space.Count, v, scratch, v)

    /// u gains 1 + m(p_j/p_i − 1) and v gains 1 + m(p_i/p_j − 1), with m = (1 − e^(−2 q_i q_j σ²))/2.
    member private this.Roughen(upper: int, lower: int, sigma: float, u: Block, v: Block) : unit =
        let j = this.Root(lower, lower % slots)
        let i = this.Root(upper, (if upper % slots = j then slots else upper % slots))
        let mark, area = space.Taken, stack.WaveNumber * sigma * stack.WaveNumber * sigma
        let m = (roots[i] .* roots[j]).Times(Complex.ImaginaryOne).Phase area
        kernel.Roughen(
            space.Count,
            m.Block,
            admittances[i].Block,
            inverses[i].Block,
            admittances[j].Block,
            inverses[j].Block,
            u,
            v
        )
        space.Taken <- mark

    /// The period's matrix, from its action on two states, is squared log₂(count) times.
    member private this.Repeat(count: int, period: Link[], u: Block, v: Block) : unit =
        let mark = space.Taken
        let matrix = MatrixBatch.Diagonal(space, Complex.One)
        this.Walk(period, matrix.A.Block, matrix.C.Block, false)
        this.Walk(period, matrix.B.Block, matrix.D.Block, false)
        let inner, x, y = space.Taken, Batch(space, u), Batch(space, v)
        let mutable left = count

        while left > 0 do
            let scaled = matrix.Scale(matrix.A.InverseSize matrix.D)

            if left % 2 = 1 then
                let above = scaled.A .* x .+ scaled.B .* y
                Block.copy (scaled.C .* x .+ scaled.D .* y).Block v
                Block.copy above.Block u
                this.Normalize(u, v)

            scaled.Dot(scaled).CopyTo matrix
            left <- left / 2
            space.Taken <- inner

        space.Taken <- mark

    /// From the last link up to the first. Two states that make one matrix must keep a common scale: `rescale` is off.
    member private this.Walk(links: Link[], u: Block, v: Block, rescale: bool) : unit =
        for i in links.Length - 1 .. -1 .. 0 do
            match links[i] with
            | Uniform(medium, thickness) ->
                let slot = this.Root(medium, medium % slots)
                kernel.Step(
                    space.Count,
                    admittances[slot].Block,
                    inverses[slot].Block,
                    this.Phase(medium, thickness, roots[slot]),
                    u,
                    v
                )
            | Folded stretch -> kernel.Transform(space.Count, &this.Stretches[stretch].M, u, v)
            | Sheet(kind, weight) ->
                kernel.Shear(
                    space.Count,
                    weight / stack.WaveNumber,
                    this.Variables[kind].Block,
                    Complex.Zero,
                    Complex.Zero,
                    u,
                    v
                )
            | Rough(upper, lower, sigma) -> this.Roughen(upper, lower, sigma, u, v)
            | Periodic(count, period) -> this.Repeat(count, period, u, v)

            if rescale && (i % 16 = 15 || links[i].IsRough) then
                this.Normalize(u, v)

    /// The sheets from the last up to the first, each with the stretch above it.
    member private this.Climb(rungs: Rung[]) : unit =
        for i in rungs.Length - 1 .. -1 .. 0 do
            let rung = &rungs[i]
            kernel.Shear(space.Count, rung.Weight, this.Variables[rung.Kind].Block, rung.Lower, rung.Upper, u, v)

            if not rung.IsSheared then
                kernel.Transform(space.Count, &rung.Matrix, u, v)

            if i % 8 = 7 then
                this.Normalize(u, v)

    /// Writes r and |r|² for the current variables. `ambient` holds the ambient's admittance, and `start` is the
    /// state on the substrate where that is the same for all points.
    member this.Reflect(links: Link[], ambient: Block, start: State voption, r: Block, power: Block) : unit =
        System.Array.Fill(rootOf, -1)
        phasesMade <- 0

        match start, stack.Substrate with
        | ValueSome state, _ ->
            Block.fill u state.U
            Block.fill v state.V
        | _, Some substrate ->
            Block.fill u Complex.One
            Block.copy admittances[this.Root(substrate.Medium, substrate.Medium % slots)].Block v
        | _, None ->
            Block.fill u Complex.Zero
            Block.fill v Complex.One

        if this.Rungs.Length > 0 then this.Climb this.Rungs else this.Walk(links, u, v, true)
        kernel.Reflect(space.Count, ambient, u, v, r, power)
