/// Posteriors with several modes, against a grid and against closed forms.
module XCavity.Tests.PosteriorModesTests

open MathNet.Numerics.Distributions
open MathNet.Numerics.Random
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

let sampled threads seed measured template =
    Posterior.run
        (Work.withThreads threads Work.serial)
        (Sampling.withSeed seed Sampling.standard)
        [ measured ]
        template
    |> orRaise

let shareOf (isIn: float -> bool) (index: int) (posterior: PosteriorOutcome) =
    posterior.Marginals[index].Draws |> Array.averageBy (fun x -> if isIn x then 1.0 else 0.0)

let told (posterior: PosteriorOutcome) =
    posterior.Warnings |> List.filter (fun warning -> warning.Contains " modes")

let sharp = noisyCurve (Xoshiro256StarStar(1, false)) (Cost.Poisson, 1e5)

[<Tests>]
let tests =
    testList
        "PosteriorModes"
        [ test "a film above or below the middle of its guide has the shares of a sum over a grid, for each seed" {
              let cavity (upper: float) (lower: float) =
                  Sample.create
                      [ layer Paper.platinum 2.2
                        layer Paper.carbon upper
                        layer Paper.iron57 0.6
                        layer Paper.carbon lower
                        layer Paper.platinum 13.0 ]
                      Paper.silicon
                  |> orRaise
              let angles, random = linspace 2.2 5.0 40, Xoshiro256StarStar(5, false)
              let expected sample =
                  angles |> Array.map (fun angle -> 60.0 * parrattReflectance None angle sample)
              let counts = expected (cavity 10.0 20.0) |> Array.map (fun mean -> Poisson.Sample(random, mean))
              let weight (uppers: float[]) =
                  Array.allPairs uppers (linspace 29.0 31.0 21)
                  |> Array.sumBy (fun (upper, both) ->
                      exp (
                          Array.map2
                              (fun mean y -> Poisson.PMFLn(mean, y))
                              (expected (cavity upper (both - upper)))
                              counts
                          |> Array.sum
                      ))
              let above, below = weight (linspace 5.2 14.8 25), weight (linspace 15.2 24.8 25)
              let measured =
                  Measurement.create
                      (fun _ -> Rocking.curve (Axis.ofValues (Array.map ((*) 1.0<mrad>) angles)))
                      (Array.map float counts)
                  |> Measurement.withScale (fun _ -> 60.0)
              let both =
                  family [ "u", 15.0, 5.0, 25.0; "l", 15.0, 4.0, 26.0 ] (fun values -> cavity values["u"] values["l"])
              for seed in 0..2 do
                  let posterior = sampled 1 seed measured both
                  near 0.04 (shareOf (fun u -> u < 15.0) 0 posterior) (above / (above + below))
                  Expect.stringContains (List.exactlyOne (told posterior)) "2 modes" "the warning"
          }

          test "six modes weigh as their widths, down to 1%, on any number of threads; narrow bounds leave one" {
              // The data fix top and upper. Each root of these maps weighs as 1 over the map's slope there.
              let top (x: float) =
                  2.3
                  + tanh (
                      if x < 1.0 then x - 0.5
                      elif x < 2.0 then 3.0 * (1.5 - x)
                      else 20.0 * (x - 2.5)
                  )
              let upper (y: float) = 13.2 + max y (-2.0 * y)
              let within (lastX, firstY) =
                  family [ "x", 0.2, 0.0, lastX; "y", 1.0, firstY, 3.0 ] (fun values ->
                      guide (top values["x"]) (upper values["y"]))
              let posteriors = [ for seed in 0..1 -> sampled 1 seed sharp (within (3.0, -3.0)) ]
              for posterior in posteriors do
                  for root, slope in [ 0.5, 1.0; 1.5, 3.0; 2.5, 20.0 ] do
                      let share = 1.0 / slope / (1.0 + 1.0 / 3.0 + 1.0 / 20.0)
                      near
                          (4.0 * sqrt (share * (1.0 - share) / 2000.0))
                          (shareOf (fun x -> abs (x - root) < 0.5) 0 posterior)
                          share
                  near 0.04 (shareOf (fun y -> y > 0.0) 1 posterior) (2.0 / 3.0)
                  Expect.stringContains (List.exactlyOne (told posterior)) "6 modes" "the warning"
              Expect.equal
                  (sampled 3 0 sharp (within (3.0, -3.0))).Marginals[0].Draws
                  posteriors[0].Marginals[0].Draws
                  "three threads"
              Expect.isEmpty (told (sampled 1 0 sharp (within (1.0, 0.0)))) "one mode"
          }

          test "a mode's first share is its likelihood times its width" {
              // The mode at x = −1 is half as wide as that at 1, and its cost is 4 higher.
              let residuals (values: Map<string, float>) _ =
                  let x = values["x"]
                  if x > 0.0 then [| (x - 1.0) / 0.02; 0.0 |] else [| (x + 1.0) / 0.01; 2.0 |]
              let space = SearchSpace.create (family [ "x", 0.5, -2.0, 2.0 ] (fun _ -> guide 2.3 15.2))
              let guesses =
                  PosteriorModes.find Work.serial (0, 200) (Optimum.ofResiduals Work.serial 0 space residuals)
              let ratio = 0.5 * exp -2.0
              allNear 1e-3 [ for _, guess in guesses -> guess.Share ] [ 1.0 / (1.0 + ratio); ratio / (1.0 + ratio) ]
          }

          test "one bent valley is one mode" {
              // The data fix a·b = 2.3, so a has the density 1/a from 2.3/3 to 3.
              let product =
                  family [ "a", 1.5, 0.7, 3.0; "b", 1.5, 0.7, 3.0 ] (fun values ->
                      guide (values["a"] * values["b"]) 15.2)
              let posterior = sampled 1 0 (noisyCurve (Xoshiro256StarStar(1, false)) (Cost.Poisson, 1e4)) product
              near 0.04 (shareOf (fun a -> a < 1.5) 0 posterior) (log (1.5 * 3.0 / 2.3) / log (9.0 / 2.3))
              Expect.isEmpty (told posterior) "no warning"
          }

          test "a light mode in a valley of a thousandth of the bounds is found for each seed" {
              // The thickness runs 39 times as fast for x > 0, so that mode holds 1/40 of the weight.
              let folded =
                  family [ "x", -1.0, -9.0, 9.0 ] (fun values ->
                      guide (45.0 * abs values["x"] + 42.75 * values["x"]) 15.2)
              for seed in 1..5 do
                  near 0.015 (shareOf (fun x -> x > 0.0) 0 (sampled 1 seed sharp folded)) 0.025
          } ]
