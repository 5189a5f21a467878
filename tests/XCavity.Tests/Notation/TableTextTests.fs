module XCavity.Tests.TableTextTests

open System
open FsCheck
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

let columns text =
    [ for column in (TableText.parse None 2 text).Columns -> column.Title, column.Unit, List.ofArray column.Cells ]

[<Tests>]
let tests =
    testList
        "TableText"
        [ lawOf 2000 "any text is a table or an error" (fun picks noise ->
              answers
                  (TableText.parse None 2)
                  (salad
                      [ "1"
                        "2.5"
                        "3,5"
                        "-"
                        " "
                        "\t"
                        ";"
                        ","
                        "\n"
                        "\n"
                        "\r\n"
                        "#"
                        "\""
                        "angle"
                        "(deg)"
                        "1 2\n"
                        "NaN"
                        "0" ]
                      picks
                      noise))

          lawOf
              300
              "a table reads as it prints, in every dialect"
              (fun (rows: (NormalFloat * NormalFloat) list) (style: byte) hasHeader ->
                  let separator, mark =
                      [ " ", "."; "\t", "."; ",", "."; ";", "."; ";", ","; "\t", ","; "   ", "," ].[int style % 7]
                  let values = (0.25, 1.0625) :: [ for NormalFloat x, NormalFloat y in rows -> x, y ]
                  let line (x, y) =
                      (Text.number x).Replace(".", mark) + separator + (Text.number y).Replace(".", mark)
                  let text =
                      (if hasHeader then $"Scan 12 of the sample\n\nangle_deg{separator}counts\n" else "")
                      + String.Join("\r\n", List.map line values)
                  columns text =
                      [ (if hasHeader then
                             "angle_deg", "deg", List.map fst values
                         else
                             "column_1", "", List.map fst values)
                        ((if hasHeader then "counts" else "column_2"), "", List.map snd values) ])

          test "a beamline file's names, units and first row of zeros are understood" {
              let table =
                  TableText.parse
                      None
                      2
                      "#S 12 ascan\n#L Two Theta (deg)  H  K  L  Epoch  Seconds  Monitor  Detector\n0 0 0 0 0 0 0 0\n0.4 0 0 0 7 1 900 30\n0.2 0 0 0 8 1 901 50\n"
              let { X = x; Y = y } = DataColumns.series table [ "1"; "detector" ]
              allNear
                  1e-12
                  (DataColumns.angles None None (fun () -> nan) x)
                  [ 0.2 * Math.PI / 0.18; 0.1 * Math.PI / 0.18 ]
              Expect.equal
                  (y.Cells, table.Warnings.Length)
                  ([| 30.0; 50.0 |], 1)
                  "the zeros are left out, with a remark"
              attempt (fun () -> DataColumns.series table []) |> refusedWith [ "8 columns"; "--columns" ]
          }

          test "a flawed first row is never taken for a title or a comment" {
              for flaw in [ "NaN"; "n/a"; ""; "#DIV/0!"; "about 1" ] do
                  attempt (fun () ->
                      DataColumns.numbers (TableText.parse None 2 $"x,y,e\n{flaw},2,1\n3,4,1\n5,6,1\n").Columns[0])
                  |> refusedWith [ "line 2" ]

              Expect.equal
                  (TableText.parse None 2 "Scan 12\n３ 4\n5 6\n").Columns[0].Cells
                  [| 3.0; 5.0 |]
                  "a title is one"
          }

          test "what can be read two ways, or not at all, names its line and the mend" {
              attempt (fun () -> columns "1\t1,250\n2\t3,500\n") |> refusedWith [ "1,250"; "--decimal" ]
              Expect.equal
                  (TableText.parse (Some true) 2 "1\t1,250\n2\t3,500\n").Columns[1].Cells
                  [| 1.25; 3.5 |]
                  "the option settles it"
              attempt (fun () -> columns "#S 1\n1 2\n3 4\n#S 2\n5 6\n") |> refusedWith [ "line 4"; "scan" ]
              attempt (fun () -> columns "1 2\n3 4\nx y\n5 6\n") |> refusedWith [ "line 3" ]
              attempt (fun () -> DataColumns.numbers (TableText.parse None 2 "1 2\n3 NaN\n5 6\n").Columns[1])
              |> refusedWith [ "line 2"; "NaN" ]
          }

          test "a unit is what brackets hold, unless that is an argument or a remark" {
              for title, unitName in
                  [ "I(q) norm", ""
                    "I(q)", ""
                    "I (raw) sum", ""
                    "I (cps)", "cps"
                    "angle (deg) corrected", "deg"
                    "q (1/Ang)", "1/Å"
                    "q [A-1]", "1/Å"
                    "q (Å⁻¹)", "1/Å"
                    "q/nm**-1", "1/nm" ] do
                  Expect.equal (Quantities.plainSpelling (TableText.unitOf (Text.normalize title))) unitName title
          }

          test "2T and del are 2θ" {
              Expect.equal
                  ([ "2T"; "del (deg)"; "2T_deg"; "delay"; "B=2T"; "model" ] |> List.filter TableText.namesTwoTheta)
                  [ "2T"; "del (deg)"; "2T_deg" ]
                  "and nothing like them"
          } ]
