module XCavity.Tests.MasterEquationTests

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Pulses

/// A scheme with exactly two ensembles.
let pairOf cavity =
    schemeOf
        1
        { cavity with
            Below = [ { cavity.Base with IsResonant = false }; { cavity.Cap with IsResonant = true } ] }

/// The master equation in the full space of 2^N states, by fourth-order steps: intensity, g²(0), and each ensemble's ⟨σ⁻⟩ and excitation.
let bruteForce (scheme: LevelScheme) (nuclei: int list) (area: float) (time: float) =
    let owners =
        [ for l, n in List.indexed nuclei do
              yield! List.replicate n l ]
    let lower =
        matrices.SparseOfRowArrays [| [| Complex.Zero; Complex.One |]; [| Complex.Zero; Complex.Zero |] |]
    let sigmas =
        [ for n in 0 .. owners.Length - 1 ->
              matrices
                  .SparseIdentity(pown 2 n)
                  .KroneckerProduct(lower)
                  .KroneckerProduct(matrices.SparseIdentity(pown 2 (owners.Length - n - 1))) ]
    let dagger (m: Matrix<Complex>) = m.ConjugateTranspose()
    let sum (terms: Matrix<Complex> list) = List.reduce (+) terms
    let j =
        [ for l in 0 .. nuclei.Length - 1 ->
              sum
                  [ for owner, sigma in List.zip owners sigmas do
                        if owner = l then
                            sigma ] ]
    let drive = [ for l, n in List.indexed nuclei -> scheme.Drives[0][l] / sqrt (float n) ]
    let pairs =
        [ for l, n in List.indexed nuclei do
              for m, k in List.indexed nuclei -> scheme.Rows[l][m] / sqrt (float (n * k)), dagger j[l], j[m] ]
    let h = sum [ for g, up, down in pairs -> up * down * real g.Real ]
    let jumps =
        [ for g, up, down in pairs -> -2.0 * g.Imaginary, up, down ]
        @ [ for sigma in sigmas -> 1.0, dagger sigma, sigma ]
    let effective = h - sum [ for rate, up, down in jumps -> up * down * imaginary (0.5 * rate) ]

    let slope (rho: Matrix<Complex>) =
        let half = effective * rho * -Textbook.i
        sum (half + dagger half :: [ for rate, up, down in jumps -> down * dagger (dagger up * rho) * real rate ])

    let qubit l =
        let angle = 0.5 * area * drive[l].Magnitude / (drive |> List.map _.Magnitude |> List.max)
        matrices.DenseOfColumnArrays
            [| [| real (cos angle); -Textbook.i * Complex.FromPolarCoordinates(sin angle, drive[l].Phase) |] |]

    let state = owners |> List.map qubit |> List.reduce (fun a b -> a.KroneckerProduct b)
    let steps = 20 + int (20.0 * time * effective.L1Norm())
    let advance (rho: Matrix<Complex>) _ =
        List.foldBack (fun n tail -> rho + slope tail * real (time / float steps / n)) [ 1.0; 2.0; 3.0; 4.0 ] rho
    let rho = List.fold advance (state * dagger state) [ 1..steps ]
    let mean (o: Matrix<Complex>) = (o * rho).Trace()
    let b = sum (List.map2 (*) j drive)
    let light = mean (dagger b * b)

    [ light / float owners.Length
      mean (dagger (b * b) * b * b) / (light * light)
      for l in 0 .. nuclei.Length - 1 do
          let one = sigmas[List.findIndex ((=) l) owners]
          yield! [ mean one; mean (dagger one * one) ] ]

