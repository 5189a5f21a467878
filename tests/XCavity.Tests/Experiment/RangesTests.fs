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

let codes (found: Outcome) = found.WarningDetails |> List.map _.Code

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
          }

          lawOf
              6
              "under up to 100 µm, the default depths show each period of the standing wave, or warn"
              (fun (size: byte) (tilt: byte) ->
                  let sample =
                      Sample.parse $"57Fe {Text.number (1e5 * 0.003 ** between 0.0 1.0 size)} | vacuum" |> orRaise
                  let angle = between 2.0 6.0 tilt
                  let found = run "field" [ "angle", Text.number angle ] sample
                  let period = System.Math.PI / Beamline.waveNumber / sin (1e-3 * angle)
                  let shown (outcome: Outcome) =
                      let above =
                          Array.zip outcome["depth_nm"] (Array.ofSeq outcome.Columns[1].Values)
                          |> Array.filter (fun (z, _) -> z <= 0.0)
                      near 1.5 (float (countMinima (Array.map snd above))) (-fst above[0] / period)
                  if List.contains "coarse-depths" (codes found) then
                      Expect.isGreaterThan
                          (found["depth_nm"].[1] - found["depth_nm"].[0])
                          (period / 4.0)
                          "it is coarse"
                      let advised = run "field" [ "angle", Text.number angle; "depth", "-100:100:801" ] sample
                      Expect.isEmpty (codes advised) "a shorter range"
                      shown advised
                  else
                      shown found)

          test "the default angles show each fringe of a thick layer, or warn" {
              let sample = Sample.parse "C 8000 | Pt" |> orRaise
              let found = run "rocking" [] sample
              let angles = found["angle_mrad"] |> Array.filter (fun angle -> angle > 3.0)
              let fine =
                  [| for angle in linspace angles[0] (Array.last angles) 20001 -> parrattReflectance None angle sample |]
              Expect.isEmpty (codes found) "they are resolved"
              near
                  1.0
                  (float (countMinima found["R"].[found["R"].Length - angles.Length ..]))
                  (float (countMinima fine))
              let thick = Sample.parse "C 100 µm | Pt" |> orRaise
              Expect.equal (codes (run "rocking" [] thick)) [ "coarse-angles" ] "too many fringes"
              for advice in [ "angle", "6:6.01:201"; "divergence", "0.01" ] do
                  Expect.isEmpty (codes (run "rocking" [ advice ] thick)) "the advice works"
          }

          test "default times that are cut short say so, and so do a drive's default shifts that are coarse" {
              let nuclei = Paper.iron |> Material.withStrength "57Fe" 5e-5 |> orRaise
              let split shift =
                  Paper.single nuclei |> Magnets.withSites [ Site.unsplit; { Site.unsplit with IsomerShift = shift } ]
              let wide, angle = split 1000.0, ("angle", "2.5")
              let found = run "time" [ angle ] wide
              Expect.equal (codes found) [ "short-times" ] "10⁴ γ apart"
              Expect.isLessThan (Array.last found["time_ns"]) 250.0 "they end early"
              Expect.isEmpty (codes (run "time" [ angle; "time", "280:281:201" ] wide)) "later times"
              Expect.isEmpty (codes (run "time" [ angle ] (split 10.0))) "100 γ apart"
              let behind = [ angle; "reference", "57SS 1000 | vacuum"; "window", "2:4" ]
              Expect.equal (codes (run "time" behind (split 100.0))) [ "coarse-doppler" ] "10³ γ apart"
              Expect.isEmpty (codes (run "time" (("doppler", "-20:20:11") :: behind) (split 100.0))) "a shorter range"
          }

          test "the default detunings of a thick layer hold its line, though no field reaches its middle" {
              let power = (run "spectrum" [ "angle", "3" ] (Sample.parse "57Fe 3 µm | vacuum" |> orRaise))["R"]
              let bulk = (run "spectrum" [ "angle", "3" ] (Sample.parse "Fe 0 | 57Fe" |> orRaise))["R"]
              allNear 1e-6 [ power[0]; Array.last power ] [ bulk[0]; Array.last bulk ]
          }

          lawOf 6 "the default detunings of a deep foil skip no turn of its wave" (fun (size: byte) ->
              let b = 3e4 * 10.0 ** between 0.0 1.0 size
              let points = (run "spectrum" [ "signal", "transmission" ] (Beamline.foilOfDepth b))["detuning_gamma"]
              let resolved, _, _ =
                  Resolving.detunings
                      0.05
                      (Beamline.foilOfDepth b, true)
                      (only Beamline.upright)
                      (Spaced(points[0], Array.last points, 401L))
              for low, high in Array.pairwise resolved do
                  if b / (low * low + 0.25) < 6.0 then
                      Expect.isLessThan (b * abs (1.0 / low - 1.0 / high)) System.Math.PI $"the turn at {low} γ")

          test "default detunings that are too few for the lines say so" {
              let comb = [ for n in 1..600 -> { Site.unsplit with IsomerShift = 30.0 * float n } ]
              let sample = Paper.single Paper.iron57 |> Magnets.withSites comb
              Expect.equal (codes (run "spectrum" [ "angle", "2.5" ] sample)) [ "coarse-detunings" ] "600 lines"
              Expect.isEmpty
                  (codes (run "spectrum" [ "angle", "2.5"; "detuning", "300:320:201" ] sample))
                  "a shorter range"
          }

          test "the default times follow the beats between a moving reference and the sample" {
              let found = run "time" [ "reference", "57SS 1000 | vacuum"; "doppler", "-2000" ] Paper.eit
              let period = 2.0 * System.Math.PI * float Beamline.lifetime / 2000.0
              Expect.isLessThan (found["time_ns"].[1] / period) 0.26 "four points a beat"
          } ]
