namespace XCavity;

/// <summary>What a layer is made of. Immutable.</summary>
public sealed class Material
{
    internal Material(F.Material value) => Value = value;

    /// <summary>Empty space.</summary>
    public static Material Vacuum { get; } = new(F.MaterialModule.vacuum);

    /// <summary>The name that messages and figures use.</summary>
    public string Name => Value.Name;

    /// <summary>The S of χ = −S/(Δ + i/2), or null where there is no resonance.</summary>
    public double? ResonanceStrength => Value.ResonanceStrength?.Value;

    internal F.Material Value { get; }

    /// <summary>
    /// A chemical formula at a density in g/cm³, which refers to the natural isotope mix. Elements and common compounds
    /// need none. A Mössbauer isotope, as in 57Fe2O3, is resonant: 95% enriched, with a Lamb-Mössbauer factor of 0.8
    /// for 57Fe and 1 for the others.
    /// </summary>
    public static Material FromFormula(string formula, double? density = null) =>
        new(
            (
                density is { } given ? F.MaterialModule.ofFormula(formula, given) : F.MaterialModule.parse(formula)
            ).Unwrap()
        );

    /// <summary>The index n = 1 − δ + iβ, at every energy.</summary>
    public static Material FromIndex(string name, double delta, double beta) =>
        new(F.MaterialModule.ofIndex(name, delta, beta).Unwrap());

    /// <summary>Materials together, each at a share of its own density.</summary>
    public static Material Mix(string name, params IEnumerable<(Material Material, double Share)> parts) =>
        new(
            F.MaterialModule.mix(name, Core.List(parts.Select(part => Tuple.Create(part.Material.Value, part.Share))))
                .Unwrap()
        );

    /// <summary>Makes the formula's atoms resonant, at an abundance and a Lamb-Mössbauer factor, both from 0 to 1.</summary>
    public Material WithIsotope(string isotope, double abundance, double lambMoessbauer) =>
        new(F.MaterialModule.withIsotope(isotope, abundance, lambMoessbauer, Value).Unwrap());

    /// <summary>Adds an isotope's line χ = −strength/(Δ + i/2), with Δ in γ.</summary>
    public Material WithStrength(string isotope, double strength) =>
        new(F.MaterialModule.withStrength(isotope, strength, Value).Unwrap());

    /// <summary>Adds an electronic line χ = −strength/(Δ + i/2).</summary>
    public Material WithLine(double energyKiloelectronvolts, double linewidthElectronvolts, double strength) =>
        new(F.MaterialModule.withLine(energyKiloelectronvolts, linewidthElectronvolts, strength, Value).Unwrap());

    /// <summary>
    /// Replaces one of the table's data of the resonant isotope: energy (keV), half_life (ns), alpha, g_ground,
    /// g_excited, Q_ground or Q_excited (barn). Sites come after this.
    /// </summary>
    public Material WithNuclearDatum(string name, double value) =>
        new(F.MaterialModule.withNuclearData([Tuple.Create(name, value)], Value).Unwrap());

    /// <summary>Shares the resonance out over hyperfine sites.</summary>
    public Material WithSites(params IEnumerable<Site> sites) =>
        new(F.MaterialModule.withSiteModels(Core.List(sites.Select(site => site.ToCore())), Value).Unwrap());

    /// <summary>δ and β of the electronic index; by default at the material's resonance, or else at 14.4125 keV.</summary>
    public OpticalConstants OpticalConstants(EnergyGrid? energies = null) => new(new Sample([], this), this, energies);

    /// <summary>The material's name.</summary>
    public override string ToString() => Name;
}
