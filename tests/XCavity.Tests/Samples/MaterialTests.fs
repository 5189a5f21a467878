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

          test "a mixture takes no resonance or sites, and its part does" {
              let steel part =
                  Material.mix "steel" [ part, 0.5; Paper.carbon, 0.5 ] |> orRaise
              let shifted = [ { Site.unsplit with IsomerShift = 0.7 } ]
              steel Paper.iron |> Material.withStrength "57Fe" 1e-5 |> refusedWith [ "one of its parts" ]
              let resonant = Paper.iron |> Material.withStrength "57Fe" 1e-5 |> orRaise
              steel resonant |> Material.withSites shifted |> refusedWith [ "its resonant part" ]
              let reflection part (detuning: float<gamma>) =
                  amplitudes Method.Layers (mrad 2.5) [| detuning |] (Paper.single (steel part))
              // A shift of v moves the line by E·v/c, which is 10.3 γ for 1 mm/s.
              let moved = 0.7 * 14412.5 / 2.99792458e11 / 4.66e-9 * 1.0<gamma>
              allClose
                  2e-2
                  (reflection (resonant |> Material.withSites shifted |> orRaise) moved)
                  (reflection resonant 0.0<gamma>)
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
