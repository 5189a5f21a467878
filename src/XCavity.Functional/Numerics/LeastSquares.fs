namespace XCavity.Functional

open System
open MathNet.Numerics.LinearAlgebra

/// A point and its cost.
type internal Candidate = { Point: float[]; Cost: float }

/// Levenberg-Marquardt inside a box. MathNet's version maps the box through a sine, so a parameter that reaches a bound
/// never leaves it, and it cannot be stopped with its best point kept.
module internal LeastSquares =
    [<Hot>]
    let inner (a: float[]) (b: float[]) : float =
        let mutable sum = 0.0

        for i in 0 .. a.Length - 1 do
            sum <- sum + a[i] * b[i]

        sum

    /// The square of the distance between two points.
    [<Hot>]
    let distance (a: float[]) (b: float[]) : float =
        let mutable sum = 0.0

        for i in 0 .. a.Length - 1 do
            sum <- sum + (a[i] - b[i]) * (a[i] - b[i])

        sum

    /// Σ r², or infinity where a residual is no number.
    let cost (residuals: float[]) : float =
        let sum = inner residuals residuals
        if Double.IsNaN sum then infinity else sum

    /// The columns ∂r/∂x_j, by differences of `step`·max(1, |x_j|) that stay inside the box. With the residuals at x
    /// given they are one-sided, which halves the work; without, central. Cancellation raises its exception.
    let private jacobianOn
        (work: Work)
        (residuals: float[] -> float[])
        (low: float, high: float)
        (step: float)
        (known: float[] option)
        (x: float[])
        : float[][] =
        Work.init (Work.quiet work) x.Length (fun j ->
            let value = x[j]
            let h = step * max 1.0 (abs value)
            let at moved = moved, residuals (Array.updateAt j moved x)

            let (a, below), (b, above) =
                match known with
                | Some here -> (value, here), at (if value + h <= high then value + h else value - h)
                | None -> at (max low (value - h)), at (min high (value + h))

            Array.map2 (fun p q -> if Double.IsFinite(q - p) then (q - p) / (b - a) else 0.0) below above)

    let jacobian
        (residuals: float[] -> float[])
        (box: float * float)
        (step: float)
        (known: float[] option)
        (x: float[])
        : float[][] =
        jacobianOn Work.serial residuals box step known x

    /// JᵀJ from the columns of J.
    let normalMatrix (columns: float[][]) : Matrix<float> =
        Matrix<float>.Build.Dense(columns.Length, columns.Length, fun i j -> inner columns[i] columns[j])

    /// Descends from `start` for at most `iterations` steps, until a step gains less than `tolerance` of the cost.
    /// Cancellation ends it early, with the best point so far. The residuals are called on all the work's threads.
    let minimize
        (work: Work)
        (residuals: float[] -> float[])
        (low: float, high: float)
        (iterations: int, tolerance: float)
        (start: float[])
        : Candidate =
        let slopes (x: float[]) (r: float[]) =
            try
                jacobianOn work residuals (low, high) 1e-7 (Some r) x
            with :? OperationCanceledException ->
                Array.create x.Length (Array.zeroCreate r.Length)

        let rec descend (x: float[]) (r: float[]) (damping: float) (left: int) =
            let here = { Point = x; Cost = cost r }

            if left = 0 || here.Cost = 0.0 || here.Cost = infinity || work.Cancellation.IsCancellationRequested then
                here
            else
                // A parameter that the descent pushes against its bound is held there.
                let columns =
                    slopes x r
                    |> Array.mapi (fun j column ->
                        let slope = inner column r
                        if (x[j] <= low && slope > 0.0) || (x[j] >= high && slope < 0.0) then
                            Array.zeroCreate r.Length
                        else
                            column)

                let normal = normalMatrix columns
                let gradient = Vector<float>.Build.Dense(columns |> Array.map (inner r))
                let floor = 1e-10 * normal.Diagonal().Maximum() + 1e-300

                let rec tryStep (damping: float) =
                    let damped = normal.MapIndexed(fun i j a -> if i = j then a + damping * (a + floor) else a)
                    let step = damped.LU().Solve gradient
                    let next = x |> Array.mapi (fun j value -> Math.Clamp(value - step[j], low, high))
                    let isStopped = work.Cancellation.IsCancellationRequested
                    let moved = if Array.forall Double.IsFinite next && not isStopped then residuals next else r

                    if cost moved < here.Cost then Some(next, moved, damping)
                    elif damping < 1e7 && not isStopped then tryStep (damping * 6.0)
                    else None

                match tryStep damping with
                | None -> here
                | Some(next, moved, damping) ->
                    let settled = here.Cost - cost moved < tolerance * here.Cost
                    descend next moved (max 1e-12 (damping / 5.0)) (if settled then 0 else left - 1)

        descend start (residuals start) 1e-2 iterations

    /// (JᵀJ)⁻¹, and the parameters that take part in a direction which the residuals do not feel.
    let covariance (columns: float[][]) : float[,] * bool[] =
        let n = columns.Length
        let sizes = columns |> Array.map (fun column -> max 1e-150 (sqrt (inner column column)))
        let scaled = Array.map2 (fun size -> Array.map (fun x -> x / size)) sizes columns
        let decomposition = normalMatrix(scaled).Evd Symmetricity.Symmetric
        let values, vectors = decomposition.EigenValues, decomposition.EigenVectors
        let felt, unfelt = [ 0 .. n - 1 ] |> List.partition (fun k -> values[k].Real > 1e-11)

        Array2D.init n n (fun i j ->
            felt |> List.sumBy (fun k -> vectors[i, k] * vectors[j, k] / values[k].Real / sizes[i] / sizes[j])),
        Array.init n (fun i -> unfelt |> List.exists (fun k -> abs vectors[i, k] > 1e-3))
