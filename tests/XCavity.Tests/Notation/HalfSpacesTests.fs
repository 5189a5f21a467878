module XCavity.Tests.HalfSpacesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "HalfSpaces"
        [ test "a solid ambient, or a wafer on top, gets a warning" {
              for stack in
                  [ "Si/Pt 13/C 16/air"; "Pt | C 16 | Si"; "PMMA | Si"; "MgO(001)/Fe 3/air"; "Si 0.5 mm/Pt 3/air" ] do
                  Sample.parse stack |> orRaise |> warnsOf [ "top first" ]

              for stack in [ "water | Pt 3 | Si"; "He | Pt 3 | Si"; "toluene | Si"; "Si 50 | Pt 3 | air" ] do
                  Expect.isEmpty (Sample.parse stack |> orRaise).Warnings stack
          }

          test "a grower's stack is refused with the stack in reverse" {
              Sample.parse "Si(100)/Pt 13/[C 16/Fe 1]x2/Pt 2.2"
              |> refusedWith [ "top first"; "'Pt 2.2 | 2 (Fe 1 | C 16) | Pt 13 | Si(100)'" ]
              Sample.parse "Si // Pt 13 / C 16" |> refusedWith [ "top first" ]
          } ]
