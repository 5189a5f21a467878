namespace XCavity.Functional

open System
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

/// Adaptive Gauss-Kronrod quadrature, for averages over a beam's or a detector's Gaussian.
module internal Panels =
    [<Literal>]
    let private Order = 15

    /// Halvings of one panel, and panels in all for each that the range needs. Smooth functions stay far below both.
    [<Literal>]
    let private DeepestHalving = 44.0

    [<Literal>]
    let private MostPanels = 20_000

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
                size <- max size (abs value)

            good <- abs error <= allowed size
            output <- output + 1

        good

    /// Covers the intervals with panels no wider than `scale`, halves those that the function needs halved, and
    /// hands every node to `add` with its weight, the sampled values and its row in them.
    let integrate
        (work: Work)
        (sample: float[] -> Sampled)
        (width: int)
        (scale: float)
        (intervals: (float * float) list)
        (add: float -> float -> float[] -> int -> unit)
        : unit =
        let nodes, weights, _ = rule
        let total = intervals |> List.sumBy (fun (low, high) -> high - low)
        requirePointsInMemory (total / scale * float Order)
        let pending = Collections.Generic.Stack<struct (float * float)>()
        let mutable finished = 0.0

        for low, high in intervals do
            let count = int (ceil ((high - low) / scale))

            for i in 0 .. count - 1 do
                let half = 0.5 * (high - low) / float count
                pending.Push(struct (low + float (2 * i + 1) * half, half))

        let mutable budget = int64 MostPanels * int64 pending.Count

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
            let sampled = sample points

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
                        let row = panel * Order + node
                        add points[row] (half * weights[node]) sampled.Values row
                else
                    pending.Push(struct (centre - 0.5 * half, 0.5 * half))
                    pending.Push(struct (centre + 0.5 * half, 0.5 * half))

            work.Progress.Invoke(finished / total)

    /// σ of a Gaussian with this full width at half maximum.
    let sigmaOf (fwhm: float) : float = fwhm / (2.0 * sqrt (2.0 * log 2.0))

    /// The function averaged over a Gaussian, out to 5σ, around each centre: `[centre * width + output]`.
    /// No panel straddles 0, where the function may jump or kink.
    let smooth (work: Work) (sample: float[] -> Sampled) (width: int) (sigma: float) (centres: float[]) : float[] =
        let order = Array.init centres.Length id
        let sorted = Array.copy centres
        Array.Sort(sorted, order)
        let reach = 5.0 * sigma

        let intervals =
            ([], sorted)
            ||> Array.fold (fun merged centre ->
                match merged with
                | (low, high) :: rest when centre - reach <= high -> (low, centre + reach) :: rest
                | _ -> (centre - reach, centre + reach) :: merged)
            |> List.collect (fun (low, high) ->
                if low < 0.0 && high > 0.0 then [ low, 0.0; 0.0, high ] else [ low, high ])

        let sums = Array.zeroCreate<float>(centres.Length * width)
        let norms = Array.zeroCreate<float> centres.Length

        integrate work sample width (4.0 * sigma) intervals (fun x weight values row ->
            let found = Array.BinarySearch(sorted, x - reach)
            let mutable i = if found < 0 then ~~~found else found

            while i > 0 && sorted[i - 1] >= x - reach do
                i <- i - 1

            while i < sorted.Length && sorted[i] <= x + reach do
                let distance = (x - sorted[i]) / sigma
                let share = weight * exp (-0.5 * distance * distance)
                let target = order[i]
                norms[target] <- norms[target] + share

                for output in 0 .. width - 1 do
                    sums[target * width + output] <-
                        sums[target * width + output] + share * values[row * width + output]

                i <- i + 1)

        sums |> Array.mapi (fun i sum -> sum / norms[i / width])
