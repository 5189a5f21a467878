// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

/// What is wanted of a quantity.
type internal Requirement =
    | Highest
    | Lowest
    | Exactly of float
    | AtLeast of float
    | AtMost of float

/// What is wanted of a level scheme. Make one with the `Goal` module.
[<ReferenceEquality>]
type Goal =
    internal
        { quantity: string
          Requirement: Requirement
          Measure: (Prepared -> LevelScheme -> Result<float, InputError>) option }

    /// The quantity's name.
    member this.Quantity: string = this.quantity

    /// The command's option that says the same, with its value.
    member this.Setting: string * string =
        match this.Requirement with
        | Highest -> "maximize", this.Quantity
        | Lowest -> "minimize", this.Quantity
        | Exactly value -> "target", this.Quantity + "=" + Text.number value
        | AtLeast value -> "require", this.Quantity + ">=" + Text.number value
        | AtMost value -> "require", this.Quantity + "<=" + Text.number value

/// Goals. A quantity is a column of `Schemes.over`, such as decay_1_1, or drive_i for |Ω_i|.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Goal =
    let private requirement (quantity: string) (wanted: Requirement) : Goal =
        { quantity = quantity; Requirement = wanted; Measure = None }

    /// As large as it can be. A design has at most one goal of this kind or the next.
    let maximize (quantity: string) : Goal = requirement quantity Highest

    /// As small as it can be.
    let minimize (quantity: string) : Goal = requirement quantity Lowest

    /// Equal to a value, within 1e-5 of it or of 1.
    let target (quantity: string) (value: float) : Goal = requirement quantity (Exactly value)

    /// No less than a value.
    let atLeast (quantity: string) (value: float) : Goal = requirement quantity (AtLeast value)

    /// No more than a value.
    let atMost (quantity: string) (value: float) : Goal = requirement quantity (AtMost value)

    /// The goal for any function of the scheme, which then only borrows the quantity's name. It is called on many
    /// threads, and the search keeps away from points where it gives an error.
    let measuredBy (measure: Prepared -> LevelScheme -> Result<float, InputError>) (goal: Goal) : Goal =
        { goal with Measure = Some measure }

    let private syntax (shape: SettingShape) (read: string -> Goal) : Syntax<Goal> =
        Syntax.create shape (fun _ -> read) (fun goal -> snd goal.Setting)

    let private readNumber (text: string) : float =
        Syntax.only "A goal" (AxisText.read AxisText.noFiles Scales.numbers None text)

    let private readTarget (text: string) : Goal =
        let quantity, value = Syntax.assignment text
        target quantity (readNumber value)

    let private readBound (text: string) : Goal =
        let around (sign: string) = text.Split(sign, System.StringSplitOptions.TrimEntries)
        match around ">=", around "<=" with
        | [| quantity; value |], _ -> atLeast quantity (readNumber value)
        | _, [| quantity; value |] -> atMost quantity (readNumber value)
        | _ -> refuse $"{Text.quote text} is no bound. Write it in quotes, as \"drive_1>=2\" or \"R0<=0.1\"."

    /// The options that give goals.
    let internal settings: Setting<Goal> list =
        let column = "a column of `scheme`, or drive_i for |Ω_i|"
        [ syntax SettingShape.Text maximize |> Setting.create "maximize" "COLUMN" column
          syntax SettingShape.Text minimize |> Setting.create "minimize" "COLUMN" column
          syntax SettingShape.Named readTarget
          |> Setting.create "target" "GOAL" "COLUMN=X"
          |> Setting.repeatable
          syntax SettingShape.Text readBound
          |> Setting.create "require" "BOUND" "\"COLUMN>=X\" or \"COLUMN<=X\""
          |> Setting.repeatable ]

    /// Takes the quantity from schemes like the example.
    let internal reader (example: LevelScheme) (goal: Goal) : Prepared -> LevelScheme -> float =
        match goal.Requirement with
        | Exactly value
        | AtLeast value
        | AtMost value -> requireFinite $"The value wanted for {goal.Quantity}" value
        | Highest
        | Lowest -> ()
        match goal.Measure with
        | Some measure -> fun prepared -> measure prepared >> orRefuse
        | None ->
            let read = SchemeColumns.reader Polarization.sigma example goal.Quantity
            fun _ -> read

/// The angles among which a design may choose.
type AngleChoice =
    internal
    | Between of low: float<mrad> * high: float<mrad>
    | AtLandmark of Landmark

    /// The text that `AngleChoice.parse` reads.
    override this.ToString() : string =
        match this with
        | Between(low, high) -> $"{Text.number (float low)}:{Text.number (float high)}"
        | AtLandmark landmark -> string landmark

/// Choices of angles.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module AngleChoice =
    /// Any angle between two. They may be equal.
    let between (first: float<mrad>) (last: float<mrad>) : AngleChoice = Between(min first last, max first last)

    /// A rocking minimum, counted from 1, wherever the parameters move it.
    let atMinimum (index: int) : AngleChoice = AtLandmark(Landmark.Minimum index)

    /// A mode, counted from 1, wherever the parameters move it.
    let atMode (index: int) : AngleChoice = AtLandmark(Landmark.Mode index)

    /// Reads "2:6", one angle, "min3" or "mode2".
    let parse (files: FileReader) (text: string) : Result<AngleChoice, InputError> =
        attempt (fun () ->
            match Landmark.tryParse (text.Trim()) with
            | Some landmark -> AtLandmark landmark
            | None ->
                let ends = AxisText.read files (Scales.angles None) (Some 2) text
                if int64 (text.Split ':').Length <> ends.Count then
                    refuse
                        $"A design searches a range of angles, not a grid such as {Text.quote text}. Write first:last, one angle, or min3."
                between (Axis.item 0L ends) (Axis.item (ends.Count - 1L) ends))

    let internal setting: Setting<AngleChoice> =
        let syntax =
            Syntax.create SettingShape.Span (fun context -> parse (context.Files.Table 1) >> orRefuse) string
        let help = "a grazing angle in mrad, min3, mode2 or, for a design, a range as 2:6; also deg"
        syntax |> Setting.create AxisSettings.angle.Name "SPAN" help

    /// The scheme of a sample, at a `share` of the way through a range or at its own minimum or mode.
    let internal scheme
        (choice: AngleChoice)
        (share: float)
        (schemes: Observable)
        (sample: Sample)
        : Prepared * LevelScheme =
        let observable =
            match choice with
            | Between(low, high) -> Observable.atAngles (Axis.single (low + share * (high - low))) schemes
            | AtLandmark landmark -> Observable.atLandmark landmark sample schemes
        let prepared = Prepared.prepare Work.serial observable sample
        prepared, Solver.schemes prepared.Solver (1e-3 * float (Axis.item 0L observable.Demand.Angles))
