using Microsoft.FSharp.Core;

namespace XCavity;

/// <summary>Where files are read.</summary>
/// <param name="Folder">What relative paths start from. A result names a file as it was written.</param>
/// <param name="Tables">Measured columns that were given in memory, by the names that stand for them.</param>
internal sealed record Inputs(string Folder, IReadOnlyDictionary<string, DataFile> Tables)
{
    /// <summary>The files of the working folder.</summary>
    public static Inputs Here { get; } = new("", new Dictionary<string, DataFile>());

    /// <summary>How the core gets the file of an axis that is written as @file.</summary>
    public FSharpFunc<string, FSharpResult<F.DataTable, F.InputError>> Reader =>
        Core.Fun((string path) => Core.Attempt(() => Read(path, null, 1)));

    public string Locate(string path) => path.Length == 0 ? path : Path.Combine(Folder, path);

    public Scan[] Scans(string path, bool? decimalComma, int leastColumns) =>
        DataReaders.Scans(new(path, Locate(path), decimalComma, leastColumns));

    public F.DataTable Read(string path, bool? decimalComma, int leastColumns, string? scan = null) =>
        Tables.GetValueOrDefault(path)?.Table
        ?? Core.In(path, () => DataReaders.Read(Scans(path, decimalComma, leastColumns), scan));

    /// <summary>How the core gets the tables and samples that options name. <paramref name="beside"/> says where each path leads.</summary>
    public F.Files ForCore(Func<string, string>? beside = null)
    {
        beside ??= path => path;
        return F.FilesModule.create(
            FuncConvert.FromFunc((int least, string path) => Core.Attempt(() => Read(beside(path), null, least))),
            Core.Fun(
                (string text) =>
                    Core.Attempt(() =>
                        SampleModel
                            .Open(text.Contains('|', StringComparison.Ordinal) ? text : beside(text), this)
                            .Template
                    )
            )
        );
    }
}
