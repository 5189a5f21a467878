namespace XCavity.Functional

open MathNet.Numerics.Random
open System
open System.Collections.Concurrent

/// A fit with the work left out that its parameters allow. Scales and backgrounds are solved for, and not searched.
/// A measurement is computed again only when a parameter moves that it depends on.
[<NoEquality; NoComparison>]
type internal Shortcut =
    {
        Space: SearchSpace
        /// For each measurement, the free parameters that change its signal.
        Dependencies: int[][]
        /// For each measurement, the free parameters that are its scale and its background, and nothing else.
        Linear: (int option * int option)[]
        /// All other free parameters: the coordinates of the search.
        Searched: int[]
    }

/// A sample file says what depends on what. For a family or a measurement that was made in code it is found by trial. A
/// dependence that the trials miss can only mislead the search, since the last polish takes no shortcut.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Shortcut =
    let find (work: Work) (space: SearchSpace) (measured: Measurement[]) : Shortcut =
        let all = [| 0 .. space.Free.Length - 1 |]
        let among (names: Set<string>) =
            all |> Array.filter (fun j -> names.Contains space.Free[j].Name)
        let tryAt (compute: Map<string, float> -> 'T) (point: float[]) =
            SearchSpace.orElse None (fun () -> Some(compute (SearchSpace.values space point)))
        let trials =
            let random = SeededRandom 1
            Seq.append [ SearchSpace.start space ] (Seq.init 20 (fun _ -> random.NextDoubles all.Length))
            |> Seq.filter (tryAt space.Template.Build >> Option.isSome)
            |> Seq.truncate 3
            |> Seq.cache
        let byTrial (compute: Map<string, float> -> 'T) : int[] =
            let known = [ for point in trials -> point, lazy (tryAt compute point) ]
            let moves (j: int) (point: float[], here: Lazy<'T option>) =
                let moved = Array.updateAt j (point[j] + (if point[j] < 0.5 then 0.137 else -0.137)) point
                work.Cancellation.IsCancellationRequested || here.Value.IsNone || here.Value <> tryAt compute moved
            all |> Array.filter (fun j -> List.exists (moves j) known)
        let ofSignal (each: Measurement) =
            match each.Dependencies with
            | Some names -> among names
            | None -> byTrial (fun values -> Measurement.shape values (space.Template.Build values) each)
        // The free parameters that a factor depends on, and whether it simply is the one of them.
        let ofFactor (factor: Factor) =
            match factor with
            | Factor.Parameter name ->
                among (Template.withTies space.Template (set [ name ])), (among (set [ name ])).Length = 1
            | Factor.Computed find ->
                let uses = byTrial find
                let isItself (values: Map<string, float>) = find values = values[space.Free[uses[0]].Name]
                uses, uses.Length = 1 && trials |> Seq.forall (tryAt isItself >> (=) (Some true))
            | _ -> [||], false
        let dependencies = Array.map ofSignal measured
        let factors =
            measured |> Array.collect (fun each -> [| ofFactor each.Scale; ofFactor each.Background |])
        let uses = Array.concat (Array.append dependencies (Array.map fst factors))
        let isLinear (j: int) =
            fst space.Free[j].Bounds.Value >= 0.0 && (Array.filter ((=) j) uses).Length = 1
        let linear =
            factors
            |> Array.map (fun (own, isItself) -> if isItself && isLinear own[0] then Some own[0] else None)
        { Space = space
          Dependencies = dependencies
          Linear = linear |> Array.chunkBySize 2 |> Array.map (fun pair -> pair[0], pair[1])
          Searched = Array.except (Array.choose id linear) all }

    /// The searched coordinates of a point of the whole space.
    let reduced (shortcut: Shortcut) (point: float[]) : float[] = Array.map (Array.get point) shortcut.Searched

    /// The model of one measurement at a point, with the scale and the background that suit it.
    [<NoEquality; NoComparison>]
    type Model = { Values: float[]; Scale: float; Background: float }

    /// The point of the whole space, with the start's values for the parameters that are solved for.
    let private widened (shortcut: Shortcut) (searched: float[]) : float[] =
        let point = SearchSpace.start shortcut.Space
        shortcut.Searched |> Array.iteri (fun i j -> point[j] <- searched[i])
        point

    /// The point of the whole space, with the scales and the backgrounds of its models.
    let completed (shortcut: Shortcut) (searched: float[]) (models: Model[]) : float[] =
        let point = widened shortcut searched
        let place (value: float) (j: int) =
            let parameter = shortcut.Space.Free[j]
            point[j] <- Math.Clamp(SearchSpace.coordinateOf parameter value, 0.0, 1.0)
        for (scale, background), model in Array.zip shortcut.Linear models do
            Option.iter (place model.Scale) scale
            Option.iter (place model.Background) background
        point

    /// A function of the searched coordinates, with a memory of its own. Each model is computed when it is read.
    let models (shortcut: Shortcut) (measured: Measurement[]) : float[] -> Lazy<Model>[] =
        let space = shortcut.Space
        let solved (parameter: int option) (factor: Factor) =
            if parameter.IsSome then
                Factor.Solved space.Free[parameter.Value].Bounds.Value
            else
                factor
        let freed =
            (measured, shortcut.Linear)
            ||> Array.map2 (fun each (scale, background) ->
                { each with
                    Scale = solved scale each.Scale
                    Background = solved background each.Background })
        let known =
            measured
            |> Array.map (fun _ -> ConcurrentDictionary<float[], float[]>(1, 7, HashIdentity.Structural))
        fun searched ->
            let point = widened shortcut searched
            let values = SearchSpace.values space point
            let sample = lazy (space.Template.Build values)
            let model (i: int) (each: Measurement) =
                if known[i].Count > 2 * point.Length + 16 then
                    known[i].Clear()
                let key = Array.map (Array.get point) shortcut.Dependencies[i]
                let shape = known[i].GetOrAdd(key, valueFactory = fun _ -> Measurement.shape values sample.Value each)
                let scale, background = Measurement.factors values each shape
                { Values = Measurement.withFactors (scale, background) shape
                  Scale = scale
                  Background = background }
            freed |> Array.mapi (fun i each -> lazy (model i each))
