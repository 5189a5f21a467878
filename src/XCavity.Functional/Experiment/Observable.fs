// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// One axis of an observable, in the unit of its heading.
[<NoEquality; NoComparison>]
type internal Dimension =
    { Heading: Heading
      Axis: Axis<1>
      HasColumn: bool }

    static member Of(heading: Heading, axis: Axis<'U>) : Dimension =
        { Heading = heading; Axis = Axis.retyped axis; HasColumn = true }

    static member Angle(axis: Axis<mrad>) : Dimension = Dimension.Of(Heading.angle, axis)
    static member Detuning(axis: Axis<gamma>) : Dimension = Dimension.Of(Heading.detuning, axis)
    static member Time(axis: Axis<ns>) : Dimension = Dimension.Of(Heading.time, axis)

    /// The same, but with no column if it was given one value, such as a fixed angle.
    member this.IfSeveral: Dimension = { this with HasColumn = this.Axis.Count > 1L }

/// What a fit adds to the average over the beam's angles.
[<NoEquality; NoComparison>]
type internal Averaging =
    {
        /// For a measured rocking curve: σ of a Gaussian in sin θ at each of its angles, from its file.
        Widths: float[] option
        /// Whether a few angles may stand for the divergence, as they may in the search of a fit.
        IsSketch: bool
    }

/// What an observable computes from: a sample's solver, the beam, and the stretch of each axis that is asked for.
[<NoEquality; NoComparison>]
type internal Scene =
    {
        Work: Work
        Sample: Sample
        Solver: Solver
        /// With its choices made.
        Theory: Theory
        /// In the order in which the beam meets them.
        Path: PathElement list
        Beam: Beam
        Averaging: Averaging
        Signal: Signal
        Dimensions: Dimension list
    }

    /// The number of ensembles in each resonant layer.
    member this.Ensembles: int = defaultArg this.Theory.EnsemblesPerLayer 1

    /// The solver of the signal that is asked for.
    member this.View() : Solver = SignalViews.view this.Signal this.Sample this.Solver

    member this.TryValues(heading: Heading, factor: float) : float[] option =
        this.Dimensions
        |> List.tryFind (fun dimension -> dimension.Heading = heading)
        |> Option.map (fun dimension -> Axis.shared this.Work dimension.Axis factor)

    member this.Values(heading: Heading, factor: float) : float[] = this.TryValues(heading, factor).Value

    /// In rad.
    member this.Angles: float[] = this.Values(Heading.angle, 1e-3)

    /// In γ.
    member this.Detunings: float[] = this.Values(Heading.detuning, 1.0)

    /// In ns.
    member this.Lifetime: float = (Stacking.transition this.Sample).Lifetime

    /// In lifetimes.
    member this.Times: float[] = this.Values(Heading.time, 1.0 / this.Lifetime)

/// What an observable finds.
[<NoEquality; NoComparison>]
type internal Findings =
    {
        /// The columns after the axes.
        Columns: Column list
        /// The shape of a table whose rows do not follow the axes, such as a list of poles. Then `Columns` is all of it.
        OwnShape: int list option
        Notes: Lazy<string list>
        Warnings: Warning list
        Schemes: LevelScheme[]
        Modes: Quasimode list
    }

    static member Of(columns: Column list) : Findings =
        { Columns = columns
          OwnShape = None
          Notes = lazy []
          Warnings = []
          Schemes = [||]
          Modes = [] }

/// One thing that can be measured or computed, with its axes, its theory and its beam: a rocking curve, a spectrum, a
/// level scheme. It holds no sample, so a calculation, a fit and a sweep can all evaluate it.
[<ReferenceEquality>]
type Observable =
    internal
        {
            kind: string
            Need: Need
            /// Its axes. The last one runs fastest in the table.
            Dimensions: Dimension list
            /// The options of the beam and of the signal that it honours.
            Honours: Setting list
            /// Its settings beside the axes, the theory and the beam.
            OwnSettings: (string * string) list
            /// Warnings of its own, such as a grid that is too coarse for this sample.
            Warnings: Observable -> Sample -> Warning list
            Theory: Theory option
            Path: PathElement list
            Beam: Beam
            Averaging: Averaging
            Signal: Signal
            /// Where its options hold a $parameter: those options, and the observable at other values of the parameters.
            Varying: (Options * (Map<string, float> -> Observable)) option
            Evaluate: Scene -> Findings
        }

    /// The command that gives it, as "spectrum".
    member this.Kind: string = this.kind

    /// The number of points that its axes span.
    member this.Points: float =
        this.Dimensions |> List.fold (fun count each -> count * float each.Axis.Count) 1.0

    member internal this.TryAxis(heading: Heading) : Axis<1> option =
        this.Dimensions |> List.tryFind (fun each -> each.Heading = heading) |> Option.map _.Axis

    member internal this.Demand: Demand =
        { Need = this.Need
          Angles = Axis.retyped (defaultArg (this.TryAxis Heading.angle) (Axis.single 0.0))
          Detunings = Option.map Axis.retyped (this.TryAxis Heading.detuning)
          Beam = this.Beam
          Signal = this.Signal }

    /// With the default theory, the reflection and the ideal beam, of whose options it honours none.
    static member internal Define
        (kind: string, need: Need, dimensions: Dimension list, evaluate: Scene -> Findings)
        : Observable =
        { kind = kind
          Need = need
          Dimensions = dimensions
          Honours = []
          OwnSettings = []
          Warnings = fun _ _ -> []
          Theory = None
          Path = [ PathElement.Sample ]
          Beam = Beam.ideal
          Averaging = { Widths = None; IsSketch = false }
          Signal = Signal.reflection
          Varying = None
          Evaluate = evaluate }

/// An observable as commands, measurements and sweeps find it by its name.
[<NoEquality; NoComparison>]
type internal CatalogEntry =
    {
        Name: string
        /// What it gives, for the help.
        Summary: string
        /// The options of a call that runs.
        Example: string
        /// The options of its command.
        Settings: Setting list
        /// The kinds of measurement that it models. Each gets a test for the keys that a measurement has, and gives the
        /// axes that the data run along, the slowest first.
        Kinds: (string * ((Setting -> bool) -> Heading list)) list
        /// Reads all but the theory, the beam and the signal.
        Read: Options -> Observable
    }
