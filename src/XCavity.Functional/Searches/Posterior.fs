// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open MathNet.Numerics.Statistics

/// How a posterior is sampled. Start from `Sampling.standard`.
[<NoEquality; NoComparison>]
type Sampling = internal { Seed: int; Size: int; Scheme: (AngleChoice * Theory * Polarization) option }

/// Describing how to sample. It is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Sampling =
    let internal size: Setting<int> =
        Syntax.whole |> Setting.create "ess" "N" "the effective sample size to reach; 2000 by default"

    /// The seed 0, an effective sample size of 2,000, and no level scheme.
    let standard: Sampling = { Seed = 0; Size = 2000; Scheme = None }

    /// The seed of the fit and of the chains.
    let withSeed (seed: int) (sampling: Sampling) : Sampling = { sampling with Seed = seed }

    /// The effective sample size that every free parameter is to reach, from 100 to 100,000.
    let withSize (size: int) (sampling: Sampling) : Sampling = { sampling with Size = size }

    /// Each draw also gives the columns of its level scheme on resonance, at one angle or at a minimum of its own.
    let withScheme (angle: AngleChoice) (theory: Theory) (polarization: Polarization) (sampling: Sampling) : Sampling =
        { sampling with Scheme = Some(angle, theory, polarization) }

/// What the draws say of one quantity.
[<Sealed>]
type Marginal internal (name: string, chains: float[][]) =
    let draws = Array.concat chains
    let sorted = Array.sort draws
    let mixing = Mixing.ofChains chains

    /// A parameter's, or a column's of the level scheme.
    member _.Name: string = name

    /// Its value at each draw, one chain after the other.
    member _.Draws: float[] = Array.copy draws

    /// The value below which this share of the draws lies.
    member _.Quantile(share: float) : float = SortedArrayStatistics.Quantile(sorted, share)

    /// The median.
    member this.Value: float = this.Quantile 0.5

    /// The standard deviation.
    member _.Uncertainty: float =
        if sorted[0] = Array.last sorted then 0.0 else ArrayStatistics.StandardDeviation draws

    /// The 15.87% quantile: for a Gaussian, one standard deviation below the mean.
    member this.Low: float = this.Quantile(normalCdf -1.0)

    /// The 84.13% quantile.
    member this.High: float = this.Quantile(normalCdf 1.0)

    /// The number of independent draws that would fix it as well.
    member _.EffectiveSize: float = mixing.Effective

    /// R̂, which tends to 1 as the chains agree.
    member _.RHat: float = mixing.RHat

    member internal _.Mixing: Mixing = mixing

/// The distribution of a fit's parameters, and of the level scheme that follows from them.
[<ReferenceEquality>]
type PosteriorOutcome =
    internal
        { fit: FitOutcome
          marginals: Marginal list
          Worst: Mixing
          Sampling: Sampling
          bands: (float[] * float[]) list
          warnings: Warning list }

    /// The fit that the chains started from.
    member this.Fit: FitOutcome = this.fit

    /// The template's parameters, then the columns of any level scheme.
    member this.Marginals: Marginal list = this.marginals

    /// How it was sampled, under the names of the command's options. The seed is among those of the fit.
    member this.Settings: (string * string) list =
        Sampling.size.Record this.Sampling.Size
        :: match this.Sampling.Scheme with
           | Some(angle, theory, polarization) ->
               AngleChoice.setting.Record angle
               :: InstrumentSettings.polarization.Record(Some polarization)
               :: theory.Settings
           | None -> []

    /// The least effective sample size of a free parameter.
    member this.EffectiveSize: float = this.Worst.Effective

    /// The greatest R̂ of a free parameter.
    member this.RHat: float = this.Worst.RHat

    /// For each of the fit's curves, the 15.87% and 84.13% quantiles of the model at each point.
    member this.Bands: (float[] * float[]) list =
        [ for low, high in this.bands -> Array.copy low, Array.copy high ]

    /// Those of the fit, and why the draws may not be trusted.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings

