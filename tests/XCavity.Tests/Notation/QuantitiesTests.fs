module XCavity.Tests.QuantitiesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Quantities"
        [ test "signs that look like a degree are one" {
              Expect.equal (Text.normalize "0.2º 3˚ 22 A˚") "0.2° 3° 22 Å" "and a ring beside an A is Å"
          } ]
