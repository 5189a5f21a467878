/// A posterior against the truth behind simulated data.
module XCavity.Tests.PosteriorTests

open System.Threading
open MathNet.Numerics.Distributions
open MathNet.Numerics.Random
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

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
        [ test "68% intervals cover the true thickness, and the true Lamb shift, about that often" {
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

          test "R̂ above 1.01 is told at any size, and a larger size mends it" {
              let run size seed =
                  sampled Work.serial (quickly seed |> Sampling.withSize size) [ fewCounts 1 ] freeTop
              let isTold (posterior: PosteriorOutcome) =
                  posterior.WarningDetails |> List.exists (fun each -> each.Code = "chains-not-settled")
              let short = [ for seed in 0..9 -> run 100 seed ]
              Expect.equal (List.map isTold short) [ for each in short -> each.RHat > 1.01 ] "the warning goes with R̂"
              Expect.isFalse (isTold (run 2000 (List.findIndex isTold short))) "a longer run"
          }

          test "a cost far above 1 and a stop are each told" {
              let says (word: string) (posterior: PosteriorOutcome) =
                  Expect.exists posterior.Warnings (fun warning -> warning.Contains word) $"a warning says '{word}'"
              let sharp = noisyCurve (Xoshiro256StarStar(1, false)) (Cost.Poisson, 1e5)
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
          } ]
