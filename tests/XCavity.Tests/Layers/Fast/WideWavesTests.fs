module XCavity.Tests.WideWavesTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "WideWaves"
        [ lawOf
              30
              "the vector twin gives the r of the definition, with roughness and repeats"
              (fun (cavity: Cavity) (magnet: Magnet) ->
                  let films = layersOf false cavity
                  let sample =
                      stackOn false cavity (List.concat (List.replicate 9 films))
                      |> withSites [ siteOf magnet ]
                      |> roughened 0.05
                  let stack, angle = OpticalStack.ofSample sample, steepAngle cavity
                  let responses = FourWaves.responses Form.WideAngle stack (float angle)
                  let defined =
                      [ for at in detunings ->
                            let all =
                                FourWaves.solve
                                    Form.WideAngle
                                    stack
                                    (float angle)
                                    (responses (real (float at)))
                                    (Matrix2.scalar Complex.One)
                            FourWaves.fieldIn all[0] 0.0 0.0 ]
                  let expected =
                      [ for pick in [ (fun (u: Matrix2) -> u.A - 1.0); _.C; _.B; (fun u -> u.D - 1.0) ] do
                            yield! List.map pick defined ]
                  allClose 1e-8 (Seq.concat (elements Theory.wideAngle reflected angle sample)) expected) ]
