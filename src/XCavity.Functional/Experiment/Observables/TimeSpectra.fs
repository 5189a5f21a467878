namespace XCavity.Functional

open System.Numerics

/// The delayed response to a short pulse. r(t) is per lifetime, and time 0 is the limit from above.
[<RequireQualifiedAccess>]
module TimeSpectra =
    let private honoured: Setting list = InstrumentSettings.signal :: InstrumentSettings.ofBeam

    let private duration (name: string) (placeholder: string) (help: string) : Setting<float<ns>> =
        Syntax.number Scales.times |> Setting.create name placeholder help

    let private timeOffset: Setting<float<ns>> =
        duration "time-offset" "T" "the true time less the nominal one, in ns"
    let private timeResolution: Setting<float<ns>> =
        duration "time-resolution" "FWHM" "of the detector, in ns"
    let private bunchSpacing: Setting<float<ns>> =
        duration "bunch-spacing" "T" "the time between pulses in ns; the light of other pulses adds in"

    let private window: Setting<float<ns> * float<ns>> =
        Syntax.span Scales.times
        |> Setting.create
            "window"
            "SPAN"
            "first:last in ns; gives the delayed counts in it, against the angle or the drive"

    let private reference: Setting<string * Sample> =
        Syntax.sample |> Setting.create "reference" "SAMPLE" "a foil on a drive, ahead of the sample"

    /// A reference absorber with its name, and the shifts of its lines in γ.
    type private Drive = { Name: string; Foil: Sample; Doppler: Axis<gamma> }

    /// The response of the path at each velocity of the drive, or the only one.
    let private responses (scene: Scene) : Response[] =
        let shifts = defaultArg (scene.TryValues(Heading.doppler, 1.0)) [| 0.0 |]
        shifts |> Array.iter (requireRange "A Doppler shift in γ" -1e12 1e12)
        for element in scene.Path do
            match element with
            | PathElement.Reference foil -> BeamPath.requireReference foil scene.Sample
            | PathElement.Sample -> ()
        Array.map (BeamPath.response scene.Path scene.Signal (scene.View())) shifts

    /// What `at` gives for each response at each angle, with the response running fastest. It takes several angles together.
    let private each
        (work: Work)
        (paths: Response[])
        (at: Work -> Response -> float[] -> 'T[][])
        (angles: float[])
        : 'T[] =
        let size = if paths[0].Scheme.IsSome then 1 else Detection.Together
        let groups = Array.chunkBySize size angles
        let found =
            Work.init work (groups.Length * paths.Length) (fun i ->
                at (Work.inner work) paths[i % paths.Length] groups[i / paths.Length])
        Array.concat
            [| for i in 0 .. angles.Length - 1 do
                   for s in 0 .. paths.Length - 1 -> found[i / size * paths.Length + s][i % size] |]

    /// `width` intensities for each path at each of the scene's angles, as the beam leaves them.
    let private overAngles
        (scene: Scene)
        (paths: Response[])
        (width: int)
        (at: Work -> Response -> float[] -> float[][])
        : float[] =
        let empty = LayerFormalism.rocking (Work.quiet scene.Work) scene.Solver.Stack Channels.Sigma
        let sample (nodes: float[]) =
            let values = each (Work.quiet scene.Work) paths at nodes
            AngleAverage.probed (empty nodes) (Detection.noise values) values
        let angles = scene.Angles
        let guide = (if scene.Signal.Kind.IsReflection then Some empty else None)
        AngleAverage.intensities
            scene
            (sample, guide)
            (fun () -> each scene.Work paths at angles)
            (width * paths.Length)
            angles

    let private define
        (drive: Drive option, detector: Detector)
        (angle: Dimension)
        (inner: Dimension list)
        (evaluate: Scene -> Findings)
        : Observable =
        let dimensions =
            match drive with
            | Some moving -> angle.IfSeveral :: Dimension.Of(Heading.doppler, moving.Doppler) :: inner
            | None -> angle :: inner
        { Observable.Define("time", Need.TimeResponse, dimensions, evaluate) with
            Path =
                match drive with
                | Some moving -> [ PathElement.Reference moving.Foil; PathElement.Sample ]
                | None -> [ PathElement.Sample ]
            Honours = honoured
            OwnSettings =
                [ if drive.IsSome then
                      reference.Record(drive.Value.Name, drive.Value.Foil)
                  if detector.Offset <> 0.0<ns> then
                      timeOffset.Record detector.Offset
                  if detector.Resolution <> 0.0<ns> then
                      timeResolution.Record detector.Resolution
                  if detector.BunchSpacing.IsSome then
                      bunchSpacing.Record detector.BunchSpacing.Value ]
            Warnings =
                fun _ _ ->
                    match drive with
                    | None -> []
                    | Some { Foil = foil } ->
                        [ if foil.Transition.IsNone then
                              Warning.plain
                                  "reference-not-resonant"
                                  "The reference is not resonant, so it only dims the beam. Name its isotope, as 57SS."
                          yield!
                              foil.warnings @ MethodWarnings.steepBeam foil 1.5
                              |> List.map (Warning.at "In the reference") ] }

    let private intensityOf
        (drive: Drive option)
        (detector: Detector)
        (angles: Axis<mrad>)
        (times: Axis<ns>)
        : Observable =
        let evaluate (scene: Scene) =
            let timing = Detection.timing scene.Lifetime detector
            let channels = scene.Beam.Channels
            let all = responses scene
            LevelScheme.requireTimes scene.Times
            let delays = scene.Times |> Array.map ((+) (float detector.Offset / scene.Lifetime))
            let amplitude (work: Work) (path: Response) =
                Array.map (
                    Detection.amplitudes work path channels (Array.map (max 0.0) delays)
                    >> Array.mapi (fun i value -> if delays[i] < 0.0 then Complex.Zero else value)
                )
            let intensity =
                overAngles scene all delays.Length (fun work path ->
                    Detection.detected work path channels timing delays)
            let r = lazy (each (Work.quiet scene.Work) all amplitude scene.Angles)
            Findings.Of(
                Column.ofArray Heading.delayedIntensity intensity
                :: Column.parts (snd (Signal.headings scene.Signal)).Value intensity.Length (fun row -> r.Value[row])
            )
        let observable =
            define (drive, detector) (Dimension.Angle angles).IfSeveral [ Dimension.Time times ] evaluate
        { observable with
            Warnings =
                fun asked sample ->
                    observable.Warnings asked sample @ Resolving.coarseTimes sample detector.Resolution times }

    let private countsOf
        (drive: Drive option)
        (detector: Detector)
        (opens: float<ns>, closes: float<ns>)
        (angles: Axis<mrad>)
        : Observable =
        let evaluate (scene: Scene) =
            let timing = Detection.timing scene.Lifetime detector
            LevelScheme.requireTimes [| float opens / scene.Lifetime; float closes / scene.Lifetime |]
            if closes <= opens then
                refuse "The time window must close after it opens."
            let gate =
                float (opens + detector.Offset) / scene.Lifetime, float (closes + detector.Offset) / scene.Lifetime
            let count (work: Work) (path: Response) = Detection.counted work path scene.Beam.Channels timing gate
            Findings.Of [ Column.ofArray Heading.delayedCounts (overAngles scene (responses scene) 1 count) ]
        let observable = define (drive, detector) (Dimension.Angle angles) [] evaluate
        let crossesPulse =
            [ if
                  detector.BunchSpacing
                  |> Option.exists (fun gap ->
                      floor (max 0.0<ns> (opens + detector.Offset) / gap) + 1.0 < (closes + detector.Offset) / gap)
              then
                  Warning.plain
                      "window-crosses-pulse"
                      "The window runs across the next pulse. Its delayed light is counted, and its prompt flash is not." ]
        { observable with
            Warnings = fun asked sample -> observable.Warnings asked sample @ crossesPulse
            OwnSettings = window.Record(opens, closes) :: observable.OwnSettings }

    /// The intensity as the beam and the detector leave it, and r(t) of one pulse at the nominal angle. With the
    /// transmission as the signal it is t(t): forward scattering.
    let intensity (detector: Detector) (angles: Axis<mrad>) (times: Axis<ns>) : Observable =
        intensityOf None detector angles times

    /// ∫ |r(t)|² dt over a window, with t in lifetimes, at each angle: the delayed photons of a pulse that brings 1/2π
    /// photons in each γ.
    let counts (detector: Detector) (opens: float<ns>) (closes: float<ns>) (angles: Axis<mrad>) : Observable =
        countsOf None detector (opens, closes) angles

    let private driven (reference: Sample) (doppler: Axis<gamma>) : Drive option =
        Some { Name = Sample.outline reference; Foil = reference; Doppler = doppler }

    /// `intensity` behind a reference absorber: a foil at normal incidence, whose lines a drive moves up by each `doppler`.
    let intensityBehind
        (reference: Sample)
        (doppler: Axis<gamma>)
        (detector: Detector)
        (angles: Axis<mrad>)
        (times: Axis<ns>)
        : Observable =
        intensityOf (driven reference doppler) detector angles times

    /// `counts` behind a reference absorber, at each shift of its lines.
    let countsBehind
        (reference: Sample)
        (doppler: Axis<gamma>)
        (detector: Detector)
        (opens: float<ns>)
        (closes: float<ns>)
        (angles: Axis<mrad>)
        : Observable =
        countsOf (driven reference doppler) detector (opens, closes) angles

    /// By default the drive moves the reference's lines across all of the sample's.
    let private readDrive (options: Options) (angles: Axis<mrad>) (name: string, foil: Sample) : Drive =
        BeamPath.requireReference foil options.Sample
        let suggest () =
            let lines = OpticalStack.lines (OpticalStack.ofSample foil)
            let margin = 10.0 + (lines |> Array.fold (fun most line -> max most (abs line.Position)) 0.0)
            let signal = { Kind = InstrumentSettings.detected options; Layers = [] }
            let low, high = Axis.bounds (Ranges.detuningsFor ignore (signal, margin) 121 angles options.Sample)
            let step = (high - low) / 200.0
            let own = OpticalStack.lines (OpticalStack.ofSample options.Sample)
            if
                Resolving.fastestBeat options.Sample < infinity
                && own |> Array.exists (fun line -> step > 8.0 * (1.0 + line.Broadening))
            then
                options.Context.Warn(
                    Warning.create
                        "coarse-doppler"
                        $"""The default shifts of the drive are {step:G3} γ apart, and may step over the sample's lines. Give a shorter range, or more points, with {Mention "doppler"}."""
                )
            Spaced(low, high, 201L)
        { Name = name; Foil = foil; Doppler = options.FindOr(AxisSettings.doppler, suggest) }

    /// The step in lifetimes that gives four points to the fastest beat between the reference's lines and the sample's.
    let private beatStep (sample: Sample) (drive: Drive) : float =
        let positions (each: Sample) =
            OpticalStack.lines (OpticalStack.ofSample each) |> Array.map _.Position
        let low, high = Axis.bounds drive.Doppler
        let own = positions sample
        let all =
            Array.append own (positions drive.Foil |> Array.collect (fun line -> [| line + low; line + high |]))
        0.5 * System.Math.PI / max (Array.max all - Array.min own) (Array.max own - Array.min all)

    let private read (options: Options) : Observable =
        let sample = options.Sample
        if not (options.Has reference) then
            options.Exclude(
                [ AxisSettings.doppler ],
                $"without {options.Context.Spell reference.Name}, the absorber that the drive moves"
            )
        let detector =
            { Resolution = defaultArg (options.Find timeResolution) 0.0<ns>
              BunchSpacing = options.Find bunchSpacing
              Offset = defaultArg (options.Find timeOffset) 0.0<ns> }
        let transmits = (InstrumentSettings.detected options).IsTransmission
        let isScan = options.Has window && not (options.Has reference)
        let angles =
            AxisSettings.anglesOrNormal
                options
                Need.TimeResponse
                transmits
                (if isScan then
                     InstrumentSettings.scan options true (300, 1000)
                 else
                     AxisSettings.firstMinimum)
        let drive = options.Find reference |> Option.map (readDrive options angles)
        let suggest () =
            let collective = Ranges.collectiveStep transmits angles sample
            let beats = defaultArg (Option.map (beatStep sample) drive) infinity
            Ranges.timesFor options.Context.Warn None (min collective beats) sample
        match options.Find window with
        | Some span ->
            options.Exclude([ AxisSettings.time ], "with a window, which sums over time")
            countsOf drive detector span angles
        | None -> intensityOf drive detector angles (options.FindOr(AxisSettings.time, suggest))

    /// Behind a reference the data run along its velocity too, unless a key holds that at one value.
    let private velocities (has: Setting -> bool) : Heading list =
        if has reference && not (has AxisSettings.doppler) then [ Heading.doppler ] else []

    let private alongCounts (has: Setting -> bool) : Heading list =
        if not (has window) then
            refuse "A measurement of counts needs the key 'window', as \"40:150\"."
        if (velocities has).IsEmpty then [ Heading.angle ] else velocities has

    let internal entries: CatalogEntry list =
        [ { Name = "time"
            Summary = "the delayed response to a short pulse"
            Example = "--angle min1 --time 0:100:201"
            Settings =
              [ AxisSettings.angle; AxisSettings.time; window ]
              @ [ timeResolution; bunchSpacing; timeOffset; reference; AxisSettings.doppler ]
              @ honoured
              @ Theory.settings
            Kinds = [ "time", (fun has -> velocities has @ [ Heading.time ]); "counts", alongCounts ]
            Read = read } ]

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
            Detection.amplitudes
                Work.everyCore
                (BeamPath.ofSample Signal.reflection prepared.Solver)
                Channels.Sigma
                delays
                (float angle))
