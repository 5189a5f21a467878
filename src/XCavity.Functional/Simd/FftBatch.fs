namespace XCavity.Functional

open System
open System.Buffers
open System.Collections.Concurrent
open System.Numerics
open System.Runtime.InteropServices

/// Complex sequences side by side, with one in each vector lane, so that a linear step serves all at once. A row holds
/// the real parts of every sequence, then the imaginary parts. All start as 0.
[<Hot; Sealed>]
type internal FftBatch(rows: int, sequences: int) =
    /// Longer tables of roots are made anew, and not kept.
    [<Literal>]
    let LongestKept = 65536

    static let knownRoots = ConcurrentDictionary<int, Complex[]>()

    let half = (sequences + Vector<float>.Count - 1) / Vector<float>.Count
    let data = ArrayPool<Vector<float>>.Shared.Rent(rows * 2 * half)
    do Array.Clear(data, 0, rows * 2 * half)

    member _.Rows: int = rows
    member private _.Data: Vector<float>[] = data

    /// The real parts of a row, from 0, and its imaginary parts, from the middle.
    member _.Row(row: int) : Span<float> =
        MemoryMarshal.Cast<Vector<float>, float>(data.AsSpan(row * 2 * half, 2 * half))

    member this.Item
        with get (row: int, sequence: int): Complex =
            let parts = this.Row row
            Complex(parts[sequence], parts[parts.Length / 2 + sequence])
        and set (row: int, sequence: int) (value: Complex) =
            let parts = this.Row row
            parts[sequence] <- value.Real
            parts[parts.Length / 2 + sequence] <- value.Imaginary

    /// Subtracts from a row the polynomial in y whose coefficients are the rows of another batch.
    member _.Subtract(row: int, coefficients: FftBatch, y: Complex) : unit =
        let terms, yr, yi = coefficients.Data, Vector<float> y.Real, Vector<float> y.Imaginary
        for lane in 0 .. half - 1 do
            let mutable re, im = Vector<float>.Zero, Vector<float>.Zero
            for n in coefficients.Rows - 1 .. -1 .. 0 do
                let next = Vector.MultiplyAddEstimate(re, yr, terms[2 * n * half + lane] - im * yi)
                im <-
                    Vector.MultiplyAddEstimate(
                        re,
                        yi,
                        Vector.MultiplyAddEstimate(im, yr, terms[(2 * n + 1) * half + lane])
                    )
                re <- next
            let at = row * 2 * half + lane
            data[at] <- data[at] - re
            data[at + half] <- data[at + half] - im

    /// Adds the rows of another batch from `first` on, each times its weight, to row 0. Its length is a power of 2, and
    /// its rows wrap around.
    member _.Gather(source: FftBatch, first: int, weights: float[]) : unit =
        let from, mask = source.Data, source.Rows - 1
        for lane in 0 .. half - 1 do
            let mutable re, im = data[lane], data[lane + half]
            for i in 0 .. weights.Length - 1 do
                let at, weight = ((first + i) &&& mask) * 2 * half + lane, Vector<float> weights[i]
                re <- Vector.MultiplyAddEstimate(from[at], weight, re)
                im <- Vector.MultiplyAddEstimate(from[at + half], weight, im)
            data[lane] <- re
            data[lane + half] <- im

    /// The row in which `Transform` expects element j. An index below 0 counts from the end.
    member _.Scrambled(j: int) : int =
        let inline swapped (mask: uint32) (shift: int) (x: uint32) =
            ((x >>> shift) &&& mask) ||| ((x &&& mask) <<< shift)
        let reversed =
            Binary.BinaryPrimitives.ReverseEndianness(
                uint32 j |> swapped 0x55555555u 1 |> swapped 0x33333333u 2 |> swapped 0x0F0F0F0Fu 4
            )
        int (reversed >>> (32 - BitOperations.Log2(uint32 rows)))

    /// Row k becomes Σ x_j e^(−2πijk/N), for a power of 2 of rows. MathNet transforms one sequence at a time, and takes
    /// longer for that than this does for sixteen.
    member _.Transform() : unit =
        let make (count: int) =
            Array.init (count / 2) (fun k -> expI (real (-2.0 * Math.PI * float k / float count)))
        let roots = if rows > LongestKept then make rows else knownRoots.GetOrAdd(rows, valueFactory = make)
        // Depth first, so that the short stages stay in the processor's cache.
        for last in 2..2..rows do
            for level in 0 .. BitOperations.TrailingZeroCount last - 1 do
                let span, start = 1 <<< level, last - (2 <<< level)
                let all, half, gap, stride = data, half, span * 2 * half, rows / (2 * span)
                for k in 0 .. span - 1 do
                    let root = roots[k * stride]
                    let wr, wi, first = Vector<float> root.Real, Vector<float> root.Imaginary, (start + k) * 2 * half
                    for a in first .. first + half - 1 do
                        let xr, xi, yr, yi = all[a], all[a + half], all[a + gap], all[a + gap + half]
                        let tr, ti = yr * wr - yi * wi, Vector.MultiplyAddEstimate(yr, wi, yi * wr)
                        all[a] <- xr + tr
                        all[a + half] <- xi + ti
                        all[a + gap] <- xr - tr
                        all[a + gap + half] <- xi - ti

    interface IDisposable with
        member _.Dispose() = ArrayPool<Vector<float>>.Shared.Return data
