namespace XCavity.Functional

open System.Numerics

/// How far two solvers are apart, at the worst of the points that were compared.
type internal Gap =
    {
        /// In r − r₀, over the peak of |r − r₀| at that angle.
        Relative: float
        /// In r − r₀.
        Absolute: float
        /// In R.
        Reflectance: float
        /// In rad: where the relative gap is largest.
        Angle: float
    }

/// Measures how far a method is from the limit that it tends to: for its open choices, and for its warnings.
module internal Convergence =
    /// A larger gap, relative to the resonant signal, gets a warning.
    [<Literal>]
    let Tolerance = 0.01

    /// Detunings that stand for all, where none are asked for.
    let private everywhere: float[] = Array.init 129 (fun i -> 2.0 * sinh (float (i - 64) / 11.0))

    /// About `most` of the angles asked for, and the rocking minima among them, where errors peak.
    let probeAngles (work: Work) (stack: OpticalStack) (most: int) (demand: Demand) : float[] =
        let angles = Axis.probes demand.Angles 1e-3
        if angles.Length <= most then
            angles
        else
            let low, high = Array.min angles, Array.max angles
            let minima = Minima.below work stack high |> Seq.map fst |> Seq.truncate most
            Array.append
                (thinned most angles)
                [| for angle in minima do
                       if angle >= low && angle <= high then
                           angle |]

    /// Some of the detunings asked for, and those around the bare lines. The last is so far off that r is r₀ there.
    let private probeDetunings (stack: OpticalStack) (demand: Demand) : float[] =
        let lines = stack.Species.Value |> Array.concat |> Array.map _.Position |> thinned 24
        Array.concat
            [ (match demand.Detunings with
               | Some axis -> thinned 192 (Axis.probes axis 1.0)
               | None -> everywhere)
              lines |> Array.collect (fun line -> linspace (line - 4.0) (line + 4.0) 17)
              [| 1e25 |] ]

    /// Channels that together depend on every element of the matrix r.
    let private channelsOf (stack: OpticalStack) : Channels list =
        if OpticalStack.isPolarized stack then
            [ for incoming in [ Polarization.sigma; Polarization.pi ] ->
                  { Incoming = incoming; Analyzer = Some(Polarization.linear 0.7<rad>) } ]
        else
            [ Channels.Sigma ]

    /// The gap of any solver to the limit, at no more than about `most` of the angles.
    let distance (work: Work) (most: int) (demand: Demand) (limit: Solver) : Solver -> Gap =
        let mesh =
            { Angles = probeAngles work limit.Stack most demand
              Detunings = probeDetunings limit.Stack demand
              Lift = 0.0 }
        mesh.Angles |> Array.iter LevelScheme.requireOpen
        // For each angle, the spectrum in each channel.
        let spectra (solver: Solver) =
            channelsOf limit.Stack
            |> List.map (fun channels ->
                (solver.Narrow (Work.quiet work) channels mesh).ToArray() |> Array.chunkBySize mesh.Detunings.Length)
            |> Array.transpose
        let resonant = Array.collect (fun (r: Complex[]) -> r |> Array.map (fun x -> x - Array.last r))
        let largest (values: Complex[]) = values |> Array.map abs2 |> Array.max |> sqrt
        let exact = spectra limit
        let peaks = exact |> Array.map (resonant >> largest)
        // An angle at which the beam hardly reaches the nuclei does not decide for a whole map, nor does rounding.
        let faintest = max 1e-9 (1e-2 * Array.max peaks)

        fun solver ->
            let found = spectra solver
            let gaps = Array.map2 (fun a b -> largest (Array.map2 (-) (resonant a) (resonant b))) exact found
            let flat = Array.collect (Array.collect (Array.map abs2))
            let relative = Array.map2 (fun gap peak -> gap / max faintest peak) gaps peaks
            { Relative = Array.max relative
              Angle = Array.zip mesh.Angles relative |> Array.maxBy snd |> fst
              Absolute = Array.max gaps
              Reflectance = Array.map2 (fun a b -> abs (a - b)) (flat exact) (flat found) |> Array.max }

    /// What an open choice has to bring down: the error in r, and in proportion for a signal below 0.2.
    let error (gap: Gap) : float = max (0.2 * gap.Relative) gap.Absolute

    /// The layer formalism of the graded stack.
    let exactly (sample: Sample) : Solver =
        Ensembles.requireLayers sample
        LayerMethod.solver { sample with Model = Graded }
