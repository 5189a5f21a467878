namespace XCavity.Functional

/// The field against the depth.
[<RequireQualifiedAccess>]
module Field =
    let private evaluate (scene: Scene) : Findings =
        let isPi = scene.Beam.Polarization = Polarization.pi
        if not isPi && scene.Beam.Polarization <> Polarization.sigma then
            unsupported "The field is computed for sigma or for pi, not for a mix of the two."
        let detuning = scene.TryValues("detuning", 1.0) |> Option.map Array.head
        let depths = scene.Values("depth", 1.0)
        let field =
            Work.map scene.Work (fun angle -> scene.Solver.Field isPi angle detuning depths) scene.Angles
            |> Array.concat
        Findings.Of(Column.ofArray "intensity" (Array.map abs2 field) :: Column.ofComplex "E" field)

    /// |E|² and E for an incident amplitude of 1, with the nuclei at a detuning or off resonance. For π it is the
    /// magnetic field. Depths may lie in the ambient and the substrate, and rough interfaces are always graded.
    let profile (angles: Axis<mrad>) (detuning: float<gamma> option) (depths: Axis<nm>) : Observable =
        let dimensions =
            [ Dimension.Angle(angles).IfSeveral
              Dimension.Of("depth", "depth_nm", depths)
              for at in Option.toList detuning do
                  Dimension.Detuning(Axis.single at).IfSeveral ]
        { Observable.Define("field", Need.Field, dimensions, evaluate) with
            Honours = [ "polarization" ]
            Doubts = fun asked -> Agreement.roughness asked.Demand }

    let private read (options: Options) (sample: Sample) : Observable =
        let detuning =
            if options.Has "detuning" then
                options.Number("detuning", Scales.detunings sample)
            else
                None
        profile
            (options.FewAngles(Need.Field, sample))
            (detuning |> Option.map ((*) 1.0<gamma>))
            (options.AxisOr("depth", Scales.depths, fun () -> Ranges.depths sample))

    let internal entries: Entry list = [ { Name = "field"; Along = None; Read = read } ]
