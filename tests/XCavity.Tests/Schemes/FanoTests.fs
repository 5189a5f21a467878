module XCavity.Tests.FanoTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Fano"
        [ law "one ensemble gives its Fano line" (fun cavity ->
              let scheme =
                  schemeOf
                      1
                      { cavity with
                          Below = cavity.Below |> List.map (fun film -> { film with IsResonant = false }) }
              allNear
                  1e-10
                  (Array.map (Fano.reflectance (Fano.ofScheme scheme |> orRaise)) detunings)
                  (LevelScheme.reflection detunings scheme |> orRaise |> Array.map abs2)) ]
