using System.Text.RegularExpressions;
using Role = XCavity.Functional.ColumnRole;

namespace XCavity;

/// <summary>Reads one NXdata group, or one row of its signal, with what the rest of its entry says.</summary>
internal sealed partial class NexusScan
{
    private readonly ScanBuilder scan;
    private readonly string where;
    private readonly Hdf5Item entry;
    private readonly Hdf5Item data;
    private readonly Hdf5Item? signal;
    private readonly Hdf5Item longest;
    private readonly Hdf5Item[] axes;
    private readonly int[] shape;
    private readonly HashSet<string> titles = [];

    /// <summary>The dimension that counts the curves, and the index of the one that is read, if one is.</summary>
    private (int Dimension, int Index)? picked;

    private bool hasAxis;

    public NexusScan(string path, Hdf5Item file, string where)
    {
        (scan, this.where) = (new(path, "NeXus"), where);
        (entry, data) = (file.At(NexusReader.Entry(where))!, file.At(where)!);
        Hdf5Item[] fields = [.. data.Fields];
        signal = data.Text("signal") is [_, ..] given
            ? Named(given)
            : Array.Find(fields, field => field.Number("signal") == 1);
        Hdf5Item[] named =
        [
            .. data.Texts("axes")
                .Concat(signal?.Texts("axes") ?? [])
                .SelectMany(text => text.Split(':', ','))
                .Select(text => text.Trim('[', ']', ' '))
                .Distinct()
                .Where(text => text is not ("." or ""))
                .Select(Named),
        ];
        axes =
        [
            .. (named.Length > 0 ? named : fields.Where(field => field.Number("axis") == 1).Take(1)).Where(axis =>
                axis.Length > 1
            ),
        ];
        longest = signal
            ?? fields.MaxBy(field => field.Length)
            ?? data.Members.FirstOrDefault(member => member.Fault is not null)?.Required()
            ?? throw InputException.Of(ErrorKind.Unreadable, $"/{where} holds no numbers.");
        shape = longest.Shape;
        if (shape.Length > 2)
            throw NoCurve("");
    }

    private bool IsMap => shape.Length == 2 && picked is null;

    /// <summary>The number of points that are read.</summary>
    private double Points => picked is var (dimension, _) ? shape[1 - dimension] : longest.Length;

    /// <summary>A curve, or a map over two axes, unrolled. <paramref name="firstRow"/> is the scan that picks a map's first row.</summary>
    public F.DataTable Whole(string firstRow)
    {
        if (shape.Length < 2)
            return Curve(axes.FirstOrDefault());
        if (axes.Length != 2)
        {
            throw NoCurve(
                $", or choose one of its {shape[Counting()]} rows with --scan (scan: in a measurement), as {firstRow}"
            );
        }
        foreach (var (i, axis) in axes.Index())
        {
            bool isFull = axis.Shape.Length == 2;
            double[] values = isFull ? Values(axis) : Centres(axis, shape[i]);
            int stride = i == 0 ? shape[1] : 1;
            data.Hdf5.Reserve(Points, axis.Name);
            Add(
                axis,
                axis.Name,
                Role.Other,
                isFull ? values : [.. Enumerable.Range(0, (int)Points).Select(row => values[row / stride % shape[i]])]
            );
        }

        return F.DataTableModule.asStacked(shape[0], firstRow, Curve(null));
    }

    /// <summary>One row, from 1, or null if the signal has only one dimension.</summary>
    public F.DataTable? Row(int number)
    {
        if (shape.Length < 2)
            return null;
        int dimension = Counting();
        if (number < 1 || number > shape[dimension])
        {
            throw new InputException(
                $"It has no scan {number}. The rows of its signal are the scans 1 to {shape[dimension]}."
            );
        }
        picked = (dimension, number - 1);
        scan.Notes.Add($"It is row {number} of the {shape[dimension]} that the signal has.");
        return Curve(axes.Length == 2 ? axes[1 - dimension] : axes.FirstOrDefault(RunsAlong));

        bool RunsAlong(Hdf5Item axis) => axis.Length >= shape[1 - dimension];
    }

    /// <summary>Rows are counted by the first dimension, unless the only axis runs along that.</summary>
    private int Counting() =>
        axes switch
        {
            [var only] when only.Length == shape[0] && only.Length != shape[1] => 1,
            _ => 0,
        };

    private InputException NoCurve(string otherwise) =>
        InputException.Of(
            ErrorKind.Unsupported,
            $"/{where}/{longest.Name} is no curve, and no map over two axes. Sum the images over the reflected spot first{otherwise}."
        );

    private Hdf5Item Named(string name) =>
        data.At(name)?.Required() is { IsNumeric: true } found
            ? found
            : throw InputException.Of(
                ErrorKind.Unreadable,
                $"/{where} names {Core.Quote(name)}, which holds no numbers."
            );

