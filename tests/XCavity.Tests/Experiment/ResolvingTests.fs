module XCavity.Tests.ResolvingTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Resolving"
        [ test "a user's coarse grid gets a warning, and a fine one none" {
              let magnet = Paper.single Paper.iron57 |> withSites [ alphaIron ]
              warns "too coarse" (run "spectrum" [ "angle", "2.2"; "detuning", "-80:80:41" ] magnet).Warnings
              warns "too coarse" (run "time" [ "angle", "2.2"; "time", "0:200:21" ] magnet).Warnings
              Expect.isEmpty
                  (run "spectrum" [ "angle", "2.2"; "detuning", "-80:80:901" ] magnet).Warnings
                  "fine detunings"
              Expect.isEmpty (run "time" [ "angle", "2.2"; "time", "0:200:201" ] magnet).Warnings "fine times"
          } ]
