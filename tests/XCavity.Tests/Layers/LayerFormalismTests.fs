module XCavity.Tests.LayerFormalismTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Waves

[<Tests>]
let tests =
    testList
        "LayerFormalism"
        [ law
              "r and t are Parratt's, for any ambient, roughness and polarization"
              (fun cavity isPi (sigma: byte) (ambient: byte) ->
                  let water = Material.ofIndex "water" (between 0.0 3e-6 ambient) 0.0 |> orRaise
                  let sample =
                      sampleOf cavity |> roughened (between 0.0 0.6 sigma) |> Sample.withAmbient water |> orRaise
                  let expectedR, expectedT = Textbook.parratt isPi None (angleOf cavity) sample
                  close 1e-11 (r isPi (angleOf cavity) sample) expectedR
                  close 1e-11 (t isPi (angleOf cavity) sample) expectedT)

          law "the spectrum is Parratt's, also on a mirror or a resonant substrate" (fun cavity isPi onMirror ->
              let substrate = if onMirror then Mirror else Bulk(resonant (material false cavity.Base), 0.0<nm>)
              let sample = Sample.create (layersOf false cavity) substrate |> orRaise |> roughened 0.2
              let expected =
                  [ for at in detunings -> fst (Textbook.parratt isPi (Some(float at)) (angleOf cavity) sample) ]
              allClose
                  1e-11
                  (jones Method.Layers (polarization isPi) (polarization isPi) (angleOf cavity) detunings sample)
                  expected)

          law "R + T = 1 without absorption" (fun cavity isPi ->
              let sample, angle = losslessOf cavity, angleOf cavity
              let chi = Textbook.chi sample None (material true cavity.Base)
              let flux =
                  (Textbook.root (sin (float angle) ** 2.0 + chi) / (if isPi then 1.0 + chi else Complex.One)).Real
                  / sin (float angle)
              near 1e-11 (abs2 (r isPi angle sample) + flux * abs2 (t isPi angle sample)) 1.0)

          law "R ≤ 1 with absorption, on and off resonance" (fun cavity isPi ->
              let all =
                  r isPi (angleOf cavity) (sampleOf cavity)
                  :: List.ofArray (amplitudes Method.Layers (angleOf cavity) detunings (sampleOf cavity))
              Expect.all all (fun x -> abs2 x <= 1.0) "no gain")

          law "cutting a layer in two changes nothing" (fun cavity (place: byte) ->
              let share = between 0.0 1.0 place
              let halves =
                  layersOf false cavity
                  |> List.collect (fun film ->
                      [ { film with Thickness = share * film.Thickness }
                        { film with Thickness = (1.0 - share) * film.Thickness } ])
              allClose
                  1e-11
                  (amplitudes Method.Layers (angleOf cavity) detunings (stackOn false cavity halves))
                  (amplitudes Method.Layers (angleOf cavity) detunings (sampleOf cavity)))

          law "π is −σ at normal incidence" (fun cavity ->
              let up = Math.PI / 2.0 * 1.0<rad>
              close 1e-14 (r true up (sampleOf cavity)) -(r false up (sampleOf cavity)))

          law "r = −1 at θ = 0" (fun cavity isPi ->
              close 0.0 (r isPi 0.0<rad> (sampleOf cavity)) -Complex.One
              allClose
                  0.0
                  (amplitudes Method.Layers 0.0<rad> detunings (sampleOf cavity))
                  (Array.create detunings.Length -Complex.One))

          law "the field meets r above, t below, and the wave equation between" (fun cavity (at: byte) ->
              let sample, angle, detuning = sampleOf cavity, angleOf cavity, between -20.0 20.0 at
              let expectedR, expectedT = Textbook.parratt false (Some detuning) angle sample
              let k, edges, h = Textbook.waveNumber sample, Textbook.interfaces sample, 0.01
              let z, phase = 0.5 * (edges[1] + edges[2]), Complex.Exp(Textbook.i * (7.0 * k * sin (float angle)))
              let e = field angle (Some(detuning * 1.0<gamma>)) [ -7.0; List.last edges; z - h; z; z + h ] sample
              close 1e-11 e[0] (1.0 / phase + expectedR * phase)
              close 1e-11 e[1] expectedT
              close
                  1e-4
                  ((e[2] - 2.0 * e[3] + e[4]) / (h * h))
                  (-k
                   * k
                   * (sin (float angle) ** 2.0 + Textbook.chi sample (Some detuning) sample.Layers[1].Material)
                   * e[3]))

          test "a lossless layer at exactly its critical angle takes its finite limit" {
              let angle = 2e-3
              let glass = Material.ofIndex "glass" (sin angle ** 2.0 / (1.0 + cos angle)) 0.0 |> orRaise
              let sample = Sample.create [ layer glass 30.0 ] Mirror |> orRaise
              // The field is linear in the layer, so E′/E = −1/d at the surface.
              let b = Textbook.i * (Textbook.waveNumber sample * sin angle * 30.0)
              close 1e-12 (r false (angle * 1.0<rad>) sample) ((b + 1.0) / (b - 1.0))
          }

          test "3 mm of platinum reflect as its bulk does, and let nothing through" {
              let thick = Sample.create [ layer Paper.platinum 3e6; layer Paper.iron57 3e6 ] Paper.silicon |> orRaise
              let bulk = Sample.create [] (Bulk(Paper.platinum, 0.0<nm>)) |> orRaise
              close 1e-14 (r false (mrad 7.0) thick) (fst (Textbook.parratt false None (mrad 7.0) bulk))
              allClose 0.0 (field (mrad 7.0) (Some 0.0<gamma>) [ 1e6; 7e6 ] thick) [ Complex.Zero; Complex.Zero ]
          }

          test "5,000 unequal layers, some of no thickness, neither overflow nor drift" {
              let sample =
                  Sample.create
                      [ for n in 1..5000 ->
                            layer
                                (if n % 2 = 0 then Paper.platinum else Paper.carbon)
                                (if n % 97 = 0 then 0.0 else 1.5 + 1e-4 * float n) ]
                      Paper.silicon
                  |> orRaise

              for angle in [ mrad 1.0; mrad 14.0; mrad 300.0 ] do
                  close 1e-11 (r false angle sample) (fst (Textbook.parratt false None angle sample))
          }

          test "k follows the photon energy across a broad line" {
              let broad = Paper.iron |> Material.withLine 9.88<keV> 5.0 1e-6 |> orRaise
              let sample = Paper.single broad
              let shifted = sample |> Sample.withEnergy (9.88<keV> + 20.0 * 0.005<keV>) |> orRaise
              close
                  1e-11
                  (amplitudes Method.Layers (mrad 2.7) [| 20.0<gamma> |] sample).[0]
                  (fst (Textbook.parratt false (Some 20.0) (mrad 2.7) shifted))
          } ]
