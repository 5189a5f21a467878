using System.Globalization;
using System.Text;
using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace XCavity;

/// <summary>One of several parts of a sweep, each a stretch of consecutive rows.</summary>
public sealed record Shard
{
    /// <summary>Part <paramref name="index"/>, counted from 1, of <paramref name="count"/>.</summary>
    public Shard(int index, int count) =>
        (Index, Count) =
            index >= 1 && index <= count
                ? (index, count)
                : throw new InputException($"There is no shard {index}/{count}: shards count from 1 to their number.");

    /// <summary>Which part, from 1.</summary>
    public int Index { get; }

    /// <summary>The number of parts.</summary>
    public int Count { get; }

    /// <summary>Reads "2/8".</summary>
    public static Shard Parse(string text) =>
        text.Split('/') is [var part, var whole]
        && int.TryParse(part, CultureInfo.InvariantCulture, out int index)
        && int.TryParse(whole, CultureInfo.InvariantCulture, out int count)
            ? new(index, count)
            : throw new InputException($"{Core.Quote(text)} is no shard. Write i/n, as 2/8.");

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Index}/{Count}");

    internal (long First, long End) Of(long rows) =>
        ((long)((Int128)rows * (Index - 1) / Count), (long)((Int128)rows * Index / Count));
}

// Sweeps.
public sealed partial class SampleModel
{
    /// <summary>Level schemes over a grid of parameters, the last fastest, and of angles, which are fastest of all. Nothing is computed yet.</summary>
    public Sweep Sweep(
        IEnumerable<(string Parameter, ValueGrid Values)> vary,
        AngleGrid angles,
        Method? method = null
    ) => Sweep(vary, new Observable(Observable.With(F.Schemes.over(angles.Axis), method, null)));

    /// <summary>Level schemes over a grid of parameters, each at its own sample's rocking minimum, counted from 1.</summary>
    public Sweep Sweep(
        IEnumerable<(string Parameter, ValueGrid Values)> vary,
        int rockingMinimum,
        Method? method = null
    ) =>
        Sweep(vary, new Observable(Observable.With(F.Schemes.over(default(Angle).Axis), method, null)), rockingMinimum);

    /// <summary>Any observable over a grid of parameters, the last fastest, and then over its own axes.</summary>
    /// <param name="vary">The parameters, each with its values.</param>
    /// <param name="observable">What is computed at each point.</param>
    /// <param name="rockingMinimum">Takes each sample at this minimum of its own, counted from 1, and not at the observable's angles.</param>
    public Sweep Sweep(
        IEnumerable<(string Parameter, ValueGrid Values)> vary,
        Observable observable,
        int? rockingMinimum = null
    ) =>
        SweepBy(vary, (axes, template) =>
            F.SweepModule.create(axes, rockingMinimum.Option(), observable.Value, template)
        );

    /// <summary>The same, with each sample at a minimum or a mode of its own.</summary>
    public Sweep SweepAt(
        IEnumerable<(string Parameter, ValueGrid Values)> vary,
        Observable observable,
        AngleRange angle
    ) => SweepBy(vary, (axes, template) => F.SweepModule.createAt(axes, angle.Value, observable.Value, template));

    private Sweep SweepBy(
        IEnumerable<(string Parameter, ValueGrid Values)> vary,
        Func<FSharpList<Tuple<string, F.Axis>>, F.Template, FSharpResult<F.Sweep, F.InputError>> create
    )
    {
        (string Parameter, ValueGrid Values)[] axes = [.. vary];
        SampleModel family = axes.Where(axis => axis.Values.Materials.Count > 0)
            .Aggregate(this, (model, axis) => model.WithMaterials(axis.Parameter, axis.Values.Materials));
        return Core.In(FilePath, () =>
            new Sweep(
                create(Core.List(axes.Select(axis => Tuple.Create(axis.Parameter, axis.Values.Axis))), family.Template)
                    .Unwrap()
            )
        );
    }
}

/// <summary>An observable over a grid, computed piece by piece in constant memory. Any piece has the same bits wherever it is computed.</summary>
public sealed class Sweep
{
    private readonly F.Sweep grid;
    private readonly ResultTable empty;

    internal Sweep(F.Sweep grid)
    {
        this.grid = grid;
        IEnumerable<Column> columns = grid.Headings.Zip(grid.ColumnWords, (heading, words) =>
            new Column(heading.Name, [], [.. words]) { Heading = heading }
        );
        empty = new ResultTable("sweep", [], columns)
        {
            Definition = F.TemplateModule.toDocument(null, grid.Template).Unwrap(),
            WarningDetails = Warning.Of(grid.WarningDetails),
        }.With([.. Core.Settings(grid.Settings), ("rows", Rows)]);
        empty = empty.With(("fingerprint", Fingerprint.Of(Encoding.UTF8.GetBytes(CsvFile.Header(empty, false)))));
    }

