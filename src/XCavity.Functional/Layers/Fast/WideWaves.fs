namespace XCavity.Functional

open System.Numerics

/// The vector twin of FourWaves.fs, on a block of detunings.
module internal WideWaves =
    let private one: Complex = Complex.One

    /// The root with Re q + Im q > 0.
    let private root (square: Batch) : Batch =
        let struct (turned, _) = square.Affine(Complex.ImaginaryOne, real -1e-120).Root(-infinity)
        turned.Times(Complex(sqrt 0.5, -sqrt 0.5))

    /// `responses` gives each species' Σ emits ⊗ absorbs/(Δ − pole), row by row, which is the same at every angle, and
    /// `couplings` how u and v meet its components at this one.
    let form
        (space: Workspace)
        (stack: OpticalStack)
        (responses: Batch[][])
        (angle: float, (toU: Complex[][], toV: Complex[][]))
        : WaveForm =
        let sine2, cosine2, size = sin angle ** 2.0, cos angle ** 2.0, toU[0].Length
        let zero () = Batch.Constant(space, Complex.Zero)

        // The nuclei's χ between two sets of couplings, from the tensor that has met the right one.
        let absorbed (filling: Medium) (right: Complex[]) =
            Array.init size (fun m ->
                let sum = zero ()
                for kind, strength in filling.Nuclei do
                    for n in 0 .. size - 1 do
                        sum.Accumulate(-strength * right[n], responses[kind][m * size + n])
                sum)
        let block (left: Complex[][]) (met: Batch[][]) =
            let element (a: int) (b: int) =
                let sum = zero ()
                for m in 0 .. size - 1 do
                    sum.Accumulate(conj (left[a][m]), met[b][m])
                sum
            MatrixBatch(element 0 0, element 0 1, element 1 0, element 1 1)

        let wavesOf (medium: int) =
            let filling = stack.Media[medium]
            let chi, rest = filling.Chi, filling.Chi + sine2
            let onU, onV = Array.map (absorbed filling) toU, Array.map (absorbed filling) toV
            let uu, uv, vu, vv = block toU onU, block toU onV, block toV onU, block toV onV
            let wholeVv = MatrixBatch(vv.A, vv.B, vv.C, vv.D.Shifted chi)
            let b = wholeVv.Affine(one, one)
            let overB = b.Inverse()
            let d = b.Dot(uv).Dot overB
            // b(sin²θ + χ_uu) − rest. The electrons' own terms cancel here, and their rounding must not stay behind.
            let steady =
                uu
                    .Plus(sine2, vv)
                    .Plus(1.0, wholeVv.Dot(MatrixBatch(uu.A.Shifted chi, uu.B, uu.C, uu.D.Shifted(chi * cosine2))))
                    .Plus(-1.0, d.Dot vu)
            let first, slope = Eigenwaves.ofSquare root rest steady, vu.Plus(1.0, d)
            let start, rounds = Eigenwaves.apply first first.Roots, FourWaves.rounds stack angle filling
            let family (sign: float) =
                let improve (q: MatrixBatch) =
                    Eigenwaves.ofSquare root rest (steady.Plus(sign, slope.Dot q))
                let q = start.Affine(one, Complex.Zero)
                let mark = space.Taken
                for _ in 2..rounds do
                    let next = improve q
                    (Eigenwaves.apply next next.Roots).CopyTo q
                    space.Taken <- mark
                let waves = if rounds = 0 then first else improve q
                waves, overB.Dot((Eigenwaves.apply waves waves.Roots).Plus(-sign, vu))
            let (down, yDown), (up, yUp) = family 1.0, family -1.0
            { Down = down
              Up = up
              YDown = yDown
              YUp = yUp
              OverSum = yDown.Plus(1.0, yUp).Inverse() }

        let roughen (above: MediumWaves) (below: MediumWaves) (area: float) (u: MatrixBatch) (v: MatrixBatch) =
            let going = below.OverSum.Dot(v.Plus(1.0, below.YUp.Dot u))
            let returning = u.Plus(-1.0, going)
            let mean = Eigenwaves.mean below.Down .- Eigenwaves.mean above.Down
            // Adds what the waves `from` below give the waves `into` above. They run the same way for a sign of 1.
            let add
                (total: MatrixBatch)
                (into: Eigenwaves, other: MatrixBatch)
                (from: Eigenwaves, admittance: MatrixBatch, amplitude: MatrixBatch)
                (sign: float)
                =
                let mark = space.Taken
                let smooth = above.OverSum.Dot(other.Plus(sign, admittance))
                let factor (qa: Batch) (qb: Batch) =
                    let onward = Eigenwaves.damping area mean (qb .- qa)
                    if sign > 0.0 then
                        onward
                    else
                        onward .* (qa .* qb).Times(Complex.ImaginaryOne).Phase(area).Affine(real -2.0, one)
                let part (qa: Batch) =
                    smooth.Dot(Eigenwaves.apply from (Array.map (factor qa) from.Roots)).Dot amplitude
                let plus, minus = part into.Roots[0], part into.Roots[1]
                total.Plus(0.5, plus.Plus(1.0, minus).Plus(1.0, into.Axis.Dot(plus.Plus(-1.0, minus)))).CopyTo total
                space.Taken <- mark
            let down, up = MatrixBatch.Diagonal(space, Complex.Zero), MatrixBatch.Diagonal(space, Complex.Zero)
            for total, into, sign in [ down, (above.Down, above.YUp), 1.0; up, (above.Up, above.YDown), -1.0 ] do
                add total into (below.Down, below.YDown, going) sign
                add total into (below.Up, below.YUp, returning) -sign
            down.Plus(1.0, up).CopyTo u
            above.YDown.Dot(down).Plus(-1.0, above.YUp.Dot up).CopyTo v

        { WavesOf = wavesOf; Roughen = roughen }
