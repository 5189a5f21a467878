/// Text for the parsers, and what they make of it.
module XCavity.Tests.Support.Texts

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

/// Text made of pieces that mean something to a parser, which random characters seldom do.
let salad (pieces: string list) (picks: byte list list) (noise: string | null) =
    [ for pick in List.concat picks -> if pick = 255uy then string noise else pieces[int pick % pieces.Length] ]
    |> String.concat ""

let answers (parse: string -> 'T) (text: string) =
    match attempt (fun () -> parse text) with
    | Ok _ -> true
    | Error error -> error.Message.Length > 10

let yaml (text: string) : Result<Sample, InputError> =
    try
        Ok(XCavity.SampleModel.ParseYaml(text).Sample.ToCore())
    with :? XCavity.InputException as error ->
        Error { Message = error.Message }

let warnsOf (words: string list) (sample: Sample) : unit =
    for word in words do
        Expect.stringContains (String.concat " " sample.Warnings) word "a warning names it"

let films (sample: Sample) : (string * float) list =
    [ for film in sample.Layers -> film.Material.Name, float film.Thickness ]

let substrate (sample: Sample) : Material =
    match sample.Substrate with
    | Bulk(material, _) -> material
    | Mirror -> failtest "The substrate is a mirror."

/// The counts of the atoms, sorted by symbol, and the density.
let makeUp (material: Material) : string * float =
    match material.Optics with
    | Tabulated(atoms, density) -> Formula.print (List.sortBy _.Element.Symbol atoms), density
    | _ -> failtest "The material has no formula."

let tiedTo (formula: string) =
    Template.parse [ Parameter.held "a" 3.0; Parameter.tied "b" formula ] "Pt $b | Si"
