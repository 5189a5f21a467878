namespace XCavity.Functional

open System

/// The quantities of a level scheme as functions of a template's free parameters, each scaled to run from 0 to 1. If the
/// angle is free too, it is the last coordinate.
[<NoEquality; NoComparison>]
type internal Landscape =
    {
        Space: SearchSpace
        Start: float[]
        /// The designed sample, and its scheme at the designed angle.
        SchemeAt: float[] -> Prepared * LevelScheme
        Read: Prepared * LevelScheme -> float[]
        /// Whether growth or the beam make many schemes of one point.
        IsAveraged: bool
        /// A step for finite differences. A minimum or a mode is itself found to some digits only, and needs a longer one.
        Step: float
        /// The mean and the standard deviation of any quantities, over so many trials of growth and the beam.
        Moments: int -> (Prepared * LevelScheme -> float[]) -> float[] -> (float * float)[]
        /// The goals' means over so many trials; NaN where there is no valid sample.
        Means: int -> float[] -> float[]
    }

/// What designs and frontiers search.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Landscape =
    /// Trials of growth in a first search.
    [<Literal>]
    let FewTrials = 64

    /// Trials in the last steps of a search. With few, it would learn to put a narrow mode on one of them.
    [<Literal>]
    let ManyTrials = 1024

    [<Literal>]
    let private MostTrials = 65536

    /// The mean and the standard deviation of each column, in one pass, by Welford's rule.
    let private momentsOf (rows: float[] seq) : (float * float)[] =
        let mutable means, squares, count = Array.empty, Array.empty, 0.0
        for row in rows do
            if count = 0.0 then
                means <- Array.zeroCreate row.Length
                squares <- Array.zeroCreate row.Length
            count <- count + 1.0
            for i in 0 .. row.Length - 1 do
                let change = row[i] - means[i]
                means[i] <- means[i] + change / count
                squares[i] <- squares[i] + change * (row[i] - means[i])
        let total = count
        Array.map2 (fun mean square -> mean, sqrt (square / total)) means squares

    let create (theory: Theory, angles: AngleChoice, growth: Growth) (goals: Goal[]) (template: Template) : Landscape =
        let space = SearchSpace.create template
        let schemes = Observable.withTheory theory (Schemes.over (Axis.single 0.0<mrad>))
        Prepared.requireUniform schemes
        Growth.require growth
        let isAngleFree =
            match angles with
            | Between(low, high) ->
                List.iter (float >> (*) 1e-3 >> LevelScheme.requireOpen) [ low; high ]
                low <> high
            | AtLandmark _ -> false
        let start = Array.append (SearchSpace.start space) (if isAngleFree then [| 0.5 |] else [||])
        let schemeOf (point: float[]) =
            AngleChoice.scheme angles (if isAngleFree then Array.last point else 0.0) schemes
        let sampleAt (point: float[]) = template.Build(SearchSpace.values space point)
        let schemeAt (point: float[]) = schemeOf point (sampleAt point)
        let readers = goals |> Array.map (Goal.reader (snd (schemeAt start)))
        let read (prepared: Prepared, scheme: LevelScheme) = readers |> Array.map (fun reader -> reader prepared scheme)
        let trials = Collections.Concurrent.ConcurrentDictionary<int, ((Sample -> Sample) * float[])[]>()
        let moments (size: int) (quantities: Prepared * LevelScheme -> float[]) (point: float[]) =
            let sample = sampleAt point
            momentsOf (
                seq {
                    for grow, offsets in trials.GetOrAdd(size, Growth.trials growth) do
                        let prepared, scheme = schemeOf point (grow sample)
                        for offset in offsets ->
                            quantities (
                                prepared,
                                if offset = 0.0 then
                                    scheme
                                else
                                    Solver.schemes prepared.Solver (abs (scheme.Theta + offset))
                            )
                }
            )
        let isAveraged = growth <> Growth.ideal
        let means (size: int) (point: float[]) =
            SearchSpace.orElse (Array.create goals.Length nan) (fun () ->
                if isAveraged then moments size read point |> Array.map fst else read (schemeAt point))
        { Space = space
          Start = start
          SchemeAt = schemeAt
          Read = read
          IsAveraged = isAveraged
          Step = if angles.IsAtLandmark then 1e-4 else 1e-7
          Moments = moments
          Means = means }

    /// The columns of a scheme.
    let columns (_: Prepared, scheme: LevelScheme) : float[] = SchemeColumns.values Polarization.sigma scheme

    /// How many trials the means at a point need, and how far they moved from a quarter as many. Their number grows
    /// fourfold until no goal and no column moves by 0.5% of its mean, or of half its spread if that is more.
    let trialsFor (work: Work) (landscape: Landscape) (point: float[]) : int * float =
        let moments (size: int) =
            SearchSpace.orElse [||] (fun () ->
                landscape.Moments size (fun trial -> Array.append (landscape.Read trial) (columns trial)) point)
        let change (before: float, _: float) (mean: float, spread: float) =
            abs (mean - before) / (max (abs mean) (0.5 * spread) + 1e-9)
        let rec grow (size: int) (known: (float * float)[]) (moved: float) =
            match
                if size = MostTrials || work.Cancellation.IsCancellationRequested then
                    [||]
                else
                    moments (4 * size)
            with
            | next when next.Length = 0 || next.Length <> known.Length -> size, moved
            | next ->
                let most = Array.max (Array.map2 change known next)
                if most < 0.005 then 4 * size, most else grow (4 * size) next most
        if landscape.IsAveraged then grow ManyTrials (moments ManyTrials) 0.0 else 1, 0.0

    /// One landscape for each choice of the materials.
    let forEachChoice (setting: Theory * AngleChoice * Growth) (goals: Goal[]) (template: Template) : Landscape[] =
        let all = Template.combinations template |> Array.map (create setting goals)
        if all.Length = 1 && all[0].Start.Length = 0 then
            refuse "There is nothing to vary. Give parameters min and max, or a range of angles, as --angle 2:6."
        all
