namespace XCavity.Functional

open System.Numerics

/// A sheet and the stretch above it, at one angle: two shears, or one shear and a full matrix.
[<Struct>]
type internal Rung =
    { Kind: int
      Weight: float
      Lower: Complex
      Upper: Complex
      IsSheared: bool
      Matrix: Matrix2 }

/// A stack whose nuclei are all sheets. A stretch [[A, B], [C, D]] of determinant 1 is three shears,
/// [[1, 0], [(D − 1)/B, 1]] · [[1, B], [0, 1]] · [[1, 0], [(A − 1)/B, 1]], and the outer two merge into the sheets
/// beside it. That halves the work. Stretches that are opaque, or near half a wave, keep their matrix.
module internal Ladder =
    /// Each sheet with the index of the stretch above it, if that is all that the steps hold.
    let tryPlan (steps: Link[]) : (int * float * int)[] option =
        let rungs =
            steps
            |> Array.indexed
            |> Array.choose (fun (i, step) ->
                match step, Array.tryItem (i - 1) steps with
                | Sheet(kind, weight), Some(Folded stretch) -> Some(kind, weight, stretch)
                | _ -> None)

        if rungs.Length > 0 && 2 * rungs.Length = steps.Length then Some rungs else None

    /// Fills the rungs for one angle. `normal` is q₀/k, the size against which a shear counts as large.
    let fill (plan: (int * float * int)[]) (stretches: Transfer[]) (k: float) (normal: float) (rungs: Rung[]) : unit =
        let mutable pending = Complex.Zero

        for i in plan.Length - 1 .. -1 .. 0 do
            let kind, weight, index = plan[i]
            let m, scale = stretches[index].M, stretches[index].Scale
            let overB = inverse m.B
            let first, last = (m.A - scale) * overB, (m.D - scale) * overB
            let isSheared =
                i > 0 && abs1 scale > 0.05 && abs1 m.B * normal > 1e-3 && abs1 first + abs1 last < 10.0 * normal

            rungs[i] <-
                { Kind = kind
                  Weight = weight / k
                  Lower = if isSheared then pending + first else pending
                  Upper = if isSheared then m.B * inverse scale else Complex.Zero
                  IsSheared = isSheared
                  Matrix = m }

            pending <- if isSheared then last else Complex.Zero
