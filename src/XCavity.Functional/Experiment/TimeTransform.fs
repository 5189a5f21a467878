namespace XCavity.Functional

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// r(t) = ∫ dΔ/2π (r(Δ) − r₀) e^(−iΔt) for several spectra at once, with the window and the step chosen here.
/// The slow tail Σ A_n/(Δ + ic)ⁿ is fitted outside the window, subtracted, and added back in closed form; the window
/// doubles until that fit holds to 1e-8. The integral runs along Δ + iη, where r is analytic: that damps what would wrap
/// around by e^(−20), however slowly the response decays.
module internal TimeTransform =
    [<Literal>]
    let private Terms = 12

    /// The sum is oversampled so well that a polynomial through so many of its points gives it between them.
    [<Literal>]
    let private Stencil = 12

    /// After so many lifetimes the response is below 1e-13 of its start, and is given as 0.
    [<Literal>]
    let Horizon = 60.0

    [<Literal>]
    let private MostPoints = 3.7e6

    /// The spectra at a lift and some detunings. Each item holds one or more of them, the detuning fastest.
    type Spectra = float -> float[] -> Amplitudes list

    /// The grid of a transform, and each spectrum as a polynomial in y = window/(Δ + iη + ic) outside it, with c a
    /// quarter of the window. The polynomial's constant is r₀.
    [<NoEquality; NoComparison>]
    type Plan =
        { Period: float
          Lift: float
          Window: float
          Tails: Complex[][] }

        member this.Step: float = 2.0 * Math.PI / this.Period

        /// The points to each side of 0.
        member this.Half: int = int (this.Window / this.Step)

        member this.Variable(detuning: float) : Complex =
            scaled this.Window (inverse (Complex(detuning, this.Lift + this.Window / 4.0)))

    /// Fits at Chebyshev nodes in 1/Δ, and checks halfway between them.
    let rec private widened (spectra: Spectra) (plan: Plan) : Plan =
        let window = plan.Window
        if window > 0.5 * MostPoints * plan.Step then
            tooLarge
                $"The spectrum is too broad for a time response this long: its lines span some {show (round (window / 4.0))} γ. Ask for times up to no more than {show (float (float32 (1e6 / window)))} lifetimes, without a bunch spacing."
        let place (k: float) = window / cos (k * Math.PI / float Terms)
        let places =
            [| for k in 0 .. Terms - 1 do
                   place (float k + 0.5)
               for k in 0..Terms do
                   if 2 * k <> Terms then
                       place (float k)
               1e25 |]
        let y = Array.map plan.Variable places
        let powers = Array.init Terms (fun i -> Array.create (Terms - 1) y[i] |> Array.scan (*) y[i])
        let solver = Matrix<Complex>.Build.DenseOfRowArrays(powers).Inverse().ToRowArrays()
        let tryTail (r: Complex[]) =
            let far = Array.last r
            let delayed = Array.init Terms (fun i -> r[i] - far)
            let terms = solver |> Array.map (dot delayed)
            // Light of the other polarization may start from 0, and then its slope sets the scale.
            let allowed = window * (1e-8 * max terms[0].Magnitude (2.0 * terms[1].Magnitude) + 1e-12)
            let holds (i: int) =
                let mutable sum = Complex.Zero
                for n in Terms - 1 .. -1 .. 0 do
                    sum <- (sum + terms[n]) * y[i]
                sqrt (abs2 (r[i] - far - sum)) * abs places[i] <= allowed
            if Seq.forall holds (seq { Terms .. places.Length - 2 }) then
                Some(Array.append [| far |] terms)
            else
                None
        let all =
            [| for part in spectra plan.Lift places do
                   yield! Array.chunkBySize places.Length (part.ToArray()) |]
        match all |> Seq.map tryTail |> Seq.takeWhile Option.isSome |> Seq.choose id |> Array.ofSeq with
        | tails when tails.Length = all.Length -> { plan with Tails = tails }
        | _ -> widened spectra { plan with Window = 2.0 * window }

    /// For times from 0 to `latest`, where no bare line lies beyond `reach`. A foil's tail exp(−i·depth/Δ) goes on turning
    /// out to its `depth`, even where the electrons leave too little of it for the fit's check to see.
    let plan (spectra: Spectra) (reach: float, depth: float) (latest: float) : Plan =
        let horizon = min latest Horizon
        // A least period keeps the lift small. For lines that lie very far apart it would cost too many points.
        let period = max (min 0.05 (1e5 / max 1.0 reach)) (min (4.0 * horizon) (horizon + 40.0))
        let lift = max 0.0 (20.0 / period - 0.5)
        let turning = min (0.5 * depth) (MostPoints / period)
        widened
            spectra
            { Period = period
              Lift = lift
              Window = 2.0 ** ceil (Math.Log2(List.max [ 128.0; 4.0 * (reach + lift); turning ]))
              Tails = [||] }

    /// The transformed spectra. It serves one thread.
    [<Hot; Sealed>]
    type Responses(spectra: Spectra, plan: Plan) =
        let count = plan.Tails.Length
        let half = plan.Half
        let sums = new FftBatch(int (BitOperations.RoundUpToPowerOf2(uint32 (9 * half / 2 + 16))), count)
        let tails = new FftBatch(int (BitOperations.RoundUpToPowerOf2(uint32 Terms)), count)
        let now = new FftBatch(1, count)
        let near = Array.zeroCreate<float> Stencil
        let powers = Array.zeroCreate<float> Terms

        let fill (rows: int[]) (first: int) (r: Amplitudes) : int =
            let held = r.Count / rows.Length
            let re = r.Re
            let im = r.Im
            for j in 0 .. rows.Length - 1 do
                let row = sums.Row rows[j]
                for i in 0 .. held - 1 do
                    row[first + i] <- re[i * rows.Length + j]
                    row[row.Length / 2 + first + i] <- im[i * rows.Length + j]
            first + held

        do
            let detunings = Array.init (2 * half + 1) (fun j -> float (j - half) * plan.Step)
            let rows = Array.init detunings.Length (fun j -> sums.Scrambled(j - half))
            let mutable filled = 0
            for part in spectra plan.Lift detunings do
                filled <- fill rows filled part
            use polynomials = new FftBatch(Terms + 1, count)
            for i in 0 .. count - 1 do
                // 1/(Δ + ic)ⁿ is the transform of (−i)ⁿ tⁿ⁻¹ e^(−ct)/(n − 1)!.
                let mutable turn = Complex.One
                for n in 0..Terms do
                    polynomials[n, i] <- plan.Tails[i][n]
                    if n > 0 then
                        tails[n - 1, i] <- plan.Tails[i][n] * turn
                    turn <- -timesI turn
            for j in 0 .. rows.Length - 1 do
                sums.Subtract(rows[j], polynomials, plan.Variable detunings[j])
            sums.Transform()


        /// r(t) of each spectrum, in row 0 of a batch that the next call writes over.
        member _.At(time: float) : FftBatch =
            (now.Row 0).Clear()
            if time <= Horizon then
                let position = time / plan.Period * float sums.Rows
                let first = int position - Stencil / 2 + 1
                let mutable binomial, norm = 1.0, 0.0
                for i in 0 .. Stencil - 1 do
                    near[i] <- binomial / (position - float (first + i) + 1e-200)
                    norm <- norm + near[i]
                    binomial <- binomial * (float (i + 1 - Stencil) / float (i + 1))
                let scale = exp (plan.Lift * time) / plan.Period / norm
                for i in 0 .. Stencil - 1 do
                    near[i] <- near[i] * scale
                now.Gather(sums, first, near)
                // Later than this the tail's share is below 1e-20.
                if plan.Window * time < 400.0 then
                    powers[0] <- plan.Window * exp (-plan.Window / 4.0 * time)
                    for n in 1 .. Terms - 1 do
                        powers[n] <- powers[n - 1] * (plan.Window * time / float n)
                    now.Gather(tails, 0, powers)
            now

        interface IDisposable with
            member _.Dispose() =
                for batch in [ sums; tails; now ] do
                    (batch :> IDisposable).Dispose()
