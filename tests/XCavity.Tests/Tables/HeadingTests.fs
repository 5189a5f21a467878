module XCavity.Tests.HeadingTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let meaning (heading: Heading) = heading.Name, heading.Unit, heading.Label, heading.Role

[<Tests>]
let tests =
    testList
        "Heading"
        [ test "every column of every observable is found again from its command and its name" {
              for name, template, options in SettingTests.cases do
                  if not (List.contains ("method", "phenomenological") options) then
                      for column in (calculated name template options |> orRaise).Columns do
                          Expect.equal (meaning (Heading.find name column.Name)) (meaning column.Heading) name
          }

          test "labels carry their levels, and a name that only ends like a unit has none" {
              Expect.equal
                  [ for name in [ "shift_1_2"; "decay_10_10"; "drive_2_im"; "gap_nm" ] ->
                        (Heading.find "scheme" name).Label, (Heading.find "scheme" name).Unit ]
                  [ "Coupling Δ₁₂", "gamma"; "Decay rate Γ₁₀,₁₀", "gamma"; "Im Ω₂", "gamma^0.5"; "gap_nm", "" ]
                  "the labels"
          }

          test "a column that is no signal is computed when it is read, and once" {
              let heard = ref 0
              let work = Work.serial |> Work.withProgress (fun _ -> heard.Value <- heard.Value + 1)
              let curve =
                  Rocking.curve (Axis.range 2.0<mrad> 4.0<mrad> 5L)
                  |> Observable.withTheory (Theory.withModes [ 1 ] Theory.fewMode)
              let outcome = Observable.evaluate work curve Paper.eit |> orRaise
              let after (column: string) =
                  outcome[column] |> ignore
                  heard.Value
              let signal, first, second = after "R", after "S_bg_re", after "S_io_im"
              Expect.isTrue
                  (first > signal && second = first)
                  $"the work after each column: {signal}, {first}, {second}"
          } ]
