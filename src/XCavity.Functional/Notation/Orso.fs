namespace XCavity.Functional

open Document

/// A column as an ORSO header describes it.
type internal OrsoColumn =
    {
        Title: string
        Unit: string
        /// The index of the column whose error it is.
        ErrorOf: int option
        IsFwhm: bool
        Distribution: string
    }

/// What the YAML header of an ORSO file says of its data and its beam.
module internal Orso =
    let private find (path: string list) (header: Node) : Node option =
        (Some header, path) ||> List.fold (fun node key -> Option.bind (tryField key) node)

    let private wavelength: Node -> Node option =
        find [ "data_source"; "measurement"; "instrument_settings"; "wavelength" ]

    /// The photon energy in keV, if the header gives one wavelength.
    let energy (header: Node) : float option =
        wavelength header
        |> Option.filter (tryKey "magnitude" >> Option.bind _.Number >> Option.isSome)
        |> Option.map (
            quantity { newReading Map.empty with IsOrso = true } "wavelength" Quantities.lengths 0.1
            >> Quantities.energyOf
        )

    /// Headers give a wavelength to three or four digits, so one this near to a resonance means the resonance.
    [<Literal>]
    let SameEnergy = 1e-3

    let rec private hasSld (material: Material) : bool =
        match material.Optics with
        | Mixture parts -> List.exists (fst >> hasSld) parts
        | optics -> optics.IsScattering

    let private probe: Node -> Node option = find [ "data_source"; "experiment"; "probe" ]

    let isOfNeutrons (header: Node) : bool =
        probe header
        |> Option.exists (fun node -> node.Text.Contains("neutron", System.StringComparison.OrdinalIgnoreCase))

    /// Whether the header names neutrons as its probe. The model's formulas then still hold for x-rays, and that gets
    /// a warning. Its scattering length densities do not, and are refused.
    let checkNeutrons (reading: Reading) (header: Node) (sample: Sample) : bool =
        match probe header with
        | Some probe when isOfNeutrons header ->
            for material in Array.filter hasSld (Stacking.materials sample) do
                at probe (fun () ->
                    unsupported
                        $"The probe is neutrons, so the sld of {material.Name} does not hold for x-rays. Give its formula and density.")

            warn
                reading
                probe
                (Warning.plain
                    "neutron-probe"
                    "The probe is neutrons, but XCavity computes x-rays. The model is used, and the wavelength is not.")
            true
        | _ -> false

    /// The sample at the header's wavelength.
    let atWavelength (reading: Reading) (header: Node) (sample: Sample) : Sample =
        match wavelength header, energy header, sample.Transition with
        | None, _, _ -> sample
        | Some node, None, _ ->
            warn
                reading
                node
                (Warning.create
                    "assumed-energy"
                    $"The header gives no single wavelength, so the energy is {sample.PhotonEnergy:G8} keV.")
            sample
        | _, Some given, Some line when abs (given / line.Energy - 1.0) <= SameEnergy -> sample
        | Some node, Some given, resonance ->
            for line in Option.toList resonance do
                warn
                    reading
                    node
                    (Warning.create
                        "assumed-energy"
                        $"The wavelength sets the energy of rocking curves and minima to {given:G8} keV. All else is at the resonance of {line.Name}, {line.Energy:G8} keV.")

            at node (fun () -> { Stacking.atEnergy given sample with IsEnergyImplied = true })

    /// The columns. The error of R is called sR; the format's first drafts name it so, and say no more.
    let columns (header: Node) : OrsoColumn[] =
        let word (key: string) (column: Node) = tryField key column |> Option.map _.Text
        let all = find [ "columns" ] header |> Option.fold (fun _ -> items "columns") []
        let title (column: Node) =
            defaultArg (word "name" column) ("s" + defaultArg (word "error_of" column) "")
        [| for column in all ->
               { Title = title column
                 Unit = defaultArg (word "unit" column) ""
                 ErrorOf =
                   all
                   |> List.tryFindIndex (fun other ->
                       Some(title other) = word "error_of" column || "s" + title other = title column)
                 IsFwhm =
                   tryField "value_is" column |> Option.exists (choice "value_is" [ "sigma", false; "FWHM", true ])
                 Distribution = defaultArg (word "distribution" column) "gaussian" } |]
