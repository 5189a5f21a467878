using Microsoft.FSharp.Collections;

namespace XCavity;

/// <summary>A named number of a sample. With both bounds, fits and designs may move it.</summary>
/// <param name="Name">Letters, digits and _. A sample file uses it as $name.</param>
/// <param name="Value">Its value, in the unit of the place where it is used.</param>
/// <param name="Min">The lower bound.</param>
/// <param name="Max">The upper bound.</param>
public sealed record Parameter(string Name, double Value, double? Min = null, double? Max = null)
{
    /// <summary>Arithmetic over other parameters, as "32 - 2 * $upper", which then gives the value.</summary>
    public string? Formula { get; init; }

    /// <summary>For a material, those among which a design chooses; else null. The value counts them from 1.</summary>
    public IReadOnlyList<string>? Choices { get; internal init; }

    /// <summary>The present one of those, or null for a number.</summary>
    public string? Material => Choices?[(int)Value - 1];
}

/// <summary>A family of samples with named parameters, as a sample file gives it: what fits, designs and sweeps work on. Immutable.</summary>
public sealed partial class SampleModel
{
    /// <summary>A family made in code. The function gets every parameter's value, and is called on many threads.</summary>
    public SampleModel(IEnumerable<Parameter> parameters, Func<IReadOnlyDictionary<string, double>, Sample> build)
        : this(TemplateOf(parameters, build), null) { }

    internal SampleModel(F.Node document, string? path, string? text = null)
        : this(Core.In(path, () => F.TemplateModule.ofDocument(document).Unwrap()), path, text) =>
        DataFiles = [.. F.TemplateModule.files(document).Select(file => DataPath(file.Item3))];

    private SampleModel(F.Template template, string? path, string? text = null) =>
        (Template, FilePath, Text) = (template, path, text);

    /// <summary>The parameters, in the order of their declaration.</summary>
    public IReadOnlyList<Parameter> Parameters =>
        [
            .. Template.Parameters.Select(p => new Parameter(
                p.Name,
                p.Value,
                p.Bounds?.Value.Item1,
                p.Bounds?.Value.Item2
            )
            {
                Formula = p.Formula?.Value,
                Choices = p.Choices.IsEmpty ? null : [.. p.Choices],
            }),
        ];

    /// <summary>The sample at the parameters' present values.</summary>
    public Sample Sample => field ??= new(Core.In(FilePath, () => F.TemplateModule.sample(Template).Unwrap()));

    /// <summary>The data, source lines and references of the sample file's measurements, which a fit reads.</summary>
    public IReadOnlyList<string> DataFiles { get; private init; } = [];

    internal F.Template Template { get; }

    internal string? FilePath { get; }

    private Inputs Inputs { get; init; } = Inputs.Here;

    /// <summary>The YAML that it was read from, whose comments and layout are kept when it is saved.</summary>
    private string? Text { get; }

    /// <summary>The sample file as a result records it. It stands alone, so it names no data files.</summary>
    internal F.Node Definition => F.TemplateModule.toDocument(null, Template).Unwrap();

    /// <summary>Reads a sample file, the model in an .ort header, or the sample that a result file records.</summary>
    public static SampleModel Load(string path) => Load(path, Inputs.Here);

    /// <summary>Reads the text of a sample file.</summary>
    public static SampleModel ParseYaml(string text) => ParseYaml(text, Inputs.Here);

    /// <summary>Reads a file or a stack, as the command does: a file if it exists or has a sample file's extension.</summary>
    public static SampleModel Open(string fileOrStack) => Open(fileOrStack, Inputs.Here);

    /// <summary>Holds a parameter at a value: fits and designs no longer move it. A $name needs no declaration for this.</summary>
    public SampleModel With(string name, double value) =>
        Moved(Core.In(FilePath, () => F.TemplateModule.withValue(name, value, Template).Unwrap()));

    /// <summary>The sample at other values of some parameters. Tied ones follow. It is the fast way through many samples.</summary>
    public Sample SampleAt(params IEnumerable<(string Name, double Value)> values) =>
        new(
            Core.In(FilePath, () =>
                F.TemplateModule.sampleAt(MapModule.OfSeq(values.Select(each => each.ToTuple())), Template).Unwrap()
            )
        );

    /// <summary>Sets a parameter that is a material to the first of these. Designs choose among them, so with one alone it is held.</summary>
    public SampleModel WithMaterials(string name, params IEnumerable<string> choices) =>
        Moved(Core.In(FilePath, () => F.TemplateModule.withChoices(name, Core.List(choices), Template).Unwrap()));

    /// <summary>
    /// Writes a sample file, .yaml or .json, with the parameters at their present values. YAML that was read keeps its
    /// comments and its layout. A family made in code is written as its present sample.
    /// </summary>
    /// <remarks>A parameter that <see cref="With"/> holds is written without bounds, except into the file that they came from.</remarks>
    public void Save(string path) => AtomicFile.Guard(path, () =>
        {
            static string Folder(string file) => Path.GetDirectoryName(Path.GetFullPath(file))!;
            bool isSource = FilePath is not null && FileIdentity.Of(Inputs.Locate(FilePath)) == FileIdentity.Of(path);
            bool staysPut = isSource || (FilePath is not null && Folder(Inputs.Locate(FilePath)) == Folder(path));
            var relocate = Core.Fun(
                (string data) =>
                    staysPut
                        ? data
                        : Path.GetRelativePath(Folder(path), Inputs.Locate(DataPath(data)))
                            .Replace(Path.DirectorySeparatorChar, '/')
            );
            F.Node document = F.TemplateModule.toDocument(Core.Some(relocate), Template).Unwrap();
            SampleFiles.Write(
                path,
                isSource && Text is not null ? SampleText.WithBoundsOf(Text, document) : document,
                Text
            );
        });

    internal static SampleModel Open(string fileOrStack, Inputs inputs) =>
        File.Exists(inputs.Locate(fileOrStack))
        || TextFile.Extension(fileOrStack) is ".yaml" or ".yml" or ".json" or ".ort" or ".csv" or ".h5" or ".txt"
            ? Load(fileOrStack, inputs)
            : new(F.TemplateModule.parse([], fileOrStack).Unwrap(), null);

    internal static SampleModel ParseYaml(string text, Inputs inputs) =>
        new(Yaml.Parse(text), null, text) { Inputs = inputs };

    private static SampleModel Load(string path, Inputs inputs)
    {
        var (document, text) = Core.In(path, () => SampleFiles.Read(inputs.Locate(path)));
        return new(document, path, text) { Inputs = inputs };
    }

    internal SampleModel Moved(F.Template template) =>
        new(template, FilePath, Text) { DataFiles = DataFiles, Inputs = Inputs };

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
            { Formula: { } formula, Min: null, Max: null } => F.ParameterModule.tied(p.Name, formula),
            { Formula: not null } => throw new InputException(
                $"The parameter {p.Name} follows from others, so it can have no Min and Max."
            ),
            { Min: { } low, Max: { } high } => F.ParameterModule.free(p.Name, p.Value, low, high),
            { Min: null, Max: null } => F.ParameterModule.held(p.Name, p.Value),
            _ => throw new InputException($"The parameter {p.Name} needs both Min and Max, or neither."),
        };
}
