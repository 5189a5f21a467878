namespace XCavity.Functional

open System.Numerics

/// The delayed response to a short pulse. r(t) is per lifetime, and time 0 is the limit from above.
[<RequireQualifiedAccess>]
module TimeSpectra =
    /// `width` intensities at each of the scene's angles, as the beam leaves them.
    let private overAngles (scene: Scene) (width: int) (at: Work -> float -> float[]) : float[] =
        let each (work: Work) (angles: float[]) = Work.map work (at (Work.inner work)) angles |> Array.concat
        let sample (nodes: float[]) =
            let values = each (Work.quiet scene.Work) nodes
            let empty = LayerFormalism.rocking (Work.quiet scene.Work) scene.Solver.Stack Channels.Sigma nodes
            Beam.probed empty (Detection.noise values) values
        let angles = scene.Angles
        Beam.observe scene.Work scene.Beam sample (fun () -> each scene.Work angles) width angles

    /// The intensity as the beam and the detector leave it, and r(t) of one pulse at the nominal angle.
    let intensity (detector: Detector) (angles: Axis<mrad>) (times: Axis<ns>) : Observable =
        let evaluate (scene: Scene) =
            let timing = Detection.timing scene.Lifetime detector
            let delays, channels = scene.Times, scene.Beam.Channels
            LevelScheme.requireTimes delays
            let amplitude (angle: float) =
                let reported = { channels with Analyzer = Some channels.Reported }
                (Detection.amplitudes scene.Work scene.Solver reported angle (Array.max delays) delays).Head
            Findings.Of(
                seq {
                    overAngles scene delays.Length (fun work ->
                        Detection.detected work scene.Solver channels timing delays)
                    |> Column.ofArray "intensity"
                    yield! Column.ofComplex "r" (Array.collect amplitude scene.Angles)
                }
            )
        { Observable.Define(
              "time",
              Need.TimeResponse,
              [ Dimension.Angle(angles).IfSeveral; Dimension.Time times ],
              evaluate
          ) with
            Own = Detector.settings detector
            Doubts = fun _ sample -> Resolving.coarseTimes sample detector.Blur times }

    /// ∫ |r(t)|² dt over a window, with t in lifetimes, at each angle: the delayed photons of a pulse that brings 1/2π
    /// photons in each γ.
    let counts (detector: Detector) (opens: float<ns>) (closes: float<ns>) (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let timing = Detection.timing scene.Lifetime detector
            let window = float opens / scene.Lifetime, float closes / scene.Lifetime
            LevelScheme.requireTimes [| fst window; snd window |]
            if closes <= opens then
                refuse "The time window must close after it opens."
            let count (work: Work) (angle: float) =
                [| Detection.counted work scene.Solver scene.Beam.Channels timing window angle |]
            Findings.Of [ Column.ofArray "counts" (overAngles scene 1 count) ]
        { Observable.Define("time", Need.TimeResponse, [ Dimension.Angle angles ], evaluate) with
            Own =
                ("window", $"{Text.number (float opens)}:{Text.number (float closes)}")
                :: Detector.settings detector }

    let private read (options: Options) (sample: Sample) : Observable =
        let scale = Scales.times sample
        let duration (name: string) = options.Number(name, scale) |> Option.map ((*) 1.0<ns>)
        let detector =
            { Blur = defaultArg (duration "time-resolution") 0.0<ns>; Gap = duration "bunch-spacing" }
        match options.Axis<ns>("window", scale, 2) with
        | Some window when window.Count = 2L ->
            options.Exclude([ "time" ], "with a window, which sums over time")
            options.Scan(Need.TimeResponse, sample, 300)
            |> counts detector (Axis.item 0L window) (Axis.item 1L window)
        | Some _ -> refuse $"""{options.Spell "window"} needs first:last, as 10:150."""
        | None ->
            options.AxisOr("time", scale, fun () -> orRefuse (Ranges.times None sample))
            |> intensity detector (options.FewAngles(Need.TimeResponse, sample))

    let internal entries: Entry list =
        [ { Name = "time"; Along = Some("time", Scales.times); Read = read } ]

    /// r(t) from σ into σ, at times in lifetimes.
    let response
        (method: Method)
        (angle: float<rad>)
        (times: float<tau>[])
        (sample: Sample)
        : Result<Complex[], InputError> =
        attempt (fun () ->
            let observable = intensity Detector.ideal (Axis.single (inMrad angle)) (Axis.single 0.0<ns>)
            let prepared = Prepared.strictly (Theory.ofMethod method) observable sample
            let delays = plain times
            LevelScheme.requireTimes delays
            let channels = { Channels.Sigma with Analyzer = Some Polarization.sigma }
            (Detection.amplitudes
                Work.everyCore
                prepared.Solver
                channels
                (float angle)
                (Array.fold max 0.0 delays)
                delays)
                .Head)
