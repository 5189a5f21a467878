using XCavity.Plots;

namespace XCavity.FacadeTests;

/// <summary>What a reader finds written on a figure.</summary>
internal static class Words
{
    public static Figure Typed(string command, params (string Name, string Text)[] options)
    {
        Sample sample = Sample.Parse(Textbook.OneLayer);
        Dictionary<string, string> typed = options.ToDictionary();
        return Figure.Of(sample.Observe(Observable.Parse(command, typed, sample)[0]), new() { Units = typed });
    }

    public static void Shows(Figure figure, params string[] wanted)
    {
        string[] texts = Drawn.Texts(figure);
        Assert.True(
            !wanted.Except(texts).Any(),
            $"{string.Join("; ", wanted.Except(texts))} is not among {string.Join("; ", texts)}"
        );
    }
}
