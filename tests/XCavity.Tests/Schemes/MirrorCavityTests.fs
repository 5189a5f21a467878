module XCavity.Tests.MirrorCavityTests

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

/// One film on a mirror, at any angle and energy, with any mode set.
type OnMirror =
    { Film: Film
      IsLossless: bool
      Grazing: byte
      Photon: byte
      First: byte
      More: byte list }

let modesOf (case: OnMirror) =
    case.First :: case.More |> List.map (fun b -> 1 + int b % 24) |> List.distinct |> List.sort

let lengthOf (case: OnMirror) = between 10.0 60.0 case.Film.Size

let tiltOf (case: OnMirror) = mrad (between 1.0 12.0 case.Grazing)

let filmOf (case: OnMirror) =
    Sample.create [ layer (material case.IsLossless case.Film) (lengthOf case) ] Mirror
    |> Result.bind (Sample.withEnergy (between 8.0 25.0 case.Photon * 1.0<keV>))
    |> orRaise

let closedForm case angle =
    MirrorCavity.cavity (modesOf case) angle (filmOf case) |> orRaise

let misfit case angle (cavity: FewModeCavity) =
    ((scattering cavity)[0, 0] - fst (Textbook.parratt false None angle (filmOf case))).Magnitude

let relativelyClose tolerance (a: Matrix<Complex>) (b: Matrix<Complex>) = matrixClose (tolerance * b.InfinityNorm()) a b

/// The angle at which α = q₁L is πλ + offset.
let angleAtPole (case: OnMirror) (offset: float) =
    let sample = filmOf case
    let q = (Math.PI * float (modesOf case).Head + offset) / lengthOf case / Textbook.waveNumber sample
    asin (sqrt (q * q - (Textbook.chi sample None sample.Layers.Head.Material).Real)) * 1.0<rad>

let offsetOf (power: byte) isBelow =
    if power = 0uy then
        0.0
    else
        (if isBelow then -1.0 else 1.0) * 10.0 ** between -14.0 0.0 power

let sameCavity case angle =
    let general, closed =
        FewMode.cavity (modesOf case) angle (filmOf case) |> orRaise, closedForm case angle

    for part in
        [ (fun (c: FewModeCavity) -> c.W)
          _.WDagger
          _.D
          _.DInverse
          _.Background
          _.Frequencies.ToColumnMatrix() ] do
        relativelyClose 1e-8 (part general) (part closed)

[<Tests>]
let tests =
    testList
        "MirrorCavity"
        [ lawOf 300 "S_bg·S_io is Parratt's r for any mode set" (fun case ->
              near 1e-10 (misfit case (tiltOf case) (closedForm case (tiltOf case))) 0.0)

          lawOf 300 "S_bg·S_io is Parratt's r next to α = πλ in a lossless layer" (fun case power isBelow ->
              let lossless = { case with IsLossless = true }
              let angle = angleAtPole lossless (offsetOf power isBelow)
              near 1e-10 (misfit lossless angle (closedForm lossless angle)) 0.0)

          law "D·D⁻¹ = 1" (fun case ->
              let cavity = closedForm case (tiltOf case)
              matrixClose 1e-9 (cavity.D * cavity.DInverse) (identity cavity.D.RowCount))

          law "the general construction is the closed form on a mirror" (fun case -> sameCavity case (tiltOf case))

          law "the general construction is the closed form next to α = πλ too" (fun case power isBelow ->
              sameCavity
                  { case with IsLossless = true }
                  (angleAtPole { case with IsLossless = true } (offsetOf power isBelow)))

          let example =
              { Film = { Density = 95uy; Loss = 195uy; Size = 94uy; IsResonant = false }
                IsLossless = false
                Grazing = 72uy
                Photon = 96uy
                First = 0uy
                More = [ 1uy; 2uy ] }

          let right = closedForm example (tiltOf example)

          test "the printed W, with πβ/L for √(πβ)/L, breaks the identity" {
              let factor =
                  real (
                      sqrt (
                          Math.PI
                          * Textbook.waveNumber (filmOf example)
                          * sin (float (tiltOf example))
                          * lengthOf example
                      )
                  )
              Expect.isLessThan (misfit example (tiltOf example) right) 1e-10 "it holds as corrected"
              Expect.isGreaterThan
                  (misfit example (tiltOf example) { right with W = right.W * factor; WDagger = right.WDagger * factor })
                  0.1
                  "it fails as printed"
          }

          test "the printed S_bg, which is S_io but for the phase, breaks the identity" {
              Expect.isGreaterThan
                  (misfit example (tiltOf example) { right with Background = -FewModeCavity.inputOutput right })
                  0.01
                  "it fails as printed"
          } ]
