module XCavity.Tests.IntentTests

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
        "Intent"
        [ for name, formula, density in
              [ "SS", "Cr0.25Fe0.55Ni0.2", 7.85
                "⁵⁷SS", "Cr0.25^57Fe0.55Ni0.2", 7.85
                "SS57", "Cr0.25^57Fe0.55Ni0.2", 7.85
                "Stainless Steel", "Cr0.25Fe0.55Ni0.2", 7.85
                "PP", "C3H6", 0.9
                "PS", "C8H8", 1.06
                "PVC", "C2ClH3", 1.3
                "STO", "O3SrTi", 5.12
                "quartz", "O2Si", 2.65
                "fused silica", "O2Si", 2.2
                "Diamond", "C", 3.52
                "tin", "Sn", (Elements.tryFind "Sn").Value.Density
                "TiN", "NTi", 5.4
                "CaSO4·2H2O", "CaH4O6S", 2.32
                "Fe[57]", "57Fe", 7.874
                "Fe[57]2O3", "57Fe2O3", 5.24
                "Sb[121]", "121Sb", (Elements.tryFind "Sb").Value.Density ] do
              test $"{name} is {formula}" {
                  Expect.equal
                      (Sample.parse name |> orRaise |> substrate |> makeUp)
                      (formula, density)
                      "atoms and density"
              }

          test "57SS resonates as its iron does, and SS does not" {
              // Iron atoms per volume go as the density times their share over the molar mass.
              let share = (7.85 * 0.55 / (0.55 * 55.845 + 0.25 * 51.996 + 0.2 * 58.693)) / (7.874 / 55.845)
              let strength name = (Material.parse name |> orRaise).ResonanceStrength
              near 1e-4 ((strength "57SS").Value / (strength "57Fe").Value) share
              Expect.isNone (strength "SS") "natural steel"
          }

          test "a name with several meanings says which it takes" {
              Sample.parse "Pt 3 | glass" |> orRaise |> warnsOf [ "soda-lime" ]
              yaml "{stack: PC, materials: {PC: {rel_density: 90 %}}}" |> orRaise |> warnsOf [ "polycarbonate" ]
          }

          test "every name of the table is a material, or says what it lacks" {
              for row in Embedded.rows "names.csv" do
                  for name in row[0].Split ';' do
                      if row[1] = "" then
                          Material.ofFormula name 1.0 |> refusedWith [ row[4]; "formula" ]
                      else
                          let atoms = Material.ofFormula >> (|>) 1.0 >> orRaise >> makeUp
                          Expect.equal (atoms name) (atoms row[1]) name
          }

          for typed, meant in
              [ "Si02", "SiO2"
                "Hf02", "HfO2"
                "V02", "VO2"
                "Al203", "Al2O3"
                "Bi203", "Bi2O3"
                "Mg0", "MgO"
                "H20", "H2O"
                "LiNb03", "LiNbO3"
                "AI2O3", "Al2O3"
                "CO", "'Co'"
                "SI", "'Si'"
                "NB", "'Nb'"
                "57FE", "'57Fe'"
                "sio2", "SiO2"
                "SN119", "'Sn119'"
                "SiOx", "x is a count"
                "CC", "abbreviation"
                "SOI", "abbreviation"
                "ITO", "indium tin oxide"
                "YBCO", "YBa2Cu3O7"
                "saphire", "sapphire" ] do
              test $"{typed} is refused with {meant}" {
                  Sample.parse $"Pt 2 | {typed} 20 | Si" |> refusedWith [ meant ]
              }

          test "with a density a doubtful formula stands, with a warning, and a sound one has none" {
              let warnings formula =
                  (Material.ofFormula formula 2.0 |> orRaise).Warnings |> Warning.messages

              for typed, meant in [ "CO", "'Co'"; "Al203", "Al2O3"; "CoFe204", "CoFe2O4"; "SS430", "abbreviation" ] do
                  Expect.stringContains (List.exactlyOne (warnings typed)) meant typed

              for sound in [ "C60"; "Pd105"; "Tl203"; "Fe20Ni80"; "Co40Fe40B20"; "Fe0.05Pt0.905"; "KOH"; "BN"; "LaO" ] do
                  Expect.isEmpty (warnings sound) sound
          }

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
          }

          test "signs that look like a degree are one" {
              Expect.equal (Text.normalize "0.2º 3˚ 22 A˚") "0.2° 3° 22 Å" "and a ring beside an A is Å"
          }

          for spelling in
              [ "Si(100)"
                "Si (001)"
                "Si<111>"
                "Si [110]"
                "Si{211}"
                "Si-(111)"
                "Si(111)B"
                "Si(100) wafer"
                "(100) Si"
                "Si(1 -1 0)"
                "Si(1,1,1)"
                "Si(11\u03050)" ] do
              test $"{spelling} is a substrate of silicon" {
                  let sample = Sample.parse $"Pt(111) 3 | 2 nm Fe(110) | {spelling}" |> orRaise
                  Expect.equal (films sample, (substrate sample).Name) ([ "Pt", 3.0; "Fe", 2.0 ], "Si") "the stack"
                  Expect.isEmpty sample.Warnings "nothing is in doubt"
              }

          test "a film's number in brackets stays a thickness" {
              let sample =
                  yaml "{stack: Pt(111) | pair | Si, sub_stacks: {pair: {stack: C(250) | B(120)}}}" |> orRaise
              Expect.equal (films sample) [ "Pt", 111.0; "C", 250.0; "B", 120.0 ] "the films"
              Expect.stringContains (List.exactlyOne sample.Warnings) "Miller" "only 111 is in doubt"
          }

          test "a solid ambient, or a wafer on top, gets a warning" {
              for stack in
                  [ "Si/Pt 13/C 16/air"; "Pt | C 16 | Si"; "PMMA | Si"; "MgO(001)/Fe 3/air"; "Si 0.5 mm/Pt 3/air" ] do
                  Sample.parse stack |> orRaise |> warnsOf [ "top first" ]

              for stack in [ "water | Pt 3 | Si"; "He | Pt 3 | Si"; "toluene | Si"; "Si 50 | Pt 3 | air" ] do
                  Expect.isEmpty (Sample.parse stack |> orRaise).Warnings stack
          }

          test "a grower's stack is refused with the stack in reverse" {
              Sample.parse "Si(100)/Pt 13/[C 16/Fe 1]x2/Pt 2.2"
              |> refusedWith [ "top first"; "'Pt 2.2 | 2 (Fe 1 | C 16) | Pt 13 | Si(100)'" ]
              Sample.parse "Si // Pt 13 / C 16" |> refusedWith [ "top first" ]
          }

          test "every number of a site and a resonance may carry a unit" {
              let sample =
                  yaml
                      """
stack: 57Fe
parameters: {B: 330}
materials:
  57Fe:
    resonance:
      abundance: 47.5 %
      lamb_moessbauer: 80%
      sites:
      - {weight: 70 %, magnetic_field: $B kOe, field_spread: 500 mT, field_direction: pi, isomer_shift: 0.2 mm/s}
      - {weight: 0.3, quadrupole: 48.075 neV, efg_direction: pi, isomer_shift: 11.6248 MHz, broadening: 0.097 mm s⁻¹}
"""
                  |> orRaise

              let resonance = (substrate sample).Resonance.Value
              let first, second = resonance.Sites[0].Site, resonance.Sites[1].Site
              allNear
                  1e-12
                  [ first.Weight; first.MagneticField; first.FieldSpread; first.IsomerShift ]
                  [ 0.7; 33; 0.5; 0.2 ]
              // For 57Fe, 1 mm/s is 48.075 neV or 11.6248 MHz, and γ is 0.097 mm/s.
              allNear 1e-4 [ second.Quadrupole; second.IsomerShift ] [ 1; 1 ]
              near 1e-2 (float second.Broadening) 1.0
              near 1e-12 (resonance.Strength / (Material.parse "57Fe" |> orRaise).ResonanceStrength.Value) 0.5
          }

          test "a unit of another quantity is refused" {
              yaml "{stack: 57Fe, materials: {57Fe: {resonance: {sites: [{magnetic_field: 33 mm/s}]}}}}"
              |> refusedWith [ "magnetic_field"; "kOe" ]
          }

          test "an unknown key passes with a warning inside ORSO's wrapper, and only there" {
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
