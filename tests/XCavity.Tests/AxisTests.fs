module XCavity.Tests.AxisTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

/// A cavity with each isotope of the table: unsplit, and split by a field that puts the outer lines `reach` apart.
let cavities (reach: float) =
    [ for isotope in Isotope.all.Value do
          let nuclei = Paper.iron |> Material.withStrength isotope.Name 5e-5 |> orRaise
          let perTesla =
              (abs (defaultArg isotope.Ground.GFactor 0.0) * isotope.Ground.Spin
               + abs (defaultArg isotope.Excited.GFactor 0.0) * isotope.Excited.Spin)
              * 31.5
              / Isotope.linewidth isotope
          let site =
              { Site.unsplit with
                  MagneticField = 0.5 * reach / perTesla
                  FieldDirection = Some(Along(0, 0, 1)) }
          Paper.single nuclei
          match Material.withSites [ site ] nuclei with
          | Ok split -> Paper.single split
          | Error _ -> () ]

[<Tests>]
let tests =
    testList
        "Axis"
        [ lawOf
              2
              "for every isotope, the peaks on the default detunings are within 3% of those on a much finer axis"
              (fun (reach: byte) (tilt: byte) ->
                  for sample in cavities (between 100.0 2000.0 reach) do
                      let angle = LayerFormalism.rockingMinimum 1 sample |> orRaise |> (*) (between 0.97 1.05 tilt)
                      let shown = run "spectrum" [ "angle", Text.number (float (inMrad angle)) ] sample
                      let axis, power = shown["detuning_gamma"], shown["R"]
                      let grid = [| axis[0] .. 0.04 .. Array.last axis |]
                      let fine =
                          Spectra.spectrum Method.Layers angle (Array.map ((*) 1.0<gamma>) grid) sample |> orRaise
                      for n in 1 .. fine.Length - 2 do
                          if fine[n] > max fine[n - 1] fine[n + 1] then
                              let next = axis |> Array.findIndex (fun at -> at >= grid[n])
                              Expect.isGreaterThan
                                  (max power[next - 1] power[next])
                                  (0.97 * fine[n])
                                  $"the peak at {grid[n]} γ of {sample.Transition}")

          lawOf 2 "for every isotope, the default times follow the fastest beat" (fun (reach: byte) ->
              for sample in cavities (between 100.0 1000.0 reach) do
                  let scheme = Green.levelScheme 1 (mrad 2.0) sample |> orRaise
                  let positions = scheme.Levels |> List.map (fun level -> float level.Position)
                  let times = Ranges.times None sample |> Result.bind Axis.values |> orRaise
                  // A beat of frequency ω shows as a slower one once ω·step passes π.
                  Expect.isLessThan
                      ((List.max positions - List.min positions) * ((times[1] - times[0]) / sample.Lifetime.Value))
                      1.0
                      "six points a beat")

          test "the default angles reach the floor of a dip that is narrower than their step" {
              let sample = Sample.parse "Pt 7 | C 40 | Pt" |> orRaise
              let floor =
                  abs2 (fst (Textbook.parratt false None (LayerFormalism.rockingMinimum 1 sample |> orRaise) sample))
              let curve = run "rocking" [] sample
              let first =
                  Array.zip curve["angle_mrad"] curve["R"]
                  |> Array.filter (fun (angle, _) -> angle > 2.2 && angle < 2.5)
              near 0.03 (first |> Array.map snd |> Array.min) floor
          }

          test "a user's coarse grid gets a warning, and a fine one none" {
              let magnet = Paper.single Paper.iron57 |> withSites [ alphaIron ]
              warns "too coarse" (run "spectrum" [ "angle", "2.2"; "detuning", "-80:80:41" ] magnet).Warnings
              warns "too coarse" (run "time" [ "angle", "2.2"; "time", "0:200:21" ] magnet).Warnings
              Expect.isEmpty
                  (run "spectrum" [ "angle", "2.2"; "detuning", "-80:80:901" ] magnet).Warnings
                  "fine detunings"
              Expect.isEmpty (run "time" [ "angle", "2.2"; "time", "0:200:201" ] magnet).Warnings "fine times"
          }

          test "a beam's height takes any length, and a pulse area π" {
              let footprint = run "rocking" [ "angle", "3"; "beam-height", "20µm"; "sample-length", "1cm" ] Paper.eit
              allNear
                  1e-15
                  [ float (fst footprint.Beam.Footprint.Value); float (snd footprint.Beam.Footprint.Value) ]
                  [ 0.02; 10.0 ]
              for area in [ "0.5π"; "pi/2"; "90deg" ] do
                  near
                      1e-12
                      ((run "excite" [ "pulse-area", area; "time", "0" ] (Paper.single Paper.iron57)).["excitation_1"][0])
                      0.5
          } ]
