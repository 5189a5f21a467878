namespace XCavity.Functional

open System
open System.Globalization
open System.Text

/// Text as people type and paste it. Nothing here depends on the locale.
module internal Text =
    [<Literal>]
    let private Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

    /// Plain spaces, dashes, digits and signs for their typographic forms. A raised number becomes "^57".
    let normalize (text: string) : string =
        if Ascii.IsValid(text.AsSpan()) && not (Seq.exists Char.IsControl text) then
            text.Trim()
        else
            let plain = StringBuilder()
            // Å copied from a PDF file comes as a letter and a ring.
            let text = text.Replace("A˚", "Å").Replace("˚A", "Å")

            for i in 0 .. text.Length - 1 do
                let raised = Superscripts.IndexOf text[i]

                match text[i] with
                | _ when raised >= 0 ->
                    let continues = i > 0 && (Superscripts.Contains text[i - 1] || text[i - 1] = '⁻')
                    plain.Append(if continues then "" else "^").Append raised
                | '⁻' -> plain.Append "^-"
                | c when c >= '₀' && c <= '₉' -> plain.Append(int c - int '₀')
                | c when Char.IsWhiteSpace c -> plain.Append ' '
                | c when Char.GetUnicodeCategory c = UnicodeCategory.Format -> plain
                | c when c = '−' || (c >= '\u2010' && c <= '\u2014') -> plain.Append '-'
                | c when c >= '\uFF01' && c <= '\uFF5E' -> plain.Append(char (int c - 0xFEE0))
                | '\u212B' -> plain.Append 'Å'
                | '\u03BC' -> plain.Append 'µ'
                | 'º'
                | '˚'
                | '∘' -> plain.Append '°'
                | '∕'
                | '⁄' -> plain.Append '/'
                | '│'
                | '∣' -> plain.Append '|'
                | c -> plain.Append c
                |> ignore

            plain.Replace("A\u030A", "Å").ToString().Trim()

    /// A finite number with a decimal point.
    let tryNumber (text: string) : float option =
        match Double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when Double.IsFinite value -> Some value
        | _ -> None

    /// Whether a comma here may as well mark thousands, as in 1,250.
    let looksGrouped (text: string) : bool =
        match text.TrimStart('-', '+').Split ',' with
        | [| whole; rest |] ->
            rest.Length = 3
            && whole.Length >= 1
            && whole.Length <= 3
            && whole[0] <> '0'
            && Seq.forall Char.IsAsciiDigit (whole + rest)
        | _ -> false

    /// A finite number with a decimal point or a decimal comma. One that can be read both ways is refused.
    let tryDecimal (text: string) : float option =
        if looksGrouped text then
            unreadable
                $"""'{text}' may be {text.Replace(',', '.')} or {text.Replace(",", "")}. Write the one that you mean."""

        tryNumber (text.Replace(',', '.'))

    /// The shortest text that reads back as the same number.
    let number (value: float) : string = value.ToString("R", CultureInfo.InvariantCulture)

    /// Splits "2.2 nm" into "2.2" and "nm". Either part may be empty.
    let splitUnit (text: string) : string * string =
        let isDigit i = i < text.Length && Char.IsAsciiDigit text[i]
        let isSign i = i < text.Length && (text[i] = '-' || text[i] = '+')

        let rec scan i =
            if isDigit i || (i = 0 && isSign i) || (i < text.Length && (text[i] = '.' || text[i] = ',')) then
                scan (i + 1)
            elif
                i > 0
                && i < text.Length
                && (text[i] = 'e' || text[i] = 'E')
                && (isDigit (i + 1) || (isSign (i + 1) && isDigit (i + 2)))
            then
                scan (i + 2)
            else
                i

        let length = scan 0
        text.Substring(0, length), text.Substring(length).Trim()

    /// A user's text in a message, cut short where it is long.
    let quote (text: string) : string =
        let line = text |> String.map (fun c -> if Char.IsControl c then ' ' else c)
        if line.Length <= 60 then $"'{line}'" else $"'{line.Substring(0, 57)}...'"

    let list (items: string seq) : string = String.Join(", ", items)

    let private distance (a: string) (b: string) : int =
        let next (row: int[]) (i: int, c: char) =
            let updated = Array.create (b.Length + 1) (i + 1)

            for j in 1 .. b.Length do
                let same = Char.ToLowerInvariant c = Char.ToLowerInvariant b[j - 1]
                updated[j] <- min (min updated[j - 1] row[j] + 1) (row[j - 1] + if same then 0 else 1)

            updated

        Seq.indexed a |> Seq.fold next [| 0 .. b.Length |] |> Array.last

    /// " Did you mean 'x'?" for the nearest known word, if one is near.
    let suggestion (known: string seq) (word: string) : string =
        let near =
            known
            |> Seq.filter (fun candidate -> abs (candidate.Length - word.Length) <= 8 && word.Length <= 100)
            |> Seq.map (fun candidate -> distance word candidate, candidate)
            |> Seq.filter (fun (d, candidate) ->
                d <= word.Length / 3
                || candidate.Contains(word, StringComparison.OrdinalIgnoreCase) && word.Length > 3)
            |> Seq.sort
            |> Seq.tryHead

        match near with
        | Some(_, candidate) -> $" Did you mean '{candidate}'?"
        | None -> ""

    /// The value that goes with a word, whatever its case.
    let choose (what: string) (choices: (string * 'T) list) (word: string) : 'T =
        match choices |> List.tryFind (fun (name, _) -> name.Equals(word, StringComparison.OrdinalIgnoreCase)) with
        | Some(_, value) -> value
        | None ->
            let names = List.map fst choices
            unreadable $"{quote word} is no {what}.{suggestion names word} Use one of: {list names}."
