module XCavity.Tests.MemoryTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Memory"
        [ lawOf 2 "a result large enough for huge pages is right from end to end" (fun cavity ->
              let sample = sampleOf cavity
              let stack, count = OpticalStack.ofSample sample, 600 * 1000
              let mesh = { Angles = linspace 1e-3 9e-3 600; Detunings = linspace -50.0 50.0 1000; Lift = 0.0 }
              let map = (solverOf Method.Layers sample).Map Work.everyCore Channels.Sigma mesh
              let angles = linspace 1e-3 9e-3 count
              let curve = LayerFormalism.rocking Work.everyCore stack Channels.Sigma angles
              Expect.equal (map.Count, curve.Powers().Length) (count, count) "the sizes"

              for i in [ 0; 1; 262_143; 262_144; count - 1 ] do
                  let onMap = readableReflection stack false mesh.Angles[i / 1000] (Some mesh.Detunings[i % 1000])

                  for result, r in [ map, onMap; curve, readableReflection stack false angles[i] None ] do
                      Expect.isLessThan ((result[i] - r).Magnitude + abs (result.Power i - abs2 r)) 1e-11 $"point {i}") ]
