namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// One excited level: one line of one ensemble.
type Level =
    internal
        { Index: int
          Source: Ensemble
          Line: Line }

    /// Its ensemble, counted from 0 at the top.
    member this.Ensemble: int = this.Index

    /// Its layer in the sample, counted from 0 at the top.
    member this.Layer: int = this.Source.Film

    /// The centroid of its nuclei.
    member this.Depth: float<nm> = this.Source.Depth * 1.0<nm>

    /// Where the line lies without the cavity.
    member this.Position: float<gamma> = (this.Line.Position + this.Source.Shift) * 1.0<gamma>

    /// The magnetic quantum numbers, as "-1/2 → +3/2", or "" for an unsplit line.
    member this.Transition: string = this.Line.Label

/// The artificial atom: r(Δ) = r₀ − i·readoutᵀ (Δ + i/2 − K)⁻¹ drive, with Δ and K in γ.
/// For lines that keep σ and π apart, either polarization sees the same scheme. Drive and readout are then both Ω,
/// and K = Kᵀ, except in the phenomenological model.
[<ReferenceEquality>]
type LevelScheme =
    internal
        {
            Theta: float
            States: Level[]
            R0: Complex
            Rows: Complex[][]
            /// One vector for scalar lines; else one for σ and one for π.
            Drives: Complex[][]
            Readouts: Complex[][]
            /// Whether even unsplit lines have a readout other than their drive, and a K other than Kᵀ.
            HasOwnReadout: bool
            /// t without nuclei and the readout toward the substrate, where the theory has them.
            Forward: (Complex * Complex[]) option
        }

    /// The grazing angle.
    member this.Angle: float<rad> = this.Theta * 1.0<rad>

    /// The same in the unit of an axis: as it was typed, where rounding to 15 digits finds that again.
    member this.AngleInMrad: float<mrad> =
        let typed = float (decimal (this.Theta * 1e3))
        1.0<mrad> * (if typed * 1e-3 = this.Theta then typed else this.Theta * 1e3)

    /// The levels, by ensemble from the top and then by line.
    member this.Levels: Level list = List.ofArray this.States

    /// r₀, the reflection without nuclei.
    member this.Background: Complex = this.R0

    /// The number of levels.
    member this.Count: int = this.Rows.Length

    /// One element of K, in γ, with levels counted from 0.
    member this.Item
        with get (row: int, column: int): Complex = this.Rows[row][column]

    /// A copy of K, in γ. Its diagonal includes each line's position and broadening.
    member this.Coupling: Matrix<Complex> = Matrix<Complex>.Build.DenseOfRowArrays this.Rows

/// A pole of r: r = r₀ + Σ Residue/(Δ − Shift + i·Width/2).
type Pole =
    {
        /// The real part of an eigenvalue of K.
        Shift: float<gamma>
        /// The full width, with the natural one.
        Width: float<gamma>
        /// In γ.
        Residue: Complex
    }

/// What a theory gives before the lines come in: K and Ω between ensembles.
type internal SpatialScheme =
    {
        Reflection: Complex
        Couplings: Complex[][]
        Omega: Complex[]
        /// The readout, where it is not Ω again.
        OmegaOut: Complex[] option
        Onward: (Complex * Complex[]) option
    }

