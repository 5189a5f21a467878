namespace XCavity.Functional

open System.Numerics

/// A solver that gives another signal in place of the reflection. Every observable then serves for that signal too.
module internal SignalViews =
    /// The layers that absorb, counted from 1.
    let private absorbers (sample: Sample) (signal: Signal) : int list =
        if signal.Layers.IsEmpty then [ 1 .. sample.layers.Length ] else signal.Layers

    let require (demand: Demand) (sample: Sample) (solver: Solver) : unit =
        let signal = demand.Signal
        if not signal.Kind.IsReflection && not solver.Basis.IsWaves then
            unsupported
                $"The signal {Signal.name signal} comes from the methods layers and wide-angle. A level scheme gives the reflection only."
        match signal.Kind, sample.substrate with
        | Detected.Transmission, Mirror -> refuse "A mirror transmits nothing. Give the sample a substrate, or vacuum."
        | Detected.Transmission, Bulk(material, _) when demand.Need = Need.TimeResponse && material.Resonance.IsSome ->
            unsupported
                $"The substrate, {material.Name}, is resonant and has no end. For a foil, give it a thickness and end the stack with | vacuum."
        | Detected.Absorption _, _ when demand.Need = Need.TimeResponse ->
            unsupported "The absorption is computed against the angle and the detuning, not against time."
        | Detected.Absorption _, _ when demand.Beam.Analyzer.IsSome -> refuse "Absorbed light passes no analyzer."
        | Detected.Absorption isNuclear, _ ->
            for layer, count in List.countBy id signal.Layers do
                if layer < 1 || layer > sample.layers.Length then
                    refuse
                        $"There is no layer {layer}: the sample has {sample.layers.Length}, counted from 1 at the top. What enters the substrate is the transmission."
                if count > 1 then
                    refuse $"Layer {layer} is listed twice."
            let absorbs (layer: int) =
                not isNuclear || sample.layers[layer - 1].Material.Resonance.IsSome
            if not (List.exists absorbs (absorbers sample signal)) then
                refuse
                    $"""{if isNuclear then "None of these layers is resonant" else "The sample has no layers"}, so nothing absorbs. The substrate is no layer: what enters it is the transmission. To count a part of it, make that a layer."""
        | _ -> ()

    let warnings (demand: Demand) (sample: Sample) : Warning list =
        [ if not demand.Signal.Kind.IsReflection && demand.Angles.Count = 1L && Axis.reach demand.Angles = 90.0 then
              Warning.plain "angle-of-90-mrad" "The angle is 90 mrad. For normal incidence write 90deg."
          if demand.Signal.Kind.IsAbsorption then
              yield! Agreement.roughness demand sample
          if demand.Signal.Kind = Detected.Absorption true && demand.Need = Need.EmptyCavity then
              Warning.plain
                  "off-resonance"
                  "A rocking curve is taken off resonance, where the nuclei absorb nothing. For their absorption against the angle, use `spectrum` at one detuning." ]

    let private transmission (sample: Sample) (form: Form) (stack: OpticalStack) : Solver =
        let links = Chain.ofStack stack
        let rocking (work: Work) (channels: Channels) (angles: float[]) =
            Transmission.scalar work links channels angles.Length (fun isPi i -> Incidence.create stack isPi angles[i])
        LayerMethod.ofWaves (sample, stack) (lazy form) rocking (fun work at ->
            Transmission.spectra form work (at, links))

    /// The intensities are A, and the amplitudes r, which betray narrow modes.
    let private absorption (sample: Sample) (form: Form) (isNuclear: bool) (chosen: Set<int>) : Solver =
        let over
            (work: Work)
            (stack: OpticalStack)
            (channels: Channels)
            (angles: float[])
            (detunings: Complex option[])
            =
            let result = Amplitudes.Allocate(angles.Length * detunings.Length)
            let width = detunings.Length
            let blocks = (width + 63) / 64
            Work.iterate work (angles.Length * blocks) (fun task ->
                let row = task / blocks
                let first = task % blocks * 64
                let at =
                    Interior.absorption
                        (if detunings[0].IsSome then form else Form.Scalar)
                        stack
                        (isNuclear, chosen.Contains)
                        channels.Incoming
                        angles[row]
                for column in first .. min width (first + 64) - 1 do
                    let r, absorbed = at detunings[column]
                    result.Set(row * width + column, r, max 0.0 absorbed))
            result
        let stack = OpticalStack.graded sample
        let narrow (work: Work) (at: OpticalStack) (channels: Channels) (mesh: Mesh) =
            over work at channels mesh.Angles (Array.map (real >> Some) mesh.Detunings)
        LayerMethod.ofWaves
            (sample, stack)
            (lazy form)
            (fun work channels angles -> over work stack channels angles [| None |])
            narrow

    let view (signal: Signal) (sample: Sample) (solver: Solver) : Solver =
        match signal.Kind, solver.Basis with
        | Detected.Transmission, Basis.Waves form -> transmission sample form.Value solver.Stack
        | Detected.Absorption isNuclear, Basis.Waves form ->
            absorption sample form.Value isNuclear (set (absorbers sample signal))
        | _ -> solver
