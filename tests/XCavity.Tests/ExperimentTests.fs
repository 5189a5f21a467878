module XCavity.Tests.ExperimentTests

open System
open System.Numerics
open MathNet.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Beamline

let reflectance (points: float[]) =
    (outcome (Spectra.map (only thirdMinimum) (Listed points)) Paper.eit)["R"]

[<Tests>]
let tests =
    testList
        "Experiment"
        [ lawOf
              10
              "a thin foil's Lorentzian and a Lorentzian source add their widths, with no tail cut off"
              (fun (size: byte) ->
                  let width, b = 0.01 * 1e4 ** between 0.0 1.0 size, 1e-7
                  let beam = Beam.withSource (SourceLine.lorentzian (width * 1.0<gamma>)) Beam.ideal
                  let absorbed =
                      (spectrumOf Theory.wideAngle (Signal.nuclearAbsorption []) beam upright (foilOfDepth b))["A"]
                  let expected =
                      [| for at in detunings -> b * (1.0 + width) / (float at ** 2.0 + 0.25 * (1.0 + width) ** 2.0) |]
                  allNear 1e-5 (Array.map2 (/) absorbed expected) (Array.create detunings.Length 1.0))

          test "each shape of source gives the plain sum over it" {
              let step, centres = 0.01, [| -7.0; 0.3; 12.0 |]
              let offsets = Array.init 60001 (fun i -> float (i - 30000) * step)
              let triangle x = max 0.0 (min ((x + 4.0) / 5.0) (2.0 - x))
              for line, shape in
                  [ SourceLine.lorentzianSquared 2.0<gamma>, (fun x -> (1.0 + (sqrt 2.0 - 1.0) * x * x) ** -2.0)
                    SourceLine.gaussian 2.0<gamma>, (fun x -> 2.0 ** -(x * x))
                    SourceLine.table [| 2.0<gamma>; 1.0<gamma>; -4.0<gamma> |] [| 0; 7; 0 |], triangle ] do
                  let weights = Array.map shape offsets
                  let expected =
                      [ for centre in centres ->
                            Array.sum (Array.map2 (*) weights (reflectance (Array.map ((+) centre) offsets)))
                            / Array.sum weights ]
                  let observable =
                      Spectra.map (only thirdMinimum) (Listed centres)
                      |> Observable.withBeam (Beam.withSource line Beam.ideal)
                  allNear 1e-6 (outcome observable Paper.eit).["R"] expected
          }

          test "a source of no width changes nothing, and a very narrow one next to nothing" {
              for width, tolerance in [ 0.0<gamma>, 0.0; 1e-6<gamma>, 1e-6 ] do
                  let beam = Beam.withSource (SourceLine.lorentzian width) Beam.ideal
                  allNear
                      tolerance
                      (spectrumOf Theory.layers Signal.reflection beam thirdMinimum Paper.eit).["R"]
                      (reflectance (Array.map float detunings))
          }

          test "unpolarized light is the mean of the two helicities too, and has no amplitude" {
              let by beam =
                  spectrumOf Theory.layers Signal.reflection beam thirdMinimum magneticEit
              let plus, minus, mixed =
                  by (light Polarization.plus None),
                  by (light Polarization.minus None),
                  by (Beam.unpolarized Beam.ideal)
              allNear 1e-12 mixed["R"] (Array.map2 (fun a b -> 0.5 * (a + b)) plus["R"] minus["R"])
              Expect.isNone (mixed.TryColumn "r_re") "no amplitude"
          }

          test "a foil's phase and group delay are exact on a coarse grid, through many turns" {
              let b, points = 60.0, [| -40.0; -3.0; 0.7; 25.0 |]
              let found =
                  outcome
                      (Spectra.mapWithPhase (only upright) (Listed points) |> Observable.withSignal Signal.transmission)
                      (foilOfDepth b)
              let phase x = -b * x / (x * x + 0.25)
              allNear
                  1e-3
                  [ for each in found["phase_rad"] -> each - found["phase_rad"].[0] ]
                  [ for x in points -> phase x - phase -40.0 ]
              near 1e-12 found["phase_rad"].[0] (found.Complex "t").[0].Phase
              allNear
                  1e-3
                  [ for delay in found["group_delay_ns"] -> delay / float lifetime ]
                  [ for x in points -> b * (x * x - 0.25) / (x * x + 0.25) ** 2.0 ]
          }

          test "a relative resolution is a Gaussian sum over sin θ, also beside a divergence" {
              let rocking beam angles =
                  (outcome (Rocking.curve (Listed angles) |> Observable.withBeam beam) Paper.eit)["R"]
              let steps = Array.init 2001 (fun i -> float (i - 1000) / 200.0)
              let weights = steps |> Array.map (fun x -> exp (-0.5 * x * x))
              for beam in [ Beam.ideal; Beam.withDivergence 0.1<mrad> Beam.ideal ] do
                  let around angle =
                      steps |> Array.map (fun x -> 1e3 * asin (sin (1e-3 * angle) * (1.0 + x * 0.1 / 2.354820045)))
                  let expected =
                      [ for angle in [ 2.4; 3.6 ] ->
                            Array.sum (Array.map2 (*) weights (rocking beam (around angle))) / Array.sum weights ]
                  allNear 3e-6 (rocking (Beam.withResolution 0.1 beam) [| 2.4; 3.6 |]) expected
          }

          test "a time offset moves the spectrum and the window, and before the pulse it is dark" {
              let late = Detector.withOffset -20.0<ns> Detector.ideal
              let plain = intensityOf (TimeSpectra.intensity Detector.ideal (only thirdMinimum) coarseTimes) Paper.eit
              allNear
                  1e-5
                  (intensityOf (TimeSpectra.intensity late (only thirdMinimum) coarseTimes) Paper.eit)
                  (Array.append [| 0.0; 0.0 |] plain[..18])
              let counts detector opens closes =
                  (outcome (TimeSpectra.counts detector opens closes (only thirdMinimum)) Paper.eit)["counts"]
              allNear 1e-7 (counts late 30.0<ns> 90.0<ns>) (counts Detector.ideal 10.0<ns> 70.0<ns>)
          }

          test "a reference of no nuclei changes nothing but a factor, whatever the detector" {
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

          for name, options, words in
              [ "spectrum", [ "signal", "transmission"; "method", "green" ], [ "layers and wide-angle" ]
                "spectrum", [ "layer", "3" ], [ "--layer"; "--signal" ]
                "spectrum", [ "signal", "nuclear-absorption"; "layer", "2" ], [ "resonant" ]
                "spectrum", [ "signal", "nuclear-absorption"; "layer", "8" ], [ "no layer 8" ]
                "spectrum", [ "signal", "electronic-absorption"; "analyzer", "pi" ], [ "analyzer" ]
                "spectrum", [ "polarization", "unpolarized"; "phase", "" ], [ "amplitude" ]
                "spectrum", [ "analyzer", "pi"; "phase", "" ], [ "no phase" ]
                "spectrum", [ "analyzer", "unpolarized" ], [ "incoming" ]
                "spectrum", [ "source", "3" ], [ "lorentzian:3" ]
                "spectrum", [ "source", "lorentzian:-1" ], [ "width" ]
                "spectrum", [ "resolution", "5%" ], [ "--resolution" ]
                "rocking", [ "resolution", "5" ], [ "resolution"; "40" ]
                "scheme", [ "polarization", "unpolarized" ], [ "unpolarized" ]
                "time", [ "signal", "nuclear-absorption" ], [ "time" ]
                "time", [ "source", "lorentzian:3" ], [ "--source" ]
                "time", [ "doppler", "3" ], [ "--reference" ]
                "time", [ "reference", "57SS 1000 | Si" ], [ "vacuum" ]
                "time", [ "reference", "119Sn 1000 | vacuum" ], [ "119Sn"; "57Fe" ] ] do
              test $"{name} refuses {options}" { tried name (("angle", "3") :: options) Paper.eit |> refusedWith words } ]
