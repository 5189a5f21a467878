module XCavity.Tests.PulseTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Pulse"
        [ test "a detector's bunch spacing and resolution are in ns" {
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
          } ]
