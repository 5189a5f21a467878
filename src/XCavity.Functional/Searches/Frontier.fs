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
/// each side as it goes. What one level finds is a start for its neighbours, so a better branch of the edge is followed to its ends.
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

    /// The shares of the way from the lowest y to the highest.
    let private levels: float[] =
        [| for level in 1..Levels -> 0.5 * (1.0 - cos (Math.PI * float level / float (Levels + 1))) |]

    /// How far the edge may stray from the straight line between two levels, relative to the region's size.
    [<Literal>]
    let private Straightness = 0.003

    /// More levels between two, where the edge has a corner or a step, or the region a gap.
    let rec private between
        (descend: float -> float[] -> Candidate)
        (low: float, below: Candidate)
        (high: float, above: Candidate)
        : (float * Candidate) list =
        let met = [ below; above ] |> List.filter (fun each -> each.Cost < GoalSearch.Missed)
        if met.IsEmpty || high - low < 2.0 * Straightness then
            []
        else
            let level = 0.5 * (low + high)
            let middle = met |> List.map (_.Point >> descend level) |> List.minBy _.Cost
            let a, x, b = sinh below.Cost, sinh middle.Cost, sinh above.Cost
            let isStraight =
                met.Length = 2
                && abs (x - 0.5 * (a + b)) * (high - low) < Straightness * Double.Hypot(b - a, high - low)
            if isStraight then
                []
            else
                between descend (low, below) (level, middle)
                @ (level, middle) :: between descend (level, middle) (high, above)

    /// One side of a landscape's edge: levels, each with the best point for its wish. The first descents begin at the best of
    /// the `known` points.
    let private push
        (work: Work)
        (seed: int)
        (wishAt: float -> Wish)
        (landscape: Landscape)
        (known: Reached[])
        : (float * float[])[] =
        let random = SeededRandom seed
        let size = landscape.Start.Length
        let quantities = landscape.Means Landscape.FewTrials
        let isStopped () = work.Cancellation.IsCancellationRequested
        let descend (round: int) (level: float) (start: float[]) =
            if isStopped () then
                { Point = start; Cost = infinity }
            else
                GoalSearch.descend
                    work
                    (landscape, GoalSearch.exploring landscape round)
                    (wishAt level)
                    quantities
                    start
        let nearest (price: float) (points: (float[] * float[])[]) (level: int) =
            fst (points |> Array.minBy (snd >> GoalSearch.penalized price (wishAt levels[level])))
        let best =
            Array.init Levels (fun level ->
                { Point = nearest 10.0 [| for each in known -> each.At, each.Quantities |] level
                  Cost = infinity })
        // A level that has gained offers its point to its neighbours.
        let rec offer (level: int) (found: Candidate) =
            if found.Cost < best[level].Cost then
                let hasGained = found.Cost < min GoalSearch.Missed (best[level].Cost - 1e-3)
                best[level] <- found
                for next in [ level + 1; level - 1 ] do
                    if hasGained && next >= 0 && next < Levels then
                        offer next (descend 0 levels[next] found.Point)
        let tryAll (round: int) (starts: (int * float[])[]) =
            starts
            |> Work.map (Work.patient work) (fun (level, start) -> level, descend round levels[level] start)
            |> Array.iter ((<||) offer)
        let rounds = if landscape.IsAveraged then 2 else 4
        if size > 0 then
            tryAll 0 [| for level in 0..3 .. Levels - 1 -> level, best[level].Point |]
            for round in 1..rounds do
                let sample =
                    Array.init (GoalSearch.samplesOf landscape) (fun _ -> random.NextDoubles size)
                    |> Work.map (Work.patient work) (fun point ->
                        point, if isStopped () then known[0].Quantities else quantities point)
                let price = (GoalSearch.exploring landscape round).Price
                tryAll
                    round
                    [| for level in 0 .. Levels - 1 do
                           if not landscape.IsAveraged || (level + round) % 2 = 0 then
                               level, nearest price (sample |> Array.splitInto 4 |> Array.item (level % 4)) level
                               level, GlobalSearch.hop random best[level].Point |]
                work.Progress.Invoke(float round / float rounds)
        let found = Array.zip levels best
        Array.pairwise found
        |> Work.map (Work.patient work) (fun (below, above) -> Array.ofList (between (descend 0) below above))
        |> Array.concat
        |> Array.append found
        |> Array.map (fun (level, each) -> level, each.Point)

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
            if x = y || bounds |> List.exists (_.Requirement >> GoalSearch.isExtreme) then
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
            let aims =
                [| for axis, aim in [ 1, Lowest; 0, Highest; 1, Highest; 0, Lowest ] ->
                       { Requirements = Array.append [| aim |] limits
                         Pick = fun values -> Array.append [| values[axis] |] values[2..] } |]
            let extremes =
                landscapes
                |> Array.mapi (fun choice landscape ->
                    aims
                    |> Array.mapi (fun side wish ->
                        GoalSearch.best
                            (part (4 * choice + side) (4 * landscapes.Length) (0.0, 0.4))
                            seed
                            wish
                            landscape))
            let withChoices (found: Reached[][]) =
                found |> Array.mapi (fun choice -> Array.map (fun each -> choice, each)) |> Array.concat
            let lowest (cost: float[] -> float) (found: (int * Reached)[]) =
                found |> Array.minBy (fun (_, each) -> cost each.Quantities)
            let corners =
                [| for wish in aims -> (snd (lowest (GoalSearch.cost wish) (withChoices extremes))).Quantities |]
            corners |> Array.iter (Array.iter (requireFinite "The best value found for a quantity"))
            let isAllowed (values: float[]) =
                Array.forall Double.IsFinite values && Array.forall2 GoalSearch.isMet limits values[2..]
            if not (Array.exists isAllowed corners) then
                refuse "No design inside the bounds meets the targets and requirements, so there is no region to show."

            let low, left = corners[0][1], corners[3][0]
            let width, height = max 1e-300 (corners[1][0] - left), max 1e-300 (corners[2][1] - low)
            let wishAt (side: int) (level: float) =
                { Requirements = Array.append [| (if side = 0 then Highest else Lowest); Exactly level |] limits
                  Pick =
                    fun values ->
                        Array.append [| (values[0] - left) / width - 0.5; (values[1] - low) / height |] values[2..] }
            let pushed =
                Array.init 2 (fun side ->
                    landscapes
                    |> Array.mapi (fun choice landscape ->
                        let share = part (side * landscapes.Length + choice) (2 * landscapes.Length) (0.4, 1.0)
                        push share (seed + side) (wishAt side) landscape extremes[choice]
                        |> Work.map (Work.patient work) (fun (level, point) ->
                            level,
                            GoalSearch.settle
                                work
                                (landscape, Landscape.FewTrials)
                                (wishAt side level, isAllowed)
                                point)))
            let all =
                Array.append [| extremes |] (Array.map (Array.map (Array.map snd)) pushed)
                |> Array.collect withChoices
                |> Array.filter (fun (_, each) -> isAllowed each.Quantities)
            let ends = aims |> Array.map (fun wish -> lowest (GoalSearch.cost wish) all)
            let upwards (side: int) =
                Array.concat pushed[side]
                |> Array.map (fun (level, _) -> lowest (GoalSearch.penalized 100.0 (wishAt side level)) all)
                |> Array.append [| ends[2 * side + 1] |]
                |> Array.sortBy (fun (_, each) -> each.Quantities[1])
            let edge =
                [ ends[0]; yield! upwards 0; ends[2]; yield! Array.rev (upwards 1) ]
                |> List.distinctBy (fun (choice, each) -> choice, each.At)
            let recorded = setting.Record [ x; y ] :: Design.settings angles seed bounds
            let designs =
                Array.ofList edge
                |> Work.map (Work.patient work) (fun (choice, each) ->
                    Design.outcome (List.ofArray goals, growth, recorded) landscapes[choice] each)
                |> List.ofArray
            { template = template
              designs = designs
              warnings =
                SearchSpace.stopWarning work
                @ ([ for design in designs do
                         yield! design.WarningDetails ]
                   |> List.distinctBy _.Wording) })
