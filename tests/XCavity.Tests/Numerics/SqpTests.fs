/// Constrained minima in closed form.
module XCavity.Tests.SqpTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let minimum (compute: float[] -> float[]) (start: float[]) =
    Sqp.minimize Work.serial { Step = 1e-8; Iterations = 300; Tolerance = 1e-13; Price = 3.0 } compute start

[<Tests>]
let tests =
    testList
        "Sqp"
        [ test "a plane is lowest on a ball where the ball's normal is its slope, from outside the ball too" {
              // The multiplier is 300/(2·0.3), far above the first price.
              let compute (x: float[]) =
                  [| 100.0 * (x[0] + 2.0 * x[1] - 2.0 * x[2])
                     (x |> Array.sumBy (fun a -> (a - 0.5) ** 2.0)) - 0.09 |]
              for start in [ [| 0.5; 0.5; 0.5 |]; [| 1.0; 0.9; 0.0 |] ] do
                  allNear 1e-5 (minimum compute start) [ 0.4; 0.3; 0.7 ]
          }

          test "a thin, bent valley is followed to the wall of the cube" {
              let compute (x: float[]) =
                  [| log (1.0 + ((x[1] - 0.1 - 0.5 * x[0] * x[0]) / 1e-3) ** 2.0) - x[0] |]
              allNear 1e-5 (minimum compute [| 0.1; 0.8 |]) [ 1.0; 0.6 ]
          }

          test "two opposite constraints hold an equation, in 30 coordinates of which some end at a wall" {
              // The nearest point to c whose coordinates add up to that sum is max(0, c − 0.2).
              let centre = Array.init 30 (fun i -> (float i + 0.5) / 30.0)
              let nearest = centre |> Array.map (fun c -> max 0.0 (c - 0.2))
              let compute (x: float[]) =
                  let excess = Array.sum x - Array.sum nearest
                  [| LeastSquares.distance x centre; excess; -excess |]
              allNear 1e-5 (minimum compute (Array.create 30 0.9)) nearest
          } ]
