module XCavity.Tests.AngleAverageTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Beamline
open XCavity.Tests.Support.Guides

let diverged fwhm = Observable.withBeam (Beam.withDivergence fwhm Beam.ideal)

let column name observable sample =
    Array.ofSeq ((observe Method.Layers observable sample).TryColumn name).Value.Values

/// The rows of a table over evenly spaced angles, averaged by Simpson's rule under a Gaussian out to 5σ.
let plainAverage steps (centre: float<mrad>) (fwhm: float<mrad>) (table: Axis<mrad> -> float[]) =
    let offsets = linspace -5.0 5.0 (steps + 1)
    let weights =
        offsets
        |> Array.mapi (fun i x -> exp (-0.5 * x * x) * (if i % steps = 0 then 1.0 else float (2 + 2 * (i % 2))))
    table (Axis.ofValues [ for x in offsets -> centre + x * fwhm / sqrt (8.0 * log 2.0) ])
    |> Array.splitInto offsets.Length
    |> Array.transpose
    |> Array.map (fun row -> Array.sum (Array.map2 (*) row weights) / Array.sum weights)

let magnetic magnet = withSites [ siteOf magnet ]

/// Nuclei on a clear spacer and a mirror.
let spaced (thickness: float) =
    Sample.create
        [ layer Paper.iron57 2.0; layer Paper.carbon thickness; layer Paper.platinum 20.0 ]
        (Bulk(Paper.carbon, 0.0<nm>))
    |> orRaise

/// The thickness of that spacer which puts so many fringes into 10σ of a divergence, at 12 mrad.
let spacerWith (fringes: float) (fwhm: float<mrad>) =
    let chi = (Textbook.chi (spaced 1.0) None Paper.carbon).Real
    fringes * System.Math.PI / waveNumber / (1e-2 * sigmaOf (float fwhm))
    * sqrt (1.0 + chi / 0.012 ** 2.0)

let byTextbook (power: float<rad> -> float) (angles: Axis<mrad>) = Axis.scaled angles 1.0 |> Array.map (mrad >> power)

let relativelyNear tolerance (actual: float[]) (expected: float[]) =
    allNear tolerance (Array.map2 (/) actual expected) (Array.create expected.Length 1.0)

