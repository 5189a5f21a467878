module XCavity.Tests.PhenomenologicalTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Phenomenological"
        [ test "the envelope multiplies the nuclear line too" {
              // The phenomenological formula, with whatever parameters were fitted and the bulk reflection of the cladding.
              let method = XCavity.Method.Phenomenological([ 1; 2 ], couplings = XCavity.CouplingFit.FieldScale)
              let angle, grid = 2.5e-3, [ -20.0; -3.0; 0.0; 8.0 ]
              let spectrum =
                  unsplitFacade.Spectrum(
                      XCavity.Angle.FromRadians angle,
                      XCavity.DetuningGrid.FromLinewidths grid,
                      method
                  )
              let model = nonNull spectrum.Method.Fitted

              let overModes (term: float -> float -> float) =
                  [ for n, mode in Seq.indexed model.Modes ->
                        let excess = sin mode.Angle.Radians ** 2.0 - sin angle ** 2.0
                        term model.Couplings[0, n] (2.0 * mode.InCoupling)
                        / Complex(mode.Loss, excess / (1.0 + sqrt (1.0 + excess))) ]
                  |> List.reduce (+)

              let empty = overModes (fun _ rate -> rate) - model.Dispersion
              let k, omega = -Textbook.i * overModes (fun g _ -> g * g), overModes (fun g rate -> g * sqrt rate)
              let q = Textbook.root (sin angle ** 2.0 + Textbook.chi unsplitCavity None Paper.platinum)
              Expect.isGreaterThan omega.Magnitude 0.1 "the line shows"
              allClose
                  1e-9
                  spectrum.Amplitude
                  [ for at in grid ->
                        (sin angle - q) / (sin angle + q)
                        * (empty - Textbook.i * omega * omega / (Complex(at, 0.5) - k)) ]
          } ]