[<Tests>]
let tests =
    testList
        "MasterEquation"
        [ lawOf
              12
              "the Dicke basis equals the full 2^N solution for up to five nuclei"
              (fun cavity (first: byte) (second: byte) (area: byte) ->
                  let upper = 1 + int first % 4
                  let scheme, nuclei, pulse =
                      pairOf cavity, [ upper; 1 + int second % (5 - upper) ], between 0.5 6.0 area
                  let time = 1.0 / (1.0 + scheme.Coupling.L1Norm())
                  let state = (MasterEquation.afterPulse nuclei pulse [| time * 1.0<tau> |] scheme |> orRaise)[0]
                  allClose
                      2e-5
                      [ real state.Intensity
                        real state.Correlation
                        for l in 0..1 do
                            yield! [ state.Coherence[l]; real state.Excitation[l] ] ]
                      (bruteForce scheme nuclei pulse time))

          lawOf 8 "the light and the excitation do not depend on the phases of the levels" (fun cavity ->
              let measured (scheme: LevelScheme) =
                  let time = 1.0<tau> / (1.0 + scheme.Coupling.L1Norm())
                  let state = (MasterEquation.afterPulse [ 2; 1 ] 2.0 [| time |] scheme |> orRaise)[0]
                  [ state.Intensity; state.Correlation; yield! state.Excitation ]
              allNear 1e-6 (measured (rephased (pairOf cavity))) (measured (pairOf cavity)))

          lawOf 25 "trace, Hermiticity and positivity are kept" (fun cavity (first: byte) (second: byte) (area: byte) ->
              let nuclei = [| 1 + int first % 4; 1 + int second % 3 |]
              let basis = DickeBasis(nuclei, -7, 7)
              let rho =
                  (MasterEquation.evolve
                      Work.serial
                      basis
                      (Emitters.ofScheme (Some nuclei) (pairOf cavity))
                      (between 0.1 6.0 area)
                      [| 0.3 |]
                      Array.copy)[0]

              let blocks =
                  [ for _, members in
                        basis.Keys
                        |> Array.indexed
                        |> Array.groupBy (fun (_, key) -> basis.Element(key, 0).Pairs, basis.Element(key, 1).Pairs) do
                        let block = matrices.Dense(20, 20)

                        for n, key in members do
                            let a, b = basis.Element(key, 0), basis.Element(key, 1)
                            block[4 * a.Ket + b.Ket, 4 * a.Bra + b.Bra] <- Complex(rho[2 * n], rho[2 * n + 1])

                        block ]

              near 1e-10 (blocks |> List.sumBy (fun block -> block.Trace().Real)) 1.0

              for block in blocks do
                  matrixClose 1e-12 block (block.ConjugateTranspose())
                  // A Cholesky factor exists only for a positive matrix.
                  Expect.isGreaterThan
                      ((block + identity 20 * real 1e-8).Cholesky().Factor[0, 0].Real)
                      0.0
                      "the block is positive")

          lawOf
              6
              "the exact solution tends to the mean field as 1/N, for pulses well short of π"
              (fun cavity (area: byte) ->
                  let scheme, pulse = schemeOf 1 { cavity with Below = [] }, between 0.5 1.6 area
                  let times = [| 1.0<tau> / (1.0 + scheme.Coupling.L1Norm()) |]
                  let error n =
                      ((MasterEquation.afterPulse [ n ] pulse times scheme |> orRaise).[0].Coherence[0]
                       - (MeanField.afterPulse pulse times scheme |> orRaise).[0].Coherence[0])
                          .Magnitude
                  near 0.5 (error 15 / error 60) 4.0)

          test "a size that cannot fit is refused with its estimate, and split lines with the reason" {
              Green.levelScheme 1 (mrad 3.54) Paper.eit
              |> Result.bind (MasterEquation.afterPulse [ 200; 200 ] 1.0 [| 0.0<tau> |])
              |> refusedWith [ "GB"; "elements" ]
              let split = Paper.eit |> withSites [ alphaIron ]
              Green.levelScheme 1 (mrad 3.54) split
              |> Result.bind (MeanField.afterPulse 1.0 [| 0.0<tau> |])
              |> refusedWith [ "unsplit" ]
          }

          test "the burst of the reference cavity is the one that SciPy and QuTiP give" {
              let scheme, at =
                  Green.levelScheme 1 (mrad 2.474) (Paper.single Paper.iron57) |> orRaise,
                  [| 6.0<tau> * log 2.0 / 98.3 |]
              near 1e-6 (MeanField.afterPulse (0.9 * Math.PI) at scheme |> orRaise).[0].Intensity 3.415564094804
              near
                  1e-5
                  (MasterEquation.afterPulse [ 20 ] (0.9 * Math.PI) at scheme |> orRaise).[0].Intensity
                  4.622939552803
          }

          lawOf
              10
              "in the exact solution a shifted line turns the coherence"
              (turnsWithItsLine (MasterEquation.afterPulse [ 1 ]) 1.0) ]
