namespace XCavity.Functional

open System

/// A theory of level schemes agrees with the layer formalism, or one of these warnings gives the size of the gap.
module internal Agreement =
    /// The angles that are compared. More would cost a few-mode map as much as itself.
    [<Literal>]
    let private Probes = 8

    let private rounded (value: float) : float =
        float (value.ToString("G2", Globalization.CultureInfo.InvariantCulture))

    let describe (gap: Gap) : FormattableString =
        $"{rounded (100.0 * gap.Relative):G8}%% of the resonant signal at {1e3 * gap.Angle:G5} mrad, and by up to {rounded gap.Reflectance:G8} in R"

    /// Warnings are read after the work is done, so a comparison that cannot be made is itself one.
    let private compared (compute: unit -> Warning list) : Warning list =
        match attempt compute with
        | Ok warnings -> warnings
        | Error error ->
            [ Warning.create "not-compared" $"This result could not be compared with the layer method. {error.Message}" ]

    /// The largest difference in R off resonance.
    let private rockingGap (demand: Demand) (limit: Solver) (solver: Solver) : float =
        let angles = Convergence.probeAngles Work.serial limit.Stack 200 demand
        let powers (each: Solver) = (each.Rocking Work.serial Channels.Sigma angles).Powers()
        Array.map2 (fun a b -> abs (a - b)) (powers limit) (powers solver) |> Array.max

    /// Level schemes and fields need the graded stack, while the sample may ask for Névot-Croce.
    let roughness (demand: Demand) (sample: Sample) : Warning list =
        if sample.Model = Graded || Array.max (Stacking.roughnesses sample) = 0.0 then
            []
        else
            compared (fun () ->
                let own = LayerMethod.solver sample
                let graded = LayerMethod.solver { sample with Model = Graded }
                let gap =
                    match demand.Need with
                    | Need.EmptyCavity
                    | Need.Field ->
                        Some(rockingGap demand own graded)
                        |> Option.filter ((<) Convergence.Tolerance)
                        |> Option.map (fun gap -> $"{rounded gap:G8} in R": FormattableString)
                    | _ ->
                        Some(Convergence.distance Work.serial Probes demand own graded)
                        |> Option.filter (fun gap -> max gap.Relative gap.Reflectance > Convergence.Tolerance)
                        |> Option.map describe
                [ if gap.IsSome then
                      Warning.create
                          "roughness-models-differ"
                          $"Rough interfaces are graded here, while the layer method and fits use Névot-Croce, and at these angles the two differ by {gap.Value}. For one model throughout, set roughness_model: graded." ])

    /// For too few ensembles or modes. `mend` gets the relative gap of any solver, to find one that does better.
    let truncation
        (mend: (Solver -> float) -> FormattableString)
        (demand: Demand)
        (sample: Sample)
        (solver: Solver)
        : Warning list =
        match demand.Need with
        | Need.EmptyCavity -> []
        | _ ->
            compared (fun () ->
                let distance = Convergence.distance Work.serial Probes demand (Convergence.exactly sample)
                let gap = distance solver
                [ if gap.Relative > Convergence.Tolerance then
                      Warning.create
                          "truncated-scheme"
                          $"Its spectrum differs from the layer method's by {describe gap}. {mend (distance >> _.Relative)}" ])

    /// A fitted model always says how well it does. Only its R was fitted, so its r has no meaning to compare.
    let misfit (demand: Demand) (sample: Sample) (solver: Solver) : Warning list =
        compared (fun () ->
            let exact = LayerMethod.solver sample
            let gap =
                if demand.Need = Need.EmptyCavity then
                    rockingGap demand exact solver
                else
                    (Convergence.distance Work.serial 64 demand exact solver).Reflectance
            [ Warning.create
                  "fitted-model"
                  $"The phenomenological model is a fit, and here it misses the layer formalism by up to {rounded gap:G8} in R." ])
