namespace XCavity.Functional

/// The one entry for the command line, for Python and for any other program: a command's name, what it works on, the
/// values of its options, and a way to read files. Every default lies behind it.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Command =
    /// Every command.
    let all: Command list =
        [ Calculations.material
          yield! List.map Calculations.ofEntry Catalog.entries
          yield! [ Calculations.data; Calculations.fano ]
          yield! [ SearchCommands.fit; SearchCommands.posterior; SearchCommands.design; SweepCommand.command ] ]

    /// Runs a command. No option is ignored. `material` and the observables give a `Calculation`, `data` a `DataTable`,
    /// `fano` a `FanoEstimate`, `fit` a `FitOutcome`, `posterior` a `PosteriorOutcome`, `design` a `DesignOutcome` or a
    /// `FrontierOutcome`, and `sweep` a `Sweep`.
    let run
        (work: Work)
        (files: Files)
        (name: string)
        (operand: Operand)
        (options: (string * SettingValue) list)
        : Result<obj, InputError> =
        attempt (fun () ->
            let command = Text.choose "command" [ for each in all -> each.Name, each ] name
            let given = Options(options, files, [])
            given.Require($"`{command.Name}`", command.Settings)
            command.Run work given operand
            |> Option.defaultWith (fun () -> refuse $"`{command.Name}` needs a {command.Operand}."))
