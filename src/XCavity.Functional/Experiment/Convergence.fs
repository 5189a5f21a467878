namespace XCavity.Functional

/// Measures how far a method is from the limit that it tends to, so that it can make its open choices.
module internal Convergence =
    /// Detunings that stand for all, where none are asked for.
    let private everywhere: float[] = Array.init 129 (fun i -> 2.0 * sinh (float (i - 64) / 11.0))

    /// The points to compare at: some of those asked for, and those where errors peak: the rocking minima among the
    /// angles, and the bare lines among the detunings.
    let private probes (work: Work) (stack: OpticalStack) (most: int) (angles: float[]) (detunings: float[]) : Mesh =
        let low, high = Array.min angles, Array.max angles
        let lines = stack.Species.Value |> Array.concat |> Array.map _.Position |> thinned 24

        let minima =
            if angles.Length <= most then
                [||]
            else
                Minima.below work stack high
                |> Seq.map fst
                |> Seq.truncate most
                |> Seq.filter (fun angle -> angle >= low)
                |> Array.ofSeq

        { Angles = Array.append (thinned most angles) minima
          Detunings =
            Array.append
                (thinned 192 detunings)
                (lines |> Array.collect (fun line -> linspace (line - 4.0) (line + 4.0) 17))
          Lift = 0.0 }

    /// The largest difference in r between a solver and the limit, at no more than about `most` of the angles.
    let distance (work: Work) (most: int) (demand: Demand) (limit: Solver) : Solver -> float =
        let angles = Axis.probes demand.Angles 1e-3
        angles |> Array.iter LevelScheme.requireOpen
        let mesh =
            probes
                work
                limit.Stack
                most
                angles
                (demand.Detunings |> Option.fold (fun _ axis -> Axis.probes axis 1.0) everywhere)
        let incoming =
            if OpticalStack.isPolarized limit.Stack then
                [ Polarization.sigma; Polarization.pi ]
            else
                [ Polarization.sigma ]
        let all =
            [ for e in incoming do
                  for a in incoming -> { Incoming = e; Analyzer = Some a } ]
        let compute (solver: Solver) =
            all |> List.map (fun channels -> solver.Narrow (Work.quiet work) channels mesh)
        let exact = compute limit

        fun solver ->
            (exact, compute solver)
            ||> List.map2 (fun a b -> Seq.init mesh.Count (fun i -> abs2 (a[i] - b[i])) |> Seq.max |> sqrt)
            |> List.max

    /// The layer formalism of the graded stack.
    let exactly (sample: Sample) : Solver =
        Ensembles.requireLayers sample
        LayerMethod.solver true { sample with Model = Graded }

    /// A level scheme may be asked for at any energy, but only spectra on resonance can be compared.
    let onResonance (sample: Sample) : Sample =
        Stacking.atEnergy (Stacking.transition sample).Energy sample
