namespace XCavity.Functional

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// A level scheme as operators on the ground state, index 0, and the singly excited levels, in γ and √γ.
[<ReferenceEquality>]
type Operators =
    internal
        { Coherent: Complex[,]
          Raising: Complex[,]
          Lowering: Complex[,]
          Channels: Complex[,] list }

    /// The Hamiltonian without a drive.
    member this.Hamiltonian: Complex[,] = Array2D.copy this.Coherent

    /// Under an incident amplitude b, the Hamiltonian gains b·Drive + h.c.
    member this.Drive: Complex[,] = Array2D.copy this.Raising

    /// The reflected amplitude is r₀·b − i⟨Readout⟩.
    member this.Readout: Complex[,] = Array2D.copy this.Lowering

    /// The Lindblad operators: the eigenchannels of the decay matrix, with the natural decay.
    member this.Jumps: Complex[,] list = List.map Array2D.copy this.Channels

/// A level scheme in the form that solvers of master equations take.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Operators =
    let private build (polarization: Polarization) (scheme: LevelScheme) : Operators =
        let n = scheme.States.Length

        if n > 200 then
            tooLarge
                $"The scheme has {n} levels, more than the limit of 200 for an export of its operators. Use fewer --ensembles."

        let lowering (row: Complex[]) =
            Array2D.init (n + 1) (n + 1) (fun i j -> if i = 0 && j > 0 then row[j - 1] else Complex.Zero)
        let channels =
            (LevelScheme.decay scheme + Matrix<Complex>.Build.DenseIdentity n).Evd Symmetricity.Hermitian
        let drive = LevelScheme.drive polarization scheme

        if channels.EigenValues |> Seq.exists (fun rate -> rate.Real < 0.0) then
            unsupported "This scheme has a negative decay rate, so it has no Lindblad form. Use the method green."

        { Coherent =
            Array2D.init (n + 1) (n + 1) (fun i j ->
                if i > 0 && j > 0 then LevelScheme.shiftAt scheme (i - 1) (j - 1) else Complex.Zero)
          Raising = Array2D.init (n + 1) (n + 1) (fun i j -> if i > 0 && j = 0 then drive[i - 1] else Complex.Zero)
          Lowering = lowering (LevelScheme.readout polarization scheme)
          Channels =
            [ for k in n - 1 .. -1 .. 0 ->
                  lowering (
                      Array.init n (fun l -> conj channels.EigenVectors[l, k] * sqrt channels.EigenValues[k].Real)
                  ) ] }

    /// For a drive and a readout of this polarization, and up to 200 levels.
    let ofScheme (polarization: Polarization) (scheme: LevelScheme) : Result<Operators, InputError> =
        attempt (fun () -> build polarization scheme)
