module XCavity.Tests.PosteriorTests

open System
open System.Threading
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Random
open MathNet.Numerics.Statistics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts
open XCavity.Tests.Support.Guides

/// Each coordinate's draws, from a guess that knows nothing but a width.
let drawn (cost: float[] -> float) (best: float[]) (width: float) =
    let guess = Mixture.bell 1.0 best (Matrix<float>.Build.DenseDiagonal(best.Length, width * width))
    (Sampler.run Work.serial 1 2000 cost { Point = best; Cost = cost best } guess).Chains
    |> Array.concat
    |> Array.transpose

let sampled work sampling measured template = Posterior.run work sampling measured template |> orRaise

let quickly seed =
    Sampling.standard |> Sampling.withSeed seed |> Sampling.withSize 200

let named name (posterior: PosteriorOutcome) =
    posterior.Marginals |> List.find (fun each -> each.Name = name)

let fewCounts seed =
    noisyCurve (Xoshiro256StarStar(seed, false)) (Cost.Poisson, 100.0)

[<Tests>]
let tests =
    testList
        "Posterior"
        [ test "a chain of 30 neighbours that are correlated by 0.9 has its widths and correlations" {
              let cost (x: float[]) =
                  let z = x |> Array.map (fun value -> (value - 0.5) / 0.02)
                  z[0] ** 2.0 + (Array.pairwise z |> Array.sumBy (fun (a, b) -> (b - 0.9 * a) ** 2.0 / 0.19))
              let draws = drawn cost (Array.create 30 0.5) 0.01
              allNear 0.002 (draws |> Array.map Statistics.StandardDeviation) (Array.create 30 0.02)
              near 0.02 (Correlation.Pearson(draws[14], draws[15])) 0.9
          }

          test "against a bound it is exponential, and without data flat" {
              let draws = drawn (fun x -> 2.0 * x[0] / 0.01) [| 0.0; 0.5 |] 0.1
              near 0.001 (Array.average draws[0]) 0.01
              near 0.0015 (Statistics.Quantile(draws[0], 0.75)) (0.01 * log 4.0)
              allNear 0.04 [ for share in [ 0.1; 0.5; 0.9 ] -> Statistics.Quantile(draws[1], share) ] [ 0.1; 0.5; 0.9 ]
          }

          test "a thin, bent valley is followed to its ends" {
              // y = 0.2 + 0.04 u² within 0.002, where u = (x − 0.5)/0.1 is standard normal: its mean is 0.24.
              let cost (p: float[]) =
                  let u = (p[0] - 0.5) / 0.1
                  u * u + ((p[1] - 0.2 - 0.04 * u * u) / 0.002) ** 2.0
              let draws = drawn cost [| 0.5; 0.2 |] 0.002
              near 0.008 (Statistics.StandardDeviation draws[0]) 0.1
              near 0.005 (Array.average draws[1]) 0.24
          }

          test "the effective size of an autoregressive chain is n(1 − ρ)/(1 + ρ), and R̂ sees a chain that stands apart" {
              let random = Xoshiro256StarStar(3, false)
              let chains =
                  Array.init 8 (fun _ ->
                      Array.scan (fun x _ -> 0.8 * x + Normal.Sample(random, 0.0, 0.6)) 0.0 [| 1..4999 |])
              let mixing = Mixing.ofChains chains
              near 0.15 (mixing.Effective / (40000.0 * 0.2 / 1.8)) 1.0
              near 0.005 mixing.RHat 1.0
              // One of eight is a standard deviation off, which adds 7/64 to the variance.
              near
                  0.02
                  (Mixing.ofChains (Array.updateAt 0 (Array.map ((+) 1.0) chains[0]) chains)).RHat
                  (sqrt (1.0 + 7.0 / 60.0))
          }

          test "68% intervals cover the true thickness, and the true Lamb shift, about that often" {
              let shift = (Green.levelScheme 1 (mrad 2.5) (guide 2.3 15.2) |> orRaise).Coupling[0, 0].Real
              let atAngle =
                  Sampling.withScheme (AngleChoice.between 2.5<mrad> 2.5<mrad>) Theory.green Polarization.sigma
              let covered =
                  [| for seed in 1..100 ->
                         let posterior = sampled Work.serial (atAngle (quickly seed)) [ fewCounts seed ] freeTop
                         [| for name, truth in [ "top", 2.3; "shift_1_1", shift ] ->
                                let found = named name posterior
                                if found.Low <= truth && truth <= found.High then 1.0 else 0.0 |] |]
              // The share of 100 is itself uncertain by 0.047.
              allNear 0.11 (Array.transpose covered |> Array.map Array.average) [ 0.683; 0.683 ]
          }

          test "the quantiles are those of a sum over a grid of Parratt's likelihood" {
              let measured = fewCounts 7
              let tops = linspace 1.5 3.5 401
              let likelihood (top: float) =
                  Array.zip noisyAngles measured.Signal
                  |> Array.sumBy (fun (angle, y) ->
                      Poisson.PMFLn(
                          100.0 * abs2 (fst (Textbook.parratt false None (mrad angle) (guide top 15.2))),
                          int y
                      ))
              let sums = tops |> Array.map (likelihood >> exp) |> Array.scan (+) 0.0 |> Array.tail
              let quantile share =
                  tops[sums |> Array.findIndex (fun sum -> sum >= share * Array.last sums)]
              let found = named "top" (sampled Work.serial Sampling.standard [ measured ] freeTop)
              allNear
                  (0.005 + 0.12 * found.Uncertainty)
                  [ found.Low; found.Value; found.High ]
                  (List.map quantile [ 0.1587; 0.5; 0.8413 ])
              Expect.isGreaterThanOrEqual found.EffectiveSize 2000.0 "it runs to the size that is asked for"
          }

          test "a seed gives the same draws on any number of threads" {
              let draws threads =
                  (named "top" (sampled (Work.withThreads threads Work.serial) (quickly 5) [ fewCounts 1 ] freeTop))
                      .Draws
              Expect.equal (draws 3) (draws 1) "the draws are the same"
          }

          test "a second optimum, a cost far above 1 and a stop are each told" {
              let says (word: string) (posterior: PosteriorOutcome) =
                  Expect.exists posterior.Warnings (fun warning -> warning.Contains word) $"a warning says '{word}'"
              let mirrored = family [ "x", 1.0, -3.5, 3.5 ] (fun values -> guide (abs values["x"]) 15.2)
              let sharp = noisyCurve (Xoshiro256StarStar(1, false)) (Cost.Poisson, 1e5)
              says "second optimum" (sampled Work.serial (quickly 0) [ sharp ] mirrored)
              says "doubtful" (sampled Work.serial (quickly 0) [ Measurement.withScale (fun _ -> 1.1e5) sharp ] freeTop)
              use stop = new CancellationTokenSource()
              let work =
                  Work.serial
                  |> Work.withCancellation stop.Token
                  |> Work.withProgress (fun share ->
                      if share > 0.6 then
                          stop.Cancel())
              let stopped = sampled work Sampling.standard [ sharp ] freeTop
              says "stopped early" stopped
              near 0.02 (named "top" stopped).Value 2.3
          }

          test "arithmetic follows the usual rules" {
              for formula, expected in
                  [ "32 - 2 * ($a - 10)", 46.0
                    "10 − $a - 2", 5.0
                    "-$a^2 + 2^$a^2", 503.0
                    "12 / $a / 2 + 2**-1", 2.5
                    "max(sqrt(3 * $a), ln(exp(4))) × cos(pi / 3) + 1e-1", 2.1 ] do
                  near
                      1e-12
                      (float (tiedTo formula |> Result.bind Template.sample |> orRaise).Layers.Head.Thickness)
                      expected
          }

          test "a cycle, an unknown name, a division by zero and code are refused by name" {
              Template.parse [ Parameter.tied "a" "$b + 1"; Parameter.tied "b" "2 * $a" ] "Pt $a | Si"
              |> refusedWith [ "cycle"; "a uses b uses a" ]
              tiedTo "$c + 1" |> refusedWith [ "b uses $c" ]
              tiedTo "1 / ($a - 3)" |> refusedWith [ "parameter b"; "zero" ]
              tiedTo "sqrt(-$a)" |> refusedWith [ "parameter b"; "sqrt" ]
              tiedTo "a + 1" |> refusedWith [ "write $a" ]
              tiedTo "system(1)" |> refusedWith [ "system"; "function" ]
              tiedTo (String('(', 400) + "1") |> refusedWith [ "')'" ]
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
