module XCavity.Tests.SyntaxTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let parameters = [ Parameter.held "gap_ns" 2.0; Parameter.held "s" 30.0 ]

let internal parsed (syntax: Syntax<'T>) value =
    let setting = Setting.create "x" "X" "" syntax
    let options = Options([ "x", value ], Files.none, parameters, Paper.eit, false)
    let at values = options.At(Map values, Paper.eit).Find(setting).Value
    at [ "gap_ns", 2.0; "s", 30.0 ] |> ignore
    options.Parameters, at

[<Tests>]
let tests =
    testList
        "Syntax"
        [ test "a parameter takes a unit, and its name may end like one" {
              let used, at = parsed (Syntax.span Scales.times) (Typed "$gap_ns:$s")
              Expect.equal
                  (used, at [ "gap_ns", 3.0; "s", 40.0 ])
                  (set [ "gap_ns"; "s" ], (3.0<ns>, 40.0<ns>))
                  "no unit"
              let _, inMicroseconds = parsed (Syntax.number Scales.times) (Typed "$s µs")
              Expect.equal (inMicroseconds [ "s", 0.25 ]) 250.0<ns> "with a unit"
          }

          test "a comma parts a list on a command line, and is a decimal one under a key" {
              let values given =
                  (snd (parsed (Syntax.axis Scales.times None) given)) [] |> Axis.values |> orRaise
              Expect.equal
                  (values (Typed "1,5"), values (Keyed(word "1,5")))
                  ([| 1.0<ns>; 5.0<ns> |], [| 1.5<ns> |])
                  "the values"
          }

          test "a fit reads the table of a source once, and its detunings follow a parameter of the resonance" {
              let reads = ref 0
              let table _ _ =
                  reads.Value <- reads.Value + 1
                  DataTable.ofColumns [ "detuning_gamma", [| -1.0; 0.0; 1.0 |]; "y", [| 0.0; 1.0; 0.0 |] ]
              let options =
                  Options(
                      [ "source", Typed "@line"; "detuning", Typed "1 neV" ],
                      Files.create table (Template.parse []),
                      [],
                      Paper.eit,
                      true
                  )
              for _ in 1..3 do
                  options.At(Map.empty, Paper.nonEit).Find InstrumentSettings.source |> ignore
              Expect.equal reads.Value 1 "the reads"
              let tin = Sample.parse "119Sn 1 | Si" |> orRaise
              for sample in [ Paper.eit; tin ] do
                  near
                      1e-12
                      (float (Axis.item 0L (options.At(Map.empty, sample).Find AxisSettings.detuning).Value))
                      (1.0 / sample.Linewidth.Value)
          } ]
