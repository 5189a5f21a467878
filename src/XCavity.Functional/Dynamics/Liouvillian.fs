namespace XCavity.Functional

open System.Collections.Generic
open System.Numerics
open System.Runtime.InteropServices

/// A sparse Liouvillian, column by column, with its diagonal apart.
type internal Liouvillian = { Diagonal: Complex[]; Starts: int[]; Targets: int[]; Entries: Complex[] }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Liouvillian =
    /// Σ_n σ_n⁻ ρ σ_n⁺ within one ensemble: each nucleus decays by itself, which can change j by one.
    let private singleDecay (n: int) (e: DickeElement) : (int * float) list =
        let half = 0.5 * float n
        let j = half - float e.Pairs
        let both (factor: float -> float) =
            sqrt (factor (float e.Ket - half) * factor (float e.Bra - half))

        [ if j > 0.0 then
              0, (half + 1.0) / (2.0 * j * (j + 1.0)) * both (fun m -> (j + m) * (j - m + 1.0))
              1, (half + j + 1.0) / (2.0 * j * (2.0 * j + 1.0)) * both (fun m -> (j + m) * (j + m - 1.0))
          -1, (half - j) / (2.0 * (j + 1.0) * (2.0 * j + 1.0)) * both (fun m -> (j - m + 1.0) * (j - m + 2.0)) ]

    /// ρ̇ = −i(Hρ − ρH†) − 2 Σ Im G_ll′ J_l′⁻ ρ J_l⁺ + single decay, with the non-Hermitian H = Σ G_ll′ J_l⁺ J_l′⁻.
    let build (work: Work) (basis: DickeBasis) (emitters: Emitters) : Liouvillian =
        let count, ensembles = basis.Keys.Length, basis.Nuclei.Length
        let diagonal, starts = Array.zeroCreate<Complex> count, Array.zeroCreate (count + 1)
        let targets, entries = List<int>(), List<Complex>()

        for source in 0 .. count - 1 do
            work.Cancellation.ThrowIfCancellationRequested()
            let key = basis.Keys[source]
            let unit = struct (key, 1.0)

            let add (factor: Complex) (struct (target: int64, weight: float)) =
                if weight <> 0.0 && target = key then
                    diagonal[source] <- diagonal[source] + factor * weight
                elif weight <> 0.0 then
                    targets.Add(basis.IndexOf target)
                    entries.Add(factor * weight)

            for l in 0 .. ensembles - 1 do
                let e = basis.Element(key, l)
                add (Complex(-0.5 * float (e.Ket + e.Bra), -emitters.Positions[l] * float (e.Ket - e.Bra))) unit

                for pairs, weight in singleDecay basis.Nuclei[l] e do
                    add Complex.One (struct (basis.Moved(key, l, pairs, -1, -1), weight))

                for m in 0 .. ensembles - 1 do
                    let g, lowered = emitters.Exchange[l][m], basis.Ladder(true, m, -1, unit)
                    add (-timesI g) (basis.Ladder(true, l, 1, lowered))
                    add (timesI (conj g)) (basis.Ladder(false, l, 1, basis.Ladder(false, m, -1, unit)))
                    // The decay matrix is i(G − G†), which is −2 Im G only where G = Gᵀ.
                    add (timesI (g - conj (emitters.Exchange[m][l]))) (basis.Ladder(false, l, -1, lowered))

            starts[source + 1] <- targets.Count

        { Diagonal = diagonal
          Starts = starts
          Targets = targets.ToArray()
          Entries = entries.ToArray() }

    /// No eigenvalue is larger than this.
    let bound (l: Liouvillian) : float =
        l.Diagonal
        |> Array.mapi (fun i own ->
            own.Magnitude + (l.Entries[l.Starts[i] .. l.Starts[i + 1] - 1] |> Array.sumBy _.Magnitude))
        |> Array.max

    /// target = L·state, for complex vectors stored as pairs of numbers.
    let apply (l: Liouvillian) (state: float[]) (target: float[]) : unit =
        let x, diagonal, starts, targets, entries = state, l.Diagonal, l.Starts, l.Targets, l.Entries
        let y = MemoryMarshal.Cast<float, Complex>(System.Span target)
        y.Clear()

        for i in 0 .. diagonal.Length - 1 do
            let value = Complex(x[2 * i], x[2 * i + 1])

            // Most of the basis is still or already empty at any time, and denormal numbers are slow.
            if abs1 value > 1e-150 then
                y[i] <- y[i] + diagonal[i] * value

                for k in starts[i] .. starts[i + 1] - 1 do
                    y[targets[k]] <- y[targets[k]] + entries[k] * value
