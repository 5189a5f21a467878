namespace XCavity.Functional

open System

/// The Green's function as a method.
module internal GreenMethod =
    /// With more levels, the transform of the sheets' spectrum is faster than evolving the matrix.
    [<Literal>]
    let private MostEvolved = 64.0

    let solver (sample: Sample) (perLayer: int) : Solver =
        let solver =
            LayerMethod.ofSchemes sample (fun stack -> Green.schemes stack (Ensembles.forMatrix stack perLayer))
        let sheets =
            lazy
                (Ensembles.requireLayers sample
                 Green.spectra solver.Stack (Ensembles.cut solver.Stack perLayer))
        { solver with
            Map = fun work -> sheets.Value work
            Narrow = fun work -> sheets.Value work
            Basis =
                Basis.Levels(Solver.schemes solver, lazy (Ensembles.levelCount solver.Stack perLayer <= MostEvolved)) }

    /// The error in r that is allowed, and less in proportion for a weak signal. That of a time response keeps r(t) within 1e-3.
    let private tolerance (need: Need) : float =
        match need with
        | Need.TimeResponse -> 2e-5
        | Need.Field -> 1e-4
        | _ -> 1e-3

    /// The fewest ensembles per layer, within about a third, that bring r near enough to the layer formalism.
    let private ensembles (work: Work) (demand: Demand) (sample: Sample) : int =
        let limit = Convergence.exactly sample
        let error = Convergence.distance work 64 demand limit >> Convergence.error
        let allowed = tolerance demand.Need
        let most = Limits.Sheets / limit.Stack.Deposits.Value.Length
        // The error falls as 1/n², which tells how far to go. The probes miss some points, so they must do twice as well.
        let rec search (count: int) =
            match error (solver sample count) with
            | found when found <= 0.5 * allowed -> count
            | found when count = most ->
                notConverged
                    $"The Green's function is still off by {show found} of the signal at the limit of {showCount Limits.Sheets} ensembles. Use the layer method."
            | found ->
                search (min most (int (ceil (float count * Math.Clamp(1.05 * sqrt (2.0 * found / allowed), 1.3, 8.0)))))
        search 1

    let private settle (work: Work) (demand: Demand) (sample: Sample) (theory: Theory) : Theory * string option =
        match theory.ensemblesPerLayer, demand.Need with
        | None, Need.Field when demand.Detunings.IsNone -> LayerMethod.noField ()
        | None, (Need.Field | Need.Spectra | Need.TimeResponse) ->
            { theory with ensemblesPerLayer = Some(ensembles work demand sample) }, None
        | _ -> theory, None

    /// What every theory of the graded stack has to say. `mend` tells how to come nearer to the layer formalism.
    let warnings
        (mend: FormattableString option)
        (demand: Demand)
        (sample: Sample)
        (theory: Theory)
        (solver: Solver)
        : Warning list =
        [ yield! MethodWarnings.ofSchemes demand sample theory
          if mend.IsSome then
              yield! Agreement.truncation mend.Value demand sample solver
          if demand.Need <> Need.Field then
              yield! Agreement.roughness demand sample ]

    let formalism: Formalism =
        { LayerMethod.formalism with
            Name = "green"
            Settings = [ MethodSettings.ensembles ]
            Settle = settle
            IsGraded = true
            Warnings = warnings (Some $"""More {Mention "ensembles"} bring it nearer.""")
            Solve = fun sample theory -> solver sample (defaultArg theory.ensemblesPerLayer 1) }
