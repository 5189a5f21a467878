// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// One measurement beside its fitted model.
[<Sealed>]
type FitCurve
    internal
    (
        axis: Column,
        axes: Column list,
        measurement: Measurement,
        signal: Heading,
        model: float[],
        scale: float,
        background: float,
        assumptions: Assumption list
    ) =
    /// The points, under their column's name, as angle_mrad.
    member _.Axis: Column = axis

    /// The same where there is one axis. Data over velocity and time have both here, and are counted off in `Axis`.
    member _.Axes: Column list = axes

    /// The unit that the measured file has for each of `Axes`, if it names one.
    member _.Units: AxisUnit option list =
        axes |> List.mapi (fun i _ -> List.tryItem i measurement.Units |> Option.flatten)

    /// The column that models the data: R, T, A, intensity or counts.
    member _.Signal: string = signal.Name

    /// The measurement.
    member _.Measurement: Measurement = measurement

    /// The data's file as its entry names it, with its scan; "" for data that were given in code.
    member _.Source: string =
        let key (name: string) =
            measurement.Entry
            |> Option.bind (Document.tryField name)
            |> Option.map (fun node ->
                if node.Content.IsItems then
                    Text.list (Document.items name node |> List.map _.Text)
                else
                    node.Text)
        String.concat ", scan " (List.choose key [ "data"; "scan" ])

    /// The factor on the signal, as it was given or solved for.
    member _.Scale: float = scale

    /// What is added to the signal, likewise.
    member _.Background: float = background

    /// What the fit took for this measurement, each with where that came from.
    member _.Assumptions: Assumption list = assumptions

    /// What multiplies the signal beside the scale at each point: monitor, counting time and attenuation.
    member _.Exposure: float[] = Array.copy (defaultArg measurement.Exposure (Array.create model.Length 1.0))

    /// The standard error of each point: as given, or the root of the counts, or for the log cost from the scatter.
    member this.Errors: float[] =
        match measurement.Cost with
        | Cost.ChiSquare -> Array.copy measurement.Errors.Value
        | Cost.Poisson -> Array.map (max 1.0 >> sqrt) measurement.Signal
        | _ -> Array.map ((*) (sqrt (LeastSquares.cost this.Residuals / float model.Length))) measurement.Signal

    /// The measured signal.
    member _.Data: float[] = Array.copy measurement.Signal

    /// The fitted one.
    member _.Model: float[] = Array.copy model

    /// The signed root of each point's cost.
    member _.Residuals: float[] = Costs.residuals measurement.Data model

/// The best parameters, and how well the data fix them.
[<ReferenceEquality>]
type FitOutcome =
    internal
        { template: Template
          uncertainties: float[]
          correlations: float[,]
          cost: float
          curves: FitCurve list
          notes: string list
          settings: (string * string) list
          warnings: Warning list }

    /// The template at the best values.
    member this.Template: Template = this.template

    /// One standard error for each parameter: 0 for a held one, and the width of its bounds for one on which the data do not depend.
    member this.Uncertainties: float[] = Array.copy this.uncertainties

    /// The correlation between each two parameters.
    member this.Correlations: float[,] = Array2D.copy this.correlations

    /// The mean cost of a point.
    member this.Cost: float = this.cost

    /// Data, model and residuals of each measurement.
    member this.Curves: FitCurve list = this.curves

    /// The seed, under the name of the command's option.
    member this.Settings: (string * string) list = this.settings

    /// How the data were read, beyond the assumptions of each curve.
    member this.Notes: string list = this.notes

    /// What was assumed, or may be inexact, in the data, the best sample and the search.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings

