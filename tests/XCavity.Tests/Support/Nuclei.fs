/// The susceptibility of split lines, literally from the Hamiltonian. It shares no code and no table with the product.
module XCavity.Tests.Support.Nuclei

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open XCavity.Functional
open XCavity.Tests.Support

type State = { Spin: float; G: float; Q: float }

/// The energy is in keV and the half-life in ns.
type Nucleus =
    { Isotope: string
      Energy: float
      HalfLife: float
      IsMagnetic: bool
      Ground: State
      Excited: State }

let private nucleus isotope energy halfLife isMagnetic (ig, gg, qg) (ie, ge, qe) =
    { Isotope = isotope
      Energy = energy
      HalfLife = halfLife
      IsMagnetic = isMagnetic
      Ground = { Spin = ig; G = gg; Q = qg }
      Excited = { Spin = ie; G = ge; Q = qe } }

let iron = nucleus "57Fe" 14.4125 98.3 true (0.5, 0.18121, 0.0) (1.5, -0.10353, 0.160)
let europium = nucleus "151Eu" 21.541 9.6 true (2.5, 1.3887, 0.903) (3.5, 0.73857, 1.28)
let samarium = nucleus "149Sm" 22.507 7.33 true (3.5, -0.1908, 0.075) (2.5, -0.248, 1.01)
let dysprosium = nucleus "161Dy" 25.651 29.1 false (2.5, -0.192, 2.51) (2.5, 0.2376, 2.51)

/// τ in ns.
let lifetime (nucleus: Nucleus) = nucleus.HalfLife / log 2.0

let private linewidth nucleus = 658.2119569509067 / lifetime nucleus

/// 1 mm/s in γ.
let perVelocity (nucleus: Nucleus) = nucleus.Energy * 1e12 / 2.99792458e11 / linewidth nucleus

/// μ_N · 1 T in γ.
let perTesla nucleus = 31.5245125844 / linewidth nucleus

let private build = Matrix<Complex>.Build

/// ⟨j₁ m₁ j₂ m₂ | j m⟩ by Racah's sum.
let private clebschGordan j1 m1 j2 m2 j m =
    let f (x: float) = MathNet.Numerics.SpecialFunctions.Factorial(int (round x))

    let term k =
        let parts = [ k; j1 + j2 - j - k; j1 - m1 - k; j2 + m2 - k; j - j2 + m1 + k; j - j1 - m2 + k ]
        if List.min parts < 0.0 then 0.0 else -1.0 ** k / List.fold (fun p x -> p * f x) 1.0 parts

    if m1 + m2 <> m then
        0.0
    else
        sqrt ((2.0 * j + 1.0) * f (j + j1 - j2) * f (j - j1 + j2) * f (j1 + j2 - j) / f (j1 + j2 + j + 1.0))
        * sqrt (f (j + m) * f (j - m) * f (j1 - m1) * f (j1 + m1) * f (j2 - m2) * f (j2 + m2))
        * List.sumBy term [ 0.0 .. j1 + j2 - j ]

let private size (state: State) = int (2.0 * state.Spin) + 1

/// I·axis over m = −I … I along the beam, for an axis over (σ, π, beam).
let private spinAlong (state: State) (x: float, y: float, z: float) =
    let m index = float index - state.Spin
    let ladder a b =
        if a = b + 1 then sqrt (state.Spin * (state.Spin + 1.0) - m a * m b) else 0.0
    let up = build.Dense(size state, size state, fun a b -> real (ladder a b))
    up * Complex(0.5 * x, -0.5 * y)
    + up.Transpose() * Complex(0.5 * x, 0.5 * y)
    + build.DenseDiagonal(size state, size state, fun a -> real (z * m a))

let private unit fallback orientation =
    match orientation with
    | Some(Along(x, y, z)) -> let n = sqrt (x * x + y * y + z * z) in x / n, y / n, z / n
    | _ -> fallback

let private eigenstates (nucleus: Nucleus) (site: Site) (state: State) =
    let squared axis = (spinAlong state axis).Power 2
    let z = squared (unit (0.0, 0.0, 1.0) site.GradientAxis)
    let x = squared (unit (1.0, 0.0, 0.0) site.GradientXAxis)
    let total = identity (size state) * real (state.Spin * (state.Spin + 1.0))
    let y = total - x - z

    let coupling =
        if state.Spin < 1.0 then
            0.0
        else
            site.Quadrupole * perVelocity nucleus * state.Q
            / nucleus.Excited.Q
            / (2.0 * state.Spin * (2.0 * state.Spin - 1.0))

    let h =
        spinAlong state (unit (0.0, 0.0, 1.0) site.FieldDirection)
        * real (-state.G * perTesla nucleus * site.MagneticField)
        + (z * real 3.0 - total + (x - y) * real site.Asymmetry) * real coupling

    let solved = ((h + h.ConjugateTranspose()) * real 0.5).Evd Symmetricity.Hermitian
    [ for n in 0 .. size state - 1 -> solved.EigenValues[n].Real, solved.EigenVectors.Column n ]

/// Σ d_a* d_b/(Δ − Δ_line + i(1 + broadening)/2) over (σ, π) against Δ, so that χ_res is −S times this.
/// Directions are fixed ones, and a gradient's x axis is at right angles to its main axis.
let response (nucleus: Nucleus) (sites: Site list) : float -> Matrix<Complex> =
    let g, e = nucleus.Ground, nucleus.Excited

    let t q =
        build.Dense(
            size e,
            size g,
            fun a b -> real (clebschGordan g.Spin (float b - g.Spin) 1.0 q e.Spin (float a - e.Spin))
        )

    // Σ (u_q*·h) T_q for h across the beam, with u_±1 = ∓(σ ± iπ)/√2.
    let coupling (x: float, y: float) =
        (t 1.0 * Complex(-x, y) + t -1.0 * Complex(x, y)) / real (sqrt 2.0)
    let operators =
        List.map coupling (if nucleus.IsMagnetic then [ 0.0, 1.0; -1.0, 0.0 ] else [ 1.0, 0.0; 0.0, 1.0 ])

    let lines =
        [ for site in sites do
              let share = 3.0 * site.Weight / List.sumBy (fun (s: Site) -> s.Weight) sites / float (size e)

              for (lower, ground), (upper, excited) in
                  List.allPairs (eigenstates nucleus site g) (eigenstates nucleus site e) do
                  let d = [ for operator in operators -> excited.ConjugateDotProduct(operator * ground) ]
                  Complex(upper - lower + site.IsomerShift * perVelocity nucleus, -0.5 - 0.5 * float site.Broadening),
                  build.Dense(2, 2, fun a b -> share * Complex.Conjugate d[a] * d[b]) ]

    fun detuning -> lines |> List.map (fun (pole, strength) -> strength / (detuning - pole)) |> List.reduce (+)
