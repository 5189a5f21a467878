namespace XCavity.Functional

open System.Numerics
open Matrix2

/// What the waves do inside a stack: the field of split lines, and what each layer absorbs. Angles are in rad.
module internal Interior =
    let private column (e: Polarization) : Matrix2 = { scalar Complex.Zero with A = e.Sigma; C = e.Pi }

    /// The σ and the π part of the field at each depth. For π it is the magnetic field.
    let field
        (form: Form)
        (given: OpticalStack)
        (incoming: Polarization)
        (angle: float, detuning: float option)
        (depths: float[])
        : (Complex * Complex)[] =
        let stack = OpticalStack.relative given
        let responses =
            detuning |> Option.fold (fun _ at -> FourWaves.responses form stack angle (real at)) [||]
        let waves = FourWaves.solve form stack angle responses (column incoming)
        let thicknesses =
            [| for slab in OpticalStack.fromSurface stack @ Option.toList stack.Substrate -> slab.Thickness |]
        let tops = Array.scan (+) 0.0 thicknesses
        let interfaces = tops[1 .. thicknesses.Length - 1]
        [| for z in depths ->
               // The slab that holds z. Above all is the ambient, and below all the substrate or a mirror.
               let j = Sorted.countBelow interfaces z
               if angle = 0.0 || (stack.Substrate.IsNone && z >= Array.last tops) then
                   Complex.Zero, Complex.Zero
               else
                   let u = FourWaves.fieldIn waves[j] thicknesses[j] (z - tops[j])
                   u.A, u.C |]

    /// ∫ Im((u, v)† χ (u, v)) dz across a slab. Each pair of plane waves gives an exponential, and so a closed form.
    let private dissipated (chi: Blocks) (thickness: float) (waves: PlaneWave list) : float =
        let exponents (wave: PlaneWave) =
            let across = timesI wave.Q * thickness
            if wave.IsDown then struct (Complex.Zero, across) else struct (across, Complex.Zero)
        let overlap (left: Matrix2) (right: Matrix2) = conj left.A * right.A + conj left.C * right.C
        let mutable total = Complex.Zero
        for n in waves do
            let onU, onV =
                add (multiply chi.Uu n.U) (multiply chi.Uv n.V), add (multiply chi.Vu n.U) (multiply chi.Vv n.V)
            for m in waves do
                let struct (mTop, mBottom), struct (nTop, nBottom) = exponents m, exponents n
                let weight = overlap m.U onU + overlap m.V onV
                if weight <> Complex.Zero then
                    total <- total + weight * expDifference (conj mTop + nTop) (conj mBottom + nBottom)
        total.Imaginary * thickness

    /// r into the incoming polarization, and A = (k²/q₀) ∫ Im(E†χE) dz, as a function of the detuning or off resonance.
    /// χ is that of the nuclei or of the electrons, in the layers that `isChosen` picks by their number from 1.
    let absorption
        (form: Form)
        (given: OpticalStack)
        (isNuclear: bool, isChosen: int -> bool)
        (incoming: Polarization)
        (angle: float)
        : Complex option -> Complex * float =
        let stack = OpticalStack.relative given
        let responsesAt = lazy (FourWaves.responses form stack angle)
        // Where interfaces are graded, a slab holds shares of several layers.
        let absorbers =
            [| for j, slab in Array.indexed stack.Slabs do
                   let parts =
                       [| for layer, (material, share) in Array.zip stack.Regions.Value[j] stack.Media[slab.Medium].Mix do
                              if isChosen layer then
                                  stack.Media[material], share |]
                   let nuclei =
                       [| for part, share in parts do
                              for kind, strength in part.Nuclei -> kind, share * strength |]
                   let electronic = parts |> Array.sumBy (fun (part, share) -> share * part.Chi.Imaginary)
                   if (if isNuclear then nuclei.Length > 0 else electronic > 0.0) then
                       j, (if isNuclear then Complex.Zero, nuclei else imaginary electronic, [||]) |]
        fun detuning ->
            if angle = 0.0 then
                -Complex.One, 0.0
            else
                let responses = detuning |> Option.fold (fun _ at -> responsesAt.Value at) [||]
                let waves = FourWaves.solve form stack angle responses (column incoming)
                let inSlab (j: int, part: Complex * (int * float)[]) =
                    let screening =
                        real (1.0 / abs2 (FourWaves.permittivity responses stack.Media[stack.Slabs[j].Medium]))
                    dissipated
                        (FourWaves.susceptibility form angle responses screening part)
                        stack.Slabs[j].Thickness
                        waves[j + 1]
                let u = FourWaves.fieldIn waves[0] stack.Top 0.0
                conj incoming.Sigma * u.A + conj incoming.Pi * u.C - 1.0,
                stack.WaveNumber / sin angle * Array.sumBy inSlab absorbers
