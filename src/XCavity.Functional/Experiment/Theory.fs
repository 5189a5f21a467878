// fsharplint:disable RecordFieldNames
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

/// The part of an observable on which a theory's choices and warnings depend.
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

/// What a method computes its spectra from.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Basis =
    /// A wave equation, which also gives the field, the transmission and the absorption.
    | Waves of Lazy<Form>
    /// The level scheme at each angle, and whether it is small enough to be evolved in time as it is.
    | Levels of scheme: (float -> LevelScheme) * isSmall: Lazy<bool>

/// A theory made ready for one sample, with what every method can do. Angles are in rad, and detunings in γ.
/// Nothing is computed until it is asked for.
[<NoEquality; NoComparison>]
type internal Solver =
    {
        /// The sample as this theory sees it.
        Stack: OpticalStack
        Basis: Basis
        /// The lines that the nuclei would have without the cavity, as complex detunings.
        BareLines: Lazy<Complex[]>
        /// Whether σ can turn into π.
        Mixes: Lazy<bool>
        /// r off resonance.
        Rocking: Work -> Channels -> float[] -> Amplitudes
        /// The spectra.
        Map: Work -> Channels -> Mesh -> Amplitudes
        /// The spectra with k and the electronic χ held fixed, as a Fourier transform needs them.
        Narrow: Work -> Channels -> Mesh -> Amplitudes
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Solver =
    /// The level scheme at each angle, from a method that has one.
    let schemes (solver: Solver) : float -> LevelScheme =
        match solver.Basis with
        | Basis.Levels(scheme, _) -> scheme
        | Basis.Waves _ ->
            unsupported "The layer formalism has no level scheme. Use the method green, few-mode or phenomenological."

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
              if this.modes.IsSome then
                  "modes " + Modes.print (Array.ofList this.modes.Value)
              match this.ensemblesPerLayer with
              | Some 1 -> "1 ensemble per layer"
              | Some count -> $"{count} ensembles per layer"
              | None -> () ]

/// The definition of a method. Each file of Methods/ has one.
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
        /// Where the method is less than exact. It gets the theory as it was asked for, before any choice was made.
        Warnings: Demand -> Sample -> Theory -> Solver -> Warning list
        Solve: Sample -> Theory -> Solver
        /// The columns of a rocking curve after R and r, such as t.
        EmptyCavity: Theory -> Solver -> Work -> Channels -> float[] -> Column list
        /// Findings that are no columns, such as the parameters of a fitted model.
        Notes: Theory -> string list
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
