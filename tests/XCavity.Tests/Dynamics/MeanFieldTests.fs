module XCavity.Tests.MeanFieldTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Pulses

[<Tests>]
let tests =
    testList
        "MeanField"
        [ lawOf 30 "a weak pulse gives the linear time response" (fun cavity ->
              let scheme, times = schemeOf 2 cavity, linspace 0.0<tau> 0.5<tau> 6
              let shape (values: float[]) = values |> Array.map (fun x -> x / Array.max values)
              allNear
                  1e-6
                  (MeanField.afterPulse 1e-5 times scheme |> orRaise |> Array.map _.Intensity |> shape)
                  (LevelScheme.timeResponse times scheme |> orRaise |> Array.map abs2 |> shape))

          lawOf 30 "a weak drive gives the linear spectrum" (fun cavity ->
              let scheme = schemeOf 2 cavity
              allClose
                  1e-7
                  (MeanField.steadyState 1e-5<gamma> detunings scheme |> orRaise |> Array.map _.Reflection)
                  (amplitudes (Method.Green(Some 2)) (angleOf cavity) detunings (sampleOf cavity)))

          lawOf 10 "the saturated spectrum does not depend on the phases of the levels" (fun cavity ->
              let reflection scheme =
                  MeanField.steadyState 0.3<gamma> detunings scheme |> orRaise |> Array.map _.Reflection
              let scheme = schemeOf 2 cavity
              allClose 1e-8 (reflection (rephased scheme)) (reflection scheme))

          lawOf 20 "a drive that is raised slowly settles in the steady state" (fun cavity (strength: byte) ->
              let scheme, rabi = schemeOf 1 { cavity with Below = [] }, between 0.1 60.0 strength
              let drive (t: float<tau>) =
                  Complex.FromPolarCoordinates(rabi * min 1.0 (float t / 20.0), -3.0 * float t)
              near
                  1e-5
                  (MeanField.driven drive 1.0<tau> [| 70.0<tau> |] scheme |> orRaise).[0].Excitation[0]
                  (MeanField.steadyState (rabi * 1.0<gamma>) [| 3.0<gamma> |] scheme |> orRaise).[0].Populations[0])

          test "a brief Gaussian drive acts as a short pulse of its area" {
              let scheme, width = Green.levelScheme 1 (mrad 3.54) Paper.eit |> orRaise, 1e-5
              let drive (t: float<tau>) = real (2.0 * gauss width (float t - 6.0 * width))
              let driven =
                  (MeanField.driven drive (width * 1.0<tau>) [| 0.02<tau> + 6.0<tau> * width |] scheme |> orRaise)[0]
              allClose 1e-3 driven.Coherence (MeanField.afterPulse 2.0 [| 0.02<tau> |] scheme |> orRaise).[0].Coherence
          }

          lawOf 10 "in the mean field a shifted line turns the coherence" (turnsWithItsLine MeanField.afterPulse 1e-4)

          lawOf 10 "a brief tabulated drive turns the nuclei by its area" (fun (size: byte) ->
              let area, width = between 0.3 3.0 size, 1e-6
              let scheme = (Reference.facade [ Site.unsplit ]).LevelScheme Reference.facadeAngle
              let state =
                  scheme.Excite(
                      Reference.nanoseconds [ width; 2.0 * width; 5.0 * width ],
                      [ 0.0; 0.5 * area / width; 0.0 ],
                      Reference.nanoseconds [ 6.0 * width ]
                  )
              near 1e-4 state.Population[0, 0] (sin (0.5 * area) ** 2.0)
              close 1e-4 state.Coherence[0, 0] (tipped area)) ]
