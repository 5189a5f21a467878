module XCavity.Tests.MaterialReaderTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "MaterialReader"
        [ test "every number of a site and a resonance may carry a unit" {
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
          } ]
