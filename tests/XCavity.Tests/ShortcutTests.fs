module XCavity.Tests.ShortcutTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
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

let byName name (values: Map<string, float>) = values[name]

[<Tests>]
let tests =
    testList
        "Shortcut"
        [ lawOf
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

          test "a rocking curve does not feel the field, and a scale of its own is not searched" {
              let template =
                  family
                      [ "top", 4.0, 1.0, 5.0; "field", 30.0, 20.0, 40.0; "flux", 1.0, 0.0, 1e5; "dark", 1.0, 0.0, 9.0 ]
                      (fun values ->
                          guide values["top"] 15.2
                          |> withSites
                              [ { Site.unsplit with MagneticField = values["field"]; FieldDirection = Some Isotropic } ])
              let spectrum = Spectra.map (Axis.single 2.5<mrad>) (Axis.ofValues [ 1.0<gamma> ])
              let measured =
                  [| scanMeasurement |> Measurement.withScale (byName "flux")
                     Measurement.create (fun _ -> spectrum) [| 1.0 |] |]
                  |> Array.map (Measurement.withBackground (byName "dark"))
              let shortcut = Shortcut.find Work.serial (SearchSpace.create template) measured
              Expect.equal shortcut.Dependencies [| [| 0 |]; [| 0; 1 |] |] "what each feels"
              Expect.equal shortcut.Searched [| 0; 1; 3 |] "a shared background is searched"
          }

          test "a fit of a scale alone needs no search, and keeps to its bounds" {
              for high, expected in [ 1e5, 2e4; 1e4, 1e4 ] do
                  let template = family [ "flux", 1.0, 0.0, high ] (fun _ -> guide 2.3 15.2)
                  let fit =
                      Fit.measurements Work.serial 0 [ Measurement.withScale (byName "flux") scanMeasurement ] template
                      |> orRaise
                  near 1e-4 fit.Template.Parameters[0].Value expected
          }

          test "the best cost falls as a fit goes on, to the one that it reports" {
              let heard = Collections.Concurrent.ConcurrentQueue()
              let noisy = { scanMeasurement with Signal = scanCounts |> Array.mapi (fun i y -> y + float (i % 3)) }
              let fit =
                  Fit.measurements
                      (Work.withBestCost heard.Enqueue Work.everyCore)
                      0
                      [ Measurement.withScale (fun _ -> 2e4) noisy ]
                      guides
                  |> orRaise
              Expect.isDescending heard "each is lower"
              Expect.isGreaterThan heard.Count 3 "it is heard on the way"
              near 1e-3 (Seq.last heard / fit.Cost) 1.0
          } ]