/// What follows from a level scheme, whichever theory made it.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module LevelScheme =
    let internal requireOpen (angle: float) : unit =
        requireAngle angle

        if angle < 1e-100 then
            refuse "A level scheme needs an angle above 0: at θ = 0 no light enters the cavity."

    /// Gives each ensemble its lines: K = K_ll′·(d·d′*) + diag(position − i·broadening/2), driven by Ω·d and read out
    /// by Ω_out·d*. The levels are worked out once, for all angles.
    let internal assembler (stack: OpticalStack) (ensembles: Ensemble[]) : float -> SpatialScheme -> LevelScheme =
        let isPolarized = OpticalStack.isPolarized stack

        let states, dipoles =
            [| for index, ensemble in Array.indexed ensembles do
                   for line in stack.Species.Value[ensemble.Kind] do
                       let level = { Index = index; Source = ensemble; Line = line }

                       let size = real (sqrt line.Strength.A.Real)
                       if Hyperfine.isPolarized line then
                           let sigma, pi = Hyperfine.dipole line
                           level, [| sigma; pi |]
                       elif isPolarized then
                           level, [| size; Complex.Zero |]
                           level, [| Complex.Zero; size |]
                       else
                           level, [| size |] |]
            |> Array.unzip

        let conjugates = dipoles |> Array.map (Array.map conj)
        let bare =
            states |> Array.map (fun level -> Complex(float level.Position, -0.5 * level.Line.Broadening))
        let isPlain =
            states.Length = ensembles.Length
            && not isPolarized
            && bare |> Array.forall (fun x -> x = Complex.Zero)

        let along (vectors: Complex[][]) (values: Complex[]) =
            Array.init (if isPolarized then 2 else 1) (fun channel ->
                states |> Array.mapi (fun i level -> values[level.Index] * vectors[i][channel]))

        fun angle spatial ->
            let omegaOut = defaultArg spatial.OmegaOut spatial.Omega

            let element i j =
                spatial.Couplings[states[i].Index][states[j].Index] * dot dipoles[i] conjugates[j]
                + (if i = j then bare[i] else Complex.Zero)

            { Theta = angle
              States = states
              R0 = spatial.Reflection
              Rows =
                if isPlain then
                    spatial.Couplings
                else
                    Array.init states.Length (fun i -> Array.init states.Length (element i))
              Drives = if isPlain then [| spatial.Omega |] else along dipoles spatial.Omega
              Readouts = if isPlain then [| omegaOut |] else along conjugates omegaOut
              HasOwnReadout = spatial.OmegaOut.IsSome
              Forward =
                if isPlain then spatial.Onward
                elif isPolarized then None
                else spatial.Onward |> Option.map (fun (t, readout) -> t, (along dipoles readout)[0]) }

    let internal isPolarized (scheme: LevelScheme) : bool = scheme.Drives.Length = 2

    let private mix (vectors: Complex[][]) (sigma: Complex) (pi: Complex) : Complex[] =
        Array.map2 (fun s p -> s * sigma + p * pi) vectors[0] vectors[1]

    /// The drive of each level by a polarization: Ω for unsplit lines.
    let drive (polarization: Polarization) (scheme: LevelScheme) : Complex[] =
        if isPolarized scheme then
            mix scheme.Drives polarization.Sigma polarization.Pi
        else
            Array.copy scheme.Drives[0]

    /// How each level radiates into a polarization: for unsplit lines Ω again, or the phenomenological Ω_out.
    let readout (polarization: Polarization) (scheme: LevelScheme) : Complex[] =
        if isPolarized scheme then
            mix scheme.Readouts (conj polarization.Sigma) (conj polarization.Pi)
        else
            Array.copy scheme.Readouts[0]

    /// The background and the readout of one outgoing channel.
    let private channel (scheme: LevelScheme) (incoming: Polarization) (outgoing: Polarization) : Complex * Complex[] =
        let overlap = conj outgoing.Sigma * incoming.Sigma + conj outgoing.Pi * incoming.Pi
        scheme.R0 * overlap,
        readout outgoing scheme |> Array.map (fun x -> if isPolarized scheme then x else x * overlap)

    let internal shiftAt (scheme: LevelScheme) (i: int) (j: int) : Complex =
        (scheme.Rows[i][j] + conj (scheme.Rows[j][i])) * 0.5
    let internal decayAt (scheme: LevelScheme) (i: int) (j: int) : Complex =
        timesI (scheme.Rows[i][j] - conj (scheme.Rows[j][i]))

    /// (K + K†)/2 in γ: collective Lamb shifts and coherent couplings. Real where K = Kᵀ.
    let shift (scheme: LevelScheme) : Matrix<Complex> =
        Matrix<Complex>.Build.Dense(scheme.Rows.Length, scheme.Rows.Length, shiftAt scheme)

    /// i(K − K†) in γ: superradiance and cross decay, without the natural decay. Real where K = Kᵀ.
    let decay (scheme: LevelScheme) : Matrix<Complex> =
        Matrix<Complex>.Build.Dense(scheme.Rows.Length, scheme.Rows.Length, decayAt scheme)

    /// Writes one row of a map: the first output's amplitude, and the intensity of all.
    let private respond
        (scheme: LevelScheme)
        (source: Complex[])
        (outputs: (Complex * Complex[]) list)
        (mesh: Mesh)
        (result: Amplitudes)
        (offset: int)
        : unit =
        let reduced = Resolvent.reduce scheme.Rows source
        let readouts =
            [| for background, vector in outputs -> struct (background, Resolvent.readout reduced vector) |]
        let x = Array.zeroCreate reduced.Basis.Length

        for column in 0 .. mesh.Detunings.Length - 1 do
            Resolvent.solve reduced (Complex(mesh.Detunings[column], 0.5 + mesh.Lift)) x
            let mutable power = 0.0

            for i in readouts.Length - 1 .. -1 .. 0 do
                let struct (background, vector) = readouts[i]
                let r = background - timesI (dot vector x)
                power <- power + abs2 r
                result.Set(offset + column, r, power)

    /// The spectra of a scheme at each angle: one reduction per angle, and no solve per detuning.
    let internal map (work: Work) (schemeAt: float -> LevelScheme) (channels: Channels) (mesh: Mesh) : Amplitudes =
        let result = Amplitudes.Allocate mesh.Count

        Work.iterate work mesh.Angles.Length (fun row ->
            let scheme = schemeAt mesh.Angles[row]
            let outputs = channels.Detected |> List.map (channel scheme channels.Incoming)
            respond scheme (drive channels.Incoming scheme) outputs mesh result (row * mesh.Detunings.Length))

        result

    let private row (scheme: LevelScheme) (detunings: float[]) : Mesh =
        LayerFormalism.requireMesh [| scheme.Theta |] detunings
        { Angles = [| scheme.Theta |]; Detunings = detunings; Lift = 0.0 }

    let internal reflected (channels: Channels) (detunings: float[]) (scheme: LevelScheme) : Amplitudes =
        map Work.serial (fun _ -> scheme) channels (row scheme detunings)

    let internal transmitted (detunings: float[]) (scheme: LevelScheme) : Complex[] =
        match scheme.Forward with
        | None -> unsupported "This scheme has no transmission: split lines and the phenomenological model give r only."
        | Some output ->
            let result = Amplitudes.Allocate detunings.Length
            respond scheme scheme.Drives[0] [ output ] (row scheme detunings) result 0
            result.ToArray()

    /// r(t) = −readoutᵀ exp(−i(K − i/2)t) drive, in each detected channel.
    let internal decayed (work: Work) (channels: Channels) (times: float[]) (scheme: LevelScheme) : Complex[] list =
        let reduced = Resolvent.reduce scheme.Rows (drive channels.Incoming scheme)
        let states = Resolvent.evolve work reduced times

        [ for outgoing in channels.Detected do
              let vector = Resolvent.readout reduced (snd (channel scheme channels.Incoming outgoing))
              states |> Array.map (fun state -> -dot vector state) ]

    let internal requireTimes (times: float[]) : unit =
        for time in times do
            if not (time >= 0.0 && time < 1e30) then
                refuse "Times count from the pulse, so none can be negative."

    /// The seconds of one core that the poles of so many levels take.
    let internal poleSeconds (levels: int) : float = 2e-8 * float levels ** 3.0

    let internal polesOf (work: Work) (channels: Channels) (scheme: LevelScheme) : Pole[] =
        let source, readout =
            drive channels.Incoming scheme, snd (channel scheme channels.Incoming channels.Reported)
        let schur = Eigen.decompose work scheme.Rows [| source |] [| readout |]
        let values, weights = Eigen.values schur, Eigen.residues schur
        // The weights sum to readout·drive. Where they are far larger, they cancel, and have lost their digits.
        let isSound =
            Array.sumBy abs1 weights <= 1e7 * sqrt (Array.sumBy abs2 source * Array.sumBy abs2 readout)
        if not isSound then
            refuse
                "The scheme is at an exceptional point, where poles merge and have no residues. Spectra and time responses still work."

        Array.init values.Length (fun i ->
            { Shift = values[i].Real * 1.0<gamma>
              Width = (1.0 - 2.0 * values[i].Imaginary) * 1.0<gamma>
              Residue = -timesI weights[i] })
        |> Array.sortByDescending _.Width

    /// r at each detuning, from one polarization into another.
    let reflectionBetween
        (incoming: Polarization)
        (outgoing: Polarization)
        (detunings: float<gamma>[])
        (scheme: LevelScheme)
        : Result<Complex[], InputError> =
        attempt (fun () ->
            (reflected { Incoming = incoming; Analyzer = Some outgoing } (plain detunings) scheme).ToArray())

    /// r at each detuning, from σ into σ.
    let reflection (detunings: float<gamma>[]) (scheme: LevelScheme) : Result<Complex[], InputError> =
        reflectionBetween Polarization.sigma Polarization.sigma detunings scheme

    /// t at the top of the substrate at each detuning, for lines that keep σ and π apart.
    let transmission (detunings: float<gamma>[]) (scheme: LevelScheme) : Result<Complex[], InputError> =
        attempt (fun () -> transmitted (plain detunings) scheme)

    /// r(t) per lifetime after a short pulse, from σ into σ. It holds at exceptional points too.
    let timeResponse (times: float<tau>[]) (scheme: LevelScheme) : Result<Complex[], InputError> =
        attempt (fun () ->
            requireTimes (plain times)
            (decayed Work.serial Channels.Sigma (plain times) scheme).Head)

    /// The poles of r from one polarization into another, widest first.
    let polesBetween
        (incoming: Polarization)
        (outgoing: Polarization)
        (scheme: LevelScheme)
        : Result<Pole[], InputError> =
        attempt (fun () -> polesOf Work.serial { Incoming = incoming; Analyzer = Some outgoing } scheme)

    /// The poles of r from σ into σ, widest first.
    let poles (scheme: LevelScheme) : Result<Pole[], InputError> =
        polesBetween Polarization.sigma Polarization.sigma scheme
