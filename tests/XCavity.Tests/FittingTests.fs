module XCavity.Tests.FittingTests

open MathNet.Numerics.Random
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

/// A simulated rocking curve with the noise that goes with a cost.
let simulated (cost: string) (seed: int) =
    let random = Xoshiro256StarStar(seed, false)
    let normal () =
        MathNet.Numerics.Distributions.Normal.Sample(random, 0.0, 1.0)

    let draw mean =
        match cost with
        | "poisson" -> float (MathNet.Numerics.Distributions.Poisson.Sample(random, mean))
        | "chi2" -> mean + 50.0 * normal ()
        | _ -> mean * exp (0.03 * normal ())

    let entry =
        Document.ofEntries
            [ for key, value in [ "kind", "rocking"; "cost", cost; "scale", "2e4" ] -> key, Document.word value ]
    DataTable.ofColumns
        [ "angle_mrad", scanAngles
          "counts", Array.map draw scanCounts
          "error", Array.create scanAngles.Length 50.0 ]
    |> Result.bind (fun table -> MeasurementEntry.read entry table guides)
    |> orRaise

let fitted threads seed template measured =
    Fit.measurements (Work.withThreads threads Work.serial) seed measured template |> orRaise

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
        "Fitting"
        [ for cost in [ "poisson"; "chi2"; "log" ] do
              test $"one-sigma intervals of the {cost} cost cover the truth about 68 times in 100" {
                  let covered =
                      [ for seed in 1..80 do
                            let fit = fitted 1 seed guides [ simulated cost seed ]

                            for n, value in [ 0, 2.3; 1, 15.2 ] do
                                if abs (fit.Template.Parameters[n].Value - value) <= fit.Uncertainties[n] then
                                    1.0
                                else
                                    0.0 ]

                  // Three standard deviations of 160 such trials are 0.11.
                  near 0.11 (List.average covered) 0.683
              }

          test "a seed gives the same fit on any number of threads" {
              let fit threads =
                  (fitted threads 7 guides [ simulated "poisson" 1 ]).Template.Parameters
              Expect.equal (fit 4) (fit 1) "the parameters"
          }

          test "a parameter at its bound, and two that act only as their sum, are named" {
              let template =
                  family [ "top", 4.0, 2.5, 5.0; "a", 8.0, 5.0, 12.0; "b", 8.0, 5.0, 12.0 ] (fun values ->
                      guide values["top"] (values["a"] + values["b"]))
              let cautions = (fitted 1 0 template [ simulated "poisson" 1 ]).Warnings
              Expect.containsAll
                  cautions
                  [ "top ended at its lower bound, 2.5."; "The data do not fix a."; "The data do not fix b." ]
                  "cautions"
          }

          law
              "the Fano fit finds a line from its own start"
              (fun (shift: byte) (width: byte) (along: byte) (across: byte) ->
                  let line =
                      { Shift = between -40.0 40.0 shift * 1.0<gamma>
                        Width = between 2.0 80.0 width * 1.0<gamma>
                        Q = System.Numerics.Complex(between -3.0 3.0 along, between 0.2 3.0 across)
                        Scale = 0.3 }
                  let grid = linspace -100.0<gamma> 100.0<gamma> 201
                  let found = FanoFit.fit grid (Array.map (Fano.reflectance line) grid) |> orRaise
                  allClose
                      1e-4
                      [ real (float found.Shift); real (float found.Width); found.Q ]
                      [ real (float line.Shift); real (float line.Width); line.Q ])

          test "across angles, a Fano fit of the exact spectrum finds the ab initio shift and width" {
              let sample, grid = Paper.single Paper.iron57, linspace -150.0<gamma> 150.0<gamma> 601

              for angle in linspace (mrad 2.3) (mrad 2.7) 9 do
                  let line =
                      Spectra.spectrum Method.Layers angle grid sample |> Result.bind (FanoFit.fit grid) |> orRaise
                  let k = (Green.levelScheme 1 angle sample |> orRaise).Coupling[0, 0]
                  allNear
                      (0.1 + 0.01 * k.Magnitude)
                      [ float line.Shift; float line.Width ]
                      [ k.Real; 1.0 - 2.0 * k.Imaginary ]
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
          } ]
