namespace XCavity.Functional

open System
open System.Numerics

/// Sums over long rows of numbers, in vectors.
[<Hot>]
module internal Sums =
    /// target += factor·source.
    let addScaled (factor: float) (source: Span<float>) (target: Span<float>) : unit =
        let from = Runtime.InteropServices.MemoryMarshal.Cast<float, Vector<float>> source
        let into = Runtime.InteropServices.MemoryMarshal.Cast<float, Vector<float>> target
        for i in 0 .. into.Length - 1 do
            into[i] <- into[i] + from[i] * Vector<float> factor
        for i in into.Length * Vector<float>.Count .. target.Length - 1 do
            target[i] <- target[i] + source[i] * factor

    /// The largest of some numbers, and at least `floor`.
    let largest (floor: float) (values: float[]) : float =
        let mutable most = floor
        for value in values do
            if value > most then
                most <- value
        most

/// Numbers in rising order.
module internal Sorted =
    /// How many of them lie below a value.
    let countBelow (sorted: float[]) (value: float) : int =
        let mutable low, high = 0, sorted.Length
        while low < high do
            let middle = (low + high) >>> 1
            if sorted[middle] < value then low <- middle + 1 else high <- middle
        low

    /// How far a place is from the nearest of them.
    let distance (sorted: float[]) (at: float) : float =
        let next = countBelow sorted at
        min
            (if next > 0 then at - sorted[next - 1] else infinity)
            (if next < sorted.Length then sorted[next] - at else infinity)
