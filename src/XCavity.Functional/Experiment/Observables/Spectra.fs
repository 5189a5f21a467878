namespace XCavity.Functional

/// Nuclear spectra, by any theory.
[<RequireQualifiedAccess>]
module Spectra =
    let private honoured: Setting list =
        [ InstrumentSettings.signal
          InstrumentSettings.layer
          InstrumentSettings.source
          yield! InstrumentSettings.ofBeam ]

    let private phase: Setting<bool> =
        Syntax.flag |> Setting.create "phase" "" "add the phase and the group delay" |> Setting.commandOnly

    /// The intensities averaged over a source line that is narrow against the photon energy. That average holds the
    /// cavity fixed, and what the photon energy changes in the cavity is added at the nominal detuning.
    let private throughNarrowSource
        (scene: Scene)
        (solver: Solver)
        (line: SourceLine)
        : Work -> Mesh -> Lazy<Amplitudes> -> float[] =
        let detunings = scene.Detunings
        let channels = scene.Beam.Channels
        let average = SourceLine.average line (solver.BareLines.Value |> Array.map _.Real, None) detunings
        let isFar = detunings |> Array.exists (LayerFormalism.isFar (Stacking.transition scene.Sample))
        fun work mesh nominal ->
            let row (i: int) =
                let spectrum (points: float[]) =
                    (solver.Narrow
                        (Work.inner work)
                        channels
                        { mesh with Angles = [| mesh.Angles[i] |]; Detunings = points })
                        .Powers()
                let held = if isFar then spectrum detunings else [||]
                average spectrum
                |> Array.mapi (fun j value ->
                    max 0.0 (if isFar then value + nominal.Value.Power(i * held.Length + j) - held[j] else value))
            Array.concat (Work.init work mesh.Angles.Length row)

    /// The same for a line so broad that the cavity changes across it, as at an electronic resonance. Its tails run past
    /// the table of energies, and there the spectrum keeps its last value.
    let private throughBroadSource
        (scene: Scene)
        (solver: Solver)
        (line: SourceLine)
        : Work -> Mesh -> Lazy<Amplitudes> -> float[] =
        let detunings = scene.Detunings
        let transition = Stacking.transition scene.Sample
        for outermost in [ Array.min detunings; Array.max detunings ] do
            LayerFormalism.following transition solver.Stack outermost |> ignore
        let detuningOf (energy: float) =
            (energy / transition.Energy - 1.0) / transition.RelativeWidth
        let inTable =
            max (detuningOf (1.000001 * Limits.LowestEnergy))
            >> min (detuningOf (0.999999 * Limits.HighestEnergy))
        let features = solver.BareLines.Value |> Array.map _.Real
        fun work mesh _ ->
            let row (angle: float) =
                let spectrum (points: float[]) =
                    let within = { mesh with Angles = [| angle |]; Detunings = Array.map inTable points }
                    (solver.Map (Work.inner work) scene.Beam.Channels within).Powers()
                // The phases depend on k sin θ, so a higher energy acts as a steeper angle does.
                let sine (detuning: float) =
                    sin angle * (1.0 + inTable detuning * transition.RelativeWidth)
                let fringes (low: float) (high: float) =
                    Fringes.count Fringes.Faintest scene.Signal.Kind.IsReflection solver.Stack (sine low) (sine high)
                SourceLine.average line (features, Some fringes) detunings spectrum |> Array.map (max 0.0)
            Array.concat (Work.map work row mesh.Angles)

    let private throughSource
        (scene: Scene)
        (solver: Solver)
        (line: SourceLine)
        : Work -> Mesh -> Lazy<Amplitudes> -> float[] =
        if
            solver.Basis.IsWaves
            && LayerFormalism.isFar (Stacking.transition scene.Sample) (SourceLine.reach line)
        then
            throughBroadSource scene solver line
        else
            throughNarrowSource scene solver line

    let private phases (scene: Scene) (solver: Solver) : Column list =
        let features = solver.BareLines.Value |> Array.map _.Real
        let detunings = scene.Detunings
        let stack = solver.Stack
        let isReflection = scene.Signal.Kind.IsReflection
        // A faster wave is absorbed: an echo is lost beside the surface's own, and a transmitted wave underflows.
        let fastest = if isReflection then 40.0 else 1400.0
        let drift = 2.0 * OpticalStack.thickness stack * (Stacking.transition scene.Sample).RelativeWidth
        let row (angle: float) =
            let rate = Fringes.phaseRate stack (Fringes.nuclearDepths isReflection stack (sin angle)) >> min fastest
            let amplitude (points: float[]) =
                solver.Map
                    (Work.inner scene.Work)
                    scene.Beam.Channels
                    { Angles = [| angle |]; Detunings = points; Lift = 0.0 }
            Phase.along amplitude (features, rate, drift * OpticalStack.normalWaveNumber stack angle) detunings
        let angles, slope = Work.map (Work.quiet scene.Work) row scene.Angles |> Array.unzip
        [ Column.ofArray Heading.phase (Array.concat angles)
          Column.ofArray Heading.groupDelay (Array.concat slope |> Array.map ((*) scene.Lifetime)) ]

    let private evaluate (hasPhase: bool) (scene: Scene) : Findings =
        if hasPhase && (scene.Beam.isUnpolarized || scene.Signal.Kind.IsAbsorption) then
            refuse "A phase needs an amplitude, and neither unpolarized light nor an absorption has one."
        let detunings = scene.Detunings
        let solver = scene.View()
        let source =
            scene.Beam.source
            |> Option.filter (SourceLine.isSharp >> not)
            |> Option.map (throughSource scene solver)
        let meshAt (angles: float[]) = { Angles = angles; Detunings = detunings; Lift = 0.0 }
        let plain (work: Work) (angles: float[]) = solver.Map work scene.Beam.Channels (meshAt angles)
        let compute (work: Work) (angles: float[]) =
            match source with
            | Some average ->
                let nominal = plain (Work.quiet work) angles
                { nominal with Intensities = Some(average work (meshAt angles) (lazy nominal)) }
            | None -> plain work angles
        // The nodes of a divergence need no amplitudes.
        let powers (work: Work) (angles: float[]) =
            match source with
            | Some average -> average work (meshAt angles) (lazy (plain work angles))
            | None -> (plain work angles).Powers()
        let empty = LayerFormalism.rocking (Work.quiet scene.Work) solver.Stack Channels.Sigma
        Findings.Of
            [ yield! AngleAverage.columns scene compute (Some(powers, empty)) detunings.Length scene.Angles
              if hasPhase then
                  yield! phases scene solver ]

    /// R and r at each angle and detuning, the detuning fastest; or T and t, or A, with such a signal. The amplitude is
    /// in the analyzer's polarization, or else the incoming one.
    let map (angles: Axis<mrad>) (detunings: Axis<gamma>) : Observable =
        { Observable.Define(
              "spectrum",
              Need.Spectra,
              [ Dimension.Angle angles; Dimension.Detuning detunings ],
              evaluate false
          ) with
            Honours = honoured
            Warnings = fun asked sample -> Resolving.coarseDetunings asked.Demand sample detunings }

    /// `map` with two more columns: the amplitude's phase in rad, unwrapped along the detunings from its principal
    /// value at the first, and the group delay τ·d(phase)/dΔ in ns.
    let mapWithPhase (angles: Axis<mrad>) (detunings: Axis<gamma>) : Observable =
        let limited (scene: Scene) =
            requireRange "With the phase, the number of detunings" 1.0 1e6 (float detunings.Count)
            evaluate true scene
        { map angles detunings with Evaluate = limited; OwnSettings = [ phase.Record true ] }

    let private read (options: Options) : Observable =
        let detected = InstrumentSettings.detected options
        let angles =
            AxisSettings.anglesOrNormal
                options
                Need.Spectra
                (not detected.IsReflection)
                (InstrumentSettings.scan options true (300, 1000))
        let suggest () =
            let width = options.Find InstrumentSettings.source |> Option.map SourceLine.extent
            Ranges.detuningsFor
                options.Context.Warn
                ({ Kind = detected; Layers = [] }, 2.0 * defaultArg width 0.0)
                401
                angles
                options.Sample
        let detunings = options.FindOr(AxisSettings.detuning, suggest)
        if options.Find phase = Some true then
            mapWithPhase angles detunings
        else
            map angles detunings

    let internal entries: CatalogEntry list =
        [ { Name = "spectrum"
            Summary = "the nuclear spectrum, or a map over angles"
            Example = "--angle min1 --detuning -80:80:401 --method layers,green"
            Settings = [ AxisSettings.angle; AxisSettings.detuning; phase; yield! honoured; yield! Theory.settings ]
            Kinds = [ "spectrum", fun _ -> [ Heading.detuning ] ]
            Read = read } ]

    /// The reflectance `[angle, detuning]` for σ light, summed over both outgoing polarizations. A choice that is
    /// left open and does not converge is an error here; `map` gives that result with a warning.
    let reflectance
        (method: Method)
        (angles: float<rad>[])
        (detunings: float<gamma>[])
        (sample: Sample)
        : Result<float[,], InputError> =
        let observable = map (Axis.ofValues (Array.map inMrad angles)) (Axis.ofValues detunings)
        attempt (fun () -> Prepared.strictly (Theory.ofMethod method) observable sample)
        |> Result.bind (Prepared.evaluate Work.everyCore)
        |> Result.map (fun outcome ->
            let power = (outcome.TryColumn "R").Value
            Array2D.init angles.Length detunings.Length (fun i j -> power[i * detunings.Length + j]))

    /// The reflectance at one angle, for σ light, summed over both outgoing polarizations.
    let spectrum
        (method: Method)
        (angle: float<rad>)
        (detunings: float<gamma>[])
        (sample: Sample)
        : Result<float[], InputError> =
        reflectance method [| angle |] detunings sample |> Result.map (fun map -> map[0, *])
