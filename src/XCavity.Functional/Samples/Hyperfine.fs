namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// How a line couples to light.
type internal Dipole =
    /// Alike for every polarization, with this share of the strength.
    | Scalar of weight: float
    /// The vector d over (σ, π): the line adds d_a* d_b to the 2×2 susceptibility.
    | Polarized of sigma: Complex * pi: Complex

/// One line of a resonance. Position and broadening are in γ.
type internal Line =
    {
        Position: float
        Broadening: float
        Dipole: Dipole
        /// The transition, as "-1/2 → +3/2". Empty for an unsplit site.
        Label: string
    }

/// The lines of a site, from the full hyperfine Hamiltonian of its two states.
module internal Hyperfine =
    let private dotReal (a: float[]) (b: float[]) : float = Array.map2 (*) a b |> Array.sum
    let private normalized (a: float[]) : float[] = Array.map (fun x -> x / sqrt (dotReal a a)) a

    let private cross (a: float[]) (b: float[]) : float[] =
        Array.init 3 (fun i -> a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])

    let private direction (orientation: Orientation option) : float[] =
        match orientation with
        | Some(Along(x, y, z)) -> normalized [| x; y; z |]
        | _ -> [| 0.0; 0.0; 1.0 |]

    /// A right-handed triad around z, with x as near to the hint as it can be.
    let private triad (z: float[]) (hint: Orientation option) : float[][] =
        let near =
            match hint with
            | Some(Along _) -> direction hint
            | _ -> if abs z[0] < 0.9 then [| 1.0; 0.0; 0.0 |] else [| 0.0; 1.0; 0.0 |]

        let y = normalized (cross z near)
        [| cross y z; y; z |]

    /// ⟨j m, 1 q | J m+q⟩ for J = j − 1, j or j + 1.
    let private clebschGordan (j: float) (m: float) (q: int) (total: float) : float =
        let up, down = j + m + float q, j - m - float q

        let sign, square =
            match int (round (total - j)), q with
            | 1, 1 -> 1.0, up * (up + 1.0) / ((2.0 * j + 1.0) * (2.0 * j + 2.0))
            | 1, 0 -> 1.0, (down + 1.0) * (up + 1.0) / ((2.0 * j + 1.0) * (j + 1.0))
            | 1, _ -> 1.0, down * (down + 1.0) / ((2.0 * j + 1.0) * (2.0 * j + 2.0))
            | 0, 1 -> -1.0, up * (down + 1.0) / (2.0 * j * (j + 1.0))
            | 0, 0 -> float (sign m), m * m / (j * (j + 1.0))
            | 0, _ -> 1.0, down * (up + 1.0) / (2.0 * j * (j + 1.0))
            | _, 1 -> 1.0, down * (down + 1.0) / (2.0 * j * (2.0 * j + 1.0))
            | _, 0 -> -1.0, down * up / (j * (2.0 * j + 1.0))
            | _ -> 1.0, (up + 1.0) * up / (2.0 * j * (2.0 * j + 1.0))

        sign * sqrt square

    /// Energies and eigenvectors, over m = −I … I along z, of H = zeeman·I_z + the quadrupole term with these axes.
    let private eigenstates (spin: float) (zeeman: float) (quadrupole: float) (asymmetry: float) (axes: float[][]) =
        let size = int (2.0 * spin) + 1

        let along (axis: float[]) =
            Matrix<Complex>
                .Build.Dense(
                    size,
                    size,
                    fun i j ->
                        let m = float (min i j) - spin

                        if i = j then
                            real (m * axis[2])
                        elif abs (i - j) = 1 then
                            Complex(axis[0], float (j - i) * axis[1])
                            * (0.5 * sqrt (spin * (spin + 1.0) - m * (m + 1.0)))
                        else
                            Complex.Zero
                )

        let squared axis = along(axis).Power 2
        let magnetic = along [| 0.0; 0.0; zeeman |]

        let hamiltonian =
            if spin < 1.0 || quadrupole = 0.0 then
                magnetic
            else
                let shape =
                    squared axes[2] * real 3.0 - Matrix<Complex>.Build.DenseIdentity size * real (spin * (spin + 1.0))
                    + (squared axes[0] - squared axes[1]) * real asymmetry

                magnetic + shape * real (quadrupole / (2.0 * spin * (2.0 * spin - 1.0)))

        // Rounding noise off the diagonal would mix degenerate states that have a good m.
        hamiltonian.CoerceZero(1e-14 * hamiltonian.FrobeniusNorm())

        if hamiltonian.StrictlyLowerTriangle().FrobeniusNorm() = 0.0 then
            Array.init size (fun i ->
                hamiltonian[i, i].Real, Array.init size (fun j -> real (if i = j then 1.0 else 0.0)))
        else
            let solved = ((hamiltonian + hamiltonian.ConjugateTranspose()) * real 0.5).Evd Symmetricity.Hermitian
            Array.init size (fun i -> solved.EigenValues[i].Real, solved.EigenVectors.Column(i).ToArray())

    /// The m that a state holds most of, as "+3/2".
    let private label (state: Complex[]) : string =
        let twice = 2 * (Seq.init state.Length id |> Seq.maxBy (fun i -> abs2 state[i])) - (state.Length - 1)
        (if twice > 0 then "+" else "-") + $"{abs twice}/2"

    /// The site's lines at one field. All vectors are taken into the frame whose z is the quantization axis.
    let private splitLines (isotope: Isotope) (site: Site) : Line list =
        let perVelocity = (Nuclear isotope).PerVelocity
        let magnetic = Site.isMagnetic site
        let lead = if magnetic then site.FieldDirection else site.GradientAxis
        let frame = triad (direction lead) None
        let inFrame (vector: float[]) = frame |> Array.map (dotReal vector)
        let axes = triad (direction site.GradientAxis) site.GradientXAxis |> Array.map inFrame
        let moment (state: NuclearState) = defaultArg state.QuadrupoleMoment 0.0

        let solve (state: NuclearState) (share: float) =
            let zeeman =
                -(defaultArg state.GFactor 0.0) * Constants.NuclearMagneton * site.MagneticField
                / Isotope.linewidth isotope
            eigenstates state.Spin zeeman (share * site.Quadrupole * perVelocity) site.Asymmetry axes

        let groundShare =
            if moment isotope.Excited = 0.0 then
                1.0
            else
                moment isotope.Ground / moment isotope.Excited
        let ig, ie = isotope.Ground.Spin, isotope.Excited.Spin

        // ⟨e|T_q|g⟩ for q = −1, 0, 1.
        let elements (ground: Complex[]) (excited: Complex[]) =
            [| for q in -1 .. 1 ->
                   (Complex.Zero, seq { 0 .. ground.Length - 1 })
                   ||> Seq.fold (fun sum g ->
                       let m = float g - ig
                       let e = int (round (m + float q + ie))
                       if e < 0 || e >= excited.Length then
                           sum
                       else
                           sum + conj excited[e] * ground[g] * clebschGordan ig m q ie)
                   |> (*) (real (sqrt (3.0 * site.Weight / (2.0 * ie + 1.0)))) |]

        // u_q*·h, with u_±1 = ∓(x ± iy)/√2. An M1 line couples to the magnetic field, beam × e.
        let spherical (vector: float[]) =
            let h = inFrame (if isotope.Multipolarity = "M1" then cross [| 0.0; 0.0; 1.0 |] vector else vector)
            [| Complex(h[0], h[1]) / sqrt 2.0; real h[2]; Complex(-h[0], h[1]) / sqrt 2.0 |]

        let toSigma, toPi = spherical [| 1.0; 0.0; 0.0 |], spherical [| 0.0; 1.0; 0.0 |]
        let excitedStates = solve isotope.Excited 1.0

        [ for groundEnergy, ground in solve isotope.Ground groundShare do
              for excitedEnergy, excited in excitedStates do
                  let t = elements ground excited
                  let sigma, pi = dot toSigma t, dot toPi t
                  let weight = if lead = Some Isotropic then Array.sumBy abs2 t / 3.0 else abs2 sigma + abs2 pi

                  if weight > 1e-20 * site.Weight then
                      let larger = if abs2 pi > abs2 sigma * (1.0 + 1e-9) then pi else sigma
                      let phase = conj larger / larger.Magnitude

                      { Position = excitedEnergy - groundEnergy + site.IsomerShift * perVelocity
                        Broadening = float site.Broadening
                        Dipole = if lead = Some Isotropic then Scalar weight else Polarized(sigma * phase, pi * phase)
                        Label = $"{label ground} → {label excited}" } ]

    /// A Gaussian spread of the field as sites on an even grid out to 5σ. From one to the next no line moves more than
    /// a quarter of its width, which keeps the sum within 1e-5 of the integral.
    let private spread (isotope: Isotope) (site: Site) : Site list =
        let reach (state: NuclearState) = abs (defaultArg state.GFactor 0.0) * state.Spin
        let perTesla =
            (reach isotope.Ground + reach isotope.Excited) * Constants.NuclearMagneton
            / Isotope.linewidth isotope
        let half = max 7.0 (ceil (5.0 * site.FieldSpread * perTesla / (0.25 * (1.0 + float site.Broadening))))

        if half > 5000.0 then
            tooLarge
                $"field_spread {show site.FieldSpread} T needs {showCount (2.0 * half)} fields, past the limit of 10,000. Add some broadening."

        let nodes = [ for i in -(int half) .. int half -> 5.0 * float i / half ]
        let total = nodes |> List.sumBy (fun x -> exp (-0.5 * x * x))

        [ for x in nodes ->
              { site with
                  Weight = site.Weight * exp (-0.5 * x * x) / total
                  MagneticField = site.MagneticField + x * site.FieldSpread } ]

    /// All lines that couple to the beam: site by site, and within a site by rising energy.
    let lines (resonance: Resonance) : Line[] =
        [| for site in Resonance.shares resonance do
               match resonance.Transition with
               | Nuclear isotope when Site.isSplit site ->
                   let fields = if site.FieldSpread > 0.0 then spread isotope site else [ site ]
                   yield! fields |> List.collect (splitLines isotope) |> List.sortBy _.Position
               | transition ->
                   { Position = site.IsomerShift * transition.PerVelocity
                     Broadening = float site.Broadening
                     Dipole = Scalar site.Weight
                     Label = "" } |]

    let isPolarized (line: Line) : bool = line.Dipole.IsPolarized

    /// Where the line's response 1/(Δ − pole) diverges.
    let pole (line: Line) : Complex = Complex(line.Position, -0.5 * (1.0 + line.Broadening))

    /// d_a* d_b over (σ, π).
    let strength (line: Line) : Matrix2 =
        match line.Dipole with
        | Scalar weight -> { A = real weight; B = Complex.Zero; C = Complex.Zero; D = real weight }
        | Polarized(sigma, pi) ->
            { A = real (abs2 sigma); B = conj sigma * pi; C = conj pi * sigma; D = real (abs2 pi) }

    /// Σ w/(Δ − pole) over scalar lines, so that χ_res = −S times this.
    let response (lines: Line[]) (detuning: Complex) : Complex =
        (Complex.Zero, lines)
        ||> Array.fold (fun sum line -> sum + (strength line).A / (detuning - pole line))
