namespace XCavity.Functional

#nowarn "9" // Native pointers: the kernels work on aligned scratch memory.

open System
open System.Numerics
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// One thread's scratch blocks, handed out like a stack.
[<Sealed>]
type internal Workspace(kernel: Kernel) =
    [<Literal>]
    let ChunkBlocks = 64

    let chunks = ResizeArray<nativeint>()

    member _.Kernel: Kernel = kernel

    /// How many points of each block are in use.
    member val Count: int = Kernel.Points with get, set

    /// How many blocks are taken. Setting it back releases those taken since.
    member val Taken: int = 0 with get, set

    member this.Take() : Block =
        if this.Taken = chunks.Count * ChunkBlocks then
            let bytes = unativeint (ChunkBlocks * 2 * Kernel.Points * sizeof<float>)
            let memory = NativeMemory.AlignedAlloc(bytes, 64un)
            NativeMemory.Clear(memory, bytes)
            chunks.Add(NativePtr.toNativeInt (NativePtr.ofVoidPtr<float> memory))

        let index = this.Taken
        this.Taken <- index + 1
        NativePtr.add (NativePtr.ofNativeInt chunks[index / ChunkBlocks]) (index % ChunkBlocks * 2 * Kernel.Points)

    interface IDisposable with
        member _.Dispose() =
            for chunk in chunks do
                NativeMemory.AlignedFree(chunk.ToPointer())

            chunks.Clear()

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Block =
    let inline reals (block: Block) (count: int) : Span<float> = Span<float>(NativePtr.toVoidPtr block, count)

    let inline imaginaries (block: Block) (count: int) : Span<float> =
        Span<float>(NativePtr.toVoidPtr (NativePtr.add block Kernel.Points), count)

    let fill (block: Block) (value: Complex) : unit =
        (reals block Kernel.Points).Fill value.Real
        (imaginaries block Kernel.Points).Fill value.Imaginary

    let copy (source: Block) (target: Block) : unit =
        (reals source (2 * Kernel.Points)).CopyTo(reals target (2 * Kernel.Points))

    /// Puts `count` real values into a block, and repeats the last, so that a partly filled vector holds sane numbers.
    let read (values: float[]) (first: int) (count: int) (block: Block) : unit =
        ReadOnlySpan(values, first, count).CopyTo(reals block count)
        (reals block Kernel.Points).Slice(count).Fill values[first + count - 1]

    /// Writes `count` amplitudes, and the real parts of `power`, into a result.
    let write (r: Block) (power: Block) (result: Amplitudes) (first: int) (count: int) : unit =
        (reals r count).CopyTo(result.Re.Slice first)
        (imaginaries r count).CopyTo(result.Im.Slice first)

        match result.Intensities with
        | Some stored -> (reals power count).CopyTo(stored.AsSpan first)
        | None -> ()

    let inline item (block: Block) (i: int) : Complex =
        Complex(NativePtr.get block i, NativePtr.get block (Kernel.Points + i))
