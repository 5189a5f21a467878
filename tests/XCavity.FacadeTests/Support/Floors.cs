namespace XCavity.FacadeTests;

/// <summary>Cavities with a free top mirror, and a floor of either material. The one that is listed first is the worse.</summary>
internal static class Floors
{
    public static SampleModel Family { get; } =
        SampleModel.ParseYaml(
            Textbook.Yaml("Pt $top | C 16 | 57Fe 0.6 | C 16 | $floor 13 | Si")
                + "parameters:\n  floor: {value: Si, choices: [Si, Pt]}\n  top: {value: 2, min: 1, max: 4}\n"
        );

    /// <summary>Of shift and decay at 2.46 mrad. It takes seconds, so its tests share it.</summary>
    public static Lazy<FrontierResult> Frontier { get; } =
        new(() => Family.Frontier(("shift_1_1", "decay_1_1"), AngleRange.Parse("2.46")));

    public static Textbook At(string floor, double top) =>
        new(FormattableString.Invariant($"Pt {top} | C 16 | 57Fe 0.6 | C 16 | {floor} 13 | Si"));

    /// <summary>One column of the scheme at 2.46 mrad, on a grid over all of them.</summary>
    public static double[] Grid(string column) =>
        [
            .. from floor in "Si Pt".Split(' ')
            from i in Enumerable.Range(0, 151)
            select At(floor, 1 + 0.02 * i).Scheme(2.46).Single(cell => cell.Name == column).Value,
        ];
}
