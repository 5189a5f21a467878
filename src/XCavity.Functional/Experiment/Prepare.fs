// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// An observable made ready for one sample: every open choice is made, and every warning is known.
[<ReferenceEquality>]
type Prepared =
    internal
        {
            Observable: Observable
            sample: Sample
            /// The sample that the solver got. Its lines are unsplit if the theory asks for one level for each ensemble.
            Solved: Sample
            theory: Theory
            Solver: Solver
            warnings: Lazy<Warning list>
            /// Why an open choice does not reach its tolerance, if it does not.
            Shortfall: string option
            holdsAtAnyAngle: bool
        }

    /// The sample.
    member this.Sample: Sample = this.sample

    /// The theory, with its open choices made.
    member this.Theory: Theory = this.theory

    /// What was assumed, or may be inexact.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings.Value

    /// Whether no choice was made for the observable's own angles, so that its level schemes serve at any angle.
    member this.HoldsAtAnyAngle: bool = this.holdsAtAnyAngle

/// Evaluating what has been prepared.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Prepared =
    /// The most points in one part of a streamed outcome.
    [<Literal>]
    let private PartSize = 1048576L

    let private requireSound (observable: Observable) (sample: Sample) : unit =
        for dimension in observable.Dimensions do
            Axis.required dimension.Axis |> ignore
        requirePoints observable.Points
        Axis.validateAngles observable.Demand.Angles |> orRefuse |> ignore
        observable.Demand.Detunings |> Option.iter (Axis.reach >> requireRange "A detuning in γ" -1e30 1e30)
        Beam.require observable.Beam
        for each in InstrumentSettings.all do
            if not (List.contains each.Setting observable.Honours) && (each.Recorded observable).IsSome then
                refuse $"`{observable.Kind}` has no use for the beam's {each.Setting.Name}."
        if observable.Beam.isUnpolarized && observable.Need = Need.Scheme then
            refuse $"`{observable.Kind}` gives amplitudes, and unpolarized light has none. Give one polarization."
        match observable.Need with
        | Need.Spectra
        | Need.TimeResponse -> Stacking.requireOnResonance sample
        | Need.Scheme -> Ensembles.requireLayers sample
        | Need.EmptyCavity
        | Need.Field -> ()

    /// The theory before its choices are made. A scheme has one ensemble per layer unless more are asked for.
    let internal asked (sample: Sample option) (observable: Observable) : Theory =
        let theory =
            observable.Theory |> Option.defaultWith (fun () -> Theory.byDefault sample observable.Demand)
        if
            observable.Need = Need.Scheme
            && theory.ensemblesPerLayer.IsNone
            && theory.Formalism.Takes MethodSettings.ensembles
        then
            { theory with ensemblesPerLayer = Some 1 }
        else
            theory

    /// Level schemes of many samples are comparable only if nothing was chosen for each.
    let internal requireUniform (observable: Observable) : unit =
        let theory = asked None observable
        if observable.Need = Need.Scheme && not (theory.Formalism.IsUniform theory) then
            refuse "Across many samples the scheme needs the method green, or few-mode with its --modes given."

    /// A sample file warns of a parameter that it does not use. These are the warnings that an option makes wrong.
    let private usedByOptions (observable: Observable) : Warning list =
        match observable.Varying with
        | Some(options, _) -> List.map Template.idleWarning (List.ofSeq options.Parameters)
        | None -> []

    /// The one way from a sample to a solver. Every calculation, measurement, design and sweep takes it, so all make the
    /// same choices and give the same warnings. Those are worked out only when they are read.
    let internal prepare (work: Work) (observable: Observable) (given: Sample) : Prepared =
        let tuned = if observable.Need = Need.EmptyCavity then given else Stacking.forNuclei given
        let isUnsplit = observable.Theory |> Option.exists _.IsUnsplit
        if isUnsplit && observable.Need <> Need.Scheme then
            refuse $"--levels ensembles belongs to level schemes, and `{observable.Kind}` needs the lines as they are."
        let sample = if isUnsplit then Stacking.unsplit tuned else tuned
        requireSound observable sample
        let demand = observable.Demand
        let theory = orRefuse (Theory.validate (asked (Some sample) observable))
        let settled, shortfall = theory.Formalism.Settle work demand sample theory
        let solver = theory.Formalism.Solve sample settled
        SignalViews.require demand sample solver
        { Observable = observable
          sample = tuned
          Solved = sample
          theory = settled
          Solver = solver
          warnings =
            lazy
                (List.except (usedByOptions observable) sample.warnings
                 @ theory.Formalism.Warnings demand sample theory solver
                 @ SignalViews.warnings demand sample
                 @ observable.Warnings observable sample)
          Shortfall = shortfall
          holdsAtAnyAngle = theory.Formalism.IsUniform theory }

    /// For the functions that return bare numbers, with no place for a warning: a choice that falls short is an error.
    let internal strictly (theory: Theory) (observable: Observable) (sample: Sample) : Prepared =
        let prepared = prepare Work.everyCore { observable with Theory = Some theory } sample
        prepared.Shortfall |> Option.iter notConverged
        prepared

    /// The mean of the intensities that two polarizations give, without their amplitudes.
    let private mixed (sigma: Findings) (pi: Findings) : Findings =
        let columns =
            [ for a, b in List.zip sigma.Columns pi.Columns do
                  if a.Heading.Role <> ColumnRole.Amplitude then
                      Column.computed a.Heading a.Count (fun row -> 0.5 * (a[row] + b[row])) ]
        { sigma with Columns = columns; Warnings = List.distinct (sigma.Warnings @ pi.Warnings) }

    let internal findings (work: Work) (dimensions: Dimension list) (prepared: Prepared) : Findings =
        requirePointsInMemory { prepared.Observable with Dimensions = dimensions }.Points
        let beam = prepared.Observable.Beam
        let by (job: Work) (incoming: Beam) =
            prepared.Observable.Evaluate
                { Work = job
                  Sample = prepared.Solved
                  Solver = prepared.Solver
                  Theory = prepared.Theory
                  Path = prepared.Observable.Path
                  Beam = incoming
                  Averaging = prepared.Observable.Averaging
                  Signal = prepared.Observable.Signal
                  Dimensions = dimensions }
        if beam.isUnpolarized then
            let each (polarization: Polarization) =
                { Beam.withPolarization polarization beam with isUnpolarized = true }
            mixed
                (by (Work.part 0.0 0.5 work) (each Polarization.sigma))
                (by (Work.part 0.5 1.0 work) (each Polarization.pi))
        else
            by work beam

    /// The column that a detector measures. A rocking curve in transmission has R beside it.
    let internal signalOf (prepared: Prepared) (found: Findings) : Column =
        let heading = fst (Signal.headings prepared.Observable.Signal)
        defaultArg (found.Columns |> List.tryFind (fun column -> column.Heading = heading)) found.Columns.Head

    /// Each axis as a column, the last running fastest.
    let private axisColumns (dimensions: Dimension list) : Column list =
        let count = dimensions |> List.fold (fun count each -> count * int each.Axis.Count) 1
        (count, dimensions)
        ||> List.mapFold (fun outer dimension ->
            let values = lazy (Axis.scaled dimension.Axis 1.0)
            let stride = outer / int dimension.Axis.Count
            Column.computed dimension.Heading count (fun row -> values.Value[row / stride % values.Value.Length]),
            stride)
        |> fst

    let private settings (prepared: Prepared) : (string * string) list =
        let observable = prepared.Observable
        [ for dimension in observable.Dimensions do
              match dimension.Axis with
              | Listed values when values.Length > 1000 -> dimension.Heading.Option, "the values in this table"
              | axis when dimension.Heading = Heading.angle && not dimension.HasColumn ->
                  Heading.angle.Option, Axis.print axis + " mrad"
              | axis -> dimension.Heading.Option, Axis.print axis
          yield! observable.OwnSettings
          yield! prepared.theory.Settings
          let isSigma = observable.Beam.Polarization = Polarization.sigma && not observable.Beam.IsUnpolarized
          if isSigma && List.contains<Setting> InstrumentSettings.polarization observable.Honours then
              InstrumentSettings.polarization.Record(Some Polarization.sigma)
          yield! InstrumentSettings.all |> List.choose (fun each -> each.Recorded observable) ]

    /// No passive sample reflects more than it receives, so such a result shows that its model has failed.
    let private gain (columns: Column list) : Warning list =
        [ for power in columns |> List.filter (fun column -> column.Heading = Heading.reflectance) do
              let mutable most = 0.0
              for row in 0 .. power.Count - 1 do
                  most <- max most power[row]
              if most > 1.0 + 1e-6 then
                  Warning.create
                      "gain"
                      $"R reaches {most:G7}, and no real sample exceeds 1: the model of roughness, or the method, does not hold here." ]

    /// The outcome for these axes, which may be only a part of those of the observable.
    let internal outcome (work: Work) (dimensions: Dimension list) (prepared: Prepared) : Outcome =
        let found = findings work dimensions prepared
        let shown = dimensions |> List.filter _.HasColumn
        let columns = found.Columns
        // Signals are computed now, so that a refusal comes back as a value. The other columns wait until they are read.
        for column in columns do
            if column.Heading.Role = ColumnRole.Signal && column.Count > 0 then
                column[0] |> ignore
        { kind = prepared.Observable.Kind
          sample = prepared.sample
          theory = prepared.theory
          beam = prepared.Observable.Beam
          Axes = [ for dimension in dimensions -> dimension.Heading.Option, dimension.Axis ]
          shape = defaultArg found.OwnShape [ for dimension in shown -> int dimension.Axis.Count ]
          columns = (if found.OwnShape.IsSome then [] else axisColumns shown) @ columns
          Signal = (signalOf prepared found).Heading
          settings = lazy (settings prepared)
          notes = lazy (found.Notes.Value @ prepared.Theory.Formalism.Notes prepared.Theory)
          warnings = lazy (prepared.WarningDetails @ found.Warnings @ gain columns)
          schemes = found.Schemes
          modes = found.Modes }

    /// The observable at all its points.
    let evaluate (work: Work) (prepared: Prepared) : Result<Outcome, InputError> =
        attempt (fun () -> outcome work prepared.Observable.Dimensions prepared)

    /// Consecutive stretches of a grid, each with its number of points.
    let rec private parts (dimensions: Dimension list) : (Dimension list * int64) seq =
        match dimensions with
        | [] -> [ [], 1L ]
        | outer :: inner ->
            let rows = max 1L (inner |> List.fold (fun rows each -> rows / each.Axis.Count) PartSize)
            seq {
                for start in 0L .. rows .. outer.Axis.Count - 1L do
                    let stretch = Axis.part start rows outer.Axis
                    for rest, points in parts inner -> { outer with Axis = stretch } :: rest, stretch.Count * points
            }

    /// An outcome of any size, in parts of consecutive rows that are computed as they are asked for.
    let stream (work: Work) (prepared: Prepared) : Result<Outcome, InputError> seq =
        seq {
            let share (points: int64) = float points / prepared.Observable.Points
            let finished = ref 0L
            for dimensions, points in parts prepared.Observable.Dimensions do
                let job = Work.part (share finished.Value) (share (finished.Value + points)) work
                finished.Value <- finished.Value + points
                attempt (fun () -> outcome job dimensions prepared)
        }

    /// The level scheme at an angle, with nothing prepared again: the fastest way through many angles.
    let levelScheme (angle: float<rad>) (prepared: Prepared) : Result<LevelScheme, InputError> =
        attempt (fun () -> Solver.schemes prepared.Solver (float angle))

