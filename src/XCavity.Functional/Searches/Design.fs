// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// The best cavity found for a set of goals.
[<ReferenceEquality>]
type DesignOutcome =
    internal
        { template: Template
          prepared: Prepared
          scheme: LevelScheme
          Reached: (float * bool) list
          averages: Lazy<(float * float)[]>
          spreads: float list
          alternatives: DesignOutcome list
          sensitivity: float[][]
          Goals: Goal list
          Growth: Growth
          settings: (string * string) list
          warnings: Warning list }

    /// The template at the designed values.
    member this.Template: Template = this.template

    /// The designed sample with its theory, at the designed angle.
    member this.Prepared: Prepared = this.prepared

    /// The level scheme of the design, at the designed angle.
    member this.Scheme: LevelScheme = this.scheme

    /// The name of each goal's quantity.
    member this.Quantities: string list = this.Goals |> List.map _.Quantity

    /// Whether the values are means over growth or the beam.
    member this.IsAveraged: bool = this.Growth <> Growth.ideal

    /// All that is needed to search again, under the names of the command's options.
    member this.Settings: (string * string) list =
        this.settings @ Growth.settings this.Growth @ this.Prepared.Theory.Settings

    /// The value of each goal's quantity; with growth, its mean.
    member this.Values: float list = List.map fst this.Reached

    /// The standard deviation of each goal's quantity over growth and the beam.
    member this.Spreads: float list = this.spreads

    /// The same mean and standard deviation for each column of the scheme, with its name.
    member this.Averages: (string * float * float) list =
        [ for name, (mean, spread) in Array.zip (SchemeColumns.names this.scheme) this.averages.Value ->
              name, mean, spread ]

    /// The best design with each other choice of materials, the better first.
    member this.Alternatives: DesignOutcome list = this.alternatives

    /// Whether all targets and bounds are met. If not, a warning says how near the design came.
    member this.IsReached: bool = List.forall snd this.Reached

    /// The most that a goal's quantity moves for ±0.1 nm in one layer, at the same angle, as [layer, goal]; for the top 500 layers.
    member this.Sensitivity: float[,] =
        Array2D.init this.sensitivity.Length this.Reached.Length (fun layer goal -> this.sensitivity[layer][goal])

    /// What was assumed, or may be inexact, in the designed sample and the search.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.prepared.WarningDetails @ this.warnings

