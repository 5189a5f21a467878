namespace XCavity.Functional

open System.Numerics

/// What an observable gave: its columns, with the theory's choices and every warning.
[<ReferenceEquality>]
type Outcome =
    internal
        { Title: string
          Subject: Sample
          Settled: Theory
          Light: Beam
          Grid: (string * Axis<1>) list
          Lengths: int list
          Table: Column list
          signal: Heading
          Options: Lazy<(string * string) list>
          notes: Lazy<string list>
          warnings: Lazy<Warning list>
          Atoms: LevelScheme[]
          Poles: Quasimode list }

    /// The command that gives such a table, as "spectrum".
    member this.Kind: string = this.Title

    /// The sample.
    member this.Sample: Sample = this.Subject

    /// The theory, with its open choices made.
    member this.Theory: Theory = this.Settled

    /// The beam.
    member this.Beam: Beam = this.Light

    /// What was assumed, or may be inexact.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.warnings.Value

    /// Findings that are no columns, such as where each level lies.
    member this.Notes: string list = this.notes.Value

    /// All that is needed to compute it again, under the names of the command's options.
    member this.Settings: (string * string) list = this.Options.Value

    /// The columns, axes first, all of one length.
    member this.Columns: Column list = this.Table

    /// The lengths of the leading columns that span a grid, the last running fastest; empty where none do.
    member this.Shape: int list = this.Lengths

    /// The level scheme at each angle, where the observable is `Schemes.over`.
    member this.Schemes: LevelScheme list = List.ofArray this.Atoms

    /// The mode of each row, where the observable is one of `CavityModes`.
    member this.Modes: Quasimode list = this.Poles

    /// The axis of an option, as "angle", in that option's unit.
    member this.TryAxis(option: string) : Axis<1> option =
        this.Grid |> List.tryFind (fst >> (=) option) |> Option.map snd

    /// A column by its name.
    member this.TryColumn(name: string) : Column option =
        this.Table |> List.tryFind (fun column -> column.Name = name)

    /// A copy of a column's numbers, as outcome["R"].
    member this.Item
        with get (name: string): float[] =
            match this.TryColumn name with
            | Some column -> Array.copy column.Array
            | None ->
                invalidArg (nameof name) $"'{name}' is none of the columns {Text.list (this.Table |> List.map _.Name)}."

    /// The columns stem_re and stem_im as complex numbers, as outcome.Complex "r".
    member this.Complex(stem: string) : Complex[] =
        Array.map2 (fun re im -> Complex(re, im)) this[stem + "_re"] this[stem + "_im"]
