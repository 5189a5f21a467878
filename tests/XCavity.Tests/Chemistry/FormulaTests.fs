module XCavity.Tests.FormulaTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "Formula"
        [ test "brackets and fractions in a formula count" {
              Expect.equal (Formula.print (Formula.parse "Ca(OH)₂")) "CaO2H2" "brackets"
              Expect.equal (Formula.print (Formula.parse "Y3[57Fe]5O12")) "Y3^57Fe5O12" "an isotope inside"
              Expect.equal (Formula.tryDensity (Formula.parse "Fe20Ni80")) (Some 8.7) "permalloy in per cent"
          }

          lawOf 2000 "any text is a formula or an error, and a formula prints as it reads" (fun picks noise ->
              let text =
                  salad
                      [ "Fe"
                        "C"
                        "O"
                        "H"
                        "Xx"
                        "57"
                        "2"
                        "0.5"
                        "0"
                        "("
                        ")"
                        "["
                        "]"
                        "^"
                        "-"
                        "."
                        "⁵⁷"
                        "Si"
                        "60" ]
                      (List.truncate 2 picks)
                      noise

              match attempt (fun () -> Formula.parse text) with
              | Ok atoms -> Formula.parse (Formula.print atoms) = atoms
              | Error error -> error.Message.Contains "formula")

          for typed, atoms in
              [ "FeSO4.7H2O", "FeSO11H14"
                "57FeSO₄ • 7 H₂O", "57FeSO11H14"
                "K4[Fe(CN)6].3H2O", "K4FeC6N6H6O3"
                "CuSO4 x 5H2O", "CuSO9H10"
                "CaSO4.0.5H2O", "CaSO4.5H"
                "3Al2O3·2SiO2", "Al6O13Si2"
                "Ca0.5H2O", "Ca0.5H2O" ] do
              test $"{typed} has the atoms {atoms}" { Expect.equal (Formula.print (Formula.parse typed)) atoms "atoms" }

          test "a formula that looks like a name or a hydrate is written so that it reads back" {
              for formula in [ "P1S1"; "(C2.5)H2(O)"; "57SS"; "glass"; "(H10)2" ] do
                  let sample = Sample.create [] (Bulk(Material.ofFormula formula 2.0 |> orRaise, 0.0<nm>)) |> orRaise
                  let again = SampleReader.read (SampleReader.newReading Map.empty) (SampleWriter.write sample)
                  Expect.equal (makeUp (substrate again)) (makeUp (substrate sample)) formula
          } ]
