namespace XCavity.Functional

/// One measurement beside its fitted model.
[<Sealed>]
type FitCurve internal (axis: Column, data: float[], model: float[], residuals: float[]) =
    /// The points, under their column's name, as angle_mrad.
    member _.Axis: Column = axis

    /// The measured signal.
    member _.Data: float[] = Array.copy data

    /// The fitted one.
    member _.Model: float[] = Array.copy model

    /// The signed root of each point's cost.
    member _.Residuals: float[] = Array.copy residuals

/// The best parameters, and how well the data fix them.
[<ReferenceEquality>]
type FitOutcome =
    internal
        { Best: Template
          Errors: float[]
          Pairs: float[,]
          MeanCost: float
          Compared: FitCurve list
          Cautions: string list }

    /// The template at the best values.
    member this.Template: Template = this.Best

    /// One standard error for each parameter: 0 for a held one, and the width of its bounds for one that the data do not feel.
    member this.Uncertainties: float[] = Array.copy this.Errors

    /// The correlation between each two parameters.
    member this.Correlations: float[,] = Array2D.copy this.Pairs

    /// The mean cost of a point.
    member this.Cost: float = this.MeanCost

    /// Data, model and residuals of each measurement.
    member this.Curves: FitCurve list = this.Compared

    /// What was assumed, or may be inexact, in the data, the best sample and the search.
    member this.Warnings: string list = this.Cautions

