namespace XCavity.Functional

/// Four coupled waves as a method. Off resonance the layer formalism is exact at every angle, and serves here too.
module internal WideAngleMethod =
    let private solver (sample: Sample) : Solver =
        let stack = OpticalStack.ofSample sample
        let links = lazy (Chain.ofStack stack)
        let narrow (work: Work) (at: OpticalStack) =
            FastSpectrum.wide VectorKernel.widest work (at, links.Value) false
        LayerMethod.ofWaves (sample, stack) (lazy Form.WideAngle) (LayerMethod.rocking true stack) narrow

    let private settle (demand: Demand) (sample: Sample) (theory: Theory) : Theory * string option =
        match sample.Transition with
        | Some transition when demand.SeesNuclei && (Multipole.tryOf transition).IsNone ->
            unsupported
                $"{transition.Name} has a mix of multipoles, and the method wide-angle needs a pure one. Use the method layers."
        | _ -> theory, None

    let formalism: Formalism =
        { LayerMethod.formalism with
            Name = "wide-angle"
            Settle = fun _ -> settle
            Warnings = fun demand sample _ _ -> MethodWarnings.ofWideAngle demand sample
            Solve = fun sample _ -> solver sample }
