namespace XCavity.Functional

open System
open MathNet.Numerics.LinearAlgebra

/// How far a descent goes.
type internal Descent =
    {
        /// Of the finite differences.
        Step: float
        Iterations: int
        /// It ends where a step would gain less than this.
        Tolerance: float
        /// The first price of a violated constraint, for each unit. With a low one the objective leads the way.
        Price: float
    }

/// Sequential quadratic programming in the unit cube. Each step minimizes a
/// quadratic model under the linearized constraints, and so follows a thin, bent ridge or a constraint's edge, where a
/// simplex collapses. A constraint may be violated at a price, which rises until it is met.
module internal Sqp =
    [<Literal>]
    let private HighestPrice = 1e5

    /// The most that a first step moves any coordinate.
    [<Literal>]
    let private FirstRadius = 0.02

    /// The λ between 0 and `most` that minimizes λᵀMλ/2 − qᵀλ, by an active set. The rows of M are worked out as they are read.
    let private multipliers (matrix: Lazy<float[]>[], diagonal: float[]) (q: float[]) (most: float[]) : float[] =
        let lambda = Array.zeroCreate q.Length
        let sizes = diagonal |> Array.map ((+) 1e-300)
        let slope (k: int) =
            let mutable sum = q[k]
            for j in 0 .. q.Length - 1 do
                if lambda[j] > 0.0 then
                    sum <- sum - matrix[j].Value[k] * lambda[j]
            sum
        // Moves the free multipliers to their optimum, and holds each that reaches a bound on the way.
        let rec settle (free: int[]) =
            let element (i: int) (j: int) =
                if i = j then sizes[free[i]] * (1.0 + 1e-13) else matrix[free[i]].Value[free[j]]
            let block = Matrix<float>.Build.Dense(free.Length, free.Length, element)
            let change = block.LU().Solve(Vector<float>.Build.Dense(Array.map slope free)).ToArray()
            let ends = Array.map2 (fun k x -> if x < 0.0 then 0.0 else most[k]) free change
            let room = free |> Array.mapi (fun i k -> abs (ends[i] - lambda[k]) / (abs change[i] + 1e-300))
            let share = min 1.0 (Array.min room)
            free
            |> Array.iteri (fun i k -> lambda[k] <- if room[i] <= share then ends[i] else lambda[k] + share * change[i])
            let left =
                [| for i, k in Array.indexed free do
                       if room[i] > share then
                           k |]
            if left.Length = 0 || left.Length = free.Length then left else settle left
        let rec release (free: int[]) (left: int) =
            let urge (k: int) =
                if Array.contains k free then
                    0.0
                else
                    (if lambda[k] > 0.0 then -slope k else slope k) / sqrt sizes[k]
            // With many coordinates, one at a time would take too long.
            let next =
                Array.init q.Length (fun k -> urge k, k)
                |> Array.filter (fun (size, _) -> size > 1e-12)
                |> Array.sortDescending
                |> Array.truncate (1 + q.Length / 20)
            if left > 0 && next.Length > 0 then
                release (settle (Array.append free (Array.map snd next))) (left - 1)
        release [||] (3 * q.Length)
        lambda

    /// The step d, no longer than `radius` in any coordinate, that minimizes g·d + dᵀBd/2 under c + J d ≤ 0, and the
    /// constraints' multipliers. It is a function of the values at x. `slopes` are g and the rows of J.
    let private quadraticStep
        (curvature: Matrix<float>)
        (slopes: float[][])
        (x: float[])
        (radius: float, price: float)
        : float[] -> float[] * float[] =
        let inverse = curvature.Inverse().ToRowArrays()
        let unit (sign: float) (j: int) = Array.init x.Length (fun i -> if i = j then sign else 0.0)
        let rows = Array.concat [ slopes[1..]; Array.init x.Length (unit 1.0); Array.init x.Length (unit -1.0) ]
        let walls =
            Array.append (x |> Array.map (fun a -> -min radius (1.0 - a))) (x |> Array.map (fun a -> -min radius a))
        let solve (row: float[]) = inverse |> Array.map (LeastSquares.inner row)
        let newton, solved = solve slopes[0], Array.map solve rows
        let most = Array.init rows.Length (fun k -> if k < slopes.Length - 1 then price else infinity)
        let matrix = solved |> Array.map (fun column -> lazy (Array.map (LeastSquares.inner column) rows))
        let diagonal = Array.map2 LeastSquares.inner rows solved
        fun values ->
            let q =
                Array.map2 (fun c row -> c - LeastSquares.inner row newton) (Array.append values[1..] walls) rows
            let lambda = multipliers (matrix, diagonal) q most
            let along (j: int) =
                let mutable sum = newton[j]
                for k in 0 .. lambda.Length - 1 do
                    sum <- sum + lambda[k] * solved[k][j]
                Math.Clamp(-sum, -min radius x[j], min radius (1.0 - x[j]))
            Array.init x.Length along, lambda[.. slopes.Length - 2]

    /// The BFGS update for a step s and a change y of the slope, with Powell's damping, which keeps B positive.
    let private updated (curvature: Matrix<float>) (s: float[]) (y: float[]) : Matrix<float> =
        let bs = curvature.ToRowArrays() |> Array.map (LeastSquares.inner s)
        let sbs, sy = LeastSquares.inner s bs, LeastSquares.inner s y
        let share = if sy >= 0.2 * sbs then 1.0 else 0.8 * sbs / (sbs - sy)
        let r = Array.map2 (fun a b -> share * a + (1.0 - share) * b) y bs
        let sr = LeastSquares.inner s r
        Matrix<float>
            .Build.Dense(s.Length, s.Length, fun i j -> curvature[i, j] - bs[i] * bs[j] / sbs + r[i] * r[j] / sr)

    /// The objective, and each violation at its weight. Infinite where a value is no number.
    let private merit (weights: float[]) (values: float[]) : float =
        let mutable sum = values[0]
        for k in 0 .. weights.Length - 1 do
            sum <- sum + weights[k] * max 0.0 values[k + 1]
        if Double.IsFinite sum then sum else infinity

    [<NoEquality; NoComparison>]
    type private State =
        {
            Point: float[]
            Values: float[]
            Slopes: float[][]
            /// None before the first step, and after one that failed.
            Curvature: Matrix<float> option
            Weights: float[]
            Radius: float
            Price: float
        }

    /// Where a descent from `start` ends. `compute` gives the objective, and then the constraints, which are to be 0 or
    /// less. Cancellation ends it early.
    let minimize (work: Work) (descent: Descent) (compute: float[] -> float[]) (start: float[]) : float[] =
        let slopesAt (point: float[]) (values: float[]) =
            Array.transpose (LeastSquares.jacobian compute (0.0, 1.0) descent.Step (Some values) point)
        let identity = Matrix<float>.Build.DenseIdentity start.Length

        let advance (here: State) : State option =
            let curvature = defaultArg here.Curvature identity
            let stepFor = quadraticStep curvature here.Slopes here.Point (here.Radius, here.Price)
            let step, lambda = stepFor here.Values
            let weights =
                Array.map2 (fun old l -> min here.Price (max (1.5 * l) (0.5 * old) + 1e-6)) here.Weights lambda
            let changes = here.Slopes |> Array.map (LeastSquares.inner step)
            let level = merit weights here.Values
            let gain = level - merit weights (Array.map2 (+) here.Values changes)
            let tryAt (share: float) (direction: float[]) =
                let point = Array.map2 (fun x d -> Math.Clamp(x + share * d, 0.0, 1.0)) here.Point direction
                point, compute point
            let isLower (share: float) (_: float[], values: float[]) =
                merit weights values < level - 0.01 * share * gain
            let trials =
                seq {
                    let whole = tryAt 1.0 step
                    yield 1.0, whole
                    // A second solution, with the constraints as they turned out, bends the step along their edge.
                    if Array.exists (fun l -> l > 0.0) lambda && Array.forall Double.IsFinite (snd whole) then
                        yield 1.0, tryAt 1.0 (fst (stepFor (Array.map2 (-) (snd whole) changes)))
                    for n in 1..9 -> 0.35 ** float n, tryAt (0.35 ** float n) step
                }
            let isSettled = gain < descent.Tolerance * (1.0 + abs level)
            match if gain > 0.0 && not isSettled then Seq.tryFind ((<||) isLower) trials else None with
            | Some(share, (point, values)) ->
                let slopes = slopesAt point values
                let lagrangian (rows: float[][]) =
                    Array.transpose rows |> Array.map (LeastSquares.inner (Array.append [| 1.0 |] lambda))
                let moved = Array.map2 (-) point here.Point
                let length = moved |> Array.map abs |> Array.max
                Some
                    { here with
                        Point = point
                        Values = values
                        Slopes = slopes
                        Curvature =
                            Some(updated curvature moved (Array.map2 (-) (lagrangian slopes) (lagrangian here.Slopes)))
                        Weights = weights
                        Radius =
                            min
                                0.3
                                (if share = 1.0 then
                                     max here.Radius (2.5 * length)
                                 else
                                     max (0.3 * here.Radius) (2.0 * length)) }
            | None -> None

        // `earlier` are the values where the curvature was last forgotten.
        let rec descend (here: State) (earlier: float[]) (left: int) =
            let level = merit here.Weights here.Values
            if left = 0 || work.Cancellation.IsCancellationRequested then
                here.Point
            else
                match advance here with
                | Some next -> descend next earlier (left - 1)
                // A curvature that was learnt elsewhere can make a slope look like a floor.
                | None when merit here.Weights earlier - level > 100.0 * descent.Tolerance * (1.0 + abs level) ->
                    descend { here with Curvature = None } here.Values (left - 1)
                | None when here.Price < HighestPrice && here.Values[1..] |> Array.exists (fun c -> c > 1e-6) ->
                    descend
                        { here with Curvature = None; Radius = FirstRadius; Price = 30.0 * here.Price }
                        here.Values
                        (left - 1)
                | None -> here.Point

        match compute start with
        | values when Array.forall Double.IsFinite values && not work.Cancellation.IsCancellationRequested ->
            let first =
                { Point = start
                  Values = values
                  Slopes = slopesAt start values
                  Curvature = None
                  Weights = Array.zeroCreate (values.Length - 1)
                  Radius = FirstRadius
                  Price = descent.Price }
            descend first values descent.Iterations
        | _ -> start
