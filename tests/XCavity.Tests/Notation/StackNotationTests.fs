module XCavity.Tests.StackNotationTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

type Item =
    | Plain of name: byte * thickness: byte option * isParameter: bool
    | Group of count: byte * first: Item * rest: Item list

let rec internal written item =
    match item with
    | Plain(name, thickness, isParameter) ->
        let amount b =
            (if isParameter then Named "guide_2" else Literal(float b / 7.0)), [ ""; "Å"; "um" ].[int b % 3]
        Single(
            [ "Pt"; "57Fe2O3"; "Ca(OH)2"; "(CH2)2"; "heavy water"; "mirror" ].[int name % 6],
            Option.map amount thickness
        )
    | Group(count, first, rest) -> Repeated(Literal(float count), List.map written (first :: rest))

[<Tests>]
let tests =
    testList
        "StackNotation"
        [ lawOf 500 "a stack prints as it reads" (fun (first: Item) (rest: Item list) ->
              let stack = List.map written (first :: rest)
              StackNotation.parse (StackNotation.print stack) = stack) ]
