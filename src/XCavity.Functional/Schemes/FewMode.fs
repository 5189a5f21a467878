namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// Few-mode theory for any stack. Rough interfaces are always graded, and the modes' box spans all their slices.
[<RequireQualifiedAccess>]
module FewMode =
    let internal boxOf (modes: int[]) (sample: Sample) : ModeBox = ModeProjection.box (OpticalStack.graded sample) modes

    /// The scheme as a function of the angle, for ensembles and their couplings.
    let internal schemes (box: ModeBox) (ensembles: Ensemble[], rows: float[][]) : float -> LevelScheme =
        let each = Ensembles.levelsOf box.Stack
        Ensembles.requireLevels
            $"--modes {Modes.print box.Modes}"
            (ensembles |> Array.sumBy (fun ensemble -> float each[ensemble.Kind]))
        let assemble = LevelScheme.assembler box.Stack ensembles

        fun angle ->
            LevelScheme.requireOpen angle
            assemble angle (ModeProjection.scheme (ModeProjection.project box angle) rows)

    /// Thin ensembles, or with None the continuum.
    let internal emitters (perLayer: int option) (box: ModeBox) : Ensemble[] * float[][] =
        match perLayer with
        | Some count -> Continuum.thin box (Ensembles.forMatrix box.Stack count)
        | None -> Continuum.exact box

    /// The element (1, 1) of S_bg and of S_io.
    let internal splitAt (box: ModeBox) (angle: float) : Complex * Complex =
        let background, inputOutput = FewModeCavity.split (ModeProjection.project box angle)
        background[0, 0], inputOutput[0, 0]

    let private cavityOf (modes: int[]) (angle: float) (sample: Sample) : FewModeCavity =
        LevelScheme.requireOpen angle
        let box = boxOf modes sample
        FewModeCavity.ofProjection box (ModeProjection.project box angle)

    let private couplingsOf (modes: int[]) (perLayer: int option) (sample: Sample) : Matrix<Complex> =
        Ensembles.requireLayers sample
        let box = boxOf modes sample
        let rows, omega = snd (emitters perLayer box), ModeProjection.frequencies box
        Matrix<Complex>.Build.Dense(rows.Length, modes.Length, fun l m -> rows[l][m] / Complex.Sqrt(2.0 * omega[m]))

    let private continuumOf
        (modes: int[])
        (angle: float)
        (depths: float[])
        (sample: Sample)
        : Matrix<Complex> * Complex[] =
        Ensembles.requireLayers sample
        LevelScheme.requireOpen angle
        LayerFormalism.requireDepths depths
        Ensembles.requireLevels "The depth axis" (float depths.Length)
        let box = boxOf modes sample
        let spatial = ModeProjection.scheme (ModeProjection.project box angle) (Continuum.density box depths)
        Matrix<Complex>.Build.Dense(depths.Length, depths.Length, fun i j -> spatial.Couplings[i][j]), spatial.Omega

    /// W, W†, D, D⁻¹ and S_bg, by projecting the exact Green's function on the modes, which are taken in rising order.
    let cavity (modes: int list) (angle: float<rad>) (sample: Sample) : Result<FewModeCavity, InputError> =
        attempt (fun () -> cavityOf (Modes.validate modes) (float angle) sample)

    /// g_lλ = a_l φ_λ(z_l)/√(2ω_λ) for so many ensembles per layer. With None, a matrix whose gᵀg is the continuum's
    /// k² Σ S Ξ_λλ′/(2√ω_λ √ω_λ′).
    let couplings
        (modes: int list)
        (ensemblesPerLayer: int option)
        (sample: Sample)
        : Result<Matrix<Complex>, InputError> =
        attempt (fun () -> couplingsOf (Modes.validate modes) ensemblesPerLayer sample)

    /// The level scheme K = g D⁻¹ gᵀ, Ω = √(2π) g D⁻¹ W.
    let levelScheme
        (modes: int list)
        (ensemblesPerLayer: int)
        (angle: float<rad>)
        (sample: Sample)
        : Result<LevelScheme, InputError> =
        attempt (fun () ->
            Ensembles.requireLayers sample
            let box = boxOf (Modes.validate modes) sample
            schemes box (emitters (Some ensemblesPerLayer) box) (float angle))

    /// The continuum level scheme at these depths: K(z, z′) in γ/nm, and Ω(z) in √(γ/nm).
    let continuumScheme
        (modes: int list)
        (angle: float<rad>)
        (depths: float<nm>[])
        (sample: Sample)
        : Result<Matrix<Complex> * Complex[], InputError> =
        attempt (fun () -> continuumOf (Modes.validate modes) (float angle) (plain depths) sample)

    /// φ_λ in 1/√nm at a depth of the sample, for each mode.
    let shapes (modes: int list) (depth: float<nm>) (sample: Sample) : Result<float[], InputError> =
        attempt (fun () -> ModeProjection.shapes (boxOf (Modes.validate modes) sample) (float depth))

    /// Ξ_λλ′ = ∫ φ_λ φ_λ′ dz between two depths of the sample.
    let overlaps
        (modes: int list)
        (top: float<nm>)
        (bottom: float<nm>)
        (sample: Sample)
        : Result<float[,], InputError> =
        attempt (fun () ->
            let box = boxOf (Modes.validate modes) sample
            let start = box.Stack.Top * 1.0<nm>
            Array2D.init box.Modes.Length box.Modes.Length (fun a b ->
                Modes.overlap (box.Length * 1.0<nm>) (top - start) (bottom - start) box.Modes[a] box.Modes[b]))
