namespace XCavity.Functional

open System

/// What the search of a fit has found, in the unit cube of its free parameters.
[<NoEquality; NoComparison>]
type internal Optimum =
    {
        Space: SearchSpace
        Best: Candidate
        /// The other local minima that it met, the lowest first. They are polished only roughly.
        Others: Candidate[]
        /// Each in units of its own noise, so that the likelihood is exp(−Σ r²/2). NaN where there is no valid sample.
        Residuals: float[] -> float[]
        /// The model on the scale where its noise is 1.
        Evened: float[] -> float[]
        /// The cost on a cheaper model, with the scales and the backgrounds that suit a point.
        Sketch: float[] -> float
        /// A rough descent on that model.
        Descend: float[] -> Candidate
    }

/// The search of a fit: a seeded global one inside the bounds, then Levenberg-Marquardt.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Optimum =
    let private effort (dimensions: int) : Effort =
        { Population = min 400 (24 + 8 * dimensions)
          Generations = min 30 (8 + 3 * dimensions)
          Polished = 11 + 2 * min 12 dimensions
          Hops = 1 + min 8 (dimensions / 2) }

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
        let invalid = Array.create count nan
        fun point -> SearchSpace.orElse invalid (fun () -> strictly point)

    let private polish (work: Work) (residuals: float[] -> float[]) (start: float[]) : Candidate =
        LeastSquares.minimize work residuals (0.0, 1.0) (200, 1e-12) start

    let private roughly (work: Work) (residuals: float[] -> float[]) (start: float[]) : Candidate =
        LeastSquares.minimize work residuals (0.0, 1.0) (25, 1e-3) start

    /// The local minima, the lowest first. Each descent gets residuals of its own, which may have a memory.
    let private localMinima
        (work: Work)
        (seed: int)
        (cost: float -> float[] -> float)
        (fresh: unit -> float[] -> float[])
        (start: float[])
        : Candidate[] =
        if start.Length = 0 then
            [| { Point = start; Cost = cost infinity start } |]
        else
            GlobalSearch.localMinima
                work
                seed
                (effort start.Length)
                cost
                (fun point -> roughly (Work.inner work) (fresh ()) point)
                start

    let private polished
        (work: Work)
        (space: SearchSpace)
        (residuals: float[] -> float[])
        (found: Candidate[])
        : Optimum =
        let best = polish work residuals found[0].Point
        if best.Cost = infinity then
            refuse "The residuals are no finite numbers anywhere inside the bounds."
        { Space = space
          Best = best
          Others = found[1..]
          Residuals = residuals
          Evened = residuals
          Sketch = residuals >> LeastSquares.cost
          Descend = roughly (Work.inner work) residuals }

    /// Runs the action that comes with a cost, if that is lower than all before it.
    let private whenLowest () : float -> (unit -> unit) -> unit =
        let lowest = ref infinity
        fun cost tell ->
            if cost < lowest.Value then
                lock lowest (fun () ->
                    if cost < lowest.Value then
                        lowest.Value <- cost
                        tell ())

    /// For any residuals, each in units of its own standard error.
    let ofResiduals
        (work: Work)
        (seed: int)
        (space: SearchSpace)
        (residuals: Map<string, float> -> Sample -> float[])
        : Optimum =
        let plain = onCube space residuals
        let report = whenLowest ()
        let told (point: float[]) =
            let found = plain point
            let mean = LeastSquares.cost found / float found.Length
            report mean (fun () ->
                work.Best.Invoke mean
                work.BestValues.Invoke(SearchSpace.values space point))
            found
        localMinima work seed (fun _ -> told >> LeastSquares.cost) (fun () -> told) (SearchSpace.start space)
        |> polished work space plain

    /// So many minima of the cheap model are compared on the exact one.
    [<Literal>]
    let private Finalists = 3

    /// The residuals of some measurements, as a function of the searched coordinates with a memory of its own. `hear` is
    /// told the point, its models and each measurement's unweighted residuals.
    let private shortened
        (shortcut: Shortcut)
        (noises: float[])
        (hear: float[] * Lazy<Shortcut.Model>[] * float[][] -> unit)
        (measured: Measurement[])
        : float[] -> float[] =
        let data = measured |> Array.map _.Data
        let invalid = Array.create (data |> Array.sumBy _.Values.Length) nan
        let models = Shortcut.models shortcut measured
        fun point ->
            SearchSpace.orElse invalid (fun () ->
                let found = models point
                let each = Array.map2 Costs.residuals data (found |> Array.map _.Value.Values)
                hear (point, found, each)
                Array.concat (Array.map2 Costs.over noises each))

    /// A point of the searched coordinates as one of the whole space.
    let private whole (shortcut: Shortcut) (sketches: Measurement[]) (candidate: Candidate) : Candidate =
        let complete () =
            Shortcut.models shortcut sketches candidate.Point
            |> Array.map _.Value
            |> Shortcut.completed shortcut candidate.Point
        { candidate with Point = SearchSpace.orElse (SearchSpace.start shortcut.Space) complete }

    /// The local minima in the whole space, from a search that takes every shortcut.
    let private searched
        (work: Work)
        (seed: int)
        (shortcut: Shortcut)
        (measured: Measurement[], sketches: Measurement[])
        (noises: float[])
        : Candidate[] =
        let space = shortcut.Space
        let data = measured |> Array.map _.Data
        // The cost that is shown is the plain mean, while the best point is that of the weighted sum.
        let reportCost, reportPoint = whenLowest (), whenLowest ()
        let offer (point: float[]) (models: Lazy<Shortcut.Model>[]) (weighted: float) =
            reportPoint weighted (fun () ->
                Shortcut.completed shortcut point (models |> Array.map _.Value)
                |> SearchSpace.values space
                |> work.BestValues.Invoke)
        let hear (point: float[], models: Lazy<Shortcut.Model>[], each: float[][]) =
            let costs = Array.map LeastSquares.cost each
            let mean = Array.sum costs / float (Array.sumBy Array.length each)
            reportCost mean (fun () -> work.Best.Invoke mean)
            offer point models (Array.map2 (fun cost noise -> cost / (noise * noise)) costs noises |> Array.sum)
        let residuals (some: Measurement[]) () = shortened shortcut noises hear some
        // Those that depend on the fewest parameters, as rocking curves do, are the cheapest, and often rule a point out alone.
        let order = [ 0 .. measured.Length - 1 ] |> List.sortBy (fun i -> shortcut.Dependencies[i].Length)
        let cost (bound: float) (point: float[]) =
            SearchSpace.orElse infinity (fun () ->
                let models = Shortcut.models shortcut sketches point
                let add (sum: float) (i: int) =
                    if sum > bound then
                        sum
                    else
                        sum
                        + LeastSquares.cost (Costs.residuals data[i] models[i].Value.Values) / (noises[i] * noises[i])
                let sum = List.fold add 0.0 order
                if sum <= bound then
                    offer point models sum
                sum)
        let found =
            localMinima
                (Work.part 0.0 0.9 work)
                seed
                cost
                (residuals sketches)
                (Shortcut.reduced shortcut (SearchSpace.start space))
        let exactly (candidate: Candidate) =
            if candidate.Point.Length = 0 || work.Cancellation.IsCancellationRequested then
                candidate
            else
                roughly work (residuals measured ()) candidate.Point
        let isApart (a: Candidate) (b: Candidate) =
            Array.exists2 (fun x y -> abs (x - y) > 0.02) a.Point b.Point
        let distinct =
            (List.empty, found)
            ||> Array.fold (fun kept each -> if List.forall (isApart each) kept then each :: kept else kept)
            |> List.rev
        let near, far =
            List.splitAt
                (distinct |> List.truncate Finalists |> List.filter (fun each -> each.Cost <= 2.0 * found[0].Cost))
                    .Length
                distinct
        let finalists = near |> List.map exactly |> List.sortBy _.Cost
        // After a stop, a slow model must not keep its user waiting.
        (if work.Cancellation.IsCancellationRequested then
             List.truncate 1 (finalists @ far)
         else
             finalists @ far)
        |> Array.ofList
        |> Work.map (Work.patient work) (whole shortcut sketches)

    /// Rounds in which the weights of log costs follow their scatter. Two or three usually do.
    [<Literal>]
    let private MostRounds = 20

    /// The log cost knows no errors, so each such measurement is weighted by its own scatter, in the search as in the
    /// errors. That scatter is known only at the optimum, so the two are found in turn.
    let ofMeasurements (work: Work) (seed: int) (space: SearchSpace) (measured: Measurement[]) : Optimum =
        let data = measured |> Array.map _.Data
        let starts = data |> Array.scan (fun start each -> start + each.Values.Length) 0
        let models =
            onCube space (fun values sample -> measured |> Array.collect (Measurement.model values sample))
        let weighted (transform: Weighed -> float[] -> float[]) (noises: float[]) (point: float[]) =
            match models point with
            | all when Double.IsNaN all[0] -> Array.create all.Length nan
            | all ->
                Array.init data.Length (fun i ->
                    Costs.over noises[i] (transform data[i] all[starts[i] .. starts[i + 1] - 1]))
                |> Array.concat
        let scatters (noises: float[]) (residuals: float[]) =
            let freedom = max 0.1 (1.0 - float space.Free.Length / float residuals.Length)
            noises
            |> Array.mapi (fun i noise ->
                let own = residuals[starts[i] .. starts[i + 1] - 1]
                if data[i].Cost = Cost.Logarithmic then
                    max 1e-16 (noise * sqrt (LeastSquares.cost own / freedom / float own.Length))
                else
                    1.0)
        let rec settle (noises: float[]) (point: float[]) (rounds: int) =
            let found = scatters noises (weighted Costs.residuals noises point)
            let isSettled = measured.Length = 1 || Array.forall2 (fun a b -> abs (log (a / b)) < 1e-3) noises found
            if isSettled || rounds = 0 || work.Cancellation.IsCancellationRequested then
                found, point
            else
                settle found (polish work (weighted Costs.residuals found) point).Point (rounds - 1)
        let guessed = Array.map Costs.guessedNoise data
        let first = weighted Costs.residuals guessed
        let sketches = Array.map Measurement.sketched measured
        let shortcut = Shortcut.find work space sketches
        let rough = searched work seed shortcut (measured, sketches) guessed |> polished work space first
        work.Progress.Invoke 1.0
        let noises, point = settle guessed rough.Best.Point MostRounds
        let residuals = weighted Costs.residuals noises
        let sketch () = shortened shortcut noises ignore sketches
        let descend (start: float[]) =
            match Shortcut.reduced shortcut start with
            | [||] -> { Point = [||]; Cost = LeastSquares.cost (sketch () [||]) }
            | searched -> roughly (Work.inner work) (sketch ()) searched
        { rough with
            Best = { Point = point; Cost = LeastSquares.cost (residuals point) }
            Residuals = residuals
            Evened = weighted Costs.evened noises
            Sketch = fun point -> LeastSquares.cost (sketch () (Shortcut.reduced shortcut point))
            Descend = descend >> whole shortcut sketches }

    /// The columns of J, the slopes of the evened model at the best point.
    let slopes (optimum: Optimum) : float[][] =
        LeastSquares.jacobian optimum.Evened (0.0, 1.0) 1e-5 None optimum.Best.Point
