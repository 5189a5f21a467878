// The appendix: three ways to fit the phenomenological couplings, against 5 and 20 ab initio modes.
#load "../Prelude.fsx"

open XCavity.Functional
open Prelude

let angles, detunings = linspace (mrad 3.0) (mrad 8.0) 251, linspace -50.0<gamma> 50.0<gamma> 301
let fitted how =
    Method.Phenomenological(Phenomenological.fit [ 1..5 ] true how angles example |> orRaise)

// Each with the largest |ΔR| that it may have at the first mode.
let methods =
    [ "fit method 1", fitted FieldScale, 0.08
      "fit method 2", fitted FirstMode, 0.005
      "fit method 3", fitted WholeMap, 0.04
      "5 ab initio modes", Method.FewMode(Some [ 1..5 ], Some 1), 0.04
      "20 ab initio modes", Method.FewMode(Some [ 1..20 ], Some 1), 0.005 ]

let shares = Quasimodes.between (mrad 3.0) (mrad 8.5) example |> orRaise |> List.map _.Outcoupling
claim "Appendix: the least κ_R/κ that the residues of modes 2 to 5 ask for" (List.min shares.Tail) (fun x -> x > 1.0)

let exact = spectra Method.Layers angles detunings example
let atFirstMode method = spectrum method (minimum 1 example) detunings example
let panel title = map title (angleAxis angles) (detuningAxis detunings)

save
    "fit-methods"
    3
    [ for name, method, most in methods do
          let values = spectra method angles detunings example
          claim
              $"Appendix, {name}: largest |ΔR| at the first mode"
              (Array.max (apart (atFirstMode method) (atFirstMode Method.Layers)))
              (fun d -> d < most)
          claim
              $"Appendix, {name}: mean |ΔR| over the map"
              (deviation exact values |> Seq.cast<float> |> Seq.average)
              (fun d -> d < 0.035)
          panel name "Reflectance R" values
          panel name "|ΔR|" (deviation exact values)
          panel name "log₁₀ |ΔR|" (deviation exact values |> Array2D.map (max 1e-5 >> log10)) ]

// Both panels have the same curves, so that each has one style.
let slices () =
    [ "layers", atFirstMode Method.Layers
      for name, method, _ in methods do
          name, atFirstMode method ]

save
    "fit-methods-slice"
    2
    [ lines "At the first mode" (detuningAxis detunings) "Reflectance R" (slices ())
      lines
          "At the first mode"
          (detuningAxis detunings)
          "|ΔR|"
          [ for name, values in slices () -> name, apart values (atFirstMode Method.Layers) ] ]
