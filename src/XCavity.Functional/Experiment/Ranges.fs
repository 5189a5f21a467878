namespace XCavity.Functional

open System

/// Ranges that show a sample's features, for axes that are left out. Where one cannot resolve them within its limit, the
/// function that a command uses hands a warning to `warn`.
[<RequireQualifiedAccess>]
module Ranges =
    /// The next of 1, 1.5, 2, 3, 4, 5, 6, 8 times a power of ten.
    let private roundUp (value: float) : float =
        let power = 10.0 ** floor (log10 value)
        power
        * ([ 1.0; 1.5; 2.0; 3.0; 4.0; 5.0; 6.0; 8.0; 10.0 ]
           |> List.find (fun step -> step * power >= value * (1.0 - 1e-12)))

    let private criticalAngle (stack: OpticalStack) : float =
        max 1e-4 (stack.Media |> Array.map (fun medium -> sqrt (abs medium.Chi.Real)) |> Array.max)

    /// The angles of `angles`. For the nuclei they leave out those at which every layer reflects totally.
    let internal anglesFor (seesNuclei: bool) (count: int) (sample: Sample) : Axis<mrad> =
        let stack = OpticalStack.ofSample sample
        let minima = Minima.below Work.serial stack (8.0 * criticalAngle stack) |> Seq.truncate 5 |> List.ofSeq
        let widest =
            minima |> Seq.fold (fun most (angle, _) -> max most (1.15 * angle)) (1.3 * criticalAngle stack)
        let last = min 1500.0 (roundUp (1e3 * widest))
        let lowest =
            stack.Media[1 .. stack.Materials.Length - 1]
            |> Array.fold (fun least medium -> min least (1e3 * sqrt (abs medium.Chi.Real))) (0.5 * last)
        let start = if seesNuclei then floor (0.95 * lowest / last * 16.0) * last / 16.0 else 0.0
        let first = if start > 0.0 then start else last / float count
        let even: Axis<mrad> = Axis.required (Spaced(first, last, int64 count))
        let nearest (angle: float) =
            int (round ((1e3 * angle - first) / max 1e-300 (last - first) * float (count - 1)))
        let isMissed (angle: float, lowest: float) =
            nearest angle > 0
            && nearest angle < count - 1
            && (LayerFormalism.rocking Work.serial stack Channels.Sigma (Axis.slice even 1e-3 (nearest angle) 1)).Power
                0
                >
                lowest + 0.03
        match List.filter isMissed minima with
        | [] -> even
        | missed ->
            Listed(
                (Axis.scaled even 1.0, missed)
                ||> List.fold (fun all (angle, _) -> Array.updateAt (nearest angle) (1e3 * angle) all)
            )

    /// So many angles, through total reflection and the first five minima. They are evenly spaced, but where a dip is
    /// narrower than a step, the nearest one is moved into it.
    let angles (count: int) (sample: Sample) : Result<Axis<mrad>, InputError> =
        attempt (fun () -> anglesFor false count sample)

    /// The default scan of a command, with `usual` angles, or up to `most` for four in each fringe that shows. `blur` is
    /// the beam's FWHM at an angle, both in rad; it washes out the fringes that are narrower.
    let internal scan
        (warn: Warning -> unit)
        (seesNuclei: bool, isReflection: bool, blur: float -> float)
        (usual: int, most: int)
        (sample: Sample)
        : Axis<mrad> =
        let axis = anglesFor seesNuclei usual sample
        let first, last = Axis.bounds axis
        let stack = OpticalStack.ofSample sample |> (if seesNuclei then id else OpticalStack.withoutNuclei)
        let density (low: float, high: float) =
            let perRadian = Fringes.count 0.02 isReflection stack (sin low) (sin high) / (high - low)
            if perRadian * blur low > 1.2 then 0.0 else perRadian
        let densest =
            linspace (1e-3 * first) (1e-3 * last) 33 |> Array.pairwise |> Array.map density |> Array.max
        let needed = 4e-3 * densest * (last - first)
        if needed > float most then
            warn (
                Warning.create
                    "coarse-angles"
                    $"""The sample has fringes as narrow as {1e3 / densest:G2} mrad, and the {most} default angles may show wider ones that do not exist. Give a shorter range with {Mention "angle"}, or the beam's {Mention "divergence"}."""
            )
        if needed > float usual then
            anglesFor seesNuclei (int (min (float most) (roundUp needed))) sample
        else
            axis

    /// The first minimum, or the critical angle of a sample that has none.
    let angle (sample: Sample) : Result<float<mrad>, InputError> =
        attempt (fun () ->
            let stack = OpticalStack.ofSample sample
            let first = Minima.first Work.serial stack 1 |> Array.tryHead
            inMrad (1.0<rad> * (if first.IsSome then fst first.Value else criticalAngle stack)))

    /// In γ: how far from its bare lines the cavity spreads the resonance, from −(k²/2q₀) ∫ S|E|² dz.
    let private collectiveWidth (sample: Sample) (angles: float[]) : float =
        let stack = OpticalStack.graded sample

        let width (angle: float) =
            let ensembles = Ensembles.cut stack 1
            let field = LayerFormalism.fieldAt sample false angle None (ensembles |> Array.map _.Depth)
            (ensembles, field)
            ||> Array.map2 (fun ensemble e -> ensemble.Weight * abs2 e)
            |> Array.sum
            |> (*) (1.0 / OpticalStack.normalWaveNumber stack angle)

        let bulk =
            Stacking.materials sample
            |> Array.choose _.Resonance
            |> Array.map (fun r -> 15.0 * r.Strength / criticalAngle stack ** 2.0)
            |> Array.max

        // The field in the middle of a thick layer does not stand for the rest: it may have died, or have a node there.
        let isThick (film: Layer) =
            film.Material.Resonance.IsSome
            && stack.WaveNumber * criticalAngle stack * float film.Thickness > Math.PI
        let least = if Array.exists isThick sample.layers then bulk / 3.0 else 0.0

        match sample.substrate, thinned 64 angles |> Array.filter (fun angle -> angle > 0.0) with
        | Bulk(material, _), _ when material.Resonance.IsSome -> bulk / 3.0
        | _, [||] -> 0.0
        | _, rows ->
            // A mode is narrower than the steps between those angles, and widens the line the most.
            let modes =
                if angles.Length <= 64 then
                    []
                else
                    Minima.below
                        Work.serial
                        (OpticalStack.ofSample sample)
                        (min (Array.max rows) (8.0 * criticalAngle stack))
                    |> Seq.truncate 5
                    |> Seq.map fst
                    |> Seq.filter (fun angle -> angle >= Array.min rows && angle <= Array.max rows)
                    |> List.ofSeq
            Math.Clamp(Seq.append rows modes |> Seq.map width |> Seq.max, least, 4.0 * bulk)

    /// b = Σ kSd/(2 sin θ), a quarter of a foil's effective thickness at an angle in rad.
    let private foilDepth (sample: Sample) (angle: float) : float =
        Array.sum (Fringes.nuclearDepths false (OpticalStack.ofSample sample) (max 1e-3 (sin angle)))

    /// The detunings of `detunings`, for any signal, and with a margin in γ for a source line.
    let internal detuningsFor
        (warn: Warning -> unit)
        (signal: Signal, margin: float)
        (count: int)
        (angles: Axis<mrad>)
        (given: Sample)
        : Axis<gamma> =
        let sample = Stacking.forNuclei given
        let transition = Stacking.transition sample
        let transmits = Resolving.followsTransmission signal sample
        let lines =
            OpticalStack.lines (OpticalStack.ofSample sample)
            |> Array.map (fun line -> abs line.Position + 2.0 * line.Broadening)
        let probes = Axis.probes (Axis.required angles) 1e-3
        // A foil's line saturates, and so widens only as the root of its thickness.
        let spread =
            if transmits && Stacking.standsFree sample then
                let b = foilDepth sample (Array.max probes)
                min (4.0 * b) (6.0 * sqrt b)
            else
                collectiveWidth sample probes
        let reach =
            min (0.2 / transition.RelativeWidth) (roundUp (max 10.0 (1.2 * Array.max lines + 1.2 * spread + margin)))
        let even = Axis.required (Spaced(-reach, reach, int64 count))
        match Resolving.detunings 0.05 (sample, transmits) angles even with
        | points, missed, isShort when missed > 0.02 ->
            if isShort then
                warn (
                    Warning.create
                        "coarse-detunings"
                        $"""The spectrum has more structure than {Resolving.MostPoints} default detunings resolve. Give a shorter range with {Mention "detuning"}."""
                )
            Listed points
        | _ -> even

    /// Detunings that hold the resonance at these angles. There are `count` evenly spaced ones. If a line is too narrow
    /// for that, points are added around it, up to 20,001.
    let detunings (count: int) (angles: Axis<mrad>) (sample: Sample) : Result<Axis<gamma>, InputError> =
        attempt (fun () -> detuningsFor ignore (Signal.reflection, 0.0) count angles sample)

    /// The times of `times`, with steps of no more than `finest` lifetimes.
    let internal timesFor
        (warn: Warning -> unit)
        (burstAt: float<mrad> option)
        (finest: float)
        (sample: Sample)
        : Axis<ns> =
        let lifetime = (Stacking.transition sample).Lifetime
        let burst (angle: float<mrad>) =
            min 3.0 (16.0 / (1.0 + collectiveWidth sample [| 1e-3 * float angle |]))
        let last = roundUp (defaultArg (Option.map burst burstAt) 2.0 * lifetime)
        let step = min (Resolving.fastestBeat sample / 8.0) (finest * lifetime)
        let steps = min (float (Resolving.MostPoints - 1)) (roundUp (max 400.0 (last / step)))
        let reached = min last (steps * step)
        if reached < 0.999 * last then
            warn (
                Warning.create
                    "short-times"
                    $"""The default times end after {reached / lifetime:G2} lifetimes, at {reached:G4} ns, since {Resolving.MostPoints} points follow the fastest beats no further. Give later ones with {Mention "time"}."""
            )
        Spaced(0.0, reached, int64 steps + 1L)

    /// Two lifetimes or, with the angle of a pulse that inverts the nuclei, the time of their collective decay. The
    /// fastest beat gets eight points, in a shorter range if that would take too many.
    let times (burstAt: float<mrad> option) (sample: Sample) : Result<Axis<ns>, InputError> =
        attempt (fun () -> timesFor ignore burstAt infinity sample)

    /// The step in lifetimes that follows the collective decay. In transmission there are four before the first dark beat.
    let internal collectiveStep (transmits: bool) (angles: Axis<mrad>) (sample: Sample) : float =
        Stacking.transition sample |> ignore
        let probes = Axis.probes (Axis.required angles) 1e-3
        if transmits then
            3.67 / 4.0 / foilDepth sample (Array.max probes)
        else
            2.0 / collectiveWidth sample probes

    /// The depths of `depths` at these angles. A map has no more than two million points.
    let internal depthsFor (warn: Warning -> unit) (angles: Axis<mrad>) (sample: Sample) : Axis<nm> =
        let thickness = sample.layers |> Array.sumBy (fun layer -> float layer.Thickness)
        let margin = roundUp (max 10.0 (0.15 * thickness))
        let last = Math.Ceiling thickness + (if sample.substrate.IsMirror then 0.0 else margin)
        let period = Math.PI * Constants.HbarC / sample.PhotonEnergy / sin (1e-3 * Axis.reach angles)
        let periods = (last + margin) / period
        let steps =
            800.0
            * Math.Clamp(ceil (12.0 * periods / 800.0), 1.0, float (Math.Clamp(2500L / angles.Count, 1L, 25L)))
        if steps < 4.0 * periods then
            warn (
                Warning.create
                    "coarse-depths"
                    $"""The standing wave has a period of {period:G3} nm, and the {int steps + 1} default depths may show a longer one that does not exist. Give a shorter range with {Mention "depth"}."""
            )
        Spaced(-margin, last, int64 steps + 1L)

    /// The layers, with a margin on both sides. The standing wave of the first minimum gets twelve points a period, up to
    /// 20,001 in all.
    let depths (sample: Sample) : Axis<nm> =
        depthsFor ignore (Axis.single (Result.defaultValue 0.0<mrad> (angle sample))) sample
