namespace XCavity.Functional

open System
open System.Numerics
open MathNet.Numerics.IntegralTransforms
open MathNet.Numerics.LinearAlgebra

/// r(t) = ∫ dΔ/2π (r(Δ) − r₀) e^(−iΔt), with the window and the step chosen here.
/// The slow tail Σ A_n/(Δ + ic)ⁿ is fitted outside the window, subtracted, and added back in closed form; the window
/// doubles until that fit holds to 1e-8. The integral runs along Δ + iη, where r is analytic: that damps what would wrap
/// around by e^(−20), however slowly the response decays.
module internal TimeTransform =
    [<Literal>]
    let private Terms = 8

    /// After so many lifetimes the response is below 1e-13 of its start, and is given as 0.
    [<Literal>]
    let Horizon = 60.0

    [<Literal>]
    let private MostPoints = 4194304.0

    /// The tail as a polynomial in y = window/(Δ + iη + ic), with c an eighth of the window.
    type private Tail = { Window: float; Coefficients: Complex[] }

    let private variable (window: float) (lift: float) (detuning: float) : Complex =
        inverse (Complex(detuning, lift + window / 8.0)) * window

    let private tailAt (tail: Tail) (y: Complex) : Complex =
        let mutable sum = Complex.Zero

        for n in Terms - 1 .. -1 .. 0 do
            sum <- (sum + tail.Coefficients[n]) * y

        sum

    /// Fits at Chebyshev nodes in 1/Δ, and checks halfway between them.
    let rec private findTail (delayed: float[] -> Complex[]) (lift: float) (widest: float) (window: float) : Tail =
        if window > widest then
            tooLarge
                $"The spectrum is too broad for a time response this long: its lines span some {show (round (window / 4.0))} γ. Ask for times up to no more than {show (float (float32 (1e6 / window)))} lifetimes, without a bunch spacing."

        let place (k: float) = window / cos (k * Math.PI / float Terms)
        let fitted = Array.init Terms (fun k -> place (float k + 0.5))
        let tested =
            [| for k in 0..Terms do
                   if 2 * k <> Terms then
                       place (float k) |]
        let values = delayed (Array.append fitted tested)
        let powers =
            Matrix<Complex>
                .Build.Dense(Terms, Terms, fun i n -> Complex.Pow(variable window lift fitted[i], float (n + 1)))
        let tail =
            { Window = window
              Coefficients = powers.LU().Solve(Vector<Complex>.Build.Dense(Array.take Terms values)).ToArray() }
        let error =
            tested
            |> Array.mapi (fun i at -> (values[Terms + i] - tailAt tail (variable window lift at)).Magnitude * abs at)
            |> Array.max
        if error <= window * (1e-8 * tail.Coefficients[0].Magnitude + 1e-12) then
            tail
        else
            findTail delayed lift widest (2.0 * window)

    /// A periodic, well oversampled sequence between its points, by a polynomial through twelve of them.
    let private interpolate (samples: Complex[]) (position: float) : Complex =
        let first = int position - 5
        let mutable sum = Complex.Zero
        let mutable norm = 0.0
        let mutable binomial = 1.0

        for i in 0..11 do
            let weight = binomial / (position - float (first + i) + 1e-200)
            sum <- sum + samples[(first + i) &&& (samples.Length - 1)] * weight
            norm <- norm + weight
            binomial <- -binomial * float (11 - i) / float (i + 1)

        sum / norm

    /// r(t) for 0 ≤ t ≤ `latest`. `spectrum lift detunings` gives r, and no bare line lies beyond `reach`.
    let response (spectrum: float -> float[] -> Amplitudes) (reach: float) (latest: float) : float -> Complex =
        let horizon = min latest Horizon
        let period = max 0.05 (min (4.0 * horizon) (horizon + 40.0))
        let lift, step = max 0.0 (20.0 / period - 0.5), 2.0 * Math.PI / period

        let delayed (detunings: float[]) =
            let r = spectrum lift (Array.append detunings [| 1e25 |])
            Array.init detunings.Length (fun i -> r[i] - r[detunings.Length])

        let tail =
            findTail delayed lift (0.5 * MostPoints * step) (2.0 ** ceil (Math.Log2(max 128.0 (4.0 * (reach + lift)))))
        let half = int (tail.Window / step)
        let detunings = Array.init (2 * half + 1) (fun j -> float (j - half) * step)
        let samples = Array.zeroCreate<Complex>(int (BitOperations.RoundUpToPowerOf2(uint32 (3 * half + 16))))

        delayed detunings
        |> Array.iteri (fun j r ->
            samples[(j - half) &&& (samples.Length - 1)] <-
                (r - tailAt tail (variable tail.Window lift detunings[j])) / period)

        Fourier.Forward(samples, FourierOptions.Matlab)

        fun time ->
            if time > Horizon then
                Complex.Zero
            else
                // 1/(Δ + ic)ⁿ is the transform of (−i)ⁿ tⁿ⁻¹ e^(−ct)/(n − 1)!.
                let mutable term = imaginary (-tail.Window * exp (-tail.Window / 8.0 * time))
                let mutable sum = interpolate samples (time / period * float samples.Length) * exp (lift * time)

                for n in 0 .. Terms - 1 do
                    sum <- sum + tail.Coefficients[n] * term
                    term <- term * imaginary (-tail.Window * time / float (n + 1))

                sum