    /// <summary>The number of rows of the whole sweep.</summary>
    public long Rows => grid.Rows;

    /// <summary>What was assumed, or may be inexact: each kind once, with the first sample that has it.</summary>
    public IReadOnlyList<string> Warnings => empty.Warnings;

    /// <summary>The same warnings as data.</summary>
    public IReadOnlyList<Warning> WarningDetails => empty.WarningDetails;

    /// <summary>Joins the files of all shards into exactly the file of a single run. Missing, doubled and foreign parts are refused.</summary>
    public static void Merge(IEnumerable<string> parts, string path, CancellationToken cancellationToken = default) =>
        AtomicFile.Write(path, stream => Merge(parts, stream, cancellationToken));

    /// <summary>As the other <c>Merge</c>, into a stream. Nothing is written unless all parts are whole.</summary>
    public static void Merge(IEnumerable<string> parts, Stream stream, CancellationToken cancellationToken = default) =>
        SweepFiles.Merge([.. parts], stream, cancellationToken);

    /// <summary>Any function of each row's parameter values and scheme, in the order of the rows. It is called on many threads.</summary>
    public IEnumerable<T> Select<T>(
        Func<IReadOnlyList<double>, LevelScheme, T> evaluate,
        Shard? shard = null,
        Execution? execution = null
    )
    {
        var core = FuncConvert.FromFunc(
            (double[] values, F.Prepared prepared, F.LevelScheme scheme) =>
                Core.Attempt(() => evaluate(values, LevelScheme.Of(prepared, scheme)))
        );
        return Pieces(shard, 0, execution, (work, first, count) =>
                F.SweepModule.mapSchemes(work, first, count, core, grid).Unwrap()
            )
            .SelectMany(piece => piece);
    }

    /// <summary>The table, in parts of consecutive rows that are computed as they are asked for.</summary>
    public IEnumerable<ResultTable> Stream(Shard? shard = null, Execution? execution = null) =>
        Tables(shard, 0, execution).DefaultIfEmpty(Heading(shard));

    /// <summary>The whole table, in memory.</summary>
    public ResultTable ToTable(Execution? execution = null)
    {
        ResultTable.RequireInMemory((double)Rows * empty.Columns.Count);
        return Table(null, [.. Pieces(null, 0, execution, Compute).SelectMany(piece => piece)]) with
        {
            Shape = [.. grid.Shape.Select(length => (int)length)],
        };
    }

    /// <summary>
    /// Streams the table to a CSV file. Rows gather in path.partial, which is renamed when it is whole.
    /// After a cancellation or a kill, the same call goes on from the last finished row.
    /// </summary>
    /// <returns>The number of rows that an earlier run had finished.</returns>
    public long Save(string path, Shard? shard = null, Execution? execution = null) =>
        SweepFiles.Save(path, CsvFile.Header(Heading(shard), false), done => Tables(shard, done, execution));

    private ResultTable Heading(Shard? shard) => empty.With(("shard", shard));

    private double[][] Compute(F.Work work, long first, int count) =>
        F.SweepModule.rows(work, first, count, grid).Unwrap();

    private ResultTable Table(Shard? shard, double[][] rows) =>
        Heading(shard) with
        {
            Columns = [.. empty.Columns.Select((column, i) => column.With(rows.Length, row => rows[row][i]))],
        };

    private IEnumerable<ResultTable> Tables(Shard? shard, long done, Execution? execution) =>
        Pieces(shard, done, execution, Compute).Select(rows => Table(shard, rows));

    /// <summary>Pieces grow until each takes about a second, or fills 8 MB: that bounds both the memory and what a kill can lose.</summary>
    private IEnumerable<T[]> Pieces<T>(
        Shard? shard,
        long done,
        Execution? execution,
        Func<F.Work, long, int, T[]> compute
    )
    {
        var (first, end) = shard?.Of(Rows) ?? (0, Rows);
        F.Work work = Execution.ToCore(execution);
        var (next, size) = (first + done, 16L);
        while (next < end)
        {
            long started = Environment.TickCount64,
                count = Math.Min(size, end - next);
            T[] piece = compute(
                F.WorkModule.part(
                    (double)(next - first) / (end - first),
                    (double)(next + count - first) / (end - first),
                    work
                ),
                next,
                (int)count
            );
            size =
                Environment.TickCount64 - started < 500
                    ? Math.Min(2 * size, Math.Max(16, 1_000_000 / empty.Columns.Count))
                    : size;
            next += count;
            yield return piece;
        }
    }
}
