/// Slow, literal forms of the physics that share no code with the product.
module XCavity.Tests.Support.Textbook

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open XCavity.Functional

let i = Complex.ImaginaryOne
let waveNumber (sample: Sample) = float sample.Energy / 0.1973269804593025

let chi (sample: Sample) (detuning: float option) (material: Material) =
    let delta, beta = Material.opticalConstants sample.Energy material |> orRaise
    let m = Complex(-delta, beta)

    match detuning, material.Resonance with
    | Some at, Some resonance -> m * (2.0 + m) - resonance.Strength / Complex(at, 0.5)
    | _ -> m * (2.0 + m)

let root (z: Complex) = Complex.Sqrt(Complex(z.Real, abs z.Imaginary))

/// Parratt's recursion with Fresnel's coefficients and Névot-Croce factors: r and t.
let parratt isPi detuning (angle: float<rad>) (sample: Sample) =
    let ambient = (chi sample None sample.Ambient).Real
    let q (x: Complex) =
        waveNumber sample * root ((1.0 + ambient) * sin (float angle) ** 2.0 + (x - ambient))
    let media =
        (Complex(ambient, 0.0), 0.0, 0.0)
        :: [ for film in sample.Layers -> chi sample detuning film.Material, float film.Thickness, float film.Roughness ]

    let cross (above, thickness, _) ((below, _, sigma), x: Complex, t: Complex) =
        let kappa = if isPi then (1.0 + above) / (1.0 + below) else Complex.One
        let r =
            (q above - kappa * q below) / (q above + kappa * q below)
            * Complex.Exp(-2.0 * sigma * sigma * q above * q below)
        let phase = Complex.Exp(i * q above * (thickness: float))
        (r + x) / (1.0 + r * x) * phase * phase, t * (1.0 + r) / (1.0 + r * x) * phase

    let upper, start =
        match sample.substrate, List.last media with
        | Bulk(material, sigma), _ ->
            media, ((chi sample detuning material, 0.0, float sigma), Complex.Zero, Complex.One)
        | Mirror, (x, thickness, _ as last) ->
            List.take (media.Length - 1) media, (last, -Complex.Exp(2.0 * i * q x * thickness), Complex.Zero)

    let _, r, t =
        List.foldBack (fun medium state -> let x, t = cross medium state in medium, x, t) upper start
    r, t

let exponential (a: Matrix<Complex>) =
    let halvings = 2 + int (System.Math.Log2(1.0 + a.L1Norm()))
    let small, one = a / Complex(2.0 ** float halvings, 0.0), Matrix<Complex>.Build.DenseIdentity a.RowCount
    let series = List.foldBack (fun n tail -> one + small * tail / Complex(n, 0.0)) [ 1.0 .. 18.0 ] one
    List.fold (fun (m: Matrix<Complex>) _ -> m * m) series [ 1..halvings ]

/// r[out, in] of E″ + k²(sin²θ + χ)E = 0 by 4×4 transfer matrices, for thin smooth layers on a plain substrate.
let fourByFour (susceptibility: Material -> Matrix<Complex>) (angle: float<rad>) (sample: Sample) =
    let build, s = Matrix<Complex>.Build, Complex(sin (float angle), 0.0)
    let one, zero = build.DenseIdentity 2, build.Dense(2, 2)

    let upward (film: Layer) =
        let square = (susceptibility film.Material + one * s * s) / (s * s)
        exponential (
            build.DenseOfMatrixArray(array2D [ [ zero; one ]; [ -square; zero ] ])
            * (-s * waveNumber sample * float film.Thickness)
        )

    let bottom =
        match sample.substrate with
        | Bulk(material, _) -> one.Stack(one * (i * root (s * s + chi sample None material) / s))
        | Mirror -> zero.Stack one

    let top = List.foldBack (fun film (state: Matrix<Complex>) -> upward film * state) sample.Layers bottom
    let e, slope = top.SubMatrix(0, 2, 0, 2), top.SubMatrix(2, 2, 0, 2) / i
    (e - slope) * (e + slope).Inverse()

/// Gauss-Legendre quadrature on each stretch between the edges.
let integrate order (edges: float list) (f: float -> Complex) =
    List.pairwise edges
    |> List.fold
        (fun sum (a, b) -> sum + MathNet.Numerics.Integration.GaussLegendreRule.ContourIntegrate(f, a, b, order))
        Complex.Zero

/// The depths of the interfaces, from the surface down.
let interfaces (sample: Sample) =
    sample.Layers |> List.scan (fun z film -> z + float film.Thickness) 0.0
