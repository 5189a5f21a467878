using Microsoft.FSharp.Collections;

namespace XCavity;

/// <summary>A named number of a sample. With both bounds, fits and designs may move it.</summary>
/// <param name="Name">Letters, digits and _. A sample file uses it as $name.</param>
/// <param name="Value">Its value, in the unit of the place where it is used.</param>
/// <param name="Min">The lower bound.</param>
/// <param name="Max">The upper bound.</param>
public sealed record Parameter(string Name, double Value, double? Min = null, double? Max = null);

/// <summary>A family of samples with named parameters, as a sample file gives it: what fits, designs and sweeps work on. Immutable.</summary>
public sealed partial class SampleModel
{
    /// <summary>A family made in code. The function gets every parameter's value, and is called on many threads.</summary>
    public SampleModel(IEnumerable<Parameter> parameters, Func<IReadOnlyDictionary<string, double>, Sample> build)
        : this(TemplateOf(parameters, build), null) { }

    internal SampleModel(F.Node document, string? path)
        : this(Core.In(path, () => F.TemplateModule.ofDocument(document).Unwrap()), path) { }

    private SampleModel(F.Template template, string? path) => (Template, FilePath) = (template, path);

    /// <summary>The parameters, in the order of their declaration.</summary>
    public IReadOnlyList<Parameter> Parameters =>
        [
            .. Template.Parameters.Select(p => new Parameter(
                p.Name,
                p.Value,
                p.Bounds?.Value.Item1,
                p.Bounds?.Value.Item2
            )),
        ];

    /// <summary>The sample at the parameters' present values.</summary>
    public Sample Sample => field ??= new(Core.In(FilePath, () => F.TemplateModule.sample(Template).Unwrap()));

    internal F.Template Template { get; }

    private string? FilePath { get; }

    /// <summary>The sample file as a result records it. It stands alone, so it names no data files.</summary>
    internal F.Node Definition => F.TemplateModule.toDocument(null, Template).Unwrap();

    /// <summary>Reads a sample file, the model in an .ort header, or the sample that a result file records.</summary>
    public static SampleModel Load(string path) => new(Core.In(path, () => SampleFiles.Read(path)), path);

    /// <summary>Reads the text of a sample file.</summary>
    public static SampleModel ParseYaml(string text) => new(Yaml.Parse(text), null);

    /// <summary>Reads a file or a stack, as the command does: a file if it exists or has a sample file's extension.</summary>
    public static SampleModel Open(string fileOrStack) =>
        File.Exists(fileOrStack)
        || TextFile.Extension(fileOrStack) is ".yaml" or ".yml" or ".json" or ".ort" or ".csv" or ".h5" or ".txt"
            ? Load(fileOrStack)
            : new(F.TemplateModule.parse([], fileOrStack).Unwrap(), null);

    /// <summary>Holds a parameter at a value: fits and designs no longer move it. A $name needs no declaration for this.</summary>
    public SampleModel With(string name, double value) =>
        new(Core.In(FilePath, () => F.TemplateModule.withValue(name, value, Template).Unwrap()), FilePath);

    /// <summary>Writes a sample file, .yaml or .json, with the parameters at their present values. A family made in code is written as its present sample.</summary>
    public void Save(string path)
    {
        AtomicFile.RequirePlace(path);
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var relocate = Core.Fun(
            (string data) => Path.GetRelativePath(folder, DataPath(data)).Replace(Path.DirectorySeparatorChar, '/')
        );
        SampleFiles.Write(path, F.TemplateModule.toDocument(Core.Some(relocate), Template).Unwrap());
    }

    internal SampleModel Moved(F.Template template) => new(template, FilePath);

    /// <summary>A measurement's file. Its path is relative to the sample file.</summary>
    private string DataPath(string written) =>
        Path.Combine(Path.GetDirectoryName(FilePath) ?? "", written.Replace('\\', '/'));

    private static F.Template TemplateOf(
        IEnumerable<Parameter> parameters,
        Func<IReadOnlyDictionary<string, double>, Sample> build
    ) =>
        F
            .TemplateModule.create(
                Core.List(parameters.Select(ToCore)),
                Core.Fun((FSharpMap<string, double> values) => Core.Attempt(() => build(values).Value))
            )
            .Unwrap();

    private static F.Parameter ToCore(Parameter p) =>
        p switch
        {
            { Min: { } low, Max: { } high } => F.ParameterModule.free(p.Name, p.Value, low, high),
            { Min: null, Max: null } => F.ParameterModule.held(p.Name, p.Value),
            _ => throw new InputException($"The parameter {p.Name} needs both Min and Max, or neither."),
        };
}
