module XCavity.Tests.CostTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Cost"
        [ test "the Poisson cost counts empty bins" {
              // The likeliest constant is the mean.
              let counts = [ 0.0; 4.0; 0.0; 1.0; 7.0; 0.0 ]

              let measurement =
                  XCavity.Measurement(
                      XCavity.MeasurementKind.Rocking,
                      rockingData [ 1.0 .. 6.0 ] counts,
                      Scale = Nullable(XCavity.Setting.op_Implicit 0.0),
                      Background = Nullable(XCavity.Setting.Of "level")
                  )

              let fit = XCavity.SampleModel([ free "level" 5.0 0.1 10.0 ], fun _ -> unsplitFacade).Fit [ measurement ]
              near 1e-5 fit.Model.Parameters[0].Value 2.0
              near 1e-9 fit.Cost (counts |> List.averageBy (fun y -> 2.0 * (2.0 - y + log ((y / 2.0) ** y))))
          }

          law "a solved scale and background have no better neighbour, by any cost"
          <| fun (noise: byte list) (kind: byte) ->
              let shape = [| for i in 0..11 -> exp (-0.5 * float i) |]
              let values =
                  shape
                  |> Array.mapi (fun i x ->
                      round ((900.0 * x + 20.0) * between 0.5 1.5 (defaultArg (List.tryItem i noise) 128uy)))
              let data = { Cost = enum (int kind % 3); Values = values; Sigmas = Array.map sqrt values }
              let cost (s, b) =
                  LeastSquares.cost (Costs.residuals data (shape |> Array.map (fun x -> s * x + b)))
              for most in [ infinity; 5.0 ] do
                  let s, b = Costs.linear data (0.0, infinity) (0.0, most) shape
                  for other in [ s + 0.01, b; s - 0.01, b; s, min most (b + 0.001); s, max 0.0 (b - 0.001) ] do
                      Expect.isLessThanOrEqual (cost (s, b)) (cost other + 1e-12) "no neighbour is better" ]
