// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open Document

/// A named number or material of a sample. With bounds, fits and designs may move it.
type Parameter =
    internal
        { name: string
          value: float
          bounds: (float * float) option
          formula: string option
          choices: string list }

    /// Letters, digits and _. A stack or a sample file uses it as $name.
    member this.Name: string = this.name

    /// In the unit of the place where it is used. For a material, its place among the choices, from 1.
    member this.Value: float = this.value

    /// The lower and the upper bound.
    member this.Bounds: (float * float) option = this.bounds

    /// The arithmetic over other parameters that gives its value, if it is tied to them.
    member this.Formula: string option = this.formula

    /// The materials among which a design chooses; none for a number.
    member this.Choices: string list = this.choices

    /// The present one of those.
    member this.Material: string option =
        if this.choices.IsEmpty then None else List.tryItem (int this.value - 1) this.choices

/// Parameters. They are checked where a template is made.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Parameter =
    /// One that no search moves.
    let held (name: string) (value: float) : Parameter =
        { name = name; value = value; bounds = None; formula = None; choices = [] }

    /// One that fits and designs may move between its bounds.
    let free (name: string) (value: float) (low: float, high: float) : Parameter =
        { held name value with bounds = Some(low, high) }

    /// One that is arithmetic over others, as "32 - 2 * $upper". A template gives it its value.
    let tied (name: string) (formula: string) : Parameter =
        { held name 0.0 with formula = Some(Text.normalize formula) }

    /// A material, which a stack names as $name. It is the first of its choices until a design picks another.
    let material (name: string) (choices: string list) : Parameter =
        { held name 1.0 with choices = List.map Text.normalize choices }

    let internal required (parameter: Parameter) : Parameter =
        let name = parameter.Name
        if not (StackNotation.isParameterName name) then
            refuse $"{Text.quote name} is no name for a parameter. Use letters, digits and _."
        requireFinite $"The value of {name}" parameter.Value
        for choice, count in List.countBy id parameter.Choices do
            if count > 1 || choice = "" || choice.StartsWith '$' then
                refuse
                    $"Each choice of {name} must be the name of one material, and stand once. {Text.quote choice} does not."
        for low, high in Option.toList parameter.Bounds do
            requirePositive $"max − min of {name}" (high - low)
            requireRange $"The value of {name}" low high parameter.Value
        parameter

    /// An entry of a sample file's `parameters`.
    let internal read (name: Node, node: Node) : Parameter =
        let reading = newReading Map.empty
        let unbounded (value: Node) =
            if value.Number.IsSome || (Text.tryDecimal (text name.Text value)).IsSome || isEmpty value then
                held name.Text (number reading name.Text value)
            else
                within (fun () -> $"The parameter {name.Text}") (fun () -> Expression.parse value.Text |> ignore)
                tied name.Text value.Text

        at node (fun () ->
            if node.Content.IsWord then
                unbounded node
            elif (tryField "choices" node).IsSome then
                checkKeys reading "a material's parameter" [ "value"; "choices" ] [] node
                let choices = items "choices" (field "" "choices" node) |> List.map (text "A choice")
                if choices.IsEmpty then
                    refuse $"The parameter {name.Text} needs at least one choice."
                let numbered = List.mapi (fun i each -> each, float (i + 1)) choices
                let place (value: Node) =
                    defaultArg (Map(numbered).TryFind value.Text) (choice $"choice of {name.Text}" numbered value)
                { material name.Text choices with
                    value = tryField "value" node |> Option.fold (fun _ -> place) 1.0 }
            else
                checkKeys reading "a parameter" [ "value"; "min"; "max"; "choices" ] [] node
                match tryField "value" node, tryNumber reading "min" node, tryNumber reading "max" node with
                | Some value, Some _, Some _ when value.Text.Contains '$' ->
                    refuse $"The parameter {name.Text} follows from others, so it can have no min and max."
                | _, Some low, Some high ->
                    free name.Text (defaultArg (tryNumber reading "value" node) (0.5 * (low + high))) (low, high)
                | Some value, None, None -> unbounded value
                | _ -> refuse $"The parameter {name.Text} needs a value, and either both min and max or neither."
            |> required)

    /// The entry that `read` reads.
    let internal write (parameter: Parameter) : Node =
        ofEntries
            [ "value",
              Option.orElse parameter.Material parameter.Formula
              |> Option.fold (fun _ -> word) (ofNumber parameter.Value)
              if not parameter.Choices.IsEmpty then
                  "choices", ofList (List.map word parameter.Choices)
              for low, high in Option.toList parameter.Bounds do
                  yield! [ "min", ofNumber low; "max", ofNumber high ] ]

    /// The tied parameters with their arithmetic, each after those that it uses.
    let internal ties (parameters: Parameter[]) : (string * Expression) list =
        let known = Map [ for p in parameters -> p.Name, p ]
        let rec visit (path: string list) (ordered: (string * Expression) list) (name: string) =
            match known.TryFind name with
            | None ->
                refuse
                    $"The parameter {path.Head} uses ${name}, which is no parameter.{Text.suggestion known.Keys name} Declare it under parameters."
            | Some { choices = _ :: _ } when not path.IsEmpty ->
                refuse $"The parameter {path.Head} uses ${name}, which is a material and no number."
            | Some _ when List.contains name path ->
                let cycle = name :: List.rev (name :: List.takeWhile ((<>) name) path)
                refuse $"""The parameters form a cycle: {String.concat " uses " cycle}."""
            | Some { formula = Some formula } when not (List.exists (fst >> (=) name) ordered) ->
                if path.Length >= Limits.Nesting then
                    tooLarge
                        $"{List.last path} is tied through more than {Limits.Nesting} parameters, which is the limit."
                let expression = Expression.parse formula
                (name, expression) :: List.fold (visit (name :: path)) ordered (Expression.names expression)
            | Some _ -> ordered
        parameters |> Array.fold (fun ordered p -> visit [] ordered p.Name) [] |> List.rev
