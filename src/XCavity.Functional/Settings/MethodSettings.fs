namespace XCavity.Functional

/// The options that make the choices of a method. `method` itself is declared with the list of methods.
module internal MethodSettings =
    let ensembles: Setting<int> =
        Setting<_>(
            "ensembles",
            "N",
            Syntax.whole,
            "ensembles per resonant layer; by default 1 in a scheme, and converged in a spectrum"
        )

    let modes: Setting<int list> =
        let syntax =
            Syntax.create SettingShape.List (fun _ -> Modes.parse >> orRefuse) (Array.ofList >> Modes.print)
        Setting<_>("modes", "SET", syntax, "the mode set, as 1-5,9; by default one that converges")

    /// It is true for one level for each ensemble.
    let levels: Setting<bool> =
        let syntax = Syntax.choice "kind of levels" [ "lines", false; "ensembles", true ]
        Setting<_>(
            "levels",
            "KIND",
            syntax,
            "lines (default), or ensembles for one level each, as if the nuclei were unsplit",
            IsKey = false
        )

    let couplingFit: Setting<CouplingFit> =
        let syntax =
            { Syntax.choice "way to fit" [ "1", FieldScale; "2", FirstMode; "3", WholeMap ] with
                Shape = SettingShape.Whole }
        Setting<_>(
            "coupling-fit",
            "N",
            syntax,
            "the paper's method 1, 2 or 3 (default) for the phenomenological couplings"
        )

    let noHeuristics: Setting<bool> =
        Setting<_>(
            "no-heuristics",
            "",
            Syntax.flag,
            "fit the phenomenological model without its dispersion and envelope factors"
        )
