module XCavity.Tests.OptimumTests

open System.Threading
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Optimum"
        [ test "wherever a fit is stopped, it needs few more steps, and gives the best values that it has told" {
              for last in [ 40; 300; 700; 900; 1100 ] do
                  use stop = new CancellationTokenSource()
                  let steps, told = ref 0, ref Map.empty
                  let observe _ =
                      steps.Value <- steps.Value + 1
                      if steps.Value = last then
                          stop.Cancel()
                      scanCurve
                  let measured =
                      Measurement.create observe scanCounts
                      |> Measurement.withCost Cost.Poisson
                      |> Measurement.withScale (fun _ -> 2e4)
                  let work =
                      Work.serial
                      |> Work.withCancellation stop.Token
                      |> Work.withBestValues (fun values -> told.Value <- values)
                  let fit = Fit.measurements work 0 [ measured ] guides |> orRaise
                  Expect.isTrue stop.IsCancellationRequested "it was stopped"
                  // Two steps for each parameter's error, and a few for the cost and the curve.
                  Expect.isLessThanOrEqual (steps.Value - last) 14 $"the steps after step {last}"
                  allNear
                      1e-4
                      [ for p in fit.Template.Parameters -> p.Value ]
                      [ told.Value["top"]; told.Value["upper"] ]
          } ]
