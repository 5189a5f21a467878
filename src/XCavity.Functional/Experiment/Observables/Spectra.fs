namespace XCavity.Functional

/// Nuclear spectra, by any theory.
[<RequireQualifiedAccess>]
module Spectra =
    let private evaluate (scene: Scene) : Findings =
        let detunings = scene.Detunings
        let reflect (work: Work) (angles: float[]) =
            scene.Solver.Map work scene.Beam.Channels { Angles = angles; Detunings = detunings; Lift = 0.0 }
        let empty (angles: float[]) _ =
            LayerFormalism.rocking (Work.quiet scene.Work) scene.Solver.Stack Channels.Sigma angles
        Findings.Of(Beam.reflected scene.Work scene.Beam (reflect, empty) detunings.Length scene.Angles)

    /// R and r at each angle and detuning, the detuning fastest. r is in the analyzer's polarization, or else the
    /// incoming one.
    let map (angles: Axis<mrad>) (detunings: Axis<gamma>) : Observable =
        { Observable.Define(
              "spectrum",
              Need.Spectra,
              [ Dimension.Angle angles; Dimension.Detuning detunings ],
              evaluate
          ) with
            Doubts =
                fun asked sample ->
                    Resolving.coarseDetunings (OpticalStack.ofSample sample) asked.Demand.Angles detunings }

    let internal readDetunings (options: Options) (sample: Sample) (angles: Axis<mrad>) : Axis<gamma> =
        options.AxisOr("detuning", Scales.detunings sample, fun () -> orRefuse (Ranges.detunings 401 angles sample))

    let private read (options: Options) (sample: Sample) : Observable =
        let angles = options.Scan(Need.Spectra, sample, 300)
        map angles (readDetunings options sample angles)

    let internal entries: Entry list =
        [ { Name = "spectrum"; Along = Some("detuning", Scales.detunings); Read = read } ]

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
