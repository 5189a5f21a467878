module XCavity.Tests.PathTests

open System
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
        "Path"
        [ test "a reference of no nuclei changes nothing but a factor, whatever the detector" {
              let absorber = foilOf [ layer (Material.ofIndex "plain" 1e-6 1e-7 |> orRaise) 5e4 ]
              let detector = Detector.ideal |> Detector.withResolution 2.0<ns> |> Detector.withBunchSpacing 192.0<ns>
              let plain = intensityOf (TimeSpectra.intensity detector (only thirdMinimum) coarseTimes) magneticEit
              let behind =
                  intensityOf
                      (TimeSpectra.intensityBehind
                          absorber
                          (Axis.single 17.0<gamma>)
                          detector
                          (only thirdMinimum)
                          coarseTimes)
                      magneticEit
              allNear (1e-6 * Array.max plain) behind (plain |> Array.map ((*) (exp (-2.0 * waveNumber * 1e-7 * 5e4))))
          }

          lawOf
              10
              "a magnetic reference ahead of a magnetic foil is their stack, with the drive as an isomer shift"
              (fun (first: Magnet) (second: Magnet) ->
                  let film site =
                      layer (splitBy [ SiteModel.ofSite site ] (bare "57Fe" 1e-4)) 1500.0
                  let forward observable =
                      observable
                      |> Observable.withSignal Signal.transmission
                      |> Observable.withBeam (light Polarization.plus (Some Polarization.pi))
                  let shifts = [| -23.0; 140.0 |]
                  let behind =
                      outcome
                          (forward (
                              TimeSpectra.intensityBehind
                                  (foilOf [ film (siteOf first) ])
                                  (Listed shifts)
                                  Detector.ideal
                                  (only upright)
                                  coarseTimes
                          ))
                          (foilOf [ film (siteOf second) ])
                  let stacked shift =
                      let moved = { siteOf first with IsomerShift = shift / Nuclei.perVelocity Nuclei.iron }
                      (outcome
                          (forward (TimeSpectra.intensity Detector.ideal (only upright) coarseTimes))
                          (foilOf [ film moved; film (siteOf second) ]))
                          .Complex
                          "t"
                  allClose 1e-5 (behind.Complex "t") (Array.collect stacked shifts))

          test "late counts behind a thin reference are |r|² at the reference's own pole" {
              // With r − r₀ = c/(Δ − p) and t − 1 = −ib/(Δ − q), the part of first order in b is a sum of two exponentials.
              let sample, b, doppler = Paper.single Paper.iron57, 1e-4, 9.0
              let angle = LayerFormalism.rockingMinimum 1 sample |> orRaise
              let theory = Theory.withEnsembles 1 Theory.green
              let poles = outcome (Schemes.poles (only angle)) sample
              let p, c =
                  Complex(poles["shift_gamma"].[0], -0.5 * poles["width_gamma"].[0]), (poles.Complex "residue")[0]
              let r0, q = (outcome (Rocking.curve (only angle)) sample).Complex("r").[0], Complex(doppler, -0.5)
              // The cavity's own light has died by 100 ns, and the reference's rings on, reflected at its own pole.
              let late t = abs2 (b * (r0 + c / (q - p))) * exp -t
              let counts each =
                  (outcome
                      (TimeSpectra.countsBehind
                          (foilOfDepth b)
                          (Listed [| doppler |])
                          Detector.ideal
                          300.0<ns>
                          500.0<ns>
                          (only angle)
                       |> Observable.withTheory each)
                      sample)
                      .["counts"].[0]
              let expected =
                  Integrate.GaussLegendre(Func<float, float> late, 300.0<ns> / lifetime, 500.0<ns> / lifetime, 16)
              near 1e-3 (counts theory / expected) 1.0

          }

          test "a path is the product of its elements' matrices, the first on the right" {
              let foil direction =
                  foilWith [ SiteModel.ofSite { alphaIron with FieldDirection = Some direction } ]
              let first, second = foil (Along(1, 0, 0)), foil (Along(1, 1, 1))
              let solver = solverOf Method.Layers magneticEit
              let mesh = meshOf thirdMinimum [| 31.0<gamma> |]
              let matrixOf (spectra: Channels -> Amplitudes) =
                  matrices.Dense(2, 2, fun i j -> (spectra { Incoming = both[j]; Analyzer = Some both[i] })[0])
              let along path =
                  matrixOf (fun channels ->
                      (BeamPath.response path Signal.reflection solver 0.0).Spectra Work.serial channels mesh)
              let through sample =
                  let stack = OpticalStack.ofSample sample
                  matrixOf (fun channels ->
                      Transmission.spectra
                          Form.WideAngle
                          Work.serial
                          (stack, Chain.ofStack stack)
                          channels
                          (meshOf upright [| 31.0<gamma> |]))
              let r = matrixOf (fun channels -> solver.Narrow Work.serial channels mesh)
              let found = along [ PathElement.Reference first; PathElement.Sample; PathElement.Reference second ]
              matrixClose 1e-12 found (through second * r * through first)
              Expect.isGreaterThan
                  ((found - through first * r * through second).FrobeniusNorm())
                  1e-3
                  "the order matters"
          } ]
