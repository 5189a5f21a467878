module XCavity.Tests.SourceLineTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "SourceLine"
        [ test "a lopsided table is the same line whether it rises or falls" {
              let sample, angle, centres = Paper.single Paper.iron57, mrad 2.47, [| -20.0; 5.0 |]
              let reflectance at = abs2 (fst (Textbook.parratt false (Some at) angle sample))
              // The intensity grows from 1 at −4 γ to 7 at 8 γ, so its area is 48.
              let expected =
                  [ for centre in centres ->
                        (Textbook.integrate 20 [ -4.0; 8.0 ] (fun x ->
                            real ((3.0 + 0.5 * x) * reflectance (centre + x))))
                            .Real
                        / 48.0 ]
              for line in
                  [ SourceLine.table [| -4.0<gamma>; 0.0<gamma>; 8.0<gamma> |] [| 1; 3; 7 |]
                    SourceLine.table [| 8.0<gamma>; 0.0<gamma>; -4.0<gamma> |] [| 7; 3; 1 |] ] do
                  let observable =
                      Spectra.map (only angle) (Listed centres) |> Observable.withBeam (Beam.withSource line Beam.ideal)
                  allNear 1e-5 (observe Method.Layers observable sample).["R"] expected
          } ]
