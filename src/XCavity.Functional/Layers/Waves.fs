namespace XCavity.Functional

open System.Numerics

/// The two solutions that the Green's function is made of, at each node between links: E, which leaves through the
/// substrate, and U, which leaves through the top. U grows with depth and E decays, so each is kept at a size of 1,
/// with the ratios from node to node beside it.
type internal Waves =
    {
        Wave: Incidence
        Down: State[]
        /// The size of E at node i + 1 over that at node i.
        DownRatio: Complex[]
        Up: State[]
        /// The size of U at node i over that at node i + 1.
        UpRatio: Complex[]
        /// The size of E at the first node, for a wave e^(iq₀z) from above.
        Amplitude: Complex
        /// r, referred to z = 0.
        Reflection: Complex
    }

module internal Waves =
    /// The matrix of each link. Slabs of one medium share their root, and equal links their matrix.
    let private transfers (wave: Incidence) (section: Section) : Transfer[] =
        let roots, steps = Array.zeroCreate wave.Stack.Media.Length, Array.zeroCreate section.Links.Length

        for medium in 0 .. roots.Length - 1 do
            roots[medium] <- Incidence.root wave medium

        for i in 0 .. steps.Length - 1 do
            match section.Links[i] with
            | _ when section.Firsts[i] < i -> steps[i] <- steps[section.Firsts[i]]
            | Uniform(medium, thickness) -> steps[i] <- Transfer.slab wave medium roots[medium] thickness
            | link -> steps[i] <- Chain.transfer wave link

        steps

    let solve (wave: Incidence) (section: Section) : Waves =
        let n, steps = section.Links.Length, transfers wave section
        let down, up = Array.zeroCreate (n + 1), Array.zeroCreate (n + 1)
        let downRatio, upRatio = Array.zeroCreate n, Array.zeroCreate n
        down[n] <- Transfer.outgoing wave wave.Stack.Substrate
        up[0] <- { U = Complex.One; V = real -(Incidence.ambientAdmittance wave) }

        // U takes a step down for each that E takes up. The two are independent, so the processor overlaps them.
        Transfer.climb (n, fun i -> steps[i]) (down[n], 0) (fun j i _ above shrink ->
            let struct (below, growth) = Transfer.downward steps[j] up[j]
            down[i] <- above
            downRatio[i] <- shrink
            up[j + 1] <- below
            upRatio[j] <- growth
            j + 1)
        |> ignore

        let scale = Transfer.unitIncidence wave down[0]
        let shift =
            if section.Start = 0.0 then
                Complex.One
            else
                expI (real (wave.Stack.WaveNumber * wave.Normal * section.Start))

        { Wave = wave
          Down = down
          DownRatio = downRatio
          Up = up
          UpRatio = upRatio
          Amplitude = scale * shift
          Reflection = (scale * down[0].U - 1.0) * shift * shift }

    /// The field at every node.
    let field (waves: Waves) : Complex[] =
        let values = Array.zeroCreate waves.Down.Length
        let mutable size = waves.Amplitude

        for i in 0 .. values.Length - 1 do
            values[i] <- size * waves.Down[i].U

            if i < waves.DownRatio.Length then
                size <- size * waves.DownRatio[i]

        values

    /// i over the Wronskian at a node, so that G(z, z) = this · U · E there.
    let overWronskian (waves: Waves) (node: int) : Complex =
        let up, down = waves.Up[node], waves.Down[node]
        timesI (inverse ((up.U * down.V - up.V * down.U) * waves.Wave.Stack.WaveNumber))

    /// The size of E at the lower node over that at the upper one.
    let decay (waves: Waves) (upper: int) (lower: int) : Complex =
        let mutable ratio = Complex.One

        for i in upper .. lower - 1 do
            ratio <- ratio * waves.DownRatio[i]

        ratio

    /// G between two nodes, where (∂² + q²) G = −δ(z − z′).
    let green (waves: Waves) (first: int) (second: int) : Complex =
        let upper, lower = min first second, max first second
        overWronskian waves upper * waves.Up[upper].U * decay waves upper lower * waves.Down[lower].U
