module XCavity.Tests.SplitLinesTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "SplitLines"
        [ law
              "Névot-Croce on a split half space is each eigenwave's own Fresnel coefficient, however rough"
              (fun (sigma: byte) (at: byte) ->
                  // Along the beam the eigenwaves are circular. One sees the lines at −55, +9 γ, 3 : 1, and the other their mirror images.
                  let site = { alphaIron with FieldDirection = Some(Along(0, 0, 1)) }
                  let iron, roughness, detuning =
                      Material.withSites [ site ] Paper.iron57 |> orRaise,
                      between 0.0 30.0 sigma,
                      between -70.0 70.0 at
                  let sample = Sample.create [] (Bulk(iron, roughness * 1.0<nm>)) |> orRaise
                  let q0 = Textbook.waveNumber sample * sin 3e-3
                  let fresnel (sign: float) =
                      let chi =
                          Textbook.chi sample None iron
                          - 0.000110795
                            * (0.75 / Complex(detuning + sign * 55.1176, 0.5)
                               + 0.25 / Complex(detuning - sign * 8.7102, 0.5))
                      let q = Textbook.waveNumber sample * Textbook.root (sin 3e-3 ** 2.0 + chi)
                      (q0 - q) / (q0 + q) * Complex.Exp(-2.0 * q0 * q * roughness * roughness)
                  close
                      5e-3
                      (amplitudes Method.Layers (mrad 3.0) [| detuning * 1.0<gamma> |] sample).[0]
                      (0.5 * (fresnel 1.0 + fresnel -1.0)))

          lawOf 40 "the 2×2 recursion equals 4×4 transfer matrices" (fun cavity magnet ->
              let sample =
                  sampleOf { cavity with Below = List.truncate 2 cavity.Below } |> withSites [ siteOf magnet ]

              let response = Nuclei.response Nuclei.iron [ siteOf magnet ]

              let susceptibility (at: float<gamma>) (m: Material) =
                  identity 2 * Textbook.chi sample None m
                  - response (float at) * real (if m.Resonance.IsSome then 1.1e-4 else 0.0)

              let exact = [ for at in detunings -> Textbook.fourByFour (susceptibility at) (angleOf cavity) sample ]
              allClose
                  1e-8
                  (matrix Method.Layers (angleOf cavity) sample)
                  [ for incoming in 0..1 do
                        for outgoing in 0..1 do
                            for r in exact -> r[outgoing, incoming] ])

          law "lines that coincide give the scalar result, with roughness too" (fun cavity arrow ->
              let sample = sampleOf cavity |> roughened 0.25
              let barely =
                  sample
                  |> withSites [ { Site.unsplit with MagneticField = 1e-11; FieldDirection = along arrow } ]
                  |> roughened 0.25
              allClose
                  1e-9
                  (jones Method.Layers Polarization.plus Polarization.plus (angleOf cavity) detunings barely)
                  (amplitudes Method.Layers (angleOf cavity) detunings sample))

          law "reversing the field transposes r, in 5 µm of iron too" (fun cavity magnet ->
              let site, thick =
                  siteOf magnet, stackOn false cavity (layersOf false cavity @ [ layer Paper.iron57 5000.0 ])
              let element site incoming outgoing =
                  jones Method.Layers incoming outgoing (angleOf cavity) detunings (withSites [ site ] thick)
              allClose
                  1e-10
                  (element site Polarization.sigma Polarization.pi)
                  (element { site with MagneticField = -site.MagneticField } Polarization.pi Polarization.sigma))

          law "a field along the beam keeps each circular polarization" (fun cavity ->
              let sample = sampleOf cavity |> withSites [ { alphaIron with FieldDirection = Some(Along(0, 0, 1)) } ]
              allClose
                  1e-12
                  (jones Method.Layers Polarization.plus Polarization.minus (angleOf cavity) detunings sample)
                  (Array.zeroCreate detunings.Length))

          lawOf 15 "Névot-Croce between eigenwaves agrees with graded interfaces for small σ" (fun cavity magnet ->
              let smooth = sampleOf cavity |> withSites [ siteOf magnet ]
              let at sample = matrix Method.Layers (angleOf cavity) sample
              let graded = at (smooth |> roughened 0.03 |> Sample.withRoughnessModel Graded)
              Expect.isLessThan
                  (distance (at (roughened 0.03 smooth)) graded)
                  (0.1 * distance (at smooth) graded)
                  "it takes up nine tenths of the effect") ]
