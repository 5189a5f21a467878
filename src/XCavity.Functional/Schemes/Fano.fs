namespace XCavity.Functional

open System.Numerics

/// R = Scale·|Q + ε|²/(1 + ε²), with ε = (Δ − Shift)/(Width/2).
type FanoLine =
    {
        /// The collective Lamb shift.
        Shift: float<gamma>
        /// 1 + the superradiance.
        Width: float<gamma>
        /// R fixes q only up to conjugation; this is the one with Im q ≥ 0.
        Q: Complex
        /// σ₀, the reflectance far from the line.
        Scale: float
    }

/// The line of a single ensemble.
[<RequireQualifiedAccess>]
module Fano =
    /// R at a detuning.
    let reflectance (line: FanoLine) (detuning: float<gamma>) : float =
        let epsilon = (detuning - line.Shift) / (0.5 * line.Width)
        line.Scale * abs2 (line.Q + epsilon) / (1.0 + epsilon * epsilon)

    let internal ofSingle (scheme: LevelScheme) : FanoLine =
        if scheme.States.Length <> 1 then
            refuse $"A Fano line is the spectrum of one level, and this scheme has {scheme.States.Length}."

        if scheme.R0 = Complex.Zero then
            refuse "Without a background the line is a Lorentzian, whose Fano q is infinite."

        let pole = (LevelScheme.polesOf Work.serial Channels.Sigma scheme)[0]
        let q = Complex.ImaginaryOne + pole.Residue / (scheme.R0 * (0.5 * float pole.Width))
        { Shift = pole.Shift
          Width = pole.Width
          Q = Complex(q.Real, abs q.Imaginary)
          Scale = abs2 scheme.R0 }

    /// The Fano parameters of a scheme with one level, with no fitting.
    let ofScheme (scheme: LevelScheme) : Result<FanoLine, InputError> = attempt (fun () -> ofSingle scheme)
