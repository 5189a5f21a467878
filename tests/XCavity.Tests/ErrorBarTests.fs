module XCavity.Tests.ErrorBarTests

open MathNet.Numerics.Random
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "ErrorBar"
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
              } ]
