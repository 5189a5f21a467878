namespace XCavity.Functional

open System.Numerics
open Matrix2

/// The layer formalism for split lines, in the small-angle form E″ + k²(sin²θ + χ)E = 0 with a 2×2 χ over (σ, π).
/// It is Parratt's recursion with a matrix X, and has only decaying exponentials, where 4×4 transfer matrices would
/// overflow in a thick layer. This is the definition, and Fast/MatrixWalker.fs is its vector twin.
module internal SplitLines =
    /// χ_ab = χ_el δ_ab − S Σ d_a* d_b/(Δ − Δ_line + i(1 + broadening)/2), less the ambient's χ.
    let susceptibility (stack: OpticalStack) (detuning: float) (medium: Medium) : Matrix2 =
        sum
            [ scalar medium.Chi
              for kind, strength in medium.Nuclei do
                  for line in stack.Species.Value[kind] do
                      scale (-strength / (detuning - Hyperfine.pole line)) line.Strength ]

    /// r[out, in] at z = 0, at an angle in rad above 0 and a detuning in γ.
    let reflection (stack: OpticalStack) (angle: float) (detuning: float) : Matrix2 =
        // A medium has two eigenwaves: each a wave number q, and the projector on its polarization.
        let eigenwaves (slab: Slab) =
            [ for chi, projector in spectrum (susceptibility stack detuning stack.Media[slab.Medium]) ->
                  decayingRoot (stack.AmbientEpsilon * sin angle ** 2.0 + chi) * stack.WaveNumber, projector ]

        // E and E′ are continuous. So a wave b below goes on in a wave a above with (q_a + q_b)/2q_a, and turns back
        // with (q_a − q_b)/2q_a. Roughness damps each by the momentum that the interface has to give.
        let acrossInterface (i: Slab) (j: Slab) (x: Matrix2) =
            let coupling (sign: float) =
                sum
                    [ for qa, a in eigenwaves i do
                          for qb, b in eigenwaves j ->
                              let transfer = (qa - sign * qb) * j.Sigma
                              scale
                                  ((qa + sign * qb) / (2.0 * qa) * Complex.Exp(-0.5 * transfer * transfer))
                                  (multiply a b) ]
            let onward = coupling 1.0
            let back = coupling -1.0
            multiply (add back (multiply onward x)) (invert (add onward (multiply back x)))

        let throughLayer (layer: Slab) (x: Matrix2) =
            let phase = sum [ for q, projector in eigenwaves layer -> scale (expI (q * layer.Thickness)) projector ]
            product [ phase; x; phase ]

        let layers = OpticalStack.fromSurface stack

        let atBottom =
            match stack.Substrate with
            | Some substrate -> acrossInterface (List.last layers) substrate (scalar Complex.Zero)
            | None -> scalar -Complex.One

        (List.pairwise layers, atBottom)
        ||> List.foldBack (fun (above, layer) -> throughLayer layer >> acrossInterface above layer)
        |> throughLayer layers.Head
