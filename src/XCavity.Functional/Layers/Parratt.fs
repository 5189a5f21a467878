namespace XCavity.Functional

open System.Numerics

/// The layer formalism for unsplit lines, as Parratt wrote it. X is the upward wave over the downward one.
/// This is the definition: Transfer.fs is the same recursion in a form that keeps the field and powers a period,
/// Fast/ runs that on vectors, and one suite of tests holds all three together.
module internal Parratt =
    /// Below this q/k a layer is at its critical angle, where its two waves become one.
    [<Literal>]
    let private Critical = 1e-7

    /// r at z = 0 and t at the top of the substrate, for an incident amplitude of 1.
    let amplitudes (wave: Incidence) : Complex * Complex =
        let stack = wave.Stack
        let q (slab: Slab) = Incidence.root wave slab.Medium * stack.WaveNumber
        let isCritical (slab: Slab) =
            slab.Medium > 0 && (q slab).Magnitude < Critical * stack.WaveNumber

        // Any two waves can describe the field in a critical layer. Those of the ambient do.
        let basis (slab: Slab) =
            if isCritical slab && slab.Thickness > 0.0 then
                real (wave.Normal * stack.WaveNumber)
            else
                q slab

        // r_ij = (q_i − κ q_j)/(q_i + κ q_j) with κ = ε_i/ε_j for π, damped by Névot and Croce's factor.
        let fresnel (i: Slab) (j: Slab) =
            let kappa = Incidence.epsilon wave i.Medium / Incidence.epsilon wave j.Medium
            (basis i - kappa * basis j) / (basis i + kappa * basis j)
            * Complex.Exp(-2.0 * q i * q j * j.Sigma ** 2.0)

        let acrossInterface (i: Slab) (j: Slab) (x: Complex, t: Complex) =
            let r = fresnel i j
            (r + x) / (1.0 + r * x), t * (1.0 + r) / (1.0 + r * x)

        let throughLayer (layer: Slab) (x: Complex, t: Complex) =
            if isCritical layer && layer.Thickness > 0.0 then
                // The field and its slope are carried by cos qd and sin(qd)/q, which stay finite at q = 0.
                let qd = q layer * layer.Thickness
                let sine = timesI (exprel (timesI (2.0 * qd)) * expI -qd * layer.Thickness)
                let field = Complex.Cos qd * (1.0 + x) - sine * basis layer * (1.0 - x)
                let slope = Complex.Cos qd * (1.0 - x) - sine * q layer * q layer / basis layer * (1.0 + x)
                (field - slope) / (field + slope), 2.0 * t / (field + slope)
            else
                let phase = expI (q layer * layer.Thickness)
                x * phase * phase, t * phase

        let layers = OpticalStack.fromSurface stack

        // Nothing returns from a substrate, and the field vanishes on a mirror.
        let atBottom =
            match stack.Substrate with
            | Some substrate -> acrossInterface (List.last layers) substrate (Complex.Zero, Incidence.toSubstrate wave)
            | None -> -Complex.One, Complex.Zero

        if wave.Normal = 0.0 then
            -Complex.One, Complex.Zero
        else
            (List.pairwise layers, atBottom)
            ||> List.foldBack (fun (above, layer) -> throughLayer layer >> acrossInterface above layer)
            |> throughLayer layers.Head
