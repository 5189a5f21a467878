namespace XCavity.Functional

/// The kernel, written once and compiled for each vector width.
/// F# resolves overloads only on public types, so the lanes share the kernel's file, and this signature hides them.
module internal VectorKernel =
    val bits128: Kernel
    val bits256: Kernel
    val bits512: Kernel

    /// The widest that this processor runs in hardware.
    val widest: Kernel
