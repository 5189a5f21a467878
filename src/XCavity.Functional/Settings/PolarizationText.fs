namespace XCavity.Functional

open System

/// A polarization as it is typed.
[<RequireQualifiedAccess>]
module PolarizationText =
    let private names: (string * Polarization) list =
        [ "sigma", Polarization.sigma
          "pi", Polarization.pi
          "plus", Polarization.plus
          "minus", Polarization.minus ]

    /// Whether the text asks for unpolarized light, which is a property of a beam and no polarization.
    let isUnpolarized (text: string) : bool =
        List.contains (text.Trim().ToLowerInvariant()) [ "unpolarized"; "unpolarised" ]

    /// Reads sigma, pi, plus, minus, or the angle of a linear polarization from σ, as 45deg.
    let parse (text: string) : Result<Polarization, InputError> =
        attempt (fun () ->
            match text, AxisNotation.splitUnit Quantities.angles (Text.normalize text) with
            | _ when isUnpolarized text ->
                refuse "Only the incoming light can be unpolarized. Here one polarization is needed."
            | ("σ" | "s"), _ -> Polarization.sigma
            | ("π" | "p"), _ -> Polarization.pi
            | _, (digits, Some factor) when (Text.tryDecimal digits).IsSome ->
                Polarization.linear (mrad ((Text.tryDecimal digits).Value * factor))
            | _ -> Text.choose "polarization, and no angle such as 45deg" names text)

    /// The text that `parse` reads.
    let print (polarization: Polarization) : string =
        match names |> List.tryFind (snd >> (=) polarization) with
        | Some(name, _) -> name
        | None ->
            Text.number (Math.Round(atan2 polarization.Pi.Real polarization.Sigma.Real * 180.0 / Math.PI, 12))
            + "deg"
