module XCavity.Tests.TimeSpectraTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Nuclei
open XCavity.Tests.Support.SplitFilms

[<Tests>]
let tests =
    testList
        "TimeSpectra"
        [ test "without an analyzer the delayed intensity holds both polarizations" {
              // By Parseval's theorem, on a grid Δ = 40 tan x.
              let sites, step = [ ironAlong (Some(Along(1, 0, 1))) ], Math.PI / 1500.0
              let exact, r0 =
                  exactly iron sites (mrad 5.0), fst (Textbook.parratt false None (mrad 5.0) (film iron sites))

              let energy =
                  [ for n in 0..1499 -> (float n + 0.5) * step - Math.PI / 2.0 ]
                  |> List.sumBy (fun x ->
                      let r = exact (40.0 * tan x)
                      (abs2 (r[0, 0] - r0) + abs2 r[1, 0]) * 40.0 / cos x ** 2.0 * step)

              let angles = XCavity.AngleGrid.FromMilliradians [ 5.0 ]
              let delayed = XCavity.Sample.FromCore(film iron sites).DelayedCounts(angles, 0.0, 30.0 * lifetime iron)
              near 1e-5 (delayed.Counts[0] / (energy / (2.0 * Math.PI))) 1.0
          } ]
