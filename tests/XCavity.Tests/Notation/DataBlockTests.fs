module XCavity.Tests.DataBlockTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let private rows = String.concat "" [ for i in 1..20 -> $"{i}\t0\t{100 - i}\n" ]

let private warningsAround (above: string) (below: string) =
    let table = TableText.parse None 2 $"{above}theta\tmon\tdet\n{rows}{below}"
    Expect.equal [ for column in table.Columns -> column.Title ] [ "theta"; "mon"; "det" ] above
    Expect.equal table.Columns[2].Cells [| 99.0 .. -1.0 .. 80.0 |] above
    table.Warnings

[<Tests>]
let tests =
    testList
        "DataBlock"
        [ test "a header may be longer than the data, and its lines may hold numbers" {
              for line in [ "motor=0.5"; "motor 0.5"; "motor\t0.5\t7"; "motor,0.5,7"; "motor; 0,5"; "12 motor 0.5 mm" ] do
                  let header = "scan\t0.1\t2\n" + String.replicate 600 (line + "\n") + " &END\n"
                  Expect.isEmpty (warningsAround header "") line
          }

          test "rows of numbers in a header, and a footer, are left out with a warning" {
              Expect.stringContains
                  (List.exactlyOne (warningsAround "UB\n1\t0\t0\n0\t1\t0\n0\t0\t1\nend\n" ""))
                  "line 2"
                  "a matrix"
              Expect.stringContains (List.exactlyOne (warningsAround "" "end\nsum\t0\t1790\n")) "line 22" "a footer"
          }

          test "a second table is refused, however long either is" {
              for text in [ $"{rows}a\nb\n{rows}"; $"{rows}a\nb\n1\t2\t3\n"; $"1\t2\t3\na\n{rows}" ] do
                  attempt (fun () -> TableText.parse None 2 text) |> refusedWith [ "several scans" ]
          }

          test "first rows that lack their values are left out with a warning, and name no columns" {
              for header, title in [ "x y e\n", "x"; "", "column_1" ] do
                  let table = TableText.parse None 2 $"{header}1 nan nan\n2 nan nan\n3 4 1\n5 6 1\n"
                  Expect.equal (table.Columns[0].Title, table.Rows, table.Warnings.Length) (title, 2, 1) header
          }

          test "rows may begin with a label" {
              let table = TableText.parse None 2 "2 1\nname x y\na 1 2\nb 3 4\nc 5 6\n"
              Expect.equal (table.Columns[2].Title, table.Columns[2].Cells) ("y", [| 2.0; 4.0; 6.0 |]) "the last column"
          }

          test "rows with a remark at their end are data, and none vanishes in silence" {
              let remarked (isMarked: int -> bool) =
                  String.concat "" [ for i in 1..40 -> $"{i},{100 - i}," + (if isMarked i then "ok\n" else "\n") ]
              let read (text: string) = TableText.parse None 2 ("theta,R,flag\n" + text)
              Expect.equal (read (remarked (fun i -> i > 20))).Rows 40 "half have one"
              Expect.stringContains
                  (String.concat " " (read (remarked (fun i -> i < 4))).Warnings)
                  "line 2"
                  "the first have one"
              attempt (fun () -> read (remarked (fun _ -> true) + "peak,pos,width\n" + String.replicate 5 "1,2,3\n"))
              |> refusedWith [ "several scans" ]
          }

          test "names of columns that mention the light stay names" {
              for header, unitName, hasEnergy in
                  [ "time (us),counts at 14.4 keV", "us", false
                    "Energy(eV),Fe Ka", "eV", false
                    "tth (deg),Cu Ka", "deg", true ] do
                  let table = TableText.parse None 2 $"{header}\n1,9\n2,7\n3,5\n"
                  Expect.equal (table.Columns[0].Unit, table.PhotonEnergy.IsSome) (unitName, hasEnergy) header
          } ]
