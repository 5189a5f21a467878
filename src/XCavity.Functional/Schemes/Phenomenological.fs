namespace XCavity.Functional

open System.Numerics

/// One mode of the phenomenological model. Rates are in units of the nuclear frequency ω_nuc.
type CavityMode =
    {
        /// θ_λ, where the mode is resonant at ω_nuc.
        ModeAngle: float<rad>
        /// κ_λ, its whole loss.
        Loss: float
        /// κ_R,λ, its coupling to the beam.
        InCoupling: float
    }

/// The phenomenological model, fitted to one sample.
[<ReferenceEquality>]
type PhenomenologicalModel =
    internal
        {
            Stack: OpticalStack
            Resonances: CavityMode[]
            Dispersive: Complex
            /// χ of the top layer, where its bulk reflection is the envelope.
            Cladding: Complex option
            Emitters: Ensemble[]
            /// g in √(γ·ω_nuc): `[ensemble][mode]`.
            Strengths: Complex[][]
            Misfit: float
        }

    /// The fitted modes.
    member this.Modes: CavityMode list = List.ofArray this.Resonances

    /// r_disp, the first heuristic factor: 1 where it is switched off.
    member this.Dispersion: Complex = this.Dispersive

    /// The largest |ΔR| of the fit to the rocking curve.
    member this.Deviation: float = this.Misfit

    /// g in √(γ·ω_nuc), as [ensemble, mode]. It has no rows after a fit to the rocking curve alone.
    /// No spectrum depends on the common phase of a row, so each row is turned to make its first element real.
    member this.ComplexCouplings: Complex[,] =
        Array2D.init this.Strengths.Length this.Resonances.Length (fun l mode -> this.Strengths[l][mode])

    /// |g| with the sign of Re g, so g itself where that is real, as in a model of one mode. These give each level's
    /// shift and decay rate. Spectra need the phases too, which `ComplexCouplings` has.
    member this.Couplings: float[,] =
        this.ComplexCouplings |> Array2D.map (fun g -> System.Math.CopySign(g.Magnitude, g.Real))

/// r = r_env·(−r_disp + Σ 2κ_R C_λ − i Ω_outᵀ(Δ + i/2 − K)⁻¹Ω), with C_λ = 1/(κ_λ + iΔ_C,λ).
module internal PhenomenologicalForms =
    /// C_λ from sin²θ_λ, sin²θ and x = ω/ω_nuc. Δ_C = √(x²cos²θ + sin²θ_λ) − x is written without its cancellation.
    let inline response (loss: float) (modeSine2: float) (sine2: float) (x: float) : Complex =
        let excess = modeSine2 - x * x * sine2
        inverse (Complex(loss, excess / (sqrt (x * x + excess) + x)))

    let private responses (model: PhenomenologicalModel) (angle: float) (x: float) : Complex[] =
        model.Resonances
        |> Array.map (fun mode -> response mode.Loss (sin (float mode.ModeAngle) ** 2.0) (sin angle ** 2.0) x)

    /// r_env, the second heuristic factor.
    let envelope (stack: OpticalStack) (cladding: Complex option) (angle: float) : Complex =
        let normal = sqrt stack.AmbientEpsilon * sin angle

        cladding
        |> Option.fold
            (fun _ chi ->
                (normal - decayingRoot (normal * normal + chi)) / (normal + decayingRoot (normal * normal + chi)))
            Complex.One

    /// r without nuclei, at x = ω/ω_nuc.
    let reflection (model: PhenomenologicalModel) (x: float) (angle: float) : Complex =
        envelope model.Stack model.Cladding angle
        * (weightedSum (model.Resonances |> Array.map (fun mode -> 2.0 * mode.InCoupling)) (responses model angle x)
           - model.Dispersive)

    /// K_ll′ = −i Σ g_lλ g*_l′λ C_λ, Ω_l = Σ g_lλ √(2κ_R) C_λ and Ω_out,l = Σ g*_lλ √(2κ_R) C_λ: a nucleus absorbs from a
    /// mode with g, and emits into it with g*. Ω and Ω_out each carry a root of r_env, so that r has the common form.
    let schemes (model: PhenomenologicalModel) : float -> LevelScheme =
        let assemble = LevelScheme.assembler model.Stack model.Emitters
        let conjugates = model.Strengths |> Array.map (Array.map conj)
        let products = model.Strengths |> Array.map (fun g -> conjugates |> Array.map (Array.map2 (*) g))

        fun angle ->
            LevelScheme.requireOpen angle
            let c, root = responses model angle 1.0, Complex.Sqrt(envelope model.Stack model.Cladding angle)
            let driven =
                Array.map2
                    (fun (mode: CavityMode) (x: Complex) -> x * root * sqrt (2.0 * mode.InCoupling))
                    model.Resonances
                    c

            assemble
                angle
                { Reflection = reflection model 1.0 angle
                  Couplings = products |> Array.map (Array.map (fun product -> -timesI(dot product c)))
                  Omega = model.Strengths |> Array.map (dot driven)
                  OmegaOut = Some(conjugates |> Array.map (dot driven))
                  Onward = None }
