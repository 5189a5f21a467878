namespace XCavity.Functional

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The empty cavity in few-mode theory, at one angle. Frequencies are normal wave numbers in 1/nm. Channel 1 is the
/// top and channel 2 the substrate; a mirror has none. Nothing is ever conjugated, so W† is no adjoint of W.
[<NoEquality; NoComparison>]
type FewModeCavity =
    {
        /// The complex ω_λ.
        Frequencies: Vector<Complex>
        /// The coupling of each mode (row) to each channel (column).
        W: Matrix<Complex>
        /// The coupling of each channel (row) to each mode (column).
        WDagger: Matrix<Complex>
        /// The inverse propagator of the modes.
        D: Matrix<Complex>
        /// The propagator of the modes.
        DInverse: Matrix<Complex>
        /// S_bg: what the bath scatters by itself.
        Background: Matrix<Complex>
    }

/// The few-mode scattering problem, with and without nuclei. A row of g couples one ensemble to the modes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FewModeCavity =
    let private build = Matrix<Complex>.Build
    let private twoPiI = imaginary (2.0 * Math.PI)

    /// The empty cavity's symmetric S, and P_λm = ∫ φ_λ ψ_m. By reciprocity the state that enters from the substrate
    /// is G(z_substrate, z)·√(2q)/i.
    let private channels (projection: Projection) : Matrix<Complex> * Matrix<Complex> =
        let waves, wave = projection.Waves, projection.Waves.Wave

        match wave.Stack.Substrate with
        | None -> build.Dense(1, 1, waves.Reflection), build.DenseOfColumnArrays [| projection.Entry |]
        | Some substrate ->
            let q, last, back =
                Incidence.root wave substrate.Medium, waves.Down.Length - 1, Incidence.toSubstrate wave
            let across =
                if wave.Normal = 0.0 then
                    Complex.Zero
                else
                    ModeProjection.transmission projection * Complex.Sqrt(q / wave.Normal)
            let below = (-timesI(2.0 * wave.Stack.WaveNumber * q * Waves.green waves last last) - 1.0) * back * back
            let factor = -timesI(Complex.Sqrt(2.0 * wave.Stack.WaveNumber * q))
            build.DenseOfRowArrays [| [| waves.Reflection; across |]; [| across; below |] |],
            build.DenseOfColumnArrays [| projection.Entry; projection.Exit |> Array.map (fun x -> x * factor) |]

    /// S_bg = S − i Pᵀ Γ⁻¹ P and S_io = S_bg⁻¹ S, without the other matrices.
    let internal split (projection: Projection) : Matrix<Complex> * Matrix<Complex> =
        let s, p = channels projection
        let background =
            s
            - p.TransposeThisAndMultiply(build.DenseOfRowArrays(projection.Gamma).LU().Solve p)
              * Complex.ImaginaryOne
        background, background.LU().Solve s

    /// Any stack: D⁻¹ = −2√ω Γ √ω, W = −ω^(−1/2) Γ⁻¹ P/√(4π), W† = S_bg⁻¹ Wᵀ.
    let internal ofProjection (box: ModeBox) (projection: Projection) : FewModeCavity =
        let s, p = channels projection
        let omega = ModeProjection.frequencies box
        let roots, gamma = Array.map Complex.Sqrt omega, build.DenseOfRowArrays projection.Gamma
        let inverted = gamma.Inverse()
        let solved = inverted * p
        let background = s - p.TransposeThisAndMultiply solved * Complex.ImaginaryOne
        let w = solved.MapIndexed(fun i _ x -> -x / (roots[i] * sqrt (4.0 * Math.PI)))

        { Frequencies = Vector<Complex>.Build.Dense omega
          W = w
          WDagger = background.LU().Solve(w.Transpose())
          D = inverted.MapIndexed(fun i j x -> -x / (2.0 * roots[i] * roots[j]))
          DInverse = gamma.MapIndexed(fun i j x -> -2.0 * roots[i] * x * roots[j])
          Background = background }

    /// S_io = 1 − 2πi W† D⁻¹ W of the empty cavity. S_bg·S_io is the exact scattering matrix for any mode set.
    let inputOutput (cavity: FewModeCavity) : Matrix<Complex> =
        build.DenseIdentity cavity.W.ColumnCount - cavity.WDagger * cavity.DInverse * cavity.W * twoPiI

    let private nuclearLines (positions: float<gamma>[]) (detuning: float<gamma>) : Matrix<Complex> =
        build.DenseOfDiagonalArray(positions |> Array.map (fun position -> Complex(float (detuning - position), 0.5)))

    /// S = S_bg·S_io with nuclei, solved directly through D_int = D − gᵀ (Δ − Δ_l + i/2)⁻¹ g.
    let direct
        (g: Matrix<Complex>)
        (positions: float<gamma>[])
        (detuning: float<gamma>)
        (cavity: FewModeCavity)
        : Matrix<Complex> =
        let interacting = cavity.D - g.TransposeThisAndMultiply((nuclearLines positions detuning).Inverse() * g)
        cavity.Background
        * (build.DenseIdentity cavity.W.ColumnCount - cavity.WDagger * interacting.LU().Solve cavity.W * twoPiI)

    /// F = g D⁻¹ gᵀ in γ: the complex level shift, Δ_LS − iΓ_S/2 for one ensemble.
    let levelShift (g: Matrix<Complex>) (cavity: FewModeCavity) : Matrix<Complex> = g * cavity.DInverse * g.Transpose()

    /// F_R = −2πi W† D⁻¹ gᵀ g D⁻¹ W in γ, between channels: the height of the nuclear line in S_io.
    let lineStrength (g: Matrix<Complex>) (cavity: FewModeCavity) : Matrix<Complex> =
        cavity.WDagger * cavity.DInverse * g.Transpose() * (g * cavity.DInverse * cavity.W) * -twoPiI

    /// The same S as `direct`, as the empty cavity plus the nuclei's part, by Woodbury's identity.
    let woodbury
        (g: Matrix<Complex>)
        (positions: float<gamma>[])
        (detuning: float<gamma>)
        (cavity: FewModeCavity)
        : Matrix<Complex> =
        let excited =
            (nuclearLines positions detuning - levelShift g cavity).LU().Solve(g * cavity.DInverse * cavity.W)
        cavity.Background
        * (inputOutput cavity - cavity.WDagger * cavity.DInverse * g.Transpose() * excited * twoPiI)

    /// S for one mode and ensembles of one frequency, which act as one with A = Σ g_l²:
    /// S_io = S_io⁰ − 2πi W†W·(A/D²)/(Δ + i/2 − A/D).
    let singleMode
        (g: Matrix<Complex>)
        (detuning: float<gamma>)
        (cavity: FewModeCavity)
        : Result<Matrix<Complex>, InputError> =
        attempt (fun () ->
            if cavity.D.RowCount <> 1 then
                refuse $"The single-mode form needs one mode, and this cavity has {cavity.D.RowCount}."

            let a, d = g.TransposeThisAndMultiply(g)[0, 0], cavity.D[0, 0]
            let line = a / (d * d) / (Complex(float detuning, 0.5) - a / d)
            cavity.Background * (inputOutput cavity - cavity.WDagger * cavity.W * (twoPiI * line)))