/// Searches the parameters and the angle for a wanted level scheme.
[<RequireQualifiedAccess>]
module Design =
    [<Literal>]
    let private SensitiveLayers = 500

    let private shortfall (goal: Goal) (value: float) : Warning =
        let missed (relation: string) (wanted: float) =
            Warning.create
                "goal-out-of-reach"
                $"{goal.Quantity} {relation} {wanted:G8} is out of reach inside these bounds. The nearest design found gives {value:G8}."
        match goal.Requirement with
        | AtLeast bound -> missed ">=" bound
        | AtMost bound -> missed "<=" bound
        | Exactly wanted -> missed "=" wanted
        | Highest
        | Lowest -> invalidOp "An extreme is always met."

    let private sensitivity (measure: Sample -> float[]) (sample: Sample) : float[][] =
        let nominal = measure sample

        sample.layers
        |> Array.truncate SensitiveLayers
        |> Array.mapi (fun i layer ->
            let moved (error: float<nm>) =
                measure
                    { sample with
                        layers =
                            Array.updateAt
                                i
                                { layer with Thickness = max 0.0<nm> (layer.Thickness + error) }
                                sample.layers }
            Array.map3 (fun x a b -> max (abs (a - x)) (abs (b - x))) nominal (moved 0.1<nm>) (moved -0.1<nm>))

    /// What a search records of its angles, its seed and its goals.
    let internal settings (angles: AngleChoice) (seed: int) (goals: Goal list) : (string * string) list =
        [ AngleChoice.setting.Record angles
          SearchSpace.seed.Record seed
          for option, same in goals |> List.map _.Setting |> List.groupBy fst do
              option, String.concat " " (List.map snd same) ]

    /// The design at a point, without its sensitivity.
    let internal outcome
        (goals: Goal list, growth: Growth, recorded: (string * string) list)
        (landscape: Landscape)
        (found: Reached)
        : DesignOutcome =
        let requirements = [| for goal in goals -> goal.Requirement |]
        let prepared, scheme = landscape.SchemeAt found.At
        let means, spreads = Array.unzip (landscape.Moments found.Trials landscape.Read found.At)
        means |> Array.iter (requireFinite "The best value found for a goal")
        { template = Template.moved (SearchSpace.values landscape.Space found.At) landscape.Space.Template
          prepared = prepared
          scheme = scheme
          Reached = [ for requirement, mean in Array.zip requirements means -> mean, GoalSearch.isMet requirement mean ]
          averages = lazy (landscape.Moments found.Trials Landscape.columns found.At)
          spreads = List.ofArray spreads
          alternatives = []
          sensitivity = [||]
          Goals = goals
          Growth = growth
          settings = recorded
          warnings =
            // The error falls at least by half for four times the trials.
            [ if found.Doubt > 0.02 then
                  Warning.create
                      "means-not-settled"
                      $"The means may be off by {50.0 * found.Doubt:F1}%%, even over {found.Trials:N0} trials, since few of those hit a mode."
              if not found.IsFinal then
                  Warning.plain
                      "search-not-settled"
                      "The search was still finding better designs when it ended, so this one may fall short of the best." ] }

    /// `run` for a cavity that is grown with errors and lit with a divergence: the goals hold for the means. An angle that
    /// is a number stays as designed, while a minimum or a mode is found anew in each grown cavity, as at a beamline.
    let runGrown
        (work: Work)
        (seed: int)
        (theory: Theory, angles: AngleChoice, growth: Growth)
        (goals: Goal list)
        (template: Template)
        : Result<DesignOutcome, InputError> =
        attempt (fun () ->
            let requirements = [| for goal in goals -> goal.Requirement |]
            if goals.IsEmpty || (Array.filter GoalSearch.isExtreme requirements).Length > 1 then
                refuse
                    "A design needs a goal, and at most one quantity to maximize or minimize. Use --maximize, --minimize or --target, and bound others with --require."
            let landscapes = Landscape.forEachChoice (theory, angles, growth) (Array.ofList goals) template
            let share (index: int) = float index / float landscapes.Length
            let wish = { Requirements = requirements; Pick = id }
            let ranked =
                [ for i, landscape in Array.indexed landscapes do
                      if i = 0 || not work.Cancellation.IsCancellationRequested then
                          let found = GoalSearch.best (Work.part (share i) (share (i + 1)) work) seed wish landscape
                          landscape, found, outcome (goals, growth, settings angles seed goals) landscape found ]
                |> List.sortBy (fun (_, found, _) -> GoalSearch.cost wish found.Quantities)
            let landscape, found, best = ranked.Head
            let atSameAngle =
                AngleChoice.scheme
                    (Between(best.scheme.AngleInMrad, best.scheme.AngleInMrad))
                    0.0
                    best.prepared.Observable
            { best with
                alternatives = [ for _, _, other in ranked.Tail -> other ]
                sensitivity = sensitivity (atSameAngle >> landscape.Read) best.prepared.Sample
                warnings =
                    SearchSpace.stopWarning work
                    @ [ for goal, (value, met) in List.zip goals best.Reached do
                            if not met then
                                shortfall goal value ]
                    @ best.warnings
                    @ SearchSpace.boundWarnings landscape.Space found.At })

    /// The parameters within their bounds, the materials and the angle whose level scheme by this theory meets the goals.
    /// A seed gives the same result on any number of threads, and a cancelled design the best result so far.
    let run
        (work: Work)
        (seed: int)
        (theory: Theory)
        (angles: AngleChoice)
        (goals: Goal list)
        (template: Template)
        : Result<DesignOutcome, InputError> =
        runGrown work seed (theory, angles, Growth.ideal) goals template
