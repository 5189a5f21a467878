namespace XCavity.Functional

open System
open System.Numerics

/// Blackman and Vigna's generator xoshiro256**, for one thread. MathNet has the same, but each of its generators asks
/// OpenSSL for a seed that it never uses, and a machine without OpenSSL then aborts. System.Random's streams for
/// neighbouring seeds are correlated.
[<Sealed>]
type internal SeededRandom(seed: int) =
    inherit Random(0)

    /// SplitMix64 spreads the seed over the state.
    let state =
        Array.init 4 (fun i ->
            let mix (shift: int) (factor: uint64) (x: uint64) = (x ^^^ (x >>> shift)) * factor
            uint64 seed + uint64 (i + 1) * 0x9E3779B97F4A7C15UL
            |> mix 30 0xBF58476D1CE4E5B9UL
            |> mix 27 0x94D049BB133111EBUL
            |> mix 31 1UL)

    let next () : uint64 =
        let result = BitOperations.RotateLeft(state[1] * 5UL, 7) * 9UL
        let shifted = state[1] <<< 17
        state[2] <- state[2] ^^^ state[0]
        state[3] <- state[3] ^^^ state[1]
        state[1] <- state[1] ^^^ state[2]
        state[0] <- state[0] ^^^ state[3]
        state[2] <- state[2] ^^^ shifted
        state[3] <- BitOperations.RotateLeft(state[3], 45)
        result

    override _.Sample() : float = Math.ScaleB(float (next () >>> 11), -53)
    override this.NextDouble() : float = this.Sample()

    override this.Next() : int =
        let drawn = int (next () &&& 0x7FFFFFFFUL)
        if drawn = Int32.MaxValue then this.Next() else drawn

    /// Just enough bits are drawn, and again until they fall below the bound, so that no value is favoured.
    override this.Next(bound: int) : int =
        if bound <= 1 then
            0
        else
            let drawn = int (next () >>> (63 - BitOperations.Log2(uint32 (bound - 1))))
            if drawn < bound then drawn else this.Next bound

    override this.Next(low: int, bound: int) : int = low + this.Next(bound - low)
