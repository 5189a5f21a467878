module XCavity.Tests.EstimateTests

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Estimate"
        [ test "angles in any order keep their places under a divergence" {
              let angles = [ 3.0; 2.45; 5.0; 2.55; 2.45 ]
              let beam = XCavity.Beam(Divergence = XCavity.Angle.FromMilliradians 0.1)
              allNear
                  2e-6
                  (unsplitFacade.RockingCurve(XCavity.AngleGrid.FromMilliradians angles, beam = beam).Reflectance)
                  (List.map (blurredReflectance 0.1) angles)
          }

          test "a measurement's divergence is a FWHM in mrad" {
              let angles = [ 2.3..0.05..2.7 ]

              let measurement =
                  XCavity.Measurement(
                      XCavity.MeasurementKind.Rocking,
                      rockingData angles (List.map (blurredReflectance 0.1) angles),
                      DivergenceMilliradians = Nullable(XCavity.Setting.Of "spread"),
                      Cost = Nullable XCavity.Cost.Log
                  )

              let fit =
                  XCavity.SampleModel([ free "spread" 0.2 0.02 0.3 ], fun _ -> unsplitFacade).Fit [ measurement ]
              near 1e-5 fit.Model.Parameters[0].Value 0.1
          }

          test "the Poisson cost counts empty bins" {
              // The likeliest constant is the mean.
              let counts = [ 0.0; 4.0; 0.0; 1.0; 7.0; 0.0 ]

              let measurement =
                  XCavity.Measurement(
                      XCavity.MeasurementKind.Rocking,
                      rockingData [ 1.0 .. 6.0 ] counts,
                      Scale = Nullable(XCavity.Setting.op_Implicit 0.0),
                      Background = Nullable(XCavity.Setting.Of "level")
                  )

              let fit = XCavity.SampleModel([ free "level" 5.0 0.1 10.0 ], fun _ -> unsplitFacade).Fit [ measurement ]
              near 1e-5 fit.Model.Parameters[0].Value 2.0
              near 1e-9 fit.Cost (counts |> List.averageBy (fun y -> 2.0 * (2.0 - y + log ((y / 2.0) ** y))))
          }

          test "the errors of a Fano fit are those of its normal equations" {
              let truth, grid, noise = [| 4.0; 18.0; -0.7; 1.3; 0.2 |], linspace -100.0 100.0 401, 1e-4

              let line (p: float[]) at =
                  let epsilon = (at - p[0]) / (0.5 * p[1])
                  p[4] * abs2 (Complex(p[2] + epsilon, p[3])) / (1.0 + epsilon * epsilon)

              let slope row n =
                  let moved step = line (Array.updateAt n (truth[n] + step) truth) grid[row]
                  (moved 1e-6 - moved -1e-6) / 2e-6 / noise

              let jacobian = Matrix<float>.Build.Dense(grid.Length, 5, slope)
              let expected = (jacobian.Transpose() * jacobian).Inverse().Diagonal().PointwiseSqrt()
              let ratios (fit: XCavity.FanoFit) = Seq.map2 (/) fit.Uncertainties expected
              let axis = XCavity.DetuningGrid.FromLinewidths grid
              let weighted = XCavity.FanoFit.Of(axis, Array.map (line truth) grid, Array.create grid.Length noise)
              allNear 1e-3 (ratios weighted) (Array.create 5 1.0)

              // No smooth line takes up a zigzag, so that is the scatter, with five degrees of freedom fewer.
              let zigzag = grid |> Array.mapi (fun n at -> line truth at + pown -1.0 n * noise)
              allNear 1e-3 (ratios (XCavity.FanoFit.Of(axis, zigzag))) (Array.create 5 (sqrt (401.0 / 396.0)))
          }

          test "a design finds the lowest shift that the reference has" {
              let model =
                  XCavity.SampleModel(
                      [ free "top" 4.0 0.0 8.0; free "upper" 20.5 1.0 40.0; free "lower" 20.5 1.0 40.0 ],
                      fun p -> XCavity.Sample.FromCore(Reference.family Paper.iron57 p["top"] p["upper"] p["lower"])
                  )
              let design = model.Design([ XCavity.Goal.Minimize "shift_1_1" ], XCavity.AngleRange.Parse "2.4:6")
              near 0.176 design.Values[0] -32.1414
          } ]
