module XCavity.Tests.FftBatchTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "FftBatch"
        [ lawOf 10 "a batch's transform is the plain sum, in every lane" (fun (seed: int) (size: byte) ->
              let random, rows, lanes = Random seed, 2 <<< (int size % 6), 1 + int size % 11
              let x = Array2D.init rows lanes (fun _ _ -> Complex(random.NextDouble(), random.NextDouble()))
              use batch = new FftBatch(rows, lanes)
              x |> Array2D.iteri (fun j lane value -> batch[batch.Scrambled j, lane] <- value)
              batch.Transform()
              for k in 0 .. rows - 1 do
                  for lane in 0 .. lanes - 1 do
                      Seq.init rows (fun j ->
                          x[j, lane] * Complex.FromPolarCoordinates(1.0, -2.0 * Math.PI * float (j * k) / float rows))
                      |> Seq.reduce (+)
                      |> close 1e-11 batch[k, lane]) ]
