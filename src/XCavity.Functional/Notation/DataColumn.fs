// fsharplint:disable RecordFieldNames
namespace XCavity.Functional

open System

/// One column of a measured file. A cell that is no number is NaN here, and is refused if it is used.
[<NoEquality; NoComparison>]
type internal DataColumn =
    {
        Title: string
        /// As the header gives it, or "".
        Unit: string
        Role: ColumnRole
        Cells: float[]
        /// Where a row stands in the file, and its cell as it was written.
        Origin: int -> Place * string
    }

    /// The first row that has no number.
    member this.Flaw: int option = Array.tryFindIndex Double.IsNaN this.Cells

    /// Only these rows.
    member this.At(rows: int[]) : DataColumn =
        { this with
            Cells = Array.map (Array.get this.Cells) rows
            Origin = Array.get rows >> this.Origin }

    /// From numbers that have no lines.
    static member Of(title: string, unitName: string, role: ColumnRole, cells: float[]) : DataColumn =
        let finite = cells |> Array.map (fun cell -> if Double.IsFinite cell then cell else nan)
        { Title = title
          Unit = unitName
          Role = role
          Cells = finite
          Origin = fun row -> Place.Part $"point {row + 1}", Text.number finite[row] }

/// One scan of a measured file, as it was read. Make one with the `DataTable` module.
[<ReferenceEquality>]
type DataTable =
    internal
        {
            Columns: DataColumn[]
            /// Those that a choice has put aside. They still give a monitor, an attenuation or a resolution.
            Aside: DataColumn[]
            warnings: Warning list
            /// What the file said of itself, and what was assumed.
            Notes: string list
            Source: string option
            PhotonEnergy: float option
            /// The counting time in s, where the file gives one for all points.
            CountingTime: float option
            /// For a signal of two dimensions, the number of its rows, and the value of `scan` that picks the first.
            Stacked: (int * string) option
            /// The scans that were added up to give it, if any, with their rows in its order.
            Repeats: DataTable list
        }

    /// The name that messages give it.
    member this.Name: string option = this.Source

    /// The number of columns.
    member this.Width: int = this.Columns.Length

    /// The number of rows.
    member this.Rows: int = this.Columns[0].Cells.Length

    /// Whether its format has said which of the columns is the signal.
    member this.HasRoles: bool =
        this.Columns
        |> Array.exists (fun column -> column.Role >= ColumnRole.Signal && column.Role <= ColumnRole.CorrectedCounts)

    /// The photon energy that turns q into an angle, if that is known.
    member this.Energy: float<keV> option = this.PhotonEnergy |> Option.map ((*) 1.0<keV>)

    /// What was left out, or is in doubt.
    member this.Warnings: string list = Warning.messages this.WarningDetails

    /// The same warnings as data.
    member this.WarningDetails: Warning list = this.Placed this.warnings

    /// Warnings with the name of its file in front.
    member internal this.Placed(warnings: Warning list) : Warning list =
        List.map (Option.foldBack Warning.at this.Source) warnings

    /// The first column that has one of these roles.
    member internal this.TryRole(roles: ColumnRole list) : DataColumn option =
        Array.append this.Columns this.Aside
        |> Array.tryFind (fun column -> List.contains column.Role roles)

    static member internal Of(columns: DataColumn[]) : DataTable =
        { Columns = columns
          Aside = [||]
          warnings = []
          Notes = []
          Source = None
          PhotonEnergy = None
          CountingTime = None
          Stacked = None
          Repeats = [] }
