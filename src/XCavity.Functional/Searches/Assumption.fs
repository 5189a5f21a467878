namespace XCavity.Functional

/// Where a fit took something from. More origins may come.
type Origin =
    /// The measured file says so.
    | File = 0
    /// A key of the measurement or of the sample says so, or the program that made them.
    | Key = 1
    /// Nothing says so.
    | Default = 2

/// One thing that a fit took for a measurement.
[<Sealed>]
type Assumption internal (subject: string, value: string, origin: Origin) =
    /// What it is about: "axis", "unit", "signal", "energy", "cost", "scale", "background", "resolution" or "unused columns".
    member _.Subject: string = subject

    /// What was taken, in words and with its unit, as "8.048 keV".
    member _.Value: string = value

    /// Where that came from.
    member _.Origin: Origin = origin

    override _.ToString() : string =
        $"{subject}: {value} ({(string origin).ToLowerInvariant()})"

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Assumption =
    /// The subjects in the order in which a fit states them.
    let subjects: string list =
        [ "axis"
          "unit"
          "signal"
          "energy"
          "cost"
          "scale"
          "background"
          "resolution"
          "unused columns" ]

    /// A key of the entry comes before the file, and the file before a default.
    let originOf (entry: Node option) (keys: string list) (isInFile: bool) : Origin =
        if keys |> List.exists (fun key -> (Option.bind (Document.tryField key) entry).IsSome) then
            Origin.Key
        elif isInFile then
            Origin.File
        else
            Origin.Default
