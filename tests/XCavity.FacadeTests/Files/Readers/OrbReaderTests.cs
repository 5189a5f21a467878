using PureHDF;

namespace XCavity.FacadeTests;

public static class OrbReaderTests
{
    public static void TheTreeIsTheHeaderAndSequencesKeepTheirOrder()
    {
        static T At<T>(int index, T item)
            where T : H5Object
        {
            item.Attributes["sequence_index"] = index;
            return item;
        }

        static H5Dataset Column(params double[] values) => new(values);
        var wavelength = new H5Group { ["magnitude"] = 0.1, ["unit"] = "nm" };
        var set = new H5Group
        {
            ["info"] = new H5Group
            {
                ["data_source"] = new H5Group
                {
                    ["measurement"] = new H5Group
                    {
                        ["instrument_settings"] = new H5Group { ["wavelength"] = wavelength },
                    },
                },
                ["columns"] = new H5Group
                {
                    ["a"] = At(2, new H5Group { ["error_of"] = "R", ["value_is"] = "FWHM" }),
                    ["b"] = At(0, new H5Group { ["name"] = "Qz", ["unit"] = "1/angstrom" }),
                    ["c"] = At(1, new H5Group { ["name"] = "R" }),
                    Attributes = { ["sequence"] = 1 },
                },
            },
            ["data"] = new H5Group
            {
                ["R"] = At(1, Column(0.5, 0.1)),
                ["sR"] = At(2, Column(0.02, 0.01)),
                ["Qz"] = At(0, Column(0.1, 0.2)),
            },
            Attributes = { ["ORSO_class"] = "OrsoDataset" },
        };
        FitCurve curve = Measured.Of(new() { ["0"] = set }).Curve();
        Columns.Near([1e3 * Math.Asin(0.1 / (4 * Math.PI)), 1e3 * Math.Asin(0.2 / (4 * Math.PI))], curve.Axis, 1e-8);
        Columns.Near([0.5, 0.1], curve.Data);
        Columns.Near([0.02 / 2.354820045, 0.01 / 2.354820045], curve.Errors);
    }
}
