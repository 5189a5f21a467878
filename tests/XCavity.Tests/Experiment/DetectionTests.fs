module XCavity.Tests.DetectionTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Beamline

let scheme = Green.levelScheme 1 (mrad 2.2) oneLayer |> orRaise

let height, rate =
    abs2 (LevelScheme.drive Polarization.sigma scheme).[0] ** 2.0, 1.0 - 2.0 * scheme.Coupling[0, 0].Imaginary

let exponential observable = observe (Method.Green(Some 1)) observable oneLayer

let blurred = Detector.withResolution (0.1 * lifetime)

let bunched = Detector.withBunchSpacing (0.7 * lifetime)

[<Tests>]
let tests =
    testList
        "Detection"
        [ test "a detector's resolution and earlier bunches act on an exponential as their closed forms say" {
              let at, sigma, gap = [| 0.0; 0.05; 0.3; 0.9 |], sigmaOf 0.1, 0.7
              let seen detector =
                  (exponential (TimeSpectra.intensity detector (Axis.single 2.2<mrad>) (inNs at)))["intensity"]
                  |> Array.map (fun x -> x / height)
              let smeared t =
                  exp (0.5 * (rate * sigma) ** 2.0 - rate * t)
                  * MathNet.Numerics.Distributions.Normal.CDF(rate * sigma * sigma, sigma, t)
              allNear 1e-5 (seen (blurred Detector.ideal)) (Array.map smeared at)
              allNear
                  1e-9
                  (seen (bunched Detector.ideal))
                  [ for t in at -> exp (-rate * (t % gap)) / (1.0 - exp (-rate * gap)) ]
          }

          test "the counts in a window are the exponential's integral, and in a whole period all of it" {
              let counts detector (opens: float) (closes: float) =
                  (exponential (
                      TimeSpectra.counts detector (opens * lifetime) (closes * lifetime) (Axis.single 2.2<mrad>)
                  )).["counts"][0]
                  * rate
                  / height
              near 1e-8 (counts Detector.ideal 0.1 1.5) (exp (-0.1 * rate) - exp (-1.5 * rate))
              near 1e-20 (counts Detector.ideal 1e8 1e9) 0.0
              near 1e-5 (counts (blurred (bunched Detector.ideal)) 0.2 0.9) 1.0
          }

          test "divergence and footprint act on spectra and time spectra alike" {
              let beam, angle =
                  Beam.ideal |> Beam.withDivergence 0.1<mrad> |> Beam.withFootprint 0.04<mm> 10.0<mm>, 2.5e-3
              let share = MathNet.Numerics.SpecialFunctions.Erf(sqrt (log 2.0) * 10.0 * sin angle / 0.04)
              let averaged (f: float<rad> -> float) =
                  share
                  * (Textbook.integrate 12 [ -2.4e-4 .. 2e-5..2.41e-4 ] (fun x ->
                      real (gauss (sigmaOf 1e-4) x * f ((angle + x) * 1.0<rad>))))
                      .Real
              near
                  2e-6
                  ((observe
                      Method.Layers
                      (Spectra.map (Axis.single 2.5<mrad>) (Axis.single 4.0<gamma>) |> Observable.withBeam beam)
                      oneLayer).["R"][0])
                  (averaged (fun at -> abs2 (fst (Textbook.parratt false (Some 4.0) at oneLayer))))
              let delayed at =
                  abs2
                      (Green.levelScheme 1 at oneLayer
                       |> Result.bind (LevelScheme.timeResponse [| 0.05<tau> |])
                       |> orRaise).[0]
              near
                  1e-5
                  ((exponential (
                      TimeSpectra.intensity Detector.ideal (Axis.single 2.5<mrad>) (inNs [ 0.05 ])
                      |> Observable.withBeam beam
                   )).["intensity"][0]
                   / averaged delayed)
                  1.0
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

          test "a detector's bunch spacing and resolution are in ns" {
              let sample, tau, times =
                  Reference.facade [ Site.unsplit ], Nuclei.lifetime Nuclei.iron, [ 0.02; 0.3; 1.1 ]
              let height, rate = abs2 Reference.drive ** 2.0, 1.0 - 2.0 * Reference.coupling.Imaginary

              let seen detector =
                  sample.TimeSpectrum(
                      Reference.facadeAngle,
                      Reference.nanoseconds times,
                      XCavity.Method.Green 1,
                      null,
                      detector
                  )
                  |> _.Intensity
                  |> Seq.map (fun x -> x / height)

              allNear
                  1e-8
                  (seen (XCavity.Detector(BunchSpacingNanoseconds = Nullable 176.0)))
                  [ for t in times -> exp (-rate * t) / (1.0 - exp (-rate * 176.0 / tau)) ]
              let sigma = 8.0 / tau / sqrt (8.0 * log 2.0)
              allNear
                  1e-5
                  (seen (XCavity.Detector(ResolutionNanoseconds = 8.0)))
                  [ for t in times ->
                        exp (0.5 * (rate * sigma) ** 2.0 - rate * t)
                        * MathNet.Numerics.Distributions.Normal.CDF(rate * sigma * sigma, sigma, t) ]
          }

          test "a window counts fast beats that are so faint that any two rules agree on them" {
              let b = 1e-6
              for omega in [ 156.876; 240.0; 410.0 ] do
                  let shifted = { Site.unsplit with IsomerShift = omega / Nuclei.perVelocity Nuclei.iron }
                  let foil = foilOfDepth b |> Magnets.withSites [ Site.unsplit; shifted ]
                  let counts =
                      TimeSpectra.counts Detector.ideal (0.3 * lifetime) lifetime (only upright)
                      |> Observable.withSignal Signal.transmission
                  // The integral of e^(−t) cos²(ωt/2).
                  let upTo t =
                      0.5 * exp -t * ((omega * sin (omega * t) - cos (omega * t)) / (1.0 + omega * omega) - 1.0)
                  let found = Seq.head (List.last (outcome counts foil).Columns).Values
                  near 2e-4 (found / (b * b * (upTo 1.0 - upTo 0.3))) 1.0
          } ]
