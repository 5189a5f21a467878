namespace XCavity.Functional

open System

/// What one search wants of a landscape.
[<NoEquality; NoComparison>]
type internal Wish =
    {
        Requirements: Requirement[]
        /// The value for each requirement, from the landscape's quantities.
        Pick: float[] -> float[]
    }

/// A point of a landscape, as it is reported.
[<NoEquality; NoComparison>]
type internal Reached =
    {
        At: float[]
        /// The landscape's quantities there.
        Quantities: float[]
        /// The number of trials that they are the means of.
        Trials: int
        /// How far the means differ from those of a quarter as many trials, relative to their size.
        Doubt: float
        /// False if the search was still gaining when it ended.
        IsFinal: bool
    }

/// Finds the point of a landscape that meets its requirements best. A narrow mode is a thin, bent ridge, which few
/// random points hit. So it descends from many starts, each to its end, and only then compares them.
module internal GoalSearch =
    /// How far a value misses its requirement, relative to the requirement or to 1. A `margin` draws bounds a little
    /// tighter, so that a descent which leaves a small miss still ends inside them.
    let miss (margin: float) (requirement: Requirement) (value: float) : float =
        let scaled (wanted: float) = (value - wanted) / max 1.0 (abs wanted)
        match requirement with
        | Exactly wanted -> scaled wanted
        | AtLeast bound -> min 0.0 (scaled bound - margin)
        | AtMost bound -> max 0.0 (scaled bound + margin)
        | Highest
        | Lowest -> 0.0

    let isMet (requirement: Requirement) (value: float) : bool =
        abs (miss 0.0 requirement value) <= (if requirement.IsExactly then 1e-5 else 0.0)

    let isExtreme (requirement: Requirement) : bool = requirement.IsHighest || requirement.IsLowest

    /// What is to be lowest, or 0 if nothing is to be highest or lowest. On this scale a line's far wing still has a slope.
    let private aim (requirements: Requirement[]) (values: float[]) : float =
        match Array.tryFindIndex isExtreme requirements with
        | Some i -> Math.Asinh(if requirements[i].IsHighest then -values[i] else values[i])
        | None -> 0.0

    /// The least cost of a design that misses a requirement. No aim reaches it.
    [<Literal>]
    let Missed = 1000.0

    let private distance (misses: float[]) : float = Math.Asinh(sqrt (LeastSquares.cost misses))

    /// Orders designs: those that meet all requirements by their aim, and then the others by how far they miss.
    let cost (wish: Wish) (quantities: float[]) : float =
        let values = wish.Pick quantities
        if not (Array.forall Double.IsFinite values) then infinity
        elif Array.forall2 isMet wish.Requirements values then aim wish.Requirements values
        else Missed + distance (Array.map2 (miss 0.0) wish.Requirements values)

    /// The aim with a price on each miss, by which starts are chosen.
    let penalized (price: float) (wish: Wish) (quantities: float[]) : float =
        let values = wish.Pick quantities
        let total =
            aim wish.Requirements values + price * distance (Array.map2 (miss 0.0) wish.Requirements values)
        if Double.IsNaN total then infinity else total

    /// The aim, and then all that is to be 0 or less.
    let private constrained (margin: float) (requirements: Requirement[]) (values: float[]) : float[] =
        [| aim requirements values
           for requirement, value in Array.zip requirements values do
               match requirement with
               | Exactly _ -> yield! [ miss 0.0 requirement value; -miss 0.0 requirement value ]
               | AtLeast bound -> margin - miss 0.0 (Exactly bound) value
               | AtMost bound -> margin + miss 0.0 (Exactly bound) value
               | Highest
               | Lowest -> () |]

    /// The descent from one of many starts. Rounds take turns in whether the aim or the requirements lead.
    let exploring (landscape: Landscape) (round: int) : Descent =
        { Step = landscape.Step
          Iterations = if landscape.IsAveraged then 40 else 150
          Tolerance = if landscape.IsAveraged then 1e-5 else 1e-6
          Price = if round % 2 = 0 then 100.0 else 3.0 }

    /// The best point near a start. It follows the aim, and then makes up for what is still missed, as least squares.
    let descend
        (work: Work)
        (landscape: Landscape, descent: Descent)
        (wish: Wish)
        (quantities: float[] -> float[])
        (start: float[])
        : Candidate =
        let margin = if landscape.IsAveraged then 1e-4 else 1e-8
        let values = quantities >> wish.Pick
        let misses = values >> Array.map2 (miss margin) wish.Requirements
        let rated (point: float[]) = { Point = point; Cost = cost wish (quantities point) }
        let unlessMet (improve: float[] -> float[]) (found: Candidate) =
            if found.Cost < Missed || work.Cancellation.IsCancellationRequested then
                found
            else
                rated (improve found.Point)
        let restore (point: float[]) =
            (LeastSquares.minimize (Work.inner work) misses (0.0, 1.0) (descent.Iterations / 3, 1e-3) point).Point
        let first = rated start
        let found =
            if Array.exists isExtreme wish.Requirements then
                rated (Sqp.minimize work descent (values >> constrained margin wish.Requirements) start)
                |> unlessMet restore
            else
                // Gauss-Newton steps stall short of the nearest point where a requirement is out of reach.
                unlessMet restore first
                |> unlessMet (Sqp.minimize work descent (misses >> distance >> Array.singleton) >> restore)
        if found.Cost <= first.Cost then found else first

    /// The lowest first, and of those that ended at one point only the lowest.
    let private distinct (found: Candidate[]) : Candidate[] =
        (List.empty, found |> Seq.sortBy _.Cost)
        ||> Seq.fold (fun kept each ->
            if kept |> List.exists (fun old -> LeastSquares.distance old.Point each.Point < 1e-3) then
                kept
            else
                each :: kept)
        |> List.rev
        |> Array.ofList

    /// In more coordinates than this a sample is too thin to show valleys, and an evolution finds the starts.
    [<Literal>]
    let private FewCoordinates = 8

    /// The points in a round's sample. A mean over growth is dearer, but also smoother.
    let samplesOf (landscape: Landscape) : int =
        min FewCoordinates landscape.Start.Length * (if landscape.IsAveraged then 64 else 256)

    /// The ends of all descents, the best first. Each round starts in the valleys of a new sample, and from the best
    /// points with a few coordinates drawn anew. It ends when several rounds have gained nothing, and gives false if the rounds ran out
    /// long before that.
    let private optima (work: Work) (seed: int) (wish: Wish) (landscape: Landscape) : Candidate[] * bool =
        let random = SeededRandom seed
        let size = landscape.Start.Length
        let quantities = landscape.Means Landscape.FewTrials
        let samples = samplesOf landscape
        // A descent in many coordinates is dear.
        let starts =
            Math.Clamp(128 / size, 2, if landscape.IsAveraged then min 6 (2 * size) else min 16 (4 * size))
        let patience =
            if landscape.IsAveraged then 2
            elif wish.Requirements.Length = 1 || size > FewCoordinates then 4
            else 8
        let mostRounds = Math.Clamp(160 / size, patience + 2, 4 * patience)
        let hasAim = Array.exists isExtreme wish.Requirements
        let rec explore (round: int) (idle: int) (known: Candidate[]) =
            if
                idle = patience
                || work.Cancellation.IsCancellationRequested
                || (not hasAim && known[0].Cost < Missed)
            then
                known, true
            elif round = mostRounds then
                known, 2 * idle >= patience
            else
                let descent = exploring landscape round
                let screen = quantities >> penalized descent.Price wish
                let fresh =
                    if size <= FewCoordinates then
                        GlobalSearch.valleys work random (samples, size) screen
                    else
                        GlobalSearch.evolved (Work.quiet work) random (samples / 8, size, 2 * min 40 size) (fun _ ->
                            screen)
                    |> Seq.truncate starts
                    |> Seq.map _.Point
                let hops =
                    Array.init starts (fun i ->
                        GlobalSearch.hop random known[min (if i % 4 = 0 then 0 else i / 2) (known.Length - 1)].Point)
                let all =
                    Array.append (Array.ofSeq fresh) hops
                    |> Array.indexed
                    |> Work.map (Work.patient work) (fun (i, start) ->
                        if i > 0 && work.Cancellation.IsCancellationRequested then
                            known[0]
                        else
                            descend work (landscape, descent) wish quantities start)
                    |> Array.append known
                    |> distinct
                work.Progress.Invoke(1.0 - 0.7 ** float (round + 1))
                explore (round + 1) (if all[0].Cost < known[0].Cost - 1e-3 then 0 else idle + 1) all
        explore 0 0 [| descend work (landscape, exploring landscape 0) wish quantities landscape.Start |]

    /// A point with its means over as many trials as they need. The descents ran on fewer, `trials`, so they go on
    /// with the difference added, until the true means are good enough.
    let settle
        (work: Work)
        (landscape: Landscape, trials: int)
        (wish: Wish, isEnough: float[] -> bool)
        (start: float[])
        : Reached =
        let size, doubt = Landscape.trialsFor work landscape start
        let reach (point: float[]) =
            { At = point
              Quantities = landscape.Means size point
              Trials = size
              Doubt = doubt
              IsFinal = true }
        let rec correct (here: Reached) (left: int) =
            let offsets = Array.map2 (-) here.Quantities (landscape.Means trials here.At)
            let corrected = landscape.Means trials >> Array.map2 (+) offsets
            let next = reach (descend work (landscape, exploring landscape 0) wish corrected here.At).Point
            if not (Array.forall Double.IsFinite next.Quantities) then
                here
            elif left = 1 || isEnough next.Quantities || LeastSquares.distance next.At here.At < 1e-16 then
                next
            else
                correct next (left - 1)
        if size > trials && start.Length > 0 && not work.Cancellation.IsCancellationRequested then
            correct (reach start) 8
        else
            reach start

    /// The last digits of a point. The simplex also gets past a kink, as where a goal is the lower of two values.
    let private polish (work: Work) (wish: Wish) (landscape: Landscape) (start: float[]) : Candidate =
        let quantities = landscape.Means Landscape.ManyTrials
        let descent = exploring landscape 0
        if landscape.IsAveraged then
            descend work (landscape, descent) wish quantities start
        else
            let found =
                descend work (landscape, { descent with Tolerance = 1e-12; Iterations = 400 }) wish quantities start
            // It would use up the tolerance of a target.
            if found.Cost < Missed && wish.Requirements |> Array.exists _.IsExactly then
                found
            else
                GlobalSearch.simplex work (quantities >> cost wish) 0.01 (200 * start.Length) found.Point

    /// So many of the best ends are polished.
    [<Literal>]
    let private Finalists = 3

    /// The best point of a landscape. A seed gives the same on any number of threads, and cancellation the best so far.
    let best (work: Work) (seed: int) (wish: Wish) (landscape: Landscape) : Reached =
        let found, isFinal =
            if landscape.Start.Length = 0 then
                [| { Point = landscape.Start; Cost = 0.0 } |], true
            else
                optima work seed wish landscape
        let winner =
            if landscape.Start.Length = 0 || work.Cancellation.IsCancellationRequested then
                found[0]
            else
                Array.truncate Finalists found
                |> Array.filter (fun each -> each.Cost <= found[0].Cost + 0.1)
                |> Work.map (Work.patient work) (_.Point >> polish work wish landscape)
                |> Array.minBy _.Cost
        work.Progress.Invoke 1.0
        let isEnough (quantities: float[]) = cost wish quantities < Missed
        { settle work (landscape, Landscape.ManyTrials) (wish, isEnough) winner.Point with
            IsFinal = isFinal }
