namespace XCavity.Functional

open System

/// Few-mode theory as a method.
module internal FewModeMethod =
    /// Modes beyond these cost more than a default should.
    [<Literal>]
    let private MostModes = 600

    let private solver (sample: Sample) (modes: int list) (emitters: ModeBox -> Ensemble[] * float[][]) : Solver =
        let boxOf (stack: OpticalStack) = ModeProjection.box stack (Array.ofList modes)
        let solver = LayerMethod.ofSchemes sample (boxOf >> fun box -> FewMode.schemes box (emitters box))
        let details (work: Work) (channels: Channels) (angles: float[]) =
            let background, inputOutput = Work.map work (FewMode.splitAt (boxOf solver.Stack)) angles |> Array.unzip
            solver.Details work channels angles
            @ Column.ofComplex "S_bg" background
            @ Column.ofComplex "S_io" inputOutput
        { solver with Details = details }

    /// Modes 1 to N, for an N past the fastest wave in the box.
    let private modesInReach (demand: Demand) (sample: Sample) : int =
        let stack = OpticalStack.graded sample
        let fastest = OpticalStack.normalWaveNumber stack (1e-3 * Axis.reach demand.Angles)
        let count = 4.0 + ceil (fastest * OpticalStack.thickness stack / Math.PI)
        if count > float MostModes then
            tooLarge
                $"This stack holds about {showCount count} modes at these angles, and no more than {MostModes} are chosen unasked. Give --modes, or use the method green."
        int count

    /// The continuum tends to the layer formalism as 1/N³, and is taken to 1e-3 in r. Thin ensembles tend to the
    /// Green's function only as 1/N, and are taken to 1e-2.
    let private converged (work: Work) (demand: Demand) (sample: Sample) (perLayer: int option) : int * string list =
        let limit, allowed =
            match perLayer with
            | Some count -> GreenMethod.solver sample count, 1e-2
            | None -> Convergence.exactly sample, 1e-3
        let error = Convergence.distance work 8 demand limit
        let rec search (count: int) =
            match error (solver sample [ 1..count ] (FewMode.emitters perLayer)) with
            | found when found <= 0.5 * allowed || count = MostModes ->
                count,
                [ if found > allowed then
                      $"Modes 1-{count} are still off by {show (Math.Round(found, 4))} in r. Give more with --modes, or use the method green." ]
            | _ -> search (min MostModes (count * 3 / 2))
        search (modesInReach demand sample)

    let private settle (work: Work) (demand: Demand) (sample: Sample) (theory: Theory) : Theory * string list =
        match theory.ModeSet, demand.Need with
        | _, Need.Field -> LayerMethod.noField ()
        | Some _, _ -> theory, []
        | None, Need.EmptyCavity -> { theory with ModeSet = Some [ 1 .. modesInReach demand sample ] }, []
        | None, _ ->
            let count, shortfalls = converged work demand (Convergence.onResonance sample) theory.PerLayer
            { theory with ModeSet = Some [ 1..count ] }, shortfalls

    let formalism: Formalism =
        { GreenMethod.formalism with
            Title = "few-mode"
            Options = [ "ensembles"; "modes" ]
            IsUniform = fun theory -> theory.ModeSet.IsSome
            Settle = settle
            Solve = fun sample theory -> solver sample theory.ModeSet.Value (FewMode.emitters theory.PerLayer) }

    /// For a continuum whose density and resonance vary with the depth.
    let varying (profile: DepthProfile) : Formalism =
        { formalism with
            Options = [ "modes" ]
            Solve = fun sample theory -> solver sample theory.ModeSet.Value (fun box -> Continuum.varying box profile)
            Describe = fun _ -> [ "profile", "given in code" ] }
