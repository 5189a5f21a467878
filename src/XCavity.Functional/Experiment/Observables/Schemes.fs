namespace XCavity.Functional

open System

/// The level scheme against the angle.
[<RequireQualifiedAccess>]
module Schemes =
    let private atEachAngle (scene: Scene) : LevelScheme[] =
        let angles = scene.Angles
        let first = scene.Solver.Scheme angles[0]
        requirePointsInMemory (float angles.Length * (2.0 * float first.Count ** 2.0 + 8.0))
        Work.init scene.Work angles.Length (fun i -> if i = 0 then first else scene.Solver.Scheme angles[i])

    let private describe (sample: Sample) (index: int) (level: Level) : string =
        let depth = (float level.Depth).ToString("0.###", Globalization.CultureInfo.InvariantCulture)
        let line = if level.Transition = "" then "" else ", " + level.Transition
        $"Level {index + 1}: {sample.Films[level.Layer].Material.Name} in layer {level.Layer + 1}, at {depth} nm{line}"

    /// R0, r0, each shift_i_j and decay_i_j in γ, and the drive_i of the beam's polarization, with levels counted from 1.
    let over (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let schemes = atEachAngle scene
            let rows = lazy (schemes |> Array.map (SchemeColumns.values scene.Beam.Polarization))
            let columns =
                SchemeColumns.names schemes[0]
                |> Array.mapi (fun i name -> Column.computed name schemes.Length (fun row -> rows.Value[row][i]))
            // The first of a scheme's columns is its angle, which the axis gives.
            { Findings.Of(Array.tail columns) with
                Notes = lazy (List.mapi (describe scene.Sample) schemes[0].Levels)
                Schemes = schemes }
        { Observable.Define("scheme", Need.Scheme, [ Dimension.Angle angles ], evaluate) with
            Honours = [ "polarization" ] }

    /// The poles of r at each angle, widest first, from the beam's polarization into the analyzer's or the same one.
    let poles (angles: Axis<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let rows =
                [| for angle, scheme in Array.zip (scene.Values("angle", 1.0)) (atEachAngle scene) do
                       for pole in LevelScheme.polesOf scene.Beam.Channels scheme -> angle, pole |]
            let column (name: string) (value: float * Pole -> float) = Column.ofArray name (Array.map value rows)
            { Findings.Of
                  [ column "angle_mrad" fst
                    column "shift_gamma" (fun (_, pole) -> float pole.Shift)
                    column "width_gamma" (fun (_, pole) -> float pole.Width)
                    yield! Column.ofComplex "residue" [| for _, pole in rows -> pole.Residue |] ] with
                OwnShape = Some [] }
        { Observable.Define("poles", Need.Scheme, [ Dimension.Angle angles ], evaluate) with
            Honours = [ "polarization"; "analyzer" ] }

    let internal entries: Entry list =
        [ { Name = "scheme"
            Along = None
            Read = fun options sample -> over (options.Angles(sample, fun () -> orRefuse (Ranges.angles 500 sample))) }
          { Name = "poles"
            Along = None
            Read = fun options sample -> poles (options.FewAngles sample) } ]
