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

    /// (JᵀJ)⁻¹, with each residual divided by its `noise`. A parameter that the data do not fix gets the width of its bounds.
    let private outcome
        (work: Work)
        (space: SearchSpace)
        (residuals: float[] -> float[])
        (noise: float[] -> float[])
        (best: Candidate)
        : FitOutcome =
        let here = residuals best.Point
        let columns =
            LeastSquares.jacobian residuals (0.0, 1.0) 1e-5 None best.Point
            |> Array.map (Array.map2 (fun sigma x -> x / sigma) (noise here))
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
          MeanCost = best.Cost / float here.Length
          Compared = []
          Cautions =
            (space.Template.Build(SearchSpace.values space best.Point)).Warnings
            @ SearchSpace.stopWarning work
            @ SearchSpace.boundWarnings space best.Point
            @ [ for i, p in Array.indexed space.Free do
                    if isLoose i then
                        $"The data do not fix {p.Key}." ] }

    /// Minimizes the sum of squares of any residuals. `noise` gives their standard deviations at the best point.
    let private leastSquares
        (work: Work)
        (seed: int)
        (template: Template)
        (residualsAt: Map<string, float> -> Sample -> float[])
        (noise: float[] -> float[])
        : FitOutcome =
        let space = SearchSpace.create template

        if space.Free.Length = 0 then
            refuse
                "No parameter has min and max, so there is nothing to fit. Give bounds under parameters, as top: {value: 3, min: 1, max: 5}."

        let strictly point =
            let values = SearchSpace.values space point
            residualsAt values (template.Build values)

        let count = (strictly (SearchSpace.start space)).Length

        if count < space.Free.Length then
            refuse $"{count} points cannot fix {space.Free.Length} parameters."

        let residuals point =
            SearchSpace.orElse (Array.create count nan) (fun () -> strictly point)
        let polish budget = LeastSquares.minimize work residuals (0.0, 1.0) budget
        let found =
            GlobalSearch.minimize
                work
                seed
                (effort space.Free.Length)
                (residuals >> LeastSquares.cost)
                (polish (25, 1e-3))
                (SearchSpace.start space)
        let best = polish (200, 1e-12) found.Point

        if best.Cost = infinity then
            unreadable "The residuals are no finite numbers anywhere inside the bounds."

        outcome work space residuals noise best

    /// Minimizes the sum of squares of any residuals, each in units of its own standard error. The function gets every
    /// parameter's value and the sample, and is called on many threads.
    let residuals
        (work: Work)
        (seed: int)
        (residualsAt: Map<string, float> -> Sample -> Result<float[], InputError>)
        (template: Template)
        : Result<FitOutcome, InputError> =
        attempt (fun () ->
            leastSquares work seed template (fun values -> residualsAt values >> orRefuse) (Array.map (fun _ -> 1.0)))

    /// The log cost knows no errors, so its own scatter stands in for them.
    let private noise (measured: Measurement[]) (residuals: float[]) : float[] =
        let isLog =
            measured |> Array.collect (fun m -> Array.create m.Signal.Length (m.Cost = Cost.Logarithmic))
        let squares = Array.zip isLog residuals |> Array.filter fst |> Array.map (fun (_, r) -> r * r)
        let scatter = if squares.Length > 0 then max 1e-16 (sqrt (Array.average squares)) else 1.0
        isLog |> Array.map (fun log -> if log then scatter else 1.0)

    /// A measurement at the best values, and its warnings there.
    let private compare (best: Template) (measurement: Measurement) : FitCurve * string list =
        let values = Template.values best
        let sample = best.Build values
        let prepared, model =
            Measurement.prepare values sample measurement, Measurement.model values sample measurement
        let axis =
            match
                prepared.Observable.Dimensions
                |> List.tryFindBack (fun each -> each.Axis.Count = int64 model.Length)
            with
            | Some along -> Column.ofArray along.Header (defaultArg measurement.Nominal (Axis.scaled along.Axis 1.0))
            | None -> Column.computed "index" model.Length (fun row -> float (row + 1))
        FitCurve(axis, measurement.Signal, model, Measurement.residuals measurement model),
        measurement.Cautions @ prepared.Warnings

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
            let residualsAt (values: Map<string, float>) (sample: Sample) =
                settled |> Array.collect (fun m -> Measurement.residuals m (Measurement.model values sample m))
            let found = leastSquares work seed template residualsAt (noise settled)
            let curves, warnings = settled |> List.ofArray |> List.map (compare found.Best) |> List.unzip
            { found with
                Compared = curves
                Cautions = List.distinct (List.concat warnings @ found.Cautions) })
