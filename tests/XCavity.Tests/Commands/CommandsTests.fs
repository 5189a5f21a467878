module XCavity.Tests.CommandsTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let guide = guideFile 0.0 []
let sampleAt top = Template.sampleAt (Map [ "top", top ]) guide |> orRaise

[<Tests>]
let tests =
    testList
        "Commands"
        [ test "an array is an axis in its unit, or the values of a parameter" {
              let degrees = [| for i in 1..30 -> 0.1 + 0.01 * float i |]
              let options =
                  [ "of", SettingValue.ofText "rocking"
                    "angle", SettingValue.ofNumbers "deg" degrees
                    "vary", SettingValue.ofNumbers "top=" [| 1.0; 3.0 |] ]
              let sweep = commandWith Files.none "sweep" guide options |> orRaise :?> Sweep
              allNear
                  1e-11
                  (Sweep.rows Work.serial 0L 60 sweep |> orRaise |> Array.map (Array.item 2))
                  [ for top in [ 1.0; 3.0 ] do
                        for angle in degrees -> parrattReflectance None (angle * System.Math.PI / 0.18) (sampleAt top) ]
          }

          test "the energies of a sweep are one more column, and run faster than its parameters" {
              let sweep, rows = swept guide [ "of", "rocking"; "vary", "top=1,3"; "energy", "9,12"; "angle", "4" ]
              Expect.equal
                  (List.truncate 4 sweep.ColumnNames, sweep.ColumnUnits[1])
                  ([ "top"; "energy_keV"; "angle_mrad"; "R" ], "keV")
                  "the columns"
              allNear
                  1e-11
                  (rows |> Array.map (Array.item 3))
                  [ for top in [ 1.0; 3.0 ] do
                        for energy in [ 9.0<keV>; 12.0<keV> ] ->
                            parrattReflectance None 4.0 (Sample.withEnergy energy (sampleAt top) |> orRaise) ]
          }

          test "a sweep varies a pulse area, whose first excitation is sin²(area/2)" {
              let options = [ "of", "excite"; "vary", "area=0.25,0.5,0.75"; "pulse-area", "$area"; "time", "0" ]
              let sweep, rows = swept (guideFile 0.0 [ "area", word "1" ]) options
              let excited = List.findIndex ((=) "excitation_1") sweep.ColumnNames
              allNear
                  1e-9
                  [ for row in rows -> row[excited] ]
                  [ for area in [ 0.25; 0.5; 0.75 ] -> sin (area * System.Math.PI / 2.0) ** 2.0 ]
              Expect.isFalse
                  (sweep.WarningDetails |> List.exists (fun each -> each.Code = "unused-parameter"))
                  "the option uses it"
              Expect.contains sweep.Settings ("pulse-area", "$area") "it is recorded as it was written"
          }

          test "a parameter may be a part of a number, and the warning of an ambiguous grid stays" {
              let intensities options =
                  snd (swept guide ([ "of", "time"; "angle", "2.5"; "vary", "top=2,5" ] @ options))
                  |> Array.map (Array.item 3)
              let early = intensities [ "time", "20"; "time-offset", "-$top" ]
              allNear 1e-9 early [ (intensities [ "time", "18" ])[0]; (intensities [ "time", "15" ])[1] ]
              let sweep, _ = swept guide [ "of", "rocking"; "angle", "3"; "vary", "top=2,5"; "resolution", "$top%" ]
              Expect.equal
                  [ for each in sweep.WarningDetails -> each.Code, each.Option ]
                  [ "ambiguous-axis", Some "vary" ]
                  "the warnings"
          }

          test "an average that does not settle is an error as a value, in R beside T too" {
              let options = [ "signal", "transmission"; "divergence", "5"; "angle", "30" ]
              calculated "rocking" (Template.parse [] "Be 1e6 | vacuum" |> orRaise) options
              |> refusedWith [ "settle" ]
          }

          test "the level scheme of a posterior is driven by the polarization that its command names" {
              let measured =
                  Guides.noisyCurve (MathNet.Numerics.Random.Xoshiro256StarStar(1, false)) (Cost.Poisson, 1e4)
              let bounded = entries [ "value", word "2.3"; "min", word "2"; "max", word "3" ]
              let site = entries [ "magnetic_field", word "33"; "field_direction", word "normal" ]
              let template =
                  entries
                      [ "stack", word "Pt $top | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si"
                        "materials",
                        entries
                            [ "57Fe", entries [ "resonance", entries [ "sites", Node(0, Content.Items [ site ]) ] ] ]
                        "parameters", entries [ "top", bounded ] ]
                  |> Template.ofDocument
                  |> orRaise
              let driven polarization =
                  let posterior =
                      [ for name, text in [ "angle", "2.5"; "ess", "100"; "polarization", polarization ] ->
                            name, SettingValue.ofText text ]
                      |> Command.run
                          Work.serial
                          Files.none
                          "posterior"
                          (Operand.ofSample template (fun _ -> Ok [ measured ]))
                      |> orRaise
                      :?> PosteriorOutcome
                  [ for level in 1..6 do
                        if
                            posterior.Marginals
                            |> List.exists (fun each -> each.Name = $"drive_{level}_im" && abs each.Value > 1e-9)
                        then
                            level ]
              // The magnetic field of σ light lies along the normal, so it drives the two lines that keep m.
              Expect.equal (driven "sigma", driven "pi") ([ 2; 5 ], [ 1; 3; 4; 6 ]) "the driven lines"
          }

          test "by default a sweep takes each sample at its own first minimum" {
              let _, rows = swept guide [ "vary", "top=1,3" ]
              allNear
                  1e-6
                  [ for row in rows -> row[1] ]
                  [ for top in [ 1.0; 3.0 ] ->
                        float (inMrad (LayerFormalism.rockingMinimum 1 (sampleAt top) |> orRaise)) ]
          }

          test "a scan over the energy settles its axes at the middle one" {
              let asked = command "rocking" guide [ "energy", "8,9,10"; "angle", "min1" ] |> orRaise :?> Calculation
              Expect.equal (asked.Sample.Energy, asked.Energies.Value.Count) (9.0<keV>, 3L) "the energies"
          }

          for name, options, words in
              [ "rocking", [ "detuning", "1" ], [ "--detuning" ]
                "rocking", [ "angle", "1"; "angle", "2" ], [ "more than once" ]
                "rocking", [ "angle", "$top" ], [ "--angle"; "$top" ]
                "rocking", [ "divergence", "$width" ], [ "--divergence"; "no parameter" ]
                "rocking", [ "set", "top=1,2" ], [ "top"; "one value" ]
                "modes", [ "angle", "2.5"; "method", "layers" ], [ "Green's function" ]
                "modes", [ "angle", "2:4"; "method", "green"; "ensembles", "2" ], [ "--ensembles"; "range" ]
                "minima", [ "method", "few-mode" ], [ "few-mode" ]
                "sweep", [ "vary", "top=1,2"; "of", "spectrum"; "energy", "14" ], [ "--energy"; "resonance" ]
                "sweep", [ "vary", "top=1,2"; "of", "rocking"; "rabi", "1" ], [ "--rabi" ]
                "sweep", [ "vary", "top=1,2"; "angle", "min1,min2" ], [ "stands alone" ]
                "sweep", [ "vary", "top=1,2"; "set", "top=1" ], [ "both" ]
                "design", [ "maximize", "R0"; "tolerance", "$top" ], [ "no parameter" ]
                "posterior", [ "method", "green" ], [ "--method"; "--angle" ]
                "fano", [], [ "FILE" ] ] do
              test $"{name} refuses %0A{options}" { command name guide options |> refusedWith words } ]
