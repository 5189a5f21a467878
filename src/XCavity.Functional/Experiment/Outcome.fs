// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open System.Numerics

/// What an observable gave: its columns, with the theory's choices and every warning.
[<ReferenceEquality>]
type Outcome =
    internal
        { kind: string
          sample: Sample
          theory: Theory
          beam: Beam
          Axes: (string * Axis<1>) list
          shape: int list
          columns: Column list
          Signal: Heading
          settings: Lazy<(string * string) list>
          notes: Lazy<string list>
          warnings: Lazy<Warning list>
          schemes: LevelScheme[]
          modes: Quasimode list }

    /// The command that gives such a table, as "spectrum".
    member this.Kind: string = this.kind

    /// The sample.
    member this.Sample: Sample = this.sample

    /// The theory, with its open choices made.
    member this.Theory: Theory = this.theory

    /// The beam.
    member this.Beam: Beam = this.beam

    /// What was assumed, or may be inexact.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings.Value

    /// Findings that are no columns, such as where each level lies.
    member this.Notes: string list = this.notes.Value

    /// All that is needed to compute it again, under the names of the command's options.
    member this.Settings: (string * string) list = this.settings.Value

    /// The columns, axes first, all of one length.
    member this.Columns: Column list = this.columns

    /// The lengths of the leading columns that span a grid, the last running fastest; empty where none do.
    member this.Shape: int list = this.shape

    /// The level scheme at each angle, where the observable is `Schemes.over`.
    member this.Schemes: LevelScheme list = List.ofArray this.schemes

    /// The mode of each row, where the observable is one of `CavityModes`.
    member this.Modes: Quasimode list = this.modes

    /// The axis of an option, as "angle", in that option's unit.
    member this.TryAxis(option: string) : Axis<1> option =
        this.Axes |> List.tryFind (fst >> (=) option) |> Option.map snd

    /// A column by its name.
    member this.TryColumn(name: string) : Column option =
        this.columns |> List.tryFind (fun column -> column.Name = name)

    /// A copy of a column's numbers, as outcome["R"].
    member this.Item
        with get (name: string): float[] =
            match this.TryColumn name with
            | Some column -> Array.copy column.Array
            | None ->
                invalidArg
                    (nameof name)
                    $"'{name}' is none of the columns {Text.list (this.columns |> List.map _.Name)}."

    /// The columns stem_re and stem_im as complex numbers, as outcome.Complex "r".
    member this.Complex(stem: string) : Complex[] =
        Array.map2 (fun re im -> Complex(re, im)) this[stem + "_re"] this[stem + "_im"]
