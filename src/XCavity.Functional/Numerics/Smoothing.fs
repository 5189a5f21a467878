namespace XCavity.Functional

open System
open System.Numerics
open System.Runtime.Intrinsics

/// ∫ s(x) f(c + x) dx at many centres c, for a line s of unit area. f is a spectrum: it is analytic within 1/2 of the
/// real axis, and its narrow features lie at known places. Where its cavity follows the photon energy, it has `fringes`
/// too: so many between two detunings.
module internal Smoothing =
    /// For a smooth line of this FWHM, whose `shape` takes x over the FWHM and integrates to 1. Beyond the reach
    /// of its `quadrature`, f is its value at infinity. The panels close in on each centre and each feature, so
    /// one set of nodes serves every centre.
    let inline bySmoothLine
        ([<InlineIfLambda>] shape: Vector512<float> -> Vector512<float>)
        (fwhm: float)
        (nodes: float[], weights: float[], far: float)
        (centres: float[])
        : float[] =
        let lanes, over = Vector512<float>.Count, 1.0 / fwhm
        centres
        |> Array.map (fun centre ->
            let mutable sum = Vector512<float>.Zero
            let at = Vector512.Create centre
            for i in 0..lanes .. nodes.Length - 1 do
                sum <-
                    sum + Vector512.Create<float>(weights, i) * shape ((Vector512.Create<float>(nodes, i) - at) * over)
            far + Vector512.Sum sum * over)

    /// The nodes, the weights times f − f(∞) there, and f(∞), for `bySmoothLine`. Both are padded to whole vectors.
    /// The tails are kept out to `reach` widths or more.
    let quadrature
        (f: float[] -> float[])
        (features: float[], fringes: (float -> float -> float) option)
        (fwhm: float, reach: float)
        (centres: float[])
        : float[] * float[] * float =
        let sorted, known = Array.sort centres, Array.sort features
        let seeds = ResizeArray()
        // The most that a panel weighs in any average. No line has wider tails than a Lorentzian.
        let share (middle: float) (half: float) =
            min 1.0 (half * fwhm / (Math.PI * max fwhm (Sorted.distance sorted middle - half) ** 2.0))
        let hasFringes (middle: float) (half: float) =
            fringes
            |> Option.exists (fun count ->
                share middle half > 1e-4 && count (middle - half) (middle + half) > Panels.MostPeriods)
        // Fringes and absorption edges run through the whole of the tails, where they need not be resolved.
        let slack (middle: float) (half: float) = if fringes.IsSome then 3e-8 / share middle half else 1e-9
        let rec cover (middle: float) (half: float) =
            let isWide (points: float[]) (least: float) = half > max least (0.61 * Sorted.distance points middle)
            if
                (isWide sorted (0.7 * fwhm) || isWide known 1.0 || hasFringes middle half)
                && half > 1e-14 * abs middle
            then
                cover (middle - 0.5 * half) (0.5 * half)
                cover (middle + 0.5 * half) (0.5 * half)
            else
                seeds.Add(struct (middle, half))
        let low, high = sorted[0] - fwhm, Array.last sorted + fwhm
        cover (0.5 * (low + high)) (0.5 * (high - low))
        let mutable gap = fwhm
        while gap < reach * fwhm do
            cover (high - fwhm + 2.5 * gap) (1.5 * gap)
            cover (low + fwhm - 2.5 * gap) (1.5 * gap)
            gap <- 4.0 * gap
        float seeds.Count * 15.0 * float centres.Length * 2e-10
        |> requireSeconds "This source line" "Use fewer detunings." Limits.SilentSeconds
        let nodes, weights, values = Panels.resolved f slack seeds
        let far, lanes = (f [| 1e25 |])[0], Vector512<float>.Count
        let padded (all: float[]) =
            Array.append all (Array.zeroCreate ((lanes - all.Length % lanes) % lanes))
        padded nodes, padded (Array.map2 (fun weight value -> weight * (value - far)) weights values), far

    /// The step of the grid on which f is taken for a tabulated line, and the points of a polynomial through it.
    /// Together they give f to 1e-6 of its narrowest peak.
    [<Literal>]
    let private Step = 0.0625

    [<Literal>]
    let private Stencil = 10

    /// Adds `factor` times the Lagrange weights for a place `within` the middle step of the stencil.
    let private addWeights (within: float) (factor: float) (target: float[]) (first: int) : unit =
        let x = Math.Clamp(within, 1e-15, 1.0 - 1e-15) + float (Stencil / 2 - 1)
        let mutable term = factor
        for k in 1 .. Stencil - 1 do
            term <- term * (float k - x) / float k
        term <- term * x
        for k in 0 .. Stencil - 1 do
            target[first + k] <- target[first + k] + term / (x - float k)
            term <- -term * float (Stencil - 1 - k) / float (k + 1)

    /// A line that is linear between its points, as weights on the grid and the grid index of the first.
    let taps (points: float[]) (heights: float[]) : int64 * float[] =
        let rule = MathNet.Numerics.Integration.GaussLegendreRule(0.0, 1.0, 4)
        let nodes, weights = rule.Abscissas, rule.Weights
        let origin = floor (points[0] / Step)
        let result = Array.zeroCreate (int (floor (Array.last points / Step) - origin) + Stencil)
        for i in 1 .. points.Length - 1 do
            let a, b = points[i - 1] / Step - origin, points[i] / Step - origin
            for cell in int a .. int b do
                let low, high = max a (float cell), min b (float cell + 1.0)
                if high > low then
                    for n in 0 .. nodes.Length - 1 do
                        let x = low + (high - low) * nodes[n]
                        let height = heights[i - 1] + (heights[i] - heights[i - 1]) * (x - a) / (b - a)
                        addWeights (x - float cell) (height * weights[n] * (high - low)) result cell
        let area = Array.sum result
        int64 origin - int64 (Stencil / 2 - 1), result |> Array.map (fun tap -> tap / area)

    let private dot (taps: float[]) (values: float[]) (start: int) : float =
        let lanes = Vector<float>.Count
        let whole = taps.Length / lanes * lanes
        let mutable sums = Vector<float>.Zero
        for i in 0..lanes .. whole - 1 do
            sums <- sums + Vector<float>(taps, i) * Vector<float>(values, start + i)
        let mutable sum = Vector.Sum sums
        for i in whole .. taps.Length - 1 do
            sum <- sum + taps[i] * values[start + i]
        sum

    /// For a tabulated line, from its `taps`. Centres that lie near each other share one stretch of the grid.
    let byTable (first: int64, taps: float[]) (f: float[] -> float[]) (centres: float[]) : float[] =
        let result, length = Array.zeroCreate centres.Length, taps.Length + Stencil
        float centres.Length * float length * 2e-9
        |> requireSeconds "This source line" "Use fewer detunings, or a shorter table." Limits.SilentSeconds
        let cellOf (i: int) = floor (centres[i] / Step)
        for _, group in Array.groupBy (fun i -> floor (cellOf i / (8.0 * float length))) [| 0 .. centres.Length - 1 |] do
            let cells = Array.map cellOf group
            let low = Array.min cells
            let start = low + float first - float (Stencil / 2 - 1)
            let values = f (Array.init (int (Array.max cells - low) + length) (fun k -> (start + float k) * Step))
            for i, cell in Array.zip group cells do
                let weights = Array.zeroCreate Stencil
                addWeights (centres[i] / Step - cell) 1.0 weights 0
                for k in 0 .. Stencil - 1 do
                    result[i] <- result[i] + weights[k] * dot taps values (int (cell - low) + k)
        result
