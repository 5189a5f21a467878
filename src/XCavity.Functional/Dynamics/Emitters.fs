namespace XCavity.Functional

open System
open System.Numerics

/// The nuclei after a pulse or under a drive, at one time.
[<NoEquality; NoComparison>]
type Snapshot =
    {
        /// ⟨B†B⟩/ΣN with B = Σ readout_l J_l⁻/√N_l: photons per lifetime and nucleus in the reflected beam.
        Intensity: float
        /// The excited share of each ensemble.
        Excitation: float[]
        /// ⟨σ⁻⟩ of each ensemble.
        Coherence: Complex[]
        /// g²(0) = ⟨B†B†BB⟩/⟨B†B⟩²: 1 in the mean field, and 0 in the exact solution where there is no light.
        Correlation: float
    }

/// A level scheme as ensembles of two-level nuclei.
type internal Emitters =
    {
        /// N_l. In the mean field only their ratios matter.
        Numbers: float[]
        /// G_ll′ = K_ll′/√(N_l N_l′), without the bare line positions.
        Exchange: Complex[][]
        /// Ω_l/√N_l.
        Drive: Complex[]
        /// The scheme's readout over √N_l: the reflected beam gains −i Σ Readout_l J_l⁻.
        Readout: Complex[]
        Positions: float[]
    }

module internal Emitters =
    /// Without numbers of nuclei, N_l ∝ a_l².
    let ofScheme (nuclei: int[] option) (scheme: LevelScheme) : Emitters =
        if scheme.States |> Array.exists (fun level -> level.Transition <> "") then
            unsupported
                "The master equation treats two-level nuclei, so it covers unsplit lines only: split lines share their ground states."

        if scheme.States |> Array.exists (fun level -> level.Line.Broadening > 0.0) then
            unsupported
                "The master equation cannot use broadening: beyond the linear regime it matters whether that is dephasing or a spread of frequencies."

        let numbers =
            match nuclei with
            | Some given when given.Length <> scheme.States.Length ->
                refuse
                    $"--nuclei gives {given.Length} numbers, but the scheme has {scheme.States.Length} ensembles. Give one for each."
            | Some given when given |> Array.exists (fun n -> n < 1) -> refuse "Each ensemble needs 1 or more nuclei."
            | Some given -> Array.map float given
            | None -> scheme.States |> Array.map (fun level -> level.Source.Weight * level.Line.Strength.A.Real)

        if numbers |> Array.exists (fun n -> n <= 0.0) then
            refuse "An ensemble holds no nuclei. Remove the resonant layer whose thickness or strength is 0."

        let positions = scheme.States |> Array.map (fun level -> float level.Position)
        let perNucleus = Array.map2 (fun n (omega: Complex) -> omega / sqrt n) numbers

        { Numbers = numbers
          Exchange =
            scheme.Rows
            |> Array.mapi (fun l ->
                Array.mapi (fun m k -> (if l = m then k - positions[l] else k) / sqrt (numbers[l] * numbers[m])))
          Drive = perNucleus scheme.Drives[0]
          Readout = perNucleus scheme.Readouts[0]
          Positions = positions }

    /// Ω_l/√N_l over the largest of them.
    let relativeDrive (emitters: Emitters) : Complex[] =
        match emitters.Drive |> Array.map _.Magnitude |> Array.max with
        | 0.0 -> refuse "The beam does not reach the nuclei at this angle, so it cannot excite them."
        | largest -> emitters.Drive |> Array.map (fun drive -> drive / largest)

    /// The amplitudes of |g⟩ and |e⟩ after a short pulse: cos(A_l/2) and −i e^(i arg Ω_l) sin(A_l/2).
    /// The area, in radians, is that of the most strongly driven ensemble.
    let pulsed (area: float) (emitters: Emitters) : (float * Complex)[] =
        requireRange "The pulse area in units of π" 0.0 1e3 (area / Math.PI)

        relativeDrive emitters
        |> Array.map (fun drive ->
            cos (0.5 * area * drive.Magnitude),
            -timesI(Complex.FromPolarCoordinates(sin (0.5 * area * drive.Magnitude), drive.Phase)))

    /// The integrators step all the way, so a time must not be out of all proportion.
    let requireTimes (times: float[]) : unit =
        LevelScheme.requireTimes times
        requireRange "The last time, in lifetimes," 0.0 1e4 (Array.fold max 0.0 times)
