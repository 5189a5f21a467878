namespace XCavity.Functional

open System

/// A number, or the name of the parameter that holds it.
type internal Amount =
    | Literal of float
    | Named of string

/// An item of a stack, as it was written.
type internal StackItem =
    /// A name, and perhaps a thickness with its unit, which may be empty.
    | Single of name: string * thickness: (Amount * string) option
    /// Si(100): the number is Miller indices on a substrate, and a thickness elsewhere.
    | Indexed of name: string * number: float
    | Repeated of count: Amount * items: StackItem list

/// The one-line notation: Pt 2.2 | 30 (56Fe 1.6 | 57Fe 1.1) | Si, or as papers print it, Pt (2.2 nm)/[A/B]×30/Si.
module internal StackNotation =
    let private depthChange (c: char) : int =
        match c with
        | '('
        | '[' -> 1
        | ')'
        | ']' -> -1
        | _ -> 0

    /// The pieces between the separators that stand outside all brackets.
    let private split (text: string) : string list =
        let pieces = ResizeArray()
        let mutable depth = 0
        let mutable start = 0

        for i in 0 .. text.Length - 1 do
            depth <- depth + depthChange text[i]

            if depth > Limits.Nesting then
                tooLarge $"The stack's nesting is deeper than the limit of {Limits.Nesting}."
            elif depth < 0 then
                unreadable $"The stack has a '{text[i]}' at character {i + 1} that closes nothing."
            elif depth = 0 && (text[i] = '|' || text[i] = '/') then
                pieces.Add(text.Substring(start, i - start).Trim())
                start <- i + 1

        if depth > 0 then
            unreadable $"A bracket in {Text.quote (text.Substring(start).Trim())} is never closed."

        pieces.Add(text.Substring(start).Trim())
        List.ofSeq pieces

    let isParameterName (name: string) : bool =
        name <> ""
        && not (Char.IsDigit name[0])
        && name |> Seq.forall (fun c -> Char.IsLetterOrDigit c || c = '_')

    /// The parameters that a text names, as "top" for "Pt $top | Si".
    let parametersIn (text: string) : string list =
        [ for rest in Seq.tail (text.Split '$') ->
              String(rest |> Seq.takeWhile (fun c -> Char.IsLetterOrDigit c || c = '_') |> Array.ofSeq) ]

    /// The text with the value of each parameter that is known in place of its $name.
    let filled (values: Map<string, float>) (text: string) : string =
        let parts = text.Split '$'
        let fill (name: string) (rest: string) =
            if values.ContainsKey name then
                Text.number values[name] + rest.Substring name.Length
            else
                "$" + rest
        String.Concat(parts[0] :: List.map2 fill (parametersIn text) (List.ofArray parts[1..]))

    let private tryAmount (text: string) : Amount option =
        if text.StartsWith '$' && isParameterName (text.Substring 1) then
            Some(Named(text.Substring 1))
        else
            Text.tryDecimal text |> Option.map Literal

    /// "2.2", "22 Å", "$guide" or "$guide Å".
    let private tryLength (text: string) : (Amount * string) option =
        let amount, unitName =
            match text.IndexOf ' ' with
            | space when space > 0 -> text.Substring(0, space), text.Substring(space).Trim()
            | _ -> if text.StartsWith '$' then text, "" else Text.splitUnit text

        if unitName = "" || (Quantities.tryFactor Quantities.lengths unitName).IsSome then
            tryAmount amount |> Option.map (fun value -> value, unitName)
        else
            None

    /// The text before, inside and after the bracket that opens at `start`.
    let private bracket (text: string) (start: int) : string * string * string =
        let rec close i depth =
            if depth + depthChange text[i] = 0 then i else close (i + 1) (depth + depthChange text[i])

        let stop = close start 0
        text.Substring(0, start).Trim(),
        text.Substring(start + 1, stop - start - 1).Trim(),
        text.Substring(stop + 1).Trim()

    let private tryCount (text: string) : Amount option =
        let signs = [| 'x'; '×'; '*'; '_'; ' ' |]
        let bare = text.TrimStart signs
        tryAmount (if bare.StartsWith '$' then bare.Split(' ', '×', '*')[0] else bare.TrimEnd signs)

    let private single (text: string) : StackItem =
        let words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        let join (part: string[]) = String.Join(' ', part)

        let trailing count =
            if words.Length > count then
                tryLength (join words[words.Length - count ..])
                |> Option.map (fun length -> join words[.. words.Length - count - 1], length)
            else
                None

        // "2 nm Pt" needs its unit, or it could not be told from a name.
        let leading count =
            match (if words.Length > count then tryLength (join words[.. count - 1]) else None) with
            | Some(_, unitName as length) when unitName <> "" -> Some(join words[count..], length)
            | _ -> None

        let name, inside =
            match text.LastIndexOf '(' with
            | start when start > 0 && text.EndsWith ')' ->
                text.Substring(0, start).Trim(), text.Substring(start + 1, text.Length - start - 2).Trim()
            | _ -> text, ""

        let mayBeIndices = (inside.Length = 3 || inside.Length = 4) && String.forall Char.IsAsciiDigit inside

        let bracketed () =
            if inside = "" || mayBeIndices then
                None
            else
                tryLength inside |> Option.map (fun length -> name, length)

        match
            [ bracketed
              (fun () -> trailing 2)
              (fun () -> trailing 1)
              (fun () -> leading 2)
              (fun () -> leading 1) ]
            |> List.tryPick (fun form -> form ())
        with
        | Some(name, length) -> Single(name, Some length)
        // No thickness begins as the 001 of MgO(001) does.
        | None when mayBeIndices && inside[0] <> '0' -> Indexed(name.TrimEnd('-', ' '), float inside)
        | None -> Single(join words, None)

    let rec private items (text: string) : StackItem list =
        split text
        |> List.mapi (fun i piece ->
            if piece = "" && text.Contains "//" then
                unreadable
                    $"The stack {Text.quote text} has a //, which marks no substrate here. Stacks go top first, with the substrate last, as in Pt 3 / C 10 / Si."
            elif piece = "" then
                unreadable
                    $"Item {i + 1} of the stack {Text.quote text} is empty. Write a name and a thickness, as in Pt 3 | C 10 | Si."

            item piece)

    and private item (text: string) : StackItem =
        match text.IndexOfAny [| '('; '[' |] with
        | -1 -> single text
        | start ->
            // A formula such as (CH2)2 has a bracket too, but no separator or thickness in it.
            let before, inside, after = bracket text start
            let holdsLayers = inside.IndexOfAny [| '|'; '/'; ' '; '(' |] >= 0

            match before, after with
            | "", "" -> Repeated(Literal 1.0, items inside)
            | _, "" when (tryCount before).IsSome -> Repeated((tryCount before).Value, items inside)
            | "", _ when holdsLayers && (tryCount after).IsSome -> Repeated((tryCount after).Value, items inside)
            | _ -> single text

    let parse (text: string) : StackItem list = items (Text.normalize text)

    /// The same layers from the other side.
    let rec reverse (stack: StackItem list) : StackItem list =
        [ for item in List.rev stack ->
              match item with
              | Repeated(count, inner) -> Repeated(count, reverse inner)
              | _ -> item ]

    let rec print (stack: StackItem list) : string =
        let amount value =
            match value with
            | Literal number -> Text.number number
            | Named name -> "$" + name

        stack
        |> List.map (fun item ->
            match item with
            | Single(name, None) -> name
            | Single(name, Some(thickness, unitName)) -> $"{name} {amount thickness} {unitName}".TrimEnd()
            | Indexed(name, number) -> $"{name}({Text.number number})"
            | Repeated(count, inner) -> $"{amount count} ({print inner})")
        |> String.concat " | "