    /// <summary>Whether a field has a number for each point.</summary>
    private bool Fits(Hdf5Item field) =>
        field.IsNumeric && (field.Length == Points || (picked is not null && field.Shape.SequenceEqual(shape)));

    private double[] Cells(Hdf5Item field) =>
        picked is var (dimension, index) && field.Shape.SequenceEqual(shape)
            ? field.Slice(dimension, index)
            : field.Numbers();

    /// <summary>A field of the group stands for (field + offset) · scaling factor. Its errors take the factor alone.</summary>
    private double[] Values(Hdf5Item field, Hdf5Item? errorOf = null)
    {
        double[] values = Cells(field);
        double[] Correction(Hdf5Item owner, string name)
        {
            Hdf5Item? found = (data.At($"{owner.Name}_{name}") ?? (owner == signal ? data.At(name) : null))?.Required();
            double[] numbers = found is { IsNumeric: true } ? Cells(found) : [];
            if (numbers.Length > 1 && numbers.Length != values.Length)
            {
                throw InputException.Of(
                    ErrorKind.Unreadable,
                    $"{found!.Name} has {numbers.Length} values, but {owner.Name} has {values.Length}."
                );
            }
            if (numbers.Length > 0 && titles.Add(found!.Name))
                scan.Notes.Add($"{found.Name} is applied to {owner.Name}.");
            return numbers;
        }

        foreach (
            var (numbers, isFactor) in new[]
            {
                (errorOf is null ? Correction(field, "offset") : [], false),
                (Correction(errorOf ?? field, "scaling_factor"), true),
            }
        )
        {
            for (int i = 0; numbers.Length > 0 && i < values.Length; i++)
            {
                double number = numbers[i % numbers.Length];
                values[i] = isFactor ? values[i] * (errorOf is null ? number : Math.Abs(number)) : values[i] + number;
            }
        }

        return values;
    }

    private void Add(Hdf5Item field, string title, Role role, double[] cells, string? unit = null)
    {
        titles.Add(title);
        scan.Add(title, unit ?? field.Unit, role, cells);
    }

    /// <summary>A column that the curve can do without. If it cannot be read, it is left out with a warning.</summary>
    private void AddSpare(Hdf5Item field, string title, Func<double[]> read)
    {
        if (titles.Contains(title))
            return;
        try
        {
            double[] cells = read();
            bool isAxis = signal is null && !hasAxis && !IsMap && IsLikelyAxis(field, cells);
            hasAxis |= isAxis;
            Add(field, title, isAxis ? Role.Axis : Role.Other, cells);
        }
        catch (InputException error) when (signal is not null && error.Kind != ErrorKind.TooLarge)
        {
            scan.Warnings.Add($"A column is left out. {error.Message}");
        }
    }

    /// <summary>Plain HDF5 lists its arrays by the alphabet, so the axis is known by its name or its unit, and by running one way.</summary>
    private static bool IsLikelyAxis(Hdf5Item field, double[] cells) =>
        AxisWords().IsMatch($"{field.Name} {field.Unit}")
        && cells.Zip(cells.Skip(1), (a, b) => b.CompareTo(a)).Where(way => way != 0).Distinct().Count() == 1;

    private F.DataTable Curve(Hdf5Item? axis)
    {
        hasAxis = axis is not null;
        // A file whose columns together are too large is refused before any is read.
        Hdf5Item[] fields = [.. data.Members.Where(Fits)];
        data.Hdf5.Require(fields.Length * Points, $"/{where}");
        if (axis is not null)
        {
            bool isTwoTheta = axis.Name == "polar_angle" || TwoTheta().IsMatch(axis.Text("long_name"));
            Add(axis, axis.Name, isTwoTheta ? Role.TwoTheta : Role.Axis, Centres(axis, (int)Points));
        }

        if (signal is not null)
            Add(signal, signal.Name, Role.Signal, Values(signal));
        string[] errors = [$"{signal?.Name}_errors", "errors", signal?.Text("uncertainties") ?? ""];
        foreach (Hdf5Item member in data.Members)
        {
            if (errors.Contains(member.Name) && Fits(member.Required()))
            {
                Add(member, member.Name, Role.Error, Values(member, signal));
            }
            else if (member.Name == "count_time")
            {
                AddTime(member);
            }
            else if (member.Fault is not null)
            {
                (signal is null ? scan.Warnings : scan.Notes).Add(
                    $"{Core.Quote(member.Name)} is left out. It {member.Fault}"
                );
            }
            else if (Fits(member) && !(picked is var (dimension, _) && axes.Length == 2 && member == axes[dimension]))
            {
                AddSpare(member, member.Name, () => Values(member));
            }
        }

        foreach (var (place, group) in NexusReader.Below(entry))
        {
            string kind = group.Text("NX_class");
            foreach (Hdf5Item field in group.Members)
                AddFromEntry(place, kind, group, field);
        }

        return scan.Build();
    }

