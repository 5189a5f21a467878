namespace XCavity.Functional

open System
open System.Numerics

/// A mode set in the box that spans a stack's slabs, with all that does not depend on the angle.
type internal ModeBox =
    {
        Stack: OpticalStack
        Modes: int[]
        Length: float
        Section: Section
        /// The medium, top and thickness of each slab, with depths counted from the top of the box.
        Cells: (int * float * float)[]
        /// κ_λ = πλ/L.
        Wavenumbers: float[]
        /// φ_λ and its slope at each node: `[node][mode]`.
        Values: float[][]
        Slopes: float[][]
    }

/// The exact Green's function and the scattering states, projected on the modes.
type internal Projection =
    {
        Waves: Waves
        /// Γ_λλ′ = ∫∫ φ_λ G φ_λ′.
        Gamma: Complex[][]
        /// P_λ1 = ∫ φ_λ E/√(2q₀).
        Entry: Complex[]
        /// ∫ G(z, z′) φ_λ(z′) dz′ at the top of the substrate.
        Exit: Complex[]
    }

/// The projection in closed form, slab by slab.
/// F_λ = ∫ G φ_λ obeys F″ + q²F = −φ_λ, so by Green's identity every integral over a slab is a boundary term over
/// q² − κ_λ². Those terms are bounded however thick and opaque the slab is. Where q nears κ_λ, which at most one mode
/// does, the same integrals are taken as divided differences of exp.
module internal ModeProjection =
    let box (stack: OpticalStack) (modes: int[]) : ModeBox =
        let length, section = OpticalStack.thickness stack, Chain.cut stack [||] (fun _ -> None)

        if length < 1e-6 then
            refuse "Few-mode theory needs layers between the surface and the substrate, and this sample has none."

        let slabs = stack.Slabs |> Array.filter (fun slab -> slab.Thickness > 0.0)
        requirePointsInMemory (10.0 * float slabs.Length * float modes.Length)
        let nodes = slabs |> Array.scan (fun z slab -> z + slab.Thickness) 0.0
        let wavenumbers = modes |> Array.map (fun mode -> Math.PI * float mode / length)

        { Stack = stack
          Modes = modes
          Length = length
          Section = section
          Cells = slabs |> Array.mapi (fun i slab -> slab.Medium, nodes[i], slab.Thickness)
          Wavenumbers = wavenumbers
          Values = nodes |> Array.map (fun z -> modes |> Array.map (fun mode -> Modes.value length mode z))
          Slopes =
            nodes
            |> Array.map (fun z ->
                modes
                |> Array.mapi (fun m mode ->
                    sqrt (2.0 / length) * wavenumbers[m] * Double.CosPi(float mode * z / length))) }

    /// φ_λ at a depth of the sample, for each mode.
    let shapes (box: ModeBox) (depth: float) : float[] =
        box.Modes |> Array.map (fun mode -> Modes.value box.Length mode (depth - box.Stack.Top))

    /// ω_λ² = κ_λ² − k² ∫ φ_λ² χ dz.
    let frequencies (box: ModeBox) : Complex[] =
        box.Modes
        |> Array.mapi (fun m mode ->
            (real (box.Wavenumbers[m] ** 2.0), box.Cells)
            ||> Array.fold (fun sum (medium, top, height) ->
                let share = Modes.moment box.Length top height 0 - Modes.moment box.Length top height (2 * mode)
                sum - box.Stack.Media[medium].Chi * (box.Stack.WaveNumber * box.Stack.WaveNumber * share))
            |> Complex.Sqrt)

    /// For the mode that a slab's q is near: ∫ φ cos qs, ∫ φ sin(qs)/q, and ∫ φ p for the p″ + q²p = −φ that starts at rest.
    let private nearIntegrals
        (q: Complex)
        (kappa: float)
        (height: float)
        (value: float)
        (slope: float)
        : struct (Complex * Complex * Complex) =
        let parts =
            [| kappa, Complex(0.5 * value, -0.5 * slope / kappa)
               -kappa, Complex(0.5 * value, 0.5 * slope / kappa) |]
        let over (term: float -> Complex) =
            (Complex.Zero, parts) ||> Array.fold (fun sum (k, c) -> sum + c * term k)
        let single (q: Complex) = over (fun k -> exprel (timesI (q + k) * height)) * height
        let nested (q: Complex) =
            over (fun a -> over (fun b -> expDifference2 (timesI (q + a) * height) (imaginary ((a + b) * height))))
            * (height * height)
        struct ((single q + single -q) * 0.5,
                (single q - single -q) / timesI (2.0 * q),
                (nested -q - nested q) / timesI (2.0 * q))

    /// One slab at one angle: 1/(q² − κ²) for each mode, with 0 for the near one, whose integrals stand beside it.
    type private Cell = { Weights: Complex[]; Near: int; Cosine: Complex; Sine: Complex; Forced: Complex }

    let private cell (box: ModeBox) (wave: Incidence) (j: int) : Cell =
        let medium, _, height = box.Cells[j]
        let k = box.Stack.WaveNumber
        let square = (wave.Normal * wave.Normal + Incidence.chi wave medium) * (k * k)
        let isNear (kappa: float) =
            abs1 (square - kappa * kappa) < 0.1 * kappa * Math.PI / box.Length
        let weights =
            box.Wavenumbers
            |> Array.map (fun kappa -> if isNear kappa then Complex.Zero else inverse (square - kappa * kappa))

        match Array.tryFindIndex isNear box.Wavenumbers with
        | None ->
            { Weights = weights
              Near = -1
              Cosine = Complex.Zero
              Sine = Complex.Zero
              Forced = Complex.Zero }
        | Some m ->
            let struct (cosine, sine, forced) =
                nearIntegrals (decayingRoot square) box.Wavenumbers[m] height (box.Values[j][m]) (box.Slopes[j][m])
            { Weights = weights; Near = m; Cosine = cosine; Sine = sine; Forced = forced }

    /// Adds ∫ φ_λ F_λ′ over slab j to the upper triangle of Γ. `fields[node]` and `slopes[node]` hold F and F′.
    let private addSlab
        (box: ModeBox)
        (cell: Cell)
        (j: int)
        (fields: Complex[][])
        (slopes: Complex[][])
        (gamma: Complex[][])
        : unit =
        let _, top, height = box.Cells[j]
        let modes = box.Modes
        let moments = Array.init (2 * Array.last modes + 1) (Modes.moment box.Length top height)
        let f0, f1, s0, s1 = fields[j], fields[j + 1], slopes[j], slopes[j + 1]

        for a in 0 .. modes.Length - 1 do
            let row, weight = gamma[a], cell.Weights[a]
            let v0, v1, d0, d1 = box.Values[j][a], box.Values[j + 1][a], box.Slopes[j][a], box.Slopes[j + 1][a]

            for b in a .. modes.Length - 1 do
                let xi = moments[modes[b] - modes[a]] - moments[modes[b] + modes[a]]

                if a <> cell.Near then
                    row[b] <- row[b] + weight * (s0[b] * v0 - f0[b] * d0 - s1[b] * v1 + f1[b] * d1 - xi)
                else
                    let w = cell.Weights[b]
                    let free = cell.Cosine * (f0[b] + w * box.Values[j][b]) + cell.Sine * (s0[b] + w * box.Slopes[j][b])
                    row[b] <- row[b] + free + (if a = b then cell.Forced else -w * xi)

    let project (box: ModeBox) (angle: float) : Projection =
        let wave = Incidence.create box.Stack false angle
        let waves = Waves.solve wave box.Section
        let count, last = box.Modes.Length, box.Cells.Length
        let cells = Array.init last (cell box wave)
        let slope (state: State) = timesI state.V * box.Stack.WaveNumber

        // ∫ φ_λ Y over slab j, for a free wave Y with these states, at these sizes, on its top and its bottom.
        let integral j m (above: State) (aboveSize: Complex) (below: State) (belowSize: Complex) =
            if m = cells[j].Near then
                aboveSize * (cells[j].Cosine * above.U + cells[j].Sine * slope above)
            else
                cells[j].Weights[m]
                * (aboveSize * (slope above * box.Values[j][m] - above.U * box.Slopes[j][m])
                   - belowSize * (slope below * box.Values[j + 1][m] - below.U * box.Slopes[j + 1][m]))

        // ∫ φU over all above a node and ∫ φE over all below it, each relative to the wave's size at that node.
        let fromAbove, fromBelow =
            Array.create (last + 1) (Array.zeroCreate count), Array.create (last + 1) (Array.zeroCreate count)

        for j in 0 .. last - 1 do
            let i, up, down = last - 1 - j, waves.UpRatio[j], waves.DownRatio[last - 1 - j]
            fromAbove[j + 1] <-
                fromAbove[j]
                |> Array.mapi (fun m sum -> sum * up + integral j m waves.Up[j] up waves.Up[j + 1] Complex.One)
            fromBelow[i] <-
                fromBelow[i + 1]
                |> Array.mapi (fun m sum -> sum * down + integral i m waves.Down[i] Complex.One waves.Down[i + 1] down)

        let atNodes (part: State -> Complex) =
            Array.init (last + 1) (fun i ->
                let scale = Waves.overWronskian waves i
                let e, u = scale * part waves.Down[i], scale * part waves.Up[i]
                Array.map2 (fun above below -> e * above + u * below) fromAbove[i] fromBelow[i])

        let fields, slopes = atNodes _.U, atNodes slope
        let gamma = Array.init count (fun _ -> Array.zeroCreate count)

        for j in 0 .. last - 1 do
            addSlab box cells[j] j fields slopes gamma

        for a in 0 .. count - 1 do
            for b in 0 .. a - 1 do
                gamma[a][b] <- gamma[b][a]

        let entry =
            if wave.Normal = 0.0 then
                Complex.Zero
            else
                waves.Amplitude / sqrt (2.0 * box.Stack.WaveNumber * wave.Normal)

        { Waves = waves
          Gamma = gamma
          Entry = fromBelow[0] |> Array.map (fun x -> x * entry)
          Exit = fields[last] |> Array.map (fun x -> x * Incidence.toSubstrate wave) }

    /// t of the empty cavity.
    let transmission (projection: Projection) : Complex =
        Array.last (Waves.field projection.Waves) * Incidence.toSubstrate projection.Waves.Wave

    /// The scheme of emitters whose couplings to the modes are the rows of B: K = g D⁻¹ gᵀ = −B Γ Bᵀ and
    /// Ω = √(2π) g D⁻¹ W = B P. The roots of ω_λ have cancelled, and Γ is never inverted.
    let scheme (projection: Projection) (rows: float[][]) : SpatialScheme =
        let wave = projection.Waves.Wave
        let root = imaginary -(sqrt (2.0 * wave.Stack.WaveNumber * wave.Normal))

        { Reflection = projection.Waves.Reflection
          Couplings =
            rows
            |> Array.map (fun row ->
                let coupled = projection.Gamma |> Array.map (weightedSum row)
                rows |> Array.map (fun other -> -weightedSum other coupled))
          Omega = rows |> Array.map (fun row -> weightedSum row projection.Entry)
          OmegaOut = None
          Onward = Some(transmission projection, rows |> Array.map (fun row -> weightedSum row projection.Exit * root)) }
