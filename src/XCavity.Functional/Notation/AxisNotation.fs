namespace XCavity.Functional

open System
open System.Globalization

/// An axis as it is typed: 3.5, 1,2,5 or first:last:count.
module internal AxisNotation =
    /// Parts "2:6:401 deg" into its values and the size of its unit. The longest unit that fits is taken.
    let splitUnit (units: (string * float) list) (text: string) : string * float option =
        let endsWith (name: string) =
            text.Length > name.Length
            && text.EndsWith(name, StringComparison.OrdinalIgnoreCase)
            && not (Char.IsLetter text[text.Length - name.Length - 1])
            && not (StackNotation.parametersIn text |> List.exists (fun last -> text.EndsWith("$" + last)))

        match units |> List.filter (fst >> endsWith) with
        | [] -> text, None
        | found ->
            let name, factor = found |> List.maxBy (fst >> String.length)
            text.Substring(0, text.Length - name.Length).Trim(), Some factor

    /// Reads 3.5, 1,2,5 or 2:6:401, with a unit at the end or after each value. With `spanCount`, a bare first:last is a
    /// range of that many points. `word` gets the size of the unit and any value that is no number, as min3 or $width.
    /// Such a value is known only later, so the axis is a function of what it needs.
    let parse
        (units: (string * float) list)
        (word: float -> string -> ('Later -> float) option)
        (spanCount: int option)
        (given: string)
        : 'Later -> Axis<'U> =
        let text, common = splitUnit units (Text.normalize given)

        let value (part: string) =
            let digits, own = splitUnit units (part.Trim())
            let factor = own |> Option.orElse common |> Option.defaultValue 1.0

            match Text.tryDecimal digits with
            | Some number -> fun _ -> Quantities.convert factor number
            | None ->
                word factor digits
                |> Option.defaultWith (fun () ->
                    let hint =
                        if units.IsEmpty then "" else $", with one of the units {Text.list (List.map fst units)}"
                    unreadable
                        $"{Text.quote part} is no finite number. An axis is 3.5, 1,2,5, first:last:count or @file{hint}.")

        let spaced (first: 'Later -> float) (last: 'Later -> float) (count: int64) =
            fun later -> Axis.required (Spaced(first later, last later, count))

        match text.Split ':', spanCount with
        | [| list |], _ ->
            let values = Array.map value (list.Split(if list.Contains ';' then ';' else ','))
            fun later -> Axis.required (Listed [| for each in values -> each later |])
        | [| first; last |], Some count -> spaced (value first) (value last) (int64 count)
        | [| first; last; count |], _ ->
            match Double.TryParse(count, NumberStyles.Float, CultureInfo.InvariantCulture) with
            | true, number when Double.IsInteger number ->
                requirePoints number
                spaced (value first) (value last) (int64 number)
            | _ when units.IsEmpty || (Text.tryNumber count).IsSome ->
                unreadable
                    $"The count {Text.quote count} is no whole number. A range is first:last:count, not first:step:last."
            | _ ->
                unreadable
                    $"{Text.quote count} is no count with a unit. A range is first:last:count, then one of {Text.list (List.map fst units)}."
        | _ -> unreadable $"{Text.quote given} is no range. Write first:last:count, as in 2:6:401."
