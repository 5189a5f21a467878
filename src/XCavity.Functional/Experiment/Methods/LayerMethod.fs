namespace XCavity.Functional

/// The exact layer formalism as a method. It is also the limit that the other methods tend to.
module internal LayerMethod =
    /// Without `tellsPi`, π is treated as σ off resonance, as the level-scheme theories do.
    let solver (tellsPi: bool) (sample: Sample) : Solver =
        let stack = OpticalStack.ofSample sample
        let links = lazy (Chain.ofStack stack)
        let details (work: Work) (channels: Channels) (angles: float[]) =
            let t =
                lazy
                    (Transmission.scalar (Work.quiet work) links.Value channels angles.Length (fun isPi i ->
                        Incidence.create stack (tellsPi && isPi) angles[i]))
            Column.parts Heading.transmission angles.Length (fun row -> t.Value[row])
        { Stack = stack
          Equation = Some(lazy (if OpticalStack.isPolarized stack then Form.SmallAngle else Form.Scalar))
          Frame = 0.0
          Poles = lazy (OpticalStack.lines stack |> Array.map Hyperfine.pole)
          Mixes = lazy (OpticalStack.isPolarized stack)
          Flux = fun _ -> 1.0
          Rocking =
            fun work channels angles ->
                Channels.combine channels (fun isPi ->
                    FastRocking.reflection VectorKernel.widest work stack (tellsPi && isPi) angles)
          Details = details
          Map =
            fun work ->
                LayerFormalism.map
                    (fun job at -> LayerFormalism.narrow job (at, links.Value))
                    (Stacking.transition sample, stack)
                    work
          Narrow = fun work -> LayerFormalism.narrow work (stack, links.Value)
          Field = LayerFormalism.fieldAt sample
          Scheme =
            fun _ ->
                unsupported
                    "The layer formalism has no level scheme. Use the method green, few-mode or phenomenological."
          EvolvesDirectly = fun () -> false
          Notes = [] }

    let noField () : 'T =
        unsupported "The field comes from the layer method, or from the method green for sigma with a detuning."

    /// For a theory of level schemes: the empty cavity is the graded one, and the spectra are the schemes'.
    let ofSchemes (sample: Sample) (prepare: OpticalStack -> float -> LevelScheme) : Solver =
        let empty = solver false { sample with Model = Graded }
        let schemes =
            lazy
                (Ensembles.requireLayers sample
                 prepare empty.Stack)
        let map (work: Work) = LevelScheme.map work schemes.Value
        { empty with
            Equation = None
            Map = map
            Narrow = map
            Field = fun _ -> noField ()
            Scheme = fun angle -> schemes.Value angle
            EvolvesDirectly = fun () -> true }

    let formalism: Formalism =
        { Name = "layers"
          Settings = []
          IsUniform = fun _ -> true
          IsGraded = false
          Settle = fun _ _ _ theory -> theory, None
          Warnings = fun demand sample _ _ -> MethodWarnings.ofLayers demand sample
          Solve = fun sample _ -> solver true sample
          Describe = fun _ -> [] }
