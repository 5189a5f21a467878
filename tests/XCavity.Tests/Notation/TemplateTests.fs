module XCavity.Tests.TemplateTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "Template"
        [ test "a cycle, an unknown name, a division by zero and code are refused by name" {
              Template.parse [ Parameter.tied "a" "$b + 1"; Parameter.tied "b" "2 * $a" ] "Pt $a | Si"
              |> refusedWith [ "cycle"; "a uses b uses a" ]
              tiedTo "$c + 1" |> refusedWith [ "b uses $c" ]
              tiedTo "1 / ($a - 3)" |> refusedWith [ "parameter b"; "zero" ]
              tiedTo "sqrt(-$a)" |> refusedWith [ "parameter b"; "sqrt" ]
              tiedTo "a + 1" |> refusedWith [ "write $a" ]
              tiedTo "system(1)" |> refusedWith [ "system"; "function" ]
              tiedTo (String('(', 400) + "1") |> refusedWith [ "')'" ]
          } ]
