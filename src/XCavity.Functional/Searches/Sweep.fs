// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// An observable over a grid of parameters, the last fastest, and then over its own axes. Any stretch of its rows can be
/// computed anywhere, and has the same bits.
[<ReferenceEquality>]
type Sweep =
    internal
        {
            template: Template
            Varied: (string * Axis<1>) list
            Observable: Observable
            /// The minimum or the mode of each sample that stands for the observable's angles.
            Landmark: Landmark option
            /// Where samples differ in their number of rows, as with modes: the first row of each, and the total.
            Starts: int64[] option
            /// The observable of the first sample at its first angle. Every other has as many rows and columns.
            First: Lazy<Outcome>
            warnings: Warning list
        }

    /// The template, with each varied parameter held at its first value.
    member this.Template: Template = this.template

    /// The headings of the varied parameters, then those of the observable's own columns.
    member this.Headings: Heading list =
        [ for name, _ in this.Varied -> if name = Heading.energy.Name then Heading.energy else Heading.plain name "" ]
        @ (this.First.Value.Columns |> List.map _.Heading)

    /// The names of those columns.
    member this.ColumnNames: string list = this.Headings |> List.map _.Name

    /// Their units.
    member this.ColumnUnits: string list = this.Headings |> List.map _.Unit

    /// For each of those columns, the words that its numbers 1, 2, … stand for, as for a material; else none.
    member this.ColumnWords: string list list =
        [ for name, _ in this.Varied -> this.Words name ] @ (this.First.Value.Columns |> List.map _.Names)

    member internal this.Words(name: string) : string list =
        (this.template.All |> Array.find (fun p -> p.Name = name)).Choices

    member internal this.Describe(name: string, value: float) : string =
        if (this.Words name).IsEmpty then show value else (this.Words name)[int value - 1]

    member internal this.Samples: int64 =
        this.Varied |> List.fold (fun count (_, axis) -> count * axis.Count) 1L

    member internal this.Angles: int64 =
        if this.Landmark.IsSome then 1L else this.Observable.Demand.Angles.Count
    member internal this.RowsPerAngle: int64 = int64 this.First.Value.Columns.Head.Count

    /// The number of rows.
    member this.Rows: int64 =
        match this.Starts with
        | Some starts -> Array.last starts
        | None -> this.Samples * this.Angles * this.RowsPerAngle

    /// The lengths of the leading columns that span a grid, the last running fastest; empty where none do.
    member this.Shape: int64 list =
        match this.First.Value.Shape with
        | [] -> []
        | _ when this.Starts.IsSome -> []
        | _ :: inner ->
            [ for _, axis in this.Varied do
                  axis.Count
              if this.Angles > 1L || not inner.IsEmpty then
                  this.Angles
              yield! List.map int64 inner ]

    /// What was assumed, or may be inexact: each kind once, with the first sample that has it. Of more than 256
    /// samples, the grid's corners and 256 others spread over it are looked at, so that every part has the same warnings.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings

    /// All that is needed to compute it again, under the names of the command's options.
    member this.Settings: (string * string) list =
        let written =
            match this.Observable.Varying with
            | Some(options, _) ->
                [ for name, value in options.Given -> name, string value ]
                |> List.filter (fun (_, text) -> text.Contains '$')
            | None -> []
        let own =
            this.First.Value.Settings
            |> List.filter (fun setting -> fst setting <> "angle" && setting <> ("polarization", "sigma"))
            |> List.filter (fun (option, _) -> written |> List.forall (fst >> (<>) option))
            |> List.append written
        let print (name: string, axis: Axis<1>) =
            if (this.Words name).IsEmpty then
                Axis.print axis
            else
                String.concat "," [ for number in Axis.scaled axis 1.0 -> this.Describe(name, number) ]
        [ "vary", String.concat " " [ for varied in this.Varied -> $"{fst varied}={print varied}" ]
          if (this.Observable.TryAxis Heading.angle).IsSome then
              "angle",
              (if this.Landmark.IsSome then
                   string this.Landmark.Value
               else
                   Axis.print this.Observable.Demand.Angles)
          yield! this.Observable.OwnSettings |> List.filter (fst >> (=) "angle")
          if this.Observable.Kind <> "scheme" then
              "of", this.Observable.Kind
          // A choice that is left open is made for each sample, so the first one's does not describe the sweep.
          for option, text in List.except this.First.Value.Theory.Settings own do
              // Long lists too are written out, since parts are told apart by their settings.
              option, defaultArg (this.First.Value.TryAxis option |> Option.map Axis.print) text
          yield! (Prepared.asked None this.Observable).Settings ]

