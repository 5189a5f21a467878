namespace XCavity.Functional

open System

/// A real beam holds many angles, and may be wider than the sample. This turns the intensities of plane waves into
/// those that a detector sees: I(θ) = footprint(θ) · ∫ g(θ′ − θ) I₀(θ′) dθ′, with a Gaussian g. Angles are in rad.
module internal AngleAverage =
    /// A smaller divergence is lost in the rounding of the angle.
    let private diverges (scene: Scene) : bool = scene.Beam.Divergence >= 1e-9<mrad>

    let private resolves (scene: Scene) : bool =
        scene.Beam.Resolution >= 1e-9 || scene.Averaging.Widths.IsSome

    /// `fringes` between two values of sin θ, for two angles. The sine is even about 0 and about 90°.
    let private betweenAngles (fringes: float -> float -> float) (low: float) (high: float) : float =
        let a, b = abs (sin low), abs (sin high)
        fringes (min a b) (if low < 0.5 * Math.PI && high > 0.5 * Math.PI then 1.0 else max a b)

    /// The intensities at the scene's angles, `width` of them for each angle. `nominal` gives them without any average,
    /// and `sample` at other angles. `guide` gives the empty cavity's r, if that has the same poles as the intensities.
    /// A ray below the horizon counts as its mirror image.
    let intensities
        (scene: Scene)
        (sample: float[] -> Sampled, guide: (float[] -> Amplitudes) option)
        (nominal: unit -> float[])
        (width: int)
        (angles: float[])
        : float[] =
        let work = scene.Work
        let folded = Array.map (fun angle -> min (abs angle) (Math.PI - abs angle)) >> sample
        let sigma = Panels.sigmaOf (float (mrad (float scene.Beam.Divergence)))
        let fringes = Fringes.count Fringes.Faintest scene.Signal.Kind.IsReflection scene.Solver.Stack
        let limit = lazy (Fringes.limit scene.Solver.Stack)
        // The panels of a thin stack need no count.
        let inPanel (low: float) (high: float) =
            if limit.Value low high <= Panels.MostPeriods then 0.0 else fringes low high
        let diverged (job: Work) (centres: float[]) =
            match guide, centres with
            | Some empty, [| centre |] when
                width <= 65536 && abs (centre - 0.25 * Math.PI) + 5.0 * sigma < 0.25 * Math.PI
                ->
                let integrand = { Sample = sample; Periods = betweenAngles fringes }
                Trapezoid.tryAverage scene.Averaging.IsSketch (empty >> _.ToArray()) integrand width sigma centre
            | _ -> None
            |> Option.defaultWith (fun () ->
                Panels.smooth job { Sample = folded; Periods = betweenAngles inPanel } width sigma centres)
        let atSines (sines: float[]) =
            let nodes = sines |> Array.map (abs >> min 1.0 >> asin)
            if diverges scene then
                { Values = diverged (Work.quiet work) nodes; Noise = 1e-6; Probes = [] }
            else
                sample nodes
        let betweenSines (low: float) (high: float) =
            let a, b = min 1.0 (abs low), min 1.0 (abs high)
            let count = inPanel (min a b) (max a b)
            // A divergence leaves no period that is shorter than its σ.
            if diverges scene then min count (abs (asin b - asin a) / sigma) else count
        let ofSines = { Sample = atSines; Periods = betweenSines }
        let values =
            match scene.Averaging.Widths with
            | Some widths -> Panels.smoothEach work ofSines (Array.map (max 1e-11) widths) (Array.map sin angles)
            | None when resolves scene ->
                let sines = angles |> Array.map (sin >> max 1e-30)
                Panels.smoothRelative work ofSines width (Panels.sigmaOf scene.Beam.Resolution) sines
            | None when diverges scene -> diverged work angles
            | None -> nominal ()
        match scene.Beam.Footprint with
        | Some(height, length) ->
            for row in 0 .. angles.Length - 1 do
                let share = MathNet.Numerics.SpecialFunctions.Erf(sqrt (log 2.0) * length * sin angles[row] / height)
                for i in row * width .. (row + 1) * width - 1 do
                    values[i] <- values[i] * share
        | None -> ()
        values

    /// Intensities with the amplitudes of the empty cavity beside them, which betray narrow modes.
    let probed (empty: Amplitudes) (noise: float) (intensities: float[]) : Sampled =
        { Values = intensities
          Noise = noise
          Probes = [ empty.Re.ToArray(); empty.Im.ToArray() ] }

    /// A signal's columns, as R, r_re and r_im: the averaged intensity, and the amplitude at the nominal angles.
    /// `compute` gives `width` points for each angle. For a spectrum, `resonant` gives those intensities alone, and the
    /// empty cavity's r beside them.
    let columns
        (scene: Scene)
        (compute: Work -> float[] -> Amplitudes)
        (resonant: ((Work -> float[] -> float[]) * (float[] -> Amplitudes)) option)
        (width: int)
        (angles: float[])
        : Column list =
        let nominal = lazy (compute scene.Work angles)
        let intensity, amplitude = Signal.headings scene.Signal
        let count = width * angles.Length
        let isReflection = scene.Signal.Kind.IsReflection
        let noise = if scene.Beam.Source.IsNone && isReflection then 1e-13 else 1e-8
        let sample (nodes: float[]) =
            match resonant with
            | Some(powers, empty) -> probed (empty nodes) noise (powers (Work.quiet scene.Work) nodes)
            | None ->
                let r = compute (Work.quiet scene.Work) nodes
                probed r noise (r.Powers())
        let guide = if isReflection then Option.map snd resonant else None
        let power (row: int) = nominal.Value.Power row
        let plain () = Array.copy (nominal.Value.Powers())
        [ if diverges scene || resolves scene || scene.Beam.Height.IsSome then
              Column.deferred intensity count (lazy (intensities scene (sample, guide) plain width angles))
          else
              Column(intensity, count, power, lazy (nominal.Value.Powers()), [||])
          if amplitude.IsSome then
              yield! Column.parts amplitude.Value count (fun row -> nominal.Value[row]) ]
