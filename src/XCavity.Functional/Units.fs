namespace XCavity.Functional

/// Nanometres: thickness, and depth below the surface.
[<Measure>]
type nm

/// Radians: the grazing angle, from the surface.
[<Measure>]
type rad

/// Milliradians: the grazing angle on an axis, as it is typed and printed.
[<Measure>]
type mrad

/// Millimetres: the height of a beam, and the length of a sample.
[<Measure>]
type mm

/// Nanoseconds: time on an axis.
[<Measure>]
type ns

/// Kiloelectronvolts: photon energy.
[<Measure>]
type keV

/// The natural linewidth γ: detunings, shifts and rates.
[<Measure>]
type gamma

/// The natural lifetime τ = ħ/γ: time.
[<Measure>]
type tau

/// Shorthands for typed quantities.
[<AutoOpen>]
module Units =
    /// An angle given in milliradians.
    let mrad (value: float) : float<rad> = value * 1e-3<rad>

    /// An angle in the unit of an axis.
    let inMrad (angle: float<rad>) : float<mrad> = angle * 1e3<mrad / rad>

    /// `count` evenly spaced values from `first` to `last`, both included.
    let linspace (first: float<'U>) (last: float<'U>) (count: int) : float<'U>[] =
        Array.init count (fun i ->
            if i = 0 then first
            elif i = count - 1 then last
            else first + (last - first) * float i / float (count - 1))

    /// At most so many of the values, evenly picked, with the first and the last.
    let internal thinned (most: int) (values: float[]) : float[] =
        if values.Length <= most then
            values
        else
            Array.init most (fun i -> values[int (int64 i * int64 (values.Length - 1) / int64 (most - 1))])

    /// The same array without its unit. Units exist only at compile time, so nothing is copied.
    let internal plain (values: float<'U>[]) : float[] = unbox values

/// Physical constants, CODATA 2018.
module internal Constants =
    /// ħc in keV nm.
    [<Literal>]
    let HbarC = 0.1973269804593025

    /// ħ in neV ns.
    [<Literal>]
    let Hbar = 658.2119569509067

    /// μ_N in neV/T.
    [<Literal>]
    let NuclearMagneton = 31.5245125844

    /// r_e in nm.
    [<Literal>]
    let ElectronRadius = 2.8179403262e-6

    /// Formula units per nm³ at 1 g/cm³ and 1 g/mol.
    [<Literal>]
    let Avogadro = 602.214076

    /// c in mm/s.
    [<Literal>]
    let LightSpeed = 2.99792458e11
