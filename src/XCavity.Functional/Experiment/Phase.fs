namespace XCavity.Functional

open System
open System.Numerics

/// The phase of a spectrum's amplitude, and its slope. Neither depends on how coarse the grid is.
module internal Phase =
    /// A power of 2, so that the stencil is even. No line is narrower than 1, so the slope is good to about 1e-10.
    [<Literal>]
    let private Step = 0.00048828125

    /// The amplitude a at a detuning, and d ln a/dΔ.
    type private Point = { At: float; Value: Complex; Slope: Complex }

    let private sample (amplitude: float[] -> Amplitudes) (detunings: float[]) : Point[] =
        let a =
            amplitude (detunings |> Array.collect (fun at -> Array.init 5 (fun k -> at + float (k - 2) * Step)))
        detunings
        |> Array.mapi (fun i at ->
            let near (k: int) = a[5 * i + 2 + k]
            if (near 0).Magnitude < 1e-290 then
                refuse $"The amplitude vanishes at a detuning of {show at} γ, so it has no phase."
            { At = at
              Value = near 0
              Slope = (8.0 * (near 1 - near -1) - (near 2 - near -2)) / (12.0 * Step) / near 0 })

    /// arg a, unwrapped from its principal value at the first detuning, and d(arg a)/dΔ in lifetimes. Steps are halved
    /// until a changes little across each; `features` are the bare lines, which no step may jump.
    let along (amplitude: float[] -> Amplitudes) (features: float[]) (detunings: float[]) : float[] * float[] =
        let low, high = Array.min detunings, Array.max detunings
        let known =
            Array.append detunings (features |> Array.filter (fun at -> at > low && at < high))
            |> Array.distinct
            |> Array.sort
            |> sample amplitude
        // The phase gained from each known point to the next.
        let gained = Array.zeroCreate<float> known.Length
        let rec halve (steps: (int * Point * Point)[]) (rounds: int) =
            let isSteep (_, a: Point, b: Point) =
                rounds > 0
                && max (abs (b.Value / a.Value).Phase) (max a.Slope.Magnitude b.Slope.Magnitude * (b.At - a.At)) > 1.0
            let steep, gentle = Array.partition isSteep steps
            for i, a, b in gentle do
                gained[i + 1] <- gained[i + 1] + (b.Value / a.Value).Phase
            if steep.Length > max 100_000 (2 * known.Length) then
                notConverged
                    "The phase does not settle between the detunings: the amplitude is rounding noise, or turns too often."
            if steep.Length > 0 then
                let middles = sample amplitude [| for _, a, b in steep -> 0.5 * (a.At + b.At) |]
                halve
                    (Array.map2 (fun (i, a, b) middle -> [| i, a, middle; i, middle, b |]) steep middles |> Array.concat)
                    (rounds - 1)
        halve (Array.pairwise known |> Array.mapi (fun i (a, b) -> i, a, b)) 48
        let total = Array.tail (Array.scan (+) 0.0 gained)
        let places = known |> Array.map _.At
        let rows = detunings |> Array.map (fun at -> Array.BinarySearch(places, at))
        let start = known[rows[0]].Value.Phase - total[rows[0]]
        rows |> Array.map (fun i -> start + total[i]), rows |> Array.map (fun i -> known[i].Slope.Imaginary)
