namespace XCavity.Functional

/// What a command asks of one sample. Nothing is computed yet, so that a caller may stream it.
[<Sealed>]
type Calculation internal (sample: Sample, observables: Observable list, energies: Axis<keV> option) =
    /// The sample. For `material` it is a bare substrate of that material.
    member _.Sample: Sample = sample

    /// One for each method that is to be compared; none for `material`.
    member _.Observables: Observable list = observables

    /// The photon energies at which to take the sample, where it is not simply its own.
    member _.Energies: Axis<keV> option = energies

/// The commands that compute one sample, or read one measured file.
module internal Calculations =
    /// The caller writes the file. Here it only means that one angle is wanted.
    let private operators: Setting<string> =
        { Syntax.text with Shape = SettingShape.File }
        |> Setting.create "operators" "FILE" "also write the Hamiltonian and the jump operators, as .json"

    /// Axes that are left out, and min3, are settled at the middle energy, so that every energy has the same rows.
    let private observe (entry: CatalogEntry) (call: Call) : Calculation =
        let energies = call.Options.Find AxisSettings.energy
        let middle (axis: Axis<keV>) = float (Axis.item (axis.Count / 2L) axis)
        let sample =
            orRefuse (Template.sample call.Template) |> Option.foldBack (middle >> Stacking.atEnergy) energies
        let scan = energies |> Option.filter (fun axis -> axis.Count > 1L)
        let firstMinimum () =
            Typed(Axis.print (AxisSettings.firstMinimum { sample with Model = Graded }))
        let asked = if call.Options.Has operators then Call.orAngle firstMinimum call else call
        match Call.observables entry [ AxisSettings.energy; operators ] asked sample with
        | _ :: _ :: _ when entry.Name <> "spectrum" ->
            refuse "--method: only `spectrum` compares several methods. Give one."
        | first :: _ :: _ when not first.Signal.Kind.IsReflection ->
            refuse "--method: several methods are compared for the reflection only. Give one."
        | { Need = Need.EmptyCavity; Theory = Some theory } :: _ when
            theory.Formalism.Takes MethodSettings.modes
            && not (List.contains<Setting> MethodSettings.modes entry.Settings)
            ->
            refuse
                $"--method: `{entry.Name}` has no use for {theory.Name}. Give layers, or green for graded interfaces."
        | first :: _ when call.Options.Has operators && (scan.IsSome || first.Points > 1.0) ->
            refuse "--operators writes the scheme at one angle and one energy."
        | all -> Calculation(sample, all, scan)

    let ofEntry (entry: CatalogEntry) : Command =
        let settings = if entry.Name = "scheme" then entry.Settings @ [ operators ] else entry.Settings
        let example = "\"Pt 2.2 | C 16 | 57Fe 0.6 | C 16 | Pt 13 | Si\" " + entry.Example
        Call.command (entry.Name, entry.Summary) example settings (observe entry)

    let material: Command =
        let density: Setting<float> =
            Syntax.number (fun _ -> Scales.numbers)
            |> Setting.create "density" "X" "in g/cm³; elements and common compounds have one built in"
        let run (_: Work) (options: Options) (operand: Operand) : obj option =
            match operand with
            | OfFormula formula ->
                let energies = options.Find AxisSettings.energy
                let found = Material.ofName formula (options.Find density)
                let bulk = Stacking.build Material.vacuum [||] (Bulk(found, 0.0<nm>)) NevotCroce
                Some(Calculation({ bulk with warnings = options.Warnings @ bulk.warnings }, [], energies))
            | _ -> None
        let example = "Fe2O3 --density 5.24 --energy 5:20:151"
        Command("material", "FORMULA", "δ and β of a material", example, [ density; AxisSettings.energy ], run)

    let private onData
        (name: string, summary: string)
        (example: string)
        (settings: Setting list)
        (run: Options -> DataTable -> 'T)
        : Command =
        let start (_: Work) (options: Options) (operand: Operand) =
            match operand with
            | OfData load ->
                Some(
                    nonNull (
                        box (
                            run
                                options
                                (orRefuse (load (options.Find DataSettings.decimal) (options.Find DataSettings.scan)))
                        )
                    )
                )
            | _ -> None
        Command(
            name,
            "FILE",
            summary,
            example,
            [ DataSettings.scan; DataSettings.columns; DataSettings.decimal; yield! settings ],
            start
        )

    let data: Command =
        onData
            ("data", "a measured file as it was read, or the list of its scans")
            "examples/rocking.dat --columns 1,2"
            [ AxisSettings.energy ]
            (fun options table ->
                table
                |> Option.foldBack
                    (fun names -> DataTable.select names >> orRefuse)
                    (options.Find DataSettings.columns)
                |> Option.foldBack
                    (fun axis -> DataTable.withEnergy (Syntax.only "--energy" axis) >> orRefuse)
                    (options.Find AxisSettings.energy))

    let fano: Command =
        onData
            ("fano", "the Fano line that fits a measured spectrum")
            "examples/spectrum.dat"
            [ FanoFit.unitSetting; FanoFit.isotopeSetting ]
            (fun options ->
                let columns = defaultArg (options.Find DataSettings.columns) []
                FanoFit.ofTable columns (options.Find FanoFit.unitSetting) (options.Find FanoFit.isotopeSetting)
                >> orRefuse)
