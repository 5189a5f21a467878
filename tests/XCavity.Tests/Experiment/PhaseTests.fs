module XCavity.Tests.PhaseTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Beamline

[<Tests>]
let tests =
    testList
        "Phase"
        [ test "a foil's phase and group delay are exact on a coarse grid, through many turns" {
              let b, points = 60.0, [| -40.0; -3.0; 0.7; 25.0 |]
              let found =
                  outcome
                      (Spectra.mapWithPhase (only upright) (Listed points) |> Observable.withSignal Signal.transmission)
                      (foilOfDepth b)
              let phase x = -b * x / (x * x + 0.25)
              allNear
                  1e-3
                  [ for each in found["phase_rad"] -> each - found["phase_rad"].[0] ]
                  [ for x in points -> phase x - phase -40.0 ]
              near 1e-12 found["phase_rad"].[0] (found.Complex "t").[0].Phase
              allNear
                  1e-3
                  [ for delay in found["group_delay_ns"] -> delay / float lifetime ]
                  [ for x in points -> b * (x * x - 0.25) / (x * x + 0.25) ** 2.0 ]
          } ]
