namespace XCavity.Functional

open System.Collections.Immutable
open System.Numerics
open System.Runtime.InteropServices

/// One column of numbers under its heading. Its values are computed when they are first read.
[<Sealed>]
type Column internal (heading: Heading, count: int, value: int -> float, all: Lazy<float[]>, names: string[]) =
    /// Its name, unit, label and role.
    member _.Heading: Heading = heading

    /// The name in a header, as angle_mrad.
    member _.Name: string = heading.Name

    /// The unit, or "" for a pure number.
    member _.Unit: string = heading.Unit

    /// The number of rows.
    member _.Count: int = count

    /// The number in a row, counted from 0.
    member _.Item
        with get (row: int): float = value row

    /// All numbers.
    member _.Values: ImmutableArray<float> = ImmutableCollectionsMarshal.AsImmutableArray all.Value

    /// Where its numbers 1, 2, … stand for words, as for materials, those words; else none.
    member _.Names: string list = List.ofArray names

    member internal _.Array: float[] = all.Value

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Column =
    /// Numbers from 1 that stand for words.
    let named (heading: Heading) (names: string[]) (numbers: float[]) : Column =
        Column(heading, numbers.Length, Array.get numbers, lazy numbers, names)

    let ofArray (heading: Heading) (values: float[]) : Column = named heading [||] values

    /// Each row is computed when it is read.
    let computed (heading: Heading) (count: int) (value: int -> float) : Column =
        Column(heading, count, value, lazy (Array.init count value), [||])

    /// All rows are computed when the first is read.
    let deferred (heading: Heading) (count: int) (values: Lazy<float[]>) : Column =
        Column(heading, count, (fun row -> values.Value[row]), values, [||])

    /// One row for each item.
    let ofItems (heading: Heading) (value: 'T -> float) (items: 'T[]) : Column =
        computed heading items.Length (Array.get items >> value)

    /// The rows' numbers, from `first` on.
    let counting (first: int) (count: int) : Column =
        computed Heading.index count (fun row -> float (first + row))

    /// The real and the imaginary part.
    let parts (whole: Heading) (count: int) (value: int -> Complex) : Column list =
        [ computed (Heading.real whole) count (fun row -> (value row).Real)
          computed (Heading.imaginary whole) count (fun row -> (value row).Imaginary) ]
