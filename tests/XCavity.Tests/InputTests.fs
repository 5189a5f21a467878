module XCavity.Tests.InputTests

open System
open FsCheck
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Texts

let describe (sample: Sample) =
    [ for film in sample.Layers ->
          film.Material.Name, Math.Round(float film.Thickness, 9), film.Material.Resonance.IsSome ]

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

let columns text =
    [ for column in (TableText.parse None 2 text).Columns -> column.Title, column.Unit, List.ofArray column.Cells ]

[<Tests>]
let tests =
    testList
        "Input"
        [ for formula, density, energy, delta, beta in
              [ "Pt", 21.45, 14.4125, 1.603560893049e-05, 2.563533128578e-06
                "C", 2.26, 14.4125, 2.258777358044e-06, 1.375500910642e-09
                "Fe2O3", 5.24, 8.048, 1.555201602454e-05, 1.374696858193e-06
                "Ni", 8.9, 67.418, 3.882735367666e-07, 1.452710624263e-09 ] do
              test $"δ and β of {formula} are xraylib's" {
                  let d, b =
                      Material.ofFormula formula density
                      |> Result.bind (Material.opticalConstants (energy * 1.0<keV>))
                      |> orRaise
                  near 0.01 (d / delta) 1.0
                  near 0.1 (b / beta) 1.0
              }

          test "the K edge of iron stays sharp" {
              let beta energy =
                  Material.parse "Fe" |> Result.bind (Material.opticalConstants energy) |> orRaise |> snd
              Expect.isGreaterThan (beta 7.12<keV> / beta 7.1<keV>) 6.0 "the jump lies within 20 eV"
          }

          test "57Fe has the strength of the formula" {
              near 1e-8 (Material.parse "57Fe" |> orRaise).Resonance.Value.Strength 1.0885e-4
          }

          law "a mixture of a material with itself is that material at the summed density" (fun (a: byte) (b: byte) ->
              let iron, first, second = Material.parse "57Fe" |> orRaise, between 0.1 0.6 a, between 0.1 0.6 b
              let mixed, dense =
                  Material.mix "both" [ iron, first; iron, second ] |> orRaise,
                  Material.ofFormula "57Fe" (7.874 * (first + second)) |> orRaise
              allClose
                  1e-12
                  (amplitudes Method.Layers (mrad 2.5) detunings (Paper.single mixed))
                  (amplitudes Method.Layers (mrad 2.5) detunings (Paper.single dense)))

          test "brackets and fractions in a formula count" {
              Expect.equal (Formula.print (Formula.parse "Ca(OH)₂")) "CaO2H2" "brackets"
              Expect.equal (Formula.print (Formula.parse "Y3[57Fe]5O12")) "Y3^57Fe5O12" "an isotope inside"
              Expect.equal (Formula.tryDensity (Formula.parse "Fe20Ni80")) (Some 8.7) "permalloy in per cent"
          }

          lawOf 2000 "any text is a formula or an error, and a formula prints as it reads" (fun picks noise ->
              let text =
                  salad
                      [ "Fe"
                        "C"
                        "O"
                        "H"
                        "Xx"
                        "57"
                        "2"
                        "0.5"
                        "0"
                        "("
                        ")"
                        "["
                        "]"
                        "^"
                        "-"
                        "."
                        "⁵⁷"
                        "Si"
                        "60" ]
                      (List.truncate 2 picks)
                      noise

              match attempt (fun () -> Formula.parse text) with
              | Ok atoms -> Formula.parse (Formula.print atoms) = atoms
              | Error error -> error.Message.Contains "formula")

          for spelling in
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
                  (salad pieces (List.truncate 3 picks) noise))

          lawOf 500 "a stack prints as it reads" (fun (first: Item) (rest: Item list) ->
              let stack = List.map written (first :: rest)
              StackNotation.parse (StackNotation.print stack) = stack)

          lawOf 40 "a sample that is written out reads back with the same spectrum" (fun cavity magnet (sigma: byte) ->
              let split = sampleOf cavity |> Magnets.withSites [ Magnets.siteOf magnet ]
              let sample =
                  Sample.create
                      (List.replicate
                          4
                          [ for n, film in List.indexed split.Layers ->
                                { film with Roughness = float (int sigma % (n + 1)) * 0.05<nm> } ]
                       |> List.concat)
                      Mirror
                  |> orRaise
              let again = SampleReader.read (SampleReader.newReading Map.empty) (SampleWriter.write sample)
              allClose
                  1e-13
                  (amplitudes Method.Layers (angleOf cavity) detunings again)
                  (amplitudes Method.Layers (angleOf cavity) detunings sample))

          lawOf 1000 "any text is an axis or an error" (fun picks noise ->
              answers
                  (AxisText.angles AxisText.noFiles None >> orRefuse)
                  (salad
                      [ "2"; "6.5"; ":"; ","; "-"; "deg"; "e"; "1e400"; "401"; " "; "°"; ";" ]
                      (List.truncate 2 picks)
                      noise))

          lawOf 2000 "any text is a table or an error" (fun picks noise ->
              answers
                  (TableText.parse None 2)
                  (salad
                      [ "1"
                        "2.5"
                        "3,5"
                        "-"
                        " "
                        "\t"
                        ";"
                        ","
                        "\n"
                        "\n"
                        "\r\n"
                        "#"
                        "\""
                        "angle"
                        "(deg)"
                        "1 2\n"
                        "NaN"
                        "0" ]
                      picks
                      noise))

          lawOf
              300
              "a table reads as it prints, in every dialect"
              (fun (rows: (NormalFloat * NormalFloat) list) (style: byte) hasHeader ->
                  let separator, mark =
                      [ " ", "."; "\t", "."; ",", "."; ";", "."; ";", ","; "\t", ","; "   ", "," ].[int style % 7]
                  let values = (0.25, 1.0625) :: [ for NormalFloat x, NormalFloat y in rows -> x, y ]
                  let line (x, y) =
                      (Text.number x).Replace(".", mark) + separator + (Text.number y).Replace(".", mark)
                  let text =
                      (if hasHeader then $"Scan 12 of the sample\n\nangle_deg{separator}counts\n" else "")
                      + String.Join("\r\n", List.map line values)
                  columns text =
                      [ (if hasHeader then
                             "angle_deg", "deg", List.map fst values
                         else
                             "column_1", "", List.map fst values)
                        ((if hasHeader then "counts" else "column_2"), "", List.map snd values) ])

          test "a beamline file's names, units and first row of zeros are understood" {
              let table =
                  TableText.parse
                      None
                      2
                      "#S 12 ascan\n#L Two Theta (deg)  H  K  L  Epoch  Seconds  Monitor  Detector\n0 0 0 0 0 0 0 0\n0.4 0 0 0 7 1 900 30\n0.2 0 0 0 8 1 901 50\n"
              let { X = x; Y = y } = DataColumns.series table [ "1"; "detector" ]
              allNear
                  1e-12
                  (DataColumns.angles None None (fun () -> nan) x)
                  [ 0.2 * Math.PI / 0.18; 0.1 * Math.PI / 0.18 ]
              Expect.equal
                  (y.Cells, table.Warnings.Length)
                  ([| 30.0; 50.0 |], 1)
                  "the zeros are left out, with a remark"
              attempt (fun () -> DataColumns.series table []) |> refusedWith [ "8 columns"; "--columns" ]
          }

          test "a flawed first row is never taken for a title or a comment" {
              for flaw in [ "NaN"; "n/a"; ""; "#DIV/0!"; "about 1" ] do
                  attempt (fun () ->
                      DataColumns.numbers (TableText.parse None 2 $"x,y,e\n{flaw},2,1\n3,4,1\n5,6,1\n").Columns[0])
                  |> refusedWith [ "line 2" ]

              Expect.equal
                  (TableText.parse None 2 "Scan 12\n３ 4\n5 6\n").Columns[0].Cells
                  [| 3.0; 5.0 |]
                  "a title is one"
          }

          test "what can be read two ways, or not at all, names its line and the mend" {
              attempt (fun () -> columns "1\t1,250\n2\t3,500\n") |> refusedWith [ "1,250"; "--decimal" ]
              Expect.equal
                  (TableText.parse (Some true) 2 "1\t1,250\n2\t3,500\n").Columns[1].Cells
                  [| 1.25; 3.5 |]
                  "the option settles it"
              attempt (fun () -> columns "#S 1\n1 2\n3 4\n#S 2\n5 6\n") |> refusedWith [ "line 4"; "scan" ]
              attempt (fun () -> columns "1 2\n3 4\nx y\n5 6\n") |> refusedWith [ "line 3" ]
              attempt (fun () -> DataColumns.numbers (TableText.parse None 2 "1 2\n3 NaN\n5 6\n").Columns[1])
              |> refusedWith [ "line 2"; "NaN" ]
          } ]
