namespace XCavity.Functional

open System.Numerics
open Matrix2

/// Which wave equation is solved.
[<RequireQualifiedAccess>]
type internal Form =
    /// Maxwell's, for a scalar χ.
    | Scalar
    /// E″ + k²(sin²θ + χ)E = 0 with a 2×2 χ.
    | SmallAngle
    /// Four coupled waves: down and up, each σ and π, with the χ between each two.
    | WideAngle

/// χ between the sum u = A₊ + A₋ of the down- and up-going amplitudes, and their difference v = (A₊ − A₋) sin θ.
[<Struct>]
type internal Blocks = { Uu: Matrix2; Uv: Matrix2; Vu: Matrix2; Vv: Matrix2 }

/// One of the four plane waves in a slab: (u, v)·e^(iq·distance), from the slab's top for a wave that runs down, and
/// from its bottom for one that runs up. So it only decays. Each column is one incoming wave.
type internal PlaneWave = { Q: Complex; IsDown: bool; U: Matrix2; V: Matrix2 }

/// The layer formalism at any angle and for any multipole. The vacuum waves obey
///
///     dA±/dz = ±ik [sin θ A± + (χ±₊ A₊ + χ±₋ A₋)/(2 sin θ)]
///
/// and for their sum u and difference v, which are continuous as A is, that is
///
///     du/dz = ik [χ_vu u + (1 + χ_vv) v]        dv/dz = ik [(sin²θ + χ_uu) u + χ_uv v]
///
/// With χ_uu alone it is the small-angle form. Stacks here are relative to their ambient. This is the definition, and
/// it gives the waves inside the stack; Fast/WideWaves.fs is its vector twin.
module internal FourWaves =
    let private zero: Matrix2 = scalar Complex.Zero
    let private one: Matrix2 = scalar Complex.One
    let private diagonal (sigma: Complex) (pi: Complex) : Matrix2 = { zero with A = sigma; D = pi }

    /// How u and v meet a line's tensor, for σ and π: half the sum and the difference of the two waves' couplings.
    let couplings (multipole: Multipole) (angle: float) : Complex[][] * Complex[][] =
        // The difference over sin θ has a limit at θ = 0, and at this angle has reached it.
        let theta = max 1e-8 angle
        let down, up = Multipole.ofWave multipole theta, Multipole.ofWave multipole -theta
        Array.map2 (Array.map2 (fun (a: Complex) b -> 0.5 * (a + b))) down up,
        Array.map2 (Array.map2 (fun (a: Complex) b -> 0.5 * (a - b) / sin theta)) down up

    /// Σ d* d′/(Δ − pole) of each species, so that χ_res is −S times it.
    let responses (form: Form) (stack: OpticalStack) (angle: float) : Complex -> Blocks[] =
        let strengths (line: Line) : Blocks =
            match form with
            | Form.WideAngle ->
                let u, v = couplings stack.Multipole.Value angle
                let between = Hyperfine.between line.Pattern
                { Uu = between u u; Uv = between u v; Vu = between v u; Vv = between v v }
            | _ -> { Uu = line.Strength; Uv = zero; Vu = zero; Vv = zero }
        let species =
            stack.AllLines.Value |> Array.map (Array.map (fun line -> Hyperfine.pole line, strengths line))
        fun detuning ->
            [| for lines in species ->
                   let total (block: Blocks -> Matrix2) =
                       lines
                       |> Array.fold
                           (fun all (pole, strength) -> add all (scale (inverse (detuning - pole)) (block strength)))
                           zero
                   { Uu = total _.Uu; Uv = total _.Uv; Vu = total _.Vu; Vv = total _.Vv } |]

    /// χ of an electronic part and of nuclei, each with its strength. An isotropic χ meets u by (1, cos²θ), and v by
    /// (0, 1). In Maxwell's equations the normal field of π is screened: `screening` is 1/ε.
    let susceptibility
        (form: Form)
        (angle: float)
        (responses: Blocks[])
        (screening: Complex)
        (electronic: Complex, nuclei: (int * float)[])
        : Blocks =
        let resonant (block: Blocks -> Matrix2) =
            if responses.Length = 0 then
                zero
            else
                nuclei |> Array.fold (fun all (kind, s) -> add all (scale (real -s) (block responses[kind]))) zero
        let isotropic (chi: Complex) (factor: Complex) =
            { Uu = diagonal chi (chi * factor * cos angle ** 2.0)
              Uv = zero
              Vu = zero
              Vv = diagonal Complex.Zero chi }
        match form with
        | Form.Scalar -> isotropic (electronic + (resonant _.Uu).A) screening
        | Form.SmallAngle -> { Uu = add (scalar electronic) (resonant _.Uu); Uv = zero; Vu = zero; Vv = zero }
        | Form.WideAngle ->
            let electrons = isotropic electronic Complex.One
            { Uu = add electrons.Uu (resonant _.Uu)
              Uv = resonant _.Uv
              Vu = resonant _.Vu
              Vv = add electrons.Vv (resonant _.Vv) }

    /// ε of a medium, for the scalar form.
    let permittivity (responses: Blocks[]) (medium: Medium) : Complex =
        1.0 + (susceptibility Form.SmallAngle 0.0 responses Complex.One (medium.Chi, medium.Nuclei)).Uu.A

    /// The waves of a medium that run one way: each q/k with the projector on its polarization, and v = ±Y u.
    type private Family = { Waves: (Complex * Matrix2) list; Admittance: Matrix2 }

    /// The root with Re q + Im q > 0: it decays, or else runs on. The tiny loss keeps it from 0 at a critical angle.
    let private root (square: Complex) : Complex =
        decayingRoot (timesI (square + imaginary 1e-24)) * Complex(sqrt 0.5, -sqrt 0.5)

    /// The rounds that bring the waves to 1e-10. The terms that tell down from up are of order χ, against a q that is
    /// at least of order √χ, and is about sin θ well above the critical angle.
    let rounds (stack: OpticalStack) (angle: float) (medium: Medium) : int =
        let peak = 4.0 * float stack.Multipole.Value.Order * Array.sumBy snd medium.Nuclei
        let q2 = sin angle ** 2.0 + medium.Chi.Real
        if peak = 0.0 then
            0
        else
            min 40 (int (ceil (log 1e-10 / log (min 0.5 (0.5 * peak / sqrt (max peak (abs q2)))))) - 1)

    /// With u′ = ±ikQu, for the upper sign downward: Q = ±χ_vu + bY with b = 1 + χ_vv, and then
    /// Q² = b(sin²θ + χ_uu) − d χ_vu ± (χ_vu + d) Q with d = b χ_uv b⁻¹. The last term is small, so Q is found by iteration.
    let private family (chi: Blocks) (angle: float) (count: int) (sign: float) : Family =
        let b = add one chi.Vv
        let overB = invert b
        let d = product [ b; chi.Uv; overB ]
        let steady = subtract (multiply b (add (scalar (real (sin angle ** 2.0))) chi.Uu)) (multiply d chi.Vu)
        let wavesOf (square: Matrix2) =
            [ for value, projector in spectrum square -> root value, projector ]
        let improve (waves: (Complex * Matrix2) list) _ =
            wavesOf (add steady (multiply (scale (real sign) (add chi.Vu d)) (apply id waves)))
        let waves = List.fold improve (wavesOf steady) [ 1..count ]
        { Waves = waves
          Admittance = multiply overB (subtract (apply id waves) (scale (real sign) chi.Vu)) }

    /// The down- and the up-going amplitudes above an interface, from a down-going one below and the up-going X times
    /// it. Névot and Croce damp each two eigenwaves by the momentum that the interface has to give.
    let private acrossInterface
        (area: float)
        (downAbove: Family, upAbove: Family)
        (downBelow: Family, upBelow: Family)
        (x: Matrix2)
        : Matrix2 * Matrix2 =
        let overSum = invert (add downAbove.Admittance upAbove.Admittance)
        let block (into: Family, other: Family) (from: Family) (sign: float) =
            let smooth = multiply overSum (add other.Admittance (scale (real sign) from.Admittance))
            if area = 0.0 then
                smooth
            else
                sum
                    [ for qa, a in into.Waves do
                          for qb, b in from.Waves ->
                              scale
                                  (Complex.Exp(-0.5 * area * (qa - sign * qb) * (qa - sign * qb)))
                                  (product [ a; smooth; b ]) ]
        add (block (downAbove, upAbove) downBelow 1.0) (multiply (block (downAbove, upAbove) upBelow -1.0) x),
        add (block (upAbove, downAbove) downBelow -1.0) (multiply (block (upAbove, downAbove) upBelow 1.0) x)

    /// The plane waves in each slab, for the incoming amplitudes in the columns of a matrix: first in the ambient, as
    /// `OpticalStack.fromSurface` has it, and last in a substrate. `responses` is empty off resonance.
    let solve
        (form: Form)
        (stack: OpticalStack)
        (angle: float)
        (responses: Blocks[])
        (incoming: Matrix2)
        : PlaneWave list[] =
        let slabs = Array.ofList (OpticalStack.fromSurface stack @ Option.toList stack.Substrate)
        let media =
            stack.Media
            |> Array.map (fun medium ->
                lazy
                    (let chi =
                        susceptibility
                            form
                            angle
                            responses
                            (1.0 / permittivity responses medium)
                            (medium.Chi, medium.Nuclei)
                     match (if form = Form.WideAngle then rounds stack angle medium else 0) with
                     | 0 -> let both = family chi angle 0 1.0 in both, both
                     | count -> family chi angle count 1.0, family chi angle count -1.0))
        let families (j: int) = media[slabs[j].Medium].Value
        let phase (j: int) (each: Family) =
            apply (fun q -> expI (q * (stack.WaveNumber * slabs[j].Thickness))) each.Waves
        let last = slabs.Length - 1

        // From the bottom up: X at each slab's bottom, and what a down-going wave there gives in the slab below.
        // Nothing returns from a substrate, and u vanishes on a mirror.
        let reflections, onward =
            Array.create slabs.Length (if stack.Substrate.IsSome then zero else scalar -Complex.One),
            Array.create slabs.Length zero
        for j in last .. -1 .. 1 do
            let down, up = families j
            let x = product [ phase j up; reflections[j]; phase j down ]
            let going, returning =
                acrossInterface ((stack.WaveNumber * slabs[j].Sigma) ** 2.0) (families (j - 1)) (families j) x
            onward[j - 1] <- invert going
            reflections[j - 1] <- multiply returning onward[j - 1]

        // From the top down: the amplitudes themselves.
        (incoming, [| 0..last |])
        ||> Array.mapFold (fun atTop j ->
            let down, up = families j
            let atBottom = multiply (phase j down) atTop
            let waves (each: Family) (isDown: bool) (amplitude: Matrix2) =
                [ for q, projector in each.Waves do
                      let u = multiply projector amplitude
                      { Q = q * stack.WaveNumber
                        IsDown = isDown
                        U = u
                        V = scale (real (if isDown then 1.0 else -1.0)) (multiply each.Admittance u) } ]
            waves down true atTop
            @ (if j = last && stack.Substrate.IsSome then
                   []
               else
                   waves up false (multiply reflections[j] atBottom)),
            multiply onward[j] atBottom)
        |> fst

    /// u at a depth below the top of a slab of this thickness.
    let fieldIn (waves: PlaneWave list) (thickness: float) (depth: float) : Matrix2 =
        sum [ for wave in waves -> scale (expI (wave.Q * (if wave.IsDown then depth else thickness - depth))) wave.U ]
