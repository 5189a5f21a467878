namespace XCavity.Functional

/// The bounded parameters of a template, as the unit cube that the optimizers work in.
type internal SearchSpace = { Template: Template; Free: Parameter[] }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal SearchSpace =
    [<Literal>]
    let private MostParameters = 200

    let seed: Setting<int> = Syntax.whole |> Setting.create "seed" "N" "of the search; 0 by default"

    let create (template: Template) : SearchSpace =
        let free = template.All |> Array.filter (fun p -> p.Bounds.IsSome)

        if free.Length > MostParameters then
            tooLarge $"{free.Length} parameters have bounds, more than the limit of {MostParameters} for a search."

        { Template = template; Free = free }

    let span (parameter: Parameter) : float = snd parameter.Bounds.Value - fst parameter.Bounds.Value

    /// Where a value lies between its parameter's bounds, which are at 0 and 1.
    let coordinateOf (parameter: Parameter) (value: float) : float =
        (value - fst parameter.Bounds.Value) / span parameter

    /// The value at such a coordinate.
    let valueAt (parameter: Parameter) (coordinate: float) : float =
        fst parameter.Bounds.Value + coordinate * span parameter

    /// Where the template's own values lie.
    let start (space: SearchSpace) : float[] = space.Free |> Array.map (fun p -> coordinateOf p p.Value)

    /// Every parameter's value at a point. Coordinates beyond the parameters' are left to the caller.
    let values (space: SearchSpace) (point: float[]) : Map<string, float> =
        (Template.values space.Template, Array.indexed space.Free)
        ||> Array.fold (fun values (i, p) -> values.Add(p.Name, min (snd p.Bounds.Value) (valueAt p point[i])))
        |> Template.tie space.Template

    /// A point inside the bounds may still be no valid sample. The search just keeps away from it.
    let orElse (fallback: 'T) (compute: unit -> 'T) : 'T =
        try
            compute ()
        with :? Refusal ->
            fallback

    let boundWarnings (space: SearchSpace) (point: float[]) : Warning list =
        [ for i, p in Array.indexed space.Free do
              if point[i] < 1e-6 || point[i] > 1.0 - 1e-6 then
                  let side, bound = if point[i] < 0.5 then "lower", fst p.Bounds.Value else "upper", snd p.Bounds.Value
                  Warning.create "at-bound" $"{p.Name} ended at its {side} bound, {bound:G8}." ]

    let stopWarning (work: Work) : Warning list =
        [ if work.Cancellation.IsCancellationRequested then
              Warning.plain "stopped" "The search was stopped early. This is the best result so far." ]
