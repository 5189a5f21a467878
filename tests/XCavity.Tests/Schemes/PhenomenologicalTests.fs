module XCavity.Tests.PhenomenologicalTests

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

/// Two ensembles in three modes, fitted to the EIT cavity.
let model =
    lazy (Phenomenological.fit [ 1..3 ] true WholeMap (linspace (mrad 2.0) (mrad 3.8) 60) Paper.eit |> orRaise)

/// A command's outcome at 3.3 mrad, between two modes, where the phases of g matter.
let command name options =
    let observables = named name (("angle", "3.3") :: options) Paper.eit |> orRaise
    observe (Method.Phenomenological model.Value) observables.Head Paper.eit

/// r_env, the bracket's r without nuclei, K, Ω and Ω_out at that angle, from the model's public parameters.
let formula () =
    let sine, g = sin 3.3e-3, matrices.DenseOfArray model.Value.ComplexCouplings
    let vector values = Vector<Complex>.Build.DenseOfEnumerable values
    let c =
        vector
            [ for mode in model.Value.Modes ->
                  let excess = sin (float mode.ModeAngle) ** 2.0 - sine * sine
                  1.0 / Complex(mode.Loss, excess / (1.0 + sqrt (1.0 + excess))) ]
    let roots = vector [ for mode in model.Value.Modes -> real (sqrt (2.0 * mode.InCoupling)) ]
    let q = Textbook.root (sine * sine + Textbook.chi Paper.eit None Paper.platinum)
    {| Envelope = (sine - q) / (sine + q)
       Empty = roots.DotProduct(roots.PointwiseMultiply c) - model.Value.Dispersion
       K = g * matrices.DenseOfDiagonalVector c * g.ConjugateTranspose() * -Textbook.i
       Drive = g * roots.PointwiseMultiply c
       Readout = g.Conjugate() * roots.PointwiseMultiply c |}

[<Tests>]
let tests =
    testList
        "Phenomenological"
        [ test "the envelope multiplies the nuclear line too" {
              // The phenomenological formula, with whatever parameters were fitted and the bulk reflection of the cladding.
              let method = XCavity.Method.Phenomenological([ 1; 2 ], couplings = XCavity.CouplingFit.FieldScale)
              let angle, grid = 2.5e-3, [ -20.0; -3.0; 0.0; 8.0 ]
              let spectrum =
                  unsplitFacade.Spectrum(
                      XCavity.Angle.FromRadians angle,
                      XCavity.DetuningGrid.FromLinewidths grid,
                      method
                  )
              let model = nonNull spectrum.Method.Fitted

              let overModes (term: Complex -> float -> Complex) =
                  [ for n, mode in Seq.indexed model.Modes ->
                        let excess = sin mode.Angle.Radians ** 2.0 - sin angle ** 2.0
                        term model.ComplexCouplings[0, n] (2.0 * mode.InCoupling)
                        / Complex(mode.Loss, excess / (1.0 + sqrt (1.0 + excess))) ]
                  |> List.reduce (+)

              let empty = overModes (fun _ rate -> real rate) - model.Dispersion
              let k, omega =
                  -Textbook.i * overModes (fun g _ -> real (abs2 g)), overModes (fun g rate -> g * sqrt rate)
              let omegaOut = overModes (fun g rate -> Complex.Conjugate g * sqrt rate)
              let q = Textbook.root (sin angle ** 2.0 + Textbook.chi unsplitCavity None Paper.platinum)
              Expect.isGreaterThan omega.Magnitude 0.1 "the line shows"
              allClose
                  1e-9
                  spectrum.Amplitude
                  [ for at in grid ->
                        (sin angle - q) / (sin angle + q)
                        * (empty - Textbook.i * omegaOut * omega / (Complex(at, 0.5) - k)) ]
          }

          test "the spectrum and the time response of two ensembles are driven with g and read out with g*" {
              let f = formula ()
              let through (propagator: Matrix<Complex>) = f.Readout.DotProduct(propagator * f.Drive)
              Expect.isGreaterThan ((f.Readout - f.Drive).L2Norm() / f.Drive.L2Norm()) 0.1 "the two differ"
              allClose
                  1e-9
                  ((command "spectrum" [ "detuning", "-4:4:3" ]).Complex "r")
                  [ for at in [ -4.0; 0.0; 4.0 ] ->
                        f.Envelope * (f.Empty - Textbook.i * through ((identity 2 * Complex(at, 0.5) - f.K).Inverse())) ]
              allClose
                  1e-7
                  ((command "time" [ "time", "0:0.5:3 tau" ]).Complex "r")
                  [ for t in [ 0.0; 0.25; 0.5 ] ->
                        -f.Envelope * through (Textbook.exponential ((f.K - identity 2 * imaginary 0.5) * imaginary -t)) ]
          }

          test "the scheme's table has the whole of K, the drive and the readout" {
              let f, table = formula (), command "scheme" []
              let cell (name: string) = Complex(table[name][0], table[name + "_im"][0])
              let k =
                  matrices.Dense(
                      2,
                      2,
                      fun i j -> cell $"shift_{i + 1}_{j + 1}" - imaginary 0.5 * cell $"decay_{i + 1}_{j + 1}"
                  )
              matrixClose 1e-9 k f.K
              for name, expected in [ "drive", f.Drive; "readout", f.Readout ] do
                  allClose
                      1e-9
                      [ for i in 1..2 -> (table.Complex $"{name}_{i}")[0] ]
                      (expected * Complex.Sqrt f.Envelope)
          }

          test "the real couplings have the size of g and the sign of its real part, and the first mode's are g" {
              let g, released = model.Value.ComplexCouplings, model.Value.Couplings
              for l in 0..1 do
                  close 1e-15 (real released[l, 0]) g[l, 0]
                  for mode in 1..2 do
                      near 1e-15 released[l, mode] (float (sign g[l, mode].Real) * g[l, mode].Magnitude)
          } ]
