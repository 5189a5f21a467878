/// Random cavities, and ways to compare numbers.
[<AutoOpen>]
module XCavity.Tests.Support

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open XCavity.Functional

// Random cases are records of bytes and lists, which FsCheck shrinks by itself: toward fewer, thinner, plainer layers.

type Film = { Density: byte; Loss: byte; Size: byte; IsResonant: bool }

type Cavity = { Cap: Film; Core: Film; Below: Film list; Base: Film; Tilt: byte }

/// A byte as a number in a range.
let between low high (b: byte) = low + (high - low) * float b / 255.0

let material isLossless (film: Film) =
    let beta = if isLossless then 0.0 else 1e-9 * 2000.0 ** between 0.0 1.0 film.Loss
    Material.ofIndex "film" (between 1e-6 18e-6 film.Density) beta |> orRaise

let resonant = Material.withStrength "57Fe" 1.1e-4 >> orRaise

let layer material (thickness: float) =
    { Material = material; Thickness = thickness * 1.0<nm>; Roughness = 0.0<nm> }

/// A thin cap, a resonant core, and up to five more layers.
let layersOf isLossless (cavity: Cavity) =
    let make isResonant thickest (film: Film) =
        layer ((if isResonant then resonant else id) (material isLossless film)) (between 0.3 thickest film.Size)

    [ make false 4.0 cavity.Cap
      make true 3.0 cavity.Core
      for film in List.truncate 5 cavity.Below do
          make film.IsResonant (if film.IsResonant then 3.0 else 15.0) film ]

let stackOn isLossless (cavity: Cavity) layers =
    Sample.create layers (Bulk(material isLossless cavity.Base, 0.0<nm>)) |> orRaise
let sampleOf cavity = stackOn false cavity (layersOf false cavity)
let losslessOf cavity = stackOn true cavity (layersOf true cavity)
let angleOf (cavity: Cavity) = mrad (between 1.5 9.0 cavity.Tilt)

let roughened (sigma: float) (sample: Sample) =
    let substrate =
        match sample.Backing with
        | Bulk(material, _) -> Bulk(material, sigma * 1.0<nm>)
        | Mirror -> Mirror

    Sample.create [ for film in sample.Layers -> { film with Roughness = sigma * 1.0<nm> } ] substrate
    |> orRaise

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

let detunings = linspace -50.0<gamma> 50.0<gamma> 41

let internal meshOf (angle: float<rad>) (detunings: float<gamma>[]) =
    { Angles = [| float angle |]; Detunings = Array.map float detunings; Lift = 0.0 }

/// An observable of a sample by a method.
let observe method observable sample =
    Observable.evaluate Work.serial (Observable.withTheory (Theory.ofMethod method) observable) sample
    |> orRaise

let only (angle: float<rad>) = Axis.single (inMrad angle)

let internal solverOf method sample =
    let theory = Theory.ofMethod method in theory.Formalism.Solve sample theory

/// r from one polarization into another, by any method whose choices are made.
let jones method incoming outgoing angle detunings sample =
    ((solverOf method sample).Map Work.serial { Incoming = incoming; Analyzer = Some outgoing } (meshOf angle detunings))
        .ToArray()

let amplitudes method = jones method Polarization.sigma Polarization.sigma

/// The constants with which the paper's table is reproduced.
module Paper =
    let private index name delta beta = Material.ofIndex name delta beta |> orRaise
    let platinum, carbon, iron =
        index "Pt" 1.71237e-05 2.5171e-06, index "C" 2.2567e-06 1.234e-09, index "Fe" 7.3257e-06 3.341e-07
    let silicon = Bulk(index "Si" 2.33e-06 1.75e-08, 0.0<nm>)
    let iron57 = iron |> Material.withStrength "57Fe" 0.000110795 |> orRaise

    let twoLayers (upper, lower) above below =
        Sample.create
            [ layer platinum 3.0
              layer carbon above
              layer upper 3.0
              layer carbon 6.5
              layer lower 3.0
              layer carbon below
              layer platinum 10.0 ]
            silicon
        |> orRaise

    let eit, nonEit = twoLayers (iron57, iron57) 10.5 21.0, twoLayers (iron57, iron57) 20.0 11.5
    let example = Sample.create [ layer iron 14.0; layer iron57 0.5; layer iron 14.0 ] Mirror |> orRaise
    let single nuclei =
        Sample.create
            [ layer platinum 2.3; layer carbon 16.0; layer nuclei 0.6; layer carbon 16.0; layer platinum 13.0 ]
            silicon
        |> orRaise
