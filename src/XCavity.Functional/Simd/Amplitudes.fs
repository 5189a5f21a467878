namespace XCavity.Functional

open System
open System.Numerics

/// Complex values with their real and imaginary parts apart, as the vector kernels write them, and an intensity for each.
[<NoEquality; NoComparison>]
type internal Amplitudes =
    {
        /// The real parts, then the imaginary parts.
        Parts: ArraySegment<float>
        /// What is detected: with the other polarization, the divergence and the footprint. None stands for |r|².
        Intensities: float[] option
    }

    member this.Count: int = this.Parts.Count / 2
    member this.Re: Span<float> = this.Parts.AsSpan(0, this.Count)
    member this.Im: Span<float> = this.Parts.AsSpan this.Count

    member this.Item
        with get (i: int): Complex = Complex(this.Re[i], this.Im[i])

    member this.Power(i: int) : float =
        match this.Intensities with
        | Some stored -> stored[i]
        | None -> abs2 this[i]

    /// The stored intensities themselves, or else a new array.
    member this.Powers() : float[] =
        this.Intensities |> Option.defaultWith (fun () -> Array.init this.Count this.Power)

    /// Where no intensities are stored, `power` must be |value|².
    member this.Set(i: int, value: Complex, power: float) : unit =
        this.Re[i] <- value.Real
        this.Im[i] <- value.Imaginary

        match this.Intensities with
        | Some stored -> stored[i] <- power
        | None -> ()

    member this.ToArray() : Complex[] = Array.init this.Count (fun i -> this[i])

    /// For values whose intensity is |r|². Not zeroed: the caller sets every element.
    static member Pure(count: int) : Amplitudes = { Parts = Memory.segment (2 * count); Intensities = None }

    static member Of(values: Complex[]) : Amplitudes =
        let result = Amplitudes.Pure values.Length
        values |> Array.iteri (fun i value -> result.Set(i, value, abs2 value))
        result

    /// With room for intensities. Not zeroed: the caller sets every element.
    static member Allocate(count: int) : Amplitudes =
        let intensities = Memory.uninitialized count
        { Amplitudes.Pure count with Intensities = Some intensities }
