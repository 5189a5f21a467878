module XCavity.Tests.MeasurementTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Measurement"
        [ test "a measurement's divergence is a FWHM in mrad" {
              let angles = [ 2.3..0.05..2.7 ]

              let measurement =
                  XCavity.Measurement(
                      XCavity.MeasurementKind.Rocking,
                      rockingData angles (List.map (blurredReflectance 0.1) angles),
                      DivergenceMilliradians = Nullable(XCavity.Setting.Of "spread"),
                      Cost = Nullable XCavity.Cost.Log
                  )

              let fit =
                  XCavity.SampleModel([ free "spread" 0.2 0.02 0.3 ], fun _ -> unsplitFacade).Fit [ measurement ]
              near 1e-5 fit.Model.Parameters[0].Value 0.1
          }

          test "a fit in code finds a beam's divergence, and has its observable's warnings" {
              let angles, sigma = linspace 2.2 3.2 21, sigmaOf 0.08
              let sample = guide 2.3 15.2
              let blurred angle =
                  (Textbook.integrate 12 [ -0.2 .. 0.02..0.201 ] (fun x ->
                      real (gauss sigma x * parrattReflectance None (angle + x) sample)))
                      .Real
              let observe (values: Map<string, float>) =
                  Rocking.curve (Axis.ofValues (Array.map ((*) 1.0<mrad>) angles))
                  |> Observable.withTheory Theory.green
                  |> Observable.withBeam (
                      Beam.ideal
                      |> Beam.withPolarization Polarization.pi
                      |> Beam.withDivergence (values["spread"] * 1.0<mrad>)
                  )
              let fit =
                  family [ "spread", 0.2, 0.02, 0.3 ] (fun _ -> sample)
                  |> Fit.measurements
                      Work.serial
                      0
                      [ Measurement.create observe (Array.map blurred angles) |> Measurement.withCost Cost.Logarithmic ]
                  |> orRaise
              near 1e-5 fit.Template.Parameters.Head.Value 0.08
              Expect.exists fit.Warnings (fun warning -> warning.Contains "π from σ") "the method's warning"
          } ]
