namespace XCavity.Functional

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra

/// A Gaussian in many dimensions, with its share of a mixture. Its tails are made heavier, as in Student's distribution.
[<NoEquality; NoComparison>]
type internal Gaussian =
    {
        Share: float
        Centre: float[]
        /// The rows of the lower Cholesky factor of its scale matrix.
        Root: float[][]
        /// ln(share/det root).
        Height: float
    }

/// A mixture of Gaussians that stands in for a distribution: it is cheap to draw from, and its density is known.
module internal Mixture =
    /// Tails heavier than a Gaussian's keep a sampler from sticking. In many dimensions they must be less so, or most
    /// draws miss the thin shell that holds a Gaussian's mass.
    let private freedom (dimensions: int) : float = 5.0 + float dimensions

    /// Rounds of expectation and maximization. The fit only has to be fair.
    [<Literal>]
    let private Rounds = 12

    let gaussian (share: float) (centre: float[]) (scale: Matrix<float>) : Gaussian =
        let root =
            scale.MapIndexed(fun i j a -> if i = j then a * (1.0 + 1e-9) + 1e-30 else a).Cholesky().Factor
        { Share = share
          Centre = centre
          Root = root.ToRowArrays()
          Height = log share - (root.Diagonal() |> Seq.sumBy log) }

    /// The square of the distance from the centre, in standard deviations.
    let distance (gaussian: Gaussian) (x: float[]) : float =
        let solved = Array.zeroCreate x.Length
        let mutable distance = 0.0
        for i in 0 .. x.Length - 1 do
            let row = gaussian.Root[i]
            let mutable rest = x[i] - gaussian.Centre[i]
            for j in 0 .. i - 1 do
                rest <- rest - row[j] * solved[j]
            solved[i] <- rest / row[i]
            distance <- distance + solved[i] * solved[i]
        distance

    let private logHeight (gaussian: Gaussian) (x: float[]) : float =
        let nu = freedom x.Length
        gaussian.Height - 0.5 * (nu + float x.Length) * log (1.0 + distance gaussian x / nu)

    /// The same Gaussians with shares that add up to `total`.
    let withShare (total: float) (gaussians: Gaussian[]) : Gaussian[] =
        let factor = total / Array.sumBy _.Share gaussians
        gaussians
        |> Array.map (fun each -> { each with Share = factor * each.Share; Height = each.Height + log factor })

    /// The logarithm of the density, up to a constant that depends on the dimension alone.
    let logDensity (gaussians: Gaussian[]) (x: float[]) : float =
        let heights = gaussians |> Array.map (fun gaussian -> logHeight gaussian x)
        let top = Array.max heights
        top + log (heights |> Array.sumBy (fun height -> exp (height - top)))

    let draw (random: Random) (gaussians: Gaussian[]) : float[] =
        let gaussian = gaussians[Categorical.Sample(random, gaussians |> Array.map _.Share)]
        let normal = gaussian.Centre |> Array.map (fun _ -> Normal.Sample(random, 0.0, 1.0))
        let nu = freedom normal.Length
        let stretch = sqrt (nu / Gamma.Sample(random, 0.5 * nu, 0.5))
        Array.map2 (fun centre row -> centre + stretch * LeastSquares.inner row normal) gaussian.Centre gaussian.Root

    /// The weighted mean and covariance. `prior` counts as a few more points, so that a Gaussian cannot collapse.
    let private moments (prior: Matrix<float>) (points: float[][]) (weights: float[]) : float[] * Matrix<float> =
        let total, size = Array.sum weights, points[0].Length
        let centre, sums = Array.zeroCreate size, Array2D.zeroCreate size size
        for k in 0 .. points.Length - 1 do
            for i in 0 .. size - 1 do
                centre[i] <- centre[i] + weights[k] * points[k][i] / total
        for k in 0 .. points.Length - 1 do
            let offset = Array.map2 (-) points[k] centre
            for i in 0 .. size - 1 do
                for j in 0..i do
                    sums[i, j] <- sums[i, j] + weights[k] * offset[i] * offset[j]
        centre, prior.MapIndexed((fun i j a -> (sums[max i j, min i j] + a) / (total + 1.0)), Zeros.Include)

    /// `count` Gaussians or fewer that follow the points.
    let fit (random: Random) (count: int) (points: float[][]) : Gaussian[] =
        let size = points[0].Length
        let centre, spread =
            moments (Matrix<float>.Build.Dense(size, size)) points (Array.create points.Length 1.0)
        let improve (gaussians: Gaussian[]) (_: int) =
            let densities = points |> Array.map (logDensity gaussians)
            [| for old in gaussians do
                   let weights = Array.map2 (fun x density -> exp (logHeight old x - density)) points densities
                   if Array.sum weights > 0.1 * float points.Length / float count then
                       moments spread points weights ||> gaussian (Array.average weights) |]
        if count = 1 then
            [| gaussian 1.0 centre spread |]
        else
            (Array.init count (fun _ -> gaussian (1.0 / float count) points[random.Next points.Length] spread),
             [ 1..Rounds ])
            ||> List.fold improve
