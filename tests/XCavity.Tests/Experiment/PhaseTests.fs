module XCavity.Tests.PhaseTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Beamline
open XCavity.Tests.Support.Magnets

/// The phase at every `stride`-th of many amplitudes, from the small turns between neighbours.
let unwrapped (stride: int) (values: Complex[]) =
    let phases = Array.pairwise values |> Array.scan (fun sum (a, b) -> sum + (b / a).Phase) values[0].Phase
    [ for i in 0..stride .. phases.Length - 1 -> phases[i] ]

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
          }

          lawOf 8 "a magnetic foil of up to 30 µm keeps its turns on five points" (fun (field: Arrow) (size: byte) ->
              let site = { alphaIron with FieldDirection = along field }
              let foil = foilOf [ layer Paper.iron57 (3e4 * 0.03 ** between 0.0 1.0 size) ] |> withSites [ site ]
              let through spectra count =
                  spectra (only upright) (Axis.range -100.0<gamma> 100.0<gamma> count)
                  |> Observable.withSignal Signal.transmission
                  |> Observable.withBeam (light Polarization.plus None)
              (outcome (through Spectra.map 80001L) foil).Complex "t"
              |> Array.ofSeq
              |> unwrapped 20000
              |> allNear 1e-6 (outcome (through Spectra.mapWithPhase 5L) foil).["phase_rad"])

          test "a narrow turn far from the bare line is found, wherever it lies" {
              for place in 300.0..7.0..400.0 do
                  let amplitude (points: float[]) =
                      Amplitudes.Of [| for x in points -> Complex(x - place, -0.1) / Complex(x - place, 0.5) |]
                  let phase x = atan2 -0.1 (x - place) - atan2 0.5 (x - place)
                  let found, _ = Phase.along amplitude ([| 0.0 |], (fun _ -> 0.0), 0.0) [| -1e3; 1e3 |]
                  near 1e-9 (found[1] - found[0]) (phase 1e3 - phase -1e3)
          } ]
