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
          }

          law
              "a sample at other values is the one that its file would give, however many were made before"
              (fun (tops: byte list) (field: byte) ->
                  let family = guideFile 33.0 []
                  let file sample =
                      Sample.outline sample, Stacking.sites sample |> List.map _.Site.MagneticField
                  for top in List.truncate 3 tops |> List.map (between 1.0 5.0) do
                      let values = [ "top", top; "field", between 1.0 40.0 field + top ]
                      let fresh = Sample.parse $"Pt {top} | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si" |> orRaise
                      Expect.equal
                          (file (Template.sampleAt (Map values) family |> orRaise))
                          (Sample.outline fresh, [ snd values[1] ])
                          "the samples")

          test "a warning of what is read only once comes with every sample, and an unknown parameter is refused" {
              let family =
                  entries
                      [ "stack", word "X $d | Si"
                        "materials", entries [ "X", keyed [ "formula", "Fe"; "deuteration", "1" ] ]
                        "parameters", keyed [ "d", "1" ] ]
                  |> Template.ofDocument
                  |> orRaise
              for d in [ 1.0; 2.0 ] do
                  Expect.equal
                      ((Template.sampleAt (Map [ "d", d ]) family |> orRaise).WarningDetails |> List.map _.Code)
                      [ "unused-key" ]
                      "the warnings"
              Template.sampleAt (Map [ "e", 1.0 ]) family |> refusedWith [ "'e'" ]
          } ]
