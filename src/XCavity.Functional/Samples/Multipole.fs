namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics

/// Vectors over the sample's axes (σ, normal, beam), which are right-handed.
module internal Vectors =
    let inner (a: float[]) (b: float[]) : float = Array.map2 (*) a b |> Array.sum
    let normalized (a: float[]) : float[] = Array.map (fun x -> x / sqrt (inner a a)) a

    let cross (a: float[]) (b: float[]) : float[] =
        Array.init 3 (fun i -> a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])

/// The radiation of a transition: of order L = 1 or 2, and magnetic or electric.
type internal Multipole = { Order: int; IsMagnetic: bool }

/// A line couples to light through a tensor of rank L, which has 2L + 1 spherical components. They are kept about the
/// surface normal, so that turning a site in the plane only changes their phases.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Multipole =
    /// None for a mix of multipoles. An electronic line is an electric dipole.
    let tryOf (transition: Transition) : Multipole option =
        match transition with
        | Electronic _ -> Some { Order = 1; IsMagnetic = false }
        | Nuclear isotope ->
            match List.ofSeq isotope.Multipolarity with
            | [ kind; order ] -> Some { Order = int order - int '0'; IsMagnetic = (kind = 'M') }
            | _ -> None

    /// ⟨j₁ m₁, j₂ m₂ | j m₁+m₂⟩, by Racah's sum.
    let clebschGordan (j1: float, m1: float) (j2: float, m2: float) (j: float) : float =
        let factorials (values: float list) =
            values |> List.fold (fun all x -> all * SpecialFunctions.Factorial(int (round x))) 1.0
        let m = m1 + m2
        if abs m > j || abs m1 > j1 || abs m2 > j2 then
            0.0
        else
            let term (k: float) =
                (-1.0) ** k
                / factorials [ k; j1 + j2 - j - k; j1 - m1 - k; j2 + m2 - k; j - j2 + m1 + k; j - j1 - m2 + k ]
            let first, last = List.max [ 0.0; j2 - j - m1; j1 - j + m2 ], List.min [ j1 + j2 - j; j1 - m1; j2 + m2 ]
            let triangle = factorials [ j + j1 - j2; j - j1 + j2; j1 + j2 - j ] / factorials [ j1 + j2 + j + 1.0 ]
            sqrt ((2.0 * j + 1.0) * triangle * factorials [ j + m; j - m; j1 - m1; j1 + m1; j2 - m2; j2 + m2 ])
            * List.sumBy term [ first..last ]

    /// u_q for q = −1, 0, 1, with u_±1 = ∓(x ± iy)/√2 and u_0 = z of a right-handed frame.
    let private basis (frame: float[][]) : Complex[][] =
        let circular (sign: float) =
            Array.map2 (fun x y -> Complex(-sign * x, -y) / sqrt 2.0) frame[0] frame[1]
        [| circular -1.0; Array.map real frame[2]; circular 1.0 |]

    let private aboutNormal: Complex[][] =
        basis [| [| 0.0; 0.0; 1.0 |]; [| 1.0; 0.0; 0.0 |]; [| 0.0; 1.0; 0.0 |] |]

    /// u_q*·v.
    let private spherical (units: Complex[][]) (v: Complex[]) : Complex[] =
        units |> Array.map (fun u -> dot (Array.map conj u) v)

    /// ⟨1 p, 1 q | 2 p+q⟩, with p and q counted from −1.
    let private ofTwo: float[,] =
        Array2D.init 3 3 (fun p q -> clebschGordan (1.0, float (p - 1)) (1.0, float (q - 1)) 2.0)

    /// The part of rank 2 of a product whose factors have the components p and q.
    let private coupled (product: int -> int -> Complex) : Complex[] =
        Array.init 5 (fun m ->
            [ max 0 (m - 2) .. min 2 m ]
            |> List.fold (fun sum p -> sum + ofTwo[p, m - p] * product p (m - p)) Complex.Zero)

    /// Takes a tensor's components in a frame to those about the normal. It is Wigner's matrix for that turn.
    let fromFrame (multipole: Multipole) (frame: float[][]) : Complex[] -> Complex[] =
        let vectors = aboutNormal |> Array.map (spherical (basis frame))
        let rows =
            if multipole.Order = 1 then
                vectors
            else
                let pairs = Array2D.init 3 3 (fun a b -> coupled (fun p q -> vectors[a][p] * vectors[b][q]))
                Array.init 5 (fun q -> coupled (fun a b -> pairs[a, b][q])) |> Array.transpose
        fun tensor -> rows |> Array.map (dot tensor)

    /// How a plane wave meets each component, for its polarizations σ and π: a line's d is the product of these with
    /// its tensor. The wave runs down at a positive angle in rad, and up at a negative one.
    let ofWave (multipole: Multipole) (angle: float) : Complex[][] =
        let k, sigma = [| 0.0; -sin angle; cos angle |], [| 1.0; 0.0; 0.0 |]
        let components = Array.map real >> spherical aboutNormal
        [| for e in [ sigma; Vectors.cross k sigma ] ->
               // A magnetic multipole couples to the magnetic field, and a quadrupole to the field's gradient along k.
               let h = components (if multipole.IsMagnetic then Vectors.cross k e else e)
               if multipole.Order = 1 then
                   h
               else
                   coupled (fun p q -> sqrt 2.0 * h[p] * (components k)[q]) |]
