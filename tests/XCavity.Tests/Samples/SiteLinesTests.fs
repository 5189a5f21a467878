/// Where split lines lie, and which light they couple to.
module XCavity.Tests.SiteLinesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Nuclei
open XCavity.Tests.Support.SplitFilms

let sigma, beam = Some(Along(1, 0, 0)), Some(Along(0, 0, 1))

/// The position and the share of the strength of each line that a polarization drives, by rising position.
let driven polarization nucleus site =
    let scheme = Green.levelScheme 1 (mrad 5.0) (film nucleus [ site ]) |> orRaise
    let powers = LevelScheme.drive polarization scheme |> Array.map abs2

    [ for level, power in Seq.zip scheme.Levels powers do
          if power > 1e-12 * Array.sum powers then
              float level.Position, power / Array.sum powers ]
    |> List.sort

let positions polarization nucleus site = driven polarization nucleus site |> List.map fst

let centroid polarization site =
    driven polarization iron site |> List.sumBy (fun (at, share) -> at * share)

/// The lines of 57Fe at 33 T on which m changes by one of these steps.
let zeeman (steps: float list) =
    [ for m in [ -0.5; 0.5 ] do
          for step in steps -> (iron.Ground.G * m - iron.Excited.G * (m + step)) * 33.0 * perTesla iron ]
    |> List.sort

[<Tests>]
let tests =
    testList
        "SiteLines"
        [ test "an M1 line couples to the magnetic field of the wave" {
              allNear 1e-9 (positions Polarization.sigma iron (ironAlong sigma)) (zeeman [ -1.0; 1.0 ])
              allNear 1e-9 (positions Polarization.pi iron (ironAlong sigma)) (zeeman [ 0.0 ])
          }

          test "under a field along the beam, positive helicity raises m by one" {
              allNear 1e-9 (positions Polarization.plus iron (ironAlong beam)) (zeeman [ 1.0 ])
              allNear 1e-9 (positions Polarization.minus iron (ironAlong beam)) (zeeman [ -1.0 ])
          }

          lawOf 20 "an isomer shift moves every line of a split site up" (fun (size: byte) ->
              let shift = between -2.0 2.0 size
              allNear
                  1e-9
                  (positions Polarization.sigma iron { ironAlong beam with IsomerShift = shift })
                  [ for at in zeeman [ -1.0; 1.0 ] -> at + shift * perVelocity iron ])

          test "a positive quadrupole raises the states of largest |m|" {
              // Seen along the axis, m = ±3/2 at +Q/2 holds three quarters of the strength, and m = ±1/2 at −Q/2 the rest.
              let site = { Site.unsplit with Quadrupole = 2.0; GradientAxis = beam }
              near 1e-9 (centroid Polarization.sigma site) (0.5 * perVelocity iron)
          }

          lawOf 20 "the asymmetry tells the gradient's x axis from its y axis" (fun (size: byte) ->
              // For 1/2 → 3/2 the centroid is −(Q/2)·V_hh/V_zz, with h along the magnetic field of the wave.
              let eta = between 0.1 1.0 size
              let site =
                  { Site.unsplit with
                      Quadrupole = 4.0
                      GradientAxis = beam
                      GradientXAxis = sigma
                      Asymmetry = eta }
              near 1e-9 (centroid Polarization.pi site) ((1.0 - eta) * perVelocity iron)
              near 1e-9 (centroid Polarization.sigma site) ((1.0 + eta) * perVelocity iron))

          test "the ground state splits by its own quadrupole moment" {
              let energy (state: State) m =
                  10.0 * perVelocity europium * state.Q / europium.Excited.Q
                  * (3.0 * m * m - state.Spin * (state.Spin + 1.0))
                  / (2.0 * state.Spin * (2.0 * state.Spin - 1.0))
              allNear
                  1e-9
                  (positions Polarization.plus europium { Site.unsplit with Quadrupole = 10.0; GradientAxis = beam })
                  (List.sort [ for m in -2.5 .. 2.5 -> energy europium.Excited (m + 1.0) - energy europium.Ground m ])
          }

          for nucleus in [ iron; europium; samarium; dysprosium ] do
              lawOf 8 $"two sites of {nucleus.Isotope} reflect as their Hamiltonians say" (fun first second ->
                  let sites, grid = [ siteIn first; siteIn second ], linspace -30.0<gamma> 30.0<gamma> 21
                  let exact = Array.map (float >> exactly nucleus sites (mrad 4.0)) grid
                  let both = List.indexed [ Polarization.sigma; Polarization.pi ]

                  for (a, incoming), (b, outgoing) in List.allPairs both both do
                      allClose
                          1e-9
                          (jones Method.Layers incoming outgoing (mrad 4.0) grid (film nucleus sites))
                          [ for r in exact -> r[b, a] ]) ]
