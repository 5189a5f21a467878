namespace XCavity.Functional

open System.Numerics

/// One plane wave on a stack.
type internal Incidence =
    {
        Stack: OpticalStack
        /// q₀/k.
        Normal: float
        IsPi: bool
        /// Σ w/(Δ − pole) of each species, or empty off resonance.
        Responses: Complex[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Incidence =
    let create (stack: OpticalStack) (isPi: bool) (angle: float) : Incidence =
        { Stack = stack
          Normal = sqrt stack.AmbientEpsilon * sin angle
          IsPi = isPi
          Responses = [||] }

    let atDetuning (detuning: float) (wave: Incidence) : Incidence =
        { wave with
            Responses = wave.Stack.Species.Value |> Array.map (fun lines -> Hyperfine.response lines (real detuning)) }

    /// χ − χ₀ of a medium, with its nuclei where the wave is near resonance.
    let chi (wave: Incidence) (medium: int) : Complex =
        let filling = wave.Stack.Media[medium]
        let mutable sum = filling.Chi

        if wave.Responses.Length > 0 then
            for kind, strength in filling.Nuclei do
                sum <- sum - wave.Responses[kind] * strength

        sum

    /// q/k in a medium.
    let root (wave: Incidence) (medium: int) : Complex = decayingRoot (wave.Normal * wave.Normal + chi wave medium)

    /// The ε of the boundary conditions: 1 for σ.
    let epsilon (wave: Incidence) (medium: int) : Complex =
        if wave.IsPi then wave.Stack.AmbientEpsilon + chi wave medium else Complex.One

    let ambientAdmittance (wave: Incidence) : float =
        if wave.IsPi then wave.Normal / wave.Stack.AmbientEpsilon else wave.Normal

    /// Graded slices end inside the substrate. This factor refers a field there back to its nominal top.
    let toSubstrate (wave: Incidence) : Complex =
        match wave.Stack.Floor with
        | Some substrate when wave.Stack.Overhang <> 0.0 ->
            expI (root wave substrate.Medium * (-wave.Stack.WaveNumber * wave.Stack.Overhang))
        | _ -> Complex.One
