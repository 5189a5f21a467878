module XCavity.Tests.FewModeTests

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Waves

/// One film on a mirror, at any angle and energy, with any mode set.
type OnMirror =
    { Film: Film
      IsLossless: bool
      Grazing: byte
      Photon: byte
      First: byte
      More: byte list }

let modesOf (case: OnMirror) =
    case.First :: case.More |> List.map (fun b -> 1 + int b % 24) |> List.distinct |> List.sort

let lengthOf (case: OnMirror) = between 10.0 60.0 case.Film.Size

let tiltOf (case: OnMirror) = mrad (between 1.0 12.0 case.Grazing)

let filmOf (case: OnMirror) =
    Sample.create [ layer (material case.IsLossless case.Film) (lengthOf case) ] Mirror
    |> Result.bind (Sample.withEnergy (between 8.0 25.0 case.Photon * 1.0<keV>))
    |> orRaise

let closedForm case angle =
    MirrorCavity.cavity (modesOf case) angle (filmOf case) |> orRaise

let misfit case angle (cavity: FewModeCavity) =
    ((scattering cavity)[0, 0] - fst (Textbook.parratt false None angle (filmOf case))).Magnitude

let relativelyClose tolerance (a: Matrix<Complex>) (b: Matrix<Complex>) = matrixClose (tolerance * b.InfinityNorm()) a b

/// The angle at which α = q₁L is πλ + offset.
let angleAtPole (case: OnMirror) (offset: float) =
    let sample = filmOf case
    let q = (Math.PI * float (modesOf case).Head + offset) / lengthOf case / Textbook.waveNumber sample
    asin (sqrt (q * q - (Textbook.chi sample None sample.Layers.Head.Material).Real)) * 1.0<rad>

let offsetOf (power: byte) isBelow =
    if power = 0uy then
        0.0
    else
        (if isBelow then -1.0 else 1.0) * 10.0 ** between -14.0 0.0 power

let sameCavity case angle =
    let general, closed =
        FewMode.cavity (modesOf case) angle (filmOf case) |> orRaise, closedForm case angle

    for part in
        [ (fun (c: FewModeCavity) -> c.W)
          _.WDagger
          _.D
          _.DInverse
          _.Background
          _.Frequencies.ToColumnMatrix() ] do
        relativelyClose 1e-8 (part general) (part closed)

let setOf (picks: byte list) =
    1 :: [ for b in picks -> 1 + int b % 16 ] |> List.distinct |> List.sort

let spectrum modes ensembles cavity =
    amplitudes (Method.FewMode(Some [ 1..modes ], ensembles)) (angleOf cavity) detunings (sampleOf cavity)

/// The core is kept off the walls of the box, where the modes vanish and converge slowly.
let enclosed (cavity: Cavity) =
    { cavity with
        Below = (cavity.Below |> List.truncate 2) @ [ { cavity.Cap with IsResonant = false } ] }

let angles = linspace (mrad 3.0) (mrad 8.0) 126

let exact = [ for angle in angles -> abs2 (fst (Textbook.parratt false None angle Paper.example)) ]

let fit heuristics method =
    Phenomenological.fit [ 1..5 ] heuristics method angles Paper.example |> orRaise

let deviation model =
    distance
        (complexes [ for angle in angles -> abs2 (Phenomenological.reflection Paper.example.Energy angle model) ])
        (complexes exact)

