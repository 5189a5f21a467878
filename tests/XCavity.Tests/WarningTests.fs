module XCavity.Tests.WarningTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Warning"
        [ test "it keeps its numbers whole, and spells its option for each reader" {
              let warning =
                  Warning.create "example" $"""Off by {1.0 / 3.0:G2}%% at {7} points: raise {Mention "beam-height"}."""
                  |> Warning.at "a {b}.dat"
              Expect.equal
                  (warning.Code, warning.Option, warning.Numbers)
                  ("example", Some "beam-height", [ 1.0 / 3.0; 7.0 ])
                  "the data"
              Expect.equal warning.Message "a {b}.dat: Off by 0.33% at 7 points: raise 'beam-height'." "in a library"
              Expect.stringEnds (warning.Describe(fun name -> "--" + name)) "raise --beam-height." "on a command line"
          }

          test "a library's warning names no flag, and has the period of the fastest beat as a number" {
              let outcome = calculated "time" (guideFile 33.0 []) [ "angle", "2.5"; "time", "0:200:11" ] |> orRaise
              let warning = outcome.WarningDetails |> List.find (fun each -> each.Code = "coarse-times")
              // The outer lines of α-iron lie 10.62 mm/s apart.
              let period =
                  2.0 * System.Math.PI * Nuclei.lifetime Nuclei.iron / (10.62 * Nuclei.perVelocity Nuclei.iron)
              near 0.03 warning.Numbers.Head period
              Expect.equal (warning.Option, warning.Message.Contains "--") (Some "time", false) "the option"
          }

          test "a sweep tells a warning once whatever its numbers, but once for each material" {
              let thin = Template.parse [] "Pt $d | C $e | Si" |> orRaise
              let rough =
                  entries [ "stack", word "Pt $d | C $e | Si"; "globals", entries [ "roughness", word "0.5" ] ]
                  |> Template.ofDocument
                  |> orRaise
              let warnings template =
                  (fst (swept template [ "of", "rocking"; "angle", "9"; "vary", "d=0.2,0.3,2"; "vary", "e=0.2,9" ]))
                      .WarningDetails
              Expect.equal
                  (warnings thin, warnings rough |> List.map _.Code)
                  ([], [ "thin-rough-layer"; "thin-rough-layer" ])
                  "the warnings"
          } ]
