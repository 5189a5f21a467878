module XCavity.Tests.TheoriesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Theories"
        [ test "the method is chosen by the angle and the splitting, and a named one is kept" {
              let chosen angle sample =
                  (outcome (Spectra.map (only (mrad angle)) grid) sample).Theory.Name
              let split, shifted =
                  withSites [ alphaIron ] Paper.eit, withSites [ { Site.unsplit with IsomerShift = 1.0 } ] Paper.eit
              Expect.equal
                  [ chosen 9.0 split; chosen 11.0 split; chosen 49.0 shifted; chosen 51.0 shifted ]
                  [ "layers"; "wide-angle"; "layers"; "wide-angle" ]
                  "the choices"
              Expect.exists
                  (spectrumOf Theory.layers Signal.reflection Beam.ideal (mrad 11.0) split).Warnings
                  _.Contains("wide-angle")
                  "the warning"
          } ]
