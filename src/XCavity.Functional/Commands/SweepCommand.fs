namespace XCavity.Functional

/// The command that takes any observable over a grid of parameters. It has the options of all of them.
module internal SweepCommand =
    let private vary: Setting<string * Assigned> =
        Call.assignment
        |> Setting.create "vary" "GRID" "NAME=AXIS or NAME=C,B4C, and the last runs fastest"
        |> Setting.repeatable

    let private ofSetting: Setting<string> =
        { Syntax.text with Choices = Catalog.observables }
        |> Setting.create "of" "COMMAND" "what is computed at each point, with its options; by default scheme"

    /// The family with the materials that are varied, and each parameter's axis. That of a material counts its choices.
    let private grid (call: Call) : Template * (string * Axis<1>) list =
        let declared = call.Options.For call.Template.Parameters
        let held = declared.All Call.set |> List.map fst
        let add (family: Template) (name: string, assigned: Assigned) =
            match assigned with
            | _ when List.contains name held -> refuse $"{name} is both in --set and in --vary. Keep one."
            | Assigned.Values axis -> (name, axis), family
            | Assigned.Materials names ->
                (name, Listed [| 1.0 .. float names.Length |]), orRefuse (Template.withChoices name names family)
        let varied, family = List.mapFold add call.Template (declared.All vary)
        // Several energies are one more parameter, which runs fastest.
        match call.Options.Find AxisSettings.energy with
        | None -> family, varied
        | Some one when one.Count = 1L -> Template.atEnergy (Literal(float (Axis.item 0L one))) family, varied
        | Some several ->
            Template.atEnergy (Named Heading.energy.Name) family, varied @ [ Heading.energy.Name, Axis.retyped several ]

    let private run (given: Call) : Sweep =
        let entry =
            placed (fun () -> Place.Option ofSetting.Name) (fun () ->
                Catalog.find (defaultArg (given.Options.Find ofSetting) "scheme"))
        if not (List.contains<Setting> AxisSettings.energy entry.Settings) then
            given.Options.Exclude(
                [ AxisSettings.energy ],
                $"with `{entry.Name}`, whose detunings and times count from the resonance"
            )
        // Each sample is taken at its own first minimum, unless the observable scans the angle or crosses a foil.
        let hasOwnAngles =
            List.contains entry.Name [ "rocking"; "modes"; "minima" ]
            || (InstrumentSettings.detected given.Options).IsTransmission
        let call = if hasOwnAngles then given else Call.orAngle (fun () -> Typed "min1") given
        let landmark =
            match call.Options.Given |> List.tryFind (fst >> (=) AxisSettings.angle.Name) with
            | Some(_, Typed text) when not (text.StartsWith '@') ->
                let parts = text.Split([| ':'; ','; ';'; ' ' |], System.StringSplitOptions.RemoveEmptyEntries)
                if parts.Length > 1 && parts |> Array.exists (Landmark.tryParse >> Option.isSome) then
                    refuse "--angle: a minimum or a mode moves with the sample, so in a sweep it stands alone, as min1."
                Array.tryPick Landmark.tryParse parts
            | _ -> None
        let family, varied = grid call
        // The first sample gives the units, and the axes that are left out.
        let first = List.fold Sweep.atFirst family varied
        match
            Call.observables
                entry
                [ vary; ofSetting; AxisSettings.energy ]
                { call with Template = first }
                (orRefuse (Template.sample first))
        with
        | [ observable ] -> orRefuse (Sweep.make call.Work varied landmark observable family)
        | _ -> refuse "--method: a sweep has one method."

    let command: Command =
        let ofObservables = Catalog.entries |> List.collect _.Settings |> List.distinctBy _.Name
        Call.command
            ("sweep", "level schemes, or another command's table, over a grid of parameters")
            "examples/design.yaml --angle min1 --vary top=1:4:31 --shard 1/1 --out part.csv"
            [ vary; ofSetting; yield! ofObservables ]
            run
