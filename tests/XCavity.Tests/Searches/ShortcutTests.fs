/// What makes fits quick must leave their results as they are.
module XCavity.Tests.ShortcutTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Guides

let byName name (values: Map<string, float>) = values[name]

[<Tests>]
let tests =
    testList
        "Shortcut"
        [ test "a rocking curve does not feel the field, and a scale of its own is not searched" {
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

          test "what a sample file declares is what trials find: no site in a rocking curve, and ties followed" {
              let free low high = keyed [ "min", low; "max", high ]
              let family =
                  guideFile
                      33.0
                      [ "wide", free "0.01" "0.1"
                        "spread", word "2 * $wide"
                        "flux", free "1" "9"
                        "shift", free "0" "0.1" ]
              let bounded (p: Parameter) =
                  if p.Name = "top" || p.Name = "field" then
                      Parameter.free p.Name p.Value (1.0, 40.0)
                  else
                      p
              let family = { family with All = Array.map bounded family.All }
              let measured keys axis =
                  let table = DataTable.ofColumns [ axis, [| 2.0; 3.0; 4.0 |]; "y", [| 5.0; 6.0; 7.0 |] ] |> orRaise
                  MeasurementEntry.readFrom Files.none (keyed (("data", "given") :: keys)) table family |> orRaise
              let all =
                  [| measured [ "kind", "rocking"; "divergence", "$spread"; "scale", "$flux" ] "angle_mrad"
                     measured [ "kind", "spectrum"; "angle", "min1"; "angle_offset", "$shift" ] "detuning_gamma" |]
              let find measurements =
                  Shortcut.find Work.serial (SearchSpace.create family) measurements
              for shortcut in [ find all; find [| for each in all -> { each with Dependencies = None } |] ] do
                  Expect.equal shortcut.Dependencies [| [| 0; 2 |]; [| 0; 1; 4 |] |] "top, field, wide, flux and shift"
                  Expect.equal shortcut.Linear [| Some 3, None; None, None |] "the flux is solved for"
          } ]
