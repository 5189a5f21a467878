module XCavity.Tests.RepeatsTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let private scan (columns: (string * string * ColumnRole * float list) list) =
    DataTable.ofScan "a" [ for title, unitName, role, cells in columns -> title, unitName, role, Array.ofList cells ]
    |> orRefuse

let private angles (cells: float list) = "th", "deg", ColumnRole.Axis, cells

let private added (one: DataTable) (other: DataTable) = DataTable.sum [ "1", one; "2", other ]

let private has (title: string) (expected: float list) (sum: Result<DataTable, InputError>) =
    allNear 1e-12 (DataColumns.find (orRefuse sum) title).Cells expected

[<Tests>]
let tests =
    testList
        "Repeats"
        [ test "counts, monitors and times add, errors add in squares, and motors stay" {
              let repeat (counts: float list) (errors: float list) =
                  scan
                      [ angles [ 1; 2 ]
                        "det", "", ColumnRole.Signal, counts
                        "e", "", ColumnRole.Error, errors
                        "preset", "", ColumnRole.Other, [ 100; 100 ]
                        "t", "s", ColumnRole.Seconds, [ 0.5; 2 ]
                        "L", "", ColumnRole.Other, [ 0.1; 0.2 ] ]
              let sum = added (repeat [ 9; 25 ] [ 3; 5 ]) (repeat [ 16; 144 ] [ 4; 12 ])
              has "th" [ 1; 2 ] sum
              has "det" [ 25; 169 ] sum
              has "e" [ 5; 13 ] sum
              has "preset" [ 200; 200 ] sum
              has "t" [ 1; 4 ] sum
              has "L" [ 0.1; 0.2 ] sum
          }

          test "a source of 600 photons a second has that rate in the sum, whatever the times and the absorbers" {
              let repeat (unitName: string) (role: ColumnRole) (value: float) (seconds: float) (absorber: float) =
                  scan
                      [ angles [ 1; 2 ]
                        "I", unitName, role, [ value; value ]
                        "a", "", ColumnRole.Attenuation, [ absorber; absorber ] ]
                  |> DataTable.withCountingTime seconds
              // In 1 s behind an absorber of 2 it gives 300 counts, and in 3 s behind one of 4 it gives 450.
              let counts = added (repeat "" ColumnRole.Counts 300 1 2) (repeat "" ColumnRole.Counts 450 3 4)
              has "I" [ 750; 750 ] counts
              has "a" [ 2400.0 / 750.0; 2400.0 / 750.0 ] counts
              Expect.contains (DataTable.notes (orRefuse counts)) "Each point was counted for 4 s." "the time"
              added (repeat "cps" ColumnRole.Counts 300 1 2) (repeat "cps" ColumnRole.Counts 150 3 4)
              |> has "I" [ 187.5; 187.5 ]
              added (repeat "" ColumnRole.CorrectedCounts 600 1 2) (repeat "" ColumnRole.CorrectedCounts 1800 3 4)
              |> has "I" [ 2400; 2400 ]
          }

          test "axes must agree, though a scan may run backwards or a little off" {
              let at (positions: float list) =
                  scan [ angles positions; "det", "", ColumnRole.Signal, [ for x in positions -> round (10.0 * x) ] ]
              added (at [ 1; 2; 3 ]) (at [ 3; 2; 1 ]) |> has "det" [ 20; 40; 60 ]
              added (at [ 1; 2; 3 ]) (at [ 1; 2.02; 3 ]) |> has "th" [ 1; 2.01; 3 ]
              added (at [ 1; 2; 3 ]) (at [ 1; 2.2; 3 ]) |> refusedWith [ "axes differ"; "point 2" ]
              added (at [ 1; 2; 3 ]) (at [ 1; 2 ]) |> refusedWith [ "axes differ"; "3 points" ]
              let lit (energy: float) = orRefuse (DataTable.withLight energy "keV" (at [ 1; 2 ]))
              added (lit 8) (lit 9) |> refusedWith [ "8 and 9 keV" ]
          } ]
