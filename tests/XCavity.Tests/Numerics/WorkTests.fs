module XCavity.Tests.WorkTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Work"
        [ lawOf 10 "any number of threads gives the same bits" (fun cavity ->
              let sample, many = sampleOf cavity, { Work.serial with Threads = 5 }
              let mesh = { Angles = linspace 1e-3 9e-3 37; Detunings = linspace -50.0 50.0 1100; Lift = 0.0 }
              let bits (result: Amplitudes) = result.ToArray(), result.Powers()
              let rocking work =
                  LayerFormalism.rocking work (OpticalStack.ofSample sample) Channels.Sigma (linspace 0.0 0.02 9001)
              Expect.isTrue (bits (rocking many) = bits (rocking Work.serial)) "the rocking curve"

              for solver in [ solverOf Method.Layers sample; solverOf (Method.Green(Some 3)) sample ] do
                  Expect.isTrue
                      (bits (solver.Map many Channels.Sigma mesh) = bits (solver.Map Work.serial Channels.Sigma mesh))
                      "the map") ]
