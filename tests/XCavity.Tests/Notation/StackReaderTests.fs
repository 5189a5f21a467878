module XCavity.Tests.StackReaderTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

let describe (sample: Sample) =
    [ for film in sample.Layers ->
          film.Material.Name, Math.Round(float film.Thickness, 9), film.Material.Resonance.IsSome ]

[<Tests>]
let tests =
    testList
        "StackReader"
        [ for spelling in
              [ "air | Pt 2.2 | 2 (C 16 | Fe57 0.6) | Si"
                "Pt (2.2 nm)/[C (16 nm)/⁵⁷Fe (0.6 nm)]×2/Si"
                "Pt\u00A022\u2009Å | C 160Å | Fe-57 6 Å | C 0.016 µm | 57Fe 0,6 | Si"
                "2.2 nm Pt / (16 nm C / 0.6 nm ⁵⁷Fe)₂ / Si" ] do
              test $"{spelling} is read" {
                  Expect.equal
                      (Sample.parse spelling |> orRaise |> describe)
                      [ "Pt", 2.2, false; "C", 16.0, false; "57Fe", 0.6, true; "C", 16.0, false; "57Fe", 0.6, true ]
                      "layers"
              }

          for stack, words in
              [ "Pt 3 | Xx 10 | Si", [ "Xx"; "item 2" ]
                "Pt 3 | TiZr7 10 | Si", [ "TiZr7"; "density" ]
                "Pt -3 | Si", [ "thickness"; "-3" ]
                "Pt 3 | C | Si", [ "thickness" ]
                "Pt 3 | C 10", [ "substrate" ]
                "Pt 1,250 | Si", [ "1.250"; "1250" ]
                "Pt NaN | Si", [ "Pt NaN" ]
                "mirror 3 | Si", [ "last" ]
                "57Fe 3 | 119Sn 10 | Si", [ "57Fe"; "119Sn" ]
                "9999 (9999 (9999 (Pt 1 | C 1))) | Si", [ "layers"; "1,000,000" ]
                String.replicate 33 "2 (" + "C 1" + String.replicate 33 ")" + " | Si", [ "nesting"; "32" ] ] do
              test $"{stack} is refused" { Sample.parse stack |> refusedWith words }

          lawOf 3000 "any text is a sample or an error" (fun picks noise ->
              let pieces =
                  [ "Pt 3"
                    "C"
                    "57Fe 1"
                    "|"
                    " | "
                    "/"
                    "("
                    ")"
                    "2 ("
                    "["
                    "]"
                    "×"
                    "3"
                    "-1"
                    "1e9"
                    "nm"
                    "Å"
                    "$a"
                    " "
                    ","
                    "mirror"
                    "air"
                    "0"
                    "e" ]
              answers
                  (SampleReader.ofStack >> SampleReader.read (SampleReader.newReading Map.empty))
                  (salad pieces (List.truncate 3 picks) noise)) ]
