module XCavity.Tests.InteriorTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Interior"
        [ lawOf
              30
              "R + T + ΣA = 1, by both methods, and the layers' shares add up"
              (fun (cavity: Cavity) (magnet: Magnet) (isSplit: bool) ->
                  let sample = sampleOf cavity |> (if isSplit then withSites [ siteOf magnet ] else id)
                  for theory, angle in [ Theory.layers, angleOf cavity; Theory.wideAngle, steepAngle cavity ] do
                      let column signal name =
                          (spectrumOf theory signal (light Polarization.plus None) angle sample)[name]
                      let parts =
                          [ column Signal.reflection "R"
                            column Signal.transmission "T"
                            column (Signal.nuclearAbsorption []) "A"
                            column (Signal.electronicAbsorption [ 1 ]) "A"
                            column (Signal.electronicAbsorption [ 2 .. sample.Layers.Length ]) "A" ]
                      allNear 1e-7 (List.reduce (Array.map2 (+)) parts) (Array.create detunings.Length 1.0))

          lawOf 5 "graded layers absorb what is neither reflected nor transmitted" (fun cavity (roughness: byte) ->
              // The substrate is lossless, since what its rough top absorbs belongs to no layer.
              let sample =
                  stackOn true cavity (layersOf false cavity)
                  |> roughened (between 0.2 0.6 roughness)
                  |> Sample.withRoughnessModel RoughnessModel.Graded
              let column name signal =
                  (Spectra.map (only (angleOf cavity)) (Listed [| -9.0; 0.5; 20.0 |])
                   |> Observable.withSignal signal
                   |> fun observable -> observe Method.Layers observable sample)[name]
              [ column "R" Signal.reflection
                column "T" Signal.transmission
                column "A" (Signal.nuclearAbsorption [])
                column "A" (Signal.electronicAbsorption []) ]
              |> List.reduce (Array.map2 (+))
              |> allNear 1e-7 [ 1.0; 1.0; 1.0 ]) ]