/// Fits that need no good start: a seeded global search inside the bounds, then Levenberg-Marquardt. A seed gives the
/// same result on any number of threads, and a cancelled fit the best result so far.
[<RequireQualifiedAccess>]
module Fit =
    let private effort (dimensions: int) : Effort =
        { Population = min 400 (24 + 8 * dimensions)
          Generations = 30
          Polished = 11 + 2 * min 12 dimensions
          Hops = 1 + min 8 (dimensions / 2) }

    /// (JᵀJ)⁻¹, from the slopes of a model whose noise is 1. A parameter that the data do not fix gets the width of its bounds.
    let private outcome
        (work: Work)
        (space: SearchSpace)
        (evened: float[] -> float[])
        (meanCost: float)
        (best: Candidate)
        : FitOutcome =
        let columns = LeastSquares.jacobian evened (0.0, 1.0) 1e-5 None best.Point
        let covariance, unfelt = LeastSquares.covariance columns
        let isLoose i = unfelt[i] || covariance[i, i] > 0.25
        let places =
            space.Template.All
            |> Array.map (fun p -> space.Free |> Array.tryFindIndex (fun free -> free.Key = p.Key))

        { Best = Template.moved (SearchSpace.values space best.Point) space.Template
          Errors =
            places
            |> Array.map (
                Option.fold
                    (fun _ i -> SearchSpace.span space.Free[i] * (if unfelt[i] then 1.0 else sqrt covariance[i, i]))
                    0.0
            )
          Pairs =
            Array2D.init places.Length places.Length (fun a b ->
                match places[a], places[b] with
                | _ when a = b -> 1.0
                | Some i, Some j when covariance[i, i] * covariance[j, j] > 0.0 ->
                    covariance[i, j] / sqrt (covariance[i, i] * covariance[j, j])
                | _ -> 0.0)
          MeanCost = meanCost
          Compared = []
          Cautions =
            (space.Template.Build(SearchSpace.values space best.Point)).Warnings
            @ SearchSpace.stopWarning work
            @ SearchSpace.boundWarnings space best.Point
            @ [ for i, p in Array.indexed space.Free do
                    if isLoose i then
                        $"The data do not fix {p.Key}." ] }

    /// A function of the parameters as one of the unit cube. It must work at the start; elsewhere, a point that is no
    /// valid sample gives NaN, which the search keeps away from.
    let private onCube (space: SearchSpace) (compute: Map<string, float> -> Sample -> float[]) : float[] -> float[] =
        if space.Free.Length = 0 then
            refuse
                "No parameter has min and max, so there is nothing to fit. Give bounds under parameters, as top: {value: 3, min: 1, max: 5}."
        let strictly (point: float[]) =
            let values = SearchSpace.values space point
            compute values (space.Template.Build values)
        let count = (strictly (SearchSpace.start space)).Length
        if count < space.Free.Length then
            refuse $"{count} points cannot fix {space.Free.Length} parameters."
        fun point -> SearchSpace.orElse (Array.create count nan) (fun () -> strictly point)

    let private polish (work: Work) (residuals: float[] -> float[]) (start: float[]) : Candidate =
        LeastSquares.minimize work residuals (0.0, 1.0) (200, 1e-12) start

    let private search (work: Work) (seed: int) (space: SearchSpace) (residuals: float[] -> float[]) : Candidate =
        let roughly = LeastSquares.minimize work residuals (0.0, 1.0) (25, 1e-3)
        let found =
            GlobalSearch.minimize
                work
                seed
                (effort space.Free.Length)
                (residuals >> LeastSquares.cost)
                roughly
                (SearchSpace.start space)
        let best = polish work residuals found.Point
        if best.Cost = infinity then
            refuse "The residuals are no finite numbers anywhere inside the bounds."
        best

    /// Minimizes the sum of squares of any residuals, each in units of its own standard error. The function gets every
    /// parameter's value and the sample, and is called on many threads.
    let residuals
        (work: Work)
        (seed: int)
        (residualsAt: Map<string, float> -> Sample -> Result<float[], InputError>)
        (template: Template)
        : Result<FitOutcome, InputError> =
        attempt (fun () ->
            let space = SearchSpace.create template
            let residuals = onCube space (fun values -> residualsAt values >> orRefuse)
            let best = search work seed space residuals
            outcome work space residuals (best.Cost / float (residuals best.Point).Length) best)

    /// Rounds in which the weights of log costs follow their scatter. Two or three usually do.
    [<Literal>]
    let private MostRounds = 20

    /// The log cost knows no errors, so each such measurement is weighted by its own scatter, in the search as in the
    /// errors. That scatter is known only at the optimum, so the two are found in turn.
    let private jointly (work: Work) (seed: int) (space: SearchSpace) (measured: Measurement[]) : FitOutcome =
        let models =
            onCube space (fun values sample -> measured |> Array.collect (Measurement.model values sample))
        let starts = measured |> Array.scan (fun start m -> start + m.Signal.Length) 0
        let each (transform: Measurement -> float[] -> float[]) (point: float[]) =
            let all = models point
            measured
            |> Array.mapi (fun i m ->
                if System.Double.IsNaN all[0] then
                    Array.create m.Signal.Length nan
                else
                    transform m all[starts[i] .. starts[i + 1] - 1])
        let weighted (noises: float[]) (transform: Measurement -> float[] -> float[]) =
            each transform >> Array.map2 (fun noise -> Array.map (fun x -> x / noise)) noises >> Array.concat
        let points = float (Array.last starts)
        let scatter (m: Measurement) (residuals: float[]) =
            let freedom = float residuals.Length * max 0.1 (1.0 - float space.Free.Length / points)
            if m.Cost = Cost.Logarithmic then
                max 1e-16 (sqrt (LeastSquares.cost residuals / freedom))
            else
                1.0
        let rec settle (noises: float[]) (best: Candidate) (rounds: int) =
            let found = Array.map2 scatter measured (each Measurement.residuals best.Point)
            let isSettled = measured.Length = 1 || Array.forall2 (fun a b -> abs (log (a / b)) < 1e-3) noises found
            if isSettled || rounds = 0 then
                found, best
            else
                settle found (polish work (weighted found Measurement.residuals) best.Point) (rounds - 1)
        let guessed = Array.map Measurement.guessedNoise measured
        let noises, best =
            settle guessed (search work seed space (weighted guessed Measurement.residuals)) MostRounds
        let cost = LeastSquares.cost (Array.concat (each Measurement.residuals best.Point))
        outcome work space (weighted noises Measurement.evened) (cost / points) best

    /// A measurement at the best values, and its warnings there.
    let private compare (best: Template) (measurement: Measurement) : FitCurve * string list =
        let values = Template.values best
        let sample = best.Build values
        let prepared, model =
            Measurement.prepare values sample measurement, Measurement.model values sample measurement
        let axis =
            match
                prepared.Observable.Dimensions
                |> List.tryFindBack (fun each -> measurement.Rows.IsNone && each.Axis.Count = int64 model.Length)
            with
            | Some along -> Column.ofArray along.Header (defaultArg measurement.Nominal (Axis.scaled along.Axis 1.0))
            | None -> Column.computed "index" model.Length (fun row -> float (row + 1))
        FitCurve(axis, measurement.Signal, model, Measurement.residuals measurement model),
        measurement.Cautions
        @ (Prepared.outcome Work.serial prepared.Observable.Dimensions prepared).Warnings

    /// Fits the parameters that have bounds to all measurements at once.
    let measurements
        (work: Work)
        (seed: int)
        (measured: Measurement list)
        (template: Template)
        : Result<FitOutcome, InputError> =
        attempt (fun () ->
            if measured.IsEmpty then
                refuse "There is nothing to fit. List the data files under measurements in the sample file."
            List.iter Measurement.require measured
            let start = Template.values template
            let settled = Array.ofList measured |> Array.map (Measurement.settled start (template.Build start))
            let found = jointly work seed (SearchSpace.create template) settled
            let curves, warnings = settled |> List.ofArray |> List.map (compare found.Best) |> List.unzip
            { found with
                Compared = curves
                Cautions = List.distinct (List.concat warnings @ found.Cautions) })
