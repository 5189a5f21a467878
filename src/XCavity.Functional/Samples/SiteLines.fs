namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// A pole of a site's response, in γ, and its tensor: it adds emits ⊗ absorbs/(Δ − pole), over the components about
/// the normal. For a line between two eigenstates, the one is the other's conjugate.
type internal Resonator =
    {
        Shift: float
        /// On top of the site's own width.
        Damping: float
        Emits: Complex[]
        Absorbs: Complex[]
        Name: string
    }

/// The lines of one site with sharp parameters, from the full hyperfine Hamiltonian of its two states.
module internal SiteLines =
    let private build = Matrix<Complex>.Build

    let private direction (orientation: Orientation option) : float[] =
        match orientation with
        | Some(Along(x, y, z)) -> Vectors.normalized [| x; y; z |]
        | _ -> [| 0.0; 0.0; 1.0 |]

    /// A right-handed triad around z, with x as near to the hint as it can be.
    let private triad (z: float[]) (hint: Orientation option) : float[][] =
        let near =
            match hint with
            | Some(Along _) -> direction hint
            | _ -> if abs z[0] < 0.9 then [| 1.0; 0.0; 0.0 |] else [| 0.0; 1.0; 0.0 |]
        let y = Vectors.normalized (Vectors.cross z near)
        [| Vectors.cross y z; y; z |]

    /// The spin along an axis, over m = −I … I.
    let private spinAlong (spin: float) (axis: float[]) : Matrix<Complex> =
        let element (i: int) (j: int) =
            let m = float (min i j) - spin
            if i = j then
                real (m * axis[2])
            elif abs (i - j) = 1 then
                Complex(axis[0], float (j - i) * axis[1]) * (0.5 * sqrt (spin * (spin + 1.0) - m * (m + 1.0)))
            else
                Complex.Zero
        build.Dense(int (2.0 * spin) + 1, int (2.0 * spin) + 1, element)

    /// H = zeeman·I_z + quadrupole/(2I(2I − 1))·(3I_z′² − I(I + 1) + η(I_x′² − I_y′²)), with the gradient's axes.
    let private hamiltonian
        (spin: float)
        (zeeman: float)
        (quadrupole: float)
        (asymmetry: float)
        (axes: float[][])
        : Matrix<Complex> =
        let magnetic = spinAlong spin [| 0.0; 0.0; zeeman |]
        if spin < 1.0 || quadrupole = 0.0 then
            magnetic
        else
            let squared (axis: int) = (spinAlong spin axes[axis]).Power 2
            let shape =
                squared 2 * real 3.0 - build.DenseIdentity magnetic.RowCount * real (spin * (spin + 1.0))
                + (squared 0 - squared 1) * real asymmetry
            magnetic + shape * real (quadrupole / (2.0 * spin * (2.0 * spin - 1.0)))

    let private eigenstates (h: Matrix<Complex>) : (float * Complex[])[] =
        // Rounding noise off the diagonal would mix degenerate states that have a good m.
        h.CoerceZero(1e-14 * h.FrobeniusNorm())
        if h.StrictlyLowerTriangle().FrobeniusNorm() = 0.0 then
            Array.init h.RowCount (fun i ->
                h[i, i].Real, Array.init h.RowCount (fun j -> real (if i = j then 1.0 else 0.0)))
        else
            let solved = ((h + h.ConjugateTranspose()) * real 0.5).Evd Symmetricity.Hermitian
            Array.init h.RowCount (fun i -> solved.EigenValues[i].Real, solved.EigenVectors.Column(i).ToArray())

    /// The m that a state holds most of, as "+3/2".
    let private label (state: Complex[]) : string =
        let twice = 2 * (Seq.init state.Length id |> Seq.maxBy (fun i -> abs2 state[i])) - (state.Length - 1)
        (if twice > 0 then "+" else "-") + $"{abs twice}/2"

    /// √((2L + 1)/(2I_e + 1))·⟨m_e|T_q|m_g⟩ for each q, over the pairs (m_e, m_g) with m_g fastest.
    let private transitions (isotope: Isotope) (multipole: Multipole) : Complex[][] =
        let ig, ie, order = isotope.Ground.Spin, isotope.Excited.Spin, float multipole.Order
        [| for q in -order .. order ->
               [| for me in -ie .. ie do
                      for mg in -ig .. ig ->
                          if me = mg + q then
                              real (
                                  sqrt ((2.0 * order + 1.0) / (2.0 * ie + 1.0))
                                  * Multipole.clebschGordan (ig, mg) (order, q) ie
                              )
                          else
                              Complex.Zero |] |]

    /// Each pair of eigenstates is a line.
    let private fixedField
        (ground: Matrix<Complex>, excited: Matrix<Complex>)
        (elements: Complex[][])
        : Resonator list =
        let upper = eigenstates excited
        [ for groundEnergy, g in eigenstates ground do
              for excitedEnergy, e in upper do
                  let pair = Array.init (e.Length * g.Length) (fun i -> conj e[i / g.Length] * g[i % g.Length])
                  let tensor = elements |> Array.map (dot pair)
                  { Shift = excitedEnergy - groundEnergy
                    Damping = 0.0
                    Emits = Array.map conj tensor
                    Absorbs = tensor
                    Name = $"{label g} → {label e}" } ]

    /// Blume's model: the field jumps between B and −B at a rate W each way, in γ. With 𝓛_± = H_e ⊗ 1 − 1 ⊗ H_gᵀ, the
    /// response is v†(Δ + i/2 − 𝓛)⁻¹v for 𝓛 = [[𝓛_+ − iW, iW], [iW, 𝓛_− − iW]], and its poles stand for the lines.
    let private jumpingField
        (rate: float)
        (states: float -> Matrix<Complex> * Matrix<Complex>)
        (elements: Complex[][])
        : Resonator list =
        let liouvillian (sign: float) =
            let ground, excited = states sign
            excited.KroneckerProduct(build.DenseIdentity ground.RowCount)
            - build.DenseIdentity(excited.RowCount).KroneckerProduct(ground.Transpose())
        let v = elements |> Array.map (fun d -> Array.append d d |> Array.map (fun x -> x / sqrt 2.0))
        let poles (w: float) =
            let jump = build.DenseIdentity elements[0].Length * imaginary w
            let whole =
                build.DenseOfMatrixArray(
                    array2D [ [ liouvillian 1.0 - jump; jump ]; [ jump; liouvillian -1.0 - jump ] ]
                )
            let schur = Eigen.decompose Work.serial (whole.ToRowArrays()) v (Array.map (Array.map conj) v)
            [ for value, (left, right) in Array.zip (Eigen.values schur) (Eigen.factors schur) ->
                  { Shift = value.Real
                    Damping = max 0.0 (-2.0 * value.Imaginary)
                    Emits = left
                    Absorbs = right
                    Name = "relaxing" } ]
        // Where two lines collapse, their poles merge and their residues diverge. A rate a millionth off parts them.
        let isSound =
            List.forall (fun (line: Resonator) -> Array.sumBy abs1 line.Emits * Array.sumBy abs1 line.Absorbs < 1e4)
        [ 1.0; 1.0 + 1e-6; 1.0 + 1e-4 ]
        |> Seq.map (fun nudge -> poles (nudge * rate))
        |> Seq.tryFind isSound
        |> Option.defaultWith (fun () ->
            notConverged "The relaxing lines cannot be told apart at this rate. Change relaxation a little.")

    /// The lines of a site of weight 1 without its isomer shift, for a rate of relaxation in γ. The states are found
    /// in the frame whose z is the field, or else the gradient's axis.
    let ofSite (isotope: Isotope) (multipole: Multipole) : float -> Site -> Resonator list =
        let elements = transitions isotope multipole
        let moment (state: NuclearState) = defaultArg state.QuadrupoleMoment 0.0
        let groundShare =
            if moment isotope.Excited = 0.0 then
                1.0
            else
                moment isotope.Ground / moment isotope.Excited
        fun rate site ->
            let frame =
                triad (direction (if Site.isMagnetic site then site.FieldDirection else site.GradientAxis)) None
            let axes =
                triad (direction site.GradientAxis) site.GradientXAxis
                |> Array.map (fun axis -> frame |> Array.map (Vectors.inner axis))
            let state (sign: float) (nucleus: NuclearState) (share: float) =
                let zeeman =
                    -sign * defaultArg nucleus.GFactor 0.0 * Constants.NuclearMagneton * site.MagneticField
                    / Isotope.linewidth isotope
                hamiltonian
                    nucleus.Spin
                    zeeman
                    (share * site.Quadrupole * (Nuclear isotope).PerVelocity)
                    site.Asymmetry
                    axes
            let states (sign: float) =
                state sign isotope.Ground groundShare, state sign isotope.Excited 1.0
            let turn = Multipole.fromFrame multipole frame
            [ for line in (if rate > 0.0 then jumpingField rate states elements else fixedField (states 1.0) elements) ->
                  { line with
                      Emits = line.Emits |> Array.map conj |> turn |> Array.map conj
                      Absorbs = turn line.Absorbs } ]
