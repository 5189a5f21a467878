namespace XCavity.Functional

open Document

/// A family of samples, one for each set of values of its parameters: what fits, designs and sweeps work on.
[<ReferenceEquality>]
type Template =
    internal
        {
            All: Parameter[]
            /// The arithmetic of the tied ones, in the order in which it can be done.
            Ties: (string * Expression) list
            /// From the parameters as they are declared, and from their values.
            Builder: Parameter[] -> Map<string, float> -> Sample
            /// The sample file behind it, unless it was made in code.
            Source: Node option
        }

    /// The parameters, in the order of their declaration.
    member this.Parameters: Parameter list = List.ofArray this.All

    member internal this.Build(values: Map<string, float>) : Sample = this.Builder this.All values

/// Families of samples.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Template =

    /// Each parameter's present value, by its name.
    let values (template: Template) : Map<string, float> = Map [ for p in template.All -> p.Name, p.Value ]

    /// The values, with those of the tied parameters worked out anew from the others.
    let internal tie (template: Template) (given: Map<string, float>) : Map<string, float> =
        (given, template.Ties)
        ||> List.fold (fun known (name, expression) ->
            known.Add(
                name,
                within (fun () -> $"The parameter {name}") (fun () -> Expression.evaluate known expression)
            ))

    /// The same parameters at other values.
    let internal moved (changed: Map<string, float>) (template: Template) : Template =
        let all = tie template (Map.foldBack Map.add changed (values template))
        { template with
            All = template.All |> Array.map (fun p -> { p with value = all[p.Name] }) }

    let private make
        (parameters: Parameter list)
        (build: Parameter[] -> Map<string, float> -> Sample)
        (source: Node option)
        : Template =
        for name, count in parameters |> List.countBy _.Name do
            if count > 1 then
                refuse $"The parameter {name} is a duplicate."
        let all = Array.ofList (List.map Parameter.required parameters)
        moved Map.empty { All = all; Ties = Parameter.ties all; Builder = build; Source = source }

    /// A family made in code. The function gets every parameter's value, and is called on many threads. A search keeps
    /// away from points where it gives an error.
    let create
        (parameters: Parameter list)
        (build: Map<string, float> -> Result<Sample, InputError>)
        : Result<Template, InputError> =
        attempt (fun () -> make parameters (fun _ -> build >> orRefuse) None)

    let private mentions (name: string) (document: Node) : bool = (parametersIn [] document).Contains name

    /// The parameters on which the sample depends, where its sample file tells. Off resonance the hyperfine sites and the
    /// strength of a line do not count.
    let internal dependencies (seesNuclei: bool) (template: Template) : Set<string> option =
        let nuclear =
            if seesNuclei then
                []
            else
                [ for key in [ "sites"; "lamb_moessbauer"; "strength" ] -> "resonance", key ]
        template.Source
        |> Option.map (SampleReader.model >> parametersIn ([ "", "parameters"; "", "measurements" ] @ nuclear))

    /// These parameters, and all that they are tied to.
    let internal withTies (template: Template) (names: Set<string>) : Set<string> =
        (template.Ties, names)
        ||> List.foldBack (fun (name, formula) found ->
            if found.Contains name then found + set (Expression.names formula) else found)

    let private over (parameters: Parameter list) (warnings: Warning list) (document: Node) : Template =

        let declared = parameters |> List.collect _.Choices
        let known = System.Collections.Concurrent.ConcurrentDictionary()
        let build (all: Parameter[]) (values: Map<string, float>) =
            let materials = all |> Array.filter (fun p -> not p.Choices.IsEmpty)
            let reading =
                { SampleReader.newReading values with
                    Materials = Map [ for p in materials -> p.Name, p.Choices[int values[p.Name] - 1] ]
                    Known = Some known
                    Choices =
                        declared
                        @ [ for p in materials do
                                yield! p.Choices ] }
            reading.Warnings.AddRange warnings
            SampleReader.read reading document

        make parameters build (Some document)

    /// A stack with $names, as "Pt $top | C 16 | 57Fe 0.6 | C 16 | Pt". Parameters that it does not name may serve a measurement.
    let parse (parameters: Parameter list) (stack: string) : Result<Template, InputError> =
        attempt (fun () -> over parameters [] (SampleReader.ofStack stack))

    /// The files that an entry names: each key, what stands before the path, and the path. A reference may be a stack instead.
    let internal filesOf (entry: Node) : (string * string * string) list =
        [ if entry.Content.IsEntries then
              for key in [ "data"; "source"; "reference" ] do
                  match key, tryField key entry |> Option.map _.Content with
                  | "data", Some(Content.Word path) -> key, "", path
                  | "source", Some(Content.Word text) when text.StartsWith '@' -> key, "@", text.Substring 1
                  | "reference", Some(Content.Word text) when not (text.Contains '|') -> key, "", text
                  | _ -> () ]

    /// Each file that a measurement of a sample file's document names: the entry from 0, its key, and the path as written.
    let files (document: Node) : (int * string * string) list =
        match attempt (fun () -> tryField "measurements" (SampleReader.model document) |> Option.map _.Content) with
        | Ok(Some(Content.Items entries)) ->
            [ for i, entry in List.indexed entries do
                  for key, _, path in filesOf entry -> i, key, path ]
        | _ -> []

    let internal idleWarning (name: string) : Warning =
        Warning.create "unused-parameter" $"The parameter {name} is never used. Write ${name} where it belongs."

    /// A sample file, with the parameters that it declares.
    let ofDocument (document: Node) : Result<Template, InputError> =
        attempt (fun () ->
            let declared = tryField "parameters" (SampleReader.model document)
            let parameters = declared |> Option.fold (fun _ -> named "parameters" >> List.map Parameter.read) []
            // A reference's file sees the parameters too, and is not read here.
            let hasReference = files document |> List.exists (fun (_, key, _) -> key = "reference")
            let idle =
                [ for p in parameters do
                      // One that is tied may be there only to be reported.
                      if not (hasReference || p.Formula.IsSome || mentions p.Name document) then
                          idleWarning p.Name ]
            over parameters idle document)

    /// The sample at the present values.
    let sample (template: Template) : Result<Sample, InputError> = attempt (fun () -> template.Build(values template))

    /// The sample at other values of some parameters. Tied ones follow, and the template is left as it is, so this is the
    /// fast way through many samples.
    let sampleAt (changed: Map<string, float>) (template: Template) : Result<Sample, InputError> =
        attempt (fun () ->
            for KeyValue(name, value) in changed do
                match template.All |> Array.tryFind (fun p -> p.Name = name) with
                | Some p when p.Formula.IsNone && p.Choices.IsEmpty && System.Double.IsFinite value -> ()
                | _ ->
                    refuse
                        $"{Text.quote name} cannot be {show value}. Give a finite number to a parameter that is neither tied nor a material."
            template.Build(tie template (Map.foldBack Map.add changed (values template))))

    /// The template with a parameter in place of the one of its name. A $name of the stack needs no declaration for this.
    let private replaced (parameter: Parameter) (template: Template) : Template =
        let name, known = parameter.Name, template.All |> Array.map _.Name
        match template.All |> Array.tryFind (fun p -> p.Name = name) with
        | Some old when old.Choices.IsEmpty <> parameter.Choices.IsEmpty ->
            refuse (
                if old.Choices.IsEmpty then
                    $"{name} is a number, and {Text.quote parameter.Choices.Head} is none."
                else
                    $"{name} is a material, such as {old.Choices.Head}, and no number."
            )
        | Some _ when template.Source.IsNone && not parameter.Choices.IsEmpty ->
            unsupported $"A family made in code knows {name} only by its declared choices."
        | Some _ ->
            make [ for p in template.All -> if p.Name = name then parameter else p ] template.Builder template.Source
        | None when template.Source |> Option.exists (mentions name) ->
            make (template.Parameters @ [ parameter ]) template.Builder template.Source
        | None ->
            refuse
                $"""{Text.quote name} is no parameter of this sample.{Text.suggestion known name} Its parameters are: {if known.Length = 0 then "none" else Text.list known}."""

    /// Holds a parameter at a value, so that no search moves it. A $name of the stack needs no declaration for this.
    let withValue (name: string) (value: float) (template: Template) : Result<Template, InputError> =
        attempt (fun () -> replaced (Parameter.held name value) template)

    /// Gives a material's parameter other choices, and sets it to the first. With one alone it is held.
    let withChoices (name: string) (choices: string list) (template: Template) : Result<Template, InputError> =
        attempt (fun () ->
            if choices.IsEmpty then
                refuse $"The parameter {name} needs at least one choice."
            replaced (Parameter.material name choices) template)

    [<Literal>]
    let private MostCombinations = 256.0

    /// The template at each choice of all its materials, the last running fastest.
    let internal combinations (template: Template) : Template[] =
        let materials = template.Parameters |> List.filter (fun p -> not p.Choices.IsEmpty)
        let count = materials |> List.fold (fun product p -> product * float p.Choices.Length) 1.0
        if count > MostCombinations then
            tooLarge
                $"The materials have {showCount count} combinations, more than the limit of {MostCombinations}. Hold some with --set."
        ([| template |], materials)
        ||> List.fold (fun all p ->
            [| for each in all do
                   for i in 1 .. p.Choices.Length -> moved (Map [ p.Name, float i ]) each |])

    /// The entries of its sample file's `measurements`.
    let internal measurements (template: Template) : Node list =
        template.Source
        |> Option.bind (SampleReader.model >> tryField "measurements")
        |> Option.fold (fun _ -> items "measurements") []

    /// An entry's data file, exactly as it was written.
    let internal dataPath (entry: Node) : string =
        match (field "A measurement" "data" entry).Content with
        | Content.Word path -> path
        | _ -> fail entry "data must be the name of one file."

    let private relocated (move: string -> string) (entry: Node) : Node =
        dataPath entry |> ignore
        filesOf entry
        |> List.fold (fun moved (key, mark, path) -> withField key (word (mark + move path)) moved) entry

    /// The sample file with today's values, and with `change` applied to its model. For a template made in code, its sample.
    let private rewritten (change: Node -> Node) (template: Template) : Node =
        let rec rewrite (path: string list) (node: Node) =
            match path with
            | key :: rest -> withField key (rewrite rest (field key key node)) node
            | [] when template.All.Length = 0 -> change node
            | [] ->
                change (withField "parameters" (ofEntries [ for p in template.All -> p.Name, Parameter.write p ]) node)

        match template.Source with
        | Some document -> rewrite (SampleReader.modelPath document) document
        | None -> SampleWriter.write (template.Build(values template))

    /// The family at a photon energy in keV, which may be a parameter.
    let internal atEnergy (energy: Amount) (template: Template) : Template =
        let text =
            match energy with
            | Literal value -> Text.number value
            | Named name -> "$" + name
        { template with
            Builder = fun all values -> Stacking.atEnergy (valueOf values energy) (template.Builder all values)
            Source = template.Source |> Option.map (fun _ -> rewritten (withField "energy" (word text)) template) }

    /// The sample file at the present values. `relocate` gives the path to write for each data file; with None the
    /// measurements are left out, so that it stands alone. A family made in code is written as its present sample.
    let toDocument (relocate: (string -> string) option) (template: Template) : Result<Node, InputError> =
        attempt (fun () ->
            let change (model: Node) =
                match relocate, measurements template with
                | None, _ -> without "measurements" model
                | Some _, [] -> model
                | Some move, entries -> withField "measurements" (ofList (List.map (relocated move) entries)) model
            rewritten change template)
