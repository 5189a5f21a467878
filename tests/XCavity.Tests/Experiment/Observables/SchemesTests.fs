module XCavity.Tests.SchemesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Schemes"
        [ test "equal sites, sites of weight 0 and empty layers add only dark poles" {
              let plain = Paper.single Paper.iron57
              let k = (Green.levelScheme 1 (mrad 2.5) plain |> orRaise)[0, 0]
              for sample, count in
                  [ withSites (List.replicate 4 Site.unsplit) plain, 4
                    withSites
                        [ Site.unsplit; { Site.unsplit with Weight = 0.0 }; { Site.unsplit with Weight = 0.0 } ]
                        plain,
                    3
                    Sample.create (layer Paper.iron57 0.0 :: layer Paper.iron57 0.0 :: plain.Layers) plain.Substrate
                    |> orRaise,
                    3 ] do
                  allNear
                      1e-10
                      ((run "poles" [ "angle", "2.5" ] sample)["width_gamma"])
                      (1.0 - 2.0 * k.Imaginary :: List.replicate (count - 1) 1.0)
          }

          test "a scheme's default angles shrink with its size, and a huge one names its levels" {
              let periods = Sample.parse "30 (C 2 | 57Fe 1) | Si" |> orRaise |> magnetized
              Expect.equal (run "scheme" [] periods).Shape [ 1 ] "one angle"
              let spread = Paper.single Paper.iron57 |> withSites [ { alphaIron with FieldSpread = 2.0 } ]
              tried "scheme" [] spread |> refusedWith [ "810 levels"; "--angle" ]
          }

          test "the Lamb shifts of split lines share out that of the unsplit line, whatever their positions" {
              let columns field =
                  Map(numbersOf (calculated "scheme" (guideFile field []) [ "angle", "2.4" ] |> orRaise))
              let split = columns 33.0
              let unsplit = columns 0.0
              // The strengths of all lines add up to 1 for σ and 1 for π.
              near
                  1e-9
                  (List.sum [ for level in 1..6 -> split[$"lamb_shift_{level}"].Head ])
                  (2.0 * unsplit["shift_1_1"].Head)
              for level in 1..6 do
                  near
                      1e-9
                      (split[$"lamb_shift_{level}"].Head / split[$"decay_{level}_{level}"].Head)
                      (unsplit["shift_1_1"].Head / unsplit["decay_1_1"].Head)
              Expect.isFalse (unsplit.ContainsKey "lamb_shift_1") "an unsplit line needs no such column"
          } ]
