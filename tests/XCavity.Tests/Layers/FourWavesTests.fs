module XCavity.Tests.FourWavesTests

open System.Numerics
open MathNet.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Beamline

[<Tests>]
let tests =
    testList
        "FourWaves"
        [ lawOf
              30
              "reciprocity: turning the sample about its normal and reversing the field transposes r"
              (fun (cavity: Cavity) (arrow: Arrow) ->
                  let x, y, z = between -1.0 1.0 arrow.X, between -1.0 1.0 arrow.Y, between -1.0 1.0 arrow.Z
                  let r direction =
                      withSites [ { alphaIron with FieldDirection = Some direction } ] (sampleOf cavity)
                      |> elements Theory.wideAngle reflected (steepAngle cavity)
                  let forth, back = r (Along(x, y, z)), r (Along(x, -y, z))
                  let peak = forth |> Seq.concat |> Seq.map _.Magnitude |> Seq.max
                  for i, j, sign in [ 0, 0, 1.0; 3, 3, 1.0; 1, 2, -1.0; 2, 1, -1.0 ] do
                      allClose (1e-6 * peak) forth[i] (back[j] |> Array.map ((*) (real sign))))

          lawOf 30 "four waves tend to the layers, linearly in the angle" (fun (cavity: Cavity) (magnet: Magnet) ->
              let sample, angle = withSites [ siteOf magnet ] (sampleOf cavity), angleOf cavity
              let r theory = Seq.concat (elements theory reflected angle sample)
              allClose (4.0 * float angle) (r Theory.wideAngle) (r Theory.layers))

          test
              "one thin layer reflects as its multipole does: (1, cos 2θ) for E1, (cos 2θ, 1) for M1, (cos 4θ, cos 2θ) for M2" {
              let theta = 0.3
              for isotope, sigma, pi in
                  [ "161Dy", 1.0, cos (2.0 * theta)
                    "57Fe", cos (2.0 * theta), 1.0
                    "45Sc", cos (4.0 * theta), cos (2.0 * theta) ] do
                  let sample, thickness = foilOf [ layer (bare isotope 1e-6) 1e-6 ], 1e-6
                  let k = float sample.Energy / 0.1973269804593025
                  let born factor =
                      [ for at in detunings ->
                            imaginary (-factor * 1e-6 * k * thickness / (2.0 * sin theta)) / Complex(float at, 0.5) ]
                  let r = elements Theory.wideAngle reflected (theta * 1.0<rad>) sample
                  allClose 1e-13 (Seq.append r[0] r[3]) (born sigma @ born pi)
          }

          lawOf
              30
              "at 90°, turning field, gradient and polarization together changes nothing"
              (fun (magnet: Magnet) (turn: byte) ->
                  let phi = between 0.0 6.0 turn
                  // The light runs along −normal, where π is the beam axis.
                  let turned =
                      Option.map (function
                          | Along(x, y, z) -> Along(x * cos phi - z * sin phi, y, x * sin phi + z * cos phi)
                          | other -> other)
                  let site = siteOf magnet
                  let other =
                      { site with
                          FieldDirection = turned site.FieldDirection
                          GradientAxis = turned site.GradientAxis
                          GradientXAxis = turned site.GradientXAxis }
                  let through each at =
                      let beam =
                          light
                              (Polarization.linear (at * 1.0<rad>))
                              (Some(Polarization.linear ((at + 1.0) * 1.0<rad>)))
                      (spectrumOf
                          Theory.wideAngle
                          Signal.transmission
                          beam
                          upright
                          (foilWith [ SiteModel.ofSite each ]))["T"]
                  allNear 1e-8 (through other phi) (through site 0.0))

          lawOf 30 "two foils in a row are one stack" (fun (first: Magnet) (second: Magnet) ->
              let film magnet =
                  layer (splitBy [ SiteModel.ofSite (siteOf magnet) ] (bare "57Fe" 1e-4)) 1500.0
              let t films =
                  elements Theory.wideAngle transmitted upright (foilOf films)
              let a, b = t [ film first ], t [ film second ]
              let product =
                  [ for i in 0..1 do
                        for o in 0..1 do
                            for n in 0 .. detunings.Length - 1 ->
                                b[o].[n] * a[2 * i].[n] + b[2 + o].[n] * a[2 * i + 1].[n] ]
              allClose 1e-7 (Seq.concat (t [ film first; film second ])) product)

          test "one line in a foil decays in the Bessel form, up to an effective thickness of 1,000 and in a millimetre" {
              for thickness, b in [ 1e3, 1.0; 3e4, 50.0; 1e5, 250.0; 1e6, 250.0 ] do
                  let times = linspace 1.0<ns> 400.0<ns> 40
                  let foil = foilOf [ layer (bare "57Fe" (2.0 * b / waveNumber / thickness)) thickness ]
                  let found =
                      outcome
                          (TimeSpectra.intensity Detector.ideal (only upright) (Axis.ofValues times)
                           |> Observable.withSignal Signal.transmission)
                          foil
                  let bessel t =
                      exp -t * b / t * SpecialFunctions.BesselJ(1.0, 2.0 * sqrt (b * t)) ** 2.0
                  let expected = [ for time in times -> bessel (float time / Nuclei.lifetime Nuclei.iron) ]
                  allNear (2e-4 * List.max expected) found["intensity"] expected
          }

          lawOf 20 "unsplit lines transmit circular light alike by both methods" (fun (cavity: Cavity) ->
              let t theory =
                  spectrumOf
                      theory
                      Signal.transmission
                      (light Polarization.plus (Some Polarization.plus))
                      (angleOf cavity)
                      (sampleOf cavity)
              allClose 1e-3 ((t Theory.layers).Complex "t") ((t Theory.wideAngle).Complex "t")
              allNear 1e-3 (t Theory.layers).["T"] (t Theory.wideAngle).["T"]) ]
