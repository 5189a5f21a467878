namespace XCavity.Functional

open System.Numerics

/// A matrix K seen from one vector b: K V = V H and b = Norm·V e₁, with H upper Hessenberg and V orthonormal.
/// After this one reduction, (z − K)⁻¹ b costs no solve. It uses no eigenvectors, so it holds at exceptional points.
type internal Resolvent =
    {
        Basis: Complex[][]
        /// Row i of H, from its diagonal on.
        Rows: Complex[][]
        /// H[i + 1, i], which is real.
        Below: float[]
        Norm: float
    }

module internal Resolvent =
    let private norm (x: Complex[]) : float = x |> Array.sumBy abs2 |> sqrt

    /// Takes the part along `unit` out of x, and gives its size.
    let private project (unit: Complex[]) (x: Complex[]) : Complex =
        let mutable overlap = Complex.Zero

        for i in 0 .. x.Length - 1 do
            overlap <- overlap + conj unit[i] * x[i]

        for i in 0 .. x.Length - 1 do
            x[i] <- x[i] - overlap * unit[i]

        overlap

    /// Arnoldi's reduction. It stops once further directions cannot matter: where they are rounding noise, or where
    /// the product of 2·H[i+1, i], which bounds their weight for |z − pole| ≥ 1/2, has fallen below rounding.
    let reduce (rows: Complex[][]) (b: Complex[]) : Resolvent =
        let size = norm b
        let noise = 1e-15 * sqrt (rows |> Array.sumBy (Array.sumBy abs2))
        let basis, columns, below = ResizeArray(), ResizeArray(), ResizeArray()
        let mutable weight = 0.0

        if size > 1e-150 then
            basis.Add(b |> Array.map (fun x -> x / size))

        while columns.Count < basis.Count do
            let last = basis[basis.Count - 1]
            let next = rows |> Array.map (fun row -> dot row last)
            let column = Array.init basis.Count (fun i -> project basis[i] next)
            columns.Add(column |> Array.mapi (fun i first -> first + project basis[i] next))
            let rest = norm next
            weight <- weight + log10 (2.0 * rest)

            if basis.Count < b.Length && rest > noise && weight > -17.0 then
                below.Add rest
                basis.Add(next |> Array.map (fun x -> x / rest))

        { Basis = basis.ToArray()
          Rows = Array.init basis.Count (fun i -> Array.init (basis.Count - i) (fun j -> columns[i + j][i]))
          Below = below.ToArray()
          Norm = size }

    /// A readout vector c in the reduced basis, so that cᵀ(z − K)⁻¹b = dot (readout c) (solve z).
    let readout (resolvent: Resolvent) (c: Complex[]) : Complex[] = resolvent.Basis |> Array.map (dot c)

    /// Writes (z − H)⁻¹ Norm·e₁ into x, by Hyman's back substitution.
    let solve (resolvent: Resolvent) (z: Complex) (x: Complex[]) : unit =
        let n = x.Length

        for i in n - 1 .. -1 .. 0 do
            if i = n - 1 then
                x[i] <- Complex.One

            let row = resolvent.Rows[i]
            let mutable sum = z * x[i]

            for j in 0 .. row.Length - 1 do
                sum <- sum - row[j] * x[i + j]

            if i > 0 then
                x[i - 1] <- sum * (1.0 / resolvent.Below[i - 1])

            if i = 0 || abs1 x[i - 1] > 1e100 then
                let scale = if i = 0 then resolvent.Norm / sum else real 1e-100

                for j in max 0 (i - 1) .. n - 1 do
                    x[j] <- x[j] * scale

    /// exp(−iHt − t/2) Norm·e₁ at each time t ≥ 0, in any order, by Taylor steps short enough to lose no digits.
    let evolve (work: Work) (resolvent: Resolvent) (times: float[]) : Complex[][] =
        let n = resolvent.Rows.Length
        // A frequency that all levels share is only a phase, and needs no steps.
        let centre = if n = 0 then 0.0 else round (resolvent.Rows[0].[0].Real / 1e3) * 1e3
        let rows = resolvent.Rows |> Array.map (fun row -> Array.updateAt 0 (row[0] - centre) row)
        let rate =
            (rows |> Array.fold (fun most row -> max most (Array.sumBy abs1 row)) 0.0)
            + Array.fold max 0.0 resolvent.Below

        let steps = min 640.0 (Array.fold max 0.0 times) * (rate + 1.0) / 2.0
        requireSeconds
            "Following this scheme in time"
            "Ask for shorter times, or use the layer method."
            Limits.SilentSeconds
            (steps * (5e-6 + 5e-8 * float n ** 2.0))

        let apply (x: Complex[]) (factor: Complex) =
            Array.init n (fun i ->
                let row = rows[i]
                let mutable sum = if i > 0 then x[i - 1] * resolvent.Below[i - 1] else Complex.Zero

                for j in 0 .. row.Length - 1 do
                    sum <- sum + row[j] * x[i + j]

                sum * factor)

        let advance (x: Complex[]) (step: float) =
            let sum = Array.copy x
            let mutable term = x
            let mutable order = 1

            while norm term > 1e-17 * norm x do
                term <- apply term (imaginary (-step / float order))
                order <- order + 1

                for i in 0 .. n - 1 do
                    sum[i] <- sum[i] + term[i]

            sum |> Array.map (fun value -> value * exp (-0.5 * step))

        let results = Array.zeroCreate times.Length
        let mutable state = Array.init n (fun i -> if i = 0 then real resolvent.Norm else Complex.Zero)
        let mutable now = 0.0

        for index in Array.init times.Length id |> Array.sortBy (Array.get times) do
            while now < times[index] && norm state > 1e-140 do
                work.Cancellation.ThrowIfCancellationRequested()
                let next = min times[index] (now + 2.0 / (rate + 1.0))
                state <- advance state (next - now)
                now <- next

            results[index] <-
                if now < times[index] then
                    Array.zeroCreate n
                else
                    state |> Array.map ((*) (expI (real (-centre * now))))

        results
