using System.Globalization;
using System.Text.RegularExpressions;
using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

/// <summary>Every example in the manual is run: commands and sample files here, and code as part of a program that CI runs.</summary>
public static partial class DocumentationTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Repository, "README.md"),
        .. Directory.GetFiles(Path.Combine(Repository, "docs"), "*.md").Order(),
    ];

    /// <summary>
    /// Sentences in which each # is a number from a command's table: a column's first value, or name.column for a named
    /// row.
    /// </summary>
    private static readonly (string Page, string Command, string Sentence, string Cells)[] Quotes =
    [
        ("terms", "minima", "The first is at # mrad", "angle_mrad"),
        ("terms", "scheme", "`shift_1_1`, here about # γ", "shift_1_1"),
        ("terms", "scheme", "`decay_1_1`, here about # γ", "decay_1_1"),
        ("methods", "modes", "The first mode gives # γ of a superradiance", "decay_1_1"),
        ("methods", "modes", "it gives only # γ", "shift_1_1"),
        ("tutorial", "posterior", "a Lamb shift of # ± # γ", "shift_1_1.value shift_1_1.uncertainty"),
        ("tutorial", "posterior", "a superradiance of # ± # γ", "decay_1_1.value decay_1_1.uncertainty"),
        ("tutorial", "xcavity design", "a shift of # γ and a superradiance of # γ", "shift_1_1.value decay_1_1.value"),
        (
            "beamtime",
            "calibration.yaml",
            "It finds # ± # T, # ± # nm and a width of # ± # γ",
            "field.value field.uncertainty thickness.value thickness.uncertainty width.value width.uncertainty"
        ),
        (
            "searches",
            "--tolerance",
            "gives # γ as drawn, and # ± # γ",
            "decay_1_1.value decay_1_1.mean decay_1_1.spread"
        ),
    ];

    /// <summary>Every command in the manual. They take over a minute, so they run apart from the other tests.</summary>
    public static IEnumerable<(string Page, Action Run)> CommandsByPage =>
        Pages
            .Where(page => Commands(page).Any())
            .Select(page =>
                (
                    Path.GetFileNameWithoutExtension(page),
                    (Action)(() => RequireQuotes(page, RunInOrder(Commands(page))))
                )
            );

    public static void EveryCommandsHelpHasAnExampleThatRunsAndOptionsThatTheManualLists()
    {
        using var scratch = new Scratch();
        string manual = File.ReadAllText(Path.Combine(Repository, "docs", "command.md"));
        string[] helps =
        [
            .. CommandName()
                .Matches(scratch.Run("--help").Output)
                .Select(name => scratch.Run(name.Groups[1].Value, "--help").Output),
        ];
        Assert.Equal(17, helps.Length);
        Assert.All(helps.SelectMany(help => OptionName().Matches(help)), option =>
            Assert.Contains(option.Groups[1].Value, manual, StringComparison.Ordinal)
        );
        RunInOrder(helps.Select(help => help.TrimEnd().Split('\n')[^1].Trim()).Except(Pages.SelectMany(Commands)));
    }

    public static void EverySampleFileInTheManualIsValid()
    {
        string[] samples = [.. Pages.SelectMany(page => Blocks(page, "yaml"))];
        Assert.NotEmpty(samples);
        Assert.All(samples, text => Assert.Empty(SampleModel.ParseYaml(text).Sample.Warnings));
    }

    public static void AllCodeInTheManualIsFromAProgramThatIsRun()
    {
        static string Squeezed(string code) =>
            string.Concat(code.Where(c => !char.IsWhiteSpace(c))).Replace(",]", "]", StringComparison.Ordinal);
        foreach (
            var (language, source) in new[]
            {
                ("csharp", "examples/Quickstart/Program.cs"),
                ("fsharp", "scripts/more/Quickstart.fsx"),
                ("python", "examples/load_operators.py examples/quickstart.py"),
            }
        )
        {
            string[] blocks = [.. Pages.SelectMany(page => Blocks(page, language))];
            Assert.NotEmpty(blocks);
            Assert.All(blocks, block =>
                Assert.Contains(
                    Squeezed(block),
                    Squeezed(
                        string.Concat(
                            source.Split(' ').Select(file => File.ReadAllText(Path.Combine(Repository, file)))
                        )
                    ),
                    StringComparison.Ordinal
                )
            );
        }
    }

    public static void TheNoticeNamesEveryLibraryThatIsBundled()
    {
        string notice = File.ReadAllText(Path.Combine(Repository, "NOTICE.md"));
        using var locked = System.Text.Json.JsonDocument.Parse(
            File.ReadAllText(Path.Combine(Repository, "src", "XCavity.Cli", "packages.lock.json"))
        );
        Assert.All(
            locked
                .RootElement.GetProperty("dependencies")
                .GetProperty("net10.0")
                .EnumerateObject()
                .Where(each => each.Value.TryGetProperty("resolved", out _)),
            package => Assert.Contains(package.Name.Split(".NativeAssets")[0], notice, StringComparison.Ordinal)
        );
    }

    public static void EveryLinkLeadsToAFile() =>
        Assert.All(
            Pages.SelectMany(page =>
                Link()
                    .Matches(File.ReadAllText(page))
                    .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))
            ),
            target => Assert.True(Path.Exists(target), target)
        );

    private static IEnumerable<string> Blocks(string page, string language) =>
        File.ReadAllText(page)
            .Split("```")
            .Where((block, i) => i % 2 == 1 && block.StartsWith(language + "\n", StringComparison.Ordinal))
            .Select(block => block[language.Length..]);

    /// <summary>Submitting to Slurm is left to .ci/slurm.</summary>
    private static IEnumerable<string> Commands(string page) =>
        Blocks(page, "sh")
            .SelectMany(block => block.Split('\n'))
            .Select(line =>
                line.Replace("dotnet run --project src/XCavity.Cli --", "xcavity", StringComparison.Ordinal)
            )
            .Where(line =>
                line.StartsWith("xcavity ", StringComparison.Ordinal)
                && !line.Contains("--slurm", StringComparison.Ordinal)
            );

    /// <summary>Runs the commands in one folder, looks at what each prints and writes, and gives their tables.</summary>
    private static List<(string Line, ResultTable Table)> RunInOrder(IEnumerable<string> lines)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["examples"]);
        foreach (string file in Directory.GetFiles(Example("")))
            File.Copy(file, scratch[Path.Combine("examples", Path.GetFileName(file))]);
        var tables = new List<(string, ResultTable)>();
        foreach (string line in lines)
        {
            string[] words = [.. Word().Matches(line).Skip(1).Select(word => word.Value.Trim('"', '\''))];
            var outputs = words
                .Zip(words[1..], (option, name) => (option, path: scratch[name]))
                .Where(each => each.option is "--out" or "--curves" or "--samples" or "--operators")
                .ToArray();
            // What an earlier command wrote must not pass for this one's.
            foreach (var (_, path) in outputs)
                File.Delete(path);
            var (code, output, errors) = scratch.Run(words);
            Assert.True(code == 0, $"{line}\n{errors}");
            Assert.All(outputs, each => RequireFormat(each.option, each.path));
            string? saved = outputs.FirstOrDefault(each => each.option == "--out" && IsTable(each.path)).path;
            Assert.True(saved is null == output.Length > 0, $"{line}\nprints its table unless it saves it.");
            tables.Add((line, Table(saved ?? scratch.Write("printed.csv", output))));
        }
        return tables;
    }

    private static bool IsTable(string path) => Path.GetExtension(path) is ".csv" or ".json" or ".h5" or ".ort";

    /// <summary>A table that has rows of finite numbers, and intensities that light can have.</summary>
    private static ResultTable Table(string path)
    {
        ResultTable table = ResultTable.Load(path);
        Assert.True(table.RowCount > 0 && table.Columns.Count > 1, $"{path} is empty.");
        foreach (Column column in table.Columns.Where(column => column.Labels is null))
        {
            double[] values = column.ToArray();
            Assert.True(values.All(double.IsFinite), $"{column.Name} is not finite.");
            if (column.Name is "R" or "R0" or "T" or "A")
                Assert.InRange(values.Max(), 1e-9, 1 + 1e-9);
            if (column.Name is "R" or "R0" or "T" or "A" or "intensity" or "counts")
            {
                Assert.True(
                    values.Min() > -1e-9 * values.Max() && values.Max() > 0,
                    $"{column.Name} is negative or dark."
                );
            }
        }
        return table;
    }

    private static void RequireFormat(string option, string path)
    {
        switch (Path.GetExtension(path))
        {
            case ".png":
                using (var picture = SkiaSharp.SKBitmap.Decode(path))
                {
                    Assert.Equal("PNG"u8, File.ReadAllBytes(path).AsSpan(1, 3));
                    Assert.True(picture.Pixels.Distinct().Skip(50).Any(), $"{path} is blank.");
                }
                break;
            case ".svg":
                Assert.Contains(System.Xml.Linq.XElement.Load(path).Descendants(), each =>
                    each.Name.LocalName == "text"
                );
                break;
            case ".pdf":
                Assert.Matches(@"(?s)^%PDF-.*/ToUnicode.*%%EOF\s*$", File.ReadAllText(path));
                break;
            case ".yaml":
                Assert.NotEmpty(Sample.Load(path).Layers);
                break;
            case ".json" when option == "--operators":
                Assert.NotNull(
                    System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(path))!["operators"]!["hamiltonian"]!["re"]![
                        0
                    ]
                );
                break;
            default:
                Table(path);
                break;
        }
    }

    /// <summary>Each number that the page quotes is what its command gives, rounded; or as near as it says.</summary>
    private static void RequireQuotes(string page, List<(string Line, ResultTable Table)> results)
    {
        string text = File.ReadAllText(page).ReplaceLineEndings(" ");
        foreach (
            var (_, command, sentence, cells) in Quotes.Where(quote =>
                quote.Page == Path.GetFileNameWithoutExtension(page)
            )
        )
        {
            Match found = Regex.Match(
                text,
                Regex.Escape(sentence).Replace(@"\#", @"(−?\d+(?:\.(\d+))?)", StringComparison.Ordinal)
            );
            Assert.True(found.Success, $"The page no longer says: {sentence}");
            ResultTable table = results.Single(result => result.Line.Contains(command, StringComparison.Ordinal)).Table;
            foreach (var (i, cell) in cells.Split(' ').Select(cell => cell.Split('.')).Index())
            {
                double quoted = double.Parse(
                        found.Groups[2 * i + 1].Value.Replace('−', '-'),
                        CultureInfo.InvariantCulture
                    ),
                    value = cell is [var name, var column]
                        ? table[column][table["name"].Labels!.ToList().IndexOf(name)]
                        : table[cell[0]][0],
                    within = Math.Max(
                        0.6 * Math.Pow(10, -found.Groups[2 * i + 2].Length),
                        sentence.Contains("about", StringComparison.Ordinal) ? 0.1 * Math.Abs(quoted) : 0
                    );
                Assert.True(
                    Math.Abs(value - quoted) <= within,
                    $"The page says \"{found.Value}\", but {string.Join('.', cell)} is {value}."
                );
            }
        }
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^  (?!xcavity)([a-z]+) ", RegexOptions.Multiline)]
    private static partial Regex CommandName();

    [GeneratedRegex(@"^  (--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex OptionName();

    [GeneratedRegex(@"\]\(([\w./-]+)(#[\w-]+)?\)")]
    private static partial Regex Link();
}
