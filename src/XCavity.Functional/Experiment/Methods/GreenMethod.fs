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

    /// The fewest ensembles per layer, within about a third, whose error is allowed; or the error at the limit on
    /// ensembles. It falls as 1/n², which tells how far to go.
    let private fewest (sample: Sample) (error: Solver -> float) (allowed: float) : Result<int, float> =
        let rec search (count: int) =
            let trial = solver sample count
            let most = Limits.Sheets / trial.Stack.Deposits.Value.Length
            match error trial with
            | found when found <= allowed -> Ok count
            | found when count = most -> Error found
            | found ->
                search (min most (int (ceil (float count * Math.Clamp(1.05 * sqrt (found / allowed), 1.3, 8.0)))))
        search 1

    /// As many as bring r near enough to the layer formalism. The probes miss some points, so they must do twice as well.
    let private ensembles (work: Work) (demand: Demand) (sample: Sample) : int =
        let error = Convergence.distance work 64 demand (Convergence.exactly sample) >> Convergence.error
        fewest sample error (0.5 * tolerance demand.Need)
        |> Result.defaultWith (fun found ->
            notConverged
                $"The Green's function is still off by {show found} of the signal at the limit of {showCount Limits.Sheets} ensembles. Use the layer method.")

    /// How many ensembles would do without a warning.
    let private moreEnsembles (demand: Demand, sample: Sample) (gap: Solver -> float) : FormattableString =
        match fewest sample gap Convergence.Tolerance with
        | Ok count when
            demand.Need = Need.Scheme
            && Ensembles.levelCount (OpticalStack.graded sample) count > float Limits.Levels
            ->
            $"To be within 1%% takes {count} ensembles a layer, which are more levels than a scheme may have. `spectrum` has no such limit."
        | Ok count -> $"""With {Mention "ensembles"} {count} that is within 1%%."""
        | Error _ -> $"""More {Mention "ensembles"} bring it nearer, but none within the limit to 1%%."""

    let private settle (work: Work) (demand: Demand) (sample: Sample) (theory: Theory) : Theory * string option =
        match theory.ensemblesPerLayer, demand.Need with
        | None, Need.Field when demand.Detunings.IsNone -> LayerMethod.noField ()
        | None, (Need.Field | Need.Spectra | Need.TimeResponse) ->
            { theory with ensemblesPerLayer = Some(ensembles work demand sample) }, None
        | _ -> theory, None

    /// What every theory of the graded stack has to say. `mend` tells how to come nearer to the layer formalism.
    let warnings
        (mend: (Demand * Sample -> (Solver -> float) -> FormattableString) option)
        (demand: Demand)
        (sample: Sample)
        (theory: Theory)
        (solver: Solver)
        : Warning list =
        [ yield! MethodWarnings.ofSchemes demand sample theory
          if mend.IsSome then
              yield! Agreement.truncation (mend.Value(demand, sample)) demand sample solver
          if demand.Need <> Need.Field then
              yield! Agreement.roughness demand sample ]

    let formalism: Formalism =
        { LayerMethod.formalism with
            Name = "green"
            Settings = [ MethodSettings.ensembles ]
            Settle = settle
            IsGraded = true
            Warnings = warnings (Some moreEnsembles)
            Solve = fun sample theory -> solver sample (defaultArg theory.ensemblesPerLayer 1) }
