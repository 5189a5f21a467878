namespace XCavity.Functional

open System
open System.Runtime.Intrinsics
open MathNet.Numerics.Integration

/// A function with many outputs, sampled at many points at once.
type internal Sampled =
    {
        /// Intensities that are integrated: `Values[point * width + output]`.
        Values: float[]
        /// The error of the amplitudes behind them. No halving helps below it, as in a channel that stays dark.
        Noise: float
        /// More outputs, one value a point, which only steer the refinement. The amplitude of a narrow mode has a
        /// 1/x tail that is seen from afar, where its intensity may have none.
        Probes: float[] list
    }

/// A function to integrate.
[<NoEquality; NoComparison>]
type internal Integrand =
    {
        Sample: float[] -> Sampled
        /// How often it may oscillate between two places, the lower first.
        Periods: float -> float -> float
    }

/// Adaptive Gauss-Kronrod quadrature, for averages over a beam's or a detector's Gaussian.
[<Hot>]
module internal Panels =
    [<Literal>]
    let private Order = 15

    /// Halvings of one panel, and panels in all for each that the range needs. Smooth functions stay far below both.
    [<Literal>]
    let private DeepestHalving = 44.0

    [<Literal>]
    let private MostPanels = 20_000

    /// The two rules disagree on any wave with up to so many periods in a panel. From five on they may agree by chance.
    [<Literal>]
    let MostPeriods = 3.0

    let private rule =
        let kronrod = GaussKronrodRule Order
        let both sign (half: float[]) =
            Array.append (half[1..] |> Array.rev |> Array.map ((*) sign)) half
        let gauss = Array.init 8 (fun i -> if i % 2 = 0 then kronrod.GaussWeights[i / 2] else 0.0)
        both -1.0 kronrod.KronrodAbscissas, both 1.0 kronrod.KronrodWeights, both 1.0 gauss

    /// Whether the two rules agree on one panel, for every output, to what is allowed at the output's size.
    let inline private agrees
        ([<InlineIfLambda>] allowed: float -> float)
        (values: float[])
        (width: int)
        (panel: int)
        : bool =
        let _, kronrod, gauss = rule
        let mutable good = true
        let mutable output = 0

        while good && output < width do
            let mutable error = 0.0
            let mutable size = 0.0

            for node in 0 .. Order - 1 do
                let value = values[(panel * Order + node) * width + output]
                error <- error + (kronrod[node] - gauss[node]) * value
                size <- Double.MaxNative(size, abs value)

            good <- abs error <= allowed size
            output <- output + 1

        good

    /// Covers the intervals with panels no wider than `scale` or `MostPeriods`, halves those that the function needs
    /// halved, and hands every panel to `add`: its nodes, their weights, and the values there.
    let integrate
        (work: Work)
        (integrand: Integrand)
        (width: int)
        (scale: float)
        (intervals: (float * float) list)
        (add: float[] -> float[] -> ArraySegment<float> -> unit)
        : unit =
        let nodes, weights, _ = rule
        let total = intervals |> List.sumBy (fun (low, high) -> high - low)
        requirePointsInMemory (total / scale * float Order)
        let pending = Collections.Generic.Stack<struct (float * float)>()
        let mutable finished = 0.0
        let ownNodes, ownWeights = Array.zeroCreate Order, Array.zeroCreate Order

        let mutable budget = 0L

        for low, high in intervals do
            let count = int (ceil ((high - low) / scale))

            for i in 0 .. count - 1 do
                let length = (high - low) / float count
                let start = low + float i * length
                let needed = ceil (integrand.Periods start (start + length) / MostPeriods)
                // More periods than these cannot be followed. If they do show, the halving ends with its message.
                let parts = if needed > 1.0 && needed <= float MostPanels then int needed else 1
                let half = 0.5 * length / float parts
                budget <- budget + int64 (MostPanels + 16 * parts)

                for part in 0 .. parts - 1 do
                    pending.Push(struct (start + float (2 * part + 1) * half, half))

        while pending.Count > 0 do
            work.Cancellation.ThrowIfCancellationRequested()
            let batch = Array.init (min pending.Count (max 1 (65536 / width))) (fun _ -> pending.Pop())
            let points = Array.zeroCreate (batch.Length * Order)

            for i in 0 .. points.Length - 1 do
                let struct (centre, half) = batch[i / Order]
                points[i] <- centre + half * nodes[i % Order]

            budget <- budget - int64 batch.Length
            if budget < 0L then
                notConverged
                    "An average over the beam or the detector does not settle: the signal varies too finely under it, as the fringes of a very thick layer do. Make that layer the substrate, or the average narrower."
            let sampled = integrand.Sample points

            for panel in 0 .. batch.Length - 1 do
                let struct (centre, half) = batch[panel]
                // A narrow panel holds a small share of any average, so it may be that much less exact.
                let tolerance = 1e-6 * sqrt (scale / half)
                let allowed size =
                    tolerance * size + 4.0 * sampled.Noise * (sqrt size + sampled.Noise)
                let isSmooth (probe: float[]) =
                    agrees (fun size -> tolerance * max 1e-3 size) probe 1 panel

                // A jump is never smooth, but a panel this narrow holds nothing that matters.
                let isNarrow = half < scale * 2.0 ** -DeepestHalving
                if isNarrow || (agrees allowed sampled.Values width panel && List.forall isSmooth sampled.Probes) then
                    finished <- finished + 2.0 * half

                    for node in 0 .. Order - 1 do
                        ownNodes[node] <- points[panel * Order + node]
                        ownWeights[node] <- half * weights[node]
                    add ownNodes ownWeights (ArraySegment(sampled.Values, panel * Order * width, Order * width))
                else
                    pending.Push(struct (centre - 0.5 * half, 0.5 * half))
                    pending.Push(struct (centre + 0.5 * half, 0.5 * half))

            work.Progress.Invoke(finished / total)

    /// The nodes and weights of panels that resolve a function, with its values there. The seeds are a middle and a
    /// half width each. Where the two rules agree to 1e-5, the higher one is good to about 1e-8. A panel may
    /// be off by its `slack` more, as a share of the function's peak.
    let resolved
        (f: float[] -> float[])
        (slack: float -> float -> float)
        (seeds: struct (float * float) seq)
        : float[] * float[] * float[] =
        let nodes, weights, _ = rule
        let kept = Array.init 3 (fun _ -> ResizeArray<float>())
        let rec refine (panels: struct (float * float)[]) (peak: float) (rounds: int) =
            let points = Array.zeroCreate (panels.Length * Order)
            for i in 0 .. points.Length - 1 do
                let struct (middle, half) = panels[i / Order]
                points[i] <- middle + half * nodes[i % Order]
            let values, halves = f points, ResizeArray()
            let most = Array.fold max peak values
            for panel in 0 .. panels.Length - 1 do
                let struct (middle, half) = panels[panel]
                let spare = slack middle half * most + 1e-26
                if rounds = 0 || agrees (fun size -> 1e-5 * size + spare) values 1 panel then
                    for i in panel * Order .. (panel + 1) * Order - 1 do
                        kept[0].Add points[i]
                        kept[1].Add(half * weights[i % Order])
                        kept[2].Add values[i]
                else
                    halves.Add(struct (middle - 0.5 * half, 0.5 * half))
                    halves.Add(struct (middle + 0.5 * half, 0.5 * half))
            if halves.Count > MostPanels then
                notConverged "The average over the source line does not settle: the spectrum varies too finely."
            if halves.Count > 0 then
                refine (halves.ToArray()) most (rounds - 1)
        refine (Array.ofSeq seeds) 0.0 30
        kept[0].ToArray(), kept[1].ToArray(), kept[2].ToArray()

    /// σ of a Gaussian with this full width at half maximum.
    let sigmaOf (fwhm: float) : float = fwhm / (2.0 * sqrt (2.0 * log 2.0))

    /// e^(−s/2) for s up to 26, to 1e-12 of its peak: the 32nd power of a short series. Vector512.Exp takes thrice as long.
    let inline private gaussian (square: Vector512<float>) : Vector512<float> =
        let x = square * (-1.0 / 64.0)
        let inline term (n: float) (rest: Vector512<float>) =
            Vector512.MultiplyAddEstimate(rest, x * (1.0 / n), Vector512<float>.One)
        let inline squared (y: Vector512<float>) = y * y
        Vector512<float>.One
        |> term 9.0
        |> term 8.0
        |> term 7.0
        |> term 6.0
        |> term 5.0
        |> term 4.0
        |> term 3.0
        |> term 2.0
        |> term 1.0
        |> squared
        |> squared
        |> squared
        |> squared
        |> squared

    /// The weights of eight nodes under a Gaussian that ends at 5σ.
    let inline private underGaussian
        (centre: float)
        (overSigma: float)
        (nodes: Vector512<float>)
        (weights: Vector512<float>)
        : Vector512<float> =
        let z = (nodes - Vector512.Create centre) * overSigma
        gaussian (Vector512.MinNative(z * z, Vector512.Create 26.0)) * weights
        &&& Vector512.LessThanOrEqual(z * z, Vector512.Create 25.0)

    /// The function averaged over a Gaussian around each centre, `[centre * width + output]`. The panels lie evenly in x,
    /// or with `isRelative` in ln x. There each Gaussian is about `sigma` wide, and reaches `below` and `above` its
    /// centre. No panel straddles 0, where the function may jump or kink.
    let private average
        (work: Work)
        (integrand: Integrand)
        (width: int)
        (isRelative: bool, sigma: float, below: float, above: float)
        (centres: float[], sigmas: float[])
        : float[] =
        let order = Array.init centres.Length id
        let sorted = if isRelative then Array.map log centres else Array.copy centres
        Array.Sort(sorted, order)

        let intervals =
            let starts =
                [ for i in 0 .. sorted.Length - 1 do
                      if i = 0 || sorted[i] - below > sorted[i - 1] + above then
                          i ]
            [ for first, next in List.pairwise (starts @ [ sorted.Length ]) do
                  let low, high = sorted[first] - below, sorted[next - 1] + above
                  yield! (if low < 0.0 && high > 0.0 then [ low, 0.0; 0.0, high ] else [ low, high ]) ]

        let sums, norms =
            Array.zeroCreate<float>(centres.Length * width), Array.zeroCreate<float> centres.Length
        let room () = Array.zeroCreate<float> 16
        let places, sizes, shares, firsts = room (), room (), room (), room ()

        integrate
            work
            (if isRelative then
                 { Sample = Array.map exp >> integrand.Sample
                   Periods = fun low high -> integrand.Periods (exp low) (exp high) }
             else
                 integrand)
            width
            (7.0 * sigma)
            intervals
            (fun nodes weights values ->
                for node in 0 .. Order - 1 do
                    places[node] <- if isRelative then exp nodes[node] else nodes[node]
                    sizes[node] <- if isRelative then weights[node] * places[node] else weights[node]
                let inline part (all: float[]) (half: int) = Vector512.Create<float>(all, 8 * half)
                values.Slice(0, Order).CopyTo firsts
                let mutable i = Sorted.countBelow sorted (nodes[0] - above)
                while i < sorted.Length && sorted[i] <= nodes[Order - 1] + below do
                    let target = order[i]
                    let centre, over = centres[target], 1.0 / sigmas[target]
                    let low, high =
                        underGaussian centre over (part places 0) (part sizes 0),
                        underGaussian centre over (part places 1) (part sizes 1)
                    norms[target] <- norms[target] + Vector512.Sum(low + high)
                    if width = 1 then
                        sums[target] <- sums[target] + Vector512.Sum(low * part firsts 0 + high * part firsts 1)
                    else
                        low.CopyTo(shares, 0)
                        high.CopyTo(shares, 8)
                        for node in 0 .. Order - 1 do
                            if shares[node] > 0.0 then
                                Sums.addScaled
                                    shares[node]
                                    (values.AsSpan(node * width, width))
                                    (sums.AsSpan(target * width, width))
                    i <- i + 1)

        for target in 0 .. centres.Length - 1 do
            for i in target * width .. (target + 1) * width - 1 do
                sums[i] <- sums[i] / norms[target]
        sums

    /// The function averaged over a Gaussian, out to 5σ, around each centre.
    let smooth (work: Work) (integrand: Integrand) (width: int) (sigma: float) (centres: float[]) : float[] =
        average
            work
            integrand
            width
            (false, sigma, 5.0 * sigma, 5.0 * sigma)
            (centres, Array.create centres.Length sigma)

    /// The same for positive centres, with a σ that is a `share` below 1/5 of each.
    let smoothRelative (work: Work) (integrand: Integrand) (width: int) (share: float) (centres: float[]) : float[] =
        // In ln x a wide Gaussian is narrower above its centre.
        let above = log (1.0 + 5.0 * share)
        average
            work
            integrand
            width
            (true, share / (1.0 + 5.0 * share), -log(1.0 - 5.0 * share), above)
            (centres, Array.map ((*) share) centres)

    /// One output, with a σ above 0 for each centre. Centres whose σ lie within a factor of 2 share their panels.
    let smoothEach (work: Work) (integrand: Integrand) (sigmas: float[]) (centres: float[]) : float[] =
        let result = Array.zeroCreate centres.Length
        for _, group in [| 0 .. centres.Length - 1 |] |> Array.groupBy (fun i -> Math.ILogB sigmas[i]) do
            let own = Array.map (Array.get sigmas) group
            let reach = 5.0 * Array.max own
            average work integrand 1 (false, Array.min own, reach, reach) (Array.map (Array.get centres) group, own)
            |> Array.iteri (fun i value -> result[group[i]] <- value)
        result
