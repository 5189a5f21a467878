namespace XCavity.Functional

/// A theory in the short form that `Spectra.spectrum` and `TimeSpectra.response` take. `Theory` holds these and more.
/// What is None is chosen so that the result converges.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Method =
    /// The exact layer formalism.
    | Layers
    /// The Green's function, with so many ensembles per resonant layer.
    | Green of ensembles: int option
    /// Few-mode theory with these modes, and thin ensembles or, with None, the continuum.
    | FewMode of modes: int list option * ensembles: int option
    /// Few-mode theory for a continuum whose density and resonance vary with depth.
    | FewModeProfile of modes: int list * profile: DepthProfile
    /// The phenomenological model, fitted to this sample.
    | Phenomenological of model: PhenomenologicalModel

/// The theories, and their choices. A theory is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Theory =
    /// Every method that has a name.
    let internal formalisms: Formalism list =
        [ LayerMethod.formalism
          WideAngleMethod.formalism
          GreenMethod.formalism
          FewModeMethod.formalism
          PhenomenologicalMethod.formalism ]

    /// The theory where none is asked for. With a sample, four coupled waves stand in where the layers would be 1% off.
    let internal byDefault (sample: Sample option) (demand: Demand) : Theory =
        if demand.Need = Need.Scheme then
            GreenMethod.formalism.Open
        elif
            demand.SeesNuclei
            && sample
               |> Option.exists (fun known -> MethodWarnings.needsWideAngle known (MethodWarnings.largestAngle demand))
        then
            WideAngleMethod.formalism.Open
        else
            LayerMethod.formalism.Open

    /// The sample as a method sees it, which is the one that a named angle belongs to. Fields are always graded.
    let internal seenBy (formalism: Formalism option) (need: Need) (sample: Sample) : Sample =
        let isGraded = if formalism.IsSome then formalism.Value.IsGraded else need = Need.Scheme
        let tuned = if need = Need.EmptyCavity then sample else Stacking.forNuclei sample
        if isGraded || need = Need.Field then { tuned with Model = Graded } else tuned

    /// The exact layer formalism.
    let layers: Theory = LayerMethod.formalism.Open

    /// Four coupled waves, for any pure multipole at any angle up to 90°.
    let wideAngle: Theory = WideAngleMethod.formalism.Open

    /// The Green's function. Left open, a level scheme has one ensemble per layer, and a spectrum or a time response as
    /// many as it takes to agree with the layer formalism.
    let green: Theory = GreenMethod.formalism.Open

    /// Few-mode theory. Without a number of ensembles, a level scheme has one per layer, and a spectrum or a time
    /// response takes the continuum.
    let fewMode: Theory = FewModeMethod.formalism.Open

    /// The phenomenological model, which is fitted to the rocking curve over the angles asked for. `heuristics`
    /// switches r_disp and r_env on. Left open, its modes are the minima up to the largest angle, and one more.
    let phenomenological (couplings: CouplingFit) (heuristics: bool) : Theory =
        { PhenomenologicalMethod.formalism.Open with
            Couplings = couplings
            Heuristics = heuristics }

    /// The theory with these modes, counted from 1.
    let withModes (modes: int list) (theory: Theory) : Theory =
        { theory with
            modes = Some(List.sort (List.distinct modes))
            model = None
            FittedTo = None }

    /// The theory with each resonant layer cut into so many ensembles.
    let withEnsembles (perLayer: int) (theory: Theory) : Theory =
        { theory with ensemblesPerLayer = Some perLayer; model = None; FittedTo = None }

    /// The theory whose level schemes have one level for each ensemble: those that the same nuclei would have with no
    /// hyperfine interaction, shift or broadening.
    let byEnsembles (theory: Theory) : Theory = { theory with IsUnsplit = true }

    /// Few-mode theory for a continuum whose density and resonance vary with the depth.
    let fewModeProfile (modes: int list) (profile: DepthProfile) : Theory =
        withModes modes (FewModeMethod.varying profile).Open

    /// The same theory in the long form.
    let ofMethod (method: Method) : Theory =
        match method with
        | Method.Layers -> layers
        | Method.Green ensembles -> { green with ensemblesPerLayer = ensembles }
        | Method.FewMode(modes, ensembles) ->
            Option.foldBack withModes modes { fewMode with ensemblesPerLayer = ensembles }
        | Method.FewModeProfile(modes, profile) -> fewModeProfile modes profile
        | Method.Phenomenological model -> { PhenomenologicalMethod.formalism.Open with model = Some model }

    /// The theory, if its modes and ensembles are sound and its method has a use for them.
    let validate (theory: Theory) : Result<Theory, InputError> =
        attempt (fun () ->
            theory.modes |> Option.iter (Modes.validate >> ignore)
            theory.ensemblesPerLayer |> Option.iter Ensembles.requireCount
            if theory.modes.IsSome && not (theory.Formalism.Takes MethodSettings.modes) then
                refuse $"The method {theory.Name} has no modes."
            if theory.ensemblesPerLayer.IsSome && not (theory.Formalism.Takes MethodSettings.ensembles) then
                refuse $"The method {theory.Name} has no ensembles."
            theory)

    let internal method: Setting<Formalism list> =
        let named = [ for formalism in formalisms -> formalism.Name, formalism ]
        let syntax = Syntax.words |> Syntax.convert (List.map (Text.choose "method" named)) (List.map _.Name)
        { syntax with Choices = List.map fst named }
        |> Setting.create
            "method"
            "NAME"
            $"{Text.list (List.map fst named)}; `spectrum` overlays a list, as layers,green"

    /// The option `method`, and those of every method.
    let internal settings: Setting list = method :: List.distinct (formalisms |> List.collect _.Settings)

    /// The theories that the options list, or else the fallback's method. An option that none of them takes is refused.
    let internal read (options: Options) (fallback: Theory) : Theory list =
        let chosen = defaultArg (options.Find method) [ fallback.Formalism ]
        let names (some: Formalism list) = some |> List.map _.Name
        for setting in settings.Tail do
            let taking = List.filter (fun (formalism: Formalism) -> formalism.Takes setting)
            if options.Has setting && (taking chosen).IsEmpty then
                let owners = String.concat " or " (names (taking formalisms))
                options.Exclude(
                    [ setting ],
                    $"with the method {method.Syntax.Print chosen}: it belongs to the method {owners}"
                )
        [ for formalism in chosen ->
              let ifTaken (setting: Setting<'T>) =
                  if formalism.Takes setting then options.Find setting else None
              { formalism.Open with
                  ensemblesPerLayer = ifTaken MethodSettings.ensembles
                  modes = ifTaken MethodSettings.modes
                  IsUnsplit = defaultArg (options.Find MethodSettings.levels) fallback.IsUnsplit
                  Couplings = defaultArg (ifTaken MethodSettings.couplingFit) WholeMap
                  Heuristics = ifTaken MethodSettings.noHeuristics <> Some true } ]

    /// The one theory that the options describe.
    let internal readOne (options: Options) (fallback: Theory) : Theory =
        match read options fallback with
        | [ single ] -> orRefuse (validate single)
        | _ -> refuse "Only `spectrum` compares several methods. Give one."
