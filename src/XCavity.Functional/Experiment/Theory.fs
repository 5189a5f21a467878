namespace XCavity.Functional

open System.Numerics

/// What an observable needs of a theory.
[<RequireQualifiedAccess>]
type internal Need =
    /// r and t off resonance.
    | EmptyCavity
    | Field
    | Spectra
    | TimeResponse
    | Scheme

/// What is asked, as far as a theory's choices and warnings depend on it.
[<NoEquality; NoComparison>]
type internal Demand =
    { Need: Need
      Angles: Axis<mrad>
      Detunings: Axis<gamma> option
      Beam: Beam
      Signal: Signal }

    /// Whether the waves meet the nuclei.
    member this.SeesNuclei: bool =
        this.Need = Need.Spectra
        || this.Need = Need.TimeResponse
        || (this.Need = Need.Field && this.Detunings.IsSome)

/// A theory made ready for one sample: all that an observable may ask. Angles are in rad, and detunings in γ.
/// Nothing is computed until it is asked for.
[<NoEquality; NoComparison>]
type internal Solver =
    {
        /// The sample as this theory sees it.
        Stack: OpticalStack
        /// The wave equation that it solves. A theory of level schemes has none, and so no other signal than r.
        Equation: Lazy<Form> option
        /// The detuning that `Narrow` and `Poles` count from.
        Frame: float
        /// The bare lines, as complex detunings.
        Poles: Lazy<Complex[]>
        /// Whether σ can turn into π.
        Mixes: Lazy<bool>
        /// A time spectrum's intensity over its |amplitude|², at an angle.
        Flux: float -> float
        /// r off resonance.
        Rocking: Work -> Channels -> float[] -> Amplitudes
        /// What else the theory has to say of the empty cavity, such as t.
        Details: Work -> Channels -> float[] -> Column list
        /// The spectra.
        Map: Work -> Channels -> Mesh -> Amplitudes
        /// The spectra with k and the electronic χ held fixed, as a Fourier transform needs them.
        Narrow: Work -> Channels -> Mesh -> Amplitudes
        /// The field for π or σ, at an angle and perhaps a detuning, at each depth.
        Field: bool -> float -> float option -> float[] -> Complex[]
        Scheme: float -> LevelScheme
        /// Whether the scheme exists, and is small enough to evolve in time directly.
        EvolvesDirectly: unit -> bool
        /// Findings that are no columns, such as a fit's parameters.
        Notes: string list
    }

/// A theory to compute with. What is left open is chosen so that the result converges, and each outcome carries its
/// theory with those choices made. Make one with the `Theory` module.
[<NoComparison>]
type Theory =
    internal
        {
            Formalism: Formalism
            modes: int list option
            ensemblesPerLayer: int option
            /// Whether a scheme has one level for each ensemble, whatever splits its lines.
            IsUnsplit: bool
            Couplings: CouplingFit
            Heuristics: bool
            model: PhenomenologicalModel option
            /// The sample that the model belongs to, unless a user gave the model.
            FittedTo: Sample option
        }

    /// As --method names it.
    member this.Name: string = this.Formalism.Name

    /// The mode set in rising order, if it is settled.
    member this.Modes: int list option = this.modes

    /// The number of ensembles in each resonant layer, if it is settled and the nuclei are no continuum.
    member this.EnsemblesPerLayer: int option = this.ensemblesPerLayer

    /// The fitted model, in an outcome of the phenomenological theory.
    member this.Model: PhenomenologicalModel option = this.model

    /// The theory under the names of the command's options.
    member this.Settings: (string * string) list =
        [ "method", this.Name
          if this.modes.IsSome then
              MethodSettings.modes.Record this.modes.Value
          if this.ensemblesPerLayer.IsSome then
              MethodSettings.ensembles.Record this.ensemblesPerLayer.Value
          if this.IsUnsplit then
              MethodSettings.levels.Record true
          yield! this.Formalism.Describe this ]

    /// The theory with its choices, as "green, 3 ensembles per layer".
    override this.ToString() : string =
        Text.list
            [ this.Name
              for modes in Option.toList this.modes do
                  "modes " + Modes.print (Array.ofList modes)
              for count in Option.toList this.ensemblesPerLayer do
                  if count = 1 then "1 ensemble per layer" else $"{count} ensembles per layer" ]

/// What makes a method: one of these for each file of Methods/.
and [<ReferenceEquality>] internal Formalism =
    {
        Name: string
        /// The options that it honours.
        Settings: Setting list
        /// Whether its level schemes need no choice or fit, so that those of all angles and samples are comparable.
        IsUniform: Theory -> bool
        /// Whether it takes rough interfaces as graded, whatever the sample asks for.
        IsGraded: bool
        /// Makes the open choices and refuses what would take too long. A choice that falls short comes with the reason.
        Settle: Work -> Demand -> Sample -> Theory -> Theory * string option
        /// Where it is less than exact, for the theory as it was asked for and the solver that it became.
        Warnings: Demand -> Sample -> Theory -> Solver -> Warning list
        Solve: Sample -> Theory -> Solver
        /// Its settings beside the modes and the ensembles.
        Describe: Theory -> (string * string) list
    }

    member this.Takes(setting: Setting) : bool = List.contains setting this.Settings

    /// With every choice left open.
    member this.Open: Theory =
        { Formalism = this
          modes = None
          ensemblesPerLayer = None
          IsUnsplit = false
          Couplings = WholeMap
          Heuristics = true
          model = None
          FittedTo = None }
