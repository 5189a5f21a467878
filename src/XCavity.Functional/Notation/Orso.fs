namespace XCavity.Functional

open Document

/// What the YAML header of an ORSO file says of its data.
module internal Orso =
    let private find (path: string list) (header: Node) : Node option =
        (Some header, path) ||> List.fold (fun node key -> Option.bind (tryField key) node)

    /// The photon energy in keV, if the header gives one wavelength.
    let energy (header: Node) : float option =
        find [ "data_source"; "measurement"; "instrument_settings"; "wavelength" ] header
        |> Option.filter (tryKey "magnitude" >> Option.bind _.Number >> Option.isSome)
        |> Option.map (
            quantity (SampleReader.newReading Map.empty) "wavelength" Quantities.lengths 0.1
            >> Quantities.energyOf
        )

    /// The name and the unit of each column. The error of R is called sR.
    let columns (header: Node) : (string * string)[] =
        let word (key: string) (column: Node) =
            tryKey key column |> Option.fold (fun _ node -> node.Text) ""
        [| for column in find [ "columns" ] header |> Option.fold (fun _ -> items "columns") [] ->
               (if (tryKey "name" column).IsSome then word "name" column else "s" + word "error_of" column),
               word "unit" column |]
