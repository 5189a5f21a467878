namespace XCavity.Functional

open System.Numerics

/// The delayed response to a short pulse. r(t) is per lifetime, and time 0 is the limit from above.
[<RequireQualifiedAccess>]
module TimeSpectra =
    /// A reference absorber with its name, and the shifts of its lines in γ.
    type private Drive = { Name: string; Foil: Sample; Doppler: Axis<gamma> }

    /// The solver for each velocity of the drive, or the only one.
    let private solvers (drive: Drive option) (scene: Scene) : Solver[] =
        match drive with
        | None -> [| scene.View() |]
        | Some { Foil = foil } ->
            let shifts = scene.Values(Heading.doppler, 1.0)
            shifts |> Array.iter (requireRange "A Doppler shift in γ" -1e12 1e12)
            Reference.require foil scene.Sample
            Array.map (Reference.ahead foil (scene.View())) shifts

    /// Something of each solver at each angle, the solver fastest. `at` takes several angles together.
    let private each
        (work: Work)
        (solvers: Solver[])
        (at: Work -> Solver -> float[] -> 'T[][])
        (angles: float[])
        : 'T[] =
        let size = if solvers[0].EvolvesDirectly() then 1 else Detection.Together
        let groups = Array.chunkBySize size angles
        let found =
            Work.init work (groups.Length * solvers.Length) (fun i ->
                at (Work.inner work) solvers[i % solvers.Length] groups[i / solvers.Length])
        Array.concat
            [| for i in 0 .. angles.Length - 1 do
                   for s in 0 .. solvers.Length - 1 -> found[i / size * solvers.Length + s][i % size] |]

    /// `width` intensities for each solver at each of the scene's angles, as the beam leaves them.
    let private overAngles
        (scene: Scene)
        (solvers: Solver[])
        (width: int)
        (at: Work -> Solver -> float[] -> float[][])
        : float[] =
        let empty = LayerFormalism.rocking (Work.quiet scene.Work) scene.Solver.Stack Channels.Sigma
        let sample (nodes: float[]) =
            let values = each (Work.quiet scene.Work) solvers at nodes
            AngleAverage.probed (empty nodes) (Detection.noise values) values
        let angles, guide = scene.Angles, (if scene.Signal.Kind.IsReflection then Some empty else None)
        AngleAverage.intensities
            scene
            (sample, guide)
            (fun () -> each scene.Work solvers at angles)
            (width * solvers.Length)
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
            Honours = Beam.options @ [ "signal"; "layer" ]
            OwnSettings = [ for moving in Option.toList drive -> "reference", moving.Name ] @ Detector.settings detector
            Warnings =
                fun _ _ ->
                    [ for { Foil = foil } in Option.toList drive do
                          if foil.Transition.IsNone then
                              Warning.create
                                  "reference-not-resonant"
                                  $"The reference is not resonant, so it only dims the beam. Name its isotope, as 57SS."
                          for warning in foil.warnings @ MethodWarnings.steepBeam foil 1.5 do
                              Warning.at "In the reference" warning ] }

    let private intensityOf
        (drive: Drive option)
        (detector: Detector)
        (angles: Axis<mrad>)
        (times: Axis<ns>)
        : Observable =
        let evaluate (scene: Scene) =
            let timing, channels, all =
                Detection.timing scene.Lifetime detector, scene.Beam.Channels, solvers drive scene
            LevelScheme.requireTimes scene.Times
            let delays = scene.Times |> Array.map ((+) (float detector.Offset / scene.Lifetime))
            let amplitude (work: Work) (solver: Solver) =
                Array.map (
                    Detection.amplitudes work solver channels (Array.map (max 0.0) delays)
                    >> Array.mapi (fun i value -> if delays[i] < 0.0 then Complex.Zero else value)
                )
            let intensity =
                overAngles scene all delays.Length (fun work solver ->
                    Detection.detected work solver channels timing delays)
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
            let window =
                float (opens + detector.Offset) / scene.Lifetime, float (closes + detector.Offset) / scene.Lifetime
            let count (work: Work) (solver: Solver) =
                Detection.counted work solver scene.Beam.Channels timing window
            Findings.Of [ Column.ofArray Heading.delayedCounts (overAngles scene (solvers drive scene) 1 count) ]
        let observable = define (drive, detector) (Dimension.Angle angles) [] evaluate
        let crossesPulse =
            [ for gap in Option.toList detector.BunchSpacing do
                  if floor (max 0.0<ns> (opens + detector.Offset) / gap) + 1.0 < (closes + detector.Offset) / gap then
                      Warning.create
                          "window-crosses-pulse"
                          $"The window runs across the next pulse. Its delayed light is counted, and its prompt flash is not." ]
        { observable with
            Warnings = fun asked sample -> observable.Warnings asked sample @ crossesPulse
            OwnSettings =
                ("window", $"{Text.number (float opens)}:{Text.number (float closes)}") :: observable.OwnSettings }

    /// The intensity as the beam and the detector leave it, and r(t) of one pulse at the nominal angle. With the
    /// transmission as the signal it is t(t): forward scattering.
    let intensity (detector: Detector) (angles: Axis<mrad>) (times: Axis<ns>) : Observable =
        intensityOf None detector angles times

    /// ∫ |r(t)|² dt over a window, with t in lifetimes, at each angle: the delayed photons of a pulse that brings 1/2π
    /// photons in each γ.
    let counts (detector: Detector) (opens: float<ns>) (closes: float<ns>) (angles: Axis<mrad>) : Observable =
        countsOf None detector (opens, closes) angles

    let private driven (reference: Sample) (doppler: Axis<gamma>) : Drive option =
        Some { Name = string reference; Foil = reference; Doppler = doppler }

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

    let private readDrive (options: Options) (sample: Sample) : (Axis<mrad> -> Drive) option =
        match options.Sample "reference" with
        | Some(name, foil) ->
            Reference.require foil sample
            Some(fun angles ->
                let suggest () =
                    let lines = OpticalStack.lines (OpticalStack.ofSample foil)
                    let margin = 10.0 + (lines |> Array.fold (fun most line -> max most (abs line.Position)) 0.0)
                    Ranges.detuningsFor (options.Signal, margin) 121 angles sample
                    |> Axis.bounds
                    |> fun (low, high) -> Spaced(low, high, 201L)
                { Name = name
                  Foil = foil
                  Doppler = options.AxisOr("doppler", Scales.detunings sample, suggest) })
        | None ->
            options.Exclude(
                [ "doppler" ],
                $"""without {options.Spell "reference"}, the absorber that the drive moves"""
            )
            None

    let private read (options: Options) (sample: Sample) : Observable =
        let scale, drive = Scales.times sample, readDrive options sample
        let duration (name: string) = options.Number(name, scale) |> Option.map ((*) 1.0<ns>)
        let detector =
            { Resolution = defaultArg (duration "time-resolution") 0.0<ns>
              BunchSpacing = duration "bunch-spacing"
              Offset = defaultArg (duration "time-offset") 0.0<ns> }
        let window = options.Axis<ns>("window", scale, 2)
        let angles =
            if window.IsSome && drive.IsNone then
                options.Scan(Need.TimeResponse, sample, 300)
            else
                options.FewAngles(Need.TimeResponse, sample)
        let moving = drive |> Option.map (fun at -> at angles)
        let suggest () =
            if options.Signal.Kind.IsTransmission && Stacking.standsFree sample then
                Ranges.forwardTimes (1e-3 * Axis.reach angles) sample
            else
                orRefuse (Ranges.times None sample)
        match window with
        | Some span when span.Count = 2L ->
            options.Exclude([ "time" ], "with a window, which sums over time")
            countsOf moving detector (Axis.item 0L span, Axis.item 1L span) angles
        | Some _ -> refuse $"""{options.Spell "window"} needs first:last, as 10:150."""
        | None -> intensityOf moving detector angles (options.AxisOr("time", scale, suggest))

    let internal entries: Entry list =
        let velocity (has: string -> bool) =
            [ if has "reference" && not (has "doppler") then
                  "doppler", Scales.detunings ]
        let alongCounts (has: string -> bool) =
            if not (has "window") then
                refuse "A measurement of counts needs the key 'window', as \"40:150\"."
            if (velocity has).IsEmpty then [ "angle", Some >> Scales.angles ] else velocity has
        [ { Name = "time"
            Kinds = [ "time", (fun has -> velocity has @ [ "time", Scales.times ]); "counts", alongCounts ]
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
            Detection.amplitudes Work.everyCore prepared.Solver Channels.Sigma delays (float angle))
