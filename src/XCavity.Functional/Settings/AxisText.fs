namespace XCavity.Functional

open System
open System.ComponentModel

/// What an axis measures: how its text, and a column of a measured file, are read.
[<NoEquality; NoComparison>]
type internal Scale =
    {
        Units: (string * float) list
        /// Values that have a name, as min3.
        Word: string -> float option
        /// Whether those include the minima and the modes of a sample.
        HasLandmarks: bool
        /// From a unit that overrides the header's, what to do without either, and the column.
        OfColumn: string option -> (unit -> float) -> DataColumn -> float[]
    }

module internal Scales =
    let private plainly (what: string) (units: (string * float) list) : Scale =
        { Units = units
          Word = (fun _ -> None)
          HasLandmarks = false
          OfColumn = DataColumns.inUnits what units }

    /// With a sample, min3 is its third minimum and mode2 its second mode, and q is turned into an angle at its energy.
    let angles (sample: Sample option) : Scale =
        { Units = Quantities.angles
          Word = Landmark.tryParse >> Option.map2 (fun known -> Landmark.angle Work.everyCore known >> float) sample
          HasLandmarks = sample.IsSome
          OfColumn = DataColumns.angles (sample |> Option.map _.PhotonEnergy) }

    let detunings (sample: Sample) : Scale =
        plainly "a detuning" (Quantities.detunings (Stacking.transition sample))
    let times (sample: Sample) : Scale =
        plainly "a time" (Quantities.times (Stacking.transition sample))
    let depths: Scale = plainly "a depth" Quantities.lengths
    let energies: Scale = plainly "an energy" Quantities.energies
    let millimetres: Scale =
        plainly "a length" [ for name, size in Quantities.lengths @ [ "cm", 1e7; "m", 1e9 ] -> name, size / 1e6 ]
    /// In units of π: 0.5, 0.5π, π/2 or 90deg.
    let halfTurns: Scale =
        let fraction (word: string) =
            let whole (text: string) = if text = "" then Some 1.0 else Text.tryNumber text
            match word.Replace("pi", "π").Replace(" ", "").Split 'π' with
            | [| times; over |] when over = "" || over[0] = '/' ->
                Option.map2 (/) (whole times) (whole (over.TrimStart '/'))
            | _ -> None
        { plainly "a pulse area" [ "π", 1.0; "pi", 1.0; "rad", 1.0 / Math.PI; "deg", 1.0 / 180.0; "°", 1.0 / 180.0 ] with
            Word = fraction }

    let numbers: Scale = { plainly "a value" [] with OfColumn = fun _ _ -> DataColumns.numbers }

/// Gives the measured file at a path, for an axis that is written as @file. The core itself reads no files.
type FileReader = string -> Result<DataTable, InputError>

/// An axis as it is typed: 3.5, 1,2,5, first:last:count or @file, with an optional unit at the end.
[<RequireQualifiedAccess>]
module AxisText =
    /// For a program that has no files.
    let noFiles: FileReader =
        fun path -> Error(InputError.create ErrorKind.NotFound $"{path}: no file can be read here.")

    /// The table that follows an @, and any unit after its name.
    let internal file (files: FileReader) (scale: Scale) (text: string) : DataTable * string option =
        let whole = text.Substring 1
        match files whole, AxisNotation.splitUnit scale.Units whole with
        | Error error, (path, Some _) when error.Kind = ErrorKind.NotFound ->
            orRefuse (files path), Some(whole.Substring(path.Length).Trim())
        | found, _ -> orRefuse found, None

    let internal read (files: FileReader) (scale: Scale) (spanCount: int option) (text: string) : Axis<'U> =
        if text.StartsWith '@' then
            let table, unitName = file files scale text
            DataTable.inside table (fun () ->
                Axis.required (Listed(scale.OfColumn unitName (fun () -> 1.0) (DataColumns.axis table))))
        else
            AxisNotation.parse scale.Units (fun _ -> scale.Word >> Option.map (fun value () -> value)) spanCount text ()

    /// Other ways in which the writer may have meant the text: a decimal comma for a list of two, or MATLAB's
    /// first:step:last for first:last:count.
    let warnings (text: string) : Warning list =
        let numbers (separator: char) =
            (Text.normalize text).Split separator |> Array.map Text.splitUnit
        let isDigits (part: string) = part <> "" && Seq.forall Char.IsAsciiDigit part
        [ match numbers ',' with
          | [| whole, ""; rest, _ |] when isDigits (whole.TrimStart '-') && isDigits rest ->
              Warning.create
                  "ambiguous-axis"
                  $"{Text.quote text} is read as the two values {whole} and {rest}. If the comma is a decimal one, write {whole}.{rest}; a list can also be written {whole};{rest}."
          | _ -> ()
          match numbers ':' |> Array.map (fst >> fun digits -> Text.tryNumber (digits.Replace(',', '.'))) with
          | [| Some first; Some step; Some last |] when step > 0.0 && last > first + step ->
              let steps = (last - first) / step
              if abs (steps - round steps) < 1e-9 && (step <= first || last = -first || steps >= last) then
                  Warning.create
                      "ambiguous-axis"
                      $"{Text.quote text} is read as first:last:count, which is {last:G8} points from {first:G8} to {step:G8}. For steps of {step:G8} up to {last:G8}, write {first:G8}:{last:G8}:{round steps + 1.0:G8}."
          | _ -> () ]

    /// In mrad, deg, rad or µrad. With a sample, min3 is its third rocking minimum, and mode2 its second mode.
    let angles (files: FileReader) (sample: Sample option) (text: string) : Result<Axis<mrad>, InputError> =
        attempt (fun () -> read files (Scales.angles sample) None text)

    /// In γ, mm/s, neV, µeV, meV or eV, for this sample's resonance.
    let detunings (files: FileReader) (sample: Sample) (text: string) : Result<Axis<gamma>, InputError> =
        attempt (fun () -> read files (Scales.detunings sample) None text)

    /// In ns, fs, ps, µs, ms, s or tau, this sample's lifetime.
    let times (files: FileReader) (sample: Sample) (text: string) : Result<Axis<ns>, InputError> =
        attempt (fun () -> read files (Scales.times sample) None text)

    /// In nm, Å, µm or mm.
    let depths (files: FileReader) (text: string) : Result<Axis<nm>, InputError> =
        attempt (fun () -> read files Scales.depths None text)

    /// In keV or eV.
    let energies (files: FileReader) (text: string) : Result<Axis<keV>, InputError> =
        attempt (fun () -> read files Scales.energies None text)

    /// Without a unit.
    let numbers (files: FileReader) (text: string) : Result<Axis<1>, InputError> =
        attempt (fun () -> read files Scales.numbers None text)

    // Released names that others have replaced. They only forward.

    /// The messages of `warnings`.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let doubts (text: string) : string list = Warning.messages (warnings text)
