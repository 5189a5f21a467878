module XCavity.Tests.MinimaTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Minima"
        [ test "the minima of the EIT cavity are the reference's" {
              let found = [ for n in 1..4 -> 1e3 * float (LayerFormalism.rockingMinimum n Paper.eit |> orRaise) ]
              allNear 2e-7 found [ 2.559383067008; 2.981007367084; 3.537145871913; 4.134329588665 ]
          }

          test "a mode a thousand times narrower than a microradian is found where a closed guide has it" {
              let wall, core =
                  Material.ofIndex "wall" 1.7e-5 0.0 |> orRaise, Material.ofIndex "core" 2e-6 1e-13 |> orRaise
              let sample = Sample.create [ layer wall 18.0; layer core 30.0 ] (Bulk(wall, 0.0<nm>)) |> orRaise
              let k, chi = Textbook.waveNumber sample, (fun m -> (Textbook.chi sample None m).Real)
              let inside angle = k * sqrt (sin angle ** 2.0 + chi core)
              let outside angle = k * sqrt (-chi wall - sin angle ** 2.0)
              let mode =
                  MathNet.Numerics.RootFinding.Bisection.FindRoot(
                      (fun a -> inside a * 15.0 - atan (outside a / inside a)),
                      2.01e-3,
                      3e-3,
                      1e-15
                  )
              near 1e-9 (float (LayerFormalism.rockingMinimum 1 sample |> orRaise)) mode
          }

          test "a dip that only leakage through a lossless mirror makes, and one on a flank, are found" {
              let index delta beta = Material.ofIndex "film" delta beta |> orRaise
              let leaky =
                  Sample.create
                      [ layer (index 1.5e-5 0.0) 12.0; layer (index 1.6e-6 0.0) 50.0; layer (index 1.5e-5 0.0) 30.0 ]
                      Paper.silicon
                  |> orRaise
              let flank =
                  Sample.create [ layer (index 2.33e-6 1.75e-8) 5000.0 ] (Bulk(Paper.platinum, 0.0<nm>)) |> orRaise

              // The angles are those of a separate search in Python.
              for sample, angle in [ leaky, 2.36930; leaky, 2.93400; flank, 2.672485 ] do
                  Expect.exists
                      (Minima.first Work.serial (OpticalStack.ofSample sample) 3)
                      (fun (found, _) -> abs (1e3 * found - angle) < 2e-5)
                      $"{angle} mrad is among the first three"
          }

          lawOf 15 "no minimum that a fine grid shows is missed" (fun cavity ->
              let sample, grid = sampleOf cavity, linspace (mrad 0.5) (mrad 15.0) 20001
              let power = LayerFormalism.rockingCurve Polarization.sigma grid sample |> orRaise |> Array.map abs2
              let found =
                  Minima.below Work.serial (OpticalStack.ofSample sample) 0.016
                  |> Seq.map fst
                  |> Seq.takeWhile (fun a -> a < 0.016)
                  |> List.ofSeq

              for n in 1 .. grid.Length - 2 do
                  if power[n] < power[n - 1] && power[n] < power[n + 1] then
                      Expect.exists
                          found
                          (fun a -> abs (a - float grid[n]) < 1e-6)
                          $"the minimum at {grid[n]} is found")

          test "a bare substrate has no minimum" {
              Sample.parse "57Fe" |> Result.bind (LayerFormalism.rockingMinimum 1) |> refusedWith [ "minim" ]
          } ]
