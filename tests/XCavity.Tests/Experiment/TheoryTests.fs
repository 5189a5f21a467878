module XCavity.Tests.TheoryTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Theory"
        [ test "with levels by ensemble, a split, shifted and broadened layer has the scheme of its bare nuclei" {
              let site =
                  { Site.unsplit with
                      MagneticField = 33.0
                      FieldDirection = Some Isotropic
                      IsomerShift = 0.3
                      Broadening = 2.0<gamma> }
              let split = Paper.single (Material.withSites [ site ] Paper.iron57 |> orRaise)
              let outcome =
                  Observable.evaluate
                      Work.serial
                      (Observable.withTheory (Theory.byEnsembles Theory.green) (Schemes.over (Axis.single 2.5<mrad>)))
                      split
                  |> orRaise
              matrixClose
                  1e-12
                  outcome.Schemes.Head.Coupling
                  (Green.levelScheme 1 (mrad 2.5) (Paper.single Paper.iron57) |> orRaise).Coupling
          } ]
