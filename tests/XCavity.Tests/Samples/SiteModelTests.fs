module XCavity.Tests.SiteModelTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets
open XCavity.Tests.Support.Beamline

let sameFoil tolerance a b =
    let r models =
        Seq.concat (elements Theory.wideAngle transmitted (mrad 900.0) (foilWith models))
    allClose tolerance (r a) (r b)

/// A Gaussian average as many sharp sites.
let spreadOver make =
    [ for i in -60 .. 60 ->
          SiteModel.ofSite { make (float i / 10.0) with Weight = exp (-0.5 * (float i / 10.0) ** 2.0) } ]

[<Tests>]
let tests =
    testList
        "SiteModel"
        [ lawOf 10 "relaxation tends to two static sites when slow, and to no field when fast" (fun (magnet: Magnet) ->
              let site = siteOf magnet
              let jumping rate = [ SiteModel.ofSite site |> SiteModel.withRelaxation rate ]
              sameFoil
                  1e-4
                  (jumping 1e-5)
                  [ SiteModel.ofSite site; SiteModel.ofSite { site with MagneticField = -site.MagneticField } ]
              sameFoil 2e-3 (jumping 1e8) [ SiteModel.ofSite { site with MagneticField = 0.0 } ])

          test "between its limits relaxation has the closed form of two exchanging lines, also where they merge" {
              // Seen along the field, the pairs at ±55.12 and ±8.71 γ have the weights 3/4 and 1/4.
              let outer, inner =
                  (0.5 * 0.18121 + 1.5 * 0.10353) * 33.0 * Nuclei.perTesla Nuclei.iron,
                  (0.5 * 0.18121 - 0.5 * 0.10353) * 33.0 * Nuclei.perTesla Nuclei.iron
              for w in [ 3.0; inner; outer; 300.0 ] do
                  let pair (at: Complex) (shift: float) =
                      (at + imaginary (2.0 * w)) / (at * (at + imaginary (2.0 * w)) - shift * shift)
                  let site =
                      SiteModel.ofSite alphaIron |> SiteModel.withRelaxation (1e3 * w / Nuclei.lifetime Nuclei.iron)
                  let expected =
                      [ for at in detunings ->
                            exp (
                                waveNumber
                                * 2000.0
                                * 1e-4
                                * (0.75 * pair (Complex(float at, 0.5)) outer
                                   + 0.25 * pair (Complex(float at, 0.5)) inner)
                                    .Imaginary
                            ) ]
                  allNear
                      1e-4
                      (spectrumOf Theory.wideAngle Signal.transmission Beam.ideal upright (foilWith [ site ])).["T"]
                      expected
          }

          test "an in-plane field is the mean of fields turned about the normal" {
              let turned (i: int) =
                  SiteModel.ofSite
                      { alphaIron with
                          FieldDirection = Some(Along(sin (Math.PI * float i / 4.0), 0, cos (Math.PI * float i / 4.0))) }
              sameFoil 1e-9 [ SiteModel.ofSite alphaIron |> SiteModel.withFieldInPlane ] (List.init 8 turned)
          }

          test "spreads of the isomer shift and of the quadrupole are Gaussian averages of χ" {
              let doublet = { Site.unsplit with Quadrupole = 0.8; GradientAxis = Some(Along(1, 2, 3)) }
              sameFoil
                  1e-4
                  [ SiteModel.ofSite doublet |> SiteModel.withIsomerSpread 0.1 ]
                  (spreadOver (fun x -> { doublet with IsomerShift = 0.1 * x }))
              sameFoil
                  1e-4
                  [ SiteModel.ofSite doublet |> SiteModel.withQuadrupoleSpread 0.2 ]
                  (spreadOver (fun x -> { doublet with Quadrupole = 0.8 + 0.2 * x }))
          }

          test "a level scheme refuses relaxation" {
              let site = SiteModel.ofSite alphaIron |> SiteModel.withRelaxation 10.0
              Observable.evaluate Work.serial (Schemes.over (only (mrad 3.0))) (foilWith [ site ])
              |> refusedWith [ "relax" ]
          } ]
