namespace XCavity.Functional

open System

/// The phenomenological model as a method. Its open choices are its fitted parameters.
module internal PhenomenologicalMethod =
    let private hasCouplings (model: PhenomenologicalModel) : bool = model.Strengths.Length > 0

    let private notes (model: PhenomenologicalModel) : string list =
        [ FormattableString.Invariant
              $"""The fit misses R by {model.Deviation:G3} at most, with r_disp = {model.Dispersion.Real:G5}{model.Dispersion.Imaginary.ToString("+0.#####;-0.#####;+0", Globalization.CultureInfo.InvariantCulture)}i."""
          for mode in model.Modes do
              FormattableString.Invariant
                  $"Mode at {inMrad mode.ModeAngle:G6} mrad: κ = {mode.Loss:G4} ω, κ_R = {mode.InCoupling:G4} ω" ]

    let private solver (sample: Sample) (model: PhenomenologicalModel) : Solver =
        let rocking (work: Work) (channels: Channels) (angles: float[]) =
            let values = Work.map work (PhenomenologicalForms.reflection model 1.0) angles
            Channels.combine channels (fun _ -> Amplitudes.Of values)
        { LayerMethod.ofSchemes sample (fun _ -> PhenomenologicalForms.schemes model) with
            Rocking = rocking }

    /// A model is kept if it was given, or fitted to this same sample.
    let private settle (work: Work) (demand: Demand) (sample: Sample) (theory: Theory) : Theory * string option =
        let perLayer =
            if demand.Need = Need.EmptyCavity then
                None
            else
                Some(defaultArg theory.ensemblesPerLayer 1)
        match theory.model with
        | _ when demand.Need = Need.Field -> LayerMethod.noField ()
        | Some model when theory.FittedTo |> Option.forall ((=) sample) && (hasCouplings model || perLayer.IsNone) ->
            theory, None
        | _ ->
            let modes, model =
                Phenomenological.fitted
                    work
                    (Option.map Array.ofList theory.modes)
                    theory.Heuristics
                    (perLayer |> Option.map (fun count -> theory.Couplings, count))
                    (Axis.probes demand.Angles 1e-3)
                    sample
            { theory with
                modes = Some(List.ofArray modes)
                ensemblesPerLayer = Option.orElse theory.ensemblesPerLayer perLayer
                model = Some model
                FittedTo = Some sample },
            None

    let private describe (theory: Theory) : (string * string) list =
        [ if Option.exists hasCouplings theory.model then
              MethodSettings.couplingFit.Record theory.Couplings
          if not theory.Heuristics then
              MethodSettings.noHeuristics.Record true ]

    let formalism: Formalism =
        { Name = "phenomenological"
          Settings = FewModeMethod.formalism.Settings @ [ MethodSettings.couplingFit; MethodSettings.noHeuristics ]
          IsUniform = fun _ -> false
          Settle = settle
          IsGraded = false
          Warnings =
            fun demand sample theory solver ->
                MethodWarnings.ofSchemes demand sample theory @ Agreement.misfit demand sample solver
          Solve = fun sample theory -> solver sample theory.model.Value
          EmptyCavity = fun _ _ _ _ _ -> []
          Notes = fun theory -> notes theory.model.Value
          Describe = describe }