/// Sweeps.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Sweep =
    /// The samples whose warnings are gathered.
    [<Literal>]
    let private Surveyed = 256L

    /// The varied values of one sample of the grid.
    let private valuesAt (sweep: Sweep) (index: int64) : (string * float) list =
        (sweep.Varied, index)
        ||> List.mapFoldBack (fun (name, axis) rest -> (name, Axis.item (rest % axis.Count) axis), rest / axis.Count)
        |> fst

    let private place (sweep: Sweep) (named: (string * float) list) : string =
        "At " + Text.list [ for name, value in named -> $"{name} = {sweep.Describe(name, value)}" ]

    let private prepareAt (work: Work) (sweep: Sweep) (named: (string * float) list) : Prepared =
        let values =
            Template.tie sweep.template (List.foldBack ((<||) Map.add) named (Template.values sweep.template))
        let first = sweep.Observable
        let sample = sweep.template.Build values
        let here =
            match first.Varying with
            | Some(_, at) ->
                { at values with
                    Dimensions = first.Dimensions
                    Theory = first.Theory
                    Varying = first.Varying }
            | None -> first
        let observable =
            match sweep.Landmark with
            | Some landmark -> Observable.atLandmark landmark sample here
            | None -> Observable.atAngles first.Demand.Angles here
        Prepared.prepare (Work.inner work) observable sample

    let private corners (sweep: Sweep) : int64 list =
        ([ 0L ], sweep.Varied)
        ||> List.fold (fun found (_, axis) ->
            [ for index in List.truncate 32 found do
                  yield! [ index * axis.Count; index * axis.Count + axis.Count - 1L ] ])

    /// One method serves every row: four coupled waves, if any corner of the grid needs them.
    let private withOneMethod (work: Work) (sweep: Sweep) : Sweep =
        let isWide (index: int64) =
            SearchSpace.orElse false (fun () -> (prepareAt work sweep (valuesAt sweep index)).Theory = Theory.wideAngle)
        if sweep.Observable.Theory.IsSome || not sweep.Observable.Demand.SeesNuclei then
            sweep
        else
            { sweep with
                Observable =
                    Observable.withTheory
                        (if List.exists isWide (corners sweep) then Theory.wideAngle else Theory.layers)
                        sweep.Observable }

    let private survey (work: Work) (sweep: Sweep) : Warning list =
        let total = sweep.Samples
        // Steps of the golden ratio fall on every axis evenly, where equal steps could keep to one row.
        let spread =
            if total <= Surveyed then
                [ 0L .. total - 1L ]
            else
                [ for i in 1L .. Surveyed -> int64 (float i * 0.6180339887498949 % 1.0 * float total) ]
        let warningsAt (index: int64) =
            let named = valuesAt sweep index
            // A sample that is refused says so when its rows are computed.
            [ for warning in SearchSpace.orElse [] (fun () -> (prepareAt work sweep named).WarningDetails) ->
                  warning, index, named ]
        let found =
            Work.map work warningsAt (corners sweep @ spread |> List.distinct |> List.sort |> Array.ofList)
        [ for _, same in found |> List.concat |> List.groupBy (fun (warning, _, _) -> warning.Wording) ->
              let warning, _, named = same.Head
              let isEverywhere =
                  same.Length = found.Length && same |> List.forall (fun (text, _, _) -> text = warning)
              if isEverywhere then
                  warning
              else
                  Warning.at (place sweep named + (if same.Length > 1 then " and elsewhere" else "")) warning ]

    /// `visit values prepared angles` for each sample that has some of `count` points, which are pairs of a sample and an angle.
    let private overPoints
        (work: Work)
        (sweep: Sweep)
        (first: int64, count: int)
        (visit: float[] -> Prepared -> Axis<mrad> -> 'T)
        : 'T[] =
        let piece = max 1 (min 64 (count / 16))
        let perSample = sweep.Angles
        let atSample (index: int64) (start: int64, angles: int) =
            let named = valuesAt sweep index
            within (fun () -> place sweep named) (fun () ->
                let prepared = prepareAt work sweep named
                let observable = prepared.Observable
                // An average over the divergence shares its nodes among the angles, so there each must stand alone.
                let step = if observable.Beam.divergence = 0.0<mrad> then angles else 1
                [| for offset in 0..step .. angles - 1 ->
                       visit
                           [| for _, value in named -> value |]
                           prepared
                           (Axis.part (start + int64 offset) step observable.Demand.Angles) |])
        Work.init work ((count + piece - 1) / piece) (fun task ->
            [| for point in task * piece .. min count ((task + 1) * piece) - 1 -> first + int64 point |]
            |> Array.groupBy (fun point -> point / perSample)
            |> Array.collect (fun (index, points) -> atSample index (points[0] % perSample, points.Length)))
        |> Array.concat

    let private outcomeAt (work: Work) (prepared: Prepared) (angles: Axis<mrad>) : Outcome =
        Prepared.outcome (Work.inner work) (Observable.atAngles angles prepared.Observable).Dimensions prepared

    /// The samples whose rows are counted beforehand.
    [<Literal>]
    let private MostCounted = 100_000L

    /// Shards and resuming go by rows. So where their number differs among the samples, all are counted first.
    let private counted (work: Work) (sweep: Sweep) : Sweep =
        if sweep.Samples > MostCounted then
            tooLarge
                $"A sweep of {sweep.Observable.Kind} has a limit of {showCount (float MostCounted)} samples, since it counts the rows of each first."
        let counts =
            overPoints work sweep (0L, int sweep.Samples) (fun _ prepared angles ->
                (outcomeAt work prepared angles).Columns.Head.Count)
        { sweep with
            Starts = Some(counts |> Array.scan (fun start count -> start + int64 count) 0L) }

    /// A number holds its parameter. A material's axis counts its choices from 1.
    let internal atFirst (family: Template) (name: string, axis: Axis<1>) : Template =
        match family.All |> Array.tryFind (fun p -> p.Name = name && not p.Choices.IsEmpty) with
        | Some p ->
            if
                Axis.probes axis 1.0
                |> Array.exists (fun number -> not (List.contains number [ 1.0 .. float p.Choices.Length ]))
            then
                refuse $"{name} is a material. Vary it by names, as {name}={System.String.Join(',', p.Choices)}."
            Template.moved (Map [ name, Axis.item 0L axis ]) family
        | None -> orRefuse (Template.withValue name (Axis.item 0L axis) family)

    /// The work does the first point, the survey for warnings and any count of rows, with no progress.
    let internal make
        (job: Work)
        (varied: (string * Axis<1>) list)
        (landmark: Landmark option)
        (observable: Observable)
        (template: Template)
        : Result<Sweep, InputError> =
        attempt (fun () ->
            let work = Work.quiet job
            if varied.IsEmpty then
                refuse "A sweep needs a parameter to vary, as --vary top=1:3:21."
            for name, count in List.countBy fst varied do
                if count > 1 then
                    refuse $"{name} is varied twice."
            if landmark.IsSome && (observable.TryAxis Heading.angle).IsNone then
                refuse $"This `{observable.Kind}` has no single angle, so it cannot follow {landmark.Value}."
            Prepared.requireUniform observable
            requirePoints (
                varied
                |> List.fold (fun count (_, axis) -> count * float (Axis.required axis).Count) observable.Points
            )
            let blank =
                { template = List.fold atFirst template varied
                  Varied = varied
                  Observable = observable
                  Landmark = landmark
                  Starts = None
                  First = lazy (invalidOp "The first point is being computed.")
                  warnings = [] }
                |> withOneMethod work
            let first = (overPoints work blank (0L, 1) (fun _ -> outcomeAt work))[0]
            let sweep = { blank with First = lazy first; warnings = survey work blank }
            if (List.distinct sweep.ColumnNames).Length < sweep.ColumnNames.Length then
                refuse $"A varied parameter has the name of one of the {observable.Kind}'s columns. Rename it."
            if observable.Kind = "modes" || observable.Kind = "minima" then
                counted work sweep
            else
                sweep)

    /// Only the first point and the warnings are computed yet. With `minimum`, each sample is taken at that rocking minimum
    /// of its own, counted from 1, and not at the observable's angles. A material's axis counts its choices from 1.
    let create
        (varied: (string * Axis<1>) list)
        (minimum: int option)
        (observable: Observable)
        (template: Template)
        : Result<Sweep, InputError> =
        make Work.everyCore varied (Option.map Landmark.Minimum minimum) observable template

    /// `create` with each sample at a minimum or a mode of its own.
    let createAt
        (varied: (string * Axis<1>) list)
        (angle: AngleChoice)
        (observable: Observable)
        (template: Template)
        : Result<Sweep, InputError> =
        match angle with
        | AtLandmark landmark -> make Work.everyCore varied (Some landmark) observable template
        | Between _ ->
            attempt (fun () -> refuse "A sweep follows a minimum or a mode. Other angles belong to its observable.")

    let private requireStretch (first: int64) (count: int) (total: int64) : unit =
        if first < 0L || count < 0 || first + int64 count > total then
            refuse $"The sweep has {total} rows, so it has no {count} from row {first} on."

    /// A table has one number of levels. One level for each ensemble helps only where the lines change, and not the layers.
    let private refuseChange (sweep: Sweep) (prepared: Prepared) : unit =
        let layers (sample: Sample) =
            sample.layers
            |> Array.filter (fun layer -> layer.Material.Resonance.IsSome && layer.Thickness > 0.0<nm>)
            |> Array.length
        let first = layers sweep.First.Value.Sample
        let here = layers prepared.Sample
        if first <> here then
            refuse
                $"The number of resonant layers changes from {first} to {here}, and the table with it. Sweep each number by itself, or sweep the spectrum with --of spectrum."
        elif
            sweep.Observable.Need = Need.Scheme
            && not prepared.Theory.IsUnsplit
            && sweep.Observable.Kind <> "excite"
        then
            refuse
                "The number of lines changes across the grid, and the table with it. Sweep each part by itself, or give --levels ensembles."
        else
            refuse "The number of levels changes across the grid, and the table with it. Sweep each part by itself."

    /// `count` rows from row `first` on, counted from 0. Each has the numbers of `ColumnNames`.
    let rows (work: Work) (first: int64) (count: int) (sweep: Sweep) : Result<float[][], InputError> =
        attempt (fun () ->
            requireStretch first count sweep.Rows
            let width = sweep.First.Value.Columns.Length
            let perAngle = sweep.RowsPerAngle
            let toRows (values: float[]) (prepared: Prepared) (angles: Axis<mrad>) =
                let columns = Array.ofList (outcomeAt work prepared angles).Columns
                if
                    columns.Length <> width
                    || (sweep.Starts.IsNone && int64 columns[0].Count <> angles.Count * perAngle)
                then
                    refuseChange sweep prepared
                Array.init columns[0].Count (fun row ->
                    Array.append values (columns |> Array.map (fun column -> column[row])))
            // The point that holds a row, and the first row of that point.
            let locate (row: int64) =
                match sweep.Starts with
                | Some starts ->
                    Array.findIndexBack (fun start -> start <= row) starts |> fun point -> int64 point, starts[point]
                | None -> row / perAngle, row / perAngle * perAngle
            if count = 0 then
                [||]
            else
                let (firstPoint, start), (lastPoint, _) = locate first, locate (first + int64 count - 1L)
                let all = Array.concat (overPoints work sweep (firstPoint, int (lastPoint - firstPoint) + 1) toRows)
                Array.sub all (int (first - start)) count)

    /// Any function of the varied values and the level scheme, for `count` rows of a sweep of schemes from row `first`
    /// on. It is called on many threads.
    let mapSchemes
        (work: Work)
        (first: int64)
        (count: int)
        (evaluate: float[] -> Prepared -> LevelScheme -> Result<'T, InputError>)
        (sweep: Sweep)
        : Result<'T[], InputError> =
        attempt (fun () ->
            if sweep.Observable.Kind <> "scheme" then
                refuse $"This is a sweep of `{sweep.Observable.Kind}`, so its rows are no level schemes."
            requireStretch first count sweep.Rows
            overPoints work sweep (first, count) (fun values prepared angles ->
                Axis.scaled angles 1e-3
                |> Array.map (Solver.schemes prepared.Solver >> evaluate values prepared >> orRefuse))
            |> Array.concat)
