namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The nuclei under a constant drive, once they have settled.
[<NoEquality; NoComparison>]
type SteadyState =
    {
        /// The reflected amplitude over the incident one.
        Reflection: Complex
        /// The excited share of each ensemble.
        Populations: float[]
    }

/// The master equation for many nuclei, with each ensemble's nuclei uncorrelated:
/// ṡ_l = −s_l/2 + i w_l F_l and ẇ_l = −(w_l + 1) + 4 Im(F_l s_l*), in the field F_l = Σ G_ll′ N_l′ s_l′ + Ω_l b/√N_l.
/// A drive is given by its Rabi frequency 2|Ω_l|b/√N_l in the most strongly driven ensemble.
/// Steps are adaptive, with an error of 1e-10 each.
[<RequireQualifiedAccess>]
module MeanField =
    let private fieldMatrix (emitters: Emitters) : Complex[][] =
        emitters.Exchange |> Array.map (Array.mapi (fun m g -> g * emitters.Numbers[m]))

    /// The state holds Re s, Im s and the excitation (w + 1)/2 of each ensemble; w itself would lose a weak pulse.
    let private coherences (state: float[]) : Complex[] =
        Array.init (state.Length / 3) (fun l -> Complex(state[3 * l], state[3 * l + 1]))

    let private emitted (emitters: Emitters) (s: Complex[]) : Complex =
        weightedSum emitters.Numbers (Array.map2 (*) emitters.Readout s)

    let private evolve
        (work: Work)
        (emitters: Emitters)
        (drive: float -> Complex)
        (size: float, longest: float)
        (start: float[])
        (times: float[])
        : Snapshot[] =
        Emitters.requireTimes times
        let matrix, shares = fieldMatrix emitters, Emitters.relativeDrive emitters

        let slope (time: float) (state: float[]) (target: float[]) =
            let s, b = coherences state, drive time

            for l in 0 .. s.Length - 1 do
                let field, excitation = dot matrix[l] s + shares[l] * b, state[3 * l + 2]
                let change = timesI field * (2.0 * excitation - 1.0) - s[l] * Complex(0.5, emitters.Positions[l])
                target[3 * l] <- change.Real
                target[3 * l + 1] <- change.Imaginary
                target[3 * l + 2] <- 2.0 * (field * conj s[l]).Imaginary - excitation

        Ode.solve work slope (max 1e-100 (min 1.0 size)) longest start times (fun state ->
            { Intensity = abs2 (emitted emitters (coherences state)) / Array.sum emitters.Numbers
              Excitation = Array.init shares.Length (fun l -> state[3 * l + 2])
              Coherence = coherences state
              Correlation = 1.0 })

    let internal pulse (work: Work) (area: float) (times: float[]) (scheme: LevelScheme) : Snapshot[] =
        let emitters = Emitters.ofScheme None scheme
        let start =
            Emitters.pulsed area emitters
            |> Array.collect (fun (ground, excited) ->
                [| ground * excited.Real; ground * excited.Imaginary; abs2 excited |])
        evolve work emitters (fun _ -> Complex.Zero) (area, 0.25) start times

    let internal drive
        (work: Work)
        (rabi: float -> Complex)
        (resolution: float)
        (times: float[])
        (scheme: LevelScheme)
        : Snapshot[] =
        Emitters.requireTimes times
        requirePositive "The drive's shortest feature" resolution
        let emitters, last = Emitters.ofScheme None scheme, Array.fold max 0.0 times
        requirePointsInMemory (10.0 * last / resolution)
        let peak =
            linspace 0.0 last (2 + int (last / resolution))
            |> Array.map (fun time -> (rabi time).Magnitude)
            |> Array.max
        requireRange "The Rabi frequency in γ" 0.0 1e9 peak
        evolve
            work
            emitters
            (fun time -> 0.5 * rabi time)
            (peak * min 1.0 resolution, 0.5 * resolution)
            (Array.zeroCreate (3 * emitters.Numbers.Length))
            times

    /// A real envelope that is linear between its points and 0 outside them.
    let internal tabulated
        (work: Work)
        (knots: float[])
        (values: float[])
        (times: float[])
        (scheme: LevelScheme)
        : Snapshot[] =
        if knots.Length < 2 || knots.Length <> values.Length || (Array.distinct knots).Length < knots.Length then
            refuse "A drive needs one Rabi frequency at each of two or more different times."

        values |> Array.iter (requireFinite "A Rabi frequency")
        let line = MathNet.Numerics.Interpolation.LinearSpline.Interpolate(knots, values)
        let first, last = Array.min knots, Array.max knots
        let finest = knots |> Array.sort |> Array.pairwise |> Array.map (fun (a, b) -> b - a) |> Array.min
        drive
            work
            (fun time -> real (if time < first || time > last then 0.0 else line.Interpolate time))
            finest
            times
            scheme

    /// For given inversions the coherences solve a linear system, and for a given field w = −1/(1 + 2|F|²/(Δ² + 1/4)).
    /// Iterating the two from the ground state, gently, follows the branch that a slowly raised drive does.
    let private settle (emitters: Emitters) (background: Complex) (rabi: float) (detuning: float) : SteadyState =
        let matrix, shares = fieldMatrix emitters, Emitters.relativeDrive emitters
        let lines = emitters.Positions |> Array.map (fun position -> Complex(detuning - position, 0.5))

        // s for a Rabi frequency of 2: (Δ + i/2) s_l = −w_l F_l.
        let respond (w: float[]) =
            Matrix<Complex>
                .Build.Dense(
                    w.Length,
                    w.Length,
                    fun l m -> matrix[l][m] * w[l] + (if l = m then lines[l] else Complex.Zero)
                )
                .LU()
                .Solve(Vector<Complex>.Build.Dense(w.Length, fun l -> shares[l] * -w[l]))
                .ToArray()

        let saturations (s: Complex[]) =
            lines
            |> Array.mapi (fun l line -> 0.5 * rabi * rabi * abs2 (dot matrix[l] s + shares[l]) / abs2 line)

        let rec iterate (w: float[]) (previous: float[]) (gain: float) (left: int) =
            let s = respond w
            let change = saturations s |> Array.mapi (fun l x -> log (-1.0 / ((1.0 + x) * w[l])))

            if change |> Array.forall (fun x -> abs x < 1e-12) then
                s
            elif left = 0 then
                notConverged
                    $"At a detuning of {show detuning} γ the nuclei reach no steady state. Follow the drive in time instead."
            else
                let gain =
                    if Array.sum (Array.map2 (*) change previous) < 0.0 then
                        0.5 * gain
                    else
                        min 1.0 (1.1 * gain)
                iterate (Array.map2 (fun value step -> value * exp (gain * step)) w change) change gain (left - 1)

        let s = iterate (Array.create lines.Length -1.0) (Array.zeroCreate lines.Length) 0.5 200_000
        let largest = emitters.Drive |> Array.map _.Magnitude |> Array.max

        { Reflection = background - timesI (emitted emitters s) * largest
          Populations = saturations s |> Array.map (fun x -> 0.5 * x / (1.0 + x)) }

    let internal steady (work: Work) (rabi: float) (detunings: float[]) (scheme: LevelScheme) : SteadyState[] =
        requireRange "The Rabi frequency in γ" 0.0 1e9 rabi
        LayerFormalism.requireMesh [| scheme.Theta |] detunings
        Work.map work (settle (Emitters.ofScheme None scheme) scheme.R0 rabi) detunings

    /// After a short pulse at time 0, whose area in the most strongly driven ensemble is given in radians.
    let afterPulse (area: float) (times: float<tau>[]) (scheme: LevelScheme) : Result<Snapshot[], InputError> =
        attempt (fun () -> pulse Work.serial area (plain times) scheme)

    /// From the ground state, under a complex Rabi frequency in γ; a detuning Δ is a factor exp(−iΔt).
    /// `resolution` is the envelope's shortest feature, which no step may jump.
    let driven
        (rabi: float<tau> -> Complex)
        (resolution: float<tau>)
        (times: float<tau>[])
        (scheme: LevelScheme)
        : Result<Snapshot[], InputError> =
        attempt (fun () ->
            drive Work.serial (fun time -> rabi (time * 1.0<tau>)) (float resolution) (plain times) scheme)

    /// The saturated spectrum. Where the response is bistable, it is the branch reached by raising the drive from 0.
    let steadyState
        (rabi: float<gamma>)
        (detunings: float<gamma>[])
        (scheme: LevelScheme)
        : Result<SteadyState[], InputError> =
        attempt (fun () -> steady Work.everyCore (float rabi) (plain detunings) scheme)