[<Tests>]
let tests =
    testList
        "FewMode"
        [ lawOf 300 "S_bg·S_io is Parratt's r for any mode set" (fun case ->
              near 1e-10 (misfit case (tiltOf case) (closedForm case (tiltOf case))) 0.0)

          lawOf 300 "S_bg·S_io is Parratt's r next to α = πλ in a lossless layer" (fun case power isBelow ->
              let lossless = { case with IsLossless = true }
              let angle = angleAtPole lossless (offsetOf power isBelow)
              near 1e-10 (misfit lossless angle (closedForm lossless angle)) 0.0)

          law "D·D⁻¹ = 1" (fun case ->
              let cavity = closedForm case (tiltOf case)
              matrixClose 1e-9 (cavity.D * cavity.DInverse) (identity cavity.D.RowCount))

          law "the general construction is the closed form on a mirror" (fun case -> sameCavity case (tiltOf case))

          law "the general construction is the closed form next to α = πλ too" (fun case power isBelow ->
              sameCavity
                  { case with IsLossless = true }
                  (angleAtPole { case with IsLossless = true } (offsetOf power isBelow)))

          let example =
              { Film = { Density = 95uy; Loss = 195uy; Size = 94uy; IsResonant = false }
                IsLossless = false
                Grazing = 72uy
                Photon = 96uy
                First = 0uy
                More = [ 1uy; 2uy ] }

          let right = closedForm example (tiltOf example)

          test "the printed W, with πβ/L for √(πβ)/L, breaks the identity" {
              let factor =
                  real (
                      sqrt (
                          Math.PI
                          * Textbook.waveNumber (filmOf example)
                          * sin (float (tiltOf example))
                          * lengthOf example
                      )
                  )
              Expect.isLessThan (misfit example (tiltOf example) right) 1e-10 "it holds as corrected"
              Expect.isGreaterThan
                  (misfit example (tiltOf example) { right with W = right.W * factor; WDagger = right.WDagger * factor })
                  0.1
                  "it fails as printed"
          }

          test "the printed S_bg, which is S_io but for the phase, breaks the identity" {
              Expect.isGreaterThan
                  (misfit example (tiltOf example) { right with Background = -FewModeCavity.inputOutput right })
                  0.01
                  "it fails as printed"
          }

          law
              "Ξ is its integral, and the identity over the whole cavity"
              (fun (a: byte) (b: byte) (first: byte) (second: byte) ->
                  let m, n, top, bottom =
                      1 + int first % 20, 1 + int second % 20, between 0.0 30.0 (min a b), between 0.0 30.0 (max a b)
                  let shape mode z = sqrt (2.0 / 30.0) * sin (Math.PI * float mode * z / 30.0)
                  near
                      1e-12
                      (Modes.overlap 30.0<nm> (top * 1.0<nm>) (bottom * 1.0<nm>) m n)
                      (Textbook.integrate 64 [ top; bottom ] (fun z -> real (shape m z * shape n z))).Real
                  near 1e-14 (Modes.overlap 30.0<nm> 0.0<nm> 30.0<nm> m n) (if m = n then 1.0 else 0.0))

          lawOf 10 "Γ is the double integral of φ G φ′" (fun cavity (first: byte) (second: byte) ->
              let sample, angle = sampleOf { cavity with Below = List.truncate 2 cavity.Below }, angleOf cavity
              let edges, modes = Textbook.interfaces sample, [| 1 + int first % 3; 4 + int second % 3 |]
              let shape m z =
                  sqrt (2.0 / List.last edges) * sin (Math.PI * float modes[m] * z / List.last edges)
              let gamma = (ModeProjection.project (FewMode.boxOf modes sample) (float angle)).Gamma

              for a, b in [ 0, 0; 0, 1 ] do
                  let inner z =
                      Textbook.integrate 20 (List.sort (z :: edges)) (fun y -> green angle sample z y * shape b y)
                  close 1e-7 (gamma[a][b]) (Textbook.integrate 20 edges (fun z -> inner z * shape a z)))

          law "without absorption S, S_bg and S_io are unitary" (fun cavity picks ->
              let both = FewMode.cavity (setOf picks) (angleOf cavity + mrad 5.0) (losslessOf cavity) |> orRaise

              for s in [ scattering both; both.Background; FewModeCavity.inputOutput both ] do
                  matrixClose 1e-8 (s.ConjugateTransposeThisAndMultiply s) (identity 2))

          law "Woodbury equals the direct solution, with a frequency for each ensemble" (fun cavity picks (at: byte) ->
              let empty = FewMode.cavity (setOf picks) (angleOf cavity) (sampleOf cavity) |> orRaise
              let g = FewMode.couplings (setOf picks) (Some 2) (sampleOf cavity) |> orRaise
              let positions, detuning =
                  Array.init g.RowCount (fun l -> 3.0<gamma> * float l), between -30.0 30.0 at * 1.0<gamma>
              matrixClose
                  1e-9
                  (FewModeCavity.woodbury g positions detuning empty)
                  (FewModeCavity.direct g positions detuning empty))

          law "the level scheme gives the r of D_int, for ensembles and for the continuum" (fun cavity picks isThin ->
              let modes, ensembles, sample = setOf picks, (if isThin then Some 2 else None), sampleOf cavity
              let empty, g =
                  FewMode.cavity modes (angleOf cavity) sample |> orRaise,
                  FewMode.couplings modes ensembles sample |> orRaise
              let direct =
                  [ for at in detunings -> (FewModeCavity.direct g (Array.zeroCreate g.RowCount) at empty)[0, 0] ]
              allClose
                  1e-9
                  (amplitudes (Method.FewMode(Some modes, ensembles)) (angleOf cavity) detunings sample)
                  direct)

          law "one mode follows the scalar formula, and one ensemble is F and F_R" (fun cavity (mode: byte) ->
              let sample, modes = sampleOf { cavity with Below = [] }, [ 1 + int mode % 5 ]
              let empty, g =
                  FewMode.cavity modes (angleOf cavity) sample |> orRaise,
                  FewMode.couplings modes (Some 1) sample |> orRaise
              let direct = FewModeCavity.direct g [| 0.0<gamma> |] 2.0<gamma> empty
              matrixClose 1e-10 (FewModeCavity.singleMode g 2.0<gamma> empty |> orRaise) direct
              let line =
                  FewModeCavity.lineStrength g empty / (Complex(2.0, 0.5) - (FewModeCavity.levelShift g empty)[0, 0])
              matrixClose 1e-10 (empty.Background * (FewModeCavity.inputOutput empty + line)) direct)

          test "the projection survives 0.1 mm of platinum" {
              let sample =
                  Sample.create
                      [ layer Paper.carbon 12.0; layer Paper.platinum 1e5; layer Paper.iron57 3.0 ]
                      Paper.silicon
                  |> orRaise
              close
                  1e-10
                  (scattering (FewMode.cavity [ 1..8 ] (mrad 4.0) sample |> orRaise)).[0, 0]
                  (fst (Textbook.parratt false None (mrad 4.0) sample))
          }

          lawOf 30 "sub-ensembles tend to the continuum as 1/n²" (fun cavity ->
              let error n =
                  distance (spectrum 12 (Some n) cavity) (spectrum 12 None cavity)
              near 0.3 (error 20 / error 40) 4.0)

          lawOf 15 "the continuum tends to the layer formalism as modes are added" (fun any ->
              let cavity = enclosed any
              let error modes =
                  distance
                      (spectrum modes None cavity)
                      (amplitudes Method.Layers (angleOf cavity) detunings (sampleOf cavity))
              Expect.isLessThan (error 160) (min 2e-3 (0.2 * error 20)) "it has come much nearer")

          lawOf 15 "the few-mode scheme tends to the Green's scheme as 1/N" (fun any ->
              let cavity = enclosed any
              let exact = (schemeOf 1 cavity).Coupling
              let length, a2 =
                  List.last (Textbook.interfaces (sampleOf cavity)),
                  3.0 * 1.1e-4 * Textbook.waveNumber (sampleOf cavity) ** 2.0

              let g (level: Level) wall =
                  (green (angleOf cavity) (sampleOf cavity) (float level.Depth) wall).Magnitude
              let levels = (schemeOf 1 cavity).Levels
              let nearest =
                  levels |> List.map (fun level -> min (float level.Depth) (length - float level.Depth)) |> List.min
              let atWalls = levels |> List.map (fun level -> g level 0.0 + g level length) |> List.max

              // A sine series misses G's kink by 2L/(π²N), and rings from its values on the walls by about L/(πNz).
              for modes in [ 100; 400 ] do
                  matrixClose
                      (a2 * length * (0.25 + 0.5 * atWalls / nearest) / float modes)
                      (FewMode.levelScheme [ 1..modes ] 1 (angleOf cavity) (sampleOf cavity) |> orRaise).Coupling
                      exact)

          test "the continuum scheme is −k²S·G and k√S·E/√(2q₀)" {
              let k, omega =
                  FewMode.continuumScheme [ 1..400 ] (mrad 3.5) [| 14.0<nm>; 25.0<nm>; 35.0<nm> |] Paper.eit
                  |> orRaise
              let weight, e =
                  Textbook.waveNumber Paper.eit ** 2.0 * 0.000110795, (field (mrad 3.5) None [ 14.0 ] Paper.eit)[0]
              allClose 1e-2 [ k[0, 1]; k[0, 2] ] [ -weight * green (mrad 3.5) Paper.eit 14.0 25.0; Complex.Zero ]
              close 1e-2 omega[0] (e * sqrt (weight / (2.0 * Textbook.waveNumber Paper.eit * sin 3.5e-3)))
          }

          test "a density and a frequency that vary with depth match thin slices in the layer formalism" {
              let density (z: float<nm>) = float z / 14.0
              let detuning (z: float<nm>) = (float z - 14.0) * 2.0<gamma>
              let around middle =
                  Sample.create ([ layer Paper.iron 11.0 ] @ middle @ [ layer Paper.iron 11.5 ]) Mirror |> orRaise

              let slice z =
                  let site = { Site.unsplit with IsomerShift = float (detuning z) / 10.35811925492 }
                  layer
                      (Paper.iron
                       |> Material.withStrength "57Fe" (0.000110795 * density z)
                       |> Result.bind (Material.withSites [ site ])
                       |> orRaise)
                      0.02

              let profile = Method.FewModeProfile([ 1..120 ], { Density = density; Detuning = detuning })
              let sliced = around [ for n in 0..299 -> slice (11.01<nm> + 0.02<nm> * float n) ]
              allClose
                  1e-3
                  (amplitudes profile (mrad 4.1) detunings (around [ layer Paper.iron57 6.0 ]))
                  (amplitudes Method.Layers (mrad 4.1) detunings sliced)
          }

          lawOf 12 "with 30 modes or more the example is within 0.02 in R, from 3 to 8.5 mrad" (fun (more: byte) ->
              let map method =
                  Spectra.reflectance
                      method
                      (linspace (mrad 3.0) (mrad 8.5) 56)
                      (linspace -50.0<gamma> 50.0<gamma> 101)
                      Paper.example
                  |> orRaise
                  |> Seq.cast<float>
                  |> Array.ofSeq
              allNear 0.02 (map (Method.FewMode(Some [ 1 .. 30 + int more % 40 ], Some 1))) (map Method.Layers))

          test "five modes fit the example's rocking curve, and better with the heuristic factors" {
              let withFactors, without = deviation (fit true FieldScale), deviation (fit false FieldScale)
              Expect.isLessThan withFactors 0.025 "with them"
              Expect.isGreaterThan without (1.5 * withFactors) "without them"
          }

          test "couplings fitted by FieldScale follow the field, at about the ab initio size" {
              let g = (fit true FieldScale).Strengths[0]
              let fields =
                  [ for n in 1..5 ->
                        (field (LayerFormalism.rockingMinimum n Paper.example |> orRaise) None [ 14.25 ] Paper.example)
                            .[0].Magnitude ]
              allNear 1e-9 [ for x in g -> abs (x / g[0]) ] [ for e in fields -> e / fields[0] ]
              // In the middle, sin(nπz/L) is 1, −1 and 1 for the first, the third and the fifth mode.
              Expect.equal [ for n in [ 2; 4 ] -> sign (g[n] / g[0]) ] [ -1; 1 ] "the signs are those of the modes"
              // In the middle of the cavity g² = S·t·φ²/2, in units of γω.
              near 0.35 (g[0] / sqrt (0.000110795 * 0.5 / 28.5)) 1.0
          }

          for method in [ FirstMode; WholeMap ] do
              test $"couplings fitted by {method} give the spectrum at the first mode" {
                  let at method =
                      Spectra.spectrum method (mrad 4.101) detunings Paper.example |> orRaise
                  allNear 0.06 (at (Method.Phenomenological(fit true method))) (at Method.Layers)
              } ]
