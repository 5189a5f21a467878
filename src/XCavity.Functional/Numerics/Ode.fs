namespace XCavity.Functional

open System

/// The Dormand-Prince 5(4) pair with adaptive steps. MathNet's integrators take only fixed steps.
module internal Ode =
    /// The error allowed in one step, on a state of size 1.
    [<Literal>]
    let Tolerance = 1e-10

    let private stages =
        [| 0.2, [| 0.2 |]
           0.3, [| 3.0 / 40.0; 9.0 / 40.0 |]
           0.8, [| 44.0 / 45.0; -56.0 / 15.0; 32.0 / 9.0 |]
           8.0 / 9.0, [| 19372.0 / 6561.0; -25360.0 / 2187.0; 64448.0 / 6561.0; -212.0 / 729.0 |]
           1.0, [| 9017.0 / 3168.0; -355.0 / 33.0; 46732.0 / 5247.0; 49.0 / 176.0; -5103.0 / 18656.0 |]
           1.0, [| 35.0 / 384.0; 0.0; 500.0 / 1113.0; 125.0 / 192.0; -2187.0 / 6784.0; 11.0 / 84.0 |] |]

    let private errorWeights =
        [| 71.0 / 57600.0; 0.0; -71.0 / 16695.0; 71.0 / 1920.0; -17253.0 / 339200.0; 22.0 / 525.0; -0.025 |]

    /// target += step·Σ weights[s]·slopes[s].
    let private accumulate (step: float) (weights: float[]) (slopes: float[][]) (target: float[]) : unit =
        let lanes = Numerics.Vector<float>.Count

        for s in 0 .. weights.Length - 1 do
            let weight, slope = step * weights[s], slopes[s]

            for block in 0 .. target.Length / lanes - 1 do
                let i = block * lanes
                (Numerics.Vector(target, i) + Numerics.Vector(slope, i) * weight).CopyTo(target, i)

            for i in target.Length / lanes * lanes .. target.Length - 1 do
                target[i] <- target[i] + weight * slope[i]

    /// Solves y′ = slope(t, y) from t = 0, and observes y at each time, in any order. `slope t y target` writes y′.
    /// `size` is what the error of a step is measured against, and no step is longer than `longest`.
    let solve
        (work: Work)
        (slope: float -> float[] -> float[] -> unit)
        (size: float)
        (longest: float)
        (start: float[])
        (times: float[])
        (observe: float[] -> 'T)
        : 'T[] =
        let slopes = Array.init 7 (fun _ -> Array.zeroCreate<float> start.Length)
        let state, trial, error = Array.copy start, Array.copy start, Array.copy start
        let results = Array.zeroCreate times.Length
        let last = Array.fold max 0.0 times
        let mutable now = 0.0
        let mutable steps = 0L
        // Each step takes six slopes. Their length is known only on the way, so the estimate is renewed now and then.
        let requireAffordable (count: float) =
            requireSeconds
                "Following the nuclei"
                "Ask for shorter times, a weaker drive or fewer nuclei."
                Limits.Seconds
                (count * (1e-6 + 5e-8 * float start.Length))
        requireAffordable (last / longest)
        let mutable proposed = min longest 1e-5
        slope 0.0 state slopes[0]

        for index in Array.init times.Length id |> Array.sortBy (Array.get times) do
            while now < times[index] do
                work.Cancellation.ThrowIfCancellationRequested()
                steps <- steps + 1L
                if steps % 50_000L = 0L then
                    requireAffordable (float steps * last / max 1e-300 now)
                let step = min proposed (times[index] - now)

                for s in 0..5 do
                    let fraction, weights = stages[s]
                    state.CopyTo(trial, 0)
                    accumulate step weights slopes trial
                    slope (now + fraction * step) trial slopes[s + 1]

                Array.Clear error
                accumulate step errorWeights slopes error
                let ratio = (error |> Array.fold (fun most e -> max most (abs e)) 0.0) / (Tolerance * size)
                let factor = if ratio < infinity then Math.Clamp(0.9 * ratio ** -0.2, 0.2, 4.0) else 0.2

                if ratio <= 1.0 then
                    now <- if step = times[index] - now then times[index] else now + step
                    trial.CopyTo(state, 0)
                    slopes[6].CopyTo(slopes[0], 0)
                    work.Progress.Invoke(now / last)
                elif now + step * factor = now || step < 1e-200 then
                    notConverged
                        $"The equations of motion cannot be followed past {show now} lifetimes. Is the drive finite there?"

                if ratio > 1.0 || step = proposed || Double.IsNaN ratio then
                    proposed <- min longest (step * factor)

            results[index] <- observe state

        results
