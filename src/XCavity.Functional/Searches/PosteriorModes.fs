namespace XCavity.Functional

open System
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics

/// The modes of a posterior: where the chains must look before they run, and which of those places stand apart after.
module internal PosteriorModes =
    /// A minimum of the cost, and the Gaussian that its slopes give.
    type Guess = Candidate * Gaussian

    /// The most guesses that are kept.
    [<Literal>]
    let private MostGuesses = 100

    /// A guess is kept down to this share of the heaviest, since its Gaussian may misjudge its weight by far.
    [<Literal>]
    let private LeastWeight = 1e-6

    /// The search ends after so many rounds without a new mode.
    [<Literal>]
    let private Patience = 3

    [<Literal>]
    let private MostRounds = 16

    /// The Gaussian at a minimum. The flat prior adds 12 to each precision, and a slope against a bound its square.
    let private guessAt (optimum: Optimum) (floor: Candidate) : Guess =
        let isAtBound (x: float) = x = 0.0 || x = 1.0
        let pulls =
            if Array.exists isAtBound floor.Point then
                let here = optimum.Residuals floor.Point
                LeastSquares.jacobian optimum.Residuals (0.0, 1.0) 1e-7 (Some here) floor.Point
                |> Array.map2
                    (fun x column -> 12.0 + (if isAtBound x then LeastSquares.inner column here ** 2.0 else 0.0))
                    floor.Point
            else
                Array.create floor.Point.Length 12.0
        let precision =
            LeastSquares.normalMatrix (Optimum.slopes { optimum with Best = floor })
            + Matrix<float>.Build.DenseOfDiagonalArray pulls
        let covariance = precision.MapIndexed(fun i j a -> if i = j then a * (1.0 + 1e-10) else a).Inverse()
        floor, Mixture.gaussian 1.0 floor.Point (0.5 * (covariance + covariance.Transpose()))

    /// Laplace's estimate of the logarithm of a mode's weight: its likelihood times its volume.
    let private logWeight ((floor, gaussian): Guess) : float = -0.5 * floor.Cost - gaussian.Height

    /// Whether the cost rises above a level on the straight way between two points.
    let private hasBarrier (cost: float[] -> float) (level: float) (a: float[]) (b: float[]) : bool =
        [ 0.5; 0.21; 0.83; 0.37; 0.66 ]
        |> List.exists (fun t -> cost (Array.map2 (fun x y -> x + t * (y - x)) a b) > level)

    /// Whether a known Gaussian accounts for a point: it roughly foretells the cost there, and no barrier lies between.
    let private isCovered (cost: float[] -> float) (known: Guess list) (found: Candidate) : bool =
        let floor, gaussian = known |> List.minBy (fun (_, gaussian) -> Mixture.distance gaussian found.Point)
        let distance, rise = Mixture.distance gaussian found.Point, found.Cost - floor.Cost
        rise > -1.0
        && distance < 16.0 + 4.0 * rise
        && (distance < 0.01 || not (hasBarrier cost (max found.Cost floor.Cost + 0.5) floor.Point found.Point))

    /// A start near a mode's likely twin. Data often cannot tell which of two layers is the thicker, so every other one
    /// has two values exchanged.
    let private hop (random: Random) (space: SearchSpace) (point: float[]) : float[] =
        let i, j = random.Next point.Length, random.Next point.Length
        let carried (source: int) (target: int) =
            SearchSpace.valueAt space.Free[source] point[source] |> SearchSpace.coordinateOf space.Free[target]
        let exchanged = point |> Array.updateAt i (carried j i) |> Array.updateAt j (carried i j)
        if i <> j && exchanged |> Array.forall (fun x -> x >= 0.0 && x <= 1.0) then
            exchanged
        else
            GlobalSearch.hop random point

    /// Every minimum that may hold weight, the heaviest first, with its share. Each round descends from the valleys of a
    /// new sample of the bounds, and from the known modes with a few coordinates changed. The sample grows with the
    /// number of `draws` that are wanted, so that it costs about as much as they do.
    let find (work: Work) (seed: int, draws: int) (optimum: Optimum) : Guess[] =
        let random = SeededRandom(seed + 1)
        let size = optimum.Best.Point.Length
        let cost = optimum.Residuals >> LeastSquares.cost
        let isStopped () = work.Cancellation.IsCancellationRequested
        // A wide mode holds weight even at a higher cost, and a rough descent ends above its floor.
        let ceiling = lazy (1.1 * optimum.Sketch optimum.Best.Point + 60.0 + 4.0 * float size)
        let absorb (known: Guess list) (rough: Candidate) =
            if
                isStopped ()
                || rough.Cost > ceiling.Value
                || isCovered cost known { rough with Cost = cost rough.Point }
            then
                known
            else
                match LeastSquares.minimize work optimum.Residuals (0.0, 1.0) (50, 1e-7) rough.Point with
                | floor when floor.Cost = infinity || isStopped () || isCovered cost known floor -> known
                | floor -> guessAt optimum floor :: known
        let heaviest (least: float) (known: Guess list) =
            let top = known |> List.map logWeight |> List.max
            known
            |> List.filter (fun each -> logWeight each >= top + log least)
            |> List.sortByDescending logWeight
        let rec explore (round: int) (idle: int) (known: Guess list) =
            let heavy = heaviest 1e-3 known
            if idle = Patience || round = MostRounds || heavy.Length >= MostGuesses || isStopped () then
                known
            else
                let starts =
                    [| for valley in
                           GlobalSearch.valleys
                               work
                               random
                               (max (min 1024 (128 * size)) (min 4096 draws), size)
                               optimum.Sketch
                           |> Seq.truncate (24 + heavy.Length) do
                           valley.Point
                       for _ in 1 .. min 24 (4 * size) + heavy.Length do
                           hop random optimum.Space (fst heavy[random.Next heavy.Length]).Point |]
                let all =
                    starts
                    |> Work.map (Work.patient work) (fun start ->
                        if isStopped () then optimum.Best else optimum.Descend start)
                    |> Seq.sortBy _.Cost
                    |> Seq.fold absorb known
                work.Progress.Invoke(1.0 - 0.6 ** float (round + 1))
                let isNew (each: Guess) =
                    not (List.exists (LanguagePrimitives.PhysicalEquality(snd each)) (List.map snd known))
                explore (round + 1) (if List.exists isNew (heaviest 1e-3 all) then 0 else idle + 1) all
        let ofFit =
            optimum.Others
            |> Seq.takeWhile (fun _ -> not (isStopped ()))
            |> Seq.map (fun other -> { other with Cost = optimum.Sketch other.Point })
            |> Seq.fold absorb [ guessAt optimum optimum.Best ]
        let kept = explore 0 0 ofFit |> heaviest LeastWeight |> List.truncate MostGuesses
        let weights = kept |> List.map (fun each -> exp (logWeight each - logWeight kept.Head))
        [| for (floor, gaussian), weight in List.zip kept weights ->
               floor, (Mixture.withShare (weight / List.sum weights) [| gaussian |])[0] |]

    /// So many draws of each guess are compared, to see whether it joins another.
    [<Literal>]
    let private Compared = 60

    /// The draws of each mode, the heaviest first. Several guesses may lie along one bent valley. They are joined where
    /// the way between their nearest good draws is hardly less probable than those.
    let separate (work: Work) (cost: float[] -> float) (guesses: Guess[]) (draws: Draws) : float[][][] =
        let groups = Array.concat draws.Chains |> Array.groupBy draws.ModeOf
        let good =
            groups
            |> Work.map (Work.patient work) (fun (_, points) ->
                let count = if groups.Length = 1 then 0 else min Compared points.Length
                Array.init count (fun i -> points[int (int64 i * int64 points.Length / int64 count)])
                |> Array.map (fun point -> { Point = point; Cost = cost point })
                |> Array.sortBy _.Cost
                |> Array.truncate ((count + 1) / 2))
        let areJoined (a: int) (b: int) =
            let gaussians = [ snd guesses[fst groups[a]]; snd guesses[fst groups[b]] ]
            let apart (p: Candidate, q: Candidate) =
                gaussians
                |> List.sumBy (fun gaussian -> Mixture.distance { gaussian with Centre = p.Point } q.Point)
            let p, q = Array.allPairs good[a] good[b] |> Array.minBy apart
            not (hasBarrier cost (max (Array.last good[a]).Cost (Array.last good[b]).Cost + 1.0) p.Point q.Point)
        (List.empty, [ 0 .. groups.Length - 1 ])
        ||> List.fold (fun modes next ->
            let joined, others = modes |> List.partition (List.exists (areJoined next))
            (next :: List.concat joined) :: others)
        |> List.map (Seq.collect (fun group -> snd groups[group]) >> Array.ofSeq)
        |> List.sortByDescending Array.length
        |> Array.ofList

    /// A mode is named from this share of the draws on, so that chance does not hide one that holds 1%.
    [<Literal>]
    let private LeastShare = 0.004

    /// The most modes that a warning lists.
    [<Literal>]
    let private MostListed = 6

    /// Says that there are several modes, with the share of each and the parameters in which they differ most.
    let warning (space: SearchSpace) (modes: float[][][]) : Warning list =
        let total = float (Array.sumBy Array.length modes)
        let named = modes |> Array.filter (fun points -> float points.Length >= LeastShare * total)
        let moments (i: int) (points: float[][]) =
            let values = points |> Array.map (fun point -> SearchSpace.valueAt space.Free[i] point[i])
            Array.average values, ArrayStatistics.PopulationStandardDeviation values
        let contrast (i: int) =
            let means, widths = Array.unzip (Array.map (moments i) named)
            (Array.max means - Array.min means) / (Array.average widths + 1e-300)
        let describe (telling: int list) (points: float[][]) =
            let values =
                [ for i in telling do
                      let mean, width = moments i points
                      $"{space.Free[i].Name} = {mean:G6} ± {width:G2}" ]
            $"""{100.0 * float points.Length / total:F1}%% at {String.concat ", " values}"""
        [ if named.Length > 1 then
              let telling =
                  [ 0 .. space.Free.Length - 1 ] |> List.sortByDescending contrast |> List.truncate 2 |> List.sort
              let listed = named |> Array.truncate MostListed |> Array.map (describe telling) |> String.concat "; "
              let rest = if named.Length > MostListed then "; and lighter ones" else ""
              Warning.create
                  "several-modes"
                  $"The posterior has {named.Length} modes: {listed}{rest}. The draws hold each in its share, so a value and its uncertainty describe no single one. Narrow the bounds to one of them, or add data." ]
