namespace XCavity.Functional

open System.Numerics

/// The exact master equation for N nuclei per ensemble, with collective and single-nucleus decay, after a short pulse.
/// Steps are adaptive, with an error of 1e-10 each.
[<RequireQualifiedAccess>]
module MasterEquation =
    [<Literal>]
    let private MostBytes = 4e9

    let private requireFits (nuclei: int[]) : unit =
        let ensembles = float nuclei.Length
        let elements = if nuclei.Length > 40 then 4.0 ** min 400.0 ensembles else DickeBasis.Estimate nuclei
        let bytes = elements * (300.0 + 40.0 * (3.0 * ensembles * ensembles + ensembles))

        if bytes > MostBytes then
            tooLarge
                $"The exact solution for these nuclei needs about {showCount elements} density-matrix elements and {showCount (bytes / 1e9)} GB, past the limit of {show (MostBytes / 1e9)} GB. Use fewer nuclei, or the mean field."

    /// Every nucleus in the same state puts an ensemble into j = N/2, with binomial amplitudes.
    let private coherentState (n: int) (ground: float, excited: Complex) : Complex[] =
        let logPower (x: float) (power: int) = if power = 0 then 0.0 else float power * log (abs x)

        Array.init (n + 1) (fun up ->
            let size =
                exp (
                    0.5 * MathNet.Numerics.SpecialFunctions.BinomialLn(n, up)
                    + logPower ground (n - up)
                    + logPower excited.Magnitude up
                )
            Complex.FromPolarCoordinates(
                (if ground < 0.0 && (n - up) % 2 = 1 then -size else size),
                float up * excited.Phase
            ))

    /// Observes the density matrix, as pairs of numbers over the basis, at each time.
    let internal evolve
        (work: Work)
        (basis: DickeBasis)
        (emitters: Emitters)
        (area: float)
        (times: float[])
        (observe: float[] -> 'T)
        : 'T[] =
        let states = Array.map2 coherentState basis.Nuclei (Emitters.pulsed area emitters)

        let start =
            basis.Keys
            |> Array.collect (fun key ->
                let factor l (state: Complex[]) =
                    let e = basis.Element(key, l)
                    if e.Pairs = 0 then state[e.Ket] * conj state[e.Bra] else Complex.Zero

                let value = states |> Array.mapi factor |> Array.reduce (*)
                [| value.Real; value.Imaginary |])

        let liouvillian = Liouvillian.build work basis emitters
        // Steps inside the stability region leave no noise in the fast elements, which would swamp a faint g²(0).
        let longest = min 0.25 (3.2 / Liouvillian.bound liouvillian)
        Ode.solve
            work
            (fun _ -> Liouvillian.apply liouvillian)
            (max 1e-100 (min 1.0 (area * area)))
            longest
            start
            times
            observe

    /// Tr(O ρ) for an O that is a product of sums of ladder operators, the rightmost first.
    let private expectation (basis: DickeBasis) (factors: (int * Complex[]) list) : float[] -> Complex =
        let rec trace (factors: (int * Complex[]) list) (struct (key: int64, weight: float)) : Complex =
            match factors with
            | _ when weight = 0.0 -> Complex.Zero
            | [] -> if basis.IsDiagonal key then real weight else Complex.Zero
            | (step, coefficients) :: rest ->
                (Complex.Zero, seq { 0 .. coefficients.Length - 1 })
                ||> Seq.fold (fun sum l ->
                    if coefficients[l] = Complex.Zero then
                        sum
                    else
                        sum + coefficients[l] * trace rest (basis.Ladder(true, l, step, struct (key, weight))))

        // Each ladder step moves the ket by one, so only elements near the diagonal can end on it.
        let isNear key =
            Seq.sum (Seq.init basis.Nuclei.Length (fun l -> let e = basis.Element(key, l) in abs (e.Ket - e.Bra)))
            <= factors.Length
        let terms =
            [| for i, key in Seq.indexed basis.Keys do
                   if isNear key then
                       i, trace factors (struct (key, 1.0)) |]
            |> Array.filter (fun (_, c) -> c <> Complex.Zero)
        fun state ->
            (Complex.Zero, terms)
            ||> Array.fold (fun sum (i, c) -> sum + c * Complex(state[2 * i], state[2 * i + 1]))

    let internal pulse (work: Work) (nuclei: int[]) (area: float) (times: float[]) (scheme: LevelScheme) : Snapshot[] =
        Emitters.requireTimes times
        let emitters = Emitters.ofScheme (Some nuclei) scheme
        requireFits nuclei
        let basis = DickeBasis(nuclei, 0, 1)
        let lower, upper = (-1, emitters.Readout), (1, Array.map conj emitters.Readout)
        let intensity, pairs =
            expectation basis [ lower; upper ], expectation basis [ lower; lower; upper; upper ]
        let coherences =
            nuclei
            |> Array.mapi (fun l n ->
                expectation basis [ -1, nuclei |> Array.mapi (fun m _ -> real (if l = m then 1.0 / float n else 0.0)) ])
        let diagonal =
            [| 0 .. basis.Keys.Length - 1 |] |> Array.filter (fun i -> basis.IsDiagonal basis.Keys[i])

        evolve work basis emitters area times (fun state ->
            let light = (intensity state).Real

            { Intensity = light / Array.sum emitters.Numbers
              Excitation =
                nuclei
                |> Array.mapi (fun l n ->
                    diagonal
                    |> Array.sumBy (fun i -> state[2 * i] * float (basis.Element(basis.Keys[i], l).Ket) / float n))
              Coherence = coherences |> Array.map (fun coherence -> coherence state)
              Correlation = if light > 1e-60 then (pairs state).Real / (light * light) else 0.0 })

    /// With so many nuclei in each ensemble, after a pulse whose area in the most strongly driven one is in radians.
    let afterPulse
        (nuclei: int list)
        (area: float)
        (times: float<tau>[])
        (scheme: LevelScheme)
        : Result<Snapshot[], InputError> =
        attempt (fun () -> pulse Work.serial (Array.ofList nuclei) area (plain times) scheme)
