namespace XCavity.Functional

open System
open System.Collections.Generic

/// Slips in a typed formula: a zero for an O, the wrong case, an abbreviation.
module internal Spelling =
    let private formulas: Lazy<Dictionary<string, string>> =
        lazy
            (let known = Dictionary StringComparer.OrdinalIgnoreCase

             for row in Array.append (Embedded.rows "elements.csv") (Embedded.rows "compounds.csv") do
                 known[row[0]] <- row[0]

             known)

    let private digits: char[] = [| '0' .. '9' |]

    /// The element or built-in compound that differs from the text only in case, in 0 for O, or in AI for Al.
    /// A mass number may stand before it or behind it.
    let tryLookalike (text: string) : string option =
        let tryMend (body: string) =
            match formulas.Value.TryGetValue(body.Replace('0', 'O').Replace("AI", "Al")) with
            | true, known when known <> body -> Some(text.Replace(body, known))
            | _ -> None

        let stem = text.TrimEnd digits

        match tryMend (text.TrimStart digits) with
        | None when stem.Length = 2 && text.Length >= 4 -> tryMend stem
        | found -> found

    /// The oxide that the last count may hide, as in Nb205 and LiNb03. C60, Pd105 and Ni80Fe20 hide none.
    let private tryOxide (text: string) (atoms: Atom list) : string option =
        let stem = text.TrimEnd digits
        let count = text.Substring stem.Length

        let isSuspect () =
            match atoms with
            | _ when stem.EndsWith '.' || stem.EndsWith ',' || stem.EndsWith '-' -> false
            | [ atom ] when atom.MassNumber > 0 && atom.Count = 1.0 -> false
            | [ atom ] -> atom.Element.Symbol <> "C"
            | _ -> not (count.EndsWith '0') && atoms |> List.forall (fun atom -> atom.Element.Symbol <> "O")

        if count.Contains '0' && isSuspect () then
            let zero = count.IndexOf '0'
            Some $"{stem}{count.Substring(0, zero)}O{count.Substring(zero + 1)}"
        else
            None

    /// Capitals alone, as in SOI and CC, or with a type number, as in SS430.
    let private looksAbbreviated (text: string) : bool =
        let letters = text.TrimEnd digits

        String.forall Char.IsAsciiLetterUpper letters
        && ((letters.Length = 2 && letters[0] = letters[1])
            || (letters = text && text.Length > 2 && not (text.EndsWith("OH", StringComparison.Ordinal))))

    /// Why the atoms that a text spells may not be what its writer meant. No one counts 02 atoms of a lone element or
    /// in a known oxide, so that is refused.
    let doubt (text: string) (atoms: Atom list) : string option =
        let reading () =
            $"{Text.quote text} is read as a formula of {Text.list [ for atom in atoms -> atom.Element.Symbol ]}."

        let lookalike = tryLookalike text

        match Option.orElse (tryOxide text atoms) lookalike with
        | _ when lookalike.IsNone && looksAbbreviated text ->
            Some $"{reading ()} If it is an abbreviation, write its formula."
        | Some meant when text.Substring(text.TrimEnd(digits).Length).StartsWith '0' ->
            let message = $"{Text.quote text} has a zero where the letter O may belong. Did you mean '{meant}'?"
            if lookalike.IsSome || atoms.Length = 1 then unreadable message else Some message
        | Some meant -> Some $"{reading ()} Did you mean '{meant}'?"
        | None -> None
