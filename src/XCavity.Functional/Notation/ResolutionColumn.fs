namespace XCavity.Functional

open System
open System.Text.RegularExpressions

/// Knows the resolution of the axis by its column's name, as dQ in "Q R dR dQ".
module internal ResolutionColumn =
    /// A title's letters and digits, in lower case and without its unit or what it says of its kind.
    let private bare (column: DataColumn) : string =
        let title = column.Title.ToLowerInvariant().Replace("θ", "theta").Replace("two", "2")
        let name = Regex.Replace(title, @"\((qz?|2?theta)\)", "$1").Split('(', '[')[0]
        let unitName = column.Unit.ToLowerInvariant()
        let own =
            if unitName <> "" && name.EndsWith(unitName, StringComparison.Ordinal) then
                name.Substring(0, name.Length - unitName.Length)
            else
                name
        String.filter Char.IsLetterOrDigit own

    /// The pattern for the names of an axis that is q or an angle.
    let private axisName (axis: DataColumn) : string option =
        match bare axis with
        | name when name = "q" || name = "qz" || DataColumns.isMomentum None axis -> Some "qz?"
        | _ when DataColumns.isTwoTheta axis -> Some "(2theta|2th|tth|theta|th)"
        | "theta"
        | "th"
        | "angle"
        | "omega"
        | "alpha" as name -> Some $"({name}|theta|th)"
        | _ -> None

    let private namesShare (column: DataColumn) : bool =
        Regex.IsMatch(column.Title, @"(?i)(/|over)[ _]?(q|2?th|2?θ)")

    /// The name under which a column is shown. A FWHM or a share has become a standard deviation, and under its old name
    /// it would be converted again if it were read back.
    let shownAs (table: DataTable) (column: DataColumn) : string =
        if
            column.Role = ColumnRole.Resolution
            && (namesShare column || Regex.IsMatch(column.Title, "(?i)fwhm|%"))
        then
            "sigma_" + bare (DataColumns.axis table)
        else
            column.Title

    /// The table with that role given, and the column as a standard deviation in a unit of the axis.
    let apply (table: DataTable) : DataTable =
        let axis = DataColumns.axis table
        let spread = "(d|s|δ|σ|delta|sigma|sig|sd|std|err|error|res|resol|resolution|fwhm)"
        let isNamed (name: string) (column: DataColumn) =
            column.Role = ColumnRole.Other
            && not (column.Title.StartsWith("S(", StringComparison.Ordinal))
            && Regex.IsMatch(
                bare column,
                $"^({spread}+{name}|{name}{spread}|res|resol|resolution|fwhm)((over)?{name})?{spread}?$"
            )
            && Array.forall (fun cell -> cell >= 0.0) column.Cells
            && Array.exists (fun cell -> cell > 0.0) column.Cells
        // The second column is the signal, as S(Q) is, unless it is called dQ.
        let isCandidate (i: int) = i > 1 || (bare table.Columns[i]).StartsWith 'd'
        let found =
            if table.Width < 3 || (table.TryRole [ ColumnRole.Resolution ]).IsSome then
                None
            else
                axisName axis
                |> Option.bind (fun name ->
                    [ 0 .. table.Width - 1 ] |> List.tryFind (fun i -> isCandidate i && isNamed name table.Columns[i]))
        match found with
        | None -> table
        | Some i ->
            let column = table.Columns[i]
            let isFwhm = (column.Title + column.Unit).Contains("fwhm", StringComparison.OrdinalIgnoreCase)
            let isPercent = (column.Title + column.Unit).Contains '%'
            let isShare = isPercent || namesShare column
            let sigma (position: float) (cell: float) =
                (if isFwhm then Panels.sigmaOf cell else cell)
                * (if isShare then abs position else 1.0)
                * (if isPercent then 0.01 else 1.0)
            let ownUnit =
                column.Unit.Split(',', ';', ' ')
                |> Array.tryFind (Quantities.tryFactor (Quantities.angles @ Quantities.momenta) >> Option.isSome)
            let resolution =
                { column with
                    Role = ColumnRole.Resolution
                    Unit = defaultArg ownUnit ""
                    Cells = Array.map2 sigma axis.Cells column.Cells }
            { table with
                Columns = Array.updateAt i resolution table.Columns
                Notes =
                    [ yield! table.Notes
                      if isShare then
                          $"The file gives {column.Title} as a share of {axis.Title}. It is multiplied by that."
                      if isFwhm then
                          $"The file gives {column.Title} as a FWHM. It is turned into a standard deviation."
                      else
                          $"{column.Title} is taken as a standard deviation, since its name does not say FWHM." ] }
