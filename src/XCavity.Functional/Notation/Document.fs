namespace XCavity.Functional

open System
open System.Collections.Concurrent
open System.Collections.Generic

/// A sample file as a tree: a YAML or JSON value, with its line in the file, or 0. The core reads no files, so this is
/// what any parser hands it.
[<Sealed>]
type Node(line: int, content: Content) =
    let text =
        match content with
        | Content.Word word -> Text.normalize word
        | _ -> ""
    // A fit reads the same document many thousand times, so text is parsed once.
    let number = Text.tryNumber text
    let stack = lazy (StackNotation.parse text)

    let isConstant =
        match content with
        | Content.Word _ -> not (text.Contains '$')
        | Content.Items items -> items |> List.forall _.IsConstant
        | Content.Entries entries -> entries |> List.forall (fun (key, value) -> key.IsConstant && value.IsConstant)

    /// Counted from 1, or 0 where it is not known.
    member _.Line: int = line

    /// The value as it was written.
    member _.Content: Content = content

    /// A word with plain spaces, dashes and digits for typographic ones, or "" for a list or a map.
    member _.Text: string = text

    /// The finite number that a word spells, if any.
    member _.Number: float option = number

    member internal _.Stack: StackItem list = stack.Value

    /// Whether it names no parameter.
    member internal _.IsConstant: bool = isConstant

/// The three forms of a YAML or JSON value.
and [<RequireQualifiedAccess; NoEquality; NoComparison>] Content =
    /// Text or a number.
    | Word of string
    /// A list.
    | Items of Node list
    /// A map. A key is a Word, so that it has a line too.
    | Entries of (Node * Node) list

/// What reading a sample file needs throughout: the parameters' values, and places for what it notices.
type internal Reading =
    {
        Values: Map<string, float>
        /// Each parameter that is a material, with its present one.
        Materials: Map<string, string>
        /// Every material that such a parameter may become.
        Choices: string list
        Warnings: List<Warning>
        /// What `Document.once` has read for an earlier sample of the same family, with its warnings.
        Known: ConcurrentDictionary<struct (obj * string), objnull * Warning[]> option
        /// Inside ORSO's wrapper, where other programs write keys of their own.
        IsOrso: bool
    }