[<Tests>]
let tests =
    testList
        "AngleAverage"
        [ test "a mode 300 times narrower than the beam is averaged without ripples" {
              let wall, core =
                  Material.ofIndex "wall" 1.7e-5 0.0 |> orRaise, Material.ofIndex "core" 2e-6 1e-9 |> orRaise
              let sample = Sample.create [ layer wall 6.0; layer core 30.0 ] (Bulk(wall, 0.0<nm>)) |> orRaise
              let mode, beam =
                  float (LayerFormalism.rockingMinimum 1 sample |> orRaise), Beam.withDivergence 0.3<mrad> Beam.ideal
              let centres, step = linspace (mode - 2e-4) (mode + 2e-4) 9, 2e-8
              let fine =
                  [| for x in mode - 1e-3 .. step .. mode + 1e-3 ->
                         x, abs2 (fst (Textbook.parratt false None (x * 1.0<rad>) sample)) |]
              let expected =
                  [ for centre in centres ->
                        fine |> Array.sumBy (fun (x, power) -> power * gauss (sigmaOf 3e-4) (x - centre) * step) ]
              Expect.isLessThan expected[4] 0.999 "the mode shows"
              allNear
                  2e-6
                  ((observe
                      Method.Layers
                      (Rocking.curve (Axis.ofValues (Array.map ((*) 1e3<mrad>) centres)) |> Observable.withBeam beam)
                      sample)["R"])
                  expected
          }

          test "a channel that is dark at t = 0 is averaged over the divergence, not refined into its rounding errors" {
              let site = { Site.unsplit with MagneticField = 33.0; FieldDirection = Some(Along(1.0, 0.0, 1.0)) }
              let sample = withSites [ site ] oneLayer
              let beam = Beam.ideal |> Beam.withAnalyzer Polarization.pi |> Beam.withDivergence 0.02<mrad>
              let observable =
                  TimeSpectra.intensity Detector.ideal (Axis.single 2.2<mrad>) (inNs [ 0.0 ])
                  |> Observable.withBeam beam
              let prepared, transforms = Observable.prepare Work.serial observable sample |> orRaise, ref 0
              let solver = prepared.Solver

              let counted work channels mesh =
                  transforms.Value <- transforms.Value + 1
                  Expect.isLessThan transforms.Value 5000 "a few panels do"
                  solver.Narrow work channels mesh

              // The lines' strengths sum to the unit matrix, so nothing is turned at once.
              allNear
                  1e-12
                  ((Prepared.evaluate Work.serial { prepared with Solver = { solver with Narrow = counted } } |> orRaise)["intensity"])
                  [ 0.0 ]
          }

          test "an average that cannot settle ends with a message" {
              let noise (nodes: float[]) =
                  { Values = nodes |> Array.map (fun x -> sin (1e18 * x)); Noise = 0.0; Probes = [] }
              attempt (fun () -> Panels.smooth Work.serial { Sample = noise; Periods = fun _ _ -> 0.0 } 1 1.0 [| 0.5 |])
              |> refusedWith [ "does not settle" ]
          }

          test "angles in any order keep their places under a divergence" {
              let angles = [ 3.0; 2.45; 5.0; 2.55; 2.45 ]
              let beam = XCavity.Beam(Divergence = XCavity.Angle.FromMilliradians 0.1)
              allNear
                  2e-6
                  (unsplitFacade.RockingCurve(XCavity.AngleGrid.FromMilliradians angles, beam = beam).Reflectance)
                  (List.map (blurredReflectance 0.1) angles)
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

          lawOf
              25
              "a spectrum's average over the divergence is the plain sum's, to 2e-6"
              (fun cavity magnet (spread: byte) ->
                  let sample, centre, fwhm =
                      magnetic magnet (sampleOf cavity), inMrad (angleOf cavity), between 0.005 0.1 spread * 1.0<mrad>
                  let spectra angles =
                      Spectra.map angles (Axis.ofValues (linspace -70.0<gamma> 70.0<gamma> 9))
                  allNear
                      2e-6
                      (column "R" (diverged fwhm (spectra (Axis.single centre))) sample)
                      (plainAverage 4000 centre fwhm (fun angles -> column "R" (spectra angles) sample)))

          test "a mode far narrower than the rule's step is not missed" {
              let buried = Sample.parse "Pt 11 | B4C 25 | 57Fe 0.05 | B4C 25 | Pt" |> orRaise
              let centre = inMrad (orRaise (LayerFormalism.rockingMinimum 1 buried)) + 0.0137<mrad>
              let spectra angles =
                  Spectra.map angles (Axis.ofValues [ 3.0<gamma>; 900.0<gamma> ])
              allNear
                  1e-6
                  (column "R" (diverged 0.15<mrad> (spectra (Axis.single centre))) buried)
                  (plainAverage 40000 centre 0.15<mrad> (fun angles -> column "R" (spectra angles) buried))
          }

          lawOf 4 "time spectra that are transformed together average as those that go alone" (fun magnet ->
              let sample = magnetic magnet (guide 2.3 15.2)
              let spectra angles =
                  TimeSpectra.intensity
                      (Detector.withResolution 1.0<ns> Detector.ideal)
                      angles
                      (Axis.ofValues [ 1.0<ns>; 20.0<ns>; 90.0<ns> ])
              let alone (angles: Axis<mrad>) =
                  Axis.scaled angles 1.0
                  |> Array.collect (fun angle -> column "intensity" (spectra (Axis.single (angle * 1.0<mrad>))) sample)
              Array.map2
                  (/)
                  (column "intensity" (diverged 0.04<mrad> (spectra (Axis.single 2.5<mrad>))) sample)
                  (plainAverage 160 2.5<mrad> 0.04<mrad> alone)
              |> allNear 5e-6 [ 1.0; 1.0; 1.0 ])

          test "fringes that fall on every node of the trapezoid rule are averaged, in a sketch and in time too" {
              let fwhm, centre = 0.1<mrad>, Axis.single 12.0<mrad>
              let spectra angles = Spectra.map angles (Axis.single -20.0<gamma>)
              for fringes in [ 8.0; 7.0; 192.0; 384.0 ] do
                  let sample = spaced (spacerWith (fringes - 0.1) fwhm)
                  let expected =
                      byTextbook (fun angle -> abs2 (fst (Textbook.parratt false (Some -20.0) angle sample)))
                      |> plainAverage 6000 12.0<mrad> fwhm
                  let whole = diverged fwhm (spectra centre)
                  relativelyNear 1e-5 (column "R" whole sample) expected
                  relativelyNear 1e-2 (column "R" { whole with Observable.Averaging.IsSketch = true } sample) expected
              let sample = spaced (spacerWith 192.0 fwhm)
              let decay angles =
                  TimeSpectra.intensity Detector.ideal angles (Axis.single 30.0<ns>)
              plainAverage 1400 12.0<mrad> fwhm (fun angles -> column "intensity" (decay angles) sample)
              |> relativelyNear 1e-4 (column "intensity" (diverged fwhm (decay centre)) sample)
          }

          lawOf
              8
              "under up to 100 µm, each average over the angle is the plain sum's, in reflection and in transmission"
              (fun (size: byte) (tilt: byte) (spread: byte) ->
                  let thickness, centre = 1e5 * 0.01 ** between 0.0 1.0 size, between 6.0 20.0 tilt * 1.0<mrad>
                  let sample, fwhm = spaced thickness, between 10.0 60.0 spread / thickness * 40.0<mrad>
                  let brute = plainAverage 16000 centre fwhm
                  let share = float fwhm * 1e-3 / tan (1e-3 * float centre)
                  let spectra angles = Spectra.map angles (Axis.single 9.0<gamma>)
                  for name, signal in [ "R", Signal.reflection; "T", Signal.transmission ] do
                      let seen observable =
                          column name (Observable.withSignal signal observable) sample
                      let curve = Rocking.curve (Axis.single centre)
                      let widths = Some [| sigmaOf share * sin (1e-3 * float centre) |]
                      let expected = brute (Rocking.curve >> seen)
                      for averaged in
                          [ diverged fwhm curve
                            Observable.withBeam (Beam.withResolution share Beam.ideal) curve
                            { curve with Observable.Averaging.Widths = widths } ] do
                          relativelyNear 2e-5 (seen averaged) expected
                      relativelyNear
                          2e-5
                          (seen (diverged fwhm (spectra (Axis.single centre))))
                          (brute (spectra >> seen)))

          test "a wave on which the two rules of a panel agree by chance is still integrated" {
              let integral periods (omega: float) =
                  let total, calls = ref 0.0, ref 0
                  let sample (nodes: float[]) =
                      calls.Value <- calls.Value + 1
                      { Values = nodes |> Array.map (fun x -> 1.0 + 1e-3 * cos (omega * x))
                        Noise = 0.0
                        Probes = [] }
                  Panels.integrate
                      Work.serial
                      { Sample = sample; Periods = periods }
                      1
                      2.0
                      [ -1.0, 1.0 ]
                      (fun _ weights values -> total.Value <- total.Value + Seq.sum (Seq.map2 (*) weights values))
                  total.Value - 2.0 - 2e-3 * sin omega / omega, calls.Value
              let unknown = integral (fun _ _ -> 0.0)
              let fooling = seq { 30.0..0.002..60.0 } |> Seq.find (fun omega -> snd (unknown omega) = 1)
              Expect.isGreaterThan (abs (fst (unknown fooling))) 1e-5 "without its period the rule is fooled"
              near 1e-9 (fst (integral (fun a b -> (b - a) * fooling / (2.0 * System.Math.PI)) fooling)) 0.0
          } ]
