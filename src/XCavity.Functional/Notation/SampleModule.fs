namespace XCavity.Functional

/// Making samples.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Sample =
    /// Reads a stack, top first and in nm, as "Pt 3 | C 10.5 | 57Fe 3 | C 21 | Pt 10 | Si".
    let parse (stack: string) : Result<Sample, InputError> =
        attempt (fun () -> SampleReader.read (SampleReader.newReading Map.empty) (SampleReader.ofStack stack))

    /// Layers from the top down on a substrate, under vacuum, with Névot-Croce roughness.
    let create (layers: Layer list) (substrate: Substrate) : Result<Sample, InputError> =
        attempt (fun () -> Stacking.build Material.vacuum (Array.ofList layers) substrate NevotCroce)

    /// The sample under another medium. Angles are measured inside it, and its absorption is left out.
    let withAmbient (ambient: Material) (sample: Sample) : Result<Sample, InputError> =
        attempt (fun () ->
            Stacking.build ambient sample.layers sample.substrate sample.Model
            |> Stacking.atEnergy sample.PhotonEnergy)

    /// The sample with another roughness model.
    let withRoughnessModel (model: RoughnessModel) (sample: Sample) : Sample =
        Stacking.build sample.Ambient sample.layers sample.substrate model
        |> Stacking.atEnergy sample.PhotonEnergy

    /// The sample at another photon energy, for rocking curves, fields and level schemes.
    let withEnergy (energy: float<keV>) (sample: Sample) : Result<Sample, InputError> =
        attempt (fun () -> Stacking.atEnergy (float energy) sample)

    /// The sample file that says the same, with every default resolved.
    let toDocument (sample: Sample) : Node = SampleWriter.write sample

    /// The stack in one line, for titles: without roughness, and to six digits.
    let outline (sample: Sample) : string = SampleWriter.outline sample
