/// Seeded laws, and ways to compare numbers, refusals and warnings.
[<AutoOpen>]
module XCavity.Tests.Support.Comparisons

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional

/// A seeded property with so many cases.
let lawOf cases name =
    testPropertyWithConfig
        { FsCheckConfig.defaultConfig with
            maxTest = cases
            endSize = 12
            replay = Some(2020UL, 23397UL, None) }
        name

let law name = lawOf 100 name

let real x = Complex(x, 0.0)

let imaginary y = Complex(0.0, y)

let abs2 (z: Complex) = z.Magnitude ** 2.0

let close tolerance (actual: Complex) (expected: Complex) =
    Expect.isTrue ((actual - expected).Magnitude <= tolerance) $"{actual} is within {tolerance} of {expected}"

let near tolerance (actual: float) (expected: float) =
    close tolerance (Complex(actual, 0.0)) (Complex(expected, 0.0))

let distance (a: Complex seq) (b: Complex seq) =
    Expect.equal (Seq.length a) (Seq.length b) "both have as many values"
    Seq.map2 (fun (x: Complex) (y: Complex) -> (x - y).Magnitude) a b
    |> Seq.fold (fun (most: float) (d: float) -> System.Math.Max(most, d)) 0.0

let allClose tolerance a b = near tolerance (distance a b) 0.0

let complexes (values: float seq) = values |> Seq.map (fun x -> Complex(x, 0.0))

let allNear tolerance a b = allClose tolerance (complexes a) (complexes b)

let matrixClose tolerance (a: Matrix<Complex>) (b: Matrix<Complex>) = allClose tolerance (a.Enumerate()) (b.Enumerate())

let identity size = Matrix<Complex>.Build.DenseIdentity size

let refusedWith (words: string list) (result: Result<'T, InputError>) =
    let error = Expect.wantError result "the input is refused"

    for word in words do
        Expect.stringContains error.Message word "the message names the cause"

let warns (words: string) (warnings: string seq) =
    Expect.exists warnings (fun warning -> warning.Contains words) $"a warning has '{words}'"

let matrices = Matrix<Complex>.Build

let sigmaOf fwhm = fwhm / sqrt (8.0 * log 2.0)

let gauss sigma x = MathNet.Numerics.Distributions.Normal.PDF(0.0, sigma, x)
