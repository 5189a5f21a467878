module XCavity.Tests.CompoundTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

[<Tests>]
let tests =
    testList
        "Compound"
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
          } ]
