namespace XCavity.Functional

open System.Numerics

/// The field against the depth.
[<RequireQualifiedAccess>]
module Field =
    /// |E|² summed over both polarizations, and the incoming one's E, where the two have to be solved together.
    let private ofBoth
        (scene: Scene)
        (form: Form)
        (detuning: float option)
        (depths: float[])
        : float -> (float * Complex)[] =
        let e, graded = scene.Beam.Polarization, OpticalStack.graded scene.Sample
        LayerFormalism.requireDepths depths
        let stack =
            match detuning with
            | Some at ->
                Stacking.requireOnResonance scene.Sample
                LayerFormalism.following (Stacking.transition scene.Sample) graded at
            | None -> graded
        fun angle ->
            Interior.field form stack e (angle, detuning) depths
            |> Array.map (fun (sigma, pi) -> abs2 sigma + abs2 pi, conj e.Sigma * sigma + conj e.Pi * pi)

    let private evaluate (scene: Scene) : Findings =
        let isPi = scene.Beam.Polarization = Polarization.pi
        let isPure = isPi || scene.Beam.Polarization = Polarization.sigma
        let detuning = scene.TryValues(Heading.detuning, 1.0) |> Option.map Array.head
        let depths = scene.Values(Heading.depth, 1.0)
        let at =
            match
                scene.Solver.Equation
                |> Option.map (fun form ->
                    if detuning.IsSome && scene.Solver.Stack.Multipole.IsSome then form.Value else Form.Scalar)
            with
            | Some form when form <> Form.Scalar || not isPure -> ofBoth scene form detuning depths
            | _ when isPure ->
                fun angle -> scene.Solver.Field isPi angle detuning depths |> Array.map (fun e -> abs2 e, e)
            | _ -> LayerMethod.noField ()
        let points = Work.map scene.Work at scene.Angles |> Array.concat
        Findings.Of(
            Column.ofItems Heading.fieldIntensity fst points
            :: Column.parts Heading.field points.Length (Array.get points >> snd)
        )

    /// |E|² and E for an incident amplitude of 1, with the nuclei at a detuning or off resonance. For π it is the
    /// magnetic field. |E|² is summed over both polarizations, and E is the incoming one's.
    /// Depths may lie in the ambient and the substrate, and rough interfaces are always graded.
    let profile (angles: Axis<mrad>) (detuning: float<gamma> option) (depths: Axis<nm>) : Observable =
        let dimensions =
            [ Dimension.Angle(angles).IfSeveral
              Dimension.Of(Heading.depth, depths)
              for at in Option.toList detuning do
                  Dimension.Detuning(Axis.single at).IfSeveral ]
        { Observable.Define("field", Need.Field, dimensions, evaluate) with
            Honours = [ InstrumentSettings.polarization ]
            Warnings = fun asked -> Agreement.roughness asked.Demand }

    let private read (options: Options) : Observable =
        profile
            (AxisSettings.angles options Need.Field AxisSettings.firstMinimum)
            (options.Find AxisSettings.detuning
             |> Option.map (fun axis ->
                 placed (fun () -> Place.Option AxisSettings.detuning.Name) (fun () -> Syntax.only axis)))
            (options.FindOr(AxisSettings.depth, fun () -> Ranges.depths options.Sample))

    let internal entries: CatalogEntry list =
        [ { Name = "field"
            Summary = "the field against the depth"
            Example = "--angle min1 --out field.png"
            Settings =
              [ AxisSettings.angle
                AxisSettings.depth
                AxisSettings.detuning
                AxisSettings.energy
                InstrumentSettings.polarization
                Theory.method
                MethodSettings.ensembles ]
            Kinds = []
            Read = read } ]
