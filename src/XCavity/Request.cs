using Microsoft.FSharp.Core;

namespace XCavity;

/// <summary>
/// One call of a command of the core, with files read for it and its outcome wrapped. The command line and Python's
/// worker both come through here. It uses no console, no working folder of its own and no native code.
/// </summary>
internal sealed record Request(F.Command Command, string Operand, IEnumerable<Tuple<string, F.SettingValue>> Options)
{
    public Inputs Inputs { get; init; } = Inputs.Here;

    /// <summary>The text of a sample file, which then stands for the operand.</summary>
    public string? Document { get; init; }

    /// <summary>The files that the caller will write. None may be one that a fit reads.</summary>
    public IEnumerable<string> Outputs { get; init; } = [];

    /// <summary>A table with more points than this comes in parts, which are computed as they are asked for.</summary>
    public double MostPointsHeld { get; init; } = double.PositiveInfinity;

    public Execution? Execution { get; init; }

    /// <summary>Gives a <see cref="Result"/>, a <see cref="ResultTable"/> or the parts of one, spectra to compare, or a <see cref="Sweep"/>.</summary>
    public object Run() =>
        Command.Operand switch
        {
            "FILE" => OnData(),
            "SAMPLE" => OnSample(
                Document is null ? SampleModel.Open(Operand, Inputs) : SampleModel.ParseYaml(Document, Inputs)
            ),
            _ => Calculate((F.Calculation)Run(F.OperandModule.ofFormula(Operand))),
        };

    private object Run(F.Operand operand) =>
        F
            .CommandModule.run(Execution.ToCore(Execution), Inputs.ForCore(), Command.Name, operand, Core.List(Options))
            .Unwrap();

    private Result OnData()
    {
        string? chosen = null;
        Scan[]? several = null;
        F.DataTable Load(bool? comma, string? scan)
        {
            if (Inputs.Tables.TryGetValue(Operand, out DataFile? given))
                return given.Table;
            Scan[] scans = Inputs.Scans(Operand, comma, 2);
            (chosen, several) = (scan, DataReaders.Plain(scans) is null ? scans : null);
            return DataReaders.Read(scans, scan);
        }

        try
        {
            object outcome = Run(
                F.OperandModule.ofData(
                    FuncConvert.FromFunc(
                        (FSharpOption<bool>? comma, FSharpOption<string>? scan) =>
                            Core.Attempt(() => Core.In(Operand, () => Load(comma?.Value, scan?.Value)))
                    )
                )
            );
            return outcome is F.FanoEstimate line
                ? new FanoFit(line, Inputs.Tables.ContainsKey(Operand) ? null : Operand)
                : new DataFile((F.DataTable)outcome, chosen);
        }
        // Where nothing was chosen in a file of several scans, `data` lists them.
        catch (InputException)
            when (several is not null && Command.Name == "data" && Options.All(option => option.Item1 == "decimal"))
        {
            return new DataScans(Operand, several);
        }
    }

    private object OnSample(SampleModel model)
    {
        var measurements = Core.Fun(
            (F.Template template) =>
                Core.Attempt(() =>
                {
                    OutputFiles.Check(Outputs, model.DataFiles.Select(Inputs.Locate));
                    return model.Moved(template).Measured(null);
                })
        );
        object outcome;
        try
        {
            outcome = Run(F.OperandModule.ofSample(model.Template, measurements));
        }
        catch (InputException error)
            when (error.Option is null && (error.Line is not null || !Observable.Names.Contains(Command.Name)))
        {
            outcome = Core.In<object>(model.FilePath, () => throw error);
        }

        return outcome switch
        {
            F.FitOutcome fit => new FitResult(model, fit),
            F.PosteriorOutcome posterior => new PosteriorResult(model, posterior),
            F.DesignOutcome design => new DesignResult(model, design),
            F.FrontierOutcome frontier => new FrontierResult(model, frontier),
            F.Sweep sweep => new Sweep(sweep),
            _ => Calculate((F.Calculation)outcome),
        };
    }

    private object Calculate(F.Calculation asked)
    {
        var sample = new Sample(asked.Sample);
        EnergyGrid? energies = asked.Energies is { } axis ? new(axis.Value) : null;
        Observable[] all = [.. asked.Observables.Select(each => new Observable(each))];
        ResultTable At(double energy)
        {
            Execution?.CancellationToken.ThrowIfCancellationRequested();
            return sample.WithEnergy(energy).Observe(all[0], Execution).ToTable();
        }

        return all switch
        {
            [] => new OpticalConstants(sample, sample.Substrate!, energies),
            [_] when energies is not null => ResultTable.Scan("energy_keV", energies, At),
            [var one] when one.Points > MostPointsHeld => sample.Stream(one, Execution),
            [var one] => sample.Observe(one, Execution),
            _ => all.Select(each => (SpectrumMap)sample.Observe(each, Execution)).ToArray(),
        };
    }
}
