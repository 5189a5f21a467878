/// Commands through the core's one entry.
[<AutoOpen>]
module XCavity.Tests.Support.Commands

open XCavity.Functional

let word text = Node(0, Content.Word text)
let entries pairs =
    Node(0, Content.Entries [ for key, value in pairs -> word key, value ])
let keyed pairs =
    entries [ for key: string, text in pairs -> key.Replace('-', '_'), word text ]

let commandWith files name template options =
    Command.run Work.serial files name (Operand.ofSample template (fun _ -> Ok [])) options

let command name template options =
    commandWith Files.none name template [ for option, text in options -> option, SettingValue.ofText text ]

/// The outcome of a command that computes one sample by one method.
let calculated name template options =
    command name template options
    |> Result.bind (fun found ->
        let asked = found :?> Calculation
        Observable.evaluate Work.serial (List.exactlyOne asked.Observables) asked.Sample)

let swept template options =
    let sweep = command "sweep" template options |> orRaise :?> Sweep
    sweep, Sweep.rows Work.serial 0L (int sweep.Rows) sweep |> orRaise

let numbersOf (outcome: Outcome) =
    [ for column in outcome.Columns -> column.Name, List.ofSeq column.Values ]

/// A guide whose cap is the parameter top. Its nuclei are split by the parameter field, which may be 0.
let guideFile (field: float) (more: (string * Node) list) =
    let site =
        entries
            [ "magnetic_field", word "$field"
              "field_direction", Node(0, Content.Items [ word "1"; word "0.4"; word "1" ]) ]
    let iron = entries [ "resonance", entries [ "sites", Node(0, Content.Items [ site ]) ] ]
    entries
        [ "stack", word "Pt $top | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si"
          if field > 0.0 then
              "materials", entries [ "57Fe", iron ]
          "parameters",
          entries ([ "top", word "2" ] @ List.filter (fun _ -> field > 0.0) [ "field", word (string field) ] @ more) ]
    |> Template.ofDocument
    |> orRaise
