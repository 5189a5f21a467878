/// A fit's errors mean what they say: over simulated data sets, its misses divided by its errors have a spread of 1.
module XCavity.Tests.ErrorBarTests

open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.Random
open XCavity.Functional
open XCavity.Tests.Support

let angles = linspace 2.0 8.0 30
let truth =
    [| for angle in angles -> abs2 (fst (Textbook.parratt false None (mrad angle) (FittingTests.guide 2.3 15.2))) |]
let template =
    FittingTests.family [ "top", 3.0, 1.5, 3.5 ] (fun values -> FittingTests.guide values["top"] 15.2)

/// `size` is the counts at R = 1, the error of R, or the relative scatter.
let simulated (random: System.Random) (cost: Cost, size: float) =
    let measured =
        Measurement.create (fun _ -> Rocking.curve (Axis.ofValues (Array.map ((*) 1.0<mrad>) angles)))
        >> Measurement.withCost cost
    match cost with
    | Cost.Poisson ->
        measured [| for r in truth -> float (Poisson.Sample(random, size * r)) |]
        |> Measurement.withScale (fun _ -> size)
    | Cost.ChiSquare ->
        measured [| for r in truth -> Normal.Sample(random, r, size) |]
        |> Measurement.withErrors (Array.create truth.Length size)
    | _ -> measured [| for r in truth -> r * exp (Normal.Sample(random, 0.0, size)) |]

[<Tests>]
let tests =
    testList
        "Error bars"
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
                                Fit.measurements Work.serial seed (List.map (simulated random) mix) template |> orRaise
                            (fit.Template.Parameters.Head.Value - 2.3) / fit.Uncertainties[0] ]
                  // The spread of 50 such values is itself uncertain by 0.1.
                  near 0.3 (sqrt (List.averageBy (fun x -> x * x) pulls)) 1.0
              } ]
