module XCavity.Tests.InteriorTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Interior"
        [ lawOf 5 "graded layers absorb what is neither reflected nor transmitted" (fun cavity (roughness: byte) ->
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
