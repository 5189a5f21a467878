namespace XCavity.Functional

open System

/// The quantities of a level scheme as functions of a template's free parameters, each scaled to run from 0 to 1. If the
/// angle is free too, it is the last coordinate.
[<NoEquality; NoComparison>]
type internal Landscape =
    {
        Space: SearchSpace
        Start: float[]
        /// The designed sample, and its scheme at the designed angle.
        SchemeAt: float[] -> Prepared * LevelScheme
        Read: Prepared * LevelScheme -> float[]
        /// The schemes that growth and the beam make of a point, all equally likely.
        Realized: float[] -> (Prepared * LevelScheme)[]
        /// The quantities' means over those; NaN where there is no valid sample.
        Means: float[] -> float[]
        /// The same over fewer trials, for a first search. None where there is only one.
        RoughMeans: (float[] -> float[]) option
    }

/// What designs and frontiers search, and how.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Landscape =
    /// Trials of growth in a first search, and in the last steps and the report. With few, a search would learn to put a
    /// narrow mode on one of them.
    let private trials: int * int = 64, 1024

    let create (theory: Theory, angles: AngleChoice, growth: Growth) (goals: Goal[]) (template: Template) : Landscape =
        let space = SearchSpace.create template
        let schemes = Observable.withTheory theory (Schemes.over (Axis.single 0.0<mrad>))
        Prepared.requireUniform schemes
        Growth.require growth
        let isAngleFree =
            match angles with
            | Between(low, high) ->
                List.iter (float >> (*) 1e-3 >> LevelScheme.requireOpen) [ low; high ]
                low <> high
            | AtLandmark _ -> false
        let start = Array.append (SearchSpace.start space) (if isAngleFree then [| 0.5 |] else [||])
        let schemeOf (point: float[]) =
            AngleChoice.scheme angles (if isAngleFree then Array.last point else 0.0) schemes
        let sampleAt (point: float[]) = template.Build(SearchSpace.values space point)
        let schemeAt (point: float[]) = schemeOf point (sampleAt point)
        let readers = goals |> Array.map (Goal.reader (snd (schemeAt start)))
        let read (prepared: Prepared, scheme: LevelScheme) = readers |> Array.map (fun reader -> reader prepared scheme)
        let realized (size: int) =
            let all = Growth.trials growth size
            fun (point: float[]) ->
                let sample = sampleAt point
                all
                |> Array.collect (fun (grow, offsets) ->
                    let prepared, scheme = schemeOf point (grow sample)
                    offsets
                    |> Array.map (fun offset ->
                        prepared,
                        (if offset = 0.0 then
                             scheme
                         else
                             Solver.schemes prepared.Solver (abs (scheme.Theta + offset)))))
        let means (realize: float[] -> (Prepared * LevelScheme)[]) (point: float[]) =
            SearchSpace.orElse (Array.create goals.Length nan) (fun () ->
                realize point |> Array.map read |> Array.transpose |> Array.map Array.average)
        let finely = realized (snd trials)
        { Space = space
          Start = start
          SchemeAt = schemeAt
          Read = read
          Realized = finely
          Means = means finely
          RoughMeans = if growth = Growth.ideal then None else Some(means (realized (fst trials))) }

    /// How far a value misses its requirement, relative to the requirement or to 1. Bounds are drawn a little tighter, so that a
    /// penalty which leaves a small miss still ends inside them.
    let miss (margin: float) (requirement: Requirement) (value: float) : float =
        let scaled (wanted: float) = (value - wanted) / max 1.0 (abs wanted)
        match requirement with
        | Exactly wanted -> scaled wanted
        | AtLeast bound -> min 0.0 (scaled bound - margin)
        | AtMost bound -> max 0.0 (scaled bound + margin)
        | Highest
        | Lowest -> 0.0

    let isMet (requirement: Requirement) (value: float) : bool =
        abs (miss 0.0 requirement value) <= (if requirement.IsExactly then 1e-5 else 0.0)

    /// What is to be lowest: the quantity that is to be highest or lowest, or else 0.
    let private aim (requirements: Requirement[]) (values: float[]) : float =
        Array.map2
            (fun (requirement: Requirement) value ->
                if requirement.IsHighest then -value
                elif requirement.IsLowest then value
                else 0.0)
            requirements
            values
        |> Array.sum

    /// Orders designs, the best first: by how far they miss their requirements, and then by their aim.
    let rank (requirements: Requirement[]) (values: float[]) : float * float =
        LeastSquares.cost (
            Array.map2
                (fun requirement value -> if isMet requirement value then 0.0 else miss 0.0 requirement value)
                requirements
                values
        ),
        aim requirements values

    /// With requirements alone the misses are least squares. With a highest or lowest they are penalties, stiffened at the end.
    /// `pick` gives the requirements' values from the landscape's.
    let search
        (work: Work)
        (seed: int)
        (requirements: Requirement[])
        (pick: float[] -> float[])
        (landscape: Landscape)
        : float[] =
        let start = landscape.Start
        let size = landscape.Start.Length
        let finely = landscape.Means >> pick
        let roughly = defaultArg landscape.RoughMeans landscape.Means >> pick
        let misses (values: float[]) = Array.map2 (miss 1e-6) requirements values
        // An average over growth is dearer, but also smoother.
        let effort =
            if landscape.RoughMeans.IsNone then
                { Population = min 1000 (100 * size); Generations = 12; Polished = 31; Hops = 2 }
            else
                { Population = min 400 (40 * size); Generations = 10; Polished = 7; Hops = 1 }

        if size = 0 then
            start
        elif requirements |> Array.exists (fun requirement -> requirement.IsHighest || requirement.IsLowest) then
            let cost (quantities: float[] -> float[]) (stiffness: float) (point: float[]) =
                let values = quantities point
                let total = Math.Asinh(aim requirements values) + stiffness * LeastSquares.cost (misses values)
                if Double.IsNaN total then infinity else total
            let found =
                GlobalSearch.localMinima
                    work
                    seed
                    effort
                    (fun _ -> cost roughly 30.0)
                    (GlobalSearch.simplex work (cost roughly 30.0) 0.03 (80 * size))
                    start
            let stiffnesses =
                if landscape.RoughMeans.IsSome && requirements.Length = 1 then
                    [ 1e2 ]
                else
                    [ 1e2; 1e3; 1e4; 1e5; 1e6; 1e7; 1e8 ]
            let steps = size * (if landscape.RoughMeans.IsSome then 80 else 300)
            (found[0].Point, stiffnesses)
            ||> List.fold (fun point stiffness ->
                (GlobalSearch.simplex work (cost finely stiffness) (0.1 / sqrt stiffness) steps point).Point)
        else
            // Gauss-Newton steps stall short of the nearest point where a requirement is out of reach; the simplex does not.
            let descend (quantities: float[] -> float[]) (stride: float) (point: float[]) =
                match LeastSquares.minimize (Work.inner work) (quantities >> misses) (0.0, 1.0) (60, 1e-5) point with
                | found when found.Cost > 1e-14 ->
                    GlobalSearch.simplex work (quantities >> misses >> LeastSquares.cost) stride (80 * size) found.Point
                | found -> found
            let found =
                GlobalSearch.localMinima
                    work
                    seed
                    effort
                    (fun _ -> roughly >> misses >> LeastSquares.cost)
                    (descend roughly 0.03)
                    start
            (found[0].Point, [ 1e-2; 1e-3; 1e-4 ])
            ||> List.fold (fun point stride -> (descend finely stride point).Point)

    /// One landscape for each choice of the materials.
    let forEachChoice (setting: Theory * AngleChoice * Growth) (goals: Goal[]) (template: Template) : Landscape[] =
        let all = Template.combinations template |> Array.map (create setting goals)
        if all.Length = 1 && all[0].Start.Length = 0 then
            refuse "There is nothing to vary. Give parameters min and max, or a range of angles, as --angle 2:6."
        all
