/// The sampler against distributions in closed form.
module XCavity.Tests.SamplerTests

open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

/// Each coordinate's draws, from a guess that knows nothing but a width.
let drawn (cost: float[] -> float) (best: float[]) (width: float) =
    let guess = Mixture.gaussian 1.0 best (Matrix<float>.Build.DenseDiagonal(best.Length, width * width))
    (Sampler.run Work.serial 1 2000 cost [| { Point = best; Cost = cost best }, guess |]).Chains
    |> Array.concat
    |> Array.transpose

[<Tests>]
let tests =
    testList
        "Sampler"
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

          test "modes of unequal widths get their true shares, from guesses that have both wrong" {
              let modes = [| 0.9, 0.2, 0.03; 0.08, 0.6, 1e-4; 0.02, 0.8, 0.01 |]
              let density (x: float[]) (share, centre, width) =
                  share * (x |> Array.fold (fun p a -> p * gauss width (a - centre)) 1.0)
              let cost (x: float[]) = -2.0 * log (modes |> Array.sumBy (density x))
              let guesses =
                  [| for _, centre, width in modes ->
                         let best = Array.create 3 centre
                         { Point = best; Cost = cost best },
                         Mixture.gaussian (1.0 / 3.0) best (Matrix<float>.Build.DenseDiagonal(3, 4.0 * width * width)) |]
              let draws = Array.concat (Sampler.run Work.serial 1 4000 cost guesses).Chains
              for share, centre, width in modes do
                  let own = draws |> Array.map Array.head |> Array.filter (fun x -> abs (x - centre) < 5.0 * width)
                  near (4.0 * sqrt (share * (1.0 - share) / 4000.0)) (float own.Length / float draws.Length) share
                  near 0.2 (Statistics.StandardDeviation own / width) 1.0
          } ]