/// Reading values out of a document, with errors that name the line.
module internal Document =
    let newReading (values: Map<string, float>) : Reading =
        { Values = values
          Materials = Map.empty
          Choices = []
          Warnings = List()
          Known = None
          IsOrso = false }

    let word (text: string) : Node = Node(0, Content.Word text)
    let ofNumber (value: float) : Node = word (Text.number value)
    let ofList (items: Node list) : Node = Node(0, Content.Items items)
    let ofEntries (entries: (string * Node) list) : Node =
        Node(0, Content.Entries [ for key, value in entries -> word key, value ])

    let warn (reading: Reading) (node: Node) (warning: Warning) : unit =
        reading.Warnings.Add(if node.Line > 0 then Warning.at $"line {node.Line}" warning else warning)

    /// A fit makes many thousand samples from one document. What no parameter can change is read for the first, and
    /// kept under a node or a name, and a purpose.
    let inline once (reading: Reading) (key: obj, purpose: string) ([<InlineIfLambda>] read: unit -> 'T) : 'T =
        match reading.Known |> Option.map (fun known -> known.TryGetValue(struct (key, purpose))) with
        | Some(true, (value, warnings)) ->
            reading.Warnings.AddRange warnings
            unbox value
        | _ ->
            let before = reading.Warnings.Count
            let value = read ()
            if reading.Known.IsSome then
                reading.Known.Value[struct (key, purpose)] <- box value, Array.ofSeq (Seq.skip before reading.Warnings)
            value

    /// `once` for a node, unless it names a parameter.
    let inline onceIfConstant
        (reading: Reading)
        (node: Node)
        (purpose: string)
        ([<InlineIfLambda>] read: unit -> 'T)
        : 'T =
        if node.IsConstant then once reading (node, purpose) read else read ()

    /// Names the node's line in any refusal that names none yet.
    let at (node: Node) (read: unit -> 'T) : 'T =
        try
            read ()
        with :? Refusal as refusal when node.Line > 0 && not (refusal.Problem.Places |> List.exists _.IsLine) ->
            raise (Refusal { refusal.Problem with Places = Place.Line node.Line :: refusal.Problem.Places })

    let fail (node: Node) (message: string) : 'T = at node (fun () -> refuse message)

    let isEmpty (node: Node) : bool =
        node.Content.IsWord && (node.Text = "" || node.Text = "null" || node.Text = "~")

    /// The entries of a map whose keys are the user's own names.
    let named (what: string) (node: Node) : (Node * Node) list =
        match node.Content with
        | Content.Entries entries -> entries
        | _ when isEmpty node -> []
        | _ -> fail node $"{what} must be a map of 'key: value' entries. Is a space missing after a colon?"

    let tryKey (key: string) (node: Node) : Node option =
        match node.Content with
        | Content.Entries entries ->
            entries |> List.tryPick (fun (name, value) -> if name.Text = key then Some value else None)
        | _ -> None

    /// The value of a key, unless that is absent or null.
    let tryField (key: string) (node: Node) : Node option = tryKey key node |> Option.filter (isEmpty >> not)

    let field (what: string) (key: string) (node: Node) : Node =
        tryField key node |> Option.defaultWith (fun () -> fail node $"{what} needs the key '{key}'.")

    let private checkEachKey
        (reading: Reading)
        (what: string)
        (known: string list)
        (neutral: string list)
        (node: Node)
        : unit =
        for key, value in named what node do
            if List.contains key.Text neutral then
                if not (isEmpty value) then
                    warn
                        reading
                        key
                        (Warning.create "unused-key" $"'{key.Text}' has no meaning for x-rays, and is not used.")
            elif key.Text <> "comment" && not (List.contains key.Text known) then
                let isDecimal = Char.IsDigit(Seq.tryHead key.Text |> Option.defaultValue ' ') && isEmpty value

                let hint =
                    if isDecimal then
                        " Inside { } a comma parts entries, so write a decimal point."
                    else
                        Text.suggestion known key.Text

                if reading.IsOrso && not isDecimal then
                    warn
                        reading
                        key
                        (Warning.create
                            "unused-key"
                            $"{Text.quote key.Text} is no key of {what}, and is not used.{hint}")
                else
                    fail key $"{Text.quote key.Text} is no key of {what}.{hint} Its keys are: {Text.list known}."

    /// Refuses any key that is not known, or warns of it inside ORSO's wrapper.
    /// Those in `neutral` are ORSO's, mean nothing for x-rays, and get a warning.
    let checkKeys (reading: Reading) (what: string) (known: string list) (neutral: string list) (node: Node) : unit =
        once reading (node, what) (fun () -> checkEachKey reading what known neutral node)

    let text (what: string) (node: Node) : string =
        if node.Content.IsWord then
            node.Text
        else
            fail node $"{what} must be one word or line of text."

    let items (what: string) (node: Node) : Node list =
        match node.Content with
        | Content.Items items -> items
        | _ -> fail node $"{what} must be a list."

    /// The parameters that a document names. `skipped` are keys to leave out, each with the key that it stands under.
    let parametersIn (skipped: (string * string) list) (document: Node) : Set<string> =
        let rec under (parent: string) (node: Node) =
            match node.Content with
            | Content.Word _ -> set (StackNotation.parametersIn node.Text)
            | Content.Items items -> Set.unionMany (List.map (under parent) items)
            | Content.Entries entries ->
                Set.unionMany
                    [ for key, value in entries do
                          if not (List.contains (parent, key.Text) skipped) then
                              under parent key + under key.Text value ]
        under "" document

    let valueOf (values: Map<string, float>) (amount: Amount) : float =
        match amount with
        | Literal number -> number
        | Named name when values.ContainsKey name -> values[name]
        | Named name ->
            refuse
                $"${name} is no parameter.{Text.suggestion values.Keys name} Declare it under parameters in the sample file."

    let amount (reading: Reading) (value: Amount) : float =
        match value with
        | Named name when reading.Materials.ContainsKey name ->
            refuse $"${name} is a material, but stands where a number belongs."
        | _ -> valueOf reading.Values value

    /// A finite number, or a $parameter.
    let amountOf (what: string) (node: Node) : Amount =
        match node.Number with
        | Some value -> Literal value
        | None when node.Text.StartsWith '$' -> Named(node.Text.Substring 1)
        | None ->
            match Text.tryDecimal (text what node) with
            | Some value -> Literal value
            | None -> unreadable $"{what} is {Text.quote node.Text}, which is no finite number."

    let number (reading: Reading) (what: string) (node: Node) : float =
        if node.Number.IsSome then
            node.Number.Value
        else
            at node (fun () -> amount reading (amountOf what node))

    let tryNumber (reading: Reading) (key: string) (node: Node) : float option =
        tryField key node |> Option.map (number reading key)

    let choice (what: string) (choices: (string * 'T) list) (node: Node) : 'T =
        at node (fun () -> Text.choose what choices (text what node))

    /// Parts a quantity into the size of its unit and its number. It is a number in the default unit, "22 Å", "$top Å",
    /// or ORSO's {magnitude: 22, unit: angstrom}.
    let withoutUnit
        (reading: Reading)
        (what: string)
        (units: (string * float) list)
        (defaultFactor: float)
        (node: Node)
        : float * Node =
        let digits, unitName =
            match node.Text.Split(' ', 2, StringSplitOptions.TrimEntries) with
            | _ when node.Number.IsSome -> "", ""
            | [| name; rest |] when name.StartsWith '$' -> name, rest
            | _ -> Text.splitUnit node.Text
        if node.Content.IsEntries then
            checkKeys reading what [ "magnitude"; "unit" ] [ "error"; "offset" ] node
            defaultArg (tryField "unit" node |> Option.map (choice $"unit of {what}" units)) defaultFactor,
            field what "magnitude" node
        elif unitName <> "" && (digits.StartsWith '$' || Seq.exists Char.IsAsciiDigit digits) then
            at node (fun () -> Text.choose $"unit of {what}" units unitName), Node(node.Line, Content.Word digits)
        else
            defaultFactor, node

    /// The value of such a quantity, in the unit used inside.
    let quantity
        (reading: Reading)
        (what: string)
        (units: (string * float) list)
        (defaultFactor: float)
        (node: Node)
        : float =
        let factor, magnitude = withoutUnit reading what units defaultFactor node
        Quantities.convert factor (number reading what magnitude)

    /// The map with one key's value replaced or added.
    let withField (key: string) (value: Node) (node: Node) : Node =
        let entries = named key node

        if (tryKey key node).IsSome then
            Node(
                node.Line,
                Content.Entries(entries |> List.map (fun (name, old) -> name, (if name.Text = key then value else old)))
            )
        else
            Node(node.Line, Content.Entries(entries @ [ word key, value ]))

    let without (key: string) (node: Node) : Node =
        Node(node.Line, Content.Entries(named key node |> List.filter (fun (name, _) -> name.Text <> key)))
