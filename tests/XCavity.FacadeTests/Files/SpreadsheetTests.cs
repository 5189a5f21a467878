using System.Text;
using static XCavity.FacadeTests.Fixtures;

namespace XCavity.FacadeTests;

public static class SpreadsheetTests
{
    public static void AResultThatASpreadsheetSavedAgainStillLoads()
    {
        using var scratch = new Scratch();
        var sample = new Sample(
            [new(Material.FromIndex("Träger, \"alt\"; 2", 1e-5, 1e-7), 20)],
            Material.FromFormula("Si")
        );
        string whole = Csv(sample.RockingCurve(AngleGrid.FromMilliradians([2.5, 3, 4])).ToTable());
        string Saved(char read, char written, bool quotesAll, string newline)
        {
            string[][] rows = [.. whole.TrimEnd().Split('\n').Select(line => line.Split(read))];
            string Cell(string cell) =>
                quotesAll || cell.AsSpan().ContainsAny('"', written)
                    ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                    : cell;
            string Local(string cell, string[] row) =>
                read == ',' && written != ',' && row[0][0] != '#' ? cell.Replace('.', ',') : cell;
            int width = rows.Max(row => row.Length);
            return string.Join(
                newline,
                rows.Append([])
                    .Select(row =>
                        string.Join(
                            written,
                            row.Select(cell => Local(cell, row))
                                .Concat(Enumerable.Repeat("", width - row.Length))
                                .Select(Cell)
                        )
                    )
            );
        }

        (string Text, Encoding Encoding)[] files =
        [
            (Saved(',', ',', false, "\r\n"), Encoding.UTF8),
            (Saved(',', ',', true, "\n"), Encoding.Latin1),
            (Saved(',', ';', false, "\r\n"), Encoding.UTF8),
            (Saved(':', ',', false, "\n"), Encoding.UTF8),
            (Saved(';', ';', false, "\r\n"), Encoding.Latin1),
            (Saved(',', '\t', false, "\r\n"), Encoding.Unicode),
        ];
        foreach (var (text, encoding) in files)
        {
            File.WriteAllText(scratch["saved.csv"], text, encoding);
            Assert.Equal(whole, Csv(ResultTable.Load(scratch["saved.csv"])));
            Assert.StartsWith(
                "Träger",
                Sample.Load(scratch["saved.csv"]).Layers[0].Material.Name,
                StringComparison.Ordinal
            );
        }
    }
}
