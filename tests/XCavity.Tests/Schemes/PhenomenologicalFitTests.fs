module XCavity.Tests.PhenomenologicalFitTests

open System.Numerics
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
              let g = (fit true FieldScale).ComplexCouplings
              let fields =
                  [ for n in 1..5 ->
                        (field (LayerFormalism.rockingMinimum n Paper.example |> orRaise) None [ 14.25 ] Paper.example)[0] ]
              allClose 1e-6 [ for n in 0..4 -> g[0, n] / g[0, 0] ] [ for e in fields -> e / fields[0] ]
              // In the middle of the cavity g² = S·t·φ²/2, in units of γω.
              close 0.35 (g[0, 0] / sqrt (0.000110795 * 0.5 / 28.5)) Complex.One
          }

          test "in a single mode the couplings are real, with opposite signs on the two sides of a node" {
              // The second mode has its one node in the middle of the guide.
              let sample = Paper.twoLayers (Paper.iron57, Paper.iron57) 16.0 16.0
              let model = Phenomenological.fit [ 2 ] true WholeMap [||] sample |> orRaise
              for l in 0..1 do
                  close 1e-15 model.ComplexCouplings[l, 0] (real model.Couplings[l, 0])
              Expect.isLessThan (model.Couplings[0, 0] * model.Couplings[1, 0]) 0.0 "the signs differ"
          }

          for method, most in [ FieldScale, 0.08; FirstMode, 0.005; WholeMap, 0.04 ] do
              test $"couplings fitted by {method} give the spectrum at the first mode to {most}" {
                  let first, fine = mrad 4.1013, linspace -50.0<gamma> 50.0<gamma> 301
                  for count in [ 126; 251 ] do
                      let model =
                          Phenomenological.fit [ 1..5 ] true method (linspace (mrad 3.0) (mrad 8.0) count) Paper.example
                          |> orRaise
                      allNear
                          most
                          (Spectra.spectrum (Method.Phenomenological model) first fine Paper.example |> orRaise)
                          [ for at in fine -> parrattReflectance (Some(float at)) 4.1013 Paper.example ]
              } ]
