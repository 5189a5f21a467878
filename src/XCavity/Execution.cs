namespace XCavity;

/// <summary>How long work runs. Nothing here changes a result that is allowed to finish.</summary>
public sealed record Execution
{
    /// <summary>The most threads to use; by default one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>Hears the finished fraction, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Hears the mean cost of a point whenever a fit finds a lower one, on any thread.</summary>
    public IProgress<double>? BestCost { get; init; }

    /// <summary>Hears every parameter's value whenever a fit finds a better point, on any thread.</summary>
    public IProgress<IReadOnlyDictionary<string, double>>? BestValues { get; init; }

    /// <summary>
    /// Stops the work. Fits and designs then return the best result so far, a saved sweep keeps its finished rows,
    /// and everything else throws <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken CancellationToken { get; init; }

    internal static F.Work ToCore(Execution? execution) =>
        execution switch
        {
            null => F.WorkModule.everyCore,
            { Threads: < 1 } => throw new InputException(
                $"The number of threads is {execution.Threads}, but must be 1 or more."
            ),
            _ => F.WorkModule.withProgress(
                Microsoft.FSharp.Core.FuncConvert.FromAction((double fraction) => execution.Progress?.Report(fraction)),
                F.WorkModule.withCancellation(
                    execution.CancellationToken,
                    F.WorkModule.withBestCost(
                        Microsoft.FSharp.Core.FuncConvert.FromAction((double cost) => execution.BestCost?.Report(cost)),
                        F.WorkModule.withThreads(
                            execution.Threads ?? Environment.ProcessorCount,
                            F.WorkModule.withBestValues(
                                Microsoft.FSharp.Core.FuncConvert.FromAction(
                                    (Microsoft.FSharp.Collections.FSharpMap<string, double> values) =>
                                        execution.BestValues?.Report(values)
                                ),
                                F.WorkModule.everyCore
                            )
                        )
                    )
                )
            ),
        };
}
