namespace XCavity.Functional

open System
open System.Numerics

/// How fast the waves in a stack turn their phase. Two grids may alias a period alike, and agree on a wrong result. So
/// each adaptive rule takes its first step from these scales, which follow from the thicknesses alone.
module internal Fringes =
    /// The averages are good to this share of the intensity, so fainter fringes do not matter to them.
    [<Literal>]
    let Faintest = 1e-6

    let private strength (medium: Medium) : float = Array.sumBy snd medium.Nuclei

    /// (q/k)² off resonance, at a value of sin θ.
    let private square (stack: OpticalStack) (sine: float) (medium: Medium) : Complex =
        stack.AmbientEpsilon * sine * sine + medium.Chi

    /// The least Im q/k at any detuning. Nuclei that add x to Re χ make a medium clearer, and add x²/2S or more to Im χ.
    let private leastDecay (stack: OpticalStack) (sine: float) (medium: Medium) : float =
        let empty = square stack sine medium
        let s = strength medium
        let mutable least = (decayingRoot empty).Imaginary
        if s > 0.0 then
            for halvings in 0..7 do
                let x = Math.ScaleB(s, -halvings)
                least <- min least (decayingRoot (empty + Complex(x, 0.5 * x * x / s))).Imaginary
        least

    /// A quick upper limit of `count`: the whole stack as dense as its densest medium, and with no absorption.
    let limit (stack: OpticalStack) : float -> float -> float =
        let perRoot = stack.WaveNumber * OpticalStack.thickness stack / Math.PI
        let densest = stack.Media |> Array.fold (fun most medium -> max most -medium.Chi.Real) 0.0
        fun low high ->
            let gained = stack.AmbientEpsilon * (high * high - low * low)
            let above = max 0.0 (stack.AmbientEpsilon * low * low - densest)
            perRoot * (sqrt (above + gained) - sqrt above)

    /// The number of Kiessig fringes between two values of sin θ, the lower first: the turns of the phase 2 Σ q d, down
    /// to the deepest interface whose echo changes the intensity by more than the share `faintest`. In reflection that
    /// echo has to get back to the surface. For any other signal it only has to reach another interface.
    let count (faintest: float) (isReflection: bool) (stack: OpticalStack) (low: float) (high: float) : float =
        let k = stack.WaveNumber
        let roots = stack.Media |> Array.map (square stack high >> decayingRoot)
        let decays = stack.Media |> Array.map (leastDecay stack high)
        let gains =
            stack.Media
            |> Array.mapi (fun i medium ->
                let gain = roots[i].Real - (decayingRoot (square stack low medium)).Real
                // Nuclei may cancel the electrons' χ, and then the wave runs as it does in the ambient.
                if medium.Nuclei.Length > 0 then max gain (high - low) else gain)
        // Fresnel's coefficient, off resonance and at its largest.
        let fresnel (above: int) (below: Slab) =
            let upper, lower = stack.Media[above], stack.Media[below.Medium]
            let damping =
                exp (-2.0 * k * k * below.Sigma * below.Sigma * max 0.0 (roots[above] * roots[below.Medium]).Real)
            let factor = damping / max 1e-30 (abs2 (roots[above] + roots[below.Medium]))
            let step = sqrt (abs2 (upper.Chi - lower.Chi))
            let nuclear = if above = below.Medium then 0.0 else 2.0 * (strength upper + strength lower)
            struct (min 1.0 (step * factor), min 1.0 ((step + nuclear) * factor))
        let mutable above = 0
        let mutable returning = 1.0
        let mutable strongest = 0.0
        let mutable turns = 0.0
        let mutable seen = 0.0
        let shows (echo: float) (other: float) =
            if isReflection then 2.0 * echo > faintest * other else 2.0 * echo * other > faintest
        for slab in Array.append stack.Slabs (Option.toArray stack.Substrate) do
            let struct (plain, largest) = fresnel above slab
            if shows (largest * returning) strongest then
                seen <- turns
            strongest <- max strongest (if isReflection then plain * returning else largest)
            // The nuclei's own light can be seen alone, by its delay or its polarization.
            if isReflection && stack.Media[slab.Medium].Nuclei.Length > 0 then
                strongest <- min strongest returning
            let passing = exp (-2.0 * k * decays[slab.Medium] * slab.Thickness)
            returning <- if isReflection then returning * passing else passing
            if returning > 1e-14 then
                turns <- turns + k * gains[slab.Medium] * slab.Thickness / Math.PI
            above <- slab.Medium
        if stack.Substrate.IsNone && shows returning strongest then turns else seen

    /// b = Σ k²Sd/2q of each species along the wave's path, at a value of sin θ. One line multiplies the wave by
    /// exp(−ib/(Δ + i/2)). The path ends where the electrons leave nothing: of an echo, next to the surface's own, and of
    /// the transmitted wave, that a number could hold.
    let nuclearDepths (isReflection: bool) (stack: OpticalStack) (sine: float) : float[] =
        let depths = Array.zeroCreate stack.AllLines.Value.Length
        let k = stack.WaveNumber * (if isReflection then 2.0 else 1.0)
        let mutable allowed = if isReflection then 16.0 else 300.0
        for slab in stack.Slabs do
            let medium = stack.Media[slab.Medium]
            let decay = k * leastDecay stack sine medium
            let length = if decay * slab.Thickness > allowed then allowed / decay else slab.Thickness
            allowed <- max 0.0 (allowed - decay * length)
            for kind, s in medium.Nuclei do
                depths[kind] <-
                    depths[kind] + 0.5 * k * s * length / max 1e-4 (sqrt (square stack sine medium).Magnitude)
        depths

    /// How fast the nuclei turn the phase of a wave, at most: Σ b w/|Δ − pole|² in rad per γ, against the detuning. A wave
    /// that turns at the rate ρ is also damped by e^(−ρ/2) or more.
    let phaseRate (stack: OpticalStack) (depths: float[]) : float -> float =
        let terms =
            [| for depth, lines in Array.zip depths stack.AllLines.Value do
                   for line in lines -> struct (depth * Hyperfine.weight line.Pattern, Hyperfine.pole line) |]
        fun detuning -> terms |> Array.sumBy (fun (struct (size, pole)) -> size / abs2 (detuning - pole))
