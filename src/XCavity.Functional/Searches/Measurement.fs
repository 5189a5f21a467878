namespace XCavity.Functional

open System

/// The cost of one point with the model m, the signal y and its error σ.
type Cost =
    /// 2(m − y + y ln(y/m)), for counts.
    | Poisson = 0
    /// ((m − y)/σ)².
    | ChiSquare = 1
    /// (ln m − ln y)².
    | Logarithmic = 2

/// An observable with data and a cost. Its model is scale × the observable's signal + background.
[<ReferenceEquality>]
type Measurement =
    internal
        {
            Observe: Map<string, float> -> Sample -> Observable
            Scale: Map<string, float> -> float
            Background: Map<string, float> -> float
            Signal: float[]
            Errors: float[] option
            Asked: Cost option
            /// The data's own axis, where an offset moves the observable's.
            Nominal: float[] option
            /// The row of the observable for each point, where the data fill only part of its grid.
            Rows: int[] option
            Source: Node option
            Cautions: string list
        }

    /// The entry of a sample file's `measurements` that it was read from, if any.
    member this.Entry: Node option = this.Source

    /// By default χ² where there are errors, and else Poisson.
    member this.Cost: Cost =
        defaultArg this.Asked (if this.Errors.IsSome then Cost.ChiSquare else Cost.Poisson)

/// Measurements made in code. A function of the parameters gets each one's value by its name.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Measurement =
    /// The signal at each point of an observable, which may depend on the parameters, as its divergence may.
    let create (observe: Map<string, float> -> Observable) (signal: float[]) : Measurement =
        { Observe = fun values _ -> observe values
          Scale = fun _ -> 1.0
          Background = fun _ -> 0.0
          Signal = Array.copy signal
          Errors = None
          Asked = None
          Nominal = None
          Rows = None
          Source = None
          Cautions = [] }

    /// The standard error of each point.
    let withErrors (errors: float[]) (measurement: Measurement) : Measurement =
        { measurement with Errors = Some(Array.copy errors) }

    /// A signal that is no counts and has no errors needs its cost given.
    let withCost (cost: Cost) (measurement: Measurement) : Measurement = { measurement with Asked = Some cost }

    /// The factor on the model; 1 by default.
    let withScale (scale: Map<string, float> -> float) (measurement: Measurement) : Measurement =
        { measurement with Scale = scale }

    /// What is added to the model; 0 by default.
    let withBackground (background: Map<string, float> -> float) (measurement: Measurement) : Measurement =
        { measurement with Background = background }

    /// Refuses data that the cost cannot weigh.
    let internal require (measurement: Measurement) : unit =
        let signal = measurement.Signal
        if
            signal.Length = 0
            || measurement.Errors |> Option.exists (fun errors -> errors.Length <> signal.Length)
        then
            refuse "A measurement needs one or more points, and as many errors if it has any."
        Array.append signal (defaultArg measurement.Errors [||])
        |> Array.iter (requireFinite "A measured value")
        match measurement.Cost, measurement.Errors with
        | Cost.Poisson, _ when measurement.Asked.IsNone && not (Array.forall Double.IsInteger signal) ->
            refuse
                "The data are no counts and have no errors, so the cost is not plain. Give cost: log, poisson or chi2."
        | Cost.ChiSquare, None ->
            refuse
                "cost: chi2 needs a column of errors. Choose it with columns: [1, 2, 3], or use cost: poisson or log."
        | Cost.ChiSquare, Some sigmas when Array.min sigmas <= 0.0 ->
            refuse
                $"cost: chi2 needs errors above 0, and one is {show (Array.min sigmas)}. Leave those points out with range."
        | Cost.Poisson, _ when Array.min signal < 0.0 ->
            refuse $"cost: poisson needs counts, and one is {show (Array.min signal)}."
        | Cost.Logarithmic, _ when Array.min signal <= 0.0 ->
            refuse
                $"cost: log needs a signal above 0, and one is {show (Array.min signal)}. Leave those points out with range, or use cost: poisson."
        | cost, _ when not (Enum.IsDefined cost) -> refuse $"{int cost} is no cost."
        | _ -> ()

    let internal prepare (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : Prepared =
        Prepared.prepare Work.serial (measurement.Observe values sample) sample

    /// The measurement with its theory's choices made for one sample. If they moved with the parameters, the cost would jump.
    let internal settled (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : Measurement =
        let theory = (prepare values sample measurement).Theory
        if theory.Model.IsSome then
            unsupported
                "The phenomenological model is itself a fit to one sample, so it cannot fit data. Use the method layers."
        { measurement with
            Observe = fun at built -> Observable.withTheory theory (measurement.Observe at built) }

    /// scale × signal + background at each point.
    let internal model (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : float[] =
        let compute () =
            let prepared = prepare values sample measurement
            let found = Prepared.findings Work.serial prepared.Observable.Dimensions prepared
            let all =
                (found.Columns |> Seq.find (fun column -> found.Measured |> Option.forall ((=) column.Name))).Array
            let signal = measurement.Rows |> Option.fold (fun _ -> Array.map (Array.get all)) all
            if signal.Length <> measurement.Signal.Length then
                refuse $"The observable has {signal.Length} points, but the data have {measurement.Signal.Length}."
            let scale, background = measurement.Scale values, measurement.Background values
            signal |> Array.map (fun intensity -> scale * intensity + background)
        match measurement.Source with
        | Some entry -> Document.at entry compute
        | None -> compute ()

    /// The signed root of 2(m − y + y ln(y/m)). Near m = y a series keeps the digits that the logarithm would lose.
    let private deviance (m: float) (y: float) : float =
        let x = (m - y) / y
        if y = 0.0 then sqrt (2.0 * m)
        elif abs x < 1e-3 then x * sqrt (y * (1.0 - x * (2.0 / 3.0 - x * (0.5 - 0.4 * x))))
        else Math.CopySign(sqrt (2.0 * y * (x - log (m / y))), x)

    /// Signed residuals, whose squares are the cost of each point.
    let internal residuals (measurement: Measurement) (model: float[]) : float[] =
        let signal = measurement.Signal
        match measurement.Cost with
        | Cost.Poisson -> Array.map2 (fun m y -> deviance (max 1e-300 m) y) model signal
        | Cost.ChiSquare -> Array.map3 (fun m y sigma -> (m - y) / sigma) model signal measurement.Errors.Value
        | _ -> Array.map2 (fun m y -> log (max 1e-300 m / y)) model signal

    /// The model on the scale where its noise is 1, or for the log cost the same everywhere. Its slopes give the
    /// expected information. Those of the residuals do so only for many counts a point.
    let internal evened (measurement: Measurement) (model: float[]) : float[] =
        if measurement.Cost = Cost.Poisson then
            [| for m in model -> 2.0 * sqrt (max 0.0 m) |]
        else
            residuals measurement model

    /// A first guess of the noise of the residuals. The log cost knows none, so it comes from the third differences
    /// of the data, in which a smooth signal cancels; their median is 0.6745·√20 of it.
    let internal guessedNoise (measurement: Measurement) : float =
        match measurement.Signal |> Array.map log |> Array.windowed 4 with
        | _ when measurement.Cost <> Cost.Logarithmic -> 1.0
        | [||] -> 0.1
        | windows ->
            let sizes = windows |> Array.map (fun y -> abs (y[0] - 3.0 * y[1] + 3.0 * y[2] - y[3])) |> Array.sort
            max 1e-4 (sizes[sizes.Length / 2] / (0.6745 * sqrt 20.0))
