module XCavity.Tests.MultipoleTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Beamline

[<Tests>]
let tests =
    testList
        "Multipole"
        [ test "E2 and M2 lines keep their whole strength when split, and a missing moment is asked for by name" {
              for isotope in [ "45Sc"; "67Zn"; "73Ge" ] do
                  let known =
                      bare isotope 1e-5 |> Material.withNuclearData [ "g_excited", 0.2; "Q_excited", 0.3 ] |> orRaise
                  let site =
                      SiteModel.ofSite { alphaIron with MagneticField = 0.1; FieldDirection = Some(Along(1, 2, 3)) }
                  let lines = (OpticalStack.ofSample (foilOf [ layer (splitBy [ site ] known) 1.0 ])).Species.Value[0]
                  Expect.isGreaterThan lines.Length 9 "it is split"
                  matrixClose 1e-11 (lines |> Array.map strengthOf |> Array.reduce (+)) (identity 2)
              let lacking =
                  Isotope.all.Value
                  |> Seq.find (fun isotope -> isotope.Excited.GFactor.IsNone && isotope.Multipolarity.Length = 2)
              Material.withSites [ alphaIron ] (bare lacking.Name 1e-5)
              |> refusedWith [ lacking.Name; "g_excited" ]
          }

          test "an E2 or M2 doublet is the same whichever axis its spins are counted along" {
              // A field far too weak to shift a line still sets that axis.
              for isotope, splitting in [ "45Sc", 1e-7; "67Zn", 2e-3; "73Ge", 0.05 ] do
                  let known =
                      bare isotope 1e-6 |> Material.withNuclearData [ "g_excited", 0.2; "Q_excited", 0.3 ] |> orRaise
                  let plain = { Site.unsplit with Quadrupole = splitting; GradientAxis = Some(Along(1, 2, 3)) }
                  let t site =
                      elements
                          Theory.wideAngle
                          transmitted
                          (mrad 900.0)
                          (foilOf [ layer (splitBy [ SiteModel.ofSite site ] known) 3e4 ])
                  Expect.isGreaterThan
                      (distance (t plain).[1] (Array.zeroCreate detunings.Length))
                      1e-5
                      "σ turns into π"
                  allClose
                      1e-7
                      (Seq.concat (t { plain with MagneticField = 1e-16; FieldDirection = Some(Along(3, -1, 1)) }))
                      (Seq.concat (t plain))
          } ]
