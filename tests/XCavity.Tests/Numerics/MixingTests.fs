module XCavity.Tests.MixingTests

open MathNet.Numerics.Distributions
open MathNet.Numerics.Random
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Mixing"
        [ test "the effective size of an autoregressive chain is n(1 − ρ)/(1 + ρ), and R̂ sees a chain that stands apart" {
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
          } ]
