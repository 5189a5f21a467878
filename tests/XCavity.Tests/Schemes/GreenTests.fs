module XCavity.Tests.GreenTests

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let tensor angle sample (z: float) (source: float) =
    Green.tensor angle (z * 1.0<nm>) (source * 1.0<nm>) sample
    |> orRaise
    |> Matrix<Complex>.Build.DenseOfArray

[<Tests>]
let tests =
    testList
        "Green"
        [ law
              "G in vacuum is i/(2q₀)·exp(iq₀|z − z′|), and the tensor that times 1 − k̂k̂"
              (fun (tilt: byte) (a: byte) (b: byte) ->
                  let sample, angle, z, source =
                      Sample.parse "vacuum 10 | vacuum" |> orRaise,
                      between 0.002 1.5 tilt,
                      between -5.0 15.0 a,
                      between -5.01 15.01 b
                  let q = Textbook.waveNumber sample * sin angle
                  let free = Textbook.i / (2.0 * q) * Complex.Exp(Textbook.i * q * abs (z - source))
                  let ray = [| 0.0; (if z > source then -sin angle else sin angle); cos angle |]
                  close 1e-10 (green (angle * 1.0<rad>) sample z source) free
                  matrixClose
                      1e-10
                      (tensor (angle * 1.0<rad>) sample z source)
                      (Matrix<Complex>
                          .Build.Dense(3, 3, fun m n -> free * ((if m = n then 1.0 else 0.0) - ray[m] * ray[n]))))

          law "G is reciprocal: a stack turned over has the same G" (fun cavity (a: byte) (b: byte) ->
              let free layers =
                  Sample.create layers (Bulk(Material.vacuum, 0.0<nm>)) |> orRaise
              let layers = layersOf false cavity
              let depth = List.last (Textbook.interfaces (free layers))
              let z, source = between -2.0 (depth + 2.0) a, between -2.0 (depth + 2.0) b
              close
                  1e-9
                  (green (angleOf cavity) (free layers) z source)
                  (green (angleOf cavity) (free (List.rev layers)) (depth - source) (depth - z)))

          law "G solves its equation, and its slope drops by 1 at the source" (fun cavity ->
              let sample, angle, h = sampleOf cavity, angleOf cavity, 2e-3
              let edges = Textbook.interfaces sample
              let z, source = 0.5 * edges[1], 0.5 * (edges[1] + edges[2])
              let g at = green angle sample at source
              let q2 (film: int) =
                  Textbook.waveNumber sample ** 2.0
                  * (sin (float angle) ** 2.0 + Textbook.chi sample None sample.Layers[film].Material)
              close 1e-5 ((g (z - h) - 2.0 * g z + g (z + h)) / (h * h)) (-(q2 0) * g z)
              close 1e-5 ((g (source - h) - 2.0 * g source + g (source + h)) / h + q2 1 * g source * h) -Complex.One)

          law "the tensor's π part keeps E along the beam and εE across an interface" (fun cavity ->
              let sample, angle = sampleOf cavity, 0.3<rad>
              let edge = (Textbook.interfaces sample)[1]
              let above, below =
                  tensor angle sample (edge - 1e-11) (edge + 0.1), tensor angle sample (edge + 1e-11) (edge + 0.1)
              let epsilon (film: int) = 1.0 + Textbook.chi sample None sample.Layers[film].Material
              close 1e-10 above[2, 1] below[2, 1]
              close 1e-10 (epsilon 0 * above[1, 1]) (epsilon 1 * below[1, 1]))

          law "the decay matrix is positive semidefinite" (fun cavity (count: byte) ->
              let decay = LevelScheme.decay (schemeOf (1 + int count % 4) cavity)
              Expect.all
                  (decay.Evd(Symmetricity.Hermitian).EigenValues)
                  (fun rate -> rate.Real > -1e-11 * decay.L1Norm())
                  "no rate is negative")

          law "the scheme's matrix, its poles and the sheets give one spectrum" (fun cavity ->
              let scheme, sheets =
                  schemeOf 3 cavity, amplitudes (Method.Green(Some 3)) (angleOf cavity) detunings (sampleOf cavity)
              let poles = LevelScheme.poles scheme |> orRaise
              allClose 1e-10 (LevelScheme.reflection detunings scheme |> orRaise) sheets
              allClose
                  1e-7
                  [ for at in detunings ->
                        poles
                        |> Array.fold
                            (fun r p -> r + p.Residue / Complex(float (at - p.Shift), 0.5 * float p.Width))
                            scheme.Background ]
                  sheets)

          lawOf 40 "the spectrum tends to the layer formalism as 1/n²" (fun cavity ->
              let error n =
                  distance
                      (amplitudes (Method.Green(Some n)) (angleOf cavity) detunings (sampleOf cavity))
                      (amplitudes Method.Layers (angleOf cavity) detunings (sampleOf cavity))
              near 0.2 (error 20 / error 40) 4.0)

          lawOf 30 "t and the field with nuclei tend to the layer formalism's" (fun cavity ->
              let sample, angle, depths = sampleOf cavity, angleOf cavity, linspace -5.0<nm> 30.0<nm> 8
              allClose
                  2e-3
                  (LevelScheme.transmission detunings (schemeOf 40 cavity) |> orRaise)
                  [ for at in detunings -> snd (Textbook.parratt false (Some(float at)) angle sample) ]
              allClose
                  1e-4
                  (Green.field 400 angle 1.0<gamma> depths sample |> orRaise)
                  (LayerFormalism.field angle (Some 1.0<gamma>) depths sample |> orRaise))

          lawOf 20 "left open, the ensembles bring r within 1e-3, in a rough stack too" (fun cavity isRough ->
              let sample =
                  sampleOf cavity |> roughened (if isRough then 0.3 else 0.0) |> Sample.withRoughnessModel Graded
              let settled =
                  observe (Method.Green None) (Spectra.map (only (angleOf cavity)) (Axis.ofValues detunings)) sample
              allClose 1e-3 (settled.Complex "r") (amplitudes Method.Layers (angleOf cavity) detunings sample))

          for name, sample, table in
              [ "EIT", Paper.eit, [ -0.15; 1.88; 6.21; -5.7; -6.47; 56.56 ]
                "non-EIT", Paper.nonEit, [ -9.46; 63.46; 0.98; 5.76; -0.45; 1.28 ] ] do
              test $"the {name} cavity has the couplings of the paper's table" {
                  let k =
                      (Green.levelScheme 1 (LayerFormalism.rockingMinimum 3 sample |> orRaise) sample |> orRaise)
                          .Coupling
                  allNear
                      0.025
                      [ for i, j in [ 0, 0; 0, 1; 1, 1 ] do
                            yield! [ k[i, j].Real; -2.0 * k[i, j].Imaginary ] ]
                      table
              }

          test "an ensemble under 0.1 mm of platinum keeps its own shift, and couples to nothing" {
              let layers =
                  [ layer Paper.carbon 8.0
                    layer Paper.iron57 1.0
                    layer Paper.platinum 1e5
                    layer Paper.iron57 1.0
                    layer Paper.carbon 8.0 ]
              let k =
                  (Sample.create layers Paper.silicon |> Result.bind (Green.levelScheme 1 (mrad 3.0)) |> orRaise)
                      .Coupling
              allClose 1e-8 [ k[1, 1]; k[0, 1] ] [ Complex(-1.324611458928, -0.5 * 1.390366640851); Complex.Zero ]
          }

          test "a scheme refuses θ = 0, a resonant substrate and too many levels" {
              Green.levelScheme 1 0.0<rad> Paper.eit |> refusedWith [ "θ = 0" ]
              Sample.parse "C 5 | 57Fe"
              |> Result.bind (Green.levelScheme 1 (mrad 3.0))
              |> refusedWith [ "substrate" ]
              Green.levelScheme 2501 (mrad 3.0) Paper.eit |> refusedWith [ "--ensembles"; "5,000" ]
          } ]
