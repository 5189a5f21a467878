module XCavity.Tests.SourceLineTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Beamline

let reflectance (points: float[]) =
    (outcome (Spectra.map (only thirdMinimum) (Listed points)) Paper.eit)["R"]

/// A cavity with an electronic line of 4 eV at 10.207 keV, over a spacer of some thickness in nm.
let whiteLine (spacer: float) =
    let ofIndex name delta beta = Material.ofIndex name delta beta |> orRaise
    let wall, guide = ofIndex "wall" 3.3e-5 2.3e-6, ofIndex "guide" 4.5e-6 5e-9
    let line = ofIndex "line" 1.5e-5 1e-6 |> Material.withLine 10.207<keV> 4.0 1e-5 |> orRaise
    Sample.create [ layer wall 2.0; layer guide 18.0; layer line 2.0; layer guide spacer ] (Bulk(wall, 0.0<nm>))
    |> orRaise

[<Tests>]
let tests =
    testList
        "SourceLine"
        [ lawOf
              10
              "a thin foil's Lorentzian and a Lorentzian source add their widths, with no tail cut off"
              (fun (size: byte) ->
                  let width, b = 0.01 * 1e4 ** between 0.0 1.0 size, 1e-7
                  let beam = Beam.withSource (SourceLine.lorentzian (width * 1.0<gamma>)) Beam.ideal
                  let absorbed =
                      (spectrumOf Theory.wideAngle (Signal.nuclearAbsorption []) beam upright (foilOfDepth b))["A"]
                  let expected =
                      [| for at in detunings -> b * (1.0 + width) / (float at ** 2.0 + 0.25 * (1.0 + width) ** 2.0) |]
                  allNear 1e-5 (Array.map2 (/) absorbed expected) (Array.create detunings.Length 1.0))

          test "each shape of source gives the plain sum over it" {
              let step, centres = 0.01, [| -7.0; 0.3; 12.0 |]
              let offsets = Array.init 60001 (fun i -> float (i - 30000) * step)
              let triangle x = max 0.0 (min ((x + 4.0) / 5.0) (2.0 - x))
              for line, shape in
                  [ SourceLine.lorentzianSquared 2.0<gamma>, (fun x -> (1.0 + (sqrt 2.0 - 1.0) * x * x) ** -2.0)
                    SourceLine.gaussian 2.0<gamma>, (fun x -> 2.0 ** -(x * x))
                    SourceLine.table [| 2.0<gamma>; 1.0<gamma>; -4.0<gamma> |] [| 0; 7; 0 |], triangle ] do
                  let weights = Array.map shape offsets
                  let expected =
                      [ for centre in centres ->
                            Array.sum (Array.map2 (*) weights (reflectance (Array.map ((+) centre) offsets)))
                            / Array.sum weights ]
                  let observable =
                      Spectra.map (only thirdMinimum) (Listed centres)
                      |> Observable.withBeam (Beam.withSource line Beam.ideal)
                  allNear 1e-6 (outcome observable Paper.eit).["R"] expected
          }

          test "a source of no width changes nothing, and a very narrow one next to nothing" {
              for width, tolerance in [ 0.0<gamma>, 0.0; 1e-6<gamma>, 1e-6 ] do
                  let beam = Beam.withSource (SourceLine.lorentzian width) Beam.ideal
                  allNear
                      tolerance
                      (spectrumOf Theory.layers Signal.reflection beam thirdMinimum Paper.eit).["R"]
                      (reflectance (Array.map float detunings))
          }

          test "a lopsided table is the same line whether it rises or falls" {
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
          }

          test
              "across an electronic line the cavity follows the energy, through the tails and the fringes of a thick layer" {
              let centres = [| -2.0; 1.0 |]
              let triangle x = max 0.0 (min ((x + 4.0) / 15.0) ((2.0 - x) / 3.0))
              let table = SourceLine.table [| -4.0<gamma>; 1.0<gamma>; 2.0<gamma> |] [| 0; 7; 0 |]
              let gaussian = SourceLine.gaussian 3.0<gamma>
              let even = linspace -12.0 12.0 4801
              // x = (Γ/2) tan u spreads a Lorentzian evenly over u.
              let tails = [| for n in 0.5 .. 3999.5 -> 1.5 * tan ((n / 4000.0 - 0.5) * System.Math.PI) |]
              for spacer, angle, line, offsets, shape in
                  [ 18.0, 3.53, gaussian, even, gauss (sigmaOf 3.0)
                    18.0, 3.53, table, even, triangle
                    18.0, 3.53, SourceLine.lorentzian 3.0<gamma>, tails, (fun _ -> 1.0)
                    1e5, 25.0, gaussian, even, gauss (sigmaOf 3.0)
                    // Here there are 128 fringes in a γ, one for each step of a table's usual grid.
                    1e5, 199.68, table, even, triangle ] do
                  let sample, weights = whiteLine spacer, Array.map shape offsets
                  let reflectance (at: float) =
                      parrattReflectance (Some at) angle (Stacking.atEnergy (max 0.1 (10.207 + 0.004 * at)) sample)
                  let observable =
                      Spectra.map (only (mrad angle)) (Listed centres)
                      |> Observable.withBeam (Beam.withSource line Beam.ideal)
                  for centre, found in Seq.zip centres (observe Method.Layers observable sample).["R"] do
                      let sum =
                          Array.sum (Array.map2 (fun x weight -> weight * reflectance (centre + x)) offsets weights)
                      near 1e-4 (found * Array.sum weights / sum) 1.0
          } ]
