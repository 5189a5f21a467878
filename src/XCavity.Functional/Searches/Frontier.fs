// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open System
open MathNet.Numerics.Random

/// The edge of the region that two quantities of a level scheme can reach together.
[<ReferenceEquality>]
type FrontierOutcome =
    internal
        { template: Template
          designs: DesignOutcome list
          warnings: Warning list }

    /// The family that was searched.
    member this.Template: Template = this.template

    /// The designs along the edge, counterclockwise. The first two values of each are the two quantities.
    member this.Designs: DesignOutcome list = this.designs

    /// What was assumed, or may be inexact.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings

/// Finds the four extremes of two quantities x and y. Then, at levels of y between its own two, it pushes x as far to
/// each side as it goes. Every point that is tried is offered to all levels, so each profits from its neighbours.
[<RequireQualifiedAccess>]
module Frontier =
    let internal setting: Setting<string list> =
        Syntax.words
        |> Setting.create
            "frontier"
            "COLUMNS"
            "two columns, as shift_1_1,decay_1_1: the edge of all that they can reach"

    /// They crowd towards the top and the bottom, where an edge is flat.
    [<Literal>]
    let private Levels = 31

    /// The first steps of the simplex in each round: wide, and then ever finer for narrow modes.
    let private strides: float list = [ 0.05; 0.02; 0.02; 0.01; 0.005; 0.002 ]

    /// How much a miss of the level weighs against a gain in x, each over the region's size.
    [<Literal>]
    let private Stiffness = 300.0

    /// A design: which choice of materials, where in its cube, and its quantities.
    [<NoEquality; NoComparison>]
    type private Trial = { Choice: int; At: float[]; Values: float[] }

    /// The best trial of one choice of materials for each cost.
    let private push
        (work: Work)
        (seed: int)
        (costs: (float[] -> float)[])
        (landscape: Landscape)
        (seeds: Trial[])
        : Trial[] =
        let random = Xoshiro256StarStar(seed, false)
        let patient = Work.patient work
        let trial (means: float[] -> float[]) (point: float[]) = { seeds[0] with At = point; Values = means point }
        let roughly = trial (defaultArg landscape.RoughMeans landscape.Means)
        let bests (trials: Trial[]) =
            costs |> Work.map patient (fun cost -> trials |> Array.minBy (fun each -> cost each.Values))
        let round (elite: Trial[]) (index: int, stride: float) =
            // A redrawn coordinate lets a design jump to another mode.
            let jumps =
                [| for each in elite do
                       for _ in 1..30 -> Array.updateAt (random.Next each.At.Length) (random.NextDouble()) each.At |]
            let starts = bests (Array.append elite (Work.map patient roughly jumps))
            let found =
                Work.init patient costs.Length (fun i ->
                    let tried = ResizeArray [ starts[i] ]
                    let cost (point: float[]) =
                        tried.Add(roughly point)
                        costs[i] tried[tried.Count - 1].Values
                    GlobalSearch.simplex work cost stride (60 * landscape.Start.Length) starts[i].At |> ignore
                    tried.ToArray())
            work.Progress.Invoke(float (index + 1) / float strides.Length)
            bests (Array.concat found)
        if landscape.Start.Length = 0 then
            bests seeds
        else
            (bests seeds, List.indexed strides)
            ||> List.fold (fun elite each ->
                if work.Cancellation.IsCancellationRequested then elite else round elite each)
            |> Work.map patient (fun each -> trial landscape.Means each.At)

    /// The edge for two quantities, as `Goal` names them, among the designs that meet any targets and bounds. A seed gives
    /// the same result on any number of threads, and a cancelled search the edge so far.
    let run
        (work: Work)
        (seed: int)
        (theory: Theory, angles: AngleChoice, growth: Growth)
        (x: string, y: string)
        (bounds: Goal list)
        (template: Template)
        : Result<FrontierOutcome, InputError> =
        attempt (fun () ->
            if
                x = y || bounds |> List.exists (fun goal -> goal.Requirement.IsHighest || goal.Requirement.IsLowest)
            then
                refuse
                    "A frontier takes two different quantities, and nothing else to maximize or minimize. Bound others with --require."
            let goals = Array.ofList (Goal.maximize x :: Goal.maximize y :: bounds)
            let landscapes = Landscape.forEachChoice (theory, angles, growth) goals template
            let limits = goals[2..] |> Array.map _.Requirement
            let part (index: int) (count: int) (first: float, last: float) =
                Work.part
                    (first + (last - first) * float index / float count)
                    (first + (last - first) * float (index + 1) / float count)
                    work
            let aims = [| 1, Lowest; 0, Highest; 1, Highest; 0, Lowest |]
            let pick (side: int) (values: float[]) = Array.append [| values[fst aims[side]] |] values[2..]
            let requirements (side: int) = Array.append [| snd aims[side] |] limits
            let extremes =
                landscapes
                |> Array.mapi (fun choice landscape ->
                    Array.init 4 (fun side ->
                        let point =
                            Landscape.search
                                (part (4 * choice + side) (4 * landscapes.Length) (0.0, 0.5))
                                seed
                                (requirements side)
                                (pick side)
                                landscape
                        { Choice = choice; At = point; Values = landscape.Means point }))
            let outermost (trials: Trial[]) =
                Array.init 4 (fun side ->
                    trials |> Array.minBy (fun each -> Landscape.rank (requirements side) (pick side each.Values)))
            let corners = outermost (Array.concat extremes)
            corners
            |> Array.iter (fun each -> Array.iter (requireFinite "The best value found for a quantity") each.Values)

            let low, high = corners[0].Values[1], corners[2].Values[1]
            let width, height = max 1e-300 (corners[1].Values[0] - corners[3].Values[0]), max 1e-300 (high - low)
            let cost (side: float, level: int) (values: float[]) =
                let wanted = low + 0.5 * height * (1.0 - cos (Math.PI * float level / float (Levels + 1)))
                let misses = Array.map2 (Landscape.miss 1e-3) limits values[2..]
                let total =
                    -side * values[0] / width
                    + Stiffness * ((values[1] - wanted) / height) ** 2.0
                    + 1e4 * LeastSquares.cost misses
                if Double.IsNaN total then infinity else total
            let costs =
                Array.append
                    (Array.init Levels (fun i -> cost (1.0, i + 1)))
                    (Array.init Levels (fun i -> cost (-1.0, Levels - i)))
            let pushed =
                landscapes
                |> Array.mapi (fun i landscape ->
                    push (part i landscapes.Length (0.5, 1.0)) seed costs landscape extremes[i])
                |> Array.concat
            let isAllowed (each: Trial) =
                Array.forall2
                    (fun requirement value ->
                        abs (Landscape.miss 0.0 requirement value) <= (if requirement.IsExactly then 1e-2 else 0.0))
                    limits
                    each.Values[2..]
            let all =
                Array.append corners pushed
                |> Array.filter (fun each -> isAllowed each && Array.forall Double.IsFinite each.Values)
            if all.Length = 0 then
                refuse "No design inside the bounds meets the targets and requirements, so there is no region to show."
            let ends, sides = outermost all, costs |> Array.map (fun each -> all |> Array.minBy (_.Values >> each))
            let edge =
                [ ends[0]
                  yield! Array.append sides[.. Levels - 1] [| ends[1] |] |> Array.sortBy (fun each -> each.Values[1])
                  ends[2]
                  yield!
                      Array.append sides[Levels..] [| ends[3] |] |> Array.sortByDescending (fun each -> each.Values[1]) ]
                |> List.distinctBy (fun each -> each.Choice, each.At)
            let recorded = setting.Record [ x; y ] :: Design.settings angles seed bounds
            let designs =
                [ for each in edge ->
                      Design.outcome (List.ofArray goals, growth, recorded) landscapes[each.Choice] each.At ]
            { template = template
              designs = designs
              warnings =
                SearchSpace.stopWarning work
                @ ([ for design in designs do
                         yield! design.prepared.WarningDetails ]
                   |> List.distinctBy _.Wording) })
