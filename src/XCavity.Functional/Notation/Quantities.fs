namespace XCavity.Functional

open System

/// The units that input may carry, each with its size in the unit used inside.
module internal Quantities =
    /// In nm.
    let lengths: (string * float) list =
        [ "nm", 1.0
          "Å", 0.1
          "A", 0.1
          "angstrom", 0.1
          "Ångström", 0.1
          "Ang", 0.1
          "AA", 0.1
          "pm", 1e-3
          "um", 1e3
          "µm", 1e3
          "mm", 1e6 ]

    /// In mrad.
    let angles: (string * float) list =
        let degree = Math.PI / 0.18

        [ "mrad", 1.0
          "deg", degree
          "°", degree
          "degree", degree
          "degrees", degree
          "mdeg", degree / 1e3
          "rad", 1e3
          "urad", 1e-3
          "µrad", 1e-3
          "arcsec", degree / 3600.0 ]

    /// In keV.
    let energies: (string * float) list = [ "keV", 1.0; "eV", 1e-3 ]

    /// In 1/nm.
    let momenta: (string * float) list =
        [ "1/angstrom", 10.0
          "1/Å", 10.0
          "1/A", 10.0
          "A^-1", 10.0
          "Å^-1", 10.0
          "1/nm", 1.0
          "nm^-1", 1.0 ]

    /// In γ.
    let detunings (transition: Transition) : (string * float) list =
        let neV = 1.0 / transition.Linewidth

        [ "gamma", 1.0
          "γ", 1.0
          "mm/s", transition.PerVelocity
          "neV", neV
          "ueV", 1e3 * neV
          "µeV", 1e3 * neV
          "meV", 1e6 * neV
          "eV", 1e9 * neV ]

    /// In ns.
    let times (transition: Transition) : (string * float) list =
        [ "ns", 1.0
          "fs", 1e-6
          "ps", 1e-3
          "us", 1e3
          "µs", 1e3
          "ms", 1e6
          "s", 1e9
          "tau", transition.Lifetime
          "τ", transition.Lifetime ]

    /// In g/cm³.
    let massDensities: (string * float) list = [ "g/cm^3", 1.0; "g/cm3", 1.0; "g/ml", 1.0; "kg/m^3", 1e-3 ]

    /// In 1/nm³.
    let numberDensities: (string * float) list =
        [ "1/nm^3", 1.0; "1/angstrom^3", 1e3; "1/Å^3", 1e3; "1/cm^3", 1e-21; "1/m^3", 1e-27 ]

    /// In 1/nm².
    let scatteringDensities: (string * float) list =
        [ "1/angstrom^2", 100.0; "1/Å^2", 100.0; "1/nm^2", 1.0; "1/cm^2", 1e-14; "1/m^2", 1e-18 ]

    /// "1/Å" or "1/nm" for their many spellings, such as 1/Ang, A-1, nm**-1 and inv. Angstroms. Other names stay.
    let plainSpelling (name: string) : string =
        let bare = name.ToLowerInvariant() |> String.filter (fun c -> not (" ^*(){}._$\\".Contains c))
        let after (mark: string) =
            if bare.StartsWith(mark, StringComparison.Ordinal) then
                Some(bare.Substring mark.Length)
            else
                None
        let length =
            if bare.EndsWith("-1", StringComparison.Ordinal) then
                Some(bare.Substring(0, bare.Length - 2))
            else
                List.tryPick after [ "1/"; "/"; "inverse"; "inv"; "per" ]
        match length |> Option.map _.Replace('å', 'a').Replace('ö', 'o').Replace("oe", "o").TrimEnd('s') with
        | Some("a" | "aa" | "ang" | "angstrom") -> "1/Å"
        | Some "nm" -> "1/nm"
        | _ -> name

    let tryFactor (units: (string * float) list) (name: string) : float option =
        let find (word: string) =
            units |> List.tryFind (fun (known, _) -> known.Equals(word, StringComparison.OrdinalIgnoreCase))
        find name |> Option.orElseWith (fun () -> find (plainSpelling name)) |> Option.map snd

    /// A value in the unit used inside. A divisor is used where one exists, so that 22 Å is exactly 2.2 nm.
    let convert (factor: float) (value: float) : float =
        if factor < 1.0 && Double.IsInteger(1.0 / factor) then
            value / (1.0 / factor)
        else
            value * factor

    /// hc/λ: the energy in keV of a wavelength in nm, and so also the wavelength of an energy.
    let energyOf (wavelength: float) : float = 2.0 * Math.PI * Constants.HbarC / wavelength

/// A photon's wavelength and momentum, in which reflectometry states its data.
[<RequireQualifiedAccess>]
module Photon =
    /// λ = hc/E.
    let wavelength (energy: float<keV>) : float<nm> = Quantities.energyOf (float energy) * 1.0<nm>

    /// q = 2k sin θ.
    let momentumTransfer (energy: float<keV>) (angle: float<rad>) : float</ nm> =
        2.0< / nm> * float energy / Constants.HbarC * sin (float angle)
