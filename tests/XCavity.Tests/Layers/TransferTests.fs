module XCavity.Tests.TransferTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Transfer"
        [ lawOf
              200
              "the transfer matrices give Parratt's r and t, at a critical angle too"
              (fun cavity kind isPi (at: byte) ->
                  let stack = OpticalStack.ofSample (variant cavity kind)
                  let critical = asin (sqrt -stack.Media[stack.Slabs[0].Medium].Chi.Real)
                  for angle in [ float (angleOf cavity); critical ] do
                      let wave = Incidence.create stack isPi angle |> Incidence.atDetuning (between -30.0 30.0 at)
                      let struct (r, t) = Chain.amplitudes wave (Chain.ofStack stack)
                      let expectedR, expectedT = Parratt.amplitudes wave
                      allClose 1e-10 [ r; t ] [ expectedR; expectedT ]) ]
