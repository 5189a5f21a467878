module XCavity.Tests.PhenomenologicalMethodTests

open System.Text.RegularExpressions
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "PhenomenologicalMethod"
        [ test "the phenomenological model states its misfit" {
              let options = [ "angle", "min3"; "detuning", "-50:50:401" ]
              let model, exact =
                  run "spectrum" (options @ [ "method", "phenomenological"; "modes", "1" ]) Paper.eit,
                  run "spectrum" options Paper.eit
              let stated =
                  model.Warnings
                  |> List.pick (fun text ->
                      Some(Regex.Match(text, @"by up to ([\d.]+) in R")) |> Option.filter _.Success)
              near 0.05 (float stated.Groups[1].Value / distance (complexes model["R"]) (complexes exact["R"])) 1.0
          } ]
