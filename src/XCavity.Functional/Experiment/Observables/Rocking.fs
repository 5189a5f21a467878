namespace XCavity.Functional

/// The empty cavity against the angle.
[<RequireQualifiedAccess>]
module Rocking =
    /// The reflection off resonance: R, r and t, and by few-mode theory S_bg and S_io. For π the amplitudes are the
    /// magnetic field's. The transmission adds T, and an absorption gives A alone.
    let curve (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let radians = scene.Angles
            let columns (signal: Signal) (solver: Solver) =
                let compute (work: Work) = solver.Rocking work scene.Beam.Channels
                AngleAverage.columns { scene with Signal = signal } (compute, None) 1 radians
            Findings.Of
                [ if not scene.Signal.Kind.IsAbsorption then
                      yield! columns Signal.reflection scene.Solver
                      yield! scene.Solver.Details scene.Work scene.Beam.Channels radians
                  if not scene.Signal.Kind.IsReflection then
                      List.head (columns scene.Signal (scene.View())) ]
        { Observable.Define("rocking", Need.EmptyCavity, [ Dimension.Angle angles ], evaluate) with
            Honours = Beam.options @ [ "resolution"; "signal"; "layer" ] }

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
            Honours = []
            OwnSettings = [ "count", string count ] }

    let internal entries: Entry list =
        [ { Name = "rocking"
            Kinds = [ "rocking", fun _ -> [ "angle", Some >> Scales.angles ] ]
            Read = fun options sample -> curve (options.Scan(Need.EmptyCavity, sample, 1000)) }
          { Name = "minima"
            Kinds = []
            Read = fun options _ -> minima (defaultArg (options.Whole "count") 5) } ]
