module XCavity.Tests.SplitSpectraTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "SplitSpectra"
        [ lawOf 40 "the 2×2 recursion equals 4×4 transfer matrices" (fun cavity magnet ->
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
                  "it takes up nine tenths of the effect")

          lawOf 25 "the polarized Green's spectrum tends to the 2×2 layer formalism as 1/n²" (fun cavity magnet ->
              let sample =
                  sampleOf cavity
                  |> withSites [ siteOf magnet; { Site.unsplit with IsomerShift = 0.3; Broadening = 2.0<gamma> } ]
              let error n =
                  distance
                      (matrix (Method.Green(Some n)) (angleOf cavity) sample)
                      (matrix Method.Layers (angleOf cavity) sample)
              near 0.2 (error 20 / error 40) 4.0)

          lawOf
              25
              "a level for each ensemble and line gives the spectrum of the sheets"
              (fun cavity magnet (turn: byte) ->
                  let sample =
                      sampleOf cavity |> withSites [ siteOf magnet; { Site.unsplit with Broadening = 2.0<gamma> } ]
                  let scheme, channels =
                      Green.levelScheme 1 (angleOf cavity) sample |> orRaise,
                      { Incoming = Polarization.plus
                        Analyzer = Some(Polarization.linear (between 0.0 3.0 turn * 1.0<rad>)) }
                  allClose
                      1e-9
                      ((LevelScheme.reflected channels (plain detunings) scheme).ToArray())
                      (jones
                          (Method.Green(Some 1))
                          channels.Incoming
                          channels.Reported
                          (angleOf cavity)
                          detunings
                          sample))

          test "few-mode theory gives the split spectrum too" {
              let sample = Paper.eit |> withSites [ { alphaIron with FieldDirection = Some(Along(1, 0, 1)) } ]
              allClose
                  2e-3
                  (matrix (Method.FewMode(Some [ 1..100 ], None)) (mrad 3.54) sample)
                  (matrix Method.Layers (mrad 3.54) sample)
          } ]
