module XCavity.Tests.LevelSchemeTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "LevelScheme"
        [ lawOf
              25
              "a level for each ensemble and line gives the spectrum of the sheets"
              (fun cavity magnet (turn: byte) ->
                  let sample =
                      sampleOf cavity |> withSites [ siteOf magnet; { Site.unsplit with Broadening = 2.0<gamma> } ]
                  let scheme, channels =
                      Green.levelScheme 1 (angleOf cavity) sample |> orRaise,
                      { Incoming = Polarization.plus
                        Analyzer = Some(Polarization.linear (between 0.0 3.0 turn * 1.0<rad>)) }
                  allClose
                      1e-9
                      ((LevelScheme.reflected channels (plain detunings) scheme).ToArray())
                      (jones
                          (Method.Green(Some 1))
                          channels.Incoming
                          channels.Reported
                          (angleOf cavity)
                          detunings
                          sample)) ]
