namespace XCavity.Functional

/// The options that make the choices of a method. `method` itself is declared with the list of methods.
module internal MethodSettings =
    let ensembles: Setting<int> =
        Syntax.whole
        |> Setting.create
            "ensembles"
            "N"
            "ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum"

    let modes: Setting<int list> =
        Syntax.create SettingShape.List (fun _ -> Modes.parse >> orRefuse) (Array.ofList >> Modes.print)
        |> Setting.create "modes" "SET" "the mode set, as 1-5,9; by default one that converges"

    /// It is true for one level for each ensemble.
    let levels: Setting<bool> =
        Syntax.choice "kind of levels" [ "lines", false; "ensembles", true ]
        |> Setting.create
            "levels"
            "KIND"
            "lines (default), or ensembles for one level each, as if the nuclei were unsplit"
        |> Setting.commandOnly

    let couplingFit: Setting<CouplingFit> =
        { Syntax.choice "way to fit" [ "1", FieldScale; "2", FirstMode; "3", WholeMap ] with
            Shape = SettingShape.Whole }
        |> Setting.create "coupling-fit" "N" "the paper's method 1, 2 or 3 (default) for the phenomenological couplings"

    let noHeuristics: Setting<bool> =
        Syntax.flag
        |> Setting.create
            "no-heuristics"
            ""
            "fit the phenomenological model without its dispersion and envelope factors"
