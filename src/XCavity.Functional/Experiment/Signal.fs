namespace XCavity.Functional

[<RequireQualifiedAccess>]
type internal Detected =
    | Reflection
    | Transmission
    | Absorption of isNuclear: bool

/// What the detector counts, for unit incident flux. R + T + ΣA = 1.
type Signal =
    internal
        {
            Kind: Detected
            /// Counted from 1; empty for all.
            Layers: int list
        }

/// The signals. One is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Signal =
    /// The reflected light: R, and its amplitude r.
    let reflection: Signal = { Kind = Detected.Reflection; Layers = [] }

    /// The flux T at the top of the substrate, and the amplitude t there.
    let transmission: Signal = { Kind = Detected.Transmission; Layers = [] }

    /// The share A that the nuclei absorb, which conversion electrons measure. Layers count from 1 at the top, and
    /// none stands for all.
    let nuclearAbsorption (layers: int list) : Signal = { Kind = Detected.Absorption true; Layers = layers }

    /// The share A that the electrons absorb, which fluorescence measures; in these layers, or with none in all.
    let electronicAbsorption (layers: int list) : Signal = { Kind = Detected.Absorption false; Layers = layers }

    let internal names: (string * Detected) list =
        [ "reflection", Detected.Reflection
          "transmission", Detected.Transmission
          "nuclear-absorption", Detected.Absorption true
          "electronic-absorption", Detected.Absorption false ]

    let internal name (signal: Signal) : string = names |> List.find (snd >> (=) signal.Kind) |> fst

    /// The headings of its intensity and of its amplitude.
    let internal headings (signal: Signal) : Heading * Heading option =
        match signal.Kind with
        | Detected.Reflection -> Heading.reflectance, Some Heading.reflection
        | Detected.Transmission -> Heading.transmittance, Some Heading.transmission
        | Detected.Absorption _ -> Heading.absorbance, None
