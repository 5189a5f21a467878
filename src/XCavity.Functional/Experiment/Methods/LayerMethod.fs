namespace XCavity.Functional

/// The exact layer formalism as a method. It is also the limit that the other methods tend to.
module internal LayerMethod =
    /// The solver of a wave equation, from its rocking curve and from its spectra for a stack at one photon energy. A
    /// stack with no pure multipole has no split lines, so its χ is a scalar whatever the form.
    let ofWaves
        (sample: Sample, stack: OpticalStack)
        (form: Lazy<Form>)
        (rocking: Work -> Channels -> float[] -> Amplitudes)
        (narrow: Work -> OpticalStack -> Channels -> Mesh -> Amplitudes)
        : Solver =
        { Stack = stack
          Basis = Basis.Waves(lazy (if stack.Multipole.IsSome then form.Value else Form.Scalar))
          BareLines = lazy (OpticalStack.lines stack |> Array.map Hyperfine.pole)
          Mixes =
            lazy
                (if form.Value = Form.WideAngle then
                     not (OpticalStack.isIsotropic stack)
                 else
                     OpticalStack.isPolarized stack)
          Rocking = rocking
          Map = fun work -> LayerFormalism.map narrow (Stacking.transition sample, stack) work
          Narrow = fun work -> narrow work stack }

    /// r off resonance. The theories of level schemes treat π as σ, and give false for `tellsPi`.
    let rocking (tellsPi: bool) (stack: OpticalStack) (work: Work) (channels: Channels) (angles: float[]) : Amplitudes =
        Channels.combine channels (fun isPi ->
            FastRocking.reflection VectorKernel.widest work stack (tellsPi && isPi) angles)

    let solver (sample: Sample) : Solver =
        let stack = OpticalStack.ofSample sample
        let links = lazy (Chain.ofStack stack)
        let form = lazy (if OpticalStack.isPolarized stack then Form.SmallAngle else Form.Scalar)
        ofWaves (sample, stack) form (rocking true stack) (fun work at -> LayerFormalism.narrow work (at, links.Value))

    /// The columns of t.
    let transmitted (solver: Solver) (work: Work) (channels: Channels) (angles: float[]) : Column list =
        let wave (isPi: bool) (i: int) =
            Incidence.create solver.Stack (solver.Basis.IsWaves && isPi) angles[i]
        let t =
            lazy (Transmission.scalar (Work.quiet work) (Chain.ofStack solver.Stack) channels angles.Length wave)
        Column.parts Heading.transmission angles.Length (fun row -> t.Value[row])

    let noField () : 'T =
        unsupported "The field comes from the layer method, or from the method green for sigma with a detuning."

    /// For a theory of level schemes: the empty cavity is the graded one, and the spectra are the schemes'.
    let ofSchemes (sample: Sample) (prepare: OpticalStack -> float -> LevelScheme) : Solver =
        let empty = solver { sample with Model = Graded }
        let schemes =
            lazy
                (Ensembles.requireLayers sample
                 prepare empty.Stack)
        let map (work: Work) = LevelScheme.map work schemes.Value
        { empty with
            Basis = Basis.Levels((fun angle -> schemes.Value angle), lazy true)
            Rocking = rocking false empty.Stack
            Map = map
            Narrow = map }

    let formalism: Formalism =
        { Name = "layers"
          Settings = []
          IsUniform = fun _ -> true
          IsGraded = false
          Settle = fun _ _ _ theory -> theory, None
          Warnings = fun demand sample _ _ -> MethodWarnings.ofLayers demand sample
          Solve = fun sample _ -> solver sample
          EmptyCavity = fun _ -> transmitted
          Notes = fun _ -> []
          Describe = fun _ -> [] }
