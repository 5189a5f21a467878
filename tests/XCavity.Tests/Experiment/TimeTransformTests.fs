module XCavity.Tests.TimeTransformTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Waves
open XCavity.Tests.Support.Beamline

let times = Array.append [| 1e-4<tau>; 3e-3<tau> |] (linspace 0.0<tau> 6.0<tau> 61)

[<Tests>]
let tests =
    testList
        "TimeTransform"
        [ lawOf
              30
              "the Fourier transform is the scheme's own decay, from t = 0 on, for split lines too"
              (fun cavity magnet isSplit ->
                  let sample = sampleOf cavity |> withSites [ if isSplit then siteOf magnet else Site.unsplit ]
                  let transformed =
                      let path =
                          { BeamPath.ofSample Signal.reflection (solverOf (Method.Green(Some 2)) sample) with
                              Scheme = None }
                      Detection.amplitudes Work.serial path Channels.Sigma (plain times) (float (angleOf cavity))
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

          test "a line that lies ten million widths off only turns the phase of the time response" {
              let plain, times = Paper.single Paper.iron57, [| 0.0<tau>; 0.02<tau>; 0.1<tau> |]
              let shifted = withSites [ { Site.unsplit with IsomerShift = 1e6 } ] plain
              let position = float (Green.levelScheme 1 (mrad 2.5) shifted |> orRaise).Levels.Head.Position
              for method in [ Method.Layers; Method.Green(Some 2) ] do
                  let r sample =
                      TimeSpectra.response method (mrad 2.5) times sample |> orRaise
                  allClose
                      1e-4
                      (r shifted)
                      (Array.map2
                          (fun t (x: Complex) -> x * Complex.Exp(imaginary (-position * float t)))
                          times
                          (r plain))
          }

          test "a micrometre on a mirror at 90° decays as a foil of twice its thickness, split or not" {
              let nuclei =
                  Material.ofIndex "nuclei" 0.0 0.0 |> Result.bind (Material.withStrength "57Fe" 1.1e-4) |> orRaise
              let plain = Sample.create [ layer nuclei 1000.0 ] Mirror |> orRaise
              let b, times = Textbook.waveNumber plain * 1.1e-4 * 1000.0, [| 0.05; 0.3; 1.0; 2.0 |]
              let expected =
                  [ for t in times ->
                        sqrt (exp -t * b / t) * abs (MathNet.Numerics.SpecialFunctions.BesselJ(1.0, 2.0 * sqrt (b * t))) ]
              for sample in [ plain; withSites [ { alphaIron with MagneticField = 1e-9 } ] plain ] do
                  let r =
                      TimeSpectra.response
                          Method.Layers
                          (Math.PI / 2.0 * 1.0<rad>)
                          (Array.map ((*) 1.0<tau>) times)
                          sample
                      |> orRaise
                  allNear 1e-3 (r |> Array.map _.Magnitude) expected
          }

          test "a half space still follows its Bessel function after 20 lifetimes" {
              let sample =
                  Sample.create [] (Bulk(resonant (Material.ofIndex "nuclei" 0.0 0.0 |> orRaise), 0.0<nm>)) |> orRaise
              let s, times = 1.1e-4 / sin 0.02 ** 2.0, [| 12.0<tau>; 16.0<tau>; 20.0<tau> |]

              for t, r in
                  Array.zip
                      (Array.map float times)
                      (TimeSpectra.response Method.Layers (mrad 20.0) times sample |> orRaise) do
                  let exact =
                      -Textbook.i * MathNet.Numerics.SpecialFunctions.BesselJ(1.0, 0.5 * s * t) / t
                      * Complex.Exp(Complex(-0.5 * t, -0.5 * s * t))
                  close 1e-4 (r / exact) Complex.One
          }

          lawOf
              6
              "a foil of up to 100 µm has its dynamical beats, however little light the electrons leave"
              (fun (size: byte) ->
                  let thickness, angle = 1e5 * 0.3 ** between 0.0 1.0 size, 0.1
                  // Without refraction, the electrons only dim the amplitude, here by about e^−30.
                  let beta = 30.0 * sin angle / waveNumber / thickness
                  let nuclei =
                      Material.ofIndex "dark" 0.0 beta |> Result.bind (Material.withStrength "57Fe" 1e-4) |> orRaise
                  let b, delays = 0.5e-4 * waveNumber * thickness / sin angle, [ 0.05; 0.2; 0.5; 1.0 ]
                  let forward =
                      TimeSpectra.intensity Detector.ideal (only (angle * 1.0<rad>)) (inNs delays)
                      |> Observable.withSignal Signal.transmission
                  let envelope t = exp (-60.0 - t) * b / t / (Math.PI * sqrt (b * t))
                  let expected t =
                      Math.PI
                      * sqrt (b * t)
                      * MathNet.Numerics.SpecialFunctions.BesselJ(1.0, 2.0 * sqrt (b * t)) ** 2.0
                  allNear
                      0.02
                      (Seq.map2
                          (fun found t -> found / envelope t)
                          (intensityOf forward (foilOf [ layer nuclei thickness ]))
                          delays)
                      (List.map expected delays))

          test "lines that lie 10⁸ γ apart have their early response, as their level scheme gives it" {
              let site = { Site.unsplit with MagneticField = 1.0; FieldDirection = Some(Along(0, 0, 1)) }
              let scandium = Material.parse "45Sc" |> Result.bind (Material.withSites [ site ]) |> orRaise
              let film = Sample.create [ layer scandium 0.2 ] Paper.silicon |> orRaise
              let times = linspace 0.0<tau> 2e-7<tau> 9
              let response method =
                  TimeSpectra.response method (mrad 3.0) times film |> orRaise
              let evolved = response (Method.Green(Some 1))
              allClose (1e-3 * evolved[0].Magnitude) (response Method.Layers) evolved
          } ]
