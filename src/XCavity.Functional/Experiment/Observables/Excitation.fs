namespace XCavity.Functional

open System
open System.Numerics

/// The nuclei beyond the linear regime. All of it is for unsplit lines, and assumes one parallel wave vector.
/// A pulse area or a Rabi frequency is that of the most strongly driven ensemble.
[<RequireQualifiedAccess>]
module Excitation =
    /// `run` gives a scheme's state at each point of the inner axis.
    let private define
        (angles: Axis<mrad>, inner: Dimension)
        (settings: (string * string) list)
        (run: Scene -> LevelScheme -> 'State[])
        (columns: 'State[] -> Column list)
        : Observable =
        let evaluate (scene: Scene) =
            Findings.Of(columns (scene.Angles |> Array.collect (scene.Solver.Scheme >> run scene)))
        { Observable.Define("excite", Need.Scheme, [ Dimension.Angle(angles).IfSeveral; inner ], evaluate) with
            Honours = []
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
        let settings =
            [ "pulse-area", Text.number area
              for numbers in Option.toList nuclei do
                  "nuclei", String.Join(',', numbers) ]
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
        define
            (angles, Dimension.Time times)
            [ "drive-time", Axis.print knots; "drive-rabi", Axis.print rabi ]
            run
            (inTime false)

    /// The mean field's spectrum under a constant drive. Where the response is bistable, it is the branch reached by
    /// raising the drive from 0.
    let saturated (rabi: float<gamma>) (angles: Axis<mrad>) (detunings: Axis<gamma>) : Observable =
        let columns (states: SteadyState[]) =
            [ Column.ofItems Heading.reflectance (fun (state: SteadyState) -> abs2 state.Reflection) states
              yield! Column.parts Heading.reflection states.Length (fun row -> states[row].Reflection)
              for l in 0 .. states[0].Populations.Length - 1 do
                  Column.computed (Heading.excitation (l + 1)) states.Length (fun row -> states[row].Populations[l]) ]
        let run (scene: Scene) = MeanField.steady scene.Work (float rabi) scene.Detunings
        define (angles, Dimension.Detuning detunings) [ "rabi", Text.number (float rabi) ] run columns

    let private read (options: Options) (sample: Sample) : Observable =
        let angles = options.FewAngles(Need.Scheme, sample)
        let times (suggest: unit -> Axis<ns>) = options.AxisOr("time", Scales.times sample, suggest)
        match
            options.Number("rabi", Scales.detunings sample),
            options.Axis<ns>("drive-time", Scales.times sample),
            options.Axis<gamma>("drive-rabi", Scales.numbers)
        with
        | Some rabi, _, _ ->
            options.Exclude(
                [ "time"; "pulse-area"; "nuclei"; "drive-time"; "drive-rabi" ],
                "with --rabi, which gives the mean field's steady state"
            )
            saturated (rabi * 1.0<gamma>) angles (Spectra.readDetunings options sample angles)
        | None, Some knots, Some rabi ->
            options.Exclude(
                [ "pulse-area"; "nuclei"; "detuning" ],
                "with a drive's envelope, which the mean field follows on resonance"
            )
            tabulated knots rabi angles (times (fun () -> Spaced(0.0, 2.0 * snd (Axis.bounds knots), 401L)))
        | None, None, None ->
            options.Exclude([ "detuning" ], "with a short pulse; it belongs to --rabi")
            match options.Number("pulse-area", Scales.halfTurns) with
            | Some area ->
                times (fun () -> orRefuse (Ranges.times (Some(Axis.item 0L angles)) sample))
                |> afterPulse area (options.Wholes "nuclei") angles
            | None ->
                refuse
                    "Say how the nuclei are excited: --pulse-area 0.9 for a short pulse, --rabi for a constant drive, or --drive-time with --drive-rabi."
        | _ -> refuse "A drive's envelope needs both --drive-time and --drive-rabi."

    let internal entries: Entry list = [ { Name = "excite"; Kinds = []; Read = read } ]
