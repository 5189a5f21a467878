module XCavity.Tests.WideAngleTests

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
        "WideAngle"
        [ lawOf
              30
              "R + T + ΣA = 1, by both methods, and the layers' shares add up"
              (fun (cavity: Cavity) (magnet: Magnet) (isSplit: bool) ->
                  let sample = sampleOf cavity |> (if isSplit then withSites [ siteOf magnet ] else id)
                  for theory, angle in [ Theory.layers, angleOf cavity; Theory.wideAngle, steepAngle cavity ] do
                      let column signal name =
                          (spectrumOf theory signal (light Polarization.plus None) angle sample)[name]
                      let parts =
                          [ column Signal.reflection "R"
                            column Signal.transmission "T"
                            column (Signal.nuclearAbsorption []) "A"
                            column (Signal.electronicAbsorption [ 1 ]) "A"
                            column (Signal.electronicAbsorption [ 2 .. sample.Layers.Length ]) "A" ]
                      allNear 1e-7 (List.reduce (Array.map2 (+)) parts) (Array.create detunings.Length 1.0))

          lawOf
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

          lawOf
              30
              "the vector twin gives the r of the definition, with roughness and repeats"
              (fun (cavity: Cavity) (magnet: Magnet) ->
                  let films = layersOf false cavity
                  let sample =
                      stackOn false cavity (List.concat (List.replicate 9 films))
                      |> withSites [ siteOf magnet ]
                      |> roughened 0.05
                  let stack, angle = OpticalStack.ofSample sample, steepAngle cavity
                  let responses = FourWaves.responses Form.WideAngle stack (float angle)
                  let defined =
                      [ for at in detunings ->
                            let all =
                                FourWaves.solve
                                    Form.WideAngle
                                    stack
                                    (float angle)
                                    (responses (real (float at)))
                                    (Matrix2.scalar Complex.One)
                            FourWaves.fieldIn all[0] 0.0 0.0 ]
                  let expected =
                      [ for pick in [ (fun (u: Matrix2) -> u.A - 1.0); _.C; _.B; (fun u -> u.D - 1.0) ] do
                            yield! List.map pick defined ]
                  allClose 1e-8 (Seq.concat (elements Theory.wideAngle reflected angle sample)) expected)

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

          test "the method is chosen by the angle and the splitting, and a named one is kept" {
              let chosen angle sample =
                  (outcome (Spectra.map (only (mrad angle)) grid) sample).Theory.Name
              let split, shifted =
                  withSites [ alphaIron ] Paper.eit, withSites [ { Site.unsplit with IsomerShift = 1.0 } ] Paper.eit
              Expect.equal
                  [ chosen 9.0 split; chosen 11.0 split; chosen 49.0 shifted; chosen 51.0 shifted ]
                  [ "layers"; "wide-angle"; "layers"; "wide-angle" ]
                  "the choices"
              Expect.exists
                  (spectrumOf Theory.layers Signal.reflection Beam.ideal (mrad 11.0) split).Warnings
                  _.Contains("wide-angle")
                  "the warning"
          }

          lawOf
              20
              "the field of split lines is 1 + r at the surface, and t at the substrate"
              (fun (cavity: Cavity) (magnet: Magnet) ->
                  let sample, angle = withSites [ siteOf magnet ] (sampleOf cavity), angleOf cavity
                  let bottom = sample.Layers |> List.sumBy _.Thickness
                  let profile = Field.profile (only angle) (Some detunings[33]) (Axis.ofValues [| 0.0<nm>; bottom |])
                  let beam = light Polarization.plus None
                  let field = outcome (Observable.withBeam beam profile) sample
                  let r, t =
                      spectrumOf Theory.layers Signal.reflection beam angle sample,
                      spectrumOf Theory.layers Signal.transmission beam angle sample
                  allClose 1e-9 (field.Complex "E") [ 1.0 + (r.Complex "r")[33]; (t.Complex "t")[33] ]
                  near
                      1e-9
                      field["intensity"].[1]
                      (both
                       |> List.sumBy (fun e ->
                           abs2
                               ((spectrumOf
                                   Theory.layers
                                   Signal.transmission
                                   (light Polarization.plus (Some e))
                                   angle
                                   sample)
                                   .Complex
                                   "t").[33])))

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
