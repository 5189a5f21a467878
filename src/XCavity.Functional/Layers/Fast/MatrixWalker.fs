namespace XCavity.Functional

open System.Numerics

/// A medium's two eigenwaves. With Q² = sin²θ + χ, any f(Q) is (f₊ + f₋)/2 + Axis·(f₊ − f₋)/2.
/// No eigenvector is formed, and where the two waves are alike Axis is 0.
[<Struct; NoEquality; NoComparison>]
type internal Eigenwaves =
    {
        Roots: Batch[]
        Inverses: Batch[]
        /// What the nuclei add to Q² of each wave.
        Changes: Batch[]
        Axis: MatrixBatch
    }

/// The 2×2 recursion for split lines, on a block of detunings, in the small-angle form E″ + k²(sin²θ + χ)E = 0.
/// The columns of (U, V) are two solutions. Every resonant layer turns them into a reflection matrix and back,
/// which keeps them independent where transfer matrices would overflow.
[<Sealed>]
type internal MatrixWalker(space: Workspace, stack: OpticalStack) =
    let u, v = MatrixBatch.Diagonal(space, Complex.One), MatrixBatch.Diagonal(space, Complex.One)
    let pairs = [| u.A, v.A; u.B, v.B; u.C, v.C; u.D, v.D |]
    let half, one, minusOne = real 0.5, Complex.One, real -1.0

    let apply (waves: Eigenwaves) (values: Batch[]) : MatrixBatch =
        let mean, turned =
            (values[0] .+ values[1]).Times half, waves.Axis.Scale((values[0] .- values[1]).Times half)
        MatrixBatch(turned.A .+ mean, turned.B, turned.C, turned.D .+ mean)

    /// Σ d_a* d_b/(Δ − pole) of each species.
    member val Responses: MatrixBatch[] = [||] with get, set

    /// q₀/k.
    member val Normal: float = 0.0 with get, set

    /// The folded stretches at this angle.
    member val Stretches: Transfer[] = [||] with get, set

    member private this.Eigenwaves(medium: int) : Eigenwaves =
        let filling = stack.Media[medium]

        let square =
            (MatrixBatch.Diagonal(space, Complex.Zero), filling.Nuclei)
            ||> Array.fold (fun sum (kind, strength) -> sum.Plus(-strength, this.Responses[kind]))

        let mean, skew = (square.A .+ square.D).Times half, (square.A .- square.D).Times half
        let struct (split, overSplit) = (skew .* skew .+ square.B .* square.C).Root(-infinity)
        let changes, rest = [| mean .+ split; mean .- split |], filling.Chi + this.Normal * this.Normal
        let struct (plus, overPlus) = changes[0].Shifted(rest).Root 1e-120
        let struct (minus, overMinus) = changes[1].Shifted(rest).Root 1e-120
        let diagonal = skew .* overSplit

        { Roots = [| plus; minus |]
          Inverses = [| overPlus; overMinus |]
          Changes = changes
          Axis = MatrixBatch(diagonal, square.B .* overSplit, square.C .* overSplit, diagonal.Times minusOne) }

    member private this.Cross(medium: int, thickness: float) : unit =
        let waves = this.Eigenwaves medium
        let rest, length =
            decayingRoot (stack.Media[medium].Chi + this.Normal * this.Normal), stack.WaveNumber * thickness
        let phaseOf (q: Batch) (change: Batch) =
            (if rest.Real * length > Kernel.LargePhase then q.LessTurns(rest, change, length) else q).ExpI length
        let phase = apply waves (Array.map2 phaseOf waves.Roots waves.Changes)
        let w = (apply waves waves.Inverses).Dot v
        let reflection = phase.Dot(u.Plus(-1.0, w)).Dot(u.Plus(1.0, w).Inverse()).Dot phase
        reflection.Affine(one, one).CopyTo u
        (apply waves waves.Roots).Dot(reflection.Affine(minusOne, one)).CopyTo v

    /// Névot-Croce between each eigenwave a above and b below: the scalar factors, times e^(−(q_a − q_b)²σ²/2).
    /// That factor is common to u and v, so a scalar medium never notices it; between eigenwaves it matters.
    /// So only its ratio to that of the mean waves is kept. That is bounded: where it would be larger, the model has
    /// long ceased to hold, and one wave would drown the other's digits.
    member private this.Roughen(upper: int, lower: int, sigma: float) : unit =
        let above, below, area =
            this.Eigenwaves upper, this.Eigenwaves lower, stack.WaveNumber * sigma * stack.WaveNumber * sigma

        let mean = (below.Roots[0] .+ below.Roots[1] .- above.Roots[0] .- above.Roots[1]).Times half

        let factors a b =
            let step = below.Roots[b] .- above.Roots[a]
            let common =
                ((step .- mean) .* (step .+ mean)).Times(Complex.ImaginaryOne).Bounded(8.0 / area).ExpI(0.5 * area)
            let change = (above.Roots[a] .* below.Roots[b]).Times(Complex.ImaginaryOne).Phase(area) .* step
            common .* (change .* above.Inverses[a]).Shifted(one),
            common .* (change .* below.Inverses[b]).Affine(minusOne, one)

        let table = Array.init 2 (fun a -> Array.init 2 (factors a))

        let between (pick: Batch * Batch -> Batch) =
            let plus, minus = apply below (Array.map pick table[0]), apply below (Array.map pick table[1])
            plus.Plus(1.0, minus).Plus(1.0, above.Axis.Dot(plus.Plus(-1.0, minus))).Affine(half, Complex.Zero)

        (between fst).Dot(u).CopyTo u
        (between snd).Dot(v).CopyTo v

    /// Recombines the two solutions so that U + V/y = 1, for a y of the size of a cavity's q/k. A passive stack
    /// never makes that sum singular.
    member private _.Normalize() : unit =
        let scale = u.Plus(200.0, v).Inverse()
        u.Dot(scale).CopyTo u
        v.Dot(scale).CopyTo v

    member private this.Walk(links: Link[]) : unit =
        let mark = space.Taken

        for i in links.Length - 1 .. -1 .. 0 do
            match links[i] with
            | Uniform(medium, thickness) -> this.Cross(medium, thickness)
            | Rough(upper, lower, sigma) -> this.Roughen(upper, lower, sigma)
            | Folded stretch ->
                for x, y in pairs do
                    space.Kernel.Transform(space.Count, &this.Stretches[stretch].M, x.Block, y.Block)
            | Sheet(kind, weight) ->
                v
                    .Plus(1.0, this.Responses[kind].Dot(u).Affine(imaginary (weight / stack.WaveNumber), Complex.Zero))
                    .CopyTo
                    v
            | Periodic(count, period) ->
                for _ in 1..count do
                    this.Walk period
                    this.Normalize()
                    space.Taken <- mark

            if i % 8 = 7 then
                this.Normalize()

            space.Taken <- mark

    /// Writes the reported amplitude and the detected intensity.
    member this.Reflect(links: Link[], channels: Channels, r: Block, power: Block) : unit =
        let mark = space.Taken
        MatrixBatch.Diagonal(space, (if stack.Floor.IsSome then one else Complex.Zero)).CopyTo u

        match stack.Floor with
        | Some floor ->
            let waves = this.Eigenwaves floor.Medium
            (apply waves waves.Roots).CopyTo v
        | None -> MatrixBatch.Diagonal(space, one).CopyTo v

        space.Taken <- mark
        this.Walk links
        let matrix = u.Dot(v.Plus(this.Normal, u).Inverse()).Affine(real (2.0 * this.Normal), minusOne)
        let e = channels.Incoming
        let sigma, pi =
            matrix.A.Times(e.Sigma) .+ matrix.B.Times(e.Pi), matrix.C.Times(e.Sigma) .+ matrix.D.Times(e.Pi)
        let outputs = channels.Detected |> List.map (fun a -> sigma.Times(conj a.Sigma) .+ pi.Times(conj a.Pi))
        let intensity = Block.reals power space.Count
        intensity.Clear()
        Block.copy outputs.Head.Block r

        for output in outputs do
            for i in 0 .. space.Count - 1 do
                intensity[i] <- intensity[i] + abs2 (Block.item output.Block i)

        space.Taken <- mark
