namespace XCavity.Functional

/// One axis of an observable, in its option's unit. It is a column unless it is a single value that is no axis.
[<NoEquality; NoComparison>]
type internal Dimension =
    { Option: string
      Header: string
      Axis: Axis<1>
      IsColumn: bool }

    static member Of(option: string, header: string, axis: Axis<'U>) : Dimension =
        { Option = option; Header = header; Axis = Axis.retyped axis; IsColumn = true }

    static member Angle(axis: Axis<mrad>) : Dimension = Dimension.Of("angle", "angle_mrad", axis)
    static member Detuning(axis: Axis<gamma>) : Dimension = Dimension.Of("detuning", "detuning_gamma", axis)
    static member Time(axis: Axis<ns>) : Dimension = Dimension.Of("time", "time_ns", axis)

    /// A column only where it has several values.
    member this.IfSeveral: Dimension = { this with IsColumn = this.Axis.Count > 1L }

/// What an observable computes from: a sample's solver, the beam, and the stretch of each axis that is asked for.
[<NoEquality; NoComparison>]
type internal Scene =
    {
        Work: Work
        Sample: Sample
        Solver: Solver
        /// Per resonant layer, as the theory has settled them, or 1.
        Ensembles: int
        Beam: Beam
        Signal: Signal
        Dimensions: Dimension list
    }

    /// The solver of the signal that is asked for.
    member this.View() : Solver = SignalViews.view this.Signal this.Sample this.Solver

    member this.TryValues(option: string, factor: float) : float[] option =
        this.Dimensions
        |> List.tryFind (fun dimension -> dimension.Option = option)
        |> Option.map (fun dimension -> Axis.shared this.Work dimension.Axis factor)

    member this.Values(option: string, factor: float) : float[] = this.TryValues(option, factor).Value

    /// In rad.
    member this.Angles: float[] = this.Values("angle", 1e-3)

    /// In γ.
    member this.Detunings: float[] = this.Values("detuning", 1.0)

    /// In ns.
    member this.Lifetime: float = (Stacking.transition this.Sample).Lifetime

    /// In lifetimes.
    member this.Times: float[] = this.Values("time", 1.0 / this.Lifetime)

/// What an observable finds.
[<NoEquality; NoComparison>]
type internal Findings =
    {
        /// The columns after the axes. The first is the signal, which is all that a fit reads, so the others should be
        /// computed only when the sequence reaches them.
        Columns: Column seq
        /// The signal's column, where it is not the first.
        Measured: string option
        /// For rows that are no points of the axes: their own shape. Then `Columns` is the whole table.
        OwnShape: int list option
        Notes: Lazy<string list>
        Warnings: Warning list
        Schemes: LevelScheme[]
        Modes: Quasimode list
    }

    static member Of(columns: Column seq) : Findings =
        { Columns = columns
          Measured = None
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
            Title: string
            Need: Need
            /// The slowest first.
            Dimensions: Dimension list
            /// The options of the beam and of the signal that it honours.
            Honours: string list
            /// Its settings beside the axes, the theory and the beam.
            Own: (string * string) list
            /// Warnings of its own, such as a grid that is too coarse for this sample.
            Warnings: Observable -> Sample -> Warning list
            Asked: Theory option
            Light: Beam
            Detects: Signal
            /// The options that hold a $parameter, as they were written, and the observable at other values of those.
            Varying: ((string * string) list * (Map<string, float> -> Observable)) option
            Evaluate: Scene -> Findings
        }

    /// The command that gives it, as "spectrum".
    member this.Kind: string = this.Title

    /// The number of points that its axes span.
    member this.Points: float =
        this.Dimensions |> List.fold (fun count each -> count * float each.Axis.Count) 1.0

    member internal this.TryAxis(option: string) : Axis<1> option =
        this.Dimensions |> List.tryFind (fun each -> each.Option = option) |> Option.map _.Axis

    member internal this.Demand: Demand =
        { Need = this.Need
          Angles = Axis.retyped (defaultArg (this.TryAxis "angle") (Axis.single 0.0))
          Detunings = Option.map Axis.retyped (this.TryAxis "detuning")
          Beam = this.Light
          Signal = this.Detects }

    /// With the default theory, the reflection and the ideal beam, whose common options it honours.
    static member internal Define
        (title: string, need: Need, dimensions: Dimension list, evaluate: Scene -> Findings)
        : Observable =
        { Title = title
          Need = need
          Dimensions = dimensions
          Honours = Beam.options
          Own = []
          Warnings = fun _ _ -> []
          Asked = None
          Light = Beam.ideal
          Detects = Signal.reflection
          Varying = None
          Evaluate = evaluate }
