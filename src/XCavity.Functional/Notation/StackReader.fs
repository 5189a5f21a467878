namespace XCavity.Functional

open System
open System.Collections.Generic
open Document

/// A stack item with its name resolved. A material of None is the mirror.
type internal Placed =
    {
        Substance: Material option
        Extent: float option
        /// Whether the thickness was written as Miller indices are, as in Si(100).
        MayBeIndices: bool
        Sigma: float option
        Place: unit -> string
    }

/// A stack before its repeats are written out, so that its size is known first.
type internal Plan =
    | One of Placed
    /// A negative count reverses the order.
    | Many of count: int * layers: float * parts: Plan list

/// Resolves the names of a stack against `sub_stacks`, `layers`, `composits` and `materials`, in that order.
[<Sealed>]
type internal StackReader(reading: Reading, globals: Globals, model: Node) =
    let section (keys: string list) : Dictionary<string, Node> =
        let entries = Dictionary()

        for key in keys do
            for name, value in tryField key model |> Option.fold (fun _ -> named key) [] do
                if not (entries.TryAdd(Formula.canonicalName name.Text, value)) then
                    fail
                        name
                        $"{Text.quote name.Text} is a duplicate under {key}: all spellings of an isotope are one name."

        entries

    let subStacks, layers, composits, materials =
        once reading (model, "sections") (fun () ->
            section [ "sub_stacks" ],
            section [ "layers" ],
            section [ "composits"; "compositions" ],
            section [ "materials" ])
    let substances, plans, definitions =
        Dictionary<string, Material>(), Dictionary<string, Plan>(), Dictionary<string, Placed>()

    /// The sub-stacks that others are like.
    let patterns = HashSet<string>()

    let size (plan: Plan) : float =
        match plan with
        | One _ -> 1.0
        | Many(_, layers, _) -> layers

    let repeat (count: float) (parts: Plan list) : Plan =
        if not (Double.IsInteger count) then
            refuse $"A stack cannot be repeated {show count} times. Give a whole number."

        let layers = abs count * List.sumBy size parts
        Stacking.requireLayerCount (max layers (abs count) - 2.0)
        Many(int count, layers, parts)

    let deeper (depth: int) (name: string) : int =
        if depth >= Limits.Nesting then
            tooLarge
                $"The nesting of {Text.quote name} is deeper than the limit of {Limits.Nesting}. Does it contain itself?"

        depth + 1

    /// A $parameter's material; and a name as it is defined, or else without its Miller indices.
    let resolve (given: string) : string =
        let chosen (key: string) =
            reading.Materials.TryFind key
            |> Option.defaultWith (fun () ->
                refuse
                    $"${key} stands where a material belongs. Declare it under parameters, as {key}: {{choices: [C, B4C]}}, or give it with --set.")
        let written = if given.StartsWith '$' then chosen (given.Substring 1) else given

        once reading (written, "name") (fun () ->
            let name = Formula.canonicalName written
            match Miller.strip name with
            | bare when bare = name -> name
            | _ when [ subStacks; layers; composits; materials ] |> List.exists (fun known -> known.ContainsKey name) ->
                name
            | bare -> Formula.canonicalName bare)

    /// A sub-stack's entries. One that is `like` another has that one's, changed by those under `but`.
    let rec spelledOut (depth: int) (name: string) (node: Node) : Node =
        match tryField "like" node with
        | None -> node
        | Some like ->
            checkKeys reading "a sub-stack that is like another" [ "like"; "but" ] [] node
            let other = Formula.canonicalName (text "like" like)

            if not (subStacks.ContainsKey other) then
                fail like $"{Text.quote other} is no sub-stack.{Text.suggestion subStacks.Keys other}"

            patterns.Add other |> ignore
            let changes = tryField "but" node |> Option.fold (fun _ -> named "but") []
            let pattern = at like (fun () -> spelledOut (deeper depth name) other subStacks[other])
            let kept =
                named other pattern
                |> List.filter (fun (key, _) -> changes |> List.forall (fun (changed, _) -> changed.Text <> key.Text))
            once reading (node, "like") (fun () -> Node(node.Line, Content.Entries(changes @ kept)))

    // Another class has other keys and takes a thickness. It is the cause of those faults, so it is named first.
    do
        for KeyValue(name, node) in subStacks do
            for kind in Option.toList (tryField "sub_stack_class" (spelledOut 0 name node)) do
                if not (kind.Text.Equals("SubStack", StringComparison.OrdinalIgnoreCase)) then
                    at kind (fun () ->
                        unsupported
                            $"The sub_stack_class {Text.quote kind.Text} of {name} is not supported. Write its layers out, as a stack or a sequence.")

    let length (key: string) (node: Node) : float =
        let value = quantity reading key Quantities.lengths globals.Length node
        at node (fun () -> Stacking.requireLength key (value * 1.0<nm>))
        value

    let memo (cache: Dictionary<string, 'T>) (name: string) (make: unit -> 'T) : 'T =
        match cache.TryGetValue name with
        | true, known -> known
        | _ ->
            let made = make ()
            cache[name] <- made
            made

    let rec material (depth: int) (given: string) : Material =
        let name = resolve given

        memo substances name (fun () ->
            match composits.TryGetValue name, materials.TryGetValue name with
            | (true, node), (true, _) -> fail node $"{Text.quote name} is both a composit and a material. Rename one."
            | (true, node), _ -> mixture (deeper depth name) name (defaultArg (tryField "composition" node) node)
            | _, (true, node) ->
                onceIfConstant reading node ("material " + name) (fun () ->
                    MaterialReader.read reading globals name node)
            | _ ->
                try
                    once reading (name, "formula") (fun () -> Material.ofName name None)
                with :? Refusal as refusal ->
                    let known = Seq.concat [ subStacks.Keys; layers.Keys; composits.Keys; materials.Keys ]
                    let hint =
                        if name.Contains " in " then
                            " ORSO's 'in' of an environment is not read."
                        elif name.Contains '=' then
                            " Names from ORSO's database are not read. Give a formula and a density."
                        elif name.Contains ' ' then
                            " A layer is a name and a thickness in Å, nm, µm or mm, and | parts the layers."
                        else
                            ""
                    let near = Text.suggestion (Seq.append [ "mirror"; "vacuum" ] known) name
                    raise (Refusal { refusal.Problem with Cause = refusal.Problem.Cause + near + hint }))

    and mixture (depth: int) (name: string) (node: Node) : Material =
        at node (fun () ->
            Material.mixed
                name
                [ for part, share in named "a composition" node ->
                      at part (fun () -> material depth part.Text), number reading part.Text share ])

    let substance (name: string) : Material option =
        if name.Equals("mirror", StringComparison.OrdinalIgnoreCase) && not (materials.ContainsKey name) then
            None
        else
            Some(material 0 name)

    let layer (name: string) (node: Node) : Placed =
        checkKeys reading "a layer" [ "material"; "composition"; "thickness"; "roughness"; "sigma" ] [] node

        { Substance =
            at node (fun () ->
                match tryField "material" node, tryField "composition" node with
                | Some _, Some _ -> refuse $"The layer {name} has both material and composition. Keep one."
                | Some given, None when given.Content.IsWord -> substance given.Text
                | Some given, None ->
                    Some(
                        MaterialReader.read
                            reading
                            globals
                            (tryField "formula" given |> Option.fold (fun _ -> text "formula") name)
                            given
                    )
                | None, Some parts -> Some(mixture 0 name parts)
                | None, None -> substance name)
          Extent = tryField "thickness" node |> Option.map (length "thickness")
          MayBeIndices = false
          Sigma =
            match tryField "roughness" node, tryField "sigma" node with
            | Some _, Some twice -> fail twice $"The layer {name} has both roughness and sigma. Keep one."
            | first, second -> Option.orElse second first |> Option.map (length "roughness")
          Place = fun () -> $"line {node.Line}: {name}" }

    let rec stack (depth: int) (node: Node) : Plan list =
        text "stack" node |> ignore
        at node (fun () -> List.mapi (item depth node) node.Stack)

    and item (depth: int) (source: Node) (index: int) (written: StackItem) : Plan =
        let place () =
            $"Stack item {index + 1}, {Text.quote (StackNotation.print [ written ])}"

        let single (given: string) (thickness: (Amount * string) option) =
            let name = resolve given

            let extent =
                thickness
                |> Option.map (fun (value, unitName) ->
                    within place (fun () ->
                        let factor = defaultArg (Quantities.tryFactor Quantities.lengths unitName) globals.Length
                        let extent = Quantities.convert factor (amount reading value)
                        Stacking.requireLength "thickness" (extent * 1.0<nm>)
                        extent))

            match subStacks.TryGetValue name, layers.TryGetValue name with
            | (true, _), _ when extent.IsSome ->
                refuse $"{place ()}: a sub-stack has the thickness of its layers. Drop the number."
            | (true, node), _ -> subStack depth name node
            | _, (true, node) ->
                let defined = memo definitions name (fun () -> layer name node)

                if defined.Extent.IsSome && extent.IsSome && defined.Extent <> extent then
                    warn
                        reading
                        source
                        (Warning.create
                            "unused-key"
                            $"{place ()}: the thickness under layers replaces the one in the stack.")

                One
                    { defined with
                        Extent = Option.orElse extent defined.Extent
                        MayBeIndices = written.IsIndexed && defined.Extent.IsNone
                        Place = place }
            | _ ->
                let isDefined = materials.ContainsKey name || composits.ContainsKey name
                let found = if isDefined then substance name else within place (fun () -> substance name)
                One
                    { Substance = found
                      Extent = extent
                      MayBeIndices = written.IsIndexed
                      Sigma = None
                      Place = place }

        match written with
        | Repeated(count, inner) ->
            repeat (amount reading count) (List.mapi (item (deeper depth "the stack") source) inner)
        | Single(given, thickness) -> single given thickness
        | Indexed(given, number) -> single given (Some(Literal number, ""))

    and subStack (depth: int) (name: string) (written: Node) : Plan =
        memo plans name (fun () ->
            let node = spelledOut 0 name written
            checkKeys
                reading
                "a sub-stack"
                [ "repetitions"; "stack"; "sequence"; "sub_stack_class" ]
                [ "environment"; "represents" ]
                node

            let parts =
                match tryField "stack" node, tryField "sequence" node with
                | _, Some sequence ->
                    items "sequence" sequence |> List.mapi (fun i entry -> One(layer $"{name} {i + 1}" entry))
                | Some inner, None -> stack (deeper depth name) inner
                | None, None -> fail node $"The sub-stack {name} needs a stack or a sequence."

            if (tryField "stack" node).IsSome && (tryField "sequence" node).IsSome then
                warn reading node (Warning.create "unused-key" $"The sequence of {name} replaces its stack.")

            at node (fun () -> repeat (defaultArg (tryNumber reading "repetitions" node) 1.0) parts))

    let rec expand (reversed: bool) (plan: Plan) (placed: List<Placed>) : unit =
        match plan with
        | One single -> placed.Add single
        | Many(count, layers, parts) when layers > 0.0 ->
            let backwards = reversed <> (count < 0)
            let ordered = if backwards then List.rev parts else parts

            for _ in 1 .. abs count do
                for part in ordered do
                    expand backwards part placed
        | Many _ -> ()

    /// Every item from the top down, with ambient and substrate.
    member _.Read(node: Node) : Placed[] =
        let placed = List()
        expand false (at node (fun () -> repeat 1.0 (stack 0 node))) placed
        placed.ToArray()

    /// Reads the definitions that the stack does not use, so that their faults are found too, and warns of each.
    member _.CheckUnused() : unit =
        let unused (defined: Dictionary<string, Node>) (isUsed: string -> bool) (read: string -> Node -> unit) =
            for entry in defined do
                if not (isUsed entry.Key) then
                    read entry.Key entry.Value
                    if not (reading.Choices |> List.exists (fun choice -> resolve choice = entry.Key)) then
                        warn
                            reading
                            entry.Value
                            (Warning.create
                                "unused-definition"
                                $"{Text.quote entry.Key} is defined, but the stack does not use it.")

        unused subStacks (fun name -> plans.ContainsKey name || patterns.Contains name) (fun name ->
            subStack 0 name >> ignore)
        unused layers definitions.ContainsKey (fun name -> layer name >> ignore)
        unused composits substances.ContainsKey (fun name _ -> material 0 name |> ignore)
        unused materials substances.ContainsKey (fun name _ -> material 0 name |> ignore)
