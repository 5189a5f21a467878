using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class OrtReaderTests
{
    private const string Light = "measurement: {instrument_settings: {wavelength: {magnitude: 0.1, unit: nm}}}";

    public static void TheHeaderGivesTheUnitsAndWhatAnErrorIs()
    {
        foreach (
            var (unit, perAngstrom, kind, toSigma) in new[]
            {
                ("1/angstrom", 1, "sigma", 1),
                ("1/nm", 0.1, "FWHM", 1 / 2.354820045),
            }
        )
        {
            FitCurve curve = Ort(Light, $"unit: {unit}", $"value_is: {kind}").Curve();
            Near(
                [.. Enumerable.Range(1, 2).Select(i => 1e3 * Math.Asin(0.1 * i * perAngstrom / (4 * Math.PI)))],
                curve.Axis,
                1e-8
            );
            Near([0.02 * toSigma, 0.01 * toSigma], curve.Errors);
        }
    }

    public static void WhatCannotBeHonouredIsTold()
    {
        Ort(Light).Warns();
        Ort(Light + ", experiment: {probe: neutron}").Warns("neutrons");
        Ort(Light, error: "distribution: uniform").Warns("uniform");
        Scratch.Refused(() => Ort(Light, error: "}, {name: more").Data, "4 columns", "3");
    }

    private static Measured Ort(string source, string axis = "unit: 1/angstrom", string error = "") =>
        new(
            $"# # ORSO reflectivity data file | 1.1 standard | YAML encoding\n# data_source: {{{source}}}\n"
                + $"# columns: [{{name: Qz, {axis}}}, {{name: R}}, {{error_of: R, {error}}}]\n0.1 0.5 0.02\n0.2 0.1 0.01\n"
        );
}
