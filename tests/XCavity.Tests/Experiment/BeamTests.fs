module XCavity.Tests.BeamTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Beamline

[<Tests>]
let tests =
    testList
        "Beam"
        [ test "unpolarized light is the mean of the two helicities too, and has no amplitude" {
              let by beam =
                  spectrumOf Theory.layers Signal.reflection beam thirdMinimum magneticEit
              let plus, minus, mixed =
                  by (light Polarization.plus None),
                  by (light Polarization.minus None),
                  by (Beam.unpolarized Beam.ideal)
              allNear 1e-12 mixed["R"] (Array.map2 (fun a b -> 0.5 * (a + b)) plus["R"] minus["R"])
              Expect.isNone (mixed.TryColumn "r_re") "no amplitude"
          } ]
