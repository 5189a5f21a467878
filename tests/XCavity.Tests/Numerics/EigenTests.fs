module XCavity.Tests.EigenTests

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

/// A triangular matrix with this diagonal and these elements above it, turned by a reflection so that it is full.
let disguised (diagonal: Complex[]) (above: float) =
    let n, build = diagonal.Length, Matrix<Complex>.Build
    let v = build.Dense(n, 1, fun i _ -> Complex(1.0 + float i, sin (float i))).NormalizeColumns 2.0
    let mirror = identity n - v * v.ConjugateTranspose() * real 2.0
    mirror
    * build.Dense(
        n,
        n,
        fun i j ->
            if i = j then diagonal[i]
            elif j = i + 1 then real above
            else Complex.Zero
    )
    * mirror

let internal schur (matrix: Matrix<Complex>) =
    let ramp = Array.init matrix.RowCount (fun i -> Complex(1.0, float i))
    Eigen.decompose Work.serial (matrix.ToRowArrays()) [| ramp |] [| ramp |], Vector<Complex>.Build.Dense ramp

let sorted (values: Complex[]) = values |> Array.sortBy (fun z -> Math.Round(z.Real, 1))

[<Tests>]
let tests =
    testList
        "Eigen"
        [ law
              "degenerate and zero matrices have their eigenvalues, and residues that rebuild the resolvent"
              (fun (first: byte) (rest: byte list) isZero ->
                  let diagonal =
                      [| for b in first :: rest ->
                             if isZero then Complex.Zero else Complex(float (b % 3uy), -float(b % 3uy)) |]
                  let matrix, z = disguised diagonal 0.0, Complex(0.3, 0.5)
                  let found, ramp = schur matrix
                  allClose 1e-12 (sorted (Eigen.values found)) (sorted diagonal)
                  close
                      1e-9
                      (Array.map2
                          (fun value (weight: Complex) -> weight / (z - value))
                          (Eigen.values found)
                          (Eigen.residues found)
                       |> Array.reduce (+))
                      (ramp * (identity diagonal.Length * z - matrix).Solve ramp))

          law "a defective matrix has its eigenvalue, to the root of the rounding" (fun (size: byte) ->
              let n = 2 + int size % 3
              let diagonal = Array.create n (Complex(2.0, -1.0))
              allClose (10.0 * 1e-15 ** (1.0 / float n)) (Eigen.values (fst (schur (disguised diagonal 1.0)))) diagonal)

          test "a cyclic matrix, on which plain QR steps go round in circles, has the roots of unity" {
              let values =
                  Eigen.values (
                      fst (
                          schur (
                              Matrix<Complex>.Build.Dense(5, 5, fun i j -> real (if i = (j + 1) % 5 then 1.0 else 0.0))
                          )
                      )
                  )
              allClose
                  1e-12
                  (values |> Array.sortBy _.Phase)
                  [ for k in -2 .. 2 -> Complex.FromPolarCoordinates(1.0, 0.4 * Math.PI * float k) ]
          } ]
