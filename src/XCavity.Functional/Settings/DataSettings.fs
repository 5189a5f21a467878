namespace XCavity.Functional

/// The options that say how a measured file is read.
module internal DataSettings =
    let scan: Setting<string> =
        Setting<_>("scan", "NAME", Syntax.text, "a scan or data set of the file, by its own number or name")

    let columns: Setting<string list> =
        Setting<_>("columns", "LIST", Syntax.words, "by name or by number from 1, as 1,4 or angle,counts")

    /// It is true for a decimal comma.
    let decimal: Setting<bool> =
        Setting<_>(
            "decimal",
            "MARK",
            Syntax.choice "decimal mark" [ "point", false; "comma", true ],
            "point or comma, where the file is ambiguous"
        )
