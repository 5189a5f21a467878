module XCavity.Tests.FitTests

open System
open MathNet.Numerics.Random
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

/// A simulated rocking curve with the noise that goes with a cost.
let simulated (cost: string) (seed: int) =
    let random = Xoshiro256StarStar(seed, false)
    let normal () =
        MathNet.Numerics.Distributions.Normal.Sample(random, 0.0, 1.0)

    let draw mean =
        match cost with
        | "poisson" -> float (MathNet.Numerics.Distributions.Poisson.Sample(random, mean))
        | "chi2" -> mean + 50.0 * normal ()
        | _ -> mean * exp (0.03 * normal ())

    let entry =
        Document.ofEntries
            [ for key, value in [ "kind", "rocking"; "cost", cost; "scale", "2e4" ] -> key, Document.word value ]
    DataTable.ofColumns
        [ "angle_mrad", scanAngles
          "counts", Array.map draw scanCounts
          "error", Array.create scanAngles.Length 50.0 ]
    |> Result.bind (fun table -> MeasurementEntry.read entry table guides)
    |> orRaise

let fitted threads seed template measured =
    Fit.measurements (Work.withThreads threads Work.serial) seed measured template |> orRaise

[<Tests>]
let tests =
    testList
        "Fit"
        [ for name, mix in
              [ "few counts", [ Cost.Poisson, 30.0 ]
                "chi2", [ Cost.ChiSquare, 0.01 ]
                "log", [ Cost.Logarithmic, 0.03 ]
                "log with poisson", [ Cost.Logarithmic, 0.003; Cost.Poisson, 20.0 ]
                "log with chi2", [ Cost.Logarithmic, 0.05; Cost.ChiSquare, 0.01 ]
                "two logs of unlike scatter", [ Cost.Logarithmic, 0.003; Cost.Logarithmic, 0.1 ]
                "all three", [ Cost.Poisson, 1000.0; Cost.ChiSquare, 0.02; Cost.Logarithmic, 0.05 ] ] do
              test $"{name}: the misses are the size of the errors" {
                  let pulls =
                      [ for seed in 1..50 do
                            let random = Xoshiro256StarStar(seed, false)
                            let fit =
                                Fit.measurements Work.serial seed (List.map (noisyCurve random) mix) freeTop |> orRaise
                            (fit.Template.Parameters.Head.Value - 2.3) / fit.Uncertainties[0] ]
                  // The spread of 50 such values is itself uncertain by 0.1.
                  near 0.3 (sqrt (List.averageBy (fun x -> x * x) pulls)) 1.0
              }

          for cost in [ "poisson"; "chi2"; "log" ] do
              test $"one-sigma intervals of the {cost} cost cover the truth about 68 times in 100" {
                  let covered =
                      [ for seed in 1..80 do
                            let fit = fitted 1 seed guides [ simulated cost seed ]

                            for n, value in [ 0, 2.3; 1, 15.2 ] do
                                if abs (fit.Template.Parameters[n].Value - value) <= fit.Uncertainties[n] then
                                    1.0
                                else
                                    0.0 ]

                  // Three standard deviations of 160 such trials are 0.11.
                  near 0.11 (List.average covered) 0.683
              }

          test "under the log cost, each point's error is the scatter that the data were given" {
              let curve = (fitted 1 0 guides [ simulated "log" 3 ]).Curves.Head
              let scatter =
                  Array.map2 (fun y truth -> log (y / truth) ** 2.0) curve.Data scanCounts |> Array.average |> sqrt
              // The two fitted parameters take up a little of it.
              allNear 0.002 (Array.map2 (/) curve.Errors curve.Data) (Array.create curve.Data.Length scatter)
          }

          test "a seed gives the same fit on any number of threads" {
              let fit threads =
                  (fitted threads 7 guides [ simulated "poisson" 1 ]).Template.Parameters
              Expect.equal (fit 4) (fit 1) "the parameters"
          }

          test "a parameter at its bound, and two that act only as their sum, are named" {
              let template =
                  family [ "top", 4.0, 2.5, 5.0; "a", 8.0, 5.0, 12.0; "b", 8.0, 5.0, 12.0 ] (fun values ->
                      guide values["top"] (values["a"] + values["b"]))
              let cautions = (fitted 1 0 template [ simulated "poisson" 1 ]).Warnings
              Expect.containsAll
                  cautions
                  [ "top ended at its lower bound, 2.5."; "The data do not fix a."; "The data do not fix b." ]
                  "cautions"
          }

          test "the best cost falls as a fit goes on, to the one that it reports" {
              let heard = Collections.Concurrent.ConcurrentQueue()
              let noisy = { scanMeasurement with Signal = scanCounts |> Array.mapi (fun i y -> y + float (i % 3)) }
              let fit =
                  Fit.measurements
                      (Work.withBestCost heard.Enqueue Work.everyCore)
                      0
                      [ Measurement.withScale (fun _ -> 2e4) noisy ]
                      guides
                  |> orRaise
              Expect.isDescending heard "each is lower"
              Expect.isGreaterThan heard.Count 3 "it is heard on the way"
              near 1e-3 (Seq.last heard / fit.Cost) 1.0
          } ]
