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
        let e = scene.Beam.Polarization
        let stack = LayerFormalism.forField scene.Sample detuning depths
        fun angle ->
            Interior.field form stack e (angle, detuning) depths
            |> Array.map (fun (sigma, pi) -> abs2 sigma + abs2 pi, conj e.Sigma * sigma + conj e.Pi * pi)

    let private evaluate (scene: Scene) : Findings =
        let isPi = scene.Beam.Polarization = Polarization.pi
        let isPure = isPi || scene.Beam.Polarization = Polarization.sigma
        let detuning = scene.TryValues(Heading.detuning, 1.0) |> Option.map Array.head
        let depths = scene.Values(Heading.depth, 1.0)
        let withIntensity = Array.map (fun (e: Complex) -> abs2 e, e)
        let at =
            match scene.Solver.Basis, detuning with
            | Basis.Waves form, Some _ when form.Value <> Form.Scalar -> ofBoth scene form.Value detuning depths
            | Basis.Waves _, _ when not isPure -> ofBoth scene Form.Scalar detuning depths
            | Basis.Waves _, _ ->
                fun angle -> withIntensity (LayerFormalism.fieldAt scene.Sample isPi angle detuning depths)
            // Of the theories of level schemes, only the Green's function gets as far as this.
            | Basis.Levels _, Some value when isPure && not isPi ->
                fun angle -> withIntensity (Green.fieldAt scene.Sample scene.Ensembles angle value depths)
            | Basis.Levels _, _ -> LayerMethod.noField ()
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
              if detuning.IsSome then
                  Dimension.Detuning(Axis.single detuning.Value).IfSeveral ]
        { Observable.Define("field", Need.Field, dimensions, evaluate) with
            Honours = [ InstrumentSettings.polarization ]
            Warnings = fun asked sample -> Agreement.roughness asked.Demand sample @ Rocking.lineLeftOutIfTuned sample }

    let private read (options: Options) : Observable =
        let angles = AxisSettings.angles options Need.Field AxisSettings.firstMinimum
        profile
            angles
            (options.Find AxisSettings.detuning |> Option.map (Syntax.only "--detuning"))
            (options.FindOr(AxisSettings.depth, fun () -> Ranges.depthsFor options.Context.Warn angles options.Sample))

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
