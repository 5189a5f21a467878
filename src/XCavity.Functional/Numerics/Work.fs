namespace XCavity.Functional

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// How long work runs. Nothing here changes a result.
[<NoEquality; NoComparison>]
type Work =
    internal
        {
            Threads: int
            Cancellation: CancellationToken
            /// Hears the finished fraction, from 0 to 1, on any thread.
            Progress: Action<float>
            /// Hears each new lowest cost of a fit, on any thread.
            Best: Action<float>
            /// Hears every parameter's value at each new best point of a fit, on any thread.
            BestValues: Action<Map<string, float>>
        }

/// Threads, progress and cancellation. Start from `Work.everyCore`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Work =
    let private silence = Action<float>(ignore)

    /// One thread for each core, with no progress and no way to stop.
    let everyCore: Work =
        { Threads = Environment.ProcessorCount
          Cancellation = CancellationToken.None
          Progress = silence
          Best = silence
          BestValues = Action<Map<string, float>>(ignore) }

    let internal quiet (work: Work) : Work = { work with Progress = silence }

    /// For work that must end even after a stop, with no progress.
    let internal patient (work: Work) : Work = { quiet work with Cancellation = CancellationToken.None }

    /// For work inside a parallel loop.
    let internal inner (work: Work) : Work = { work with Threads = 1; Progress = silence }

    /// On the calling thread alone.
    let serial: Work = inner everyCore

    /// At most so many threads, 1 or more.
    let withThreads (threads: int) (work: Work) : Work =
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, nameof threads)
        { work with Threads = min threads 4096 }

    /// A cancelled fit or design returns its best result so far. Other work raises OperationCanceledException.
    let withCancellation (token: CancellationToken) (work: Work) : Work = { work with Cancellation = token }

    /// `report` hears the finished fraction, from 0 to 1, on any thread.
    let withProgress (report: float -> unit) (work: Work) : Work = { work with Progress = Action<float> report }

    /// `report` hears the mean cost of a point whenever a fit finds a lower one, on any thread.
    let withBestCost (report: float -> unit) (work: Work) : Work = { work with Best = Action<float> report }

    /// `report` hears every parameter's value whenever a fit finds a better point, on any thread.
    let withBestValues (report: Map<string, float> -> unit) (work: Work) : Work =
        { work with BestValues = Action<Map<string, float>> report }

    /// For one part of a larger job: its progress is heard as the stretch from `first` to `last` of the whole.
    let part (first: float) (last: float) (work: Work) : Work =
        { work with
            Progress = Action<float>(fun x -> work.Progress.Invoke(first + (last - first) * x)) }

    /// Runs `worker` once on each thread. It takes the next index from its argument until that gives -1, so it can keep
    /// scratch memory across indices. Each thread begins in a stretch of its own, where it shares no page of a result
    /// with the others, and then helps in theirs.
    let internal share (work: Work) (count: int) (worker: (unit -> int) -> unit) : unit =
        let threads, reportEvery = max 1 (min work.Threads count), max 1 (count / 200)
        let bound (stretch: int) = int (int64 count * int64 stretch / int64 threads)
        let taken, begun, hasFailed = Array.init threads (fun stretch -> bound stretch - 1), ref 0, ref false

        let rec next (home: int) (passed: int) =
            let stretch = (home + passed) % threads

            if passed = threads || hasFailed.Value then
                -1
            elif taken[stretch] + 1 >= bound (stretch + 1) then
                next home (passed + 1)
            else
                work.Cancellation.ThrowIfCancellationRequested()

                match Interlocked.Increment &taken[stretch], Interlocked.Increment &begun.contents with
                | index, _ when index >= bound (stretch + 1) -> next home (passed + 1)
                | index, started ->
                    if started % reportEvery = 0 then
                        work.Progress.Invoke(float (min count started - 1) / float count)

                    index

        let run (home: int) =
            try
                worker (fun () -> next home 0)
            with _ ->
                hasFailed.Value <- true
                reraise ()

        if threads = 1 then
            run 0
        else
            try
                Parallel.For(0, threads, run) |> ignore
            with :? AggregateException as errors ->
                ExceptionDispatchInfo.Throw errors.InnerExceptions[0]

        work.Progress.Invoke 1.0

    let inline internal drain (next: unit -> int) ([<InlineIfLambda>] body: int -> unit) : unit =
        let mutable index = next ()

        while index >= 0 do
            body index
            index <- next ()

    let internal iterate (work: Work) (count: int) (body: int -> unit) : unit =
        share work count (fun next -> drain next body)

    let internal init (work: Work) (count: int) (make: int -> 'T) : 'T[] =
        let results = Array.zeroCreate count
        iterate work count (fun i -> results[i] <- make i)
        results

    let internal map (work: Work) (transform: 'A -> 'B) (items: 'A[]) : 'B[] =
        init work items.Length (fun i -> transform items[i])
