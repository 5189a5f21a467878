module XCavity.Tests.ObservableTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Observable"
        [ lawOf 20 "an observable read from options has its axes as columns, the last fastest" (fun cavity ->
              let sample = sampleOf cavity
              let observable = (named "spectrum" [ "angle", "2,3"; "detuning", "-4:4:3" ] sample |> orRaise).Head
              let outcome = Observable.evaluate Work.serial observable sample |> orRaise
              Expect.equal outcome["angle_mrad"] [| 2; 2; 2; 3; 3; 3 |] "the angles"
              Expect.equal outcome.Shape [ 2; 3 ] "the shape"
              allNear
                  1e-11
                  outcome["R"]
                  [ for angle in [ 2.0; 3.0 ] do
                        for at in [ -4.0; 0.0; 4.0 ] -> parrattReflectance (Some at) angle sample ])

          test "no option and no part of a beam is ignored" {
              named "rocking" [ "detuning", "1" ] Paper.eit |> refusedWith [ "--detuning" ]
              named "spectrum" [ "modes", "1-3" ] Paper.eit |> refusedWith [ "--modes"; "few-mode" ]
              let scheme = Schemes.over (Axis.single 3.0<mrad>)
              let evaluate observable = Observable.evaluate Work.serial observable Paper.eit
              scheme
              |> Observable.withBeam (Beam.withDivergence 0.1<mrad> Beam.ideal)
              |> evaluate
              |> refusedWith [ "divergence" ]
              scheme
              |> Observable.withTheory (Theory.withModes [ 1 ] Theory.green)
              |> evaluate
              |> refusedWith [ "modes" ]
          }

          test "a sweep of spectra has each sample's spectrum, wherever its rows are cut" {
              let map = Spectra.map (Axis.ofValues [ 2.4<mrad>; 2.6<mrad> ]) (Axis.range -5.0<gamma> 5.0<gamma> 3L)
              let sweep = Sweep.create [ "top", Axis.range 1.0 3.0 3L ] None map guides |> orRaise
              let expected =
                  [| for top in [ 1.0; 2.0; 3.0 ] do
                         for angle in [ 2.4; 2.6 ] do
                             for at in [ -5.0; 0.0; 5.0 ] ->
                                 [ top; angle; at; parrattReflectance (Some at) angle (guide top 22.0) ] |]
              Expect.equal (sweep.Rows, sweep.Shape) (18L, [ 3L; 2L; 3L ]) "the size"
              for first, count in [ 0, 18; 4, 7; 17, 1 ] do
                  let rows = Sweep.rows Work.everyCore (int64 first) count sweep |> orRaise
                  allNear 1e-11 (rows |> Seq.collect (Array.take 4)) (List.concat (Array.sub expected first count))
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
