namespace XCavity.Functional

open Document

/// Reads a sample file's model: ORSO's simple model language, with resonances added.
module internal SampleReader =
    [<Literal>]
    let FormatVersion = 1

    /// Where the model stands: at the top, or inside ORSO's `sample: model:` wrapper, which has other defaults.
    let modelPath (document: Node) : string list =
        [ [ "data_source"; "sample"; "model" ]; [ "sample"; "model" ]; [ "model" ] ]
        |> List.tryFind (fun path ->
            (Some document, path)
            ||> List.fold (fun node key -> Option.bind (tryField key) node)
            |> Option.isSome)
        |> Option.defaultValue []

    let model (document: Node) : Node =
        (document, modelPath document) ||> List.fold (fun node key -> field key key node)

    let private globals (reading: Reading) (node: Node) : Globals =
        let known =
            [ "roughness"
              "sigma"
              "roughness_model"
              "length_unit"
              "mass_density_unit"
              "number_density_unit"
              "sld_unit" ]
        checkKeys
            reading
            "globals"
            known
            [ "magnetic_moment_unit"; "m_moment_unit"; "slice_resolution"; "default_solvent" ]
            node
        let unitOf key units fallback =
            tryField key node |> Option.fold (fun _ -> choice key units) fallback
        let length = unitOf "length_unit" Quantities.lengths 1.0

        { Length = length
          MassDensity = unitOf "mass_density_unit" Quantities.massDensities 1.0
          NumberDensity = unitOf "number_density_unit" Quantities.numberDensities 1.0
          Sld = unitOf "sld_unit" Quantities.scatteringDensities 100.0
          DefaultRoughness =
            match tryField "roughness" node, tryField "sigma" node with
            | Some _, Some twice -> fail twice "globals has both roughness and sigma. Keep one."
            | Some given, _
            | _, Some given ->
                let roughness = quantity reading "roughness" Quantities.lengths length given
                at given (fun () -> Stacking.requireLength "roughness" (roughness * 1.0<nm>))
                roughness
            | None, None -> if reading.IsOrso then 0.3 else 0.0
          RoughnessModel =
            unitOf
                "roughness_model"
                [ "nevot-croce", NevotCroce; "névot-croce", NevotCroce; "graded", Graded ]
                NevotCroce }

    let private assemble (reading: Reading) (globals: Globals) (mended: unit -> string) (placed: Placed[]) : Sample =
        if placed.Length = 0 then
            refuse "The stack is empty."

        let roughness (item: Placed) = defaultArg item.Sigma globals.DefaultRoughness * 1.0<nm>

        let material (item: Placed) =
            item.Substance
            |> Option.defaultWith (fun () ->
                refuse $"{item.Place()}: a mirror can only be the last item. Stacks go top first.")

        let first, last = placed[0], Array.last placed
        let hasAmbient = HalfSpaces.hasAmbient reading placed
        HalfSpaces.checkSubstrate reading mended placed

        let layers =
            placed[(if hasAmbient then 1 else 0) .. placed.Length - 2]
            |> Array.map (fun item ->
                HalfSpaces.checkFilm reading item

                { Material = material item
                  Thickness =
                    1.0<nm>
                    * (item.Extent
                       |> Option.defaultWith (fun () ->
                           refuse $"{item.Place()}: an inner layer needs a thickness, as in 'C 10'."))
                  Roughness = roughness item })

        let substrate =
            match last.Substance with
            | Some bulk -> Bulk(bulk, roughness last)
            | None when last.Sigma |> Option.exists (fun sigma -> sigma > 0.0) ->
                refuse $"{last.Place()}: a perfect mirror has no roughness."
            | None -> Mirror

        Stacking.build (if hasAmbient then material first else Material.vacuum) layers substrate globals.RoughnessModel

    let private keys =
        [ "stack"
          "layers"
          "sub_stacks"
          "materials"
          "composits"
          "compositions"
          "globals"
          "parameters"
          "measurements"
          "energy"
          "format_version"
          "origin"
          "reference"
          "schema" ]

    let newReading (values: Map<string, float>) : Reading = Document.newReading values

    /// The stack in reverse, as a hint. A sub-stack would need reversing too, so with one there is no hint.
    let private reversed (model: Node) (stack: Node) () : string =
        let text = StackNotation.print (StackNotation.reverse stack.Stack)
        if text.Length > 300 || (tryField "sub_stacks" model).IsSome then
            ""
        else
            $" Did you mean '{text}'?"

    let private noGlobals: Node = ofEntries []

    let read (outer: Reading) (document: Node) : Sample =
        let path, node = once outer (document, "model") (fun () -> modelPath document, model document)
        let reading = { outer with IsOrso = not path.IsEmpty }

        if reading.IsOrso && path.Head <> "data_source" then
            // A key of the model that stands outside it is no other program's, and was meant to count.
            let isMisplaced = keys |> List.exists (fun key -> (tryKey key document).IsSome)
            let what = "a file with ORSO's wrapper (the rest goes under model)"
            checkKeys { reading with IsOrso = not isMisplaced } what [ path.Head ] [] document

        checkKeys reading "a sample file" keys [ "databases" ] node

        for version in Option.toList (tryField "format_version" node) do
            if version.Number <> Some(float FormatVersion) then
                fail
                    version
                    $"format_version is {Text.quote version.Text}, but this XCavity reads version {FormatVersion}. Update XCavity."

        let given = defaultArg (tryField "globals" node) noGlobals
        let defaults = onceIfConstant reading given "defaults" (fun () -> globals reading given)
        let stack, reader = field "A sample file" "stack" node, StackReader(reading, defaults, node)
        let placed = reader.Read stack
        reader.CheckUnused()
        let sample = at stack (fun () -> assemble reading defaults (reversed node stack) placed)
        let isOfNeutrons = Orso.checkNeutrons reading document sample

        let tuned =
            match tryField "energy" node with
            | Some energy ->
                at energy (fun () ->
                    Stacking.atEnergy (quantity reading "energy" Quantities.energies 1.0 energy) sample)
            | None when isOfNeutrons -> sample
            | None -> Orso.atWavelength reading document sample

        { tuned with warnings = List.distinct (List.ofSeq reading.Warnings @ tuned.warnings) }

    /// The document that a bare stack stands for.
    let ofStack (stack: string) : Node = ofEntries [ "stack", word stack ]
