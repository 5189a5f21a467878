namespace XCavity.Functional

/// A slice of a resonant layer, treated as one thin sheet.
type internal Ensemble =
    {
        Film: int
        /// Its species: an index into the stack's `Species`.
        Kind: int
        Depth: float
        /// a² = k²·S·thickness, in 1/nm.
        Weight: float
        /// Added to the position of each of its lines, in γ.
        Shift: float
    }

module internal Ensembles =
    /// Refuses what no level scheme can describe.
    let requireLayers (sample: Sample) : unit =
        Stacking.transition sample |> ignore
        if Stacking.sites sample |> List.exists (fun site -> site.Relaxation > 0.0) then
            unsupported
                "A field that relaxes has no Hamiltonian, and so no level scheme. Use the method layers or wide-angle."

        match sample.substrate with
        | Bulk(material, _) when material.Resonance.IsSome ->
            unsupported
                $"The substrate {material.Name} is resonant, and a half space has no level scheme. Give it a thickness and a substrate, or use the layer method."
        | _ -> ()

    let requireCount (perLayer: int) : unit =
        if perLayer < 1 then
            refuse $"The number of ensembles per layer is {perLayer}, but must be 1 or more."

    /// `count` equal shares of a layer's nuclei, each at its centroid.
    let private share (k: float) (count: int) (deposit: Deposit) : Ensemble[] =
        let total = deposit.Pieces |> Array.sumBy (fun (_, height, strength) -> height * strength)
        let portion, moments = total / float count, Array.zeroCreate count
        let mutable passed = 0.0

        for top, height, strength in deposit.Pieces do
            let next = passed + height * strength

            if next > passed then
                for i in min (count - 1) (int (passed / portion)) .. min (count - 1) (int (next / portion)) do
                    let low, high = max passed (float i * portion), min next (float (i + 1) * portion)
                    let middle = top - deposit.Centre + (0.5 * (low + high) - passed) / strength
                    moments[i] <- moments[i] + max 0.0 (high - low) / portion * middle

            passed <- next

        moments
        |> Array.map (fun offset ->
            { Film = deposit.Film
              Kind = deposit.Kind
              Depth = deposit.Centre + offset
              Weight = k * k * portion
              Shift = 0.0 })

    /// Each resonant layer in `perLayer` ensembles, numbered from the top.
    let cut (stack: OpticalStack) (perLayer: int) : Ensemble[] =
        requireCount perLayer
        let count = float perLayer * float stack.Deposits.Value.Length

        if count > float Limits.Sheets then
            tooLarge
                $"--ensembles {perLayer} gives {showCount count} ensembles, more than the limit of {showCount Limits.Sheets} in a spectrum."

        stack.Deposits.Value |> Array.collect (share stack.WaveNumber perLayer)

    /// How many levels one ensemble of each species has. Among polarized lines a scalar one needs a level for σ and one for π.
    let levelsOf (stack: OpticalStack) : int[] =
        let perScalar = if OpticalStack.isPolarized stack then 2 else 1
        stack.Species.Value
        |> Array.map (Array.sumBy (fun line -> if Hyperfine.isPolarized line then 1 else perScalar))

    let levelCount (stack: OpticalStack) (perLayer: int) : float =
        let each = levelsOf stack
        float perLayer * (stack.Deposits.Value |> Array.sumBy (fun deposit -> float each[deposit.Kind]))

    let requireLevels (cause: string) (count: float) : unit =
        if count > float Limits.Levels then
            tooLarge
                $"{cause} gives {showCount count} levels, more than the limit of {showCount Limits.Levels} in a scheme's matrix."

    /// As `cut`, for a scheme whose matrix will be formed.
    let forMatrix (stack: OpticalStack) (perLayer: int) : Ensemble[] =
        requireLevels
            $"--ensembles {perLayer} in each of {stack.Deposits.Value.Length} resonant layers"
            (levelCount stack perLayer)
        cut stack perLayer
