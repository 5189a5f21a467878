module XCavity.Tests.MaterialTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Material"
        [ test "57Fe has the strength of the formula" {
              near 1e-8 (Material.parse "57Fe" |> orRaise).Resonance.Value.Strength 1.0885e-4
          }

          law "a mixture of a material with itself is that material at the summed density" (fun (a: byte) (b: byte) ->
              let iron, first, second = Material.parse "57Fe" |> orRaise, between 0.1 0.6 a, between 0.1 0.6 b
              let mixed, dense =
                  Material.mix "both" [ iron, first; iron, second ] |> orRaise,
                  Material.ofFormula "57Fe" (7.874 * (first + second)) |> orRaise
              allClose
                  1e-12
                  (amplitudes Method.Layers (mrad 2.5) detunings (Paper.single mixed))
                  (amplitudes Method.Layers (mrad 2.5) detunings (Paper.single dense))) ]
