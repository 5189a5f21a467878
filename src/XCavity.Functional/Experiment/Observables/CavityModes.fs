namespace XCavity.Functional

open System.Numerics

/// The cavity's own modes as a table.
[<RequireQualifiedAccess>]
module CavityModes =
    /// `before` modes lie below the first.
    let private listed (before: int) (modes: Quasimode list) (more: Column list) : Findings =
        let all = Array.ofList modes
        let column (heading: Heading) (value: Quasimode -> float) = Column.ofItems heading value all
        { Findings.Of
              [ Column.counting (before + 1) all.Length
                column Heading.angle (fun mode -> 1e3 * mode.Theta.Real)
                column Heading.modeWidth (fun mode -> 1e3 * float mode.Width)
                yield! Column.parts Heading.modeResidue all.Length (fun row -> all[row].Weight * 1e3)
                column Heading.quality _.Quality
                column Heading.propagationLength (fun mode -> 1e-3 * float mode.PropagationLength)
                column Heading.outcoupling _.Outcoupling
                Column.named
                    Heading.coupling
                    [| "under"; "critical"; "over" |]
                    (all |> Array.map (fun mode -> 1.0 + float (int mode.Coupling)))
                yield! more ] with
            OwnShape = Some []
            Modes = modes
            Warnings =
                [ if all.Length = 0 then
                      Warning.plain
                          "no-modes"
                          "There is no mode in this range that is narrower than a quarter of its angle."
                  for mode in modes |> List.filter (_.IsResolved >> not) |> List.truncate 1 do
                      Warning.create
                          "coinciding-modes"
                          $"Modes at {1e3 * mode.Theta.Real:G8} mrad coincide to 12 digits. They share their residue equally." ] }

    /// The modes from one angle to another, by rising angle: index, angle_mrad, width_mrad, the residue in mrad, quality,
    /// length_um, outcoupling and coupling. The index counts from the stack's lowest mode.
    let between (first: float<mrad>) (last: float<mrad>) : Observable =
        let low, high = 1e-3 * float (min first last), 1e-3 * float (max first last)
        let evaluate (scene: Scene) =
            List.iter requireAngle [ low; high ]
            let find = Quasimodes.within scene.Work scene.Solver.Stack
            let modes = find (low, high)
            match attempt (fun () -> find (0.0, low)) with
            | Ok below -> listed below.Length modes []
            | Error _ ->
                { listed 0 modes [] with
                    Notes = lazy [ "Too many modes lie below this range, so the index counts from its start." ] }
        { Observable.Define("modes", Need.EmptyCavity, [], evaluate) with
            OwnSettings =
                [ AxisSettings.angle.Name,
                  $"{Text.number (float (min first last))}:{Text.number (float (max first last))}" ] }

    /// The graded stack's modes up to `highest`, each with its share of shift_i_j and decay_i_j at an angle, in γ, and
    /// with the rest_shift_i_j and rest_decay_i_j that it and the modes below it leave over. Each ensemble is one level.
    let sharesAt (angle: float<mrad>) (highest: float<mrad>) : Observable =
        let evaluate (scene: Scene) =
            let shares =
                ModeShares.compute scene.Work scene.Ensembles (1e-3 * float highest) scene.Angles[0] scene.Sample
            let pairs =
                [ for i in 0 .. shares.Whole.Length - 1 do
                      for j in i .. shares.Whole.Length - 1 -> i, j ]
            let own (i: int, j: int) = [| for _, rows in shares.Parts -> rows[i][j] |]
            let rests (i: int, j: int) = Array.scan (-) (shares.Whole[i][j]) (own (i, j))
            let columns (name: Heading -> Heading) (values: int * int -> Complex[]) =
                [ for i, j in pairs do
                      Column.ofItems (name (Heading.shift (i + 1) (j + 1))) (fun (k: Complex) -> k.Real) (values (i, j))
                      Column.ofItems
                          (name (Heading.decay (i + 1) (j + 1)))
                          (fun (k: Complex) -> -2.0 * k.Imaginary)
                          (values (i, j)) ]
            let describe (i: int, j: int) =
                let whole = shares.Whole[i][j]
                let rest = Array.last (rests (i, j))
                $"In all, shift_{i + 1}_{j + 1} is {roughly whole.Real} γ and decay_{i + 1}_{j + 1} {roughly (-2.0 * whole.Imaginary)} γ. These modes leave a remainder of {roughly rest.Real} γ and {roughly (-2.0 * rest.Imaginary)} γ."
            { listed 0 (List.map fst shares.Parts) (columns id own @ columns Heading.rest (rests >> Array.tail)) with
                Notes = lazy (List.map describe (List.truncate 10 pairs)) }
        { Observable.Define("modes", Need.Scheme, [ Dimension.Angle(Axis.single angle).IfSeveral ], evaluate) with
            Theory = Some(Theory.byEnsembles Theory.green) }

    /// Here first:last is a range to search, and needs no count.
    let private angle: Setting<Axis<mrad>> =
        let help = "a range of grazing angles in mrad, as 2:6, or one angle; also deg, min3 or mode2"
        Syntax.axis (AxisSettings.scaleOf Heading.angle) (Some 2)
        |> Setting.create AxisSettings.angle.Name "AXIS" help

    let private read (options: Options) : Observable =
        let shown () =
            1.0<mrad> * Axis.reach (orRefuse (Ranges.angles 2 options.Sample))
        let angles (need: Need) =
            options.Of(AxisSettings.seen options need).Find angle
            |> Option.map (Axis.validateAngles >> orRefuse)
        let search (low: float<mrad>) (high: float<mrad>) =
            options.Exclude(
                [ MethodSettings.ensembles; MethodSettings.levels ],
                "with a range of angles: it belongs to the shares at one angle"
            )
            between low high
        match angles Need.EmptyCavity with
        | None -> search 0.0<mrad> (shown ())
        | Some range when range.Count > 1L ->
            let low, high = Axis.bounds range
            search (low * 1.0<mrad>) (high * 1.0<mrad>)
        | Some _ when options.Sample.Transition.IsNone ->
            refuse
                "One angle asks for each mode's share of the level scheme, and the sample has no resonance. For the modes alone give a range, as --angle 2:6."
        | Some _ ->
            let theory = Theory.readOne options (Theory.byEnsembles Theory.green)
            if theory.Formalism <> GreenMethod.formalism || not theory.IsUnsplit then
                refuse
                    "The modes' shares are those of the Green's function for unsplit nuclei. Leave --method and --levels out."
            let single = Axis.item 0L (angles Need.Scheme).Value
            sharesAt single (min 1500.0<mrad> (max (shown ()) (2.0 * single)))

    let internal entries: CatalogEntry list =
        [ { Name = "modes"
            Summary = "the cavity's own modes in a range of angles; at one angle, each one's share of the scheme"
            Example = "--angle 2:6 --out modes.png"
            Settings = [ angle; AxisSettings.energy; Theory.method; MethodSettings.ensembles; MethodSettings.levels ]
            Kinds = []
            Read = read } ]
