module XCavity.Tests.BeamlineTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Waves
open XCavity.Tests.Support.Beamline

let times = Array.append [| 1e-4<tau>; 3e-3<tau> |] (linspace 0.0<tau> 6.0<tau> 61)

let scheme = Green.levelScheme 1 (mrad 2.2) oneLayer |> orRaise

let height, rate =
    abs2 (LevelScheme.drive Polarization.sigma scheme).[0] ** 2.0, 1.0 - 2.0 * scheme.Coupling[0, 0].Imaginary

let exponential observable = observe (Method.Green(Some 1)) observable oneLayer

let blurred = Detector.withResolution (0.1 * lifetime)

let bunched = Detector.withBunchSpacing (0.7 * lifetime)

[<Tests>]
let tests =
    testList
        "Beamline"
        [ lawOf
              30
              "the Fourier transform is the scheme's own decay, from t = 0 on, for split lines too"
              (fun cavity magnet isSplit ->
                  let sample = sampleOf cavity |> withSites [ if isSplit then siteOf magnet else Site.unsplit ]
                  let transformed =
                      let solver = { solverOf (Method.Green(Some 2)) sample with EvolvesDirectly = fun () -> false }
                      Detection.amplitudes Work.serial solver Channels.Sigma (plain times) (float (angleOf cavity))
                  allClose
                      1e-5
                      transformed
                      (Green.levelScheme 2 (angleOf cavity) sample
                       |> Result.bind (LevelScheme.timeResponse times)
                       |> orRaise))

          lawOf 20 "r(0⁺) = −(k²/2q₀) ∫ S E² dz" (fun cavity ->
              let sample, angle = sampleOf { cavity with Below = [] }, angleOf cavity
              let integral =
                  Textbook.integrate 16 (Textbook.interfaces sample).Tail (fun z ->
                      Complex.Pow((field angle None [ z ] sample)[0], 2.0))
              close
                  1e-6
                  (TimeSpectra.response Method.Layers angle [| 0.0<tau> |] sample |> orRaise).[0]
                  (integral * (-1.1e-4 * Textbook.waveNumber sample / (2.0 * sin (float angle)))))

          test "a half space of bare nuclei decays as a Bessel function" {
              // With no electrons, r = (1 − w)/(1 + w) for w = √(1 − s/(Δ + i/2)), whose transform is known.
              let sample =
                  Sample.create [] (Bulk(resonant (Material.ofIndex "nuclei" 0.0 0.0 |> orRaise), 0.0<nm>)) |> orRaise
              let s, later = 1.1e-4 / sin 2e-3 ** 2.0, times |> Array.filter (fun t -> t > 0.0<tau>)
              let expected =
                  [ for t in Array.map float later ->
                        -Textbook.i * MathNet.Numerics.SpecialFunctions.BesselJ(1.0, 0.5 * s * t) / t
                        * Complex.Exp(Complex(-0.5 * t, -0.5 * s * t)) ]
              allClose 1e-6 (TimeSpectra.response Method.Layers (mrad 2.0) later sample |> orRaise) expected
          }

          lawOf 10 "Parseval's theorem links time and energy" (fun cavity ->
              let sample, angle = sampleOf cavity, angleOf cavity
              let counts =
                  (observe
                      Method.Layers
                      (TimeSpectra.counts Detector.ideal 0.0<ns> (30.0 * lifetime) (only angle))
                      sample).["counts"][0]
              let r0, step = fst (Textbook.parratt false None angle sample), Math.PI / 6000.0
              let energy =
                  [ for n in 0..5999 -> (float n + 0.5) * step - Math.PI / 2.0 ]
                  |> List.sumBy (fun x ->
                      abs2 (fst (Textbook.parratt false (Some(20.0 * tan x)) angle sample) - r0) * 20.0 / cos x ** 2.0
                      * step)
              near 1e-5 (counts / (energy / (2.0 * Math.PI))) 1.0)

          law "spectrum and time response are right at an exceptional point" (fun (strength: byte) ->
              // K = λ + N with N² = 0 has one eigenvector only.
              let g, lambda = between 0.5 20.0 strength, Complex(3.0, -between 0.5 20.0 strength)
              let merged =
                  { (Green.levelScheme 2 (mrad 2.2) oneLayer |> orRaise) with
                      Rows = [| [| lambda - imaginary g; real g |]; [| real g; lambda + imaginary g |] |] }
              let omega = merged.Drives[0]
              let plainPart, nilpotent =
                  dot omega omega,
                  2.0 * g * omega[0] * omega[1] + imaginary g * (omega[1] * omega[1] - omega[0] * omega[0])
              allClose
                  1e-10
                  (LevelScheme.timeResponse times merged |> orRaise)
                  [ for t in Array.map float times ->
                        -(plainPart - imaginary t * nilpotent)
                        * Complex.Exp(-Textbook.i * (lambda - imaginary 0.5) * t) ]
              allClose
                  1e-10
                  (LevelScheme.reflection detunings merged |> orRaise)
                  [ for at in detunings ->
                        let z = Complex(float at, 0.5) - lambda in
                        merged.R0 - Textbook.i * (plainPart / z + nilpotent / (z * z)) ])

          test "a detector's resolution and earlier bunches act on an exponential as their closed forms say" {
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

          test "a mode 300 times narrower than the beam is averaged without ripples" {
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
          } ]
