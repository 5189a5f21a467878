// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open System

/// A scale or a background.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Factor =
    | Fixed of float
    | Parameter of name: string
    /// A function that a program gave.
    | Computed of (Map<string, float> -> float)
    /// The value within these bounds that suits the data best, for each model anew.
    | Solved of low: float * high: float

/// An observable with data and a cost. Its model is scale × the observable's signal + background.
[<ReferenceEquality>]
type Measurement =
    internal
        {
            Observe: Map<string, float> -> Sample -> Observable
            /// The sample at this measurement's photon energy.
            Tune: Map<string, float> -> Sample -> Sample
            /// The parameters that change its signal. They are not known where it or its sample was made in code.
            Dependencies: Set<string> option
            Scale: Factor
            Background: Factor
            /// The factor on the signal at each point: monitor, counting time and attenuation.
            Exposure: float[] option
            Signal: float[]
            Errors: float[] option
            cost: Cost option
            /// The data's own axes, the slowest first. An offset moves the observable's.
            Nominal: float[] list
            /// The unit that the file has for each.
            Units: AxisUnit option list
            /// The row of the observable for each point, where the data fill only part of its grid.
            Rows: int[] option
            entry: Node option
            /// What the columns of its file were taken for.
            Assumptions: Assumption list
            EnergyOrigin: Origin
            Notes: string list
            Warnings: Warning list
        }

    /// The entry of a sample file's `measurements` that it was read from, if any.
    member this.Entry: Node option = this.entry

    /// By default χ² where there are errors, and else Poisson.
    member this.Cost: Cost = defaultArg this.cost (if this.Errors.IsSome then Cost.ChiSquare else Cost.Poisson)

    member internal this.Data: Weighed =
        { Cost = this.Cost; Values = this.Signal; Sigmas = defaultArg this.Errors [||] }

