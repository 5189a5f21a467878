module XCavity.Tests.ElementsTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Elements"
        [ for formula, density, energy, delta, beta in
              [ "Pt", 21.45, 14.4125, 1.603560893049e-05, 2.563533128578e-06
                "C", 2.26, 14.4125, 2.258777358044e-06, 1.375500910642e-09
                "Fe2O3", 5.24, 8.048, 1.555201602454e-05, 1.374696858193e-06
                "Ni", 8.9, 67.418, 3.882735367666e-07, 1.452710624263e-09 ] do
              test $"δ and β of {formula} are xraylib's" {
                  let d, b =
                      Material.ofFormula formula density
                      |> Result.bind (Material.opticalConstants (energy * 1.0<keV>))
                      |> orRaise
                  near 0.01 (d / delta) 1.0
                  near 0.1 (b / beta) 1.0
              }

          test "the K edge of iron stays sharp" {
              let beta energy =
                  Material.parse "Fe" |> Result.bind (Material.opticalConstants energy) |> orRaise |> snd
              Expect.isGreaterThan (beta 7.12<keV> / beta 7.1<keV>) 6.0 "the jump lies within 20 eV"
          } ]