/// Samples a fit's parameters under its likelihood exp(−Σ cost/2), with a flat prior within the bounds.
[<RequireQualifiedAccess>]
module Posterior =
    /// Above this R̂ the chains do not agree.
    [<Literal>]
    let private MostRHat = 1.01

    /// The draws that a band of the model is made from.
    [<Literal>]
    let private BandDraws = 200

    /// The fit, and the modes around and beside its optimum. Where one of those is the better, the fit starts again there.
    let private fitted
        (work: Work)
        (sampling: Sampling)
        (measured: Measurement list)
        (template: Template)
        : (Measurement[] * Optimum * FitOutcome) * PosteriorModes.Guess[] =
        let search (first: float, last: float) (start: Template) =
            let middle = 0.5 * (first + last)
            let (_, optimum, _) as fit = Fit.find (Work.part first middle work) sampling.Seed measured start
            fit, PosteriorModes.find (Work.part middle last work) (sampling.Seed, sampling.Size) optimum
        let ((_, optimum, _), guesses) as found = search (0.0, 0.45) template
        let lowest = guesses |> Array.map fst |> Array.minBy _.Cost
        if lowest.Cost < optimum.Best.Cost - 1.0 && not work.Cancellation.IsCancellationRequested then
            search (0.45, 0.5) (Template.moved (SearchSpace.values optimum.Space lowest.Point) template)
        else
            found

    let private samplingWarnings
        (work: Work)
        (wanted: int)
        (optimum: Optimum)
        (draws: Draws)
        (worst: Mixing, marginals: Marginal[])
        : Warning list =
        let furthest = marginals |> Array.maxBy _.RHat
        [ if not draws.AreSampled then
              Warning.plain
                  "stopped"
                  "It was stopped before the chains had run. These draws are those of the fit's Gaussian errors."
          elif work.Cancellation.IsCancellationRequested then
              Warning.plain "stopped" "The sampling was stopped early. These are the draws so far."
          if draws.AreSampled && worst.Effective < 0.95 * float wanted then
              Warning.create
                  "chains-not-settled"
                  $"The chains have not settled: the effective sample size is {worst.Effective:N0} of {wanted:N0}, and R̂ is {worst.RHat:G4}. The errors may be far too small. Hold or tie parameters that the data fix only together."
          elif draws.AreSampled && furthest.RHat > MostRHat then
              Warning.create
                  "chains-not-settled"
                  $"""R̂ of {furthest.Name} is {furthest.RHat:F3}, above {MostRHat}, so the chains do not agree yet. A larger {Mention "ess"} runs them for longer."""
          if draws.Lowest < optimum.Best.Cost - 1.0 then
              Warning.create
                  "second-optimum"
                  $"A chain found a second optimum, whose total cost is {optimum.Best.Cost - draws.Lowest:G4} below the fit's. Try another seed." ]

    /// The level scheme of a sample at the energy of its resonance.
    let private schemeOf
        (angle: AngleChoice, theory: Theory, polarization: Polarization)
        (given: Sample)
        : Prepared * LevelScheme =
        let sample = Stacking.atEnergy (Stacking.transition given).Energy given
        let observable = Observable.withTheory theory (Schemes.over (Axis.single 0.0<mrad>))
        Prepared.requireUniform observable
        match angle with
        | Between(low, high) when low <> high ->
            refuse "A posterior gives the scheme at one angle, or at a minimum such as min1."
        | _ ->
            AngleChoice.scheme
                angle
                0.0
                (Observable.withBeam (Beam.withPolarization polarization Beam.ideal) observable)
                sample

    /// A function of the parameters at each draw. Where a chain stayed, it is not worked out again.
    let private along
        (work: Work)
        (space: SearchSpace)
        (compute: Map<string, float> -> float[])
        (chains: float[][][])
        : float[][][] =
        chains
        |> Work.map work (fun chain ->
            let rows = Array.zeroCreate chain.Length
            for i in 0 .. chain.Length - 1 do
                work.Cancellation.ThrowIfCancellationRequested()
                let hasStayed = i > 0 && obj.ReferenceEquals(chain[i], chain[i - 1])
                rows[i] <- if hasStayed then rows[i - 1] else compute (SearchSpace.values space chain[i])
            rows)

    let private band
        (work: Work)
        (space: SearchSpace)
        (points: float[][])
        (measurement: Measurement)
        : float[] * float[] =
        let model (point: float[]) =
            let values = SearchSpace.values space point
            Measurement.model values (space.Template.Build values) measurement
        Work.map work model points
        |> Array.transpose
        |> Array.map (fun all -> Statistics.Quantile(all, normalCdf -1.0), Statistics.Quantile(all, normalCdf 1.0))
        |> Array.unzip

    /// Fits the measurements, and samples every mode that holds weight. A seed gives the same result on any number of threads,
    /// and a cancelled run the draws so far. The chains run in the second half of the progress.
    let run
        (work: Work)
        (sampling: Sampling)
        (measured: Measurement list)
        (template: Template)
        : Result<PosteriorOutcome, InputError> =
        attempt (fun () ->
            requireRange "The effective sample size" 100.0 1e5 (float sampling.Size)
            let schemeAt (values: Map<string, float>) =
                sampling.Scheme |> Option.map (fun asked -> schemeOf asked (template.Build values))
            let namesAt (values: Map<string, float>) =
                [| for p in template.All do
                       p.Name
                   match schemeAt values with
                   | Some(_, scheme) -> yield! SchemeColumns.names scheme
                   | None -> () |]
            for name, count in Array.countBy id (namesAt (Template.values template)) do
                if count > 1 then
                    refuse $"The parameter {name} has the name of one of the scheme's columns. Rename it."

            let (settled, optimum, fit), guesses = fitted work sampling measured template
            let space = optimum.Space
            let cost = optimum.Residuals >> LeastSquares.cost
            let draws = Sampler.run (Work.part 0.5 0.9 work) sampling.Seed sampling.Size cost guesses
            let patient = Work.patient work
            let names = namesAt (Template.values fit.Template)
            let row (values: Map<string, float>) =
                let all =
                    [| for p in template.All do
                           values[p.Name]
                       match schemeAt values with
                       | Some(prepared, scheme) ->
                           yield! SchemeColumns.values prepared.Observable.Beam.Polarization scheme
                       | None -> () |]
                if all.Length <> names.Length then
                    refuse
                        "The number of levels changes among the draws, and the columns with it. Give --levels ensembles."
                all
            // After a stop, level schemes are worked out for a few draws only.
            let rows =
                try
                    along (if sampling.Scheme.IsSome then Work.part 0.9 1.0 work else patient) space row draws.Chains
                with :? System.OperationCanceledException ->
                    along
                        patient
                        space
                        row
                        [| for chain in draws.Chains -> Array.init 40 (fun i -> chain[i * chain.Length / 40]) |]
            let marginals =
                Work.init patient names.Length (fun i ->
                    Marginal(names[i], rows |> Array.map (Array.map (Array.item i))))
            let worst =
                Mixing.worst
                    [ for p, marginal in Seq.zip template.All marginals do
                          if p.Bounds.IsSome then
                              marginal.Mixing ]
            let all = Array.concat draws.Chains
            // After a stop, a slow model must not keep its user waiting.
            let shown =
                if work.Cancellation.IsCancellationRequested then
                    [| optimum.Best.Point |]
                else
                    Array.init BandDraws (fun i -> all[int (int64 i * int64 all.Length / int64 BandDraws)])
            { fit = fit
              marginals = List.ofArray marginals
              Worst = worst
              Sampling = sampling
              bands = [ for measurement in settled -> band patient space shown measurement ]
              warnings =
                fit.warnings
                @ (schemeAt (Template.values fit.Template)
                   |> Option.map (fst >> _.WarningDetails)
                   |> Option.defaultValue [])
                @ (if work.Cancellation.IsCancellationRequested then
                       []
                   else
                       PosteriorModes.warning space (PosteriorModes.separate work cost guesses draws))
                @ samplingWarnings work sampling.Size optimum draws (worst, marginals)
                |> List.distinct })
