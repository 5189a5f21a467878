module XCavity.Tests.FanoFitTests

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "FanoFit"
        [ test "the errors of a Fano fit are those of its normal equations" {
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

          lawOf
              25
              "a line with no background is a Lorentzian with its peak"
              (fun (shift: byte) (width: byte) (seed: byte) ->
                  let centre = between -40.0 40.0 shift
                  let fwhm = between 8.0 60.0 width
                  let grid = linspace -100.0<gamma> 100.0<gamma> 201
                  let truth = grid |> Array.map (fun at -> 0.6 / (1.0 + (2.0 * (float at - centre) / fwhm) ** 2.0))
                  // A slightly negative baseline, as noise gives half of the time.
                  let fit =
                      FanoFit.estimate
                          grid
                          (truth |> Array.mapi (fun i y -> y - 1e-4 + 1e-3 * pown -1.0 (i + int seed)))
                          None
                      |> orRaise
                  allNear 0.06 [ float fit.Line.Shift; float fit.Line.Width ] [ centre; fwhm ]
                  allNear 3e-4 (Array.map (Fano.reflectance fit.Line) grid) truth
                  Expect.equal
                      (fit.HasBackground, [ for each in fit.WarningDetails -> each.Code ])
                      (false, [ "no-background" ])
                      "it says so")

          test "a Lorentzian's table has its peak, with the error of its normal equations" {
              let grid = linspace -100.0 100.0 201
              let shape at = 1.0 / (1.0 + (at / 10.0) ** 2.0)
              let table =
                  XCavity.FanoFit
                      .Of(
                          XCavity.DetuningGrid.FromLinewidths grid,
                          Array.map (shape >> (*) 0.6) grid,
                          Array.create 201 0.01
                      )
                      .ToTable()
              Expect.sequenceEqual (nonNull table["name"].Labels) [ "shift"; "width"; "peak" ] "the rows"
              allNear 1e-7 (table["value"].ToArray()) [ 0.0; 20.0; 0.6 ]
              // The peak and the width are correlated: over an endless axis, the peak's variance is 4σ²/(π·half width).
              near 1e-5 (table["uncertainty"][2]) (0.01 * sqrt (4.0 / (System.Math.PI * 10.0)))
          }

          test "near critical coupling an asymmetric line keeps its real q, though its background is fitted below 0" {
              let grid = linspace -100.0<gamma> 100.0<gamma> 201
              let line = { Shift = 3.0<gamma>; Width = 20.0<gamma>; Q = real -100.0; Scale = 5e-5 }
              let fit =
                  FanoFit.estimate grid (grid |> Array.map (fun at -> Fano.reflectance line at - 1e-4)) None
                  |> orRaise
              close 2.0 fit.Line.Q line.Q
              FanoFit.fit grid (grid |> Array.map (fun at -> Fano.reflectance line at - 0.02))
              |> refusedWith [ "below 0" ]
          }

          test "counts have Poisson's errors, and noise is not called a line" {
              let grid = linspace -100.0<gamma> 100.0<gamma> 101
              let means = grid |> Array.map (fun at -> 2000.0 + 1e6 / (1.0 + (float at / 10.0) ** 2.0))
              let errorsOf signal errors =
                  (FanoFit.estimate grid signal errors |> orRaise).Uncertainties[..1]
              allNear
                  1e-3
                  (Array.map2 (/) (errorsOf (Array.map round means) None) (errorsOf means (Some(Array.map sqrt means))))
                  [ 1.0; 1.0 ]
              let spike = Array.init 101 (fun i -> if i = 30 then 560.0 else 500.0 + 10.0 * pown -1.0 i)
              warns "may be noise" (FanoFit.estimate grid spike None |> orRaise).Warnings
          }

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
          } ]
