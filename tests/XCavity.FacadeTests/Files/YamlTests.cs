using static XCavity.FacadeTests.Scratch;

namespace XCavity.FacadeTests;

public static class YamlTests
{
    public static void FaultsInASampleFileNameTheirLineAndMend()
    {
        static void Fails(string text, params string[] words) =>
            Refused(() => SampleModel.ParseYaml("stack: Pt 3 | C 10 | Si\n" + text).Sample, words);
        Fails("materials:\n  C: {mass_densty: 2}", "line 3", "mass_densty", "Did you mean 'mass_density'");
        Fails("stack: Si", "line 2", "duplicate");
        Fails("materials: {Fe57: {}, 57Fe: {}}", "duplicate");
        Fails("materials: {C: {mass_density: .nan}}", "line 2", "finite");
        Fails("materials: {C: {mass_density: 0}}", "density");
        Fails("materials: {C: {delta: 1e-6, beta: -1e-9}}", "gain");
        Fails("materials: {C: {formula: CuI2ww, mass_density: 5}}", "CuI2ww");
        Fails("energy: 14412.5", "keV", "looks like eV");
        Fails("globals: {roughness: $sigma}", "$sigma", "parameters");
        Fails("format_version: 2", "Update");
        Fails("sub_stacks: {a: {stack: a}}", "nesting");
        Fails("origin: " + new string('[', 40) + new string(']', 40), "nesting", "32");
        Fails(
            "origin:\n- &a0 [1, 1]\n"
                + string.Concat(Enumerable.Range(0, 25).Select(i => $"- &a{i + 1} [*a{i}, *a{i}]\n")),
            "aliases",
            "limit"
        );
    }
}
