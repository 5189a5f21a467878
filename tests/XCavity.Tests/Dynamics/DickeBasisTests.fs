module XCavity.Tests.DickeBasisTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "DickeBasis"
        [ law "the size estimate is the size of the basis" (fun (first: byte) (second: byte) ->
              let nuclei = [| 1 + int first % 9; 1 + int second % 5 |]
              Expect.equal (DickeBasis.Estimate nuclei) (float (DickeBasis(nuclei, 0, 1).Keys.Length)) "elements") ]
