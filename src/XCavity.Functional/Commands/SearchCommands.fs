namespace XCavity.Functional

/// The commands that search a sample's parameters.
module internal SearchCommands =
    let private seedOf (call: Call) : int = defaultArg (call.Options.Find SearchSpace.seed) 0

    /// The options that choose the method of a level scheme.
    let private ofTheory: Setting list =
        [ Theory.method; MethodSettings.ensembles; MethodSettings.levels; MethodSettings.modes ]

    let fit: Command =
        Call.command
            ("fit", "the parameters that fit the sample file's measurements")
            "examples/fit.yaml --out fitted.yaml --out fit.png"
            [ SearchSpace.seed ]
            (fun call -> orRefuse (Fit.measurements call.Work (seedOf call) (call.Measurements()) call.Template))

    let private ofScheme: Setting list = InstrumentSettings.polarization :: ofTheory

    let private sample (call: Call) : PosteriorOutcome =
        let options = call.Options
        let plain =
            Sampling.standard
            |> Sampling.withSeed (seedOf call)
            |> Option.foldBack Sampling.withSize (options.Find Sampling.size)
        let sampling =
            match
                options.Find AngleChoice.setting,
                defaultArg (options.Find InstrumentSettings.polarization) (Some Polarization.sigma)
            with
            | Some angle, Some polarization ->
                Sampling.withScheme angle (Theory.readOne options Theory.green) polarization plain
            | Some _, None ->
                refuse "--polarization: a level scheme is driven by one polarization, and unpolarized light has none."
            | None, _ ->
                options.Exclude(ofScheme, "without --angle: it belongs to the level scheme, which needs an angle")
                plain
        orRefuse (Posterior.run call.Work sampling (call.Measurements()) call.Template)

    let posterior: Command =
        Call.command
            ("posterior", "error bars for a fit's parameters, and for the level scheme that they give")
            "examples/grown.yaml --angle min1 --out posterior.png"
            [ AngleChoice.setting; yield! ofScheme; Sampling.size; SearchSpace.seed ]
            sample

    /// By default a design may take any of the angles that a rocking curve of its sample shows.
    let private search (call: Call) : obj =
        let options = call.Options
        let shown () =
            let low, high = Axis.bounds (Ranges.anglesFor false 20 (orRefuse (Template.sample call.Template)))
            AngleChoice.between (low * 1.0<mrad>) (high * 1.0<mrad>)
        let goals = Goal.settings |> List.collect options.All
        let conditions =
            Theory.readOne options Theory.green, options.FindOr(AngleChoice.setting, shown), Growth.read options
        match options.Find Frontier.setting with
        | None -> orRefuse (Design.runGrown call.Work (seedOf call) conditions goals call.Template) :> obj
        | Some [ x; y ] -> orRefuse (Frontier.run call.Work (seedOf call) conditions (x, y) goals call.Template) :> obj
        | Some _ -> refuse "--frontier takes two columns, as shift_1_1,decay_1_1."

    let design: Command =
        let settings: Setting list =
            [ AngleChoice.setting
              yield! Seq.cast Goal.settings
              Frontier.setting
              Growth.toleranceSetting
              InstrumentSettings.divergence
              SearchSpace.seed
              yield! ofTheory ]
        Call.command
            ("design", "the cavity that has a wanted level scheme")
            "examples/design.yaml --angle 2:6 --maximize decay_1_1 --out best.yaml"
            settings
            search
