module XCavity.Tests.PrepareTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Prepare"
        [ test "one input has the same warnings in F#, C#, a fit, a design and a sweep" {
              let stack = "Pt 2 | C 16 | 57Fe $d | C 16 | Pt"
              let template value =
                  Template.parse [ Parameter.free "d" value (299.9999, 300.0) ] stack |> orRaise
              let sample, angle = Template.sample (template 300.0) |> orRaise, Axis.single 3.0<mrad>
              let expected = (Observable.evaluate Work.serial (Schemes.over angle) sample |> orRaise).Warnings
              warns "too thick" expected
              Expect.sequenceEqual
                  (XCavity.Sample.FromCore(sample).LevelScheme(XCavity.Angle.FromMilliradians 3.0).Warnings)
                  expected
                  "C#"
              let design =
                  Design.run
                      Work.serial
                      0
                      Theory.green
                      (AngleChoice.between 3.0<mrad> 3.0<mrad>)
                      [ Goal.maximize "R0" ]
                      (template 300.0)
              Expect.containsAll (orRaise design).Warnings expected "a design"
              let sweep =
                  Sweep.create [ "d", Axis.ofValues [ 1.0; 300.0 ] ] None (Schemes.over angle) (template 300.0)
                  |> orRaise
              warns ("At d = 300: " + expected.Head) sweep.Warnings
              let spectrum =
                  Spectra.map angle (Axis.ofValues detunings)
                  |> Observable.withTheory (Theory.withEnsembles 1 Theory.green)
              let fit =
                  Fit.measurements
                      Work.serial
                      0
                      [ Measurement.create (fun _ -> spectrum) (Array.create 41 1.0) ]
                      (template 300.0)
              warns expected.Head (orRaise fit).Warnings
          }

          test "a very rough substrate, gain, and a steep angle each get a warning" {
              let hills = Sample.create [] (Bulk(Paper.iron57, 20.0<nm>)) |> orRaise
              warns "roughness of" (run "rocking" [ "angle", "3" ] hills).Warnings
              warns
                  "R reaches"
                  (run
                      "rocking"
                      [ "angle", "1:8:200" ]
                      (Sample.parse "Pt 0.5 | C 2 | Pt 0.5 | C 20 | Pt" |> orRaise |> roughened 6.0))
                      .Warnings
              warns "multipole" (run "spectrum" [ "angle", "100"; "method", "layers" ] Paper.eit).Warnings
          }

          test "work that would take too long is refused, with the way that works" {
              let film = Sample.create [ layer Paper.iron57 50.0 ] Paper.silicon |> orRaise |> magnetized
              tried "spectrum" [ "angle", "4"; "method", "few-mode"; "modes", "1-700" ] film
              |> refusedWith [ "green"; "limit" ]
              tried "spectrum" [ "method", "phenomenological"; "ensembles", "50" ] Paper.eit
              |> refusedWith [ "200" ]
              tried "excite" [ "drive-time", "0;1000"; "drive-rabi", "1e9;1e9" ] Paper.eit
              |> refusedWith [ "weaker drive" ]
          } ]
