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
          } ]
