module XCavity.Tests.DesignTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

let design threads goals =
    Design.run
        (Work.withThreads threads Work.serial)
        0
        Theory.green
        (AngleChoice.between 2.2<mrad> 4.0<mrad>)
        goals
        guides
    |> orRaise

[<Tests>]
let tests =
    testList
        "Design"
        [ test "a design finds the lowest shift that the reference has" {
              let model =
                  XCavity.SampleModel(
                      [ free "top" 4.0 0.0 8.0; free "upper" 20.5 1.0 40.0; free "lower" 20.5 1.0 40.0 ],
                      fun p -> XCavity.Sample.FromCore(Reference.family Paper.iron57 p["top"] p["upper"] p["lower"])
                  )
              let design = model.Design([ XCavity.Goal.Minimize "shift_1_1" ], XCavity.AngleRange.Parse "2.4:6")
              near 0.176 design.Values[0] -32.1414
          }

          test "the largest superradiance beats every point of a grid, on any number of threads" {
              let decay top upper angle =
                  -2.0 * (Green.levelScheme 1 angle (guide top upper) |> orRaise).Coupling[0, 0].Imaginary
              let grid =
                  [ for top in 1.0..1.0..5.0 do
                        for upper in 10.0..3.0..25.0 do
                            for angle in linspace (mrad 2.2) (mrad 3.0) 161 -> decay top upper angle ]
              let best = design 1 [ Goal.maximize "decay_1_1" ]
              Expect.isGreaterThanOrEqual (fst best.Reached[0]) (List.max grid) "the design"
              Expect.equal (design 3 [ Goal.maximize "decay_1_1" ]).Reached best.Reached "the same on three threads"
          }

          test "targets are hit, and the sensitivity is the change for 0.1 nm" {
              let found =
                  design 2 [ Goal.target "shift_1_1" 5.0; Goal.target "decay_1_1" 20.0; Goal.atLeast "drive_1" 1.0 ]
              let top, upper = found.Template.Parameters[0].Value, found.Template.Parameters[1].Value
              let k top =
                  (Green.levelScheme 1 found.Scheme.Angle (guide top upper) |> orRaise).Coupling[0, 0]
              close 1e-6 (k top) (System.Numerics.Complex(5.0, -10.0))
              near
                  1e-6
                  (found.Sensitivity[0, 0])
                  (max (abs ((k (top + 0.1)).Real - 5.0)) (abs ((k (top - 0.1)).Real - 5.0)))
          }

          test "a bound holds against the aim" {
              let found = design 2 [ Goal.maximize "decay_1_1"; Goal.atMost "drive_1" 2.0 ]
              Expect.isLessThanOrEqual (LevelScheme.drive Polarization.sigma found.Scheme).[0].Magnitude 2.0 "the drive"
              Expect.isLessThan
                  (fst found.Reached[0])
                  (fst (design 2 [ Goal.maximize "decay_1_1" ]).Reached[0])
                  "at a price"
          }

          test "a target out of reach is called that, and comes as near as the maximum" {
              let found = design 2 [ Goal.target "decay_1_1" 1000.0 ]
              Expect.exists found.Warnings (fun line -> line.Contains "out of reach") "the advice"
              near 0.01 (fst found.Reached[0]) (fst (design 2 [ Goal.maximize "decay_1_1" ]).Reached[0])
          }

          test "a design over materials takes the best of a plain search of each, and ranks the others" {
              let stack (cladding: string) = $"{cladding} 3 | C 16 | 57Fe 0.6 | C 16 | Pt"
              let widest (cladding: string) =
                  let sample = Sample.parse (stack cladding) |> orRaise
                  linspace (mrad 2.4) (mrad 2.55) 1501 |> Array.map (fun angle -> decayOf angle sample) |> Array.max
              let ranked = [ "Pt"; "Pd"; "Ni" ] |> List.sortByDescending widest
              let found =
                  Template.parse [ Parameter.material "cap" [ "Pt"; "Pd"; "Ni" ] ] (stack "$cap")
                  |> orRaise
                  |> grown Growth.ideal (AngleChoice.between 2.4<mrad> 2.55<mrad>)
              let all = found :: found.Alternatives
              Expect.equal
                  [ for each in all -> each.Template.Parameters.Head.Material.Value ]
                  ranked
                  "the order is the same"
              allNear 1e-3 [ for each in all -> each.Values.Head ] (List.map widest ranked)
          } ]