/// Measurements made in code. A function of the parameters gets each one's value by its name.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Measurement =
    /// The signal at each point of an observable, which may depend on the parameters, as its divergence may.
    let create (observe: Map<string, float> -> Observable) (signal: float[]) : Measurement =
        { Observe = fun values _ -> observe values
          Tune = fun _ -> id
          Dependencies = None
          Scale = Factor.Fixed 1.0
          Background = Factor.Fixed 0.0
          Exposure = None
          Signal = Array.copy signal
          Errors = None
          cost = None
          Nominal = []
          Units = []
          Rows = None
          entry = None
          Assumptions = []
          EnergyOrigin = Origin.Default
          Notes = []
          Warnings = [] }

    /// The standard error of each point.
    let withErrors (errors: float[]) (measurement: Measurement) : Measurement =
        { measurement with Errors = Some(Array.copy errors) }

    /// A signal that is no counts and has no errors needs its cost given.
    let withCost (cost: Cost) (measurement: Measurement) : Measurement = { measurement with cost = Some cost }

    /// The factor on the model; 1 by default.
    let withScale (scale: Map<string, float> -> float) (measurement: Measurement) : Measurement =
        { measurement with Scale = Factor.Computed scale }

    /// What is added to the model; 0 by default.
    let withBackground (background: Map<string, float> -> float) (measurement: Measurement) : Measurement =
        { measurement with Background = Factor.Computed background }

    /// The model becomes scale × monitor × signal + background, with one monitor above 0 for each point.
    let withMonitor (monitor: float[]) (measurement: Measurement) : Measurement =
        { measurement with Exposure = Some(Array.copy monitor) }

    /// The photon energy of a rocking curve, where it is not the sample's.
    let withEnergy (energy: float<keV>) (measurement: Measurement) : Measurement =
        { measurement with
            Tune = (fun _ -> Stacking.atEnergy (float energy))
            EnergyOrigin = Origin.Key }

    /// Refuses data that the cost cannot weigh.
    let internal require (measurement: Measurement) : unit =
        let signal = measurement.Signal
        if
            signal.Length = 0
            || List.choose id [ measurement.Errors; measurement.Exposure ]
               |> List.exists (fun each -> each.Length <> signal.Length)
        then
            refuse "A measurement needs one or more points, and as many errors and monitor counts if it has any."
        defaultArg measurement.Exposure [||] |> Array.iter (requirePositive "A monitor")
        Array.append signal (defaultArg measurement.Errors [||])
        |> Array.iter (requireFinite "A measured value")
        match measurement.Cost, measurement.Errors with
        | Cost.Poisson, _ when measurement.cost.IsNone && not (Array.forall Double.IsInteger signal) ->
            refuse
                "The data are no counts and have no errors, so the cost is not plain. Give cost: log, poisson or chi2."
        | Cost.ChiSquare, None ->
            refuse
                "cost: chi2 needs a column of errors. Choose it with columns: [1, 2, 3], or use cost: poisson or log."
        | Cost.ChiSquare, Some sigmas when Array.min sigmas <= 0.0 ->
            refuse $"cost: chi2 needs errors above 0, and one is {show (Array.min sigmas)}. Leave those points out."
        | Cost.Poisson, _ when Array.min signal < 0.0 ->
            refuse
                $"cost: poisson needs counts, and one is {show (Array.min signal)}. Use cost: log, which leaves such points out."
        | Cost.Logarithmic, _ when Array.min signal <= 0.0 ->
            refuse $"cost: log needs a signal above 0, and one is {show (Array.min signal)}. Leave those points out."
        | cost, _ when not (Enum.IsDefined cost) -> refuse $"{int cost} is no cost."
        | _ -> ()

    let internal prepare (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : Prepared =
        let tuned = measurement.Tune values sample
        Prepared.prepare Work.serial (measurement.Observe values tuned) tuned

    /// The measurement with its theory's choices made for one sample. If they moved with the parameters, the cost would jump.
    let internal settled (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : Measurement =
        let theory = (prepare values sample measurement).Theory
        if theory.Model.IsSome then
            unsupported
                "The phenomenological model is itself a fit to one sample, so it cannot fit data. Use the method layers."
        { measurement with
            Observe = fun at built -> Observable.withTheory theory (measurement.Observe at built) }

    /// The measurement on a cheaper model, which is near enough to search on.
    let internal sketched (measurement: Measurement) : Measurement =
        let observe (values: Map<string, float>) (sample: Sample) =
            let observable = measurement.Observe values sample
            { observable with Observable.Averaging.IsSketch = true }
        { measurement with Observe = observe }

    /// The signal at each point, times its exposure.
    let internal shape (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : float[] =
        let compute () =
            let prepared = prepare values sample measurement
            let found = Prepared.findings Work.serial prepared.Observable.Dimensions prepared
            let all = (Prepared.signalOf prepared found).Array
            let signal = if measurement.Rows.IsSome then Array.map (Array.get all) measurement.Rows.Value else all
            if signal.Length <> measurement.Signal.Length then
                refuse $"The observable has {signal.Length} points, but the data have {measurement.Signal.Length}."
            Option.foldBack (Array.map2 (*)) measurement.Exposure signal
        match measurement.entry with
        | Some entry -> Document.at entry compute
        | None -> compute ()

    /// Whether nothing has given its scale or its background. In code, a factor that was given is computed.
    let internal isDefault (key: string) (factor: Factor) (measurement: Measurement) : bool =
        (factor.IsFixed || factor.IsSolved)
        && Assumption.originOf measurement.entry [ key ] false = Origin.Default

    /// All that a fit took for it, from its outcome, its scale and its background at the best values.
    let internal assumptions
        (found: Outcome)
        (scale: float, background: float)
        (measurement: Measurement)
        : Assumption list =
        let number (value: float) =
            value.ToString("G6", Globalization.CultureInfo.InvariantCulture)
        let factor (key: string) (given: Factor) (value: float) =
            let how =
                match given with
                | Factor.Solved _ -> ", solved for"
                | Factor.Parameter name -> $", the parameter {name}"
                | _ -> ""
            Assumption(
                key,
                number value + how,
                (if isDefault key given measurement then Origin.Default else Origin.Key)
            )
        let energy = found.Sample.PhotonEnergy
        let isResonance = found.Sample.Transition |> Option.exists (fun line -> line.Energy = energy)
        let costOrigin =
            if measurement.entry.IsNone && measurement.cost.IsSome then
                Origin.Key
            else
                Assumption.originOf
                    measurement.entry
                    [ "cost" ]
                    (measurement.Errors.IsSome || measurement.cost = Some Cost.Poisson)
        let units = Map [ "divergence", ""; "resolution", ""; "time-resolution", " ns"; "source", "" ]
        let ofFile, others = measurement.Assumptions |> List.partition (fun each -> each.Subject = "resolution")
        let blurs =
            [ for option, text in found.Settings do
                  if units.ContainsKey option then
                      $"{option.Replace('-', ' ')} {text}{units[option]}" ]
        [ yield! others
          Assumption(
              "energy",
              number energy + (if isResonance then " keV, the resonance" else " keV"),
              measurement.EnergyOrigin
          )
          Assumption("cost", fst (Costs.names |> List.find (snd >> (=) measurement.Cost)), costOrigin)
          factor "scale" measurement.Scale scale
          factor "background" measurement.Background background
          match ofFile, blurs with
          | [], [] -> Assumption("resolution", "none", Origin.Default)
          | _, [] -> yield! ofFile
          | _ ->
              Assumption(
                  "resolution",
                  String.concat ", " (List.map (fun (each: Assumption) -> each.Value) ofFile @ blurs),
                  Origin.Key
              ) ]
        |> List.sortBy (fun each -> List.findIndex ((=) each.Subject) Assumption.subjects)

    /// The least and the most that a factor may be. They are equal unless it is solved for.
    let internal bounds (values: Map<string, float>) (factor: Factor) : float * float =
        match factor with
        | Factor.Fixed value -> value, value
        | Factor.Parameter name -> let value = Document.valueOf values (Named name) in value, value
        | Factor.Computed find -> let value = find values in value, value
        | Factor.Solved(low, high) -> low, high

    /// The scale and the background that go with a shape.
    let internal factors (values: Map<string, float>) (measurement: Measurement) (shape: float[]) : float * float =
        let scale = bounds values measurement.Scale
        let background = bounds values measurement.Background
        if measurement.Scale.IsSolved || measurement.Background.IsSolved then
            Costs.linear measurement.Data scale background shape
        else
            fst scale, fst background

    /// The model that a scale and a background make of a shape.
    let internal withFactors (scale: float, background: float) (shape: float[]) : float[] =
        shape |> Array.map (fun intensity -> scale * intensity + background)

    /// scale × exposure × signal + background at each point.
    let internal model (values: Map<string, float>) (sample: Sample) (measurement: Measurement) : float[] =
        let signal = shape values sample measurement
        withFactors (factors values measurement signal) signal
