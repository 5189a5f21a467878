namespace XCavity.Functional

/// The options that say how a measured file is read.
module internal DataSettings =
    /// The file's reader takes it apart, since a scan's own name may hold a dash or a comma.
    let scan: Setting<string> =
        let parse (name: string) (_: Context) (given: SettingValue) =
            match given with
            | Keyed node when node.Content.IsItems ->
                Document.items name node |> List.map (Document.text name) |> String.concat ","
            | _ -> Syntax.textOf name given
            |> Parsed.constant
        Syntax.ofParser SettingShape.Text parse id
        |> Setting.create "scan" "NAME" "a scan of the file or a row of its signal; 1-3 or 1,4 adds them up"

    let columns: Setting<string list> =
        Syntax.words
        |> Setting.create "columns" "LIST" "by name or by number from 1, as 1,4 or angle,counts"

    /// It is true for a decimal comma.
    let decimal: Setting<bool> =
        Syntax.choice "decimal mark" [ "point", false; "comma", true ]
        |> Setting.create "decimal" "MARK" "point or comma, where the file is ambiguous"
