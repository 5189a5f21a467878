namespace XCavity.Functional

open System.Numerics
open Incidence

/// The wave at one depth: the field u (electric for σ, magnetic for π) and v = −i u′/(kε), with ε = 1 for σ.
/// Both are continuous, and v = p·u in a downward wave of admittance p = q/(kε).
[<Struct>]
type internal State = { U: Complex; V: Complex }

/// Carries a State upward: the true matrix is M/Scale. The growing exponential of an absorbing layer is kept in Scale,
/// as a decaying one, so nothing overflows however thick the layer is.
[<Struct>]
type internal Transfer = { M: Matrix2; Scale: Complex }

/// Parratt's recursion, carried by the field and its slope in place of their ratio X = (pu − v)/(pu + v). Interfaces
/// then need no step, a critical angle is no special case, and steps multiply, so that a period can be squared.
[<Hot>]
module internal Transfer =
    /// The wave at the top of a half space: a downward one alone, or a node on a mirror.
    let outgoing (wave: Incidence) (substrate: Slab option) : State =
        match substrate with
        | Some substrate ->
            { U = Complex.One
              V = root wave substrate.Medium * inverse (epsilon wave substrate.Medium) }
        | None -> { U = Complex.Zero; V = Complex.One }

    let private lower (c: Complex) (d: Complex) : Transfer =
        { M = { A = Complex.One; B = Complex.Zero; C = c; D = d }; Scale = Complex.One }

    let identity: Transfer = lower Complex.Zero Complex.One

    /// [[cos qd, −i sin(qd)/p], [−ip sin qd, cos qd]], times e^(iqd). It is finite at q = 0, a lossless layer's
    /// critical angle, where Fresnel's coefficients give 0/0. `q` is the medium's root.
    let slab (wave: Incidence) (medium: int) (q: Complex) (thickness: float) : Transfer =
        let length = wave.Stack.WaveNumber * thickness
        let phase = Incidence.phase wave medium q length

        let overQ =
            if abs2 q * length * length < 1e-4 then
                exprel (timesI q * (2.0 * length)) * imaginary -length
            else
                (0.5 - phase * phase * 0.5) * inverse q

        let m = overQ * q
        let diagonal = 1.0 - m

        if wave.IsPi then
            let e = epsilon wave medium
            { M = { A = diagonal; B = overQ * e; C = m * q * inverse e; D = diagonal }
              Scale = phase }
        else
            { M = { A = diagonal; B = overQ; C = m * q; D = diagonal }; Scale = phase }

    /// Névot and Croce multiply r_ij by e^(−2 q_i q_j σ²). That leaves u continuous, and scales v by
    /// (1 + h·p_i/p_j)/(1 + h·p_j/p_i) with h = tanh(q_i q_j σ²).
    let rough (wave: Incidence) (upper: int) (below: int) (sigma: float) : Transfer =
        let qi, qj, area = root wave upper, root wave below, pown (wave.Stack.WaveNumber * sigma) 2
        let x = scaled area (qi * qj)
        let y = if x.Real < 0.0 then -x else x
        let damping = expI (timesI (scaled 2.0 y))
        // tanh(x)/x is the ratio of these two.
        let odd, even =
            if abs2 y < 0.0025 then
                scaled 2.0 (exprel (scaled -2.0 y)), 1.0 + damping
            else
                1.0 - damping, y * (1.0 + damping)
        let ratio = if wave.IsPi then epsilon wave below * inverse (epsilon wave upper) else Complex.One
        let share = scaled area odd
        lower Complex.Zero ((even + qi * qi * share * ratio) * inverse (even + qj * qj * share * inverse ratio))

    /// A sheet of nuclei with a² = k²·S·thickness: the field is continuous, and its slope jumps.
    let sheet (wave: Incidence) (kind: int) (weight: float) : Transfer =
        if wave.Responses.Length = 0 then
            identity
        else
            lower (timesI wave.Responses[kind] * (weight / wave.Stack.WaveNumber)) Complex.One

    /// First `below`, then `above`, rescaled to a size of 1.
    let compose (above: Transfer) (below: Transfer) : Transfer =
        let m = Matrix2.multiply above.M below.M
        let size = 1.0 / (abs1 m.A + abs1 m.D + sqrt (abs1 m.B * abs1 m.C))
        { M = { A = m.A * size; B = m.B * size; C = m.C * size; D = m.D * size }
          Scale = above.Scale * below.Scale * size }

    /// n periods in log n products.
    let rec power (period: Transfer) (count: int) : Transfer =
        if count = 1 then period
        elif count % 2 = 0 then power (compose period period) (count / 2)
        else compose period (power period (count - 1))

    let inline rescaled (u: Complex) (v: Complex) (scale: Complex) : struct (State * Complex) =
        let size = 1.0 / (abs1 u + abs1 v)
        struct ({ U = scaled size u; V = scaled size v }, scaled size scale)

    /// The state above, at a size of 1, and the true size below over the true size above.
    let inline upward (step: Transfer) (state: State) : struct (State * Complex) =
        rescaled (step.M.A * state.U + step.M.B * state.V) (step.M.C * state.U + step.M.D * state.V) step.Scale

    /// The one loop from the substrate up through steps `count` − 1 to 0. It gives the state at the top, and what
    /// `record` makes of each step's index, the states below and above it, and the ratio of their sizes.
    let inline climb
        (count: int, [<InlineIfLambda>] step: int -> Transfer)
        (bottom: State, start: 'Record)
        ([<InlineIfLambda>] record: 'Record -> int -> State -> State -> Complex -> 'Record)
        : struct (State * 'Record) =
        let mutable state = bottom
        let mutable recorded = start
        for i in count - 1 .. -1 .. 0 do
            let struct (above, ratio) = upward (step i) state
            recorded <- record recorded i state above ratio
            state <- above
        struct (state, recorded)

    /// The state below, at a size of 1, and the true size above over the true size below. Not for rough interfaces.
    let inline downward (step: Transfer) (state: State) : struct (State * Complex) =
        rescaled (step.M.D * state.U - step.M.B * state.V) (step.M.A * state.V - step.M.C * state.U) step.Scale

    /// The factor that brings a state in the ambient to an incident amplitude of 1. At θ = 0 the field is 0, so r = −1.
    let unitIncidence (wave: Incidence) (state: State) : Complex =
        let y = ambientAdmittance wave
        if y = 0.0 then Complex.Zero else 2.0 * y / (state.U * y + state.V)
