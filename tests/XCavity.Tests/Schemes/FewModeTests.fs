module XCavity.Tests.FewModeTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Waves

let spectrum modes ensembles cavity =
    amplitudes (Method.FewMode(Some [ 1..modes ], ensembles)) (angleOf cavity) detunings (sampleOf cavity)

/// The core is kept off the walls of the box, where the modes vanish and converge slowly.
let enclosed (cavity: Cavity) =
    { cavity with
        Below = (cavity.Below |> List.truncate 2) @ [ { cavity.Cap with IsResonant = false } ] }

[<Tests>]
let tests =
    testList
        "FewMode"
        [ lawOf 30 "sub-ensembles tend to the continuum as 1/n²" (fun cavity ->
              let error n =
                  distance (spectrum 12 (Some n) cavity) (spectrum 12 None cavity)
              near 0.3 (error 20 / error 40) 4.0)

          lawOf 15 "the continuum tends to the layer formalism as modes are added" (fun any ->
              let cavity = enclosed any
              let error modes =
                  distance
                      (spectrum modes None cavity)
                      (amplitudes Method.Layers (angleOf cavity) detunings (sampleOf cavity))
              Expect.isLessThan (error 160) (min 2e-3 (0.2 * error 20)) "it has come much nearer")

          lawOf 15 "the few-mode scheme tends to the Green's scheme as 1/N" (fun any ->
              let cavity = enclosed any
              let exact = (schemeOf 1 cavity).Coupling
              let length, a2 =
                  List.last (Textbook.interfaces (sampleOf cavity)),
                  3.0 * 1.1e-4 * Textbook.waveNumber (sampleOf cavity) ** 2.0

              let g (level: Level) wall =
                  (green (angleOf cavity) (sampleOf cavity) (float level.Depth) wall).Magnitude
              let levels = (schemeOf 1 cavity).Levels
              let nearest =
                  levels |> List.map (fun level -> min (float level.Depth) (length - float level.Depth)) |> List.min
              let atWalls = levels |> List.map (fun level -> g level 0.0 + g level length) |> List.max

              // A sine series misses G's kink by 2L/(π²N), and rings from its values on the walls by about L/(πNz).
              for modes in [ 100; 400 ] do
                  matrixClose
                      (a2 * length * (0.25 + 0.5 * atWalls / nearest) / float modes)
                      (FewMode.levelScheme [ 1..modes ] 1 (angleOf cavity) (sampleOf cavity) |> orRaise).Coupling
                      exact)

          test "the continuum scheme is −k²S·G and k√S·E/√(2q₀)" {
              let k, omega =
                  FewMode.continuumScheme [ 1..400 ] (mrad 3.5) [| 14.0<nm>; 25.0<nm>; 35.0<nm> |] Paper.eit
                  |> orRaise
              let weight, e =
                  Textbook.waveNumber Paper.eit ** 2.0 * 0.000110795, (field (mrad 3.5) None [ 14.0 ] Paper.eit)[0]
              allClose 1e-2 [ k[0, 1]; k[0, 2] ] [ -weight * green (mrad 3.5) Paper.eit 14.0 25.0; Complex.Zero ]
              close 1e-2 omega[0] (e * sqrt (weight / (2.0 * Textbook.waveNumber Paper.eit * sin 3.5e-3)))
          }

          test "a density and a frequency that vary with depth match thin slices in the layer formalism" {
              let density (z: float<nm>) = float z / 14.0
              let detuning (z: float<nm>) = (float z - 14.0) * 2.0<gamma>
              let around middle =
                  Sample.create ([ layer Paper.iron 11.0 ] @ middle @ [ layer Paper.iron 11.5 ]) Mirror |> orRaise

              let slice z =
                  let site = { Site.unsplit with IsomerShift = float (detuning z) / 10.35811925492 }
                  layer
                      (Paper.iron
                       |> Material.withStrength "57Fe" (0.000110795 * density z)
                       |> Result.bind (Material.withSites [ site ])
                       |> orRaise)
                      0.02

              let profile = Method.FewModeProfile([ 1..120 ], { Density = density; Detuning = detuning })
              let sliced = around [ for n in 0..299 -> slice (11.01<nm> + 0.02<nm> * float n) ]
              allClose
                  1e-3
                  (amplitudes profile (mrad 4.1) detunings (around [ layer Paper.iron57 6.0 ]))
                  (amplitudes Method.Layers (mrad 4.1) detunings sliced)
          }

          lawOf 12 "with 30 modes or more the example is within 0.02 in R, from 3 to 8.5 mrad" (fun (more: byte) ->
              let map method =
                  Spectra.reflectance
                      method
                      (linspace (mrad 3.0) (mrad 8.5) 56)
                      (linspace -50.0<gamma> 50.0<gamma> 101)
                      Paper.example
                  |> orRaise
                  |> Seq.cast<float>
                  |> Array.ofSeq
              allNear 0.02 (map (Method.FewMode(Some [ 1 .. 30 + int more % 40 ], Some 1))) (map Method.Layers)) ]
