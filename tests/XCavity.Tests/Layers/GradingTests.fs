/// Graded interfaces reach above the surface and into the substrate. Every result is referred back to the nominal ones.
module XCavity.Tests.GradingTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Waves

/// Films as (material, S, thickness), on a substrate or on a mirror, with one roughness for every interface but a mirror.
type Stack = { Films: (Material * float * float) list; Floor: Material option; Sigma: float }

let withNuclei strength material =
    if strength > 0.0 then
        Material.withStrength "57Fe" strength material |> orRaise
    else
        material

let onFloor (stack: Stack) sigma layers =
    let substrate = stack.Floor |> Option.fold (fun _ floor -> Bulk(floor, sigma * 1.0<nm>)) Mirror
    Sample.create layers substrate |> orRaise

let graded (stack: Stack) =
    [ for material, strength, thickness in stack.Films ->
          { layer (withNuclei strength material) thickness with Roughness = stack.Sigma * 1.0<nm> } ]
    |> onFloor stack stack.Sigma
    |> Sample.withRoughnessModel Graded

/// q in the substrate over q₀.
let rootRatio (stack: Stack) (angle: float<rad>) =
    let chi = stack.Floor |> Option.fold (fun _ -> Textbook.chi (graded stack) None) Complex.Zero
    Textbook.root (sin (float angle) ** 2.0 + chi) / sin (float angle)

/// r at z = 0 and t at the nominal top of the substrate, by Parratt's recursion over steps of σ/20.
let staircase (stack: Stack) (angle: float<rad>) : float option -> Complex * Complex =
    let sample, margin = graded stack, 6.0 * stack.Sigma
    let edges = Textbook.interfaces sample
    let depth = margin + List.last edges + (if stack.Floor.IsSome then margin else 0.0)
    let count = ceil (20.0 * depth / stack.Sigma)

    let below =
        [ for material, strength, _ in stack.Films @ [ for floor in Option.toList stack.Floor -> floor, 0.0, 0.0 ] ->
              let delta, beta = Material.opticalConstants sample.Energy material |> orRaise
              delta, beta, strength ]

    let slice z =
        let passed =
            [ for edge in List.take below.Length edges ->
                  MathNet.Numerics.Distributions.Normal.CDF(edge, stack.Sigma, z) ]
        let shares = List.pairwise (passed @ [ 0.0 ]) |> List.map (fun (a, b) -> max 0.0 (a - b))
        let mix pick =
            List.sum (List.map2 (fun values share -> pick values * share) below shares)
        let index = Material.ofIndex "slice" (mix (fun (x, _, _) -> x)) (mix (fun (_, x, _) -> x)) |> orRaise
        layer (withNuclei (mix (fun (_, _, x) -> x)) index) (depth / count)

    let fine = onFloor stack 0.0 [ for n in 0.5 .. count -> slice (n * depth / count - margin) ]
    let back = imaginary (-margin * Textbook.waveNumber sample * sin (float angle))

    fun detuning ->
        let r, t = Textbook.parratt false detuning angle fine
        r * Complex.Exp(2.0 * back), t * Complex.Exp(back * (1.0 + rootRatio stack angle))

let stackOf isLossless (cavity: Cavity) (roughness: byte) =
    { Films =
        [ material isLossless cavity.Cap, 0.0, between 1.0 4.0 cavity.Cap.Size
          material isLossless cavity.Core, 1.1e-4, between 0.5 3.0 cavity.Core.Size ]
      Floor = Some(material isLossless cavity.Base)
      Sigma = between 0.3 0.6 roughness }

