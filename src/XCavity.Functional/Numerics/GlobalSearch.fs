namespace XCavity.Functional

open System
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Optimization

/// How hard a global search works.
type internal Effort =
    {
        Population: int
        Generations: int
        /// How many of the population's best are polished.
        Polished: int
        /// Rounds in which a few coordinates of the best point are drawn anew and polished.
        Hops: int
    }

/// A seeded search of the unit cube. All random numbers are drawn on one thread, and the parallel parts only map
/// points to costs, so a seed gives the same result on any number of threads.
module internal GlobalSearch =
    [<Literal>]
    let private HopsPerRound = 8

    /// One point in each of `count` slices of every axis.
    let private latinHypercube (random: Random) (count: int) (dimensions: int) : float[][] =
        let slices =
            Array.init dimensions (fun _ -> MathNet.Numerics.Combinatorics.GeneratePermutation(count, random))
        Array.init count (fun i ->
            slices |> Array.map (fun slice -> (float slice[i] + random.NextDouble()) / float count))

    /// Differential evolution's rand/1/bin trial for one member.
    let private trial (random: Random) (population: Candidate[]) (parent: Candidate) : float[] =
        let pick () = population[random.Next population.Length].Point
        let a, b, c = pick (), pick (), pick ()
        let forced, stride = random.Next a.Length, 0.4 + 0.5 * random.NextDouble()

        parent.Point
        |> Array.mapi (fun j x ->
            let mutant = if j = forced || random.NextDouble() < 0.7 then a[j] + stride * (b[j] - c[j]) else x
            if mutant < 0.0 || mutant > 1.0 then 0.5 * (x + Math.Clamp(mutant, 0.0, 1.0)) else mutant)

    /// The point with one to three of its coordinates drawn anew.
    let hop (random: Random) (best: float[]) : float[] =
        let redrawn = [ for _ in 0 .. random.Next 3 -> random.Next best.Length ]
        best |> Array.mapi (fun j x -> if List.contains j redrawn then random.NextDouble() else x)

    /// Rates points on all threads. After a stop the rest count as infinitely high.
    let private evaluate (work: Work) (rate: int -> float[] -> Candidate) (points: float[][]) : Candidate[] =
        Work.init { work with Cancellation = Threading.CancellationToken.None } points.Length (fun i ->
            if work.Cancellation.IsCancellationRequested then
                { Point = points[i]; Cost = infinity }
            else
                rate i points[i])

    /// A population after some generations of differential evolution, the lowest first. `cost` gets a bound first, and may
    /// stop as soon as it has passed that.
    let evolved
        (work: Work)
        (random: Random)
        (count: int, dimensions: int, generations: int)
        (cost: float -> float[] -> float)
        : Candidate[] =
        let rate (bound: float) (point: float[]) = { Point = point; Cost = cost bound point }
        let first =
            latinHypercube random count dimensions |> evaluate (Work.quiet work) (fun _ -> rate infinity)

        (first, [ 1..generations ])
        ||> List.fold (fun population generation ->
            let trials =
                population
                |> Array.map (trial random population)
                |> evaluate (Work.quiet work) (fun i -> rate population[i].Cost)
            work.Progress.Invoke(float generation / float generations)
            Array.map2 (fun old fresh -> if fresh.Cost < old.Cost then fresh else old) population trials)
        |> Array.sortBy _.Cost

    /// So many of its nearest neighbours must be higher, for a point to stand for a valley.
    [<Literal>]
    let private Neighbours = 4

    /// Starts for descents, one in each valley that a sample of `count` points shows: those that are lower than their
    /// neighbours, the lowest first. An evolution would crowd into the widest valley, which need not be the deepest.
    let valleys (work: Work) (random: Random) (count: int, dimensions: int) (cost: float[] -> float) : Candidate seq =
        let sample = evolved (Work.quiet work) random (count, dimensions, 0) (fun _ -> cost)
        let isLowest (i: int) =
            let distances = sample |> Array.map (fun other -> LeastSquares.distance other.Point sample[i].Point)
            let toLower = if i = 0 then infinity else Array.min distances[.. i - 1]
            (distances |> Array.filter (fun distance -> distance < toLower)).Length > Neighbours
        seq { 0 .. count - 1 }
        |> Seq.filter (fun i -> sample[i].Cost < infinity && isLowest i)
        |> Seq.map (Array.get sample)

    /// The floors of the valleys that were found, the lowest first. Differential evolution thins out the hopeless regions, but is stopped while its
    /// population still spans many valleys; `polish` then finds the floor of each. Cancellation keeps the best so far.
    let localMinima
        (work: Work)
        (seed: int)
        (effort: Effort)
        (cost: float -> float[] -> float)
        (polish: float[] -> Candidate)
        (start: float[])
        : Candidate[] =
        let random = SeededRandom seed
        let lowest = Array.minBy (fun candidate -> candidate.Cost)
        let given = { Point = start; Cost = cost infinity start }
        let population =
            evolved (Work.part 0.0 0.3 work) random (effort.Population, start.Length, effort.Generations) cost
        let starts =
            Array.append [| start |] (population |> Array.truncate effort.Polished |> Array.map _.Point)
        let polished =
            Array.append [| given; population[0] |] (evaluate (Work.part 0.3 0.7 work) (fun _ -> polish) starts)

        (polished, [ 1 .. effort.Hops ])
        ||> List.fold (fun found round ->
            let share r = 0.7 + 0.3 * float r / float effort.Hops
            let hops = Array.init HopsPerRound (fun _ -> hop random (lowest found).Point)
            Array.append found (evaluate (Work.part (share (round - 1)) (share round) work) (fun _ -> polish) hops))
        |> Seq.sortBy _.Cost
        |> Array.ofSeq

    /// Nelder and Mead's simplex, for a cost that is no sum of squares. The cube is the image of all space under
    /// sin², so the simplex needs no bounds and can still end on one.
    let simplex (work: Work) (cost: float[] -> float) (stride: float) (evaluations: int) (start: float[]) : Candidate =
        let best = ref { Point = start; Cost = cost start }

        let objective (angles: Vector<float>) =
            let point = angles.ToArray() |> Array.map (fun a -> sin a ** 2.0)
            let value = if work.Cancellation.IsCancellationRequested then best.Value.Cost else cost point

            if value < best.Value.Cost then
                best.Value <- { Point = point; Cost = value }

            min value 1e300

        let vector (values: float[]) = Vector<float>.Build.Dense values

        try
            NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value objective,
                vector (start |> Array.map (sqrt >> asin)),
                vector (Array.create start.Length stride),
                1e-13,
                evaluations
            )
            |> ignore

            best.Value
        with :? MaximumIterationsException ->
            best.Value
