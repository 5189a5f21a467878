namespace XCavity.Functional

open System.Text.RegularExpressions
open Document

/// What a measurement takes the columns of its file for, and the warnings where that is a guess.
module internal AssumedColumns =
    /// Whether the file says that a column is the grazing angle θ. angle_deg is XCavity's own name for it.
    let namesTheta (column: DataColumn) : bool =
        column.Role = ColumnRole.Theta
        || Regex.IsMatch(
            column.Title,
            @"(?i)[θϑωα]|theta|omega|alpha|grazing|inciden|(?<!\p{L})(th|om|eta|ai)(?!\p{L})|^angle_(deg|[mu]?rad)$"
        )

    /// "θ", "2θ" or "q" for an angle, and else the option's name; and whether the file says so.
    let private quantity (entry: Node) (option: string, column: DataColumn) : string * bool =
        if option <> "angle" then
            option, column.Unit <> ""
        elif DataColumns.isMomentum (tryField "angle_unit" entry |> Option.map _.Text) column then
            "q", column.Unit <> ""
        elif DataColumns.isTwoTheta column then // "Omega/2Theta" names a kind of scan, whose values may be either.
            "2θ",
            column.Role = ColumnRole.TwoTheta
            || not (Regex.IsMatch(column.Title, @"(?i)^\W*(omega|om|theta|th|[θω])[^\p{L}\d]+(2|two)"))
        else
            "θ", namesTheta column

    /// Only a time may go without a unit.
    let private unitOf (entry: Node) (option: string, column: DataColumn) : string * Origin =
        match tryField (option + "_unit") entry with
        | Some given -> given.Text, Origin.Key
        | None when column.Unit <> "" -> column.Unit, Origin.File
        | None -> "ns", Origin.Default

    /// The axes with their options, the signal and its error, the resolution, and the other columns that are `used`.
    let stated
        (entry: Node)
        (table: DataTable)
        (axes: (string * DataColumn) list)
        (signal: DataColumn, errors: DataColumn option)
        (resolution: DataColumn option)
        (used: DataColumn list)
        : Assumption list =
        let origin = Assumption.originOf (Some entry)
        let name (column: DataColumn) = Text.quote column.Title
        let quantities = List.map (quantity entry) axes
        let units = List.map (unitOf entry) axes
        let taken = List.map snd axes @ signal :: List.choose id [ errors; resolution ] @ used
        let unused =
            Array.append table.Columns table.Aside
            |> Array.filter (fun column -> taken |> List.forall (fun each -> each.Title <> column.Title))
        let beside =
            [ if errors.IsSome then
                  $" with the error {name errors.Value}"
              if not used.IsEmpty then
                  $", at the exposure of {Text.list (List.map name used)}" ]
        [ Assumption(
              "axis",
              String.concat
                  " and "
                  [ for (what, _), (_, column) in List.zip quantities axes -> $"{what} from {name column}" ],
              origin [ "axis" ] (List.forall snd quantities)
          )
          Assumption("unit", String.concat " and " (List.map fst units), List.max (List.map snd units))
          Assumption("signal", String.concat "" (name signal :: beside), origin [ "columns" ] table.HasRoles)
          if resolution.IsSome then
              Assumption("resolution", $"each point's σ from {name resolution.Value}", origin [ "axis_error" ] true)
          Assumption(
              "unused columns",
              (if unused.Length = 0 then
                   "none"
               else
                   Text.list (unused |> Seq.truncate 12 |> Seq.map name)
                   + (if unused.Length > 12 then $" and {unused.Length - 12} more" else "")),
              origin [ "columns" ] table.HasRoles
          ) ]

    /// Diffractometers save 2θ in degrees, often under the bare name "angle", and that doubles every thickness.
    let warnings (entry: Node) (axes: (string * DataColumn) list) : Warning list =
        [ for option, column in axes do
              let unitName, origin = unitOf entry (option, column)
              let isInDegrees =
                  Quantities.tryFactor Quantities.angles unitName = Quantities.tryFactor Quantities.angles "deg"
              if origin = Origin.Default then
                  Warning.create
                      "assumed-unit"
                      $"{Text.quote column.Title} names no unit, so its times are taken to be in ns. Say so, or name another, with time_unit: ns."
              match quantity entry (option, column) with
              | taken, false when isInDegrees && (tryField "axis" entry).IsNone ->
                  Warning.create
                      "assumed-theta"
                      $"{Text.quote column.Title} may be the grazing angle θ, or the 2θ that a diffractometer saves, and is taken as {taken}. Say which with axis: theta or axis: 2theta."
              | _ -> () ]
