module XCavity.Tests.ConvergenceTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Convergence"
        [ test "few-mode theory converges on a weak line's own signal" {
              let weak = Paper.single (Paper.iron |> Material.withStrength "57Fe" 2.4e-6 |> orRaise)
              let intensity method =
                  (run "time" [ "angle", "2"; "time", "0:100:6"; "method", method ] weak)["intensity"]
              allNear 0.01 (Array.map2 (/) (intensity "few-mode") (intensity "layers")) (Array.create 6 1.0)
          }

          test "a bare function does not return what has not converged" {
              let sample = Sample.parse "57Fe 2 | C 400 | Pt" |> orRaise
              Spectra.spectrum (Method.FewMode(None, None)) (mrad 4.0) detunings sample
              |> refusedWith [ "still off" ]
          } ]
