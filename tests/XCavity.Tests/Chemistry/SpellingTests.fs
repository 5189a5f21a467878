module XCavity.Tests.SpellingTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Spelling"
        [ for typed, meant in
              [ "Si02", "SiO2"
                "Hf02", "HfO2"
                "V02", "VO2"
                "Al203", "Al2O3"
                "Bi203", "Bi2O3"
                "Mg0", "MgO"
                "H20", "H2O"
                "LiNb03", "LiNbO3"
                "AI2O3", "Al2O3"
                "CO", "'Co'"
                "SI", "'Si'"
                "NB", "'Nb'"
                "57FE", "'57Fe'"
                "sio2", "SiO2"
                "SN119", "'Sn119'"
                "SiOx", "x is a count"
                "CC", "abbreviation"
                "SOI", "abbreviation"
                "ITO", "indium tin oxide"
                "YBCO", "YBa2Cu3O7"
                "saphire", "sapphire" ] do
              test $"{typed} is refused with {meant}" {
                  Sample.parse $"Pt 2 | {typed} 20 | Si" |> refusedWith [ meant ]
              }

          test "with a density a doubtful formula stands, with a warning, and a sound one has none" {
              let warnings formula =
                  (Material.ofFormula formula 2.0 |> orRaise).Warnings |> Warning.messages

              for typed, meant in [ "CO", "'Co'"; "Al203", "Al2O3"; "CoFe204", "CoFe2O4"; "SS430", "abbreviation" ] do
                  Expect.stringContains (List.exactlyOne (warnings typed)) meant typed

              for sound in [ "C60"; "Pd105"; "Tl203"; "Fe20Ni80"; "Co40Fe40B20"; "Fe0.05Pt0.905"; "KOH"; "BN"; "LaO" ] do
                  Expect.isEmpty (warnings sound) sound
          } ]
