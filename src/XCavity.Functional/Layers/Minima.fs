namespace XCavity.Functional

open System
open System.Numerics

/// The minima of the off-resonant rocking curve.
/// A guided mode can be far narrower than any grid, and need not show in R next to it. But it always adds π to the
/// phase of t, which can be followed without wrapping. So the search halves its step wherever that phase moves.
module internal Minima =
    /// The search ends here, in rad.
    [<Literal>]
    let Limit = 0.1

    /// The longest step, in rad. It is four times that while every layer reflects totally, and a fifth of it around the
    /// kink at the substrate's critical angle.
    [<Literal>]
    let private Stride = 5e-5

    [<Literal>]
    let private PhaseStep = 0.13

    /// Steps through a layer in all, which take about a minute.
    [<Literal>]
    let private MostSteps = 4e8

    /// One sample of the curve.
    [<Struct>]
    type Probe = { Angle: float; Power: float; Phase: float }

    /// The links that the wave gets through, and the half space that ends them. What lies under e^-26 stays below noise,
    /// even where the narrowest mode that can be resolved enhances it.
    let private visible (wave: Incidence) (links: Link[]) : int * Slab option =
        let rec walk i attenuation =
            match Array.tryItem i links with
            | None -> i, wave.Stack.Substrate
            | Some(Uniform(medium, thickness)) ->
                match attenuation + (Incidence.root wave medium).Imaginary * wave.Stack.WaveNumber * thickness with
                | total when total > 26.0 -> i, Some { Medium = medium; Thickness = 0.0; Sigma = 0.0 }
                | total -> walk (i + 1) total
            | Some _ -> walk (i + 1) attenuation

        walk 0 0.0

    /// The admittance v/u of a passive stack has Re ≥ 0, and so has q. So arg(q + v/u) never wraps, and the phase of t
    /// is a sum of such terms and of Re(q)·d. A link is computed only where it is its own `original`.
    let private probe
        (stack: OpticalStack)
        (links: Link[])
        (original: int[])
        (count: int, substrate: Slab option)
        (angle: float)
        : Probe =
        let wave = Incidence.create stack false angle
        let turned (q: Complex) (state: State) =
            if state.U = Complex.Zero then Complex.One else (q * state.U + state.V) * conj state.U

        let steps =
            Array.init (if count = 0 then 0 else 1 + Array.max original[.. count - 1]) (fun i ->
                match links[i] with
                | _ when original[i] <> i -> struct (Transfer.identity, Complex.Zero)
                | Uniform(medium, _) -> struct (Chain.transfer wave links[i], Incidence.root wave medium)
                | other -> struct (Chain.transfer wave other, Complex.Zero))

        let advance (phase: float) (i: int) (below: State) (above: State) _ =
            match links[i], steps[original[i]] with
            | Uniform(_, thickness), struct (_, q) ->
                phase + q.Real * stack.WaveNumber * thickness + (turned q above).Phase - (turned q below).Phase
            | _ -> phase
        let matrix (i: int) = let struct (step, _) = steps[original[i]] in step
        let struct (state, phase) =
            Transfer.climb (count, matrix) (Transfer.outgoing wave substrate, 0.0) advance

        { Angle = angle
          Power = abs2 (Transfer.unitIncidence wave state * state.U - 1.0)
          Phase = phase - (turned (real wave.Normal) state).Phase }

    let private samples (work: Work) (stack: OpticalStack) (limit: float) : Probe seq =
        let links = Chain.trimmed stack
        let original = Chain.firsts links

        let critical (slab: Slab) =
            sqrt (max 0.0 (-stack.Media[slab.Medium].Chi.Real / stack.AmbientEpsilon))
        let kink = stack.Substrate |> Option.fold (fun _ -> critical) infinity
        let lowest = stack.Slabs |> Array.fold (fun least slab -> min least (critical slab)) kink
        let after (angle: float) =
            if angle + 6.0 * Stride < min lowest 1.0 then angle + 4.0 * Stride
            elif abs (angle + 0.5 * Stride - kink) < Stride then angle + 0.2 * Stride
            else angle + Stride

        seq {
            let spent = ref 0.0
            let mutable known = -1
            let mutable left = { Angle = 0.0; Power = 1.0; Phase = 0.0 }
            while left.Angle < min Limit limit do
                work.Cancellation.ThrowIfCancellationRequested()
                let first, last = left.Angle, min Limit (after left.Angle)
                let seen = visible (Incidence.create stack false last) links
                let at = probe stack links original seen
                let pending = Collections.Generic.Stack [ at last ]
                // The phase counts only what is seen.
                if fst seen <> known then
                    known <- fst seen
                    left <- at first

                while pending.Count > 0 do
                    let right = pending.Peek()
                    spent.Value <- spent.Value + float (fst seen + 2)
                    if spent.Value > MostSteps then
                        notConverged
                            $"The search for minima has got only to {show (1e3 * first)} mrad: the stack has too many layers or fringes. Give the angle as a number."

                    if abs (right.Phase - left.Phase) > PhaseStep && right.Angle - left.Angle > 1e-14 then
                        pending.Push(at (0.5 * (left.Angle + right.Angle)))
                    else
                        left <- pending.Pop()
                        yield right
        }

    /// On a flank, a shallow dip may lie whole between two samples. So a step that is much flatter than one beside it
    /// is sampled again, finely.
    let private withShoulders (power: float -> float) (probes: Probe seq) : Probe seq =
        let slope (a: Probe) (b: Probe) = (b.Power - a.Power) / (b.Angle - a.Angle)
        let start = { Angle = 0.0; Power = 1.0; Phase = 0.0 }

        seq {
            for window in Seq.windowed 4 (Seq.append [ start; start ] probes) do
                let left, right = window[1], window[2]
                let before, here, after = slope window[0] left, slope left right, slope right window[3]
                let steepest = max (abs before) (abs after)

                if
                    before * here > 0.0
                    && here * after > 0.0
                    && abs here < 0.5 * steepest
                    && steepest * (right.Angle - left.Angle) > 1e-9 * left.Power + 1e-13 * sqrt left.Power
                then
                    for angle in (linspace left.Angle right.Angle 17)[1..15] do
                        { left with Angle = angle; Power = power angle }

                right
        }

    /// Parabolas, or golden sections where those stall, find the flat floor of a dip. A Newton step on wider
    /// differences then finds its middle.
    let private locate (power: float -> float) (low: float, centre: float, high: float) : float =
        let close = max 5e-14 (1e-6 * (high - low))
        let rec narrow (a: float, atA: float) (b: float, atB: float) (c: float, atC: float) (before: float) =
            let left, right = (b - a) * (atC - atB), (c - b) * (atA - atB)
            let step = 0.5 * ((c - b) * right - (b - a) * left) / (left + right)
            let wider = if c - b > b - a then c - b else a - b
            if c - a < 4.0 * close then
                b
            else
                let x =
                    b
                    + (if abs step < close then Math.CopySign(close, wider)
                       elif abs step < 0.5 * before then step
                       else 0.381966 * wider)
                let tried, moved = (x, power x), (if abs (x - b) > 1.5 * close then abs (x - b) else 0.5 * before)
                if snd tried < atB then
                    (if x > b then
                         narrow (b, atB) tried (c, atC) moved
                     else
                         narrow (a, atA) tried (b, atB) moved)
                elif x > b then
                    narrow (a, atA) (b, atB) tried moved
                else
                    narrow tried (b, atB) (c, atC) moved

        let x = narrow (low, power low) (centre, power centre) (high, power high) infinity
        let h = min (0.25 * x) (0.25 * (high - low))
        let at i = power (x + i * h)
        let better =
            x - h * (8.0 * (at 1.0 - at -1.0) - (at 2.0 - at -2.0)) / 12.0 / (at 1.0 - 2.0 * at 0.0 + at -1.0)
        if abs (better - x) < h && power better <= at 0.0 + 1e-15 * sqrt (at 0.0) then
            better
        else
            x

    /// The minima up to about `limit`, in order, as (angle, R), found as they are asked for.
    let below (work: Work) (stack: OpticalStack) (limit: float) : (float * float) seq =
        let links = Chain.ofStack stack

        let power angle =
            let struct (r, _) = Chain.amplitudes (Incidence.create stack false angle) links
            abs2 r

        // A dip counts once R has fallen and risen again by more than noise: 1e-9 of R, and 1e-13 in r.
        let isAbove (high: float) (low: float) = high - low > 1e-9 * high + 1e-13 * sqrt high

        seq {
            let mutable peak = 1.0
            let mutable previous = 0.0
            let mutable dip = None

            for sample in withShoulders power (samples work stack limit) do
                match dip with
                | Some(low, lowest: Probe, high) when sample.Power >= lowest.Power ->
                    let high = min high sample.Angle
                    dip <- Some(low, lowest, high)

                    if isAbove sample.Power lowest.Power then
                        let angle = locate power (low, lowest.Angle, high)
                        yield angle, power angle
                        dip <- None
                        peak <- sample.Power
                | None when not (isAbove peak sample.Power) -> peak <- max peak sample.Power
                | _ -> dip <- Some(previous, sample, infinity)

                previous <- sample.Angle
        }

    let first (work: Work) (stack: OpticalStack) (count: int) : (float * float)[] =
        if count < 1 then
            refuse $"Rocking minima are counted from 1, so there is no minimum {count}."

        below work stack Limit |> Seq.truncate count |> Array.ofSeq

    /// Exactly the first `count`.
    let require (work: Work) (stack: OpticalStack) (count: int) : (float * float)[] =
        let found = first work stack count

        if found.Length < count then
            refuse
                $"There is no minimum {count}: the rocking curve has {found.Length} minima below 100 mrad. Give the angle as a number."

        found
