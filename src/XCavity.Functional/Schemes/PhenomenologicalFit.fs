namespace XCavity.Functional

open System.Numerics


/// The paper's three ways of fitting the couplings g to the layer formalism.
type CouplingFit =
    /// Method 1: g follows the complex field at each rocking minimum, and one scale per ensemble is fitted to the map.
    | FieldScale
    /// Method 2: every g is fitted to the spectrum at the first mode.
    | FirstMode
    /// Method 3: every g is fitted to the map over angle and detuning.
    | WholeMap

/// The phenomenological model of Heeg and Evers, whose parameters are fitted and not derived.
[<RequireQualifiedAccess>]
module Phenomenological =
    [<Literal>]
    let private MostModes = 40

    /// The misfit in R that weighs as much as a mode's move by its width, or a rate's by a factor of e.
    [<Literal>]
    let private Tether = 7e-4

    /// The top layer, where it is denser than the one below.
    let private cladding (sample: Sample) : Complex option =
        let stack = OpticalStack.ofSample { sample with Model = NevotCroce }

        match
            stack.Slabs
            |> Array.filter (fun slab -> slab.Thickness > 0.0)
            |> Array.map (fun slab -> stack.Media[slab.Medium].Chi)
        with
        | chis when chis.Length > 1 && chis[0].Real < 1.05 * min 0.0 chis[1].Real -> Some chis[0]
        | _ -> None

    /// The angles asked for, or, where those are too few to fix the modes, a range around the minima.
    let private fitAngles (minima: float[]) (asked: float[]) : float[] =
        if (Array.distinct asked).Length >= 2 * (3 * minima.Length + 2) then
            thinned 500 (Array.sort asked)
        else
            linspace
                (min (0.75 * minima[0]) (Array.fold min infinity asked))
                (max (1.06 * Array.last minima) (Array.fold max 0.0 asked))
                400

    /// For each minimum the nearest of the cavity's own modes that no lower one has taken, if one lies under it.
    let private modesUnder (work: Work) (stack: OpticalStack) (minima: float[]) : Quasimode option[] =
        (Quasimodes.within work stack (0.0, min (0.5 * System.Math.PI) (1.3 * Array.last minima)), minima)
        ||> Array.mapFold (fun left angle ->
            let near = left |> List.filter (fun mode -> abs (mode.Theta.Real - angle) < 3.0 * float mode.Width)
            match
                near
                |> List.sortBy (fun mode ->
                    (mode.Theta - angle).Magnitude / sqrt (mode.Weight.Magnitude * float mode.Width))
            with
            | best :: _ -> Some best, List.except [ best ] left
            | [] -> None, left)
        |> fst

    /// The parameters are θ_λ in mrad, then the logarithms of κ and κ_R, for each mode, and at the end r_disp.
    let private fitRocking
        (work: Work)
        (sample: Sample)
        (heuristics: bool)
        (minima: float[])
        (angles: float[])
        : PhenomenologicalModel =
        let stack, count = OpticalStack.graded sample, minima.Length
        let exact = LayerFormalism.rocking Work.serial (OpticalStack.ofSample sample) Channels.Sigma angles
        let target = exact.Powers()
        let top = if heuristics then cladding sample else None
        let envelopes = angles |> Array.map (PhenomenologicalForms.envelope stack top >> abs2)
        let sines2 = angles |> Array.map (fun angle -> sin angle ** 2.0)
        let modes (x: float[]) =
            Array.init count (fun m ->
                { ModeAngle = mrad x[3 * m]; Loss = exp x[3 * m + 1]; InCoupling = exp x[3 * m + 2] })
        let dispersion (x: float[]) =
            if heuristics then Complex(x[3 * count], x[3 * count + 1]) else Complex.One

        let amplitudes (x: float[]) =
            let sums = Array.create angles.Length -(dispersion x)

            for mode in modes x do
                let modeSine2 = sin (float mode.ModeAngle) ** 2.0

                for i in 0 .. angles.Length - 1 do
                    sums[i] <-
                        sums[i]
                        + PhenomenologicalForms.response mode.Loss modeSine2 sines2[i] 1.0 * (2.0 * mode.InCoupling)

            sums
        let residuals = amplitudes >> Array.mapi (fun i r -> envelopes[i] * abs2 r - target[i])

        // C_λ has its pole at θ² = θ_λ² − 2iκ, where r has the residue 2iκ_R·r_env/θ. R alone could not tell κ_R from
        // κ − κ_R. The model's r has a phase of its own, which is taken from the residues too.
        let poles = modesUnder work (OpticalStack.ofSample sample) minima
        let coupling (mode: Quasimode) =
            mode.Weight * mode.Theta
            / (imaginary 2.0 * PhenomenologicalForms.envelope stack top mode.Theta.Real)
        let rates (angle: float) (pole: Quasimode option) =
            let square =
                pole |> Option.fold (fun _ mode -> mode.Theta * mode.Theta) (angle * angle * Complex(1.0, -0.2))
            sqrt square.Real, -0.5 * square.Imaginary
        // A mode that overlaps its neighbours may have a residue that asks for κ_R > κ, which no mode of this model can
        // have. It starts as the undercoupled one that has its dip.
        let isLone =
            Array.map2
                (fun angle pole ->
                    pole |> Option.exists (fun mode -> (coupling mode).Magnitude < snd (rates angle pole)))
                minima
                poles
        let dips = LayerFormalism.rocking Work.serial (OpticalStack.ofSample sample) Channels.Sigma minima
        let bare =
            [| for m in 0 .. count - 1 do
                   let angle, loss = rates minima[m] poles[m]
                   let depth = (dips[m] / PhenomenologicalForms.envelope stack top minima[m]).Magnitude
                   let inCoupling =
                       if isLone[m] then
                           (coupling poles[m].Value).Magnitude
                       else
                           loss * max 0.02 (0.5 - 0.5 * depth)
                   yield! [ 1e3 * angle; log loss; log inCoupling ] |]
        let turn =
            expI (
                real -(poles |> Array.choose id |> Array.fold (fun sum mode -> sum + coupling mode) Complex.Zero).Phase
            )
        let start =
            if not heuristics then
                bare
            elif Array.forall id isLone then
                let gaps =
                    amplitudes (Array.append bare [| 0.0; 0.0 |])
                    |> Array.mapi (fun i sum ->
                        envelopes[i] * sum
                        - turn * exact[i] * conj (PhenomenologicalForms.envelope stack top angles[i]))
                let mean = Array.reduce (+) gaps / Array.sum envelopes
                Array.append bare [| mean.Real; mean.Imaginary |]
            else
                Array.append bare [| 1.0; 0.0 |]
        // A mode that R hardly feels would drift off, so each is tied weakly to its pole.
        let tether = Tether * sqrt (float angles.Length)
        let scales =
            bare |> Array.mapi (fun i angle -> if i % 3 = 0 then 1e6 * exp bare[i + 1] / angle else 1.0)
        let tethered (x: float[]) =
            Array.append (residuals x) (scales |> Array.mapi (fun i scale -> tether * (x[i] - bare[i]) / scale))
        let best = LeastSquares.minimize (Work.inner work) tethered (-100.0, 1570.0) (400, 1e-7) start

        { Stack = stack
          Resonances = modes best.Point
          Dispersive = dispersion best.Point
          Cladding = top
          Emitters = [||]
          Strengths = [||]
          Misfit = residuals best.Point |> Array.map abs |> Array.max }

    /// The map hardly fixes the couplings of a mode that lies beyond its angles, so method 3 ends with that mode's minimum
    /// added, at this share of the map's weight. In the paper's example, more spoils the first mode, and less leaves R
    /// off by over 1 at the last.
    [<Literal>]
    let private BeyondShare = 0.0125

    /// A few angles that stand for all the sorted ones in a sum over the map, each with the number that it stands for.
    /// The minima are among them, since a mode may be narrower than their spacing. A minimum beyond the angles is not:
    /// the empty cavity was not fitted there, and g would be bent to make up for that.
    let private mapRows (minima: float[]) (angles: float[]) : (float * float)[] =
        let lit = angles |> Array.filter (fun angle -> angle > 0.0)
        let inside = minima |> Array.filter (fun angle -> angle > lit[0] && angle < Array.last lit)
        let rows = Array.append inside (thinned 32 lit) |> Array.distinct |> Array.sort
        let ranks =
            rows |> Array.map (fun row -> lit |> Array.sumBy (fun angle -> 0.5 * float (sign (row - angle))))
        // The trapezoidal rule, over the place of each row among the angles.
        rows
        |> Array.mapi (fun i row -> row, 0.5 * (ranks[min (i + 1) (rows.Length - 1)] - ranks[max (i - 1) 0]))

    /// One ensemble's couplings, turned by the least common phase that makes the first of them real.
    let private withFirstReal (g: Complex[]) : Complex[] =
        let first = if g[0].Real < 0.0 then -g[0] else g[0]
        let turn = expI (real -first.Phase)
        g |> Array.mapi (fun mode x -> if mode = 0 then real (x * turn).Real else x * turn)

    /// Fits the complex g. Methods 2 and 3 start from the result of method 1. A real start would not do: R is the same
    /// for g and for g*, so it has no slope toward an imaginary part there.
    let private fitCouplings
        (work: Work)
        (sample: Sample)
        (method: CouplingFit)
        (perLayer: int)
        (minima: float[])
        (angles: float[])
        (cavity: PhenomenologicalModel)
        : PhenomenologicalModel =
        let ensembles, count = Ensembles.forMatrix cavity.Stack perLayer, minima.Length

        let lines = Array.concat cavity.Stack.Species.Value
        let reach = 40.0 + (lines |> Array.map (fun line -> abs line.Position) |> Array.max)
        let exact = OpticalStack.ofSample sample
        let withStrengths (g: Complex[][]) = { cavity with Emitters = ensembles; Strengths = g }

        // Descends from each start for some steps, to a tolerance, and gives the best couplings.
        let fit
            (steps: int, tolerance: float)
            (rows: (float * float)[])
            (strengths: float[] -> Complex[][])
            (starts: float[] list)
            : Complex[][] =
            let mesh = { Angles = Array.map fst rows; Detunings = linspace -reach reach 81; Lift = 0.0 }
            let weights = rows |> Array.collect (snd >> sqrt >> Array.create mesh.Detunings.Length)
            let target =
                (LayerFormalism.narrow Work.serial (exact, Chain.ofStack exact) Channels.Sigma mesh).Powers()
            let calls = ref 0
            let mostCalls = starts |> List.sumBy (fun start -> steps * (start.Length + 2))
            let residuals x =
                calls.Value <- calls.Value + 1
                work.Progress.Invoke(min 1.0 (float calls.Value / float mostCalls))
                let schemes = PhenomenologicalForms.schemes (withStrengths (strengths x))
                (LevelScheme.map Work.serial schemes Channels.Sigma mesh).Powers()
                |> Array.mapi (fun i power -> weights[i] * (power - target[i]))
            starts
            |> List.map (LeastSquares.minimize (Work.inner work) residuals (-infinity, infinity) (steps, tolerance))
            |> List.minBy _.Cost
            |> fun best -> strengths best.Point

        // The field at each ensemble, lit at each minimum: `[ensemble][mode]`. Phases count from the strongest field of
        // the first mode, so that ensembles on the two sides of a node get opposite signs.
        let fields =
            let depths = ensembles |> Array.map _.Depth
            let byMode = minima |> Array.map (fun angle -> LayerFormalism.fieldAt sample false angle None depths)
            let turn = expI (real -(Array.maxBy abs2 byMode[0]).Phase)
            Array.transpose byMode |> Array.map (Array.map ((*) turn))

        // On resonance Ω = g√(2κ_R)/κ, and Ω = a·E/√(2q₀) ab initio: that gives the size of g.
        let sizes =
            ensembles
            |> Array.map (fun ensemble ->
                Array.zip cavity.Resonances minima
                |> Array.map (fun (mode, angle) ->
                    mode.Loss
                    * sqrt (
                        ensemble.Weight / (4.0 * mode.InCoupling * OpticalStack.normalWaveNumber cavity.Stack angle)
                    ))
                |> Array.min)

        let map = mapRows minima angles
        let following =
            fit
                (40, 1e-6)
                map
                (Array.mapi (fun l x -> fields[l] |> Array.map (scaled (x * sizes[l]))))
                [ Array.create ensembles.Length 1.0 ]

        // The parameters are the real and the imaginary part of each g, in units of 1e-3.
        let each (stop: int * float) (rows: (float * float)[]) (starts: Complex[][] list) =
            fit
                stop
                rows
                (Array.chunkBySize 2 >> Array.map (fun x -> 1e-3 * Complex(x[0], x[1])) >> Array.chunkBySize count)
                (starts |> List.map (Array.concat >> Array.collect (fun g -> [| 1e3 * g.Real; 1e3 * g.Imaginary |])))

        let turned (quarters: int) =
            following
            |> Array.map (Array.mapi (fun mode g -> g * expI (real (0.5 * System.Math.PI * float (quarters * mode)))))

        let best =
            match method with
            | FieldScale -> following
            | FirstMode ->
                // One spectrum leaves the phases between the modes open, so this fit has false minima. Four starts
                // take a few steps each, and the best goes on.
                let row = [| minima[0], 1.0 |]
                each (100, 1e-6) row [ each (20, 1e-6) row (List.init 4 turned) ]
            // The map's minima are all about as deep, and its last steps only slide along a flat valley.
            | WholeMap ->
                let inside = each (40, 1e-4) map [ following ]
                let weight = BeyondShare * Array.sumBy snd map
                match minima |> Array.filter (fun angle -> angle >= Array.max angles) with
                | [||] -> inside
                | beyond -> each (40, 1e-4) (Array.append map [| for angle in beyond -> angle, weight |]) [ inside ]
        withStrengths (Array.map withFirstReal best)

    /// Without a mode set: the minima up to the largest angle, and one more. Couplings are fitted only if asked for.
    let internal fitted
        (work: Work)
        (modes: int[] option)
        (heuristics: bool)
        (couplings: (CouplingFit * int) option)
        (asked: float[])
        (sample: Sample)
        : int[] * PhenomenologicalModel =
        LayerFormalism.requireAngles asked
        couplings |> Option.iter (fun _ -> Ensembles.requireLayers sample)
        let stack, highest = OpticalStack.ofSample sample, Array.fold max 0.0 asked

        let set =
            modes
            |> Option.defaultWith (fun () ->
                let found = Minima.first work stack (MostModes + 1)
                [| 1 .. max
                       1
                       (min
                           found.Length
                           (1 + (found |> Array.filter (fun (angle, _) -> angle <= highest) |> Array.length))) |])

        if set.Length > MostModes then
            tooLarge
                $"The phenomenological model would have more than its limit of {MostModes} modes. Give fewer with --modes, or smaller angles."

        for _, perLayer in Option.toList couplings do
            let ensembles = float perLayer * float stack.Deposits.Value.Length
            let levels = Ensembles.levelCount stack perLayer
            if ensembles * float set.Length > 200.0 then
                tooLarge
                    $"{showCount ensembles} ensembles in {set.Length} modes are more than the limit of 200 fitted couplings. Use fewer --ensembles or --modes."
            // Some twenty steps, each with a map of forty angles for both parts of each coupling.
            1600.0 * ensembles * float set.Length * (2e-5 + 1e-9 * levels * levels * (3.0 * levels + 200.0))
            |> requireSeconds
                $"Fitting the couplings of {showCount levels} levels"
                "Use the method green, which needs no fit."
                (5.0 * Limits.SilentSeconds)

        let found = Minima.require work stack (Array.last set)
        let minima = set |> Array.map (fun mode -> fst found[mode - 1])
        let angles = fitAngles minima asked
        let cavity = fitRocking work sample heuristics minima angles
        let model =
            couplings
            |> Option.fold
                (fun _ (method, perLayer) -> fitCouplings work sample method perLayer minima angles cavity)
                cavity
        work.Cancellation.ThrowIfCancellationRequested()
        set, model

    /// Fits the modes to the rocking curve over these angles, and then g for one ensemble per layer. Mode λ starts as
    /// the pole of r under the λ-th rocking minimum. `heuristics` switches r_disp and r_env on.
    let fit
        (modes: int list)
        (heuristics: bool)
        (couplings: CouplingFit)
        (angles: float<rad>[])
        (sample: Sample)
        : Result<PhenomenologicalModel, InputError> =
        attempt (fun () ->
            snd (
                fitted
                    Work.everyCore
                    (Some(Modes.validate modes))
                    heuristics
                    (Some(couplings, 1))
                    (plain angles)
                    sample
            ))

    /// r without nuclei, at any photon energy.
    let reflection (energy: float<keV>) (angle: float<rad>) (model: PhenomenologicalModel) : Complex =
        PhenomenologicalForms.reflection model (float energy / (model.Stack.WaveNumber * Constants.HbarC)) (float angle)
