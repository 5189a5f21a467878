module XCavity.Tests.GreenMethodTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "GreenMethod"
        [ lawOf 25 "the polarized Green's spectrum tends to the 2×2 layer formalism as 1/n²" (fun cavity magnet ->
              let sample =
                  sampleOf cavity
                  |> withSites [ siteOf magnet; { Site.unsplit with IsomerShift = 0.3; Broadening = 2.0<gamma> } ]
              let error n =
                  distance
                      (matrix (Method.Green(Some n)) (angleOf cavity) sample)
                      (matrix Method.Layers (angleOf cavity) sample)
              near 0.2 (error 20 / error 40) 4.0) ]
