namespace XCavity.Functional

open System
open System.Numerics

/// The phase of a spectrum's amplitude, and its slope. Neither depends on how coarse the grid is.
module internal Phase =
    /// The step of the stencil for the slope. It is a power of 2, so that the stencil is even. No line is narrower than
    /// 1, so the slope is good to about 1e-10. The step is smaller where the phase turns fast.
    let private stencilStep (rate: float) : float = Math.ScaleB(1.0, min -11 (Math.ILogB(0.02 / max 1.0 rate)))

    /// The amplitude a at a detuning, and d ln a/dΔ.
    type private Point = { At: float; Value: Complex; Slope: Complex }

    let private sample (amplitude: float[] -> Amplitudes) (rate: float -> float) (detunings: float[]) : Point[] =
        let steps = Array.map (rate >> stencilStep) detunings
        let a =
            amplitude (Array.init (5 * detunings.Length) (fun i -> detunings[i / 5] + float (i % 5 - 2) * steps[i / 5]))
        detunings
        |> Array.mapi (fun i at ->
            let near (k: int) = a[5 * i + 2 + k]
            if (near 0).Magnitude < 1e-290 then
                refuse $"The amplitude vanishes at a detuning of {show at} γ, so it has no phase."
            { At = at
              Value = near 0
              Slope = (8.0 * (near 1 - near -1) - (near 2 - near -2)) / (12.0 * steps[i]) / near 0 })

    /// The first points between two others. A step is a quarter of the way to the next line, and turns no wave by more
    /// than 1 rad: also a wave that is too weak to show at the step's ends, as one of two in a magnetic foil may be.
    let private firstPoints (lines: float[]) (rate: float -> float) (low: float, high: float) : float[] =
        let next (at: float) =
            let step = min (0.25 * max 1.0 (Sorted.distance lines at)) (1.0 / rate at)
            at + max step (1e-12 * abs at)
        next low |> Array.unfold (fun at -> if at < high then Some(at, next at) else None)

    /// Whether a step may hold a turn that its two ends do not show. A narrow collective line, a pole with a zero across
    /// the axis from it, may lie far from the bare lines. The two are at least 1/2 apart, so between them they put ln a off
    /// the trapezoid rule over its slopes by 4/step or more. On the longest steps that is lost in rounding.
    let private isSteep (a: Point) (b: Point) : bool =
        let step = b.At - a.At
        let gained = Complex.Log(b.Value / a.Value)
        max (abs gained.Imaginary) (max a.Slope.Magnitude b.Slope.Magnitude * step) > 1.0
        || (step > 0.25 && step < 1e4 && (gained - 0.5 * step * (a.Slope + b.Slope)).Magnitude * step > 0.5)

    /// arg a, unwrapped from its principal value at the first detuning, and d(arg a)/dΔ in lifetimes. Steps are halved
    /// until a changes little across each. `features` are the bare lines, which no step may jump. `rate` is how fast the
    /// nuclei may turn a wave at a detuning, and `drift` how fast the photon energy does, both in rad per γ.
    let along
        (amplitude: float[] -> Amplitudes)
        (features: float[], rate: float -> float, drift: float)
        (detunings: float[])
        : float[] * float[] =
        let low, high = Array.min detunings, Array.max detunings
        let at = sample amplitude (fun detuning -> rate detuning + drift)
        let lines = Array.sort features
        let given =
            Array.append detunings (lines |> Array.filter (fun line -> line > low && line < high))
            |> Array.distinct
            |> Array.sort
        let known =
            Array.append given (Array.pairwise given |> Array.collect (firstPoints lines rate))
            |> Array.sort
            |> at
        // The phase gained from each known point to the next.
        let gained = Array.zeroCreate<float> known.Length
        let rec halve (steps: (int * Point * Point)[]) (rounds: int) =
            let steep, gentle = steps |> Array.partition (fun (_, a, b) -> rounds > 0 && isSteep a b)
            for i, a, b in gentle do
                gained[i + 1] <- gained[i + 1] + (b.Value / a.Value).Phase
            if steep.Length > max 100_000 (2 * known.Length) then
                notConverged
                    "The phase does not settle between the detunings: the amplitude is rounding noise, or turns too often."
            if steep.Length > 0 then
                let middles = at [| for _, a, b in steep -> 0.5 * (a.At + b.At) |]
                halve
                    (Array.map2 (fun (i, a, b) middle -> [| i, a, middle; i, middle, b |]) steep middles |> Array.concat)
                    (rounds - 1)
        halve (Array.pairwise known |> Array.mapi (fun i (a, b) -> i, a, b)) 48
        let total = Array.tail (Array.scan (+) 0.0 gained)
        let places = known |> Array.map _.At
        let rows = detunings |> Array.map (fun detuning -> Array.BinarySearch(places, detuning))
        let start = known[rows[0]].Value.Phase - total[rows[0]]
        rows |> Array.map (fun i -> start + total[i]), rows |> Array.map (fun i -> known[i].Slope.Imaginary)
