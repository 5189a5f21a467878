namespace XCavity.Functional

open System
open MathNet.Numerics.Random

/// What a sampler has drawn.
[<NoEquality; NoComparison>]
type internal Draws =
    {
        /// Chains of one length. A point at which a chain stayed is the same array again.
        Chains: float[][][]
        /// The lowest cost that any chain met.
        Lowest: float
        /// False if it was stopped before any chain had run. Then the draws are those of the first guess.
        AreSampled: bool
    }

/// Draws from exp(−cost/2) in the unit cube, by Metropolis and Hastings. Most steps propose a fresh point from a mixture
/// that has been fitted to earlier draws, so a posterior that is nearly Gaussian costs two or three evaluations for each
/// independent draw. The other steps add the difference of two earlier draws, which follows any shape. Between stages
/// both are fitted anew, and only the last stage is kept, so that is a plain Markov chain. Each chain has random numbers
/// of its own, so the number of threads changes nothing.
module internal Sampler =
    /// More chains would share more cores, but each has to settle, and R̂ grows with their number.
    [<Literal>]
    let private Chains = 8

    /// Steps of a chain between two looks at the progress.
    [<Literal>]
    let private Stride = 64

    /// Draws from the mixture that may fall outside the cube, before a step gives up. They cost no evaluation.
    [<Literal>]
    let private MostTries = 300

    /// The most steps of all chains: this many for each effective draw that is wanted.
    [<Literal>]
    let private StepsPerDraw = 1000.0

    [<NoEquality; NoComparison>]
    type private Proposal = { Gaussians: Gaussian[]; Earlier: float[][]; FreshShare: float }

    [<NoEquality; NoComparison>]
    type private Chain =
        { Random: Random
          Trace: ResizeArray<float[]>
          mutable Here: Candidate
          mutable Lowest: float
          mutable Offered: int
          mutable Taken: int }

    let private isInside (point: float[]) : bool = point |> Array.forall (fun x -> x >= 0.0 && x <= 1.0)

    let private drawInside (random: Random) (gaussians: Gaussian[]) : float[] option =
        Seq.init MostTries (fun _ -> Mixture.draw random gaussians) |> Seq.tryFind isInside

    /// The best step for a Gaussian is 2.38/√(2n) of a difference. Shorter ones serve thin, bent valleys.
    let private displaced (random: Random) (earlier: float[][]) (point: float[]) : float[] =
        let a, b = earlier[random.Next earlier.Length], earlier[random.Next earlier.Length]
        let alone = if random.NextDouble() < 0.2 then random.Next point.Length else -1
        let size =
            2.4 / sqrt (if alone < 0 then float point.Length else 1.0) * 0.03 ** (random.NextDouble() ** 2.0)
        point |> Array.mapi (fun i x -> if alone < 0 || alone = i then x + size * (a[i] - b[i]) else x)

    /// A step in the shape of one of the Gaussians, which pushes out the ends of a bent valley.
    let private nudged (random: Random) (gaussians: Gaussian[]) (point: float[]) : float[] =
        let gaussian = [| gaussians[random.Next gaussians.Length] |]
        displaced random (Array.init 8 (fun _ -> Mixture.draw random gaussian)) point

    let private step (cost: float[] -> float) (proposal: Proposal) (chain: Chain) : unit =
        let isFresh, density =
            chain.Random.NextDouble() < proposal.FreshShare, Mixture.logDensity proposal.Gaussians
        let offer =
            if isFresh then
                chain.Offered <- chain.Offered + 1
                drawInside chain.Random proposal.Gaussians
            elif proposal.Gaussians.Length > 1 && chain.Random.Next 3 > 0 then
                Some(nudged chain.Random proposal.Gaussians chain.Here.Point) |> Option.filter isInside
            else
                Some(displaced chain.Random proposal.Earlier chain.Here.Point) |> Option.filter isInside
        for point in Option.toList offer do
            let next = { Point = point; Cost = cost point }
            let bias = if isFresh then density point - density chain.Here.Point else 0.0
            if log (chain.Random.NextDouble()) < 0.5 * (chain.Here.Cost - next.Cost) - bias then
                chain.Here <- next
                chain.Lowest <- min chain.Lowest next.Cost
                chain.Taken <- chain.Taken + (if isFresh then 1 else 0)
        chain.Trace.Add chain.Here.Point

    /// A draw of the guess, pulled towards the optimum until its cost is one that the posterior itself would have.
    let private startOf (cost: float[] -> float) (best: Candidate) (guess: Gaussian) (random: Random) : Candidate =
        let size = float best.Point.Length
        let aim =
            Mixture.draw random [| guess |]
            |> Array.map (fun x -> Math.Clamp(1.0 - abs (1.0 - abs x), 0.0, 1.0))
        seq { for n in 0..40 -> Array.map2 (fun x y -> x + 0.6 ** float n * (y - x)) best.Point aim }
        |> Seq.map (fun point -> { Point = point; Cost = cost point })
        |> Seq.tryFind (fun start -> start.Cost < best.Cost + 10.0 + size + 5.0 * sqrt size)
        |> Option.defaultValue best

    /// Every so manyth point of each chain, so that from `least` to twice as many are left.
    let private thinned (least: int) (chains: Chain[]) : float[][][] =
        let length = chains |> Array.map _.Trace.Count |> Array.min
        let every = max 1 (length / least)
        chains |> Array.map (fun chain -> Array.init (length / every) (fun i -> chain.Trace[i * every]))

    /// Half of the chains shape mixtures of several sizes, and the other half judge them and the present one.
    let private refitted (work: Work) (seed: int) (old: Proposal) (chains: Chain[]) : Proposal =
        let shaping, judging =
            thinned 500 chains |> Array.splitAt (Chains / 2) |> fun (a, b) -> Array.concat a, Array.concat b
        let rated (count: int) =
            let random = Xoshiro256StarStar(seed + count, false)
            let gaussians = if count = 0 then old.Gaussians else Mixture.fit random count shaping
            let inside = Seq.init 1000 (fun _ -> Mixture.draw random gaussians) |> Seq.filter isInside |> Seq.length
            gaussians,
            Array.averageBy (Mixture.logDensity gaussians) judging
            - log (float inside + 1000.0 / float MostTries)
        let taken = float (chains |> Array.sumBy _.Taken) / float (1 + (chains |> Array.sumBy _.Offered))
        let gaussians = Work.map work rated [| 0; 1; 2; 4; 8; 16 |] |> Array.maxBy snd |> fst
        { Gaussians = gaussians
          Earlier = Array.append shaping judging
          FreshShare = Math.Clamp(0.4 + 4.0 * taken, 0.0, if gaussians.Length > 1 then 0.6 else 0.9) }

    /// Draws that reach further than those which shaped their mixture have not found the ends of the distribution yet.
    let private isSpreading (proposal: Proposal) (drawn: float[][][]) : bool =
        let widths: float[][] -> float[] =
            Array.transpose
            >> Array.map (fun all -> MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(all: float[]))
        proposal.Gaussians.Length > 1
        && Array.exists2 (fun now before -> now > 1.04 * before) (widths (Array.concat drawn)) (widths proposal.Earlier)

    /// The R̂ that counts as settled. Even perfect chains exceed 1 by about their number over the effective size.
    let settledRHat (wanted: int) : float = 1.0 + max 0.01 (2.5 * float Chains / float wanted)

    /// Runs until every coordinate has `wanted` effective draws, or the steps run out, or it is cancelled. `guess` is a
    /// first picture of the distribution around its best point.
    let run
        (work: Work)
        (seed: int)
        (wanted: int)
        (cost: float[] -> float)
        (best: Candidate)
        (guess: Gaussian)
        : Draws =
        let patient = Work.patient work
        let isStopped () = work.Cancellation.IsCancellationRequested
        let seeds = Xoshiro256StarStar(seed, false)
        let guessed = Array.init (Chains * 256) (fun _ -> defaultArg (drawInside seeds [| guess |]) best.Point)
        let chains =
            Array.init Chains (fun _ -> Xoshiro256StarStar(seeds.Next(), false))
            |> Work.map patient (fun random ->
                let start = if isStopped () then best else startOf cost best guess random
                { Random = random
                  Trace = ResizeArray()
                  Here = start
                  Lowest = start.Cost
                  Offered = 0
                  Taken = 0 })
        let extend (proposal: Proposal) (length: int) (hear: int -> unit) =
            while chains[0].Trace.Count < length && not (isStopped ()) do
                let steps = min Stride (length - chains[0].Trace.Count)
                Work.iterate patient Chains (fun i ->
                    for _ in 1..steps do
                        if not (isStopped ()) then
                            step cost proposal chains[i])
                hear chains[0].Trace.Count
        let forget () =
            for chain in chains do
                chain.Trace.Clear()
                chain.Offered <- 0
                chain.Taken <- 0
        let mostSteps = int (max 2e6 (min 2e7 (StepsPerDraw * float wanted))) / Chains
        let shown = ref 0.0

        // `kept` is the longest stage so far, and `rate` the effective draws that a step of each chain has given.
        let rec stage (proposal: Proposal) (length: int) (spent: int) (rate: float) (kept: float[][][]) =
            extend proposal length (fun steps ->
                shown.Value <- max shown.Value (min 0.99 (rate * float steps / float wanted))
                work.Progress.Invoke shown.Value)
            let drawn = thinned (wanted / 2) chains
            if isStopped () then
                if drawn[0].Length > max 3 kept[0].Length then drawn else kept
            else
                let mixing =
                    Mixing.worst (
                        Work.init patient best.Point.Length (fun i ->
                            Mixing.ofChains (drawn |> Array.map (Array.map (Array.item i))))
                    )
                let found, left = mixing.Effective / float length, mostSteps - spent
                let needed = 1.05 * float wanted / found
                let mayRefit = 4 * length <= left
                let isOpen = mayRefit && isSpreading proposal drawn
                if
                    (mixing.Effective >= float wanted && mixing.RHat <= settledRHat wanted && not isOpen)
                    || length >= left
                then
                    drawn
                elif (needed < 5.0 * float length && not isOpen) || not mayRefit then
                    stage proposal (int (min (float left) (max needed (1.15 * float length)))) spent found drawn
                else
                    let better = refitted patient (seeds.Next()) proposal chains
                    forget ()
                    stage better (2 * length) (spent + length) found drawn

        let first = { Gaussians = [| guess |]; Earlier = guessed; FreshShare = 0.8 }
        extend first (16 + 4 * best.Point.Length) ignore
        forget ()
        let drawn = stage first (160 + 16 * best.Point.Length) 0 0.0 [| [||] |]
        { Chains = if drawn[0].Length = 0 then Array.splitInto Chains guessed else drawn
          Lowest = chains |> Array.map _.Lowest |> Array.min
          AreSampled = drawn[0].Length > 0 }
