namespace XCavity.Functional

/// Tells the ambient and the substrate of a stack from its films.
module internal HalfSpaces =
    let private isSolid (item: Placed) : bool = item.Substance |> Option.forall Material.isSolid

    let private isThick (item: Placed) : bool =
        item.Extent |> Option.exists (fun thickness -> thickness > 0.0)

    /// The 100 of a substrate Si(100) is no thickness.
    let private substrateIsThick (placed: Placed[]) : bool =
        let last = Array.last placed
        isThick last && not last.MayBeIndices

    /// Whether the first item is the ambient. In ORSO's models it is, whatever its thickness. Only a solid film over a
    /// plain solid substrate stays a film there, since its writer has just left out the air.
    let hasAmbient (reading: Reading) (placed: Placed[]) : bool =
        let first, last = placed[0], Array.last placed

        if placed.Length = 1 || first.Extent.IsNone then
            placed.Length > 1
        elif not reading.IsOrso || not (isThick first) then
            reading.IsOrso
        elif isSolid first && isSolid last && not (substrateIsThick placed) then
            reading.Warnings.Add(
                Warning.create
                    "assumed-ambient"
                    $"{first.Place()}: this is taken as a film under vacuum, where ORSO takes the first item as the ambient. Begin the stack with 'air |'."
            )
            false
        else
            reading.Warnings.Add(
                Warning.create
                    "assumed-ambient"
                    $"{first.Place()}: the first item is the ambient, a half space with no thickness."
            )
            true

    /// Refuses a substrate with a thickness, or warns of one in ORSO's models. `mended` gives the stack in reverse.
    let checkSubstrate (reading: Reading) (mended: unit -> string) (placed: Placed[]) : unit =
        if substrateIsThick placed then
            let first, last = placed[0], Array.last placed
            let cause = $"{last.Place()}: the last item is the substrate, a half space with no thickness."

            if reading.IsOrso then
                reading.Warnings.Add(Warning.plain "thick-substrate" cause)
            elif placed.Length > 1 && isSolid first && (first.Extent.IsNone || first.MayBeIndices) then
                refuse $"{cause} This stack seems to begin with its substrate, but stacks go top first.{mended ()}"
            else
                refuse
                    $"{cause} Stacks go top first. Drop the thickness, or add a substrate, as '| Si' or '| vacuum'. Miller indices go in brackets, as in Si(100)."

    /// Warns where a film's thickness is one of the usual Miller indices, as in Pt(111).
    let checkFilm (reading: Reading) (film: Placed) : unit =
        let isUsual (indices: string) = film.Place().Contains indices

        if film.MayBeIndices && List.exists isUsual [ "(100)"; "(110)"; "(111)" ] then
            reading.Warnings.Add(
                Warning.create
                    "indices-as-thickness"
                    $"{film.Place()}: the number in brackets is read as a thickness, since this is not the substrate. Stacks go top first, and a film's Miller indices stand before its thickness, as in 'Pt(111) 3'."
            )