/// Evaluating observables. They are made by `Rocking`, `Field`, `Spectra`, `TimeSpectra`, `Schemes` and `Excitation`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Observable =
    /// By this theory. Without one, level schemes come from the Green's function, and all else from the layers
    /// or, where those would be 1% off, from four coupled waves.
    let withTheory (theory: Theory) (observable: Observable) : Observable = { observable with Theory = Some theory }

    /// As this beam leaves it.
    let withBeam (beam: Beam) (observable: Observable) : Observable = { observable with Beam = beam }

    /// With this signal in place of the reflection.
    let withSignal (signal: Signal) (observable: Observable) : Observable = { observable with Signal = signal }

    /// The same observable at other angles.
    let internal atAngles (angles: Axis<mrad>) (observable: Observable) : Observable =
        { observable with
            Dimensions =
                [ for each in observable.Dimensions ->
                      if each.Heading = Heading.angle then Dimension.Angle angles else each ] }

    /// The same observable at a minimum or a mode of a sample.
    let internal atLandmark (landmark: Landmark) (sample: Sample) (observable: Observable) : Observable =
        let seen = Theory.seenBy (observable.Theory |> Option.map _.Formalism) observable.Need sample
        atAngles (Axis.single (Landmark.angle Work.serial seen landmark)) observable

    /// Makes every open choice for a sample, and gathers every warning.
    let prepare (work: Work) (observable: Observable) (sample: Sample) : Result<Prepared, InputError> =
        attempt (fun () -> Prepared.prepare work observable sample)

    /// The observable of a sample, with the theory's choices and every warning.
    let evaluate (work: Work) (observable: Observable) (sample: Sample) : Result<Outcome, InputError> =
        attempt (fun () -> requirePointsInMemory observable.Points)
        |> Result.bind (fun () -> prepare work observable sample)
        |> Result.bind (Prepared.evaluate work)
