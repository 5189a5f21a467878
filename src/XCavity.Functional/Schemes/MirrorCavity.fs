namespace XCavity.Functional

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The paper's example in closed form: one material on a mirror, with phases referred to the surface.
/// With b = q₀L, α = q₁L, c = α cot α, s = Σ 2π²λ²/(α² − π²λ²) and u_λ = λ/√ω_λ:
/// W = i√(πb)/L · u/(c − s − ib), and S_bg = −(c − s + ib)/(c − s − ib).
[<RequireQualifiedAccess>]
module MirrorCavity =
    /// z cot z for Im z ≥ 0, through e^(2iz), which cannot overflow.
    let private zCot (z: Complex) : Complex = (expI (2.0 * z) + 1.0) / (2.0 * exprel (timesI (2.0 * z)))

    /// cot x − 1/x for |x| ≤ 1/2, by its continued fraction −x/(3 − x²/(5 − …)).
    let private cotRemainder (x: Complex) : Complex =
        -x / List.foldBack (fun odd tail -> real odd - x * x / tail) [ 3.0..2.0..19.0 ] (real 21.0)

    /// c − s. In a lossless layer both diverge at α = πλ, so the nearest mode's pole is taken out of c analytically.
    let private difference (modes: int[]) (alpha: Complex) : Complex =
        let pole (mode: int) = Math.PI * float mode
        let near, far = modes |> Array.partition (fun mode -> (alpha - pole mode).Magnitude < 0.5)
        let s =
            (Complex.Zero, far)
            ||> Array.fold (fun sum mode -> sum + 2.0 * pole mode ** 2.0 / (alpha * alpha - pole mode ** 2.0))

        match near with
        | [| mode |] -> alpha * cotRemainder (alpha - pole mode) + (alpha + 2.0 * pole mode) / (alpha + pole mode) - s
        | _ -> zCot alpha - s

    let private closedForm (modes: int[]) (length: float) (q0: float) (potential: Complex) : FewModeCavity =
        let build, count = Matrix<Complex>.Build, modes.Length
        let alpha, ib = decayingRoot (q0 * q0 + potential) * length, imaginary (q0 * length)
        let omega =
            modes |> Array.map (fun mode -> Complex.Sqrt((Math.PI * float mode / length) ** 2.0 - potential))
        let e =
            modes
            |> Array.map (fun mode ->
                (alpha - Math.PI * float mode) * (alpha + Math.PI * float mode) / (length * length))
        let u = Array.init count (fun i -> float modes[i] / Complex.Sqrt omega[i])
        let rest, step, entry =
            difference modes alpha, (Math.PI / length) ** 2.0, imaginary (sqrt (Math.PI * q0 * length) / length)
        let diagonal i j (value: Complex) = if i = j then value else Complex.Zero
        let d =
            build.Dense(
                count,
                count,
                fun i j -> diagonal i j (e[i] / (2.0 * omega[i])) + step * u[i] * u[j] / (rest - ib)
            )
        let v i = 2.0 * float modes[i] * Complex.Sqrt omega[i] / e[i]

        { Frequencies = Vector<Complex>.Build.Dense omega
          W = build.Dense(count, 1, fun i _ -> entry * u[i] / (rest - ib))
          WDagger = build.Dense(1, count, fun _ i -> -entry * u[i] / (rest + ib))
          D = d
          // Next to α = πλ the two terms of the closed form cancel, and the numerical inverse is the better one.
          DInverse =
            if modes |> Array.exists (fun mode -> (alpha - Math.PI * float mode).Magnitude < 0.01) then
                d.Inverse()
            else
                build.Dense(
                    count,
                    count,
                    fun i j -> diagonal i j (2.0 * omega[i] / e[i]) - step * v i * v j / (zCot alpha - ib)
                )
          Background = build.Dense(1, 1, -(rest + ib) / (rest - ib)) }

    let internal ofSample (modes: int[]) (angle: float) (sample: Sample) : FewModeCavity =
        LevelScheme.requireOpen angle
        let stack = OpticalStack.graded sample

        match
            stack.Substrate, stack.Slabs |> Array.map (fun slab -> stack.Media[slab.Medium].Chi) |> Array.distinct
        with
        | None, [| chi |] when OpticalStack.thickness stack > 0.0 ->
            closedForm
                modes
                (OpticalStack.thickness stack)
                (OpticalStack.normalWaveNumber stack angle)
                (chi * (stack.WaveNumber * stack.WaveNumber))
        | _ ->
            unsupported
                "The closed forms hold for smooth layers of one electronic index on a mirror, as in Fe 14 | 57Fe 0.5 | Fe 14 | mirror."

    /// W, W†, D, D⁻¹ and S_bg for smooth layers of one electronic index on a mirror.
    let cavity (modes: int list) (angle: float<rad>) (sample: Sample) : Result<FewModeCavity, InputError> =
        attempt (fun () -> ofSample (Modes.validate modes) (float angle) sample)
