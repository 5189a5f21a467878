namespace XCavity.Functional

#nowarn "9" // A pinned array's address goes to the operating system.

open System
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// Arrays for results. Touching fresh 4 kB pages can cost more than computing what goes into them, so on Linux a large
/// array asks for huge pages, as NumPy's do. That is a hint, which changes no value and may be declined.
module internal Memory =
    [<DllImport("libc", EntryPoint = "madvise")>]
    extern int private advise(nativeint address, nativeint length, int advice)

    [<Literal>]
    let private HugePageBytes = 2097152

    /// MADV_HUGEPAGE: pages not yet touched come as huge ones.
    [<Literal>]
    let private PreferHuge = 14

    /// MADV_COLLAPSE: small pages already touched merge into a huge one. Kernels before 6.1 decline it.
    [<Literal>]
    let private Collapse = 25

    let private isLarge (count: int) : bool = count >= 500_000 && OperatingSystem.IsLinux()

    /// Gives advice for the huge pages that hold these values.
    let private adviseOn (values: ArraySegment<float>) (advice: int) : unit =
        use first = fixed &values.AsSpan()[0]
        let start, page = NativePtr.toNativeInt first, nativeint HugePageBytes
        let last = start + 8n * nativeint values.Count - 1n
        let head, tail = start - start % page, last - last % page
        advise (head, tail + page - head, advice) |> ignore

    /// An array that is not zeroed: the caller sets every element.
    let uninitialized (count: int) : float[] =
        let values = GC.AllocateUninitializedArray<float> count

        if isLarge count then
            adviseOn (ArraySegment values) PreferHuge
            // The runtime has already written the array's header, into a small page.
            adviseOn (ArraySegment(values, 0, 1)) Collapse

        values

    /// As `uninitialized`, and cheaper where no array is needed. Unused margins keep a large one clear of small pages
    /// at both ends: the header's, and those where the mapped heap stops.
    let segment (count: int) : ArraySegment<float> =
        let margin = if isLarge (count / 2) then HugePageBytes / 8 else 0
        let values = ArraySegment(GC.AllocateUninitializedArray<float>(count + 2 * margin), margin, count)

        if margin > 0 then
            adviseOn values PreferHuge

        values
