/// Designs under requirements, from several seeds, against a grid.
module XCavity.Tests.GoalSearchTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

let designed seed (low: float, high: float) goals template =
    Design.run Work.serial seed Theory.green (AngleChoice.between (low * 1.0<mrad>) (high * 1.0<mrad>)) goals template
    |> orRaise

[<Tests>]
let tests =
    testList
        "GoalSearch"
        [ test "every seed finds the largest shift of a dark cavity, on its narrow first mode, and beats a grid there" {
              let grid =
                  [ for top in linspace 1.4 1.7 7 do
                        for upper in linspace 30.0 34.0 5 do
                            let sample = wideGuide top upper 40.0
                            for angle in linspace (mrad 2.22) (mrad 2.235) 301 do
                                if parrattReflectance None (1e3 * float angle) sample <= 0.1 then
                                    (Green.levelScheme 1 angle sample |> orRaise).Coupling[0, 0].Real ]
                  |> List.max
              let found =
                  [ for seed in 1..2 ->
                        designed seed (2.2, 6.0) [ Goal.maximize "shift_1_1"; Goal.atMost "R0" 0.1 ] wideGuides ]
              for design in found do
                  Expect.isTrue design.IsReached "the bound holds"
                  Expect.isGreaterThanOrEqual design.Values[0] grid "the design"
                  near 0.005 design.Values[0] found.Head.Values[0]
              Expect.isGreaterThan grid (0.8 * found.Head.Values[0]) "the grid comes near"
          }

          test "a bound from below and a target hold against the aim, where a scan has them" {
              let scan =
                  [| for angle in linspace (mrad 2.4) (mrad 2.55) 3001 ->
                         (Green.levelScheme 1 angle (guide 2.3 16.0) |> orRaise).Coupling[0, 0] |]
              let widest =
                  scan |> Seq.filter (fun k -> k.Real >= 5.0) |> Seq.map (fun k -> -2.0 * k.Imaginary) |> Seq.max
              for bound in [ Goal.atLeast; Goal.target ] do
                  let found =
                      designed
                          0
                          (2.4, 2.55)
                          [ Goal.maximize "decay_1_1"; bound "shift_1_1" 5.0 ]
                          (family [] (fun _ -> guide 2.3 16.0))
                  allNear 0.15 found.Values [ widest; 5.0 ]
          }

          test "a search that gains to its end says so" {
              let calls = ref 0.0
              let rising _ _ =
                  calls.Value <- calls.Value + 1.0
                  Ok(floor (calls.Value / 100.0))
              let codes goal =
                  (designed 0 (2.4, 2.55) [ goal ] (family [] (fun _ -> guide 2.3 16.0))).WarningDetails
                  |> List.map _.Code
              Expect.contains
                  (codes (Goal.maximize "calls" |> Goal.measuredBy rising))
                  "search-not-settled"
                  "the warning"
              Expect.isEmpty (codes (Goal.maximize "decay_1_1")) "one that has settled"
          } ]
