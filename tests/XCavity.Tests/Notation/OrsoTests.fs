module XCavity.Tests.OrsoTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

let orso (model: string) : Result<Sample, InputError> = yaml ("sample: {model: {" + model + "}}")

let header (model: string) (probe: string) (wavelength: string) : Result<Sample, InputError> =
    yaml
        $"""
data_source:
  sample: {{model: {{{model}}}}}
  experiment: {{probe: {probe}}}
  measurement: {{instrument_settings: {{wavelength: {{{wavelength}, unit: angstrom}}}}}}
"""

[<Tests>]
let tests =
    testList
        "Orso"
        [ test "an unknown key passes with a warning inside ORSO's wrapper, and only there" {
              orso "stack: air | Si, extra: 1, materials: {Si: {mass_densty: 2}}"
              |> orRaise
              |> warnsOf [ "'extra'"; "Did you mean 'mass_density'" ]
              yaml "{stack: Si, extra: 1}" |> refusedWith [ "'extra'" ]
              yaml "{sample: {model: {stack: Si}}, energy: 8}" |> refusedWith [ "'energy'"; "under model" ]
          }

          test "a sub-stack is like another but for its changes" {
              let sample =
                  orso "stack: air | b | Si, sub_stacks: {a: {stack: Pt 1 | C 2}, b: {like: a, but: {repetitions: -1}}}"
                  |> orRaise
              Expect.equal (films sample, sample.Warnings) ([ "C", 2.0; "Pt", 1.0 ], []) "a in reverse"
              orso "stack: a | Si, sub_stacks: {a: {like: a}}" |> refusedWith [ "itself" ]
              orso "stack: a | Si, sub_stacks: {a: {like: z}}" |> refusedWith [ "'z' is no sub-stack" ]
          }

          test "a class that is not supported is named as the cause" {
              yaml "{stack: ramp 5 | Si, sub_stacks: {ramp: {slope: 1, sub_stack_class: Ramp}}}"
              |> refusedWith [ "sub_stack_class 'Ramp'" ]
          }

          test "ORSO's half spaces are no films, whatever their thickness" {
              for stack, ambient in
                  [ "H2O 10 | Pt 3 | Si 100", "H2O"; "air 5 | Pt 3 | Si", "vacuum"; "Si 9 | Pt 3 | D2O", "Si" ] do
                  let sample = orso $"stack: {stack}" |> orRaise
                  Expect.equal (sample.Ambient.Name, films sample) (ambient, [ "Pt", 3.0 ]) stack

              let bare = orso "stack: Pt 3 | Si" |> orRaise
              Expect.equal (films bare) [ "Pt", 3.0 ] "a film without its air stays one"
              warnsOf [ "air |" ] bare
          }

          test "a lightly doped element in ORSO's model has its host's density" {
              let sample = orso "stack: air | m, materials: {m: {formula: FeC0.005}}" |> orRaise
              Expect.equal (snd (makeUp (substrate sample))) 7.874 "iron's"
              warnsOf [ "takes that of Fe" ] sample
          }

          test "a header's wavelength sets the energy, unless it is the resonance's or the model has its own" {
              let energy model wavelength = float (header model "x-ray" wavelength |> orRaise).Energy
              near 1e-5 (energy "stack: air | Pt" "magnitude: 1.5406") (12.3984198 / 1.5406)
              near 1e-5 (energy "stack: air | 57Fe" "magnitude: 1.5406") (12.3984198 / 1.5406)
              Expect.equal (energy "stack: air | 57Fe" "magnitude: 0.86") 14.4125 "the resonance"
              Expect.equal (energy "stack: air | Pt, energy: 10" "magnitude: 1.5406") 10.0 "the model's"
              header "stack: air | 57Fe" "x-ray" "magnitude: 1.5406"
              |> orRaise
              |> warnsOf [ "All else is at the resonance" ]
              let spectrum = Spectra.spectrum Method.Layers (mrad 3.0) detunings >> orRaise
              Expect.equal
                  (header "stack: air | 57Fe" "x-ray" "magnitude: 1.5406" |> orRaise |> spectrum)
                  (header "stack: air | 57Fe" "x-ray" "magnitude: 0.86" |> orRaise |> spectrum)
                  "a spectrum is on resonance"
              header "stack: air | Pt" "x-ray" "min: 1, max: 2" |> orRaise |> warnsOf [ "no single wavelength" ]
          }

          test "a neutron file's formulas hold with a warning, and its slds are refused" {
              let sample = header "stack: air | Pt" "neutron" "magnitude: 4.7" |> orRaise
              warnsOf [ "neutron" ] sample
              Expect.equal sample.Energy 14.4125<keV> "the neutrons' wavelength is not used"
              header "stack: air | m, materials: {m: {sld: 2e-6}}" "neutron" "magnitude: 4.7"
              |> refusedWith [ "neutron" ]
          } ]
