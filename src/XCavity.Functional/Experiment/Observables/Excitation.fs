namespace XCavity.Functional

open System
open System.Numerics

/// The nuclei beyond the linear regime. All of it is for unsplit lines, and assumes one parallel wave vector.
/// A pulse area or a Rabi frequency is that of the most strongly driven ensemble.
[<RequireQualifiedAccess>]
module Excitation =
    let private pulseArea: Setting<float> =
        Syntax.number (fun _ -> Scales.halfTurns)
        |> Setting.create "pulse-area" "A" "of a short pulse, in units of π"

    let private nucleiSetting: Setting<int list> =
        Syntax.words
        |> Syntax.convert (List.map Syntax.readWhole) (List.map string)
        |> Setting.create "nuclei" "LIST" "per ensemble, as 3,2, for the exact solution; by default the mean field"

    let private rabiSetting: Setting<float<gamma>> =
        Syntax.number Scales.detunings
        |> Setting.create "rabi" "X" "the Rabi frequency of a constant drive in γ; gives the saturated spectrum"

    let private driveTime: Setting<Axis<ns>> =
        Syntax.axis Scales.times None
        |> Setting.create "drive-time" "AXIS" "the times of a drive's envelope in ns"

    let private driveRabi: Setting<Axis<gamma>> =
        let help = "its Rabi frequency in γ at each of them; it is linear between, and 0 outside"
        Syntax.axis (fun _ -> Scales.numbers) None |> Setting.create "drive-rabi" "AXIS" help

    /// `run` gives a scheme's state at each point of the inner axis.
    let private define
        (angles: Axis<mrad>, inner: Dimension)
        (settings: (string * string) list)
        (run: Scene -> LevelScheme -> 'State[])
        (columns: 'State[] -> Column list)
        : Observable =
        let evaluate (scene: Scene) =
            Findings.Of(columns (scene.Angles |> Array.collect (Solver.schemes scene.Solver >> run scene)))
        { Observable.Define("excite", Need.Scheme, [ Dimension.Angle(angles).IfSeveral; inner ], evaluate) with
            OwnSettings = settings }

    let private inTime (isExact: bool) (states: Snapshot[]) : Column list =
        let column (heading: Heading) (value: Snapshot -> float) = Column.ofItems heading value states
        [ column Heading.emittedIntensity _.Intensity
          for l in 0 .. states[0].Excitation.Length - 1 do
              column (Heading.excitation (l + 1)) _.Excitation[l]
              yield! Column.parts (Heading.coherence (l + 1)) states.Length (fun row -> states[row].Coherence[l])
          if isExact then
              column Heading.correlation _.Correlation ]

    /// After a short pulse at time 0, whose area is in units of π. With the number of nuclei in each ensemble it is the
    /// exact solution, which also gives g²(0); without, the mean field.
    let afterPulse (area: float) (nuclei: int list option) (angles: Axis<mrad>) (times: Axis<ns>) : Observable =
        let run (scene: Scene) =
            match nuclei with
            | Some numbers -> MasterEquation.pulse scene.Work (Array.ofList numbers) (area * Math.PI) scene.Times
            | None -> MeanField.pulse scene.Work (area * Math.PI) scene.Times
        let settings = pulseArea.Record area :: List.map nucleiSetting.Record (Option.toList nuclei)
        define (angles, Dimension.Time times) settings run (inTime nuclei.IsSome)

    /// The mean field from the ground state, under a complex Rabi frequency in γ; a detuning Δ is a factor exp(−iΔt/τ).
    /// No step may jump the envelope's shortest feature.
    let driven
        (rabi: float<ns> -> Complex)
        (shortestFeature: float<ns>)
        (angles: Axis<mrad>)
        (times: Axis<ns>)
        : Observable =
        let run (scene: Scene) =
            let lifetime = scene.Lifetime * 1.0<ns>
            MeanField.drive scene.Work (fun time -> rabi (time * lifetime)) (shortestFeature / lifetime) scene.Times
        define (angles, Dimension.Time times) [ "drive", "given in code" ] run (inTime false)

    /// The mean field under a Rabi frequency that is given at these knots, linear between them and 0 outside.
    let tabulated (knots: Axis<ns>) (rabi: Axis<gamma>) (angles: Axis<mrad>) (times: Axis<ns>) : Observable =
        let run (scene: Scene) =
            let values (axis: Axis<'U>) = Axis.scaled (Axis.required axis)
            MeanField.tabulated scene.Work (values knots (1.0 / scene.Lifetime)) (values rabi 1.0) scene.Times
        define (angles, Dimension.Time times) [ driveTime.Record knots; driveRabi.Record rabi ] run (inTime false)

    /// The mean field's spectrum under a constant drive. Where the response is bistable, it is the branch reached by
    /// raising the drive from 0.
    let saturated (rabi: float<gamma>) (angles: Axis<mrad>) (detunings: Axis<gamma>) : Observable =
        let columns (states: SteadyState[]) =
            [ Column.ofItems Heading.reflectance (fun (state: SteadyState) -> abs2 state.Reflection) states
              yield! Column.parts Heading.reflection states.Length (fun row -> states[row].Reflection)
              for l in 0 .. states[0].Populations.Length - 1 do
                  Column.computed (Heading.excitation (l + 1)) states.Length (fun row -> states[row].Populations[l]) ]
        let run (scene: Scene) = MeanField.steady scene.Work (float rabi) scene.Detunings
        define (angles, Dimension.Detuning detunings) [ rabiSetting.Record rabi ] run columns

    let private read (options: Options) : Observable =
        let angles = AxisSettings.angles options Need.Scheme AxisSettings.firstMinimum
        let times (suggest: unit -> Axis<ns>) = options.FindOr(AxisSettings.time, suggest)
        match options.Find rabiSetting, options.Find driveTime, options.Find driveRabi, options.Find pulseArea with
        | Some rabi, _, _, _ ->
            options.Exclude(
                [ AxisSettings.time; pulseArea; nucleiSetting; driveTime; driveRabi ],
                "with --rabi, which gives the mean field's steady state"
            )
            let suggest () =
                Ranges.detuningsFor options.Context.Warn (Signal.reflection, 0.0) 401 angles options.Sample
            saturated rabi angles (options.FindOr(AxisSettings.detuning, suggest))
        | None, Some knots, Some rabi, _ ->
            options.Exclude(
                [ pulseArea; nucleiSetting; AxisSettings.detuning ],
                "with a drive's envelope, which the mean field follows on resonance"
            )
            tabulated knots rabi angles (times (fun () -> Spaced(0.0, 2.0 * snd (Axis.bounds knots), 401L)))
        | None, None, None, Some area ->
            options.Exclude([ AxisSettings.detuning ], "with a short pulse; it belongs to --rabi")
            let suggest () =
                Ranges.timesFor options.Context.Warn (Some(Axis.item 0L angles)) infinity options.Sample
            afterPulse area (options.Find nucleiSetting) angles (times suggest)
        | None, None, None, None ->
            refuse
                "Say how the nuclei are excited: --pulse-area 0.9 for a short pulse, --rabi for a constant drive, or --drive-time with --drive-rabi."
        | _ -> refuse "A drive's envelope needs both --drive-time and --drive-rabi."

    let internal entries: CatalogEntry list =
        [ { Name = "excite"
            Summary = "the nuclei beyond the linear regime"
            Example = "--angle min1 --pulse-area 0.9 --nuclei 20"
            Settings =
              [ AxisSettings.angle
                AxisSettings.time
                pulseArea
                nucleiSetting
                rabiSetting
                AxisSettings.detuning ]
              @ [ driveTime; driveRabi; MethodSettings.levels ]
              @ Theory.settings
            Kinds = []
            Read = read } ]
