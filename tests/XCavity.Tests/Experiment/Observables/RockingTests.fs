module XCavity.Tests.RockingTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Rocking"
        [ test "next to an electronic line a curve says that it leaves the line out, and a detuning puts it in" {
              let sample = SourceLineTests.whiteLine 18.0
              let optionsNamed name energy (cavity: Sample) =
                  (run
                      name
                      [ if name <> "minima" then
                            "angle", "3.53" ]
                      (Stacking.atEnergy energy cavity))
                      .WarningDetails
                  |> List.filter (fun warning -> warning.Code = "line-left-out")
                  |> List.map _.Option
              for name in [ "rocking"; "field"; "minima" ] do
                  for energy in [ 10.209; 10.1 ] do
                      Expect.equal (optionsNamed name energy sample) [ Some "detuning" ] $"{name} at {energy} keV"
                  Expect.isEmpty (optionsNamed name 8.048 sample) "far from the line"
                  Expect.isEmpty (optionsNamed name 14.4125 Paper.eit) "a nuclear line"
              let advised = run "spectrum" [ "angle", "3.53"; "detuning", "2eV" ] sample
              allNear 1e-9 advised["R"] [ parrattReflectance (Some 0.5) 3.53 (Stacking.atEnergy 10.209 sample) ]
              Expect.isEmpty
                  (run "field" [ "angle", "3.53"; "detuning", "2eV" ] sample).Warnings
                  "the field with the line"
          } ]
