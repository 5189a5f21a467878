/// Laws over every option of every observable.
module XCavity.Tests.SettingTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let split, unsplit = guideFile 33.0 [], guideFile 0.0 []

let beam =
    [ "polarization", "30deg"
      "analyzer", "plus"
      "divergence", "0.05"
      "beam-height", "0.05"
      "sample-length", "10" ]

let absorbed = [ "signal", "electronic-absorption"; "layer", "1,3" ]
let angles, detunings, times = ("angle", "2.4,2.6,3"), ("detuning", "-40:40:5"), ("time", "5:45:5")
let angle, energy = ("angle", "2.5"), ("energy", "14.5")
let twoEnsembles = [ "method", "few-mode"; "modes", "1-4"; "ensembles", "2" ]
let detector = [ "time-resolution", "3"; "bunch-spacing", "100"; "time-offset", "1.5" ]
let behind = [ "reference", "57SS 800 | vacuum"; "doppler", "7" ]

/// Together these use every option. The first option of each is the axis that measured data would run along.
let cases =
    [ "rocking", split, [ angles; energy; "resolution", "2%" ] @ beam
      "rocking", split, angles :: absorbed
      "rocking", split, [ angles; "method", "phenomenological"; "modes", "1-3"; "no-heuristics", "" ]
      "minima", split, [ "count", "2"; energy ]
      "modes", split, [ "angle", "2:4"; energy ]
      "modes", split, [ angle; "ensembles", "2" ]
      "field", split, [ "depth", "0,10,18"; angle; "detuning", "3"; "polarization", "pi" ]
      "field", split, [ "depth", "0,10,18"; angle; energy ]
      "spectrum", split, [ detunings; angle; "source", "lorentzian:2" ] @ beam
      "spectrum", split, [ detunings; angle; "polarization", "unpolarized" ] @ absorbed
      "spectrum", unsplit, [ detunings; angle; "phase", "" ] @ twoEnsembles
      "spectrum", unsplit, [ detunings; angle; "method", "phenomenological"; "coupling-fit", "1" ]
      "scheme", split, [ angles; energy; "polarization", "pi" ]
      "scheme", split, [ angle; "levels", "ensembles" ] @ twoEnsembles
      "poles", split, [ angle; energy; "polarization", "pi"; "analyzer", "plus" ]
      "poles", split, [ angle; "levels", "ensembles" ]
      "time", unsplit, [ times; angle ] @ beam
      "time", split, [ times; angle; "signal", "transmission" ] @ detector
      "time", unsplit, [ times; angle ] @ behind
      "time", unsplit, [ angles; "window", "10:60" ]
      "excite", split, [ times; angle; "pulse-area", "0.7"; "nuclei", "3"; "levels", "ensembles" ]
      "excite", unsplit, [ detunings; angle; "rabi", "2" ]
      "excite", unsplit, [ times; angle; "drive-time", "0,10,20"; "drive-rabi", "0,9,0" ] ]

let forEachCase title check =
    testList
        title
        [ for name, template, options in cases -> test $"{name} %0A{options}" { check name template options } ]

let closeTo tolerance (actual: float seq) (expected: float seq) =
    allNear (tolerance * (1.0 + Seq.max (Seq.map abs expected))) actual expected

[<Tests>]
let tests =
    testList
        "Setting"
        [ test "the cases use every option of every observable, and the options of the methods somewhere" {
              let used (isIn: string -> bool) =
                  set
                      [ for name, _, options in cases do
                            if isIn name then
                                yield! List.map fst options ]
              let ofMethods =
                  set [ for setting in (MethodSettings.levels :> Setting) :: Theory.settings -> setting.Name ]
              Expect.isEmpty (ofMethods - used (fun _ -> true)) "options of the methods with no case"
              for entry in Catalog.entries do
                  Expect.isEmpty
                      (set [ for each in entry.Settings -> each.Name ] - ofMethods - used ((=) entry.Name))
                      $"options of {entry.Name} with no case"
          }

          forEachCase "no option is without effect:" (fun name template options ->
              let whole = calculated name template options |> orRaise |> numbersOf
              for option, _ in options do
                  if not (List.contains option [ "angle"; "detuning"; "time"; "depth" ]) then
                      let without = calculated name template (List.filter (fst >> (<>) option) options)
                      Expect.notEqual (Result.map numbersOf without) (Ok whole) $"the result without {option}")

          forEachCase "each option works in a sweep:" (fun name template options ->
              let sweep, rows = swept template ([ "of", name; "vary", "top=2,2.5" ] @ options)
              // A sweep averages over the divergence at each angle alone, where one curve shares its nodes among them.
              let tolerance = if List.exists (fst >> (=) "divergence") options then 1e-7 else 1e-11
              for top in [ 2.0; 2.5 ] do
                  let single = calculated name template (("set", $"top={top}") :: options) |> orRaise
                  for column in single.Columns do
                      let place = List.findIndex ((=) column.Name) sweep.ColumnNames
                      closeTo
                          tolerance
                          [ for row in rows do
                                if row[0] = top then
                                    row[place] ]
                          column.Values)

          forEachCase "the recorded settings compute a result again:" (fun name template options ->
              let first = calculated name template options |> orRaise
              let recorded = Template.ofDocument (Sample.toDocument first.Sample) |> orRaise
              let again = calculated name recorded first.Settings |> orRaise
              Expect.equal again.Settings first.Settings "the settings"
              for a, b in List.zip again.Columns first.Columns do
                  closeTo 1e-11 a.Values b.Values)

          testList
              "each option is a key of a measurement:"
              [ for name, template, options in cases do
                    let keys = List.tail options |> List.filter (fst >> (<>) "phase")
                    if
                        not (Catalog.find name).Kinds.IsEmpty && not (List.contains ("method", "phenomenological") keys)
                    then
                        test $"{name} %0A{options}" {
                            let expected = calculated name template options |> orRaise
                            let axis =
                                expected.Columns |> List.find (fun column -> column.Heading.Option = fst options.Head)
                            let signal = expected[expected.Signal.Name]
                            let table = DataTable.ofColumns [ axis.Name, axis.Array; "y", signal ] |> orRaise
                            let kind = if List.exists (fst >> (=) "window") keys then "counts" else name
                            let entry = keyed ([ "kind", kind; "data", "given"; "cost", "log" ] @ keys)
                            let measurement = MeasurementEntry.readFrom Files.none entry table template |> orRaise
                            closeTo
                                1e-11
                                (Measurement.model
                                    (Template.values template)
                                    (Template.sample template |> orRaise)
                                    measurement)
                                signal
                        } ] ]
