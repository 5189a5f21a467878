namespace XCavity.Functional

open MathNet.Numerics.Integration

/// How the nuclei vary with the depth in the sample.
[<NoEquality; NoComparison>]
type DepthProfile =
    {
        /// A factor, 0 or more, on the resonant layers' own density.
        Density: float<nm> -> float
        /// Added to the resonance frequency.
        Detuning: float<nm> -> float<gamma>
    }

/// Thick layers as a continuum. Each function gives ensembles and, for each, its row of couplings B to the modes.
module internal Continuum =
    /// a_l φ_λ(z_l), which is g without its factor 1/√(2ω_λ).
    let thin (box: ModeBox) (ensembles: Ensemble[]) : Ensemble[] * float[][] =
        ensembles,
        ensembles
        |> Array.map (fun ensemble ->
            ModeProjection.shapes box ensemble.Depth |> Array.map ((*) (sqrt ensemble.Weight)))

    /// Rows B with BᵀB = M, by Cholesky's method with pivoting, which stops at the rank of M.
    let private factor (size: int) (element: int -> int -> float) : float[][] =
        let left = Array.init size (fun i -> element i i)
        let noise, rows = 1e-14 * Array.max left, ResizeArray<float[]>()

        while rows.Count < size && Array.max left > noise do
            let pivot = System.Array.IndexOf(left, Array.max left)
            let row = Array.init size (element pivot)

            for earlier in rows do
                for i in 0 .. size - 1 do
                    row[i] <- row[i] - earlier[pivot] * earlier[i]

            let root = sqrt left[pivot]

            for i in 0 .. size - 1 do
                row[i] <- row[i] / root
                left[i] <- if i = pivot then 0.0 else left[i] - row[i] * row[i]

            rows.Add row

        rows.ToArray()

    /// The continuum enters D_int only through M = k² Σ S Ξ, one matrix per species. So it equals a few effective
    /// ensembles with BᵀB = M: at most as many as modes, and far fewer for thin layers.
    let exact (box: ModeBox) : Ensemble[] * float[][] =
        let stack, modes = box.Stack, box.Modes

        [| for kind, deposits in stack.Deposits.Value |> Array.groupBy _.Kind do
               let pieces = deposits |> Array.collect _.Pieces

               let moments =
                   Array.init (2 * Array.last modes + 1) (fun m ->
                       pieces
                       |> Array.sumBy (fun (top, height, strength) ->
                           stack.WaveNumber
                           * stack.WaveNumber
                           * strength
                           * Modes.moment box.Length (top - stack.Top) height m))

               for row in
                   factor modes.Length (fun a b -> moments[abs (modes[a] - modes[b])] - moments[modes[a] + modes[b]]) ->
                   { Film = deposits[0].Film
                     Kind = kind
                     Depth = deposits[0].Centre
                     Weight = 0.0
                     Shift = 0.0 },
                   row |]
        |> Array.unzip

    /// A density or frequency that varies has no closed Ξ. Gauss-Legendre nodes, dense enough for the highest mode and
    /// for the change of frequency, stand in for the integral.
    let varying (box: ModeBox) (profile: DepthProfile) : Ensemble[] * float[][] =
        let shiftAt (z: float) =
            let shift = float (profile.Detuning(z * 1.0<nm>))
            requireFinite $"The profile's detuning at {show z} nm" shift
            shift

        let nodes (deposit: Deposit) (top: float, height: float, strength: float) =
            let swing =
                linspace top (top + height) 17
                |> Array.map shiftAt
                |> Array.pairwise
                |> Array.sumBy (fun (a, b) -> abs (a - b))
            let wanted =
                2.0
                + 2.0 * float (Array.last box.Modes) * height / box.Length
                + 8.0 * swing
                + 14.0 / float deposit.Pieces.Length
            Ensembles.requireLevels "The depth profile" wanted
            let rule = GaussLegendreRule(top, top + height, int wanted)

            Array.init rule.Order (fun i ->
                let z = rule.GetAbscissa i
                let density = profile.Density(z * 1.0<nm>)
                requireNonNegative $"The profile's density at {show z} nm" density
                { Film = deposit.Film
                  Kind = deposit.Kind
                  Depth = z
                  Weight = box.Stack.WaveNumber ** 2.0 * strength * density * rule.GetWeight i
                  Shift = shiftAt z })

        thin
            box
            (box.Stack.Deposits.Value
             |> Array.collect (fun deposit -> Array.collect (nodes deposit) deposit.Pieces))

    /// k√S(z) φ_λ(z) at each depth, which is 0 outside the resonant layers.
    let density (box: ModeBox) (depths: float[]) : float[][] =
        let pieces = box.Stack.Deposits.Value |> Array.collect _.Pieces

        depths
        |> Array.map (fun z ->
            let strength =
                pieces
                |> Array.sumBy (fun (top, height, strength) -> if z >= top && z < top + height then strength else 0.0)
            ModeProjection.shapes box z |> Array.map ((*) (box.Stack.WaveNumber * sqrt strength)))
