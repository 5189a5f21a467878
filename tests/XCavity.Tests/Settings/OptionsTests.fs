module XCavity.Tests.OptionsTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Options"
        [ test "a beam's height takes any length, and a pulse area π" {
              let footprint = run "rocking" [ "angle", "3"; "beam-height", "20µm"; "sample-length", "1cm" ] Paper.eit
              allNear
                  1e-15
                  [ float (fst footprint.Beam.Footprint.Value); float (snd footprint.Beam.Footprint.Value) ]
                  [ 0.02; 10.0 ]
              for area in [ "0.5π"; "pi/2"; "90deg" ] do
                  near
                      1e-12
                      ((run "excite" [ "pulse-area", area; "time", "0" ] (Paper.single Paper.iron57)).["excitation_1"][0])
                      0.5
          } ]
