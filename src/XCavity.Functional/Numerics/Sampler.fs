namespace XCavity.Functional

open System

/// What a sampler has drawn.
[<NoEquality; NoComparison>]
type internal Draws =
    {
        /// Chains of one length. A point at which a chain stayed is the same array again.
        Chains: float[][][]
        /// The mode that a point belongs to, as an index of the guesses.
        ModeOf: float[] -> int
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
///
/// Each mode keeps a part of the mixture for itself. Fresh points thus carry a chain from one mode to another, and the
/// rule of acceptance gives each mode its true share, however wrong the first guess of that was.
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
    type private Part = { Gaussians: Gaussian[]; Earlier: float[][] }

    /// One part for each mode, and the Gaussians of them all.
    [<NoEquality; NoComparison>]
    type private Proposal = { Parts: Part[]; All: Gaussian[]; FreshShare: float }

    let private proposalOf (freshShare: float) (parts: Part[]) : Proposal =
        { Parts = parts; All = Array.collect _.Gaussians parts; FreshShare = freshShare }

    /// How much of the mixture's density at a point comes from each part.
    let private claims (parts: Part[]) (point: float[]) : float[] =
        if parts.Length = 1 then
            [| 1.0 |]
        else
            let densities = parts |> Array.map (fun part -> Mixture.logDensity part.Gaussians point)
            let top = Array.max densities
            let heights = densities |> Array.map (fun density -> exp (density - top))
            let total = Array.sum heights
            heights |> Array.map (fun height -> height / total)

    let private modeOf (parts: Part[]) (point: float[]) : int =
        let shares = claims parts point
        Array.IndexOf(shares, Array.max shares)

    /// The points of each mode.
    let private divided (parts: Part[]) (points: float[][]) : float[][][] =
        let modes = Array.map (modeOf parts) points
        Array.init parts.Length (fun mode ->
            [| for i in 0 .. points.Length - 1 do
                   if modes[i] = mode then
                       points[i] |])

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
        let here = chain.Here.Point
        let isFresh = chain.Random.NextDouble() < proposal.FreshShare
        // `bias` is the logarithm of how much likelier the move to a point is than the move back.
        let offer, bias =
            if isFresh then
                chain.Offered <- chain.Offered + 1
                drawInside chain.Random proposal.All,
                fun point -> Mixture.logDensity proposal.All point - Mixture.logDensity proposal.All here
            else
                let shares = claims proposal.Parts here
                let mode =
                    if shares.Length = 1 then
                        0
                    else
                        MathNet.Numerics.Distributions.Categorical.Sample(chain.Random, shares)
                let part = proposal.Parts[mode]
                let point =
                    if part.Gaussians.Length > 1 && chain.Random.Next 3 > 0 then
                        nudged chain.Random part.Gaussians here
                    else
                        displaced chain.Random part.Earlier here
                Some point |> Option.filter isInside,
                fun point -> log (shares[mode] / (claims proposal.Parts point)[mode])
        for point in Option.toList offer do
            let next = { Point = point; Cost = cost point }
            if log (chain.Random.NextDouble()) < 0.5 * (chain.Here.Cost - next.Cost) - bias point then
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

    /// The fewest draws of a mode that can shape its part.
    let private enoughDraws (part: Part) : int = 100 + 20 * part.Earlier[0].Length

    /// Some draws shape mixtures of several sizes, and the others judge them and the present one.
    let private reshaped (work: Work) (seed: int) (old: Part) (shaping: float[][], judging: float[][]) : Part =
        let rated (count: int) =
            let random = SeededRandom(seed + count)
            let gaussians =
                Mixture.withShare 1.0 (if count = 0 then old.Gaussians else Mixture.fit random count shaping)
            let inside = Seq.init 1000 (fun _ -> Mixture.draw random gaussians) |> Seq.filter isInside |> Seq.length
            gaussians,
            Array.averageBy (Mixture.logDensity gaussians) judging
            - log (float inside + 1000.0 / float MostTries)
        let counts = [| 0; 1; 2; 4; 8; 16 |] |> Array.filter (fun count -> 20 * count <= shaping.Length)
        { Gaussians = Work.map work rated counts |> Array.maxBy snd |> fst
          Earlier = Array.append shaping judging }

    /// Each part follows the draws of its mode: half of the chains shape it, and the other half judge it. It keeps a tenth
    /// of its `first` share, so that a mode which no chain has reached yet is still proposed.
    let private refitted (work: Work) (seed: int) (first: float[]) (old: Proposal) (chains: Chain[]) : Proposal =
        let halves = thinned 500 chains |> Array.splitInto 2 |> Array.map (Array.concat >> divided old.Parts)
        let total = float (Array.sumBy (Array.sumBy Array.length) halves)
        let taken = float (chains |> Array.sumBy _.Taken) / float (1 + (chains |> Array.sumBy _.Offered))
        let parts =
            old.Parts
            |> Array.mapi (fun mode part ->
                let shaping, judging = halves[0][mode], halves[1][mode]
                let shaped =
                    if 2 * min shaping.Length judging.Length < enoughDraws part then
                        part
                    else
                        reshaped work seed part (shaping, judging)
                let share = 0.9 * float (shaping.Length + judging.Length) / total + 0.1 * first[mode]
                { shaped with Gaussians = Mixture.withShare share shaped.Gaussians })
        let isBent = parts |> Array.exists (fun part -> part.Gaussians.Length > 1)
        proposalOf (Math.Clamp(0.4 + 4.0 * taken, 0.0, if isBent then 0.6 else 0.9)) parts

    /// Draws that reach further than those which shaped their mixture have not found the ends of their mode yet.
    let private isSpreading (proposal: Proposal) (drawn: float[][][]) : bool =
        let widths: float[][] -> float[] =
            Array.transpose
            >> Array.map (fun all -> MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(all: float[]))
        let all = Array.concat drawn
        let spreads (part: Part) (points: float[][]) =
            // The width of a mode with a small share of the draws is less certain.
            let allowed = 1.0 + 0.04 * sqrt (float all.Length / float points.Length)
            part.Gaussians.Length > 1
            && points.Length >= enoughDraws part
            && Array.exists2 (fun now before -> now > allowed * before) (widths points) (widths part.Earlier)
        Array.exists2 spreads proposal.Parts (divided proposal.Parts all)

    /// The R̂ at which the chains stop. Even perfect chains exceed 1 by about their number over the effective size.
    let private settledRHat (wanted: int) : float = 1.0 + max 0.01 (2.5 * float Chains / float wanted)

    /// Runs until every coordinate has `wanted` effective draws, or the steps run out, or it is cancelled. `guesses` have
    /// the best point of each mode and a first picture around it, with a guess of its share; the heaviest comes first.
    let run
        (work: Work)
        (seed: int)
        (wanted: int)
        (cost: float[] -> float)
        (guesses: (Candidate * Gaussian)[])
        : Draws =
        let size = (fst guesses[0]).Point.Length
        let patient = Work.patient work
        let isStopped () = work.Cancellation.IsCancellationRequested
        let seeds = SeededRandom seed
        // Roots make the shares more even, since a mode that is proposed too seldom holds a chain for long.
        let roots = guesses |> Array.map (fun (_, guess) -> sqrt guess.Share)
        let shares = roots |> Array.map (fun root -> root / Array.sum roots)
        let parts =
            (guesses, shares)
            ||> Array.map2 (fun (best, guess) share ->
                { Gaussians = Mixture.withShare share [| guess |]
                  Earlier = Array.init (Chains * 256) (fun _ -> defaultArg (drawInside seeds [| guess |]) best.Point) })
        // Chains that begin in different modes disagree unless they move between them, and R̂ shows that.
        let heavy = guesses |> Array.filter (fun (_, guess) -> guess.Share >= 0.01 * (snd guesses[0]).Share)
        let chains =
            Array.init Chains (fun i -> heavy[i % heavy.Length], SeededRandom(seeds.Next()))
            |> Work.map patient (fun ((best, guess), random) ->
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
                proposal, (if drawn[0].Length > max 3 kept[0].Length then drawn else kept)
            else
                let mixing =
                    Mixing.worst (
                        Work.init patient size (fun i ->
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
                    proposal, drawn
                elif (needed < 5.0 * float length && not isOpen) || not mayRefit then
                    stage proposal (int (min (float left) (max needed (1.15 * float length)))) spent found drawn
                else
                    let better = refitted patient (seeds.Next()) shares proposal chains
                    forget ()
                    stage better (2 * length) (spent + length) found drawn

        let first = proposalOf 0.8 parts
        extend first (16 + 4 * size) ignore
        forget ()
        let last, drawn = stage first (160 + 16 * size) 0 0.0 [| [||] |]
        { Chains = if drawn[0].Length = 0 then Array.splitInto Chains parts[0].Earlier else drawn
          ModeOf = modeOf last.Parts
          Lowest = chains |> Array.map _.Lowest |> Array.min
          AreSampled = drawn[0].Length > 0 }
