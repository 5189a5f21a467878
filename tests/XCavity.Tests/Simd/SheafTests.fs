module XCavity.Tests.SheafTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Sheaf"
        [ lawOf 10 "a sheaf's transform is the plain sum, in every lane" (fun (seed: int) (size: byte) ->
              let random, rows, lanes = Random seed, 2 <<< (int size % 6), 1 + int size % 11
              let x = Array2D.init rows lanes (fun _ _ -> Complex(random.NextDouble(), random.NextDouble()))
              use sheaf = new Sheaf(rows, lanes)
              x |> Array2D.iteri (fun j lane value -> sheaf[sheaf.Scrambled j, lane] <- value)
              sheaf.Transform()
              for k in 0 .. rows - 1 do
                  for lane in 0 .. lanes - 1 do
                      Seq.init rows (fun j ->
                          x[j, lane] * Complex.FromPolarCoordinates(1.0, -2.0 * Math.PI * float (j * k) / float rows))
                      |> Seq.reduce (+)
                      |> close 1e-11 sheaf[k, lane]) ]
