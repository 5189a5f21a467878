namespace XCavity.Functional

open System.Numerics

/// A 2×2 matrix [[A, B], [C, D]].
[<Struct>]
type internal Matrix2 = { A: Complex; B: Complex; C: Complex; D: Complex }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Matrix2 =
    /// x times the unit matrix.
    let scalar (x: Complex) : Matrix2 = { A = x; B = Complex.Zero; C = Complex.Zero; D = x }

    let add (x: Matrix2) (y: Matrix2) : Matrix2 =
        { A = x.A + y.A; B = x.B + y.B; C = x.C + y.C; D = x.D + y.D }

    let subtract (x: Matrix2) (y: Matrix2) : Matrix2 =
        { A = x.A - y.A; B = x.B - y.B; C = x.C - y.C; D = x.D - y.D }

    let scale (factor: Complex) (x: Matrix2) : Matrix2 =
        { A = factor * x.A; B = factor * x.B; C = factor * x.C; D = factor * x.D }

    let sum (terms: Matrix2 seq) : Matrix2 = Seq.fold add (scalar Complex.Zero) terms

    let inline multiply (x: Matrix2) (y: Matrix2) : Matrix2 =
        { A = x.A * y.A + x.B * y.C
          B = x.A * y.B + x.B * y.D
          C = x.C * y.A + x.D * y.C
          D = x.C * y.B + x.D * y.D }

    let product (factors: Matrix2 list) : Matrix2 = List.reduce multiply factors

    let invert (x: Matrix2) : Matrix2 =
        scale (1.0 / (x.A * x.D - x.B * x.C)) { A = x.D; B = -x.B; C = -x.C; D = x.A }

    /// Each eigenvalue with the projector on its eigenvectors, so that f(x) = Σ f(value)·projector.
    let spectrum (x: Matrix2) : (Complex * Matrix2) list =
        let mean = 0.5 * (x.A + x.D)
        let traceless = add x (scalar -mean)
        match Complex.Sqrt(traceless.A * traceless.A + x.B * x.C) with
        | split when split = Complex.Zero -> [ mean, scalar Complex.One ]
        | split -> [ for s in [ split; -split ] -> mean + s, add (scalar (real 0.5)) (scale (0.5 / s) traceless) ]

    /// f of the matrix that has this spectrum.
    let inline apply ([<InlineIfLambda>] f: Complex -> Complex) (parts: (Complex * Matrix2) list) : Matrix2 =
        let mutable total = scalar Complex.Zero
        for value, projector in parts do
            total <- add total (scale (f value) projector)
        total
