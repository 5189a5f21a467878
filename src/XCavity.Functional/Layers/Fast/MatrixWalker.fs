namespace XCavity.Functional

open System.Numerics

/// What some links do to the waves of a reference medium on both their sides.
[<NoEquality; NoComparison>]
type private Scatterer = { FromAbove: MatrixBatch; Down: MatrixBatch; FromBelow: MatrixBatch; Up: MatrixBatch }

/// The recursion for waves that mix σ and π, on a block of detunings, in either form of the wave equation.
/// The columns of (u, v) are two solutions. Every resonant layer turns them into a reflection matrix and back, which
/// keeps them independent where transfer matrices would overflow. With `transmits` it gives t in place of r.
[<Sealed>]
type internal MatrixWalker(space: Workspace, stack: OpticalStack, links: Link[], transmits: bool) =
    /// Media whose waves are kept while a block is walked. More would push the rest out of the processor's cache.
    [<Literal>]
    let MostKept = 6

    /// A period that lets less than e^−5 through has a scattering matrix that cannot be taken apart.
    [<Literal>]
    let MostOpaque = 5.0

    let one, minusOne = Complex.One, real -1.0
    let fresh (value: Complex) = MatrixBatch.Diagonal(space, value)
    let u, v = fresh one, fresh one
    /// u at the bottom, for each of the two solutions.
    let below = fresh one
    let kept: MediumWaves option[] = Array.create stack.Media.Length None

    let rec mediaOf (link: Link) : int list =
        match link with
        | Uniform(medium, _) -> [ medium ]
        | Rough(upper, lower, _) -> [ upper; lower ]
        | Periodic(_, period) -> List.collect mediaOf [ yield! period; yield! period ]
        | _ -> []

    let repeated: int[] =
        [| for medium, count in Seq.collect mediaOf links |> Seq.countBy id do
               if count > 1 then
                   medium |]
        |> Array.truncate MostKept

    member val Form: WaveForm = Unchecked.defaultof<WaveForm> with get, set

    /// q₀/k.
    member val Normal: float = 0.0 with get, set

    /// The folded stretches at this angle, for σ. Those for π have the same Scale.
    member val Stretches: Transfer[] = [||] with get, set

    member val PiStretches: Transfer[] = [||] with get, set

    member private this.WavesOf(medium: int) : MediumWaves =
        match kept[medium] with
        | Some waves -> waves
        | None -> this.Form.WavesOf medium

    member private this.Rest(medium: int) : Complex =
        decayingRoot (stack.Media[medium].Chi + this.Normal * this.Normal)

    member private this.Cross(medium: int, thickness: float, tracks: bool) : unit =
        let waves, phase =
            this.WavesOf medium, Eigenwaves.phase (this.Rest medium) (stack.WaveNumber * thickness)
        let down = phase waves.Down
        let up = if obj.ReferenceEquals(waves.Up.Roots, waves.Down.Roots) then down else phase waves.Up
        let going = waves.OverSum.Dot(v.Plus(1.0, waves.YUp.Dot u))
        // The new solutions have a down-going amplitude of 1 at the layer's top.
        let change = going.Inverse().Dot down
        let reflection = up.Dot(u.Plus(-1.0, going).Dot change)
        reflection.Affine(one, one).CopyTo u
        waves.YDown.Plus(-1.0, waves.YUp.Dot reflection).CopyTo v
        if tracks then
            below.Dot(change).CopyTo below

    member private this.Roughen(upper: int, lower: int, sigma: float, tracks: bool) : unit =
        let above, under, area = this.WavesOf upper, this.WavesOf lower, (stack.WaveNumber * sigma) ** 2.0
        this.Form.Roughen above under area u v
        // t is that of a u which is continuous, as for unsplit lines, so it takes the mean waves' factor too.
        if tracks then
            let qa = Eigenwaves.mean above.Down
            below.Scale((Eigenwaves.kink area qa (Eigenwaves.mean under.Down) .* qa.Inverse()).Shifted one).CopyTo below

    /// The admittance of the reference medium. A passive stack never makes u + v/y singular for a real y above 0.
    member private this.Reference: float = max 3e-3 this.Normal

    /// Recombines the two solutions to a down-going amplitude of 1 in the reference medium, so that u = 1 + X.
    member private this.Normalize(tracks: bool) : unit =
        let change = u.Plus(1.0 / this.Reference, v).Inverse().Affine(real 2.0, Complex.Zero)
        u.Dot(change).CopyTo u
        v.Dot(change).CopyTo v
        if tracks then
            below.Dot(change).CopyTo below

    member private this.Reflecting(x: MatrixBatch) : unit =
        x.Affine(one, one).CopyTo u
        x.Affine(real -this.Reference, real this.Reference).CopyTo v

    /// At most how many e-folds the links take from a wave: that is on a line's peak.
    member private this.Opacity(period: Link[]) : float =
        let opacity (link: Link) =
            match link with
            | Uniform(medium, thickness) ->
                let rest, peak =
                    stack.Media[medium].Chi + this.Normal * this.Normal,
                    4.0 * Array.sumBy snd stack.Media[medium].Nuclei
                stack.WaveNumber * thickness * (decayingRoot (rest + Complex(-peak, peak))).Imaginary
            | Folded stretch -> -log this.Stretches[stretch].Scale.Magnitude
            | _ -> 0.0
        Array.sumBy opacity period

    /// A period over X gives X′ = FromAbove + Up·X·K, and passes on K = (1 − FromBelow·X)⁻¹ Down. So walking it over
    /// X = 0 and X = 1/2 tells all four matrices, and those double in log₂(count) steps.
    member private this.Repeat(count: int, period: Link[], tracks: bool) : unit =
        this.Normalize tracks
        let x, passed = u.Affine(one, minusOne), below.Affine(one, Complex.Zero)
        let over (start: float) =
            this.Reflecting(fresh (real start))
            (fresh one).CopyTo below
            this.Walk(period, true)
            this.Normalize true
            u.Affine(one, minusOne), below.Affine(one, Complex.Zero)
        let (r, t), (rHalf, tHalf) = over 0.0, over 0.5
        let overHalf = tHalf.Inverse()
        let s =
            { FromAbove = r
              Down = t
              FromBelow = t.Dot(overHalf).Affine(real -2.0, real 2.0)
              Up = rHalf.Plus(-1.0, r).Dot(overHalf).Affine(real 2.0, Complex.Zero) }
        let bounces (a: MatrixBatch) (b: MatrixBatch) = a.Dot(b).Affine(minusOne, one).Inverse()
        let mark = space.Taken
        let mutable left = count
        while left > 0 do
            if left % 2 = 1 then
                let k = (bounces s.FromBelow x).Dot s.Down
                s.FromAbove.Plus(1.0, s.Up.Dot(x).Dot k).CopyTo x
                passed.Dot(k).CopyTo passed
            let downward, upward =
                (bounces s.FromBelow s.FromAbove).Dot s.Down, (bounces s.FromAbove s.FromBelow).Dot s.Up
            let fromAbove = s.FromAbove.Plus(1.0, s.Up.Dot(s.FromAbove).Dot downward)
            s.FromBelow.Plus(1.0, s.Down.Dot(s.FromBelow).Dot upward).CopyTo s.FromBelow
            fromAbove.CopyTo s.FromAbove
            s.Down.Dot(downward).CopyTo s.Down
            s.Up.Dot(upward).CopyTo s.Up
            left <- left / 2
            space.Taken <- mark
        this.Reflecting x
        passed.CopyTo below

    /// From the last link up to the first. With `tracks`, `below` follows each recombination of the solutions.
    member private this.Walk(steps: Link[], tracks: bool) : unit =
        let mark = space.Taken
        for i in steps.Length - 1 .. -1 .. 0 do
            match steps[i] with
            | Uniform(medium, thickness) -> this.Cross(medium, thickness, tracks)
            | Rough(upper, lower, sigma) -> this.Roughen(upper, lower, sigma, tracks)
            | Folded stretch ->
                space.Kernel.Transform(space.Count, &this.Stretches[stretch].M, u.A.Block, v.A.Block)
                space.Kernel.Transform(space.Count, &this.Stretches[stretch].M, u.B.Block, v.B.Block)
                space.Kernel.Transform(space.Count, &this.PiStretches[stretch].M, u.C.Block, v.C.Block)
                space.Kernel.Transform(space.Count, &this.PiStretches[stretch].M, u.D.Block, v.D.Block)
                if tracks then
                    below.Affine(this.Stretches[stretch].Scale, Complex.Zero).CopyTo below
            | Sheet(kind, weight) ->
                v.Plus(1.0, this.Sheets[kind].Dot(u).Affine(imaginary (weight / stack.WaveNumber), Complex.Zero)).CopyTo
                    v
            | Periodic(count, period) when this.Opacity period < MostOpaque -> this.Repeat(count, period, tracks)
            | Periodic(count, period) ->
                for _ in 1..count do
                    this.Walk(period, tracks)
                    this.Normalize tracks
                    space.Taken <- mark
            if i % 8 = 7 then
                this.Normalize tracks
            space.Taken <- mark

    /// Σ d_a* d_b/(Δ − pole) of each species, for thin sheets.
    member val Sheets: MatrixBatch[] = [||] with get, set

    /// Writes the reported amplitude and the detected intensity: |r|², or the flux into the substrate.
    member this.Evaluate(channels: Channels, amplitude: Block, power: Block) : unit =
        let mark = space.Taken
        for medium in repeated do
            kept[medium] <- Some(this.Form.WavesOf medium)
        let substrate = stack.Substrate |> Option.map (fun slab -> slab.Medium, this.WavesOf slab.Medium)
        (fresh (if substrate.IsSome then one else Complex.Zero)).CopyTo u
        (substrate |> Option.fold (fun _ (_, waves) -> waves.YDown) (fresh one)).CopyTo v
        if transmits then
            // Graded slices end inside the substrate, and t is referred back to its nominal top.
            let back (medium: int, waves: MediumWaves) =
                Eigenwaves.phase (this.Rest medium) (-stack.WaveNumber * stack.Overhang) waves.Down
            (substrate |> Option.fold (fun _ -> back) u).CopyTo below
        this.Walk(links, transmits)

        let e, unit =
            channels.Incoming, v.Plus(this.Normal, u).Inverse().Affine(real (2.0 * this.Normal), Complex.Zero)
        let result = if transmits then below.Dot unit else u.Dot(unit).Affine(one, minusOne)
        let partner =
            match substrate with
            | Some(_, waves) when transmits ->
                waves.YDown.Dot(result).Affine(real (1.0 / max 1e-300 this.Normal), Complex.Zero)
            | _ -> result
        let intensity = Block.reals power space.Count
        intensity.Clear()
        for a in List.rev channels.Detected do
            let x = Eigenwaves.between a result e
            let y = if transmits then Eigenwaves.between a partner e else x
            for i in 0 .. space.Count - 1 do
                let p, q = Block.item x.Block i, Block.item y.Block i
                intensity[i] <- intensity[i] + p.Real * q.Real + p.Imaginary * q.Imaginary
            Block.copy x.Block amplitude
        space.Taken <- mark
