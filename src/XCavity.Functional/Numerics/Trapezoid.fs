namespace XCavity.Functional

open System
open System.Numerics

/// The average of a costly function over one Gaussian, out to 5σ. Where the function has no pole within d of the real
/// axis, the trapezoid rule with the step h is off by about e^(−2πd/h), and needs a quarter of the nodes of `Panels`.
module internal Trapezoid =
    [<Literal>]
    let private Finest = 192

    /// Each divides `Finest`.
    let private steps: int list = [ 16; 24; 32; 48; 64; 96 ]

    /// All the grids alias a period that divides the finest step, and so cannot show it. With no more periods than these
    /// under the Gaussian, their harmonics overlap, and leave no gap in which the checks would see nothing.
    [<Literal>]
    let private MostPeriods = 8.0

    /// Node i of so many steps, in σ.
    let private node (count: int) (i: int) : float = 10.0 * float i / float count - 5.0

    let private weights (count: int) : float[] =
        let gaussian =
            Array.init (count + 1) (fun i ->
                exp (-0.5 * node count i * node count i) * (if i % count = 0 then 0.5 else 1.0))
        let total = Array.sum gaussian
        gaussian |> Array.map (fun weight -> weight / total)

    let private rules: Map<int, float[]> =
        Map [ for count in 128 :: Finest :: steps -> count, weights count ]

    let private combined (rows: ArraySegment<float>[]) (factors: float[]) : float[] =
        let total = Array.zeroCreate rows[0].Count
        rows |> Array.iteri (fun i row -> Sums.addScaled factors[i] (row.AsSpan()) (total.AsSpan()))
        total

    /// The average of rows of values, if the rule has converged for each. Its error is the weighted function's Fourier
    /// component at one cycle a step. The one at 0.45 cycles can be measured, and below 1e-3 it puts that below 1e-6.
    let private tryMean (rows: ArraySegment<float>[]) (noise: float) : float[] option =
        let rule = rules[rows.Length - 1]
        let waves = rule |> Array.mapi (fun i weight -> weight * expI (real (0.9 * Math.PI * float i)))
        let sum = combined rows
        let mean, re, im, flat =
            sum rule, sum (waves |> Array.map _.Real), sum (waves |> Array.map _.Imaginary), Array.reduce (+) waves
        let isSettled (i: int) (value: float) =
            sqrt (abs2 (Complex(re[i], im[i]) - scaled value flat))
            <= 1e-3 * value + 4.0 * noise * (sqrt value + noise)
        if mean |> Array.mapi isSettled |> Array.forall id then Some mean else None

    /// `guide` is a cheap amplitude with the function's poles. It is taken on the finest grid, where it shows even those
    /// that are too weak or too narrow for the function's own check. None where the rule does not serve.
    /// A sketch takes every fourth node, but over two for each period, out to 3σ. It only guides a search, whose result
    /// is then polished in full.
    let tryAverage
        (isSketch: bool)
        (guide: float[] -> Complex[])
        (integrand: Integrand)
        (width: int)
        (sigma: float)
        (centre: float)
        : float[] option =
        let at (count: int) (i: int) = centre + sigma * node count i
        let periods = integrand.Periods (at 1 0) (at 1 1)
        let amplitudes = guide (Array.init (Finest + 1) (at Finest))
        let guided (count: int) =
            weightedSum rules[count] (Array.init (count + 1) (fun i -> amplitudes[i * Finest / count]))
        let best = guided Finest
        let take (nodes: float[]) =
            let found = integrand.Sample nodes
            Array.init nodes.Length (fun i -> ArraySegment(found.Values, i * width, width)), found.Noise
        let rec refine (count: int) (rows: ArraySegment<float>[], noise: float) =
            match tryMean rows noise with
            | None when 2 * count <= Finest ->
                let between, more = take (Array.init count (fun i -> at (2 * count) (2 * i + 1)))
                refine
                    (2 * count)
                    (Array.init (2 * count + 1) (fun i -> (if i % 2 = 0 then rows else between)[i / 2]), max noise more)
            | found -> found
        let sketch (count: int) =
            let kept = [| 0..count |] |> Array.filter (fun i -> abs (node count i) <= 3.0)
            let shares = Array.map (Array.get (weights count)) kept
            let norm = 1.0 / Array.sum shares
            combined (fst (take (Array.map (at count) kept))) (shares |> Array.map ((*) norm))
        steps
        |> List.filter (fun count -> periods <= MostPeriods && 4.0 * periods <= float count)
        |> List.tryFind (fun count -> (guided count - best).Magnitude <= 3e-7 * max 1e-3 best.Magnitude)
        |> Option.bind (fun count ->
            if isSketch then
                Some(sketch (List.max [ 8; count / 4; int (ceil (2.0 * periods)) + 6 ]))
            else
                refine count (take (Array.init (count + 1) (at count))))
