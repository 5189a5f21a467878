namespace XCavity.Functional

open System
open System.Numerics

/// The eigenvalues of any complex matrix, by Schur's decomposition A = Q T Q† with T upper triangular. It needs no
/// eigenvectors, so it holds for degenerate and defective matrices. MathNet's version can loop for ever on those.
module internal Eigen =
    /// QR steps for one eigenvalue. It usually takes two or three.
    [<Literal>]
    let private MostSteps = 300

    [<Literal>]
    let private Rounding = 2.3e-16

    /// T, with column vectors b and row vectors c carried along as Q†b and cQ, so that c(z − A)⁻¹b keeps its value.
    type Schur = { T: Complex[][]; Columns: Complex[][]; Rows: Complex[][] }

    /// The plane rotation [[c, s], [−s*, c]] that takes (a, b) to (r, 0).
    let private rotation (a: Complex) (b: Complex) : struct (float * Complex) =
        match a.Magnitude, Double.Hypot(a.Magnitude, b.Magnitude) with
        | _, 0.0 -> struct (1.0, Complex.Zero)
        | 0.0, _ -> struct (0.0, Complex.One)
        | size, whole -> struct (size / whole, a / size * conj b / whole)

    /// A ← G A G† for a rotation in the plane (i, j). Rows are 0 before `firstColumn`, and columns after `lastRow`.
    let private rotate
        (schur: Schur)
        (i: int, j: int)
        (firstColumn: int, lastRow: int)
        (struct (c: float, s: Complex))
        : unit =
        let inline turn (s: Complex) (x: Complex[]) (a: int) (y: Complex[]) (b: int) =
            let first = scaled c x[a] + s * y[b]
            y[b] <- scaled c y[b] - conj s * x[a]
            x[a] <- first
        for k in firstColumn .. schur.T.Length - 1 do
            turn s schur.T[i] k schur.T[j] k
        for k in 0..lastRow do
            turn (conj s) schur.T[k] i schur.T[k] j
        for b in schur.Columns do
            turn s b i b j
        for c in schur.Rows do
            turn (conj s) c i c j

    /// Wilkinson's shift: the eigenvalue of the last 2×2 block that is nearer to its last element.
    let private shift (t: Complex[][]) (last: int) : Complex =
        let half = 0.5 * (t[last - 1][last - 1] - t[last][last])
        let product = t[last - 1][last] * t[last][last - 1]
        let root = Complex.Sqrt(half * half + product)
        let far = if abs2 (half + root) >= abs2 (half - root) then half + root else half - root
        if far = Complex.Zero then t[last][last] else t[last][last] - product / far

    let decompose (work: Work) (rows: Complex[][]) (columns: Complex[][]) (readouts: Complex[][]) : Schur =
        let schur =
            { T = Array.map Array.copy rows
              Columns = Array.map Array.copy columns
              Rows = Array.map Array.copy readouts }
        let t, n = schur.T, rows.Length
        let noise = Rounding * sqrt (rows |> Array.sumBy (Array.sumBy abs2))
        let advance (share: float) =
            work.Cancellation.ThrowIfCancellationRequested()
            work.Progress.Invoke share

        // First to Hessenberg form, which has one diagonal below the main one.
        for j in 0 .. n - 3 do
            advance (0.4 * float j / float n)
            for i in n - 1 .. -1 .. j + 2 do
                if abs1 (t[i][j]) > 1e-3 * noise then
                    rotate schur (i - 1, i) (j, n - 1) (rotation (t[i - 1][j]) (t[i][j]))
                t[i][j] <- Complex.Zero

        // Then shifted QR steps make that diagonal vanish, from its end.
        for last in n - 1 .. -1 .. 1 do
            advance (1.0 - 0.6 * float last / float n)
            let mutable steps = 0
            let isSplitOff () = abs1 (t[last][last - 1]) <= noise
            while not (isSplitOff ()) do
                steps <- steps + 1
                if steps > MostSteps then
                    notConverged
                        $"The eigenvalues are not found in {MostSteps} steps. Spectra and time responses need none."
                let mutable first = last - 1
                while first > 0 && abs1 (t[first][first - 1]) > noise do
                    first <- first - 1
                // An odd shift now and then breaks a cycle.
                let target =
                    shift t last
                    + (if steps % 10 = 0 then Complex(0.75, 0.3) * abs1 (t[last][last - 1]) else Complex.Zero)
                rotate
                    schur
                    (first, first + 1)
                    (first, min last (first + 2))
                    (rotation (t[first][first] - target) (t[first + 1][first]))
                for i in first + 1 .. last - 1 do
                    rotate schur (i, i + 1) (i - 1, min last (i + 2)) (rotation (t[i][i - 1]) (t[i + 1][i - 1]))
                    t[i + 1][i - 1] <- Complex.Zero
            t[last][last - 1] <- Complex.Zero
        schur

    let values (schur: Schur) : Complex[] = schur.T |> Array.mapi (fun i row -> row[i])

    /// For each eigenvalue, a factor for each c and one for each b: c(z − A)⁻¹b = Σ left·right/(z − value). Equal
    /// eigenvalues share their weight in some way, and where a matrix is defective it grows without bound.
    let factors (schur: Schur) : (Complex[] * Complex[])[] =
        let t, n = schur.T, schur.T.Length
        let noise = Rounding * sqrt (t |> Array.sumBy (Array.sumBy abs2))
        // The k-th eigenvector of T ends at its k-th element. Between equal eigenvalues, a coupling that is only noise is none.
        let eigenvector (k: int) =
            let v = Array.create (k + 1) Complex.One
            for i in k - 1 .. -1 .. 0 do
                let mutable sum = Complex.Zero
                for j in i + 1 .. k do
                    sum <- sum + t[i][j] * v[j]
                let gap = t[k][k] - t[i][i]
                v[i] <-
                    if abs1 gap > 100.0 * noise then sum / gap
                    elif abs1 sum <= 1e4 * noise then Complex.Zero
                    else sum / noise
            v
        let rests, found = Array.map Array.copy schur.Columns, Array.zeroCreate n
        for k in n - 1 .. -1 .. 0 do
            let v, amounts = eigenvector k, rests |> Array.map (fun rest -> rest[k])
            found[k] <- Array.map (dot v) schur.Rows, amounts
            for rest, amount in Array.zip rests amounts do
                for i in 0..k do
                    rest[i] <- rest[i] - amount * v[i]
        found

    /// The weights for the first c and the first b.
    let residues (schur: Schur) : Complex[] =
        [| for left, right in factors schur -> left[0] * right[0] |]
