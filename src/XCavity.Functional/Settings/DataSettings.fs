namespace XCavity.Functional

/// The options that say how a measured file is read.
module internal DataSettings =
    let scan: Setting<string> =
        Syntax.text
        |> Setting.create "scan" "NAME" "a scan or data set of the file, by its own number or name"

    let columns: Setting<string list> =
        Syntax.words
        |> Setting.create "columns" "LIST" "by name or by number from 1, as 1,4 or angle,counts"

    /// It is true for a decimal comma.
    let decimal: Setting<bool> =
        Syntax.choice "decimal mark" [ "point", false; "comma", true ]
        |> Setting.create "decimal" "MARK" "point or comma, where the file is ambiguous"
