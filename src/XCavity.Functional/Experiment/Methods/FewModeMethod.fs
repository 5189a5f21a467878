namespace XCavity.Functional

open System

/// Few-mode theory as a method.
module internal FewModeMethod =
    /// Modes beyond these cost more than a default should.
    [<Literal>]
    let private MostModes = 600

    /// The estimated seconds of one core up to which more modes are tried unasked: for one trial, and for the job.
    [<Literal>]
    let private TrialSeconds = 3.0

    [<Literal>]
    let private JobSeconds = 60.0

    let private solver (sample: Sample) (modes: int list) (emitters: ModeBox -> Ensemble[] * float[][]) : Solver =
        LayerMethod.ofSchemes sample (fun stack ->
            let box = ModeProjection.box stack (Array.ofList modes)
            FewMode.schemes box (emitters box))

    /// t, and the two factors of r = S_bg·S_io: the scattering of the background, and that of the chosen modes.
    let private emptyCavity
        (theory: Theory)
        (solver: Solver)
        (work: Work)
        (channels: Channels)
        (angles: float[])
        : Column list =
        let box = ModeProjection.box solver.Stack (Array.ofList theory.modes.Value)
        let split = lazy (Work.map work (FewMode.splitAt box) angles)
        LayerMethod.transmitted solver work channels angles
        @ Column.parts Heading.background angles.Length (fun row -> fst split.Value[row])
        @ Column.parts Heading.inputOutput angles.Length (fun row -> snd split.Value[row])

    /// Modes 1 to N, for an N past the fastest wave in the box.
    let private modesInReach (demand: Demand) (sample: Sample) : int =
        let stack = OpticalStack.graded sample
        let fastest = OpticalStack.normalWaveNumber stack (1e-3 * Axis.reach demand.Angles)
        let count = 4.0 + ceil (fastest * OpticalStack.thickness stack / Math.PI)
        if count > float MostModes then
            tooLarge
                $"This stack holds about {showCount count} modes at these angles, and no more than {MostModes} are chosen unasked. Give --modes, or use the method green."
        int count

    /// The seconds of one core for one angle, with so many detunings there. The continuum has about as many effective
    /// ensembles as half waves of the highest mode fit into its layers, and reducing a scheme grows as its levels cubed.
    let private secondsPerAngle
        (stack: OpticalStack)
        (perLayer: int option)
        (modes: int list)
        (detunings: float)
        : float =
        let count = float modes.Length
        let levelsOf = Ensembles.levelsOf stack
        let ensembles (deposits: Deposit[]) =
            let height = deposits |> Array.collect _.Pieces |> Array.sumBy (fun (_, height, _) -> height)
            match perLayer with
            | Some each -> float each * float deposits.Length
            | None ->
                min count (float (List.max modes) * height / OpticalStack.thickness stack + 6.0 * float deposits.Length)
        let kinds = stack.Deposits.Value |> Array.groupBy _.Kind
        let rows = kinds |> Array.sumBy (snd >> ensembles)
        let levels = kinds |> Array.sumBy (fun (kind, deposits) -> ensembles deposits * float levelsOf[kind])
        1e-9
        * (count * count * (4.0 * float stack.Slabs.Length + rows)
           + levels * levels * (3.0 * levels + detunings))

    /// The seconds of one core for one angle of the job, and for all of it. A divergence adds nodes around the angles.
    let private seconds
        (demand: Demand)
        (stack: OpticalStack)
        (perLayer: int option)
        (modes: int list)
        : float * float =
        let each =
            match demand.Need, demand.Detunings with
            | Need.EmptyCavity, _ ->
                1e-9 * float modes.Length ** 2.0 * (4.0 * float stack.Slabs.Length + float modes.Length)
            | _, Some detunings -> secondsPerAngle stack perLayer modes (float detunings.Count)
            | Need.TimeResponse, _ -> secondsPerAngle stack perLayer modes 5000.0
            | _ -> secondsPerAngle stack perLayer modes 0.0
        let nodes =
            if demand.Beam.divergence > 0.0<mrad> then
                100.0 + 3.0 * float demand.Angles.Count
            else
                0.0
        each, each * (float demand.Angles.Count + nodes)

    let private requireAffordable (demand: Demand) (sample: Sample) (perLayer: int option) (modes: int list) : unit =
        let each, all = seconds demand (OpticalStack.graded sample) perLayer modes
        let mend = "Use the method green, which gives the same result far faster, or fewer --modes."
        requireSeconds $"With {modes.Length} modes, one angle" mend Limits.SilentSeconds each
        requireSeconds $"With {modes.Length} modes, this" mend Limits.Seconds all

    /// The continuum tends to the layer formalism as 1/N³, and is taken to 1e-3. Thin ensembles tend to the Green's
    /// function only as 1/N, and are taken to 1e-2. The search stops short where more modes would cost too much.
    let private converged (work: Work) (demand: Demand) (sample: Sample) (perLayer: int option) : int * string option =
        let limit, allowed =
            match perLayer with
            | Some count -> GreenMethod.solver sample count, 1e-2
            | None -> Convergence.exactly sample, 1e-3
        let distance = Convergence.distance work 8 demand limit
        let trial (count: int) =
            2.0 * float (min 16L demand.Angles.Count) * secondsPerAngle limit.Stack perLayer [ 1..count ] 500.0
        let isAffordable (count: int) =
            trial count <= TrialSeconds && snd (seconds demand limit.Stack perLayer [ 1..count ]) <= JobSeconds
        let rec search (count: int) =
            let gap = distance (solver sample [ 1..count ] (FewMode.emitters perLayer))
            let next = min MostModes (count * 3 / 2)
            if Convergence.error gap > 0.5 * allowed && next > count && isAffordable next then
                search next
            elif gap.Relative > Convergence.Tolerance then
                count,
                Some
                    $"Modes 1-{count} are still off by {FormattableString.Invariant(Agreement.describe gap)}. Give more, or use the method green."
            else
                count, None
        let least = modesInReach demand sample
        requireAffordable demand sample perLayer [ 1..least ]
        requireSeconds "Choosing the modes" "Use the method green, or give --modes." Limits.SilentSeconds (trial least)
        search least

    let private settle (work: Work) (demand: Demand) (sample: Sample) (theory: Theory) : Theory * string option =
        let modes, shortfall =
            match theory.modes, demand.Need with
            | _, Need.Field -> LayerMethod.noField ()
            | Some given, _ -> given, None
            | None, Need.EmptyCavity -> [ 1 .. modesInReach demand sample ], None
            | None, _ ->
                let count, shortfall = converged work demand sample theory.ensemblesPerLayer
                [ 1..count ], shortfall
        requireAffordable demand sample theory.ensemblesPerLayer modes
        { theory with modes = Some modes }, shortfall

    let formalism: Formalism =
        { GreenMethod.formalism with
            Name = "few-mode"
            Settings = [ MethodSettings.ensembles; MethodSettings.modes ]
            IsUniform = fun theory -> theory.modes.IsSome
            Settle = settle
            EmptyCavity = emptyCavity
            Warnings =
                GreenMethod.warnings (
                    Some(fun _ _ ->
                        $"""More {Mention "modes"} or {Mention "ensembles"} bring it nearer, and the method green needs no modes.""")
                )
            Solve = fun sample theory -> solver sample theory.modes.Value (FewMode.emitters theory.ensemblesPerLayer) }

    /// For a continuum whose density and resonance vary with the depth.
    let varying (profile: DepthProfile) : Formalism =
        { formalism with
            Settings = [ MethodSettings.modes ]
            Warnings = GreenMethod.warnings None
            Solve = fun sample theory -> solver sample theory.modes.Value (fun box -> Continuum.varying box profile)
            Describe = fun _ -> [ "profile", "given in code" ] }
