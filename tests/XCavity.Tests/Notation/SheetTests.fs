module XCavity.Tests.SheetTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let private cells (table: DataTable) =
    [ for column in table.Columns -> column.Title, List.ofArray column.Cells ]

let private workbook comma (rows: objnull list list) =
    DataTable.ofCells "book" comma 2 [| for i, row in List.indexed rows -> i + 1, Array.ofList row |]

[<Tests>]
let tests =
    testList
        "Sheet"
        [ test "a semicolon marks a comment, unless it parts the cells" {
              for text in
                  [ "; made on 3 4 2020\n; x y\n1 2\n; 7 8\n3 4 ; checked\n5 6\n"
                    ";x\ty\n1\t2\n3\t4\n5\t6\n"
                    "; a remark\nx;y\n1;2\n; one more\n3;4\n5;6\n"
                    ";x;y\n1;2\n3;4\n5;6\n" ] do
                  Expect.equal (cells (TableText.parse None 2 text)) [ "x", [ 1; 3; 5 ]; "y", [ 2; 4; 6 ] ] text
              Expect.equal
                  (List.map fst (cells (TableText.parse None 2 ";x;y\n0;1;2\n1;3;4\n")))
                  [ "column_1"; "x"; "y" ]
                  "pandas leaves its index unnamed"
          }

          test "a workbook's cells stay cells, with decimal commas in its text beside true numbers" {
              let table =
                  workbook None [ [ "the angle"; "a, b" ]; [ "0,1"; 1.25 ]; [ 0.125; 1250.0 ]; [ "1,250"; "7" ] ]
              Expect.equal
                  (cells (orRefuse table))
                  [ "the angle", [ 0.1; 0.125; 1.25 ]; "a, b", [ 1.25; 1250.0; 7.0 ] ]
                  "each is read by itself"
          }

          test "text that a workbook leaves in doubt is refused, and the decimal mark settles it" {
              let rows: objnull list list = [ [ 0.5; "1,250" ]; [ 0.75; "3,500" ] ]
              workbook None rows |> refusedWith [ "1,250"; "--decimal" ]
              Expect.equal (orRefuse (workbook (Some true) rows)).Columns[1].Cells [| 1.25; 3.5 |] "comma"
              Expect.equal (orRefuse (workbook (Some false) rows)).Columns[1].Cells [| 1250; 3500 |] "point"
          }

          test "a first row with text in it does not vanish" {
              for first in [ [ box 0.1; "over"; "over" ]; [ "first"; "over"; box 3.0 ] ] do
                  let table =
                      workbook None [ [ "x"; "y"; "e" ]; first; [ 0.2; 9.0; 3.0 ]; [ 0.3; 4.0; 2.0 ] ] |> orRefuse
                  Expect.equal (List.head (cells table)) ("x", [ 0.2; 0.3 ]) "the header is the one above it"
                  Expect.stringContains (List.exactlyOne table.Warnings) "line 2" "it is named"
          } ]
