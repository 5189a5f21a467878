namespace XCavity.Functional

open System.Numerics

/// One plane wave on a stack.
type internal Incidence =
    {
        Stack: OpticalStack
        /// q₀/k.
        Normal: float
        IsPi: bool
        /// Whether π is that of four coupled waves, whose q² has χ²cos²θ more than Maxwell's.
        IsCoupled: bool
        /// Σ w/(Δ − pole) of each species, or empty off resonance.
        Responses: Complex[]
    }

[<Hot; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Incidence =
    let create (stack: OpticalStack) (isPi: bool) (angle: float) : Incidence =
        { Stack = stack
          Normal = sqrt stack.AmbientEpsilon * sin angle
          IsPi = isPi
          IsCoupled = false
          Responses = [||] }

    /// At a detuning that may lie above the real axis, as time spectra need it.
    let atComplexDetuning (detuning: Complex) (wave: Incidence) : Incidence =
        { wave with
            Responses = wave.Stack.Species.Value |> Array.map (fun lines -> Hyperfine.response lines detuning) }

    let atDetuning (detuning: float) (wave: Incidence) : Incidence = atComplexDetuning (real detuning) wave

    /// χ − χ₀ of a medium, with its nuclei where the wave is near resonance.
    let chi (wave: Incidence) (medium: int) : Complex =
        let filling = wave.Stack.Media[medium]
        let mutable sum = filling.Chi

        if wave.Responses.Length > 0 then
            for kind, strength in filling.Nuclei do
                sum <- sum - wave.Responses[kind] * strength

        sum

    /// q/k in a medium.
    let root (wave: Incidence) (medium: int) : Complex =
        let chi, normal2 = chi wave medium, wave.Normal * wave.Normal
        decayingRoot (if wave.IsCoupled then normal2 + chi + chi * chi * (1.0 - normal2) else normal2 + chi)

    /// e^(iq·length) for the medium's root. The whole turns of a foil's phase are kept apart from what its nuclei add.
    let phase (wave: Incidence) (medium: int) (q: Complex) (length: float) : Complex =
        let filling = wave.Stack.Media[medium]
        if q.Real * length > Kernel.LargePhase && wave.Responses.Length > 0 && filling.Nuclei.Length > 0 then
            let rest = decayingRoot (wave.Normal * wave.Normal + filling.Chi)
            let change =
                filling.Nuclei
                |> Array.fold (fun sum (kind, strength) -> sum - wave.Responses[kind] * strength) Complex.Zero
            expI (
                Complex(System.Math.IEEERemainder(rest.Real * length, 2.0 * System.Math.PI), rest.Imaginary * length)
                + change / (q + rest) * length
            )
        else
            expI (q * length)

    /// The ε of the boundary conditions: 1 for σ.
    let epsilon (wave: Incidence) (medium: int) : Complex =
        if wave.IsPi then wave.Stack.AmbientEpsilon + chi wave medium else Complex.One

    let ambientAdmittance (wave: Incidence) : float =
        if wave.IsPi then wave.Normal / wave.Stack.AmbientEpsilon else wave.Normal

    /// Graded slices end inside the substrate. This factor refers a field there back to its nominal top.
    let toSubstrate (wave: Incidence) : Complex =
        match wave.Stack.Substrate with
        | Some substrate when wave.Stack.Overhang <> 0.0 ->
            expI (root wave substrate.Medium * (-wave.Stack.WaveNumber * wave.Stack.Overhang))
        | _ -> Complex.One
