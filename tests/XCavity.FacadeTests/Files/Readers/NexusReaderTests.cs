using PureHDF;
using static XCavity.FacadeTests.AiryFilm;
using static XCavity.FacadeTests.Columns;

namespace XCavity.FacadeTests;

public static class NexusReaderTests
{
    public static void NexusGivesItsAxisAndItsEnergy()
    {
        var data = new H5Group
        {
            ["two_theta"] = new H5Dataset(Thetas.Select(t => 2 * t).ToArray())
            {
                Attributes = { ["units"] = "degree" },
            },
            ["counts"] = Thetas.Select(t => (uint)Counts(t)).ToArray(),
            Attributes =
            {
                ["NX_class"] = "NXdata",
                ["signal"] = "counts",
                ["axes"] = "two_theta",
            },
        };
        var beam = new H5Group
        {
            ["incident_energy"] = new H5Dataset(8047.78) { Attributes = { ["units"] = "eV" } },
            Attributes = { ["NX_class"] = "NXbeam" },
        };
        using var stream = new MemoryStream();
        new H5File
        {
            ["entry"] = new H5Group { ["plot"] = data, ["beam"] = beam },
        }.Write(stream);
        Fits(stream.ToArray(), "");
    }

    public static void TheGroupOrItsFieldsNameTheSignalAndTheAxis()
    {
        H5Group Old(H5Dataset signal, H5Dataset axis) =>
            Group("NXdata", ("a", Field([1, 2, 3])), ("y", signal), ("theta", axis));
        H5Dataset axis = Degrees(0.4, 0.6, 0.8);
        axis.Attributes["axis"] = 1;
        foreach (
            H5Group data in new[]
            {
                Plot(),
                Old(Field([9, 7, 5], ("signal", 1), ("axes", "theta")), Degrees(0.4, 0.6, 0.8)),
                Old(Field([9, 7, 5], ("signal", 1)), axis),
            }
        )
        {
            Measured file = Entry(("data", data));
            Near([0.4, 0.6, 0.8], file.Degrees);
            Near([9, 7, 5], file.Curve().Data);
        }
        Near([0.2, 0.3, 0.4], Entry(("data", Plot("polar_angle"))).Degrees);
        Near(
            [0.2, 0.3, 0.4],
            Entry(("data", Plot("x", Field([0.4, 0.6, 0.8], ("unit", "deg"), ("long_name", "Two theta"))))).Degrees
        );
    }

    public static void AnAxisMayHoldEdgesOrMorePointsThanWereMeasured()
    {
        Near([0.4, 0.6, 0.9], Entry(("data", Plot("theta", Degrees(0.3, 0.5, 0.7, 1.1)))).Degrees);
        Measured stopped = Entry(("data", Plot("theta", Degrees(0.4, 0.6, 0.8, 1, 1.2))));
        Near([0.4, 0.6, 0.8], stopped.Degrees);
        stopped.Warns("3 of 5");
        Scratch.Refused(() => Entry(("data", Plot("theta", Degrees(0.4, 0.6)))).Data, "2 values", "3");
    }

    public static void ErrorsAreFoundByEachOfTheirNames()
    {
        foreach (string name in new[] { "y_errors", "errors", "dy" })
        {
            H5Group data = Plot();
            (data["y"], data["other"], data[name]) = (
                Field([9, 7, 5], ("uncertainties", "dy")),
                Field([4, 4, 4]),
                Field([0.3, 0.2, 0.1])
            );
            Near([0.3, 0.2, 0.1], Entry(("data", data)).Curve().Errors, what: name);
        }
    }

    public static void TheRestOfTheEntryGivesTheExposureAndTheLight()
    {
        Measured With(string kind, string name, H5Dataset field) =>
            Entry(("data", Plot()), ("part", Group(kind, (name, field))));
        Near([1, 2, 4], With("NXdetector", "count_time", Field([2, 4, 8], ("units", "s"))).Curve().Exposure);
        Near([0.1, 0.5, 1], With("NXattenuator", "attenuator_transmission", Field([0.1, 0.5, 1])).Curve().Exposure);
        Near([2, 4, 8], With("NXmonitor", "data", Field([2, 4, 8])).Curve("monitor: part").Exposure);
        Near(
            [2, 4, 8],
            Entry(("data", Plot()), ("measurement", Group("NXcollection", ("i0", Field([2, 4, 8])))))
                .Curve("monitor: i0")
                .Exposure
        );
        foreach (
            var (kind, name, value, unit) in new[]
            {
                ("NXmonochromator", "wavelength", 0.1, "nm"),
                ("NXmonochromator", "energy", 12.39841984332, "keV"),
                ("NXcrystal", "wavelength", 1, "angstrom"),
                ("NXbeam", "incident_wavelength", 1, "angstrom"),
            }
        )
        {
            Assert.Equal(1, With(kind, name, Field([value, value], ("units", unit))).Wavelength, 1e-8);
        }
        Assert.Null(
            With("NXmonochromator", "energy", Field([8, 9, 10], ("units", "keV"))).Data.EnergyKiloelectronvolts
        );
    }

    public static void TheDefaultEntryAndItsDefaultPlotAreTaken()
    {
        H5Group second = Group("NXentry", ("a", Plot()), ("b", Plot("theta", Degrees(1, 2, 3))));
        second.Attributes["default"] = "b";
        var file = new H5File { ["first"] = Group("NXentry", ("data", Plot())), ["second"] = second };
        Assert.Equal(["first", "second", "second/a"], Measured.Of(file).Scans.Order());
        file.Attributes["default"] = "second";
        Near([1, 2, 3], Measured.Of(file).Degrees);
        Measured.Of(file).Warns("default scan");
    }