/// Fits that need no good start: a seeded global search inside the bounds, then Levenberg-Marquardt. A seed gives the
/// same result on any number of threads, and a cancelled fit the best result so far.
[<RequireQualifiedAccess>]
module Fit =
    /// (JᵀJ)⁻¹, carried over to the tied parameters. One that the data do not fix gets the width of its bounds.
    let private outcome
        (work: Work)
        (seed: int)
        (meanCost: float)
        (found: float[,], isUnconstrained: bool[])
        (optimum: Optimum)
        : FitOutcome =
        let space = optimum.Space
        let point = optimum.Best.Point
        let covariance (i: int) (j: int) =
            if isUnconstrained[i] || isUnconstrained[j] then
                (if i = j then 1.0 else 0.0)
            else
                found[i, j]
        let valuesAt (at: float[]) =
            let all =
                SearchSpace.orElse (Template.values space.Template |> Map.map (fun _ _ -> nan)) (fun () ->
                    SearchSpace.values space at)
            space.Template.All |> Array.map (fun p -> all[p.Name])
        let gradients =
            LeastSquares.jacobian valuesAt (0.0, 1.0) 1e-5 None point
            |> Array.transpose
            |> Array.map (Array.indexed >> Array.filter (fun (_, slope) -> slope <> 0.0))
        let between (a: int) (b: int) =
            gradients[a]
            |> Array.sumBy (fun (i, x) -> gradients[b] |> Array.sumBy (fun (j, y) -> x * y * covariance i j))
        let errors = Array.init gradients.Length (fun a -> sqrt (max 0.0 (between a a)))

        { template = Template.moved (SearchSpace.values space point) space.Template
          uncertainties = errors
          correlations =
            Array2D.init errors.Length errors.Length (fun a b ->
                if a = b then 1.0
                elif errors[a] * errors[b] > 0.0 then between a b / (errors[a] * errors[b])
                else 0.0)
          cost = meanCost
          curves = []
          notes = []
          settings = [ SearchSpace.seed.Record seed ]
          warnings =
            (space.Template.Build(SearchSpace.values space point)).warnings
            @ SearchSpace.stopWarning work
            @ SearchSpace.boundWarnings space point
            @ [ for i, p in Array.indexed space.Free do
                    if covariance i i > 0.25 then
                        Warning.create "parameter-not-fixed" $"The data do not fix {p.Name}."
                if space.Template.All |> Array.exists (fun p -> p.Name = "cost") then
                    Warning.plain
                        "row-renamed"
                        "The row cost is the fit's cost, so the parameter of that name has the row $cost." ] }

    /// Minimizes the sum of squares of any residuals, each in units of its own standard error. The function gets every
    /// parameter's value and the sample, and is called on many threads.
    let residuals
        (work: Work)
        (seed: int)
        (residualsAt: Map<string, float> -> Sample -> Result<float[], InputError>)
        (template: Template)
        : Result<FitOutcome, InputError> =
        attempt (fun () ->
            let optimum =
                Optimum.ofResiduals work seed (SearchSpace.create template) (fun values ->
                    residualsAt values >> orRefuse)
            let meanCost = optimum.Best.Cost / float (optimum.Residuals optimum.Best.Point).Length
            outcome work seed meanCost (LeastSquares.covariance (Optimum.slopes optimum)) optimum)

    /// A cost that chance would not give means a wrong model or wrong errors, and then error bars that are too small.
    let private misfit (name: string) (measurement: Measurement) (residuals: float[]) : Warning list =
        let mean = LeastSquares.cost residuals / float residuals.Length
        [ if
              measurement.Cost <> Cost.Logarithmic
              && mean > 1.0 + max 1.0 (5.0 * sqrt (2.0 / float residuals.Length))
          then
              Warning.create
                  "poor-fit"
                  $"{name}: The cost is {mean:G4} a point, far above 1. The model or the errors of the data are wrong, so the uncertainties are doubtful, and too small by a factor of {sqrt mean:G4} or more." ]

    /// A measurement at the best values, with its warnings there. `ofFactors` gives those of its shape.
    let private compare
        (best: Template)
        (ofFactors: float[] -> Warning list)
        (index: int)
        (measurement: Measurement)
        : FitCurve * Warning list =
        let values = Template.values best
        let sample = best.Build values
        let prepared = Measurement.prepare values sample measurement
        let shape = Measurement.shape values sample measurement
        let scale, background = Measurement.factors values measurement shape
        let model = Measurement.withFactors (scale, background) shape
        let dimensions = prepared.Observable.Dimensions
        let counted = Column.counting 1 model.Length
        let axes =
            match
                measurement.Nominal, dimensions |> List.tryFindBack (fun each -> each.Axis.Count = int64 model.Length)
            with
            | [ velocities; times ], _ ->
                [ Column.ofArray Heading.doppler velocities; Column.ofArray Heading.time times ]
            | nominal, Some along ->
                [ Column.ofArray along.Heading (defaultArg (List.tryHead nominal) (Axis.scaled along.Axis 1.0)) ]
            | _ -> [ counted ]
        let found = Prepared.outcome Work.serial dimensions prepared
        let curve =
            FitCurve(
                defaultArg (List.tryExactlyOne axes) counted,
                axes,
                measurement,
                found.Signal,
                model,
                scale,
                background,
                Measurement.assumptions found (scale, background) measurement
            )
        let name = if curve.Source = "" then $"Measurement {index + 1}" else curve.Source
        curve,
        measurement.Warnings
        @ found.WarningDetails
        @ List.map (Warning.at name) (ofFactors shape)
        @ misfit name measurement curve.Residuals

    /// A δ that is given as a number holds at one energy only.
    let private energyWarning (start: Map<string, float>) (sample: Sample) (measured: Measurement[]) : Warning list =
        let energies = measured |> Array.map (fun each -> (each.Tune start sample).PhotonEnergy)
        [ for material in Stacking.materials sample do
              if
                  material.Optics.IsExplicit
                  && material <> Material.vacuum
                  && Array.max energies > 1.01 * Array.min energies
              then
                  Warning.create
                      "fixed-optical-constants"
                      $"{material.Name} has one delta and beta, but the measurements run from {Array.min energies:G4} to {Array.max energies:G4} keV. Give its formula and density." ]

    let private materialWarning (template: Template) : Warning list =
        [ for p in template.All do
              if p.Choices.Length > 1 then
                  Warning.create
                      "material-not-fitted"
                      $"""A fit does not choose among materials, so {p.Name} stays {p.Material.Value}. {Mention "set"} gives another.""" ]

    /// The measurements with their theories settled, the optimum, and what is reported of it.
    let internal find
        (work: Work)
        (seed: int)
        (measured: Measurement list)
        (template: Template)
        : Measurement[] * Optimum * FitOutcome =
        if measured.IsEmpty then
            refuse "There is nothing to fit. List the data files under measurements in the sample file."
        List.iter Measurement.require measured
        let start = Template.values template
        let settled = Array.ofList measured |> Array.map (Measurement.settled start (template.Build start))
        let optimum = Optimum.ofMeasurements work seed (SearchSpace.create template) settled
        let slopes = Optimum.slopes optimum
        let covariance = LeastSquares.covariance slopes
        let found = outcome work seed 0.0 covariance optimum
        let check = AssumedFactors.warnings (slopes, fst covariance) (optimum.Residuals optimum.Best.Point)
        let starts = settled |> Array.scan (fun start each -> start + each.Signal.Length) 0
        let curves, warnings =
            [ for i, each in Array.indexed settled ->
                  compare
                      found.Template
                      (fun shape -> check starts[i] (Template.values found.Template) shape each)
                      i
                      each ]
            |> List.unzip
        let residuals = Array.concat [ for curve in curves -> curve.Residuals ]
        settled,
        optimum,
        { found with
            cost = LeastSquares.cost residuals / float residuals.Length
            curves = curves
            notes = settled |> Seq.collect _.Notes |> List.ofSeq
            warnings =
                List.distinct (
                    List.concat warnings
                    @ energyWarning start (template.Build start) settled
                    @ materialWarning template
                    @ found.warnings
                ) }

    /// Fits the parameters that have bounds to all measurements at once.
    let measurements
        (work: Work)
        (seed: int)
        (measured: Measurement list)
        (template: Template)
        : Result<FitOutcome, InputError> =
        attempt (fun () ->
            let _, _, found = find work seed measured template
            found)
