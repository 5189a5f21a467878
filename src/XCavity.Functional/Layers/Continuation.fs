namespace XCavity.Functional

open System
open System.Numerics

/// A σ wave at a complex angle, as a function of w = (q₀/k)². The layers depend on w alone, since cos qd and
/// sin(qd)/q are even in q. Only the two half spaces need a root.
module internal Continuation =
    /// A link's matrix, which carries a `State` upward, with its derivative by w. The true ones are e^Growth times these.
    [<Struct>]
    type private Step = { M: Matrix2; Slope: Matrix2; Growth: float }

    /// cos √z, sin(√z)/√z and the derivative of that, all over e^growth, with the growth |Im √z|.
    let private even (z: Complex) : struct (Complex * Complex * Complex * float) =
        if abs2 z < 1e-4 then
            struct (1.0 + z * (-0.5 + z * (1.0 / 24.0 + z * (-1.0 / 720.0 + z * (1.0 / 40320.0 - z / 3628800.0)))),
                    1.0
                    + z * (-1.0 / 6.0 + z * (1.0 / 120.0 + z * (-1.0 / 5040.0 + z * (1.0 / 362880.0 - z / 39916800.0)))),
                    -1.0 / 6.0 + z * (1.0 / 60.0 + z * (-1.0 / 1680.0 + z * (1.0 / 90720.0 - z / 7983360.0))),
                    0.0)
        else
            let root = decayingRoot z
            let struct (sin, cos) = Math.SinCos root.Real
            let fading = exp (-2.0 * root.Imaginary)
            let even, odd = 0.5 + 0.5 * fading, 0.5 - 0.5 * fading
            let cosine, sinc = Complex(cos * even, -sin * odd), Complex(sin * even, cos * odd) * inverse root
            struct (cosine, sinc, scaled 0.5 ((cosine - sinc) * inverse z), root.Imaginary)

    let private step (stack: OpticalStack) (w: Complex) (link: Link) : Step =
        match link with
        | Uniform(medium, thickness) ->
            let square, length = w + stack.Media[medium].Chi, stack.WaveNumber * thickness
            let struct (cosine, sinc, bend, growth) = even (scaled (length * length) square)
            let b, db = timesI (scaled -length sinc), timesI (scaled (-length * length * length) bend)
            let diagonal = scaled (-0.5 * length * length) sinc
            { M = { A = cosine; B = b; C = square * b; D = cosine }
              Slope = { A = diagonal; B = db; C = b + square * db; D = diagonal }
              Growth = growth }
        | Rough(upper, lower, sigma) ->
            // `Transfer.rough` without its denominators: cosh x + q²σ²·sinh(x)/x with x = q_i q_j σ², for u and for v.
            let area = (stack.WaveNumber * sigma) ** 2.0
            let above, below = scaled area (w + stack.Media[upper].Chi), scaled area (w + stack.Media[lower].Chi)
            let struct (cosine, sinc, bend, growth) = even -(above * below)
            let slope (own: Complex) =
                scaled area (sinc - (above + below) * (own * bend - 0.5 * sinc))
            { M = { Matrix2.scalar (cosine + below * sinc) with D = cosine + above * sinc }
              Slope = { Matrix2.scalar (slope below) with D = slope above }
              Growth = growth }
        | _ -> invalidArg (nameof link) "Only slabs and rough interfaces are continued."

    let inline private apply (m: Matrix2) (state: State) : State =
        { U = m.A * state.U + m.B * state.V; V = m.C * state.U + m.D * state.V }

    let inline private shrunk (factor: float) (state: State) : State =
        { U = scaled factor state.U; V = scaled factor state.V }

    /// Where the substrate's root jumps: along Re w = this, downward from its critical angle.
    let cut (stack: OpticalStack) : float =
        stack.Substrate |> Option.fold (fun _ substrate -> -stack.Media[substrate.Medium].Chi.Real) 0.0

    /// A stack's links, with the side of the cut on which it is continued. Either root has Re q + Im q > 0 on its side.
    [<NoEquality; NoComparison>]
    type Sheet = { Stack: OpticalStack; Links: Link[]; Firsts: int[]; IsBelowCut: bool }

    let private steps (sheet: Sheet) (w: Complex) : Step[] =
        let all = Array.zeroCreate sheet.Links.Length
        for i in 0 .. all.Length - 1 do
            all[i] <- if sheet.Firsts[i] < i then all[sheet.Firsts[i]] else step sheet.Stack w sheet.Links[i]
        all

    /// The wave that leaves through the substrate, and its derivative.
    let private outgoing (sheet: Sheet) (w: Complex) : State * State =
        match sheet.Stack.Substrate with
        | Some substrate ->
            let square = w + sheet.Stack.Media[substrate.Medium].Chi + imaginary 1e-100
            let q = if sheet.IsBelowCut then timesI (Complex.Sqrt -square) else Complex.Sqrt square
            { U = Complex.One; V = q }, { U = Complex.Zero; V = 0.5 / q }
        | None -> { U = Complex.Zero; V = Complex.One }, { U = Complex.Zero; V = Complex.Zero }

    /// The amplitude that must fall in from above for that wave, times 2q₀/k; and the one that is reflected, likewise.
    /// `record` hears each node from the bottom up, with its state and the factor by which that has just been shrunk.
    let inline private climb
        (sheet: Sheet)
        (all: Step[])
        (w: Complex)
        ([<InlineIfLambda>] record: int -> State -> float -> unit)
        : struct (Analytic * Complex) =
        let mutable state, slope = outgoing sheet w
        record all.Length state 1.0
        for i in all.Length - 1 .. -1 .. 0 do
            let above, direct, carried = apply all[i].M state, apply all[i].Slope state, apply all[i].M slope
            let shrink = 1.0 / (abs1 above.U + abs1 above.V + 1e-150)
            state <- shrunk shrink above
            slope <- shrunk shrink { U = direct.U + carried.U; V = direct.V + carried.V }
            record i state shrink
        let y = Complex.Sqrt w
        struct ({ Value = y * state.U + state.V; Slope = y * slope.U + slope.V + 0.5 * state.U / y },
                y * state.U - state.V)

    /// A mode needs no incident wave, so it is a zero of this.
    let incident (sheet: Sheet) (w: Complex) : Analytic =
        let struct (found, _) = climb sheet (steps sheet w) w (fun _ _ _ -> ())
        found

    /// r, at the top of the links.
    let reflection (sheet: Sheet) (w: Complex) : Complex =
        let struct (found, reflected) = climb sheet (steps sheet w) w (fun _ _ _ -> ())
        reflected / found.Value

    /// Through a thick mirror a wave can be followed only in the direction in which it grows. So one is carried up from
    /// the substrate and one down from the top, and they are joined where the mode is strongest.
    let private joined (sheet: Sheet) (w: Complex) : Complex[] =
        let all, n = steps sheet w, sheet.Links.Length
        let rising, risen = Array.zeroCreate<State>(n + 1), Array.zeroCreate<float>(n + 1)
        let struct (found, _) =
            climb sheet all w (fun i state shrink ->
                rising[i] <- state
                risen[i] <- if i = n then 0.0 else risen[i + 1] + all[i].Growth - log shrink)
        let falling, fallen =
            Array.create (n + 1) { U = Complex.One; V = -Complex.Sqrt w }, Array.zeroCreate<float>(n + 1)
        for i in 0 .. n - 1 do
            // A slab's true determinant is 1, so its inverse grows as it does.
            let m = all[i].M
            let back, growth =
                if sheet.Links[i].IsUniform then
                    { m with B = -m.B; C = -m.C }, all[i].Growth
                else
                    Matrix2.invert m, -all[i].Growth
            let below = apply back falling[i]
            let size = abs1 below.U + abs1 below.V + 1e-150
            falling[i + 1] <- shrunk (1.0 / size) below
            fallen[i + 1] <- fallen[i] + growth + log size
        let joint =
            [| 0..n |]
            |> Array.maxBy (fun i -> risen[i] + fallen[i] + 0.5 * log (abs2 (rising[i].U * falling[i].U) + 1e-300))
        // G = i·falling·rising/(k·incident), and at the mode the two waves are one.
        let atJoint =
            Complex.Sqrt(timesI (rising[joint].U * falling[joint].U / found.Slope) / sheet.Stack.WaveNumber)
        let level = 0.5 * (risen[joint] + fallen[joint] - risen[0])
        Array.init (n + 1) (fun i ->
            let wave, sizes = if i <= joint then falling, fallen else rising, risen
            atJoint * wave[i].U / wave[joint].U * exp (level + sizes[i] - sizes[joint]))

    /// A mode's field at each node, as the u for which G ≈ u(z) u(z′)/(w − w_m). In the two half spaces it is the
    /// outgoing wave in closed form: that grows away from the stack, and carrying it would lose the norm to rounding.
    let profile (sheet: Sheet) (w: Complex) : Complex[] =
        let above = Chain.leading sheet.Stack 0 sheet.Links
        let below = Chain.trailing sheet.Stack sheet.Links[above.Length ..]
        let links = sheet.Links[above.Length .. sheet.Links.Length - below.Length - 1]
        let inside = joined { sheet with Links = links; Firsts = Chain.firsts links } w
        let leaving (edge: Complex) (q: Complex) (inward: float[]) =
            Array.scanBack (+) inward 0.0
            |> Array.take inward.Length
            |> Array.map (fun distance -> edge * Complex.Exp(timesI (scaled (sheet.Stack.WaveNumber * distance) q)))
        Array.concat
            [ leaving inside[0] (Complex.Sqrt w) above
              inside
              Array.rev (leaving (Array.last inside) (fst (outgoing sheet w)).V below) ]
