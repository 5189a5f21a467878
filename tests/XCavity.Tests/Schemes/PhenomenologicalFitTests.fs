module XCavity.Tests.PhenomenologicalFitTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Waves

let angles = linspace (mrad 3.0) (mrad 8.0) 126

let exact = [ for angle in angles -> abs2 (fst (Textbook.parratt false None angle Paper.example)) ]

let fit heuristics method =
    Phenomenological.fit [ 1..5 ] heuristics method angles Paper.example |> orRaise

let deviation model =
    distance
        (complexes [ for angle in angles -> abs2 (Phenomenological.reflection Paper.example.Energy angle model) ])
        (complexes exact)

[<Tests>]
let tests =
    testList
        "PhenomenologicalFit"
        [ test "five modes fit the example's rocking curve, and better with the heuristic factors" {
              let withFactors, without = deviation (fit true FieldScale), deviation (fit false FieldScale)
              Expect.isLessThan withFactors 0.025 "with them"
              Expect.isGreaterThan without (1.5 * withFactors) "without them"
          }

          test "couplings fitted by FieldScale follow the field, at about the ab initio size" {
              let g = (fit true FieldScale).Strengths[0]
              let fields =
                  [ for n in 1..5 ->
                        (field (LayerFormalism.rockingMinimum n Paper.example |> orRaise) None [ 14.25 ] Paper.example)
                            .[0].Magnitude ]
              allNear 1e-9 [ for x in g -> abs (x / g[0]) ] [ for e in fields -> e / fields[0] ]
              // In the middle, sin(nπz/L) is 1, −1 and 1 for the first, the third and the fifth mode.
              Expect.equal [ for n in [ 2; 4 ] -> sign (g[n] / g[0]) ] [ -1; 1 ] "the signs are those of the modes"
              // In the middle of the cavity g² = S·t·φ²/2, in units of γω.
              near 0.35 (g[0] / sqrt (0.000110795 * 0.5 / 28.5)) 1.0
          }

          for method in [ FirstMode; WholeMap ] do
              test $"couplings fitted by {method} give the spectrum at the first mode" {
                  let at method =
                      Spectra.spectrum method (mrad 4.101) detunings Paper.example |> orRaise
                  allNear 0.06 (at (Method.Phenomenological(fit true method))) (at Method.Layers)
              } ]
