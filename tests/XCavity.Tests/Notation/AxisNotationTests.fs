module XCavity.Tests.AxisNotationTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "AxisNotation"
        [ test "a decimal comma and first:step:last are pointed out" {
              for text, words in
                  [ "0,2deg", "0.2"
                    "14,4keV", "14.4"
                    "1:1:6", "1:6:6"
                    "2:0.5:6", "2:6:9"
                    "-50:1:50", "-50:50:101" ] do
                  warns words (AxisText.doubts text)
              for text in [ "2:6:401"; "-50:50:400"; "0:100:1000"; "2.5,3"; "1,2,5"; "2;3"; "0,1:0,5:11" ] do
                  Expect.isEmpty (AxisText.doubts text) text
              warns "comma" (run "rocking" [ "angle", "0,2deg" ] Paper.eit).Warnings
          }

          lawOf 1000 "any text is an axis or an error" (fun picks noise ->
              answers
                  (AxisText.angles AxisText.noFiles None >> orRefuse)
                  (salad
                      [ "2"; "6.5"; ":"; ","; "-"; "deg"; "e"; "1e400"; "401"; " "; "°"; ";" ]
                      (List.truncate 2 picks)
                      noise)) ]
