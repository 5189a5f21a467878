namespace XCavity.Functional

open System
open System.Numerics

/// Whether a grid shows what lies between its points, and one that does.
module internal Resolving =
    /// The most points of an axis that is chosen unasked.
    [<Literal>]
    let MostPoints = 20_001

    /// Points from `low` to `high`, no further apart than `widest` there. No pole of r is narrower than its bare line, and narrow
    /// ones lie near those: so the step is a quarter of a line's width there, and grows with the distance.
    let private nearLines (lines: Line[]) (low: float, high: float) (widest: float -> float) : float[] =
        let sorted = lines |> Array.sortBy _.Position
        let positions = sorted |> Array.map _.Position
        let step (at: float) =
            let next = Sorted.countBelow positions at
            sorted[max 0 (next - 1) .. next]
            |> Array.fold
                (fun least line -> min least (max (0.25 * (1.0 + line.Broadening)) (0.15 * abs (at - line.Position))))
                (widest at)
        let points = low |> Seq.unfold (fun at -> if at < high then Some(at, at + step at) else None)
        Array.append (points |> Seq.truncate (10 * MostPoints) |> Array.ofSeq |> thinned (MostPoints / 2)) [| high |]

    /// r, or with `transmits` t, at each detuning, for a few angles and the channels that can differ: `[detuning][curve]`.
    let private curves (sample: Sample, transmits: bool) (angles: float[]) : float[] -> Complex[][] =
        let theory =
            if MethodWarnings.needsWideAngle sample (Array.fold max 0.0 angles) then
                Theory.wideAngle
            else
                Theory.layers
        let solver =
            theory.Formalism.Solve sample theory
            |> SignalViews.view (if transmits then Signal.transmission else Signal.reflection) sample
        let pairs =
            [ Polarization.sigma, Polarization.sigma
              if solver.Mixes.Value then
                  yield! [ Polarization.sigma, Polarization.pi; Polarization.pi, Polarization.pi ] ]
        fun detunings ->
            [| for incoming, outgoing in pairs do
                   let mesh = { Angles = angles; Detunings = detunings; Lift = 0.0 }
                   let r = solver.Narrow Work.serial { Incoming = incoming; Analyzer = Some outgoing } mesh
                   yield! Array.chunkBySize detunings.Length (r.ToArray()) |]
            |> Array.transpose

    /// Whether t shows a signal's features better than r does.
    let followsTransmission (signal: Signal) (sample: Sample) : bool =
        signal.Kind.IsTransmission || (signal.Kind.IsAbsorption && Stacking.standsFree sample)

    /// The angles of a map that stand for all: its ends, its middle and its first minima.
    let private typicalAngles (stack: OpticalStack) (angles: Axis<mrad>) : float[] =
        let demand =
            { Need = Need.Spectra
              Angles = angles
              Detunings = None
              Beam = Beam.ideal
              Signal = Signal.reflection }
        Convergence.probeAngles Work.serial stack 4 demand

    /// A spectrum on points that resolve it, unless those would be too many, with its value far from the lines.
    type private Resolved = { Points: float[]; Values: Complex[][]; Background: Complex[]; IsShort: bool }

    /// Halves each step whose middle is off the straight line in r, by more than 2% of the resonant part there.
    let private refine (compute: float[] -> Complex[][]) (seeds: float[]) : Resolved =
        let background = (compute [| 1e25 |])[0]
        let known = Collections.Generic.SortedDictionary<float, Complex[]>()
        let add (points: float[]) =
            Array.iter2 (fun at values -> known[at] <- values) points (compute points)
        add seeds
        let peaks =
            background
            |> Array.mapi (fun i r0 -> known.Values |> Seq.map (fun r -> (r[i] - r0).Magnitude) |> Seq.max)
        let isBent (left: Complex[]) (middle: Complex[]) (right: Complex[]) =
            Seq.init peaks.Length id
            |> Seq.exists (fun i ->
                (middle[i] - 0.5 * (left[i] + right[i])).Magnitude >
                    0.02 * (middle[i] - background[i]).Magnitude + 1e-3 * peaks[i] + 1e-12)
        let rec halve (steps: (float * float)[]) (rounds: int) =
            if steps.Length > 0 && rounds > 0 && known.Count + steps.Length <= MostPoints then
                let middles = steps |> Array.map (fun (a, b) -> 0.5 * (a + b))
                let values = compute middles
                halve
                    [| for (a, b), middle, value in Array.zip3 steps middles values do
                           if isBent known[a] value known[b] then
                               known[middle] <- value
                               yield! [ a, middle; middle, b ] |]
                    (rounds - 1)
            else
                steps.Length > 0 && rounds > 0
        let isShort = halve (Array.pairwise seeds) 20
        { IsShort = isShort
          Points = Array.ofSeq known.Keys
          Values = Array.ofSeq known.Values
          Background = background }

    /// Points that resolve the spectrum over an even grid's range, and the most of a peak or a dip that the grid itself
    /// misses. That is relative to the feature's own height, but to no less than `faintest` of the strongest.
    /// The last value tells whether `MostPoints` were too few.
    let detunings
        (faintest: float)
        (sample: Sample, transmits: bool)
        (angles: Axis<mrad>)
        (grid: Axis<gamma>)
        : float[] * float * bool =
        let (low, high), stack = Axis.bounds grid, OpticalStack.ofSample sample
        let step = (high - low) / float (grid.Count - 1L)
        let typical = typicalAngles stack angles
        let compute = curves (sample, transmits) typical
        let rate =
            typical
            |> Array.map (sin >> Fringes.nuclearDepths (not transmits) stack)
            |> Array.maxBy Array.sum
            |> Fringes.phaseRate stack
        // Whole turns of a thick layer's wave would look straight. One that turns faster than 14 rad per γ is absorbed.
        let widest (at: float) =
            min (max step ((high - low) / 400.0)) (4.0 / min 14.0 (rate at))
        let fine = refine compute (nearLines (OpticalStack.lines stack) (low, high) widest)
        let cells =
            fine.Points
            |> Array.map (fun at -> low + step * min (float grid.Count - 2.0) (floor ((at - low) / step)))
        let left, right = compute cells, compute (Array.map ((+) step) cells)
        let missed (curve: int) =
            let power (values: Complex[]) = abs2 values[curve]
            let heights = fine.Values |> Array.map (fun values -> abs (power values - power fine.Background))
            let least = max 1e-24 (faintest * Array.max heights)
            fine.Values
            |> Array.mapi (fun i values ->
                let here = power values
                let a = power left[i]
                let b = power right[i]
                max (here - max a b) (min a b - here) / max least heights[i])
            |> Array.max
        fine.Points, Seq.init fine.Background.Length missed |> Seq.max, fine.IsShort

    /// The period in ns of the fastest beat between two bare lines, or infinity.
    let fastestBeat (sample: Sample) : float =
        let positions = OpticalStack.lines (OpticalStack.ofSample sample) |> Array.map _.Position
        2.0 * Math.PI * (Stacking.transition sample).Lifetime / (Array.max positions - Array.min positions)

    /// For an even grid of detunings that its user chose.
    let coarseDetunings (demand: Demand) (sample: Sample) (grid: Axis<gamma>) : Warning list =
        // Between points that are closer than a source line is wide, nothing can hide.
        let blur = defaultArg (Option.map SourceLine.extent demand.Beam.Source) 0.0
        match grid with
        // A step of a sixth of γ loses no more than 3% of the narrowest line there can be.
        | Spaced(first, last, count) when count > 2L && abs (last - first) / float (count - 1L) > max (1.0 / 6.0) blur ->
            let _, missed, _ = detunings 1.0 (sample, followsTransmission demand.Signal sample) demand.Angles grid
            [ if missed > 0.03 then
                  Warning.create
                      "coarse-detunings"
                      $"""The detunings are too coarse: between their points lies a peak or dip that they miss by {round (100.0 * missed):G8}%% of the signal. Use more points, or leave {Mention "detuning"} out.""" ]
        | _ -> []

    /// For an even grid of times that its user chose. A detector that is slower than the beats hides them anyway.
    let coarseTimes (sample: Sample) (blur: float<ns>) (grid: Axis<ns>) : Warning list =
        match grid, fastestBeat sample with
        | Spaced(first, last, count), period when
            count > 2L && abs (last - first) / float (count - 1L) > max (0.5 * period) (float blur)
            ->
            [ Warning.create
                  "coarse-times"
                  $"""The times are too coarse for beats of {period:G7} ns, so they may show slower ones that do not exist. Use more points, or leave {Mention "time"} out.""" ]
        | _ -> []
