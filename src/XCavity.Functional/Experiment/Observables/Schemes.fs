namespace XCavity.Functional

open System

/// The level scheme against the angle.
[<RequireQualifiedAccess>]
module Schemes =
    let private atEachAngle (scene: Scene) : LevelScheme[] =
        let angles = scene.Angles
        let first = Solver.schemes scene.Solver angles[0]
        within (fun () -> $"A scheme of {first.Count} levels at {showCount angles.Length} angles") (fun () ->
            requirePointsInMemory (float angles.Length * (2.0 * float first.Count ** 2.0 + 8.0)))
        Work.init scene.Work angles.Length (fun i -> if i = 0 then first else Solver.schemes scene.Solver angles[i])

    let private describe (sample: Sample) (index: int) (level: Level) : string =
        let depth = (float level.Depth).ToString("0.###", Globalization.CultureInfo.InvariantCulture)
        let line = if level.Transition = "" then "" else ", " + level.Transition
        let bare = if level.Position = 0.0<gamma> then "" else $", bare at {roughly level.Position} γ"
        $"Level {index + 1}: {sample.layers[level.Layer].Material.Name} in layer {level.Layer + 1}, at {depth} nm{line}{bare}"

    /// R0, r0, each shift_i_j and decay_i_j in γ, and the drive_i of the beam's polarization, with levels counted from 1.
    /// Split lines add lamb_shift_i, which is shift_i_i less the position of the bare line.
    let over (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let schemes = atEachAngle scene
            let rows = lazy (schemes |> Array.map (SchemeColumns.values scene.Beam.Polarization))
            let columns =
                SchemeColumns.headings schemes[0]
                |> Array.mapi (fun i heading -> Column.computed heading schemes.Length (fun row -> rows.Value[row][i]))
            // The first of a scheme's columns is its angle, which the axis gives.
            { Findings.Of(List.tail (List.ofArray columns)) with
                Notes = lazy (List.mapi (describe scene.Sample) schemes[0].Levels)
                Schemes = schemes }
        { Observable.Define("scheme", Need.Scheme, [ Dimension.Angle angles ], evaluate) with
            Honours = [ InstrumentSettings.polarization ] }

    /// The poles of r at each angle, widest first, from the beam's polarization into the analyzer's or the same one.
    let poles (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let angles = scene.Values(Heading.angle, 1.0)
            let schemes = atEachAngle { scene with Work = Work.quiet scene.Work }
            float angles.Length * LevelScheme.poleSeconds schemes[0].Count
            |> requireSeconds
                $"The poles of {schemes[0].Count} levels"
                "Use fewer angles or ensembles, or look at the spectrum."
                Limits.Seconds
            let polesAt (i: int) =
                let work = if angles.Length = 1 then scene.Work else Work.inner scene.Work
                LevelScheme.polesOf work scene.Beam.Channels schemes[i] |> Array.map (fun pole -> angles[i], pole)
            let rows = Array.concat (Work.init scene.Work angles.Length polesAt)
            { Findings.Of
                  [ Column.ofItems Heading.angle fst rows
                    Column.ofItems Heading.poleShift (fun (_, pole: Pole) -> float pole.Shift) rows
                    Column.ofItems Heading.poleWidth (fun (_, pole: Pole) -> float pole.Width) rows
                    yield! Column.parts Heading.poleResidue rows.Length (fun row -> (snd rows[row]).Residue) ] with
                OwnShape = Some [] }
        { Observable.Define("poles", Need.Scheme, [ Dimension.Angle angles ], evaluate) with
            Honours = [ InstrumentSettings.polarization; InstrumentSettings.analyzer ] }

    /// A table that nobody asked the size of stays below about so many numbers.
    [<Literal>]
    let private MostCells = 5e5

    /// A scan through the first minima: with fewer angles for a large scheme, and one for a very large one.
    let private suggest (options: Options) : Axis<mrad> =
        let isUnsplit = options.Find MethodSettings.levels = Some true
        let sample = if isUnsplit then Stacking.unsplit options.Sample else options.Sample
        Ensembles.requireLayers sample
        let levels =
            Ensembles.levelCount (OpticalStack.ofSample sample) (defaultArg (options.Find MethodSettings.ensembles) 1)
        let seen = Theory.seenBy (options.Find Theory.method |> Option.map List.head) Need.Scheme sample
        match MostCells / (4.0 * levels * levels) with
        | rows when rows >= 50.0 -> orRefuse (Ranges.angles (min 500 (int (min 1e6 rows))) seen)
        | rows when rows >= 1.0 -> AxisSettings.firstMinimum seen
        | _ ->
            tooLarge
                $"The scheme has {showCount levels} levels, one for each line of each ensemble, and so up to {showCount (4.0 * levels * levels)} columns. To have them all, give one --angle. --levels ensembles, `poles` and `spectrum` show the same more briefly."

    let private shared: Setting list =
        [ AxisSettings.angle
          AxisSettings.energy
          InstrumentSettings.polarization
          MethodSettings.levels
          yield! Theory.settings ]

    let internal entries: CatalogEntry list =
        [ { Name = "scheme"
            Summary = "the level scheme: shifts, decay rates and drive"
            Example = "--angle min1"
            Settings = shared
            Kinds = []
            Read = fun options -> over (AxisSettings.angles options Need.Scheme (fun _ -> suggest options)) }
          { Name = "poles"
            Summary = "the poles of the spectrum, widest first"
            Example = "--angle min1 --ensembles 3"
            Settings = shared @ [ InstrumentSettings.analyzer ]
            Kinds = []
            Read = fun options -> poles (AxisSettings.angles options Need.Scheme AxisSettings.firstMinimum) } ]
