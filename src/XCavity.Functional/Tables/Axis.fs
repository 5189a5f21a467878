namespace XCavity.Functional

open System

/// The values along one axis. A range is never stored, so it may be longer than memory.
[<NoComparison>]
type Axis<[<Measure>] 'U> =
    internal
    | Spaced of first: float * last: float * count: int64
    | Listed of float[]

    /// The number of values.
    member this.Count: int64 =
        match this with
        | Spaced(_, _, count) -> count
        | Listed values -> values.LongLength

/// Making axes, and reading their values. An axis is checked where it is used.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Axis =
    /// `count` evenly spaced values, with both ends.
    let range (first: float<'U>) (last: float<'U>) (count: int64) : Axis<'U> = Spaced(float first, float last, count)

    /// These values, in any order.
    let ofValues (values: float<'U> seq) : Axis<'U> = Listed(plain (Array.ofSeq values))

    /// One value.
    let single (value: float<'U>) : Axis<'U> = Listed [| float value |]

    /// The same axis under another unit. Units exist only at compile time, so nothing is copied.
    let internal retyped (axis: Axis<'U>) : Axis<'V> = unbox axis

    let internal required (axis: Axis<'U>) : Axis<'U> =
        match axis with
        | Spaced(first, last, count) ->
            requireRange "The size of an axis's ends" 0.0 1e290 (max (abs first) (abs last))
            requirePoints (float count)
            if count < 1L || (count = 1L && first <> last) then
                refuse $"An axis from {show first} to {show last} needs a count of 2 points or more, not {count}."
        | Listed [||] -> refuse "An axis needs at least one value."
        | Listed values -> values |> Array.iter (requireFinite "A value of an axis")
        axis

    [<Hot>]
    let private fill (axis: Axis<'U>) (factor: float) (start: int64) (values: Span<float>) : unit =
        let count = values.Length

        match axis with
        | Listed all ->
            for i in 0 .. count - 1 do
                values[i] <- all[int start + i] * factor
        | Spaced(first, last, total) ->
            // One division at the end makes 2:6:21 hold 3.4, and not 3.4000000000000004.
            let steps = float (max 1L (total - 1L))
            let lanes = Numerics.Vector<float>.Count

            for block in 0 .. count / lanes - 1 do
                let index = Numerics.Vector<float>.Indices + Numerics.Vector(float (start + int64 (block * lanes)))
                (((Numerics.Vector steps - index) * first + index * last) / Numerics.Vector steps * factor)
                    .CopyTo(values.Slice(block * lanes))

            for i in count / lanes * lanes .. count - 1 do
                let index = float (start + int64 i)
                values[i] <- ((steps - index) * first + index * last) / steps * factor

            if count > 0 && start = 0L then
                values[0] <- first * factor

            if count > 0 && start + int64 count = total then
                values[count - 1] <- last * factor

    /// `count` values from index `start` on, each times `factor`.
    let internal slice (axis: Axis<'U>) (factor: float) (start: int64) (count: int) : float[] =
        let values = Memory.uninitialized count
        fill axis factor start (values.AsSpan())
        values

    /// All values, each times `factor`. The threads share a long axis: its fresh pages would be a tenth of a rocking curve.
    let internal shared (work: Work) (axis: Axis<'U>) (factor: float) : float[] =
        requirePointsInMemory (float axis.Count)
        let values, piece = Memory.uninitialized (int axis.Count), 1 <<< 17

        Work.iterate (Work.quiet work) ((values.Length + piece - 1) / piece) (fun i ->
            fill axis factor (int64 (i * piece)) (values.AsSpan(i * piece, min piece (values.Length - i * piece))))

        values

    let internal scaled (axis: Axis<'U>) (factor: float) : float[] = shared Work.serial axis factor

    let internal bounds (axis: Axis<'U>) : float * float =
        match axis with
        | Spaced(first, last, _) -> min first last, max first last
        | Listed all -> Array.min all, Array.max all

    /// The largest size of a value.
    let internal reach (axis: Axis<'U>) : float =
        let low, high = bounds axis
        max -low high

    /// At most `count` values from index `start` on.
    let internal part (start: int64) (count: int64) (axis: Axis<'U>) : Axis<'U> =
        Listed(slice axis 1.0 start (int (min count (axis.Count - start))))

    /// The value at an index, counted from 0.
    let item (index: int64) (axis: Axis<'U>) : float<'U> =
        if index < 0L || index >= axis.Count then
            raise (ArgumentOutOfRangeException(nameof index, index, $"The axis has {axis.Count} values."))
        LanguagePrimitives.FloatWithMeasure((slice axis 1.0 index 1)[0])

    /// Values that stand for all: evenly picked, with the first and the last, each times `factor`.
    let internal probes (axis: Axis<'U>) (factor: float) : float[] =
        let most = 4096L
        if axis.Count <= most then
            scaled axis factor
        else
            Array.init (int most) (fun i -> float (item (int64 i * (axis.Count - 1L) / (most - 1L)) axis) * factor)

    /// All values, unless they are too many for memory.
    let values (axis: Axis<'U>) : Result<float<'U>[], InputError> =
        attempt (fun () -> unbox (scaled (required axis) 1.0))

    /// The axis, if it has values and all are finite.
    let validate (axis: Axis<'U>) : Result<Axis<'U>, InputError> = attempt (fun () -> required axis)

    let private between (require: float -> unit) (axis: Axis<'U>) : Result<Axis<'U>, InputError> =
        attempt (fun () ->
            let low, high = bounds (required axis)
            List.iter require [ low; high ]
            axis)

    /// The axis, if all its angles lie from 0 to 90°.
    let validateAngles (axis: Axis<mrad>) : Result<Axis<mrad>, InputError> =
        between (fun angle -> requireAngle (1e-3 * angle)) axis

    /// The axis, if the table of optical constants covers all its energies.
    let validateEnergies (axis: Axis<keV>) : Result<Axis<keV>, InputError> = between requireEnergy axis

    /// The text that reads back as this axis.
    let print (axis: Axis<'U>) : string =
        match axis with
        | Spaced(first, last, count) -> $"{Text.number first}:{Text.number last}:{count}"
        | Listed values -> String.Join(',', Array.map Text.number values)