    public static void AMapIsUnrolledAnImageIsRefusedAndPlainArraysAreColumns()
    {
        H5Group map = Plot();
        (map["y"], map["d"], map.Attributes["axes"]) = (
            new H5Dataset<double[]>([1, 2, 3, 4, 5, 6], fileDims: [2, 3]),
            Field([10, 20]),
            "d:theta"
        );
        new Columns(Entry(("data", map)).Data.ToTable())
            .Has("d", [10.0, 10, 10, 20, 20, 20])
            .Has("theta", [0.4, 0.6, 0.8, 0.4, 0.6, 0.8])
            .Has("y", [1.0, 2, 3, 4, 5, 6])
            .AndNoOthers();
        map.Attributes["axes"] = "theta";
        Scratch.Refused(() => Entry(("data", map)).Data, "no curve");
        map.Attributes["signal"] = "absent";
        Scratch.Refused(() => Entry(("data", map)).Data, "absent");
        new Columns(Measured.Of(new() { ["x"] = Field([1, 2]), ["y"] = Field([9, 7]) }).Data.ToTable())
            .Has("x", [1.0, 2])
            .Has("y", [9.0, 7])
            .AndNoOthers();
    }

    public static void ACountingTimeMayBeInAnyUnitOfTime()
    {
        Measured With(string unit) =>
            Entry(("data", Plot()), ("part", Group("NXdetector", ("count_time", Field([2, 4, 8], ("units", unit))))));
        foreach (var (unit, seconds) in new[] { ("ms", 1e-3), ("seconds", 1), ("µs", 1e-6), ("min", 60) })
        {
            Near([2 * seconds, 4 * seconds, 8 * seconds], With(unit).Data.ToTable()["count_time"].ToArray());
            Near([1, 2, 4], With(unit).Curve().Exposure);
        }
        With("ticks").Warns("ticks");
        H5Group own = Plot();
        own["count_time"] = Field([2, 4, 8]);
        Near([1, 2, 4], Entry(("data", own)).Curve().Exposure);
    }

    public static void AFieldIsOffsetAndThenScaledAndItsErrorsAreScaled()
    {
        H5Group data = Plot("theta", Degrees(3, 5, 7));
        (data["theta_offset"], data["theta_scaling_factor"]) = (1, 0.1);
        (data["y_offset"], data["y_scaling_factor"], data["y_errors"]) = (-1, 2, Field([3, 2, 1]));
        new Columns(Entry(("data", data)).Data.ToTable())
            .Has("theta", [0.4, 0.6, 0.8])
            .Has("y", [16.0, 12, 8])
            .Has("y_errors", [6.0, 4, 2]);
    }

    public static void OnlyALongNameOfTwoThetaHalvesTheAxis()
    {
        foreach (var (name, first) in new[] { ("2nd circle", 0.4), ("two-circle omega", 0.4), ("2-theta", 0.2) })
        {
            Assert.Equal(
                first,
                Entry(("data", Plot("x", Field([0.4, 0.6, 0.8], ("units", "deg"), ("long_name", name))))).Degrees[0],
                1e-9
            );
        }
    }

    public static void TheRowsOfASignalAreNoOneCurveAndScanPicksThem()
    {
        static H5Group Series(string axes)
        {
            H5Group data = Plot();
            (data["y"], data["d"], data.Attributes["axes"]) = (
                new H5Dataset<double[]>([1, 2, 3, 40, 50, 60], fileDims: [2, 3]),
                Field([10, 20]),
                axes
            );
            return data;
        }

        foreach (string axes in new[] { "d:theta", ".:theta" })
        {
            Measured file = Entry(("data", Series(axes)));
            Scratch.Refused(() => file.Curve("columns: [theta, y]"), "scan", "as 1");
            Near([1, 2, 3], file.Curve("scan: 1").Data);
            Near([41, 52, 63], file.Curve("scan: 1-2").Data);
            new Columns(file.Scan("2").ToTable()).Has("theta", [0.4, 0.6, 0.8]).Has("y", [40.0, 50, 60]).AndNoOthers();
            Scratch.Refused(() => file.Scan("3"), "1 to 2");
        }

        Measured two = Measured.Of(
            new() { ["a"] = Group("NXentry", ("data", Plot())), ["b"] = Group("NXentry", ("data", Series("d:theta"))) }
        );
        Scratch.Refused(() => two.Curve("scan: b"), "as b:1-2");
        Near([41, 52, 63], two.Curve("scan: 'b:1-2'").Data);
    }

    public static void AmongPlainArraysTheAxisNeedNotComeFirstInTheAlphabet()
    {
        Measured file = Measured.Of(new() { ["R"] = Field([9, 7, 5]), ["angle_deg"] = Field([0.4, 0.6, 0.8]) });
        Near([0.4, 0.6, 0.8], file.Degrees);
        Near([9, 7, 5], file.Curve().Data);
    }

    private static H5Dataset Field(double[] values, params (string Name, object Value)[] attributes) =>
        new(values) { Attributes = attributes.ToDictionary() };

    private static H5Dataset Degrees(params double[] values) => Field(values, ("units", "degree"));

    private static H5Group Group(string kind, params (string Name, object Member)[] members)
    {
        var group = new H5Group { Attributes = { ["NX_class"] = kind } };
        foreach (var (name, member) in members)
            group[name] = member;
        return group;
    }

    private static H5Group Plot(string axis = "theta", H5Dataset? values = null)
    {
        H5Group data = Group("NXdata", (axis, values ?? Degrees(0.4, 0.6, 0.8)), ("y", Field([9, 7, 5])));
        (data.Attributes["signal"], data.Attributes["axes"]) = ("y", axis);
        return data;
    }

    private static Measured Entry(params (string, object)[] members) =>
        Measured.Of(new() { ["entry"] = Group("NXentry", members) });
}