[<Tests>]
let tests =
    testList
        "Grading"
        [ lawOf
              16
              "graded slices match a far finer staircase, for equal and unequal roughness"
              (fun cavity (roughness: byte) isUneven ->
                  let plain, bottom = sampleOf cavity, material false cavity.Base
                  let edges = Array.ofList (Textbook.interfaces plain)
                  let sigmas =
                      edges
                      |> Array.mapi (fun n _ ->
                          between 0.2 0.6 roughness * (if isUneven then [| 1.0; 2.5; 0.6 |].[n % 3] else 1.0))
                  let films = plain.Layers |> List.mapi (fun n film -> { film with Roughness = sigmas[n] * 1.0<nm> })
                  let rough =
                      Sample.create films (Bulk(bottom, Array.last sigmas * 1.0<nm>))
                      |> orRaise
                      |> Sample.withRoughnessModel Graded
                  let indices =
                      [| for m in Material.vacuum :: List.map _.Material films @ [ bottom ] ->
                             Material.opticalConstants plain.Energy m |> orRaise |]
                  let step, top = Array.min sigmas / 80.0, -6.0 * Array.max sigmas

                  let slice z =
                      let passed =
                          Array.concat
                              [ [| 1.0 |]
                                Array.map2
                                    (fun edge sigma -> MathNet.Numerics.Distributions.Normal.CDF(edge, sigma, z))
                                    edges
                                    sigmas
                                [| 0.0 |] ]
                      let shares = Array.pairwise passed |> Array.map (fun (above, below) -> max 0.0 (above - below))
                      let mix pick =
                          Array.sum (Array.map2 (fun index share -> pick index * share) indices shares)
                          / Array.sum shares
                      layer (Material.ofIndex "slice" (mix fst) (mix snd) |> orRaise) step

                  let fine =
                      stackOn false cavity [ for z in top + 0.5 * step .. step .. Array.last edges - top -> slice z ]
                  let back =
                      Complex.Exp(Textbook.i * (2.0 * top * Textbook.waveNumber plain * sin (float (angleOf cavity))))
                  close
                      1e-4
                      (r false (angleOf cavity) rough)
                      (back * fst (Textbook.parratt false None (angleOf cavity) fine)))

          lawOf 10 "a rough stack's schemes have the r of a fine staircase" (fun cavity roughness ->
              let stack, angle = stackOf false cavity roughness, angleOf cavity
              let r, _ = staircase stack angle None
              close 1e-4 (Green.levelScheme 1 angle (graded stack) |> orRaise).Background r
              close 1e-4 (FewMode.levelScheme [ 1..4 ] 1 angle (graded stack) |> orRaise).Background r)

          lawOf 10 "t of a rough stack is referred to the nominal top of the substrate" (fun cavity roughness ->
              let stack, angle = stackOf false cavity roughness, angleOf cavity + mrad 5.0
              let exact, scheme = staircase stack angle, Green.levelScheme 60 angle (graded stack) |> orRaise
              allClose
                  1e-4
                  (LayerFormalism.transmission Polarization.sigma [| angle |] (graded stack) |> orRaise)
                  [ snd (exact None) ]
              allClose 1e-3 (LevelScheme.transmission [| 3.0<gamma> |] scheme |> orRaise) [ snd (exact (Some 3.0)) ])

          lawOf 10 "a rough stack's S matrix is that of a fine staircase, from both sides" (fun cavity roughness ->
              let stack, angle = stackOf true cavity roughness, angleOf cavity + mrad 5.0
              let r, t = staircase stack angle None
              let across = t * Complex.Sqrt(rootRatio stack angle)
              let empty = FewMode.cavity [ 1..4 ] angle (graded stack) |> orRaise
              // Without absorption, time reversal gives the reflection from below.
              allClose
                  1e-4
                  ((empty.Background * FewModeCavity.inputOutput empty).Enumerate())
                  [ r; across; across; -Complex.Conjugate(r / across) * across ])

          test "the continuum of a rough stack has the spectrum of a fine staircase" {
              let stack =
                  { Films =
                      [ Paper.platinum, 0.0, 2.0
                        Paper.carbon, 0.0, 6.0
                        Paper.iron, 1.1e-4, 1.5
                        Paper.carbon, 0.0, 9.0 ]
                    Floor = Some Paper.platinum
                    Sigma = 0.5 }
              let exact, grid = staircase stack (mrad 3.2), linspace -30.0<gamma> 30.0<gamma> 7
              allClose
                  1e-3
                  (amplitudes (Method.FewMode(Some [ 1..80 ], None)) (mrad 3.2) grid (graded stack))
                  [ for at in grid -> fst (exact (Some(float at))) ]
          }

          lawOf 10 "graded slices end at a mirror" (fun cavity roughness ->
              let stack = { stackOf false cavity roughness with Floor = None }
              allClose
                  1e-4
                  (LayerFormalism.rockingCurve Polarization.sigma [| angleOf cavity |] (graded stack) |> orRaise)
                  [ fst (staircase stack (angleOf cavity) None) ]) ]
