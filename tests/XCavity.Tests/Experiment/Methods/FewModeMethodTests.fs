module XCavity.Tests.FewModeMethodTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "FewModeMethod"
        [ test "few-mode theory gives the split spectrum too" {
              let sample = Paper.eit |> withSites [ { alphaIron with FieldDirection = Some(Along(1, 0, 1)) } ]
              allClose
                  2e-3
                  (matrix (Method.FewMode(Some [ 1..100 ], None)) (mrad 3.54) sample)
                  (matrix Method.Layers (mrad 3.54) sample)
          } ]
