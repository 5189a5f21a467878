namespace XCavity.Functional

/// The empty cavity against the angle.
[<RequireQualifiedAccess>]
module Rocking =
    let private honoured: Setting list =
        [ InstrumentSettings.signal
          InstrumentSettings.layer
          yield! InstrumentSettings.ofBeam
          InstrumentSettings.resolution ]

    let private countSetting: Setting<int> =
        Syntax.whole |> Setting.create "count" "N" "how many minima to find; 5 by default"

    /// A nuclear line is far narrower than any beam, but an electronic one is not. It counts within ten widths, and as far
    /// as it is 1% of its material's χ.
    let internal lineLeftOut (sample: Sample) : Warning list =
        match sample.Transition with
        | Some(Electronic(energy, linewidth)) ->
            let distance = abs (sample.PhotonEnergy - energy) * 1e3 / linewidth
            let matters (material: Material) =
                let struct (delta, beta) = Material.index sample.PhotonEnergy material
                material.Resonance
                |> Option.exists (fun line ->
                    line.Strength > 0.01 * distance * (Material.susceptibility delta beta).Magnitude)
            [ if distance <= 10.0 || Array.exists matters (Stacking.materials sample) then
                  Warning.create
                      "line-left-out"
                      $"""The photon energy is next to the electronic line at {energy:G8} keV, and this result leaves that line out. To have it in, use `spectrum` or `field` with {Mention "detuning"}, the distance from the line, as 2eV, and give no energy.""" ]
        | _ -> []

    /// The same for what serves to find or to show the empty cavity's modes, and so is meant to leave the line out unless
    /// it is given an energy of its own.
    let internal lineLeftOutIfTuned (sample: Sample) : Warning list =
        if sample.Transition |> Option.exists (fun line -> line.Energy <> sample.PhotonEnergy) then
            lineLeftOut sample
        else
            []

    /// The reflection off resonance: R, r and t, and by few-mode theory S_bg and S_io. For π the amplitudes are the
    /// magnetic field's. The transmission adds T, and an absorption gives A alone.
    let curve (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let radians = scene.Angles
            let columns (signal: Signal) (solver: Solver) =
                let compute (work: Work) = solver.Rocking work scene.Beam.Channels
                AngleAverage.columns { scene with Signal = signal } compute None 1 radians
            Findings.Of
                [ if not scene.Signal.Kind.IsAbsorption then
                      yield! columns Signal.reflection scene.Solver
                      yield!
                          scene.Theory.Formalism.EmptyCavity
                              scene.Theory
                              scene.Solver
                              scene.Work
                              scene.Beam.Channels
                              radians
                  if not scene.Signal.Kind.IsReflection then
                      List.head (columns scene.Signal (scene.View())) ]
        { Observable.Define("rocking", Need.EmptyCavity, [ Dimension.Angle angles ], evaluate) with
            Honours = honoured
            Warnings = fun _ -> lineLeftOut }

    /// The first minima of the rocking curve, however narrow. Below 100 mrad there may be fewer than asked for.
    let minima (count: int) : Observable =
        let evaluate (scene: Scene) =
            let angles, powers = Array.unzip (Minima.first scene.Work scene.Solver.Stack count)
            { Findings.Of
                  [ Column.counting 1 angles.Length
                    Column.ofItems Heading.angle (fun angle -> angle * 1e3) angles
                    Column.ofArray Heading.reflectance powers ] with
                OwnShape = Some [ angles.Length ]
                Warnings =
                    [ if angles.Length < count then
                          Warning.create
                              "few-minima"
                              $"The rocking curve has only {angles.Length} minima below 100 mrad." ] }
        { Observable.Define("minima", Need.EmptyCavity, [], evaluate) with
            OwnSettings = [ countSetting.Record count ]
            Warnings = fun _ -> lineLeftOutIfTuned }

    let private readCurve (options: Options) : Observable =
        let crosses = (InstrumentSettings.detected options).IsTransmission
        curve (
            AxisSettings.anglesOrNormal
                options
                Need.EmptyCavity
                crosses
                (InstrumentSettings.scan options false (1000, 20000))
        )

    let internal entries: CatalogEntry list =
        [ { Name = "rocking"
            Summary = "the reflection off resonance, against the angle"
            Example = "--angle 1:6:501 --out rocking.png"
            Settings =
              [ AxisSettings.angle
                AxisSettings.energy
                yield! honoured
                Theory.method
                MethodSettings.modes
                MethodSettings.noHeuristics ]
            Kinds = [ "rocking", fun _ -> [ Heading.angle ] ]
            Read = readCurve }
          { Name = "minima"
            Summary = "the minima of the rocking curve"
            Example = "--count 3"
            Settings = [ countSetting; AxisSettings.energy; Theory.method ]
            Kinds = []
            Read = fun options -> minima (defaultArg (options.Find countSetting) 5) } ]
