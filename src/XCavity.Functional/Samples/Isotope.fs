namespace XCavity.Functional

/// A nuclear state. A moment that is not known is None.
type internal NuclearState =
    {
        Spin: float
        GFactor: float option
        /// In barn.
        QuadrupoleMoment: float option
    }

/// A Mössbauer isotope of the built-in table.
type internal Isotope =
    {
        /// As in 57Fe.
        Name: string
        /// keV.
        Energy: float
        /// ns.
        HalfLife: float
        /// The internal conversion coefficient α.
        Conversion: float
        Multipolarity: string
        Ground: NuclearState
        Excited: NuclearState
        NaturalAbundance: float
    }

module internal Isotope =
    let all: Lazy<Isotope[]> =
        lazy
            (Embedded.rows "isotopes.csv"
             |> Array.map (fun row ->
                 let state spin g moment =
                     { Spin = float row[spin]
                       GFactor = Text.tryNumber row[g]
                       QuadrupoleMoment = Text.tryNumber row[moment] }

                 { Name = row[0]
                   Energy = float row[1]
                   HalfLife = float row[2]
                   Conversion = float row[3]
                   Multipolarity = row[6]
                   Ground = state 4 7 9
                   Excited = state 5 8 10
                   NaturalAbundance = float row[11] }))

    let private tryFind (name: string) : Isotope option =
        all.Value |> Array.tryFind (fun isotope -> isotope.Name = name)

    /// The isotope that an atom of a formula is marked as, if that is a Mössbauer isotope.
    let tryOfAtom (atom: Atom) : Isotope option =
        if atom.MassNumber = 0 then None else tryFind $"{atom.MassNumber}{atom.Element.Symbol}"

    /// What to do about a nucleus that the table lacks.
    let missing (name: string) : string =
        $"{name} is not in the table of Mössbauer isotopes, which has {Text.list (all.Value |> Seq.map _.Name)}. Give any other line to its material in a sample file, as resonance: {{energy: 89.57 keV, linewidth: 22.3 neV, strength: 1e-7}}."

    /// By any spelling of its name.
    let find (name: string) : Isotope =
        tryFind (Formula.canonicalName name)
        |> Option.defaultWith (fun () -> refuse (missing (Text.quote name)))

    let symbol (isotope: Isotope) : string = isotope.Name |> String.filter System.Char.IsAsciiLetter

    /// γ = ħ ln 2/T½, in neV.
    let linewidth (isotope: Isotope) : float = Constants.Hbar * log 2.0 / isotope.HalfLife

    /// S = 2πρ(2I_e + 1)/(k³·2(1 + α)(2I_g + 1)) for ρ recoil-free resonant nuclei per nm³.
    let strength (isotope: Isotope) (density: float) : float =
        let k = isotope.Energy / Constants.HbarC

        System.Math.PI * density * (2.0 * isotope.Excited.Spin + 1.0)
        / (k * k * k * (1.0 + isotope.Conversion) * (2.0 * isotope.Ground.Spin + 1.0))

    /// The table's entries that a user may replace, by their keys in a sample file.
    let dataKeys: string list =
        [ "energy"; "half_life"; "alpha"; "g_ground"; "g_excited"; "Q_ground"; "Q_excited" ]

    /// The value of each of those keys: in keV, ns and barn.
    let data (isotope: Isotope) : float option list =
        [ Some isotope.Energy
          Some isotope.HalfLife
          Some isotope.Conversion
          isotope.Ground.GFactor
          isotope.Excited.GFactor
          isotope.Ground.QuadrupoleMoment
          isotope.Excited.QuadrupoleMoment ]

    let withDatum (isotope: Isotope) (key: string, value: float) : Isotope =
        let ranged (low: float) (high: float) =
            requireRange key low high value
            value
        match Text.choose "nuclear datum" [ for name in dataKeys -> name, name ] key with
        | "energy" ->
            requireEnergy value
            { isotope with Energy = value }
        | "half_life" -> { isotope with HalfLife = ranged 1e-6 1e15 }
        | "alpha" -> { isotope with Conversion = ranged 0.0 1e9 }
        | "g_ground" -> { isotope with Ground.GFactor = Some(ranged -100.0 100.0) }
        | "g_excited" -> { isotope with Excited.GFactor = Some(ranged -100.0 100.0) }
        | "Q_ground" -> { isotope with Ground.QuadrupoleMoment = Some(ranged -100.0 100.0) }
        | _ -> { isotope with Excited.QuadrupoleMoment = Some(ranged -100.0 100.0) }