    /// <summary>The rest of the entry has the counters, the monitor, the counting time, the absorber and the wavelength.</summary>
    private void AddFromEntry(string place, string kind, Hdf5Item group, Hdf5Item field)
    {
        switch (kind, field.Name)
        {
            case (
                "NXmonochromator"
                    or "NXbeam"
                    or "NXcrystal",
                "wavelength"
                    or "energy"
                    or "incident_wavelength"
                    or "incident_energy"
            ) when scan.Light is null && IsSound(field) && field.Length > 0:
                double[] light = field.Numbers();
                scan.Light = light.Max() < 1.001 * light.Min() ? (light.Average(), field.Unit) : null;
                break;
            case ("NXdetector", "count_time"):
                AddTime(field);
                break;
            case ("NXattenuator", "attenuator_transmission")
                when Fits(field.Required()) && !titles.Contains("attenuation"):
                Add(field, "attenuation", Role.Attenuation, [.. Cells(field).Select(share => 1 / share)]);
                break;
            case ("NXmonitor", "data") when IsSound(field) && Fits(field):
                AddSpare(field, group.Name, () => Cells(field));
                break;
            case var _ when place == "measurement" && Fits(field):
                AddSpare(field, field.Name, () => Cells(field));
                break;
        }
    }

    private bool IsSound(Hdf5Item field)
    {
        if (field.Fault is not null)
            scan.Warnings.Add($"{Core.Quote(field.Name)} is not used. It {field.Fault}");
        return field.IsNumeric;
    }

    /// <summary>The counting time: of each point, of each row, or of all.</summary>
    private void AddTime(Hdf5Item field)
    {
        if (!IsSound(field) || !titles.Add(field.Name))
            return;
        double seconds = field.Unit.ToUpperInvariant().TrimEnd('.') switch
        {
            "" or "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => 1,
            "MS" or "MSEC" or "MILLISECOND" or "MILLISECONDS" => 1e-3,
            "US" or "\u00B5S" or "\u039CS" or "USEC" or "MICROSECOND" or "MICROSECONDS" => 1e-6,
            "NS" or "NANOSECOND" or "NANOSECONDS" => 1e-9,
            "MIN" or "MINUTE" or "MINUTES" => 60,
            "H" or "HOUR" or "HOURS" => 3600,
            _ => double.NaN,
        };
        if (double.IsNaN(seconds))
        {
            scan.Warnings.Add(
                $"Its count_time is in {Core.Quote(field.Unit)}, which is no unit of time, and is not used."
            );
        }
        else if (field.Length == 1)
        {
            scan.AddTime(seconds * field.Numbers()[0], false);
        }
        else if (Fits(field))
        {
            double[] times = [.. Cells(field).Select(time => seconds * time)];
            // A program that does not record the time may fill in zeros.
            Add(field, field.Name, times.Any(time => time > 0) ? Role.Seconds : Role.Other, times, "s");
        }
        else if (picked is var (dimension, index) && field.Length == shape[dimension])
        {
            scan.AddTime(seconds * field.Numbers()[index], false);
        }
        else if (shape.Length < 2)
        {
            scan.Warnings.Add($"Its count_time has {field.Length} values for {Points} points, and is not used.");
        }
    }

    /// <summary>An axis may give the edges of its bins, or all the positions that were planned for a scan that ended early.</summary>
    private double[] Centres(Hdf5Item axis, int length)
    {
        double[] values = Values(axis);
        if (values.Length == length + 1)
        {
            scan.Notes.Add($"{axis.Name} holds the edges of bins, whose middles are used.");
            return [.. values.Zip(values[1..], (a, b) => 0.5 * (a + b))];
        }

        if (values.Length < length || (values.Length > length && shape.Length > 1))
        {
            throw InputException.Of(
                ErrorKind.Unreadable,
                $"{axis.Name} has {values.Length} values, but the signal has {length} along it."
            );
        }
        if (values.Length > length)
            scan.Warnings.Add($"The scan was cut short: it has {length} of {values.Length} points.");
        return values[..length];
    }

    [GeneratedRegex(@"(?i)(?<![\p{L}\d])((2|two)[^\p{L}\d]*(theta|th\b|θ|ϑ|t\b)|tth\b|scattering angle)")]
    private static partial Regex TwoTheta();

    [GeneratedRegex(
        @"(?i)^(?!d(?!et)|s|.*(err|res|sigma|fwhm|count))(.*(angle|theta|omega|deg|mrad|velocity|detuning|mm/s| ns$)|(qz?|t?th|x|v)[ _(])"
    )]
    private static partial Regex AxisWords();
}
