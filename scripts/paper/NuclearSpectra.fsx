// Nuclear spectra of the example cavity, and how far five-mode theories are from the layer formalism.
#load "../Prelude.fsx"

open XCavity.Functional
open Prelude

let angles, detunings = linspace (mrad 3.0) (mrad 8.5) 221, linspace -50.0<gamma> 50.0<gamma> 401
let fewMode count = Method.FewMode(Some [ 1..count ], Some 1)
let fitted =
    Method.Phenomenological(
        Phenomenological.fit [ 1..5 ] true WholeMap (linspace (mrad 3.0) (mrad 8.0) 251) example |> orRaise
    )
let exact = spectra Method.Layers angles detunings example
let residual method = deviation exact (spectra method angles detunings example)

claim "Spectra: largest |ΔR| with 5 ab initio modes" (largest (residual (fewMode 5))) (fun d ->
    d < largest (residual fitted))
let lastFitted = angles |> Array.findIndexBack (fun angle -> angle <= mrad 8.001)
claim
    "Spectra: with 5 phenomenological modes, in the range of their fit"
    (largest (residual fitted).[..lastFitted, *])
    (fun d -> d < 0.7)
claim "Spectra: with 5 phenomenological modes, up to 8.5 mrad" (largest (residual fitted)) (fun d -> d < 1.0)
claim "Spectra: with 30 ab initio modes" (largest (residual (fewMode 30))) (fun d -> d < 0.02)

let panel title = map title (angleAxis angles) (detuningAxis detunings)

save
    "nuclear-spectra"
    2
    [ lines
          "At the first mode"
          (detuningAxis detunings)
          "Reflectance R"
          [ for name, method in [ "layers", Method.Layers; "ab initio", fewMode 5; "phenomenological", fitted ] ->
                name, spectrum method (minimum 1 example) detunings example ]
      panel "Layer formalism" "Reflectance R" exact
      panel "Five ab initio modes" "|ΔR|" (residual (fewMode 5))
      panel "Five phenomenological modes" "|ΔR|" (residual fitted) ]
