module XCavity.Tests.MillerTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "Miller"
        [ for spelling in
              [ "Si(100)"
                "Si (001)"
                "Si<111>"
                "Si [110]"
                "Si{211}"
                "Si-(111)"
                "Si(111)B"
                "Si(100) wafer"
                "(100) Si"
                "Si(1 -1 0)"
                "Si(1,1,1)"
                "Si(11\u03050)" ] do
              test $"{spelling} is a substrate of silicon" {
                  let sample = Sample.parse $"Pt(111) 3 | 2 nm Fe(110) | {spelling}" |> orRaise
                  Expect.equal (films sample, (substrate sample).Name) ([ "Pt", 3.0; "Fe", 2.0 ], "Si") "the stack"
                  Expect.isEmpty sample.Warnings "nothing is in doubt"
              }

          test "a film's number in brackets stays a thickness" {
              let sample =
                  yaml "{stack: Pt(111) | pair | Si, sub_stacks: {pair: {stack: C(250) | B(120)}}}" |> orRaise
              Expect.equal (films sample) [ "Pt", 111.0; "C", 250.0; "B", 120.0 ] "the films"
              Expect.stringContains (List.exactlyOne sample.Warnings) "Miller" "only 111 is in doubt"
          } ]
