/// A default axis resolves what it shows.
module XCavity.Tests.RangesTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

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
        "Ranges"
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
          } ]
