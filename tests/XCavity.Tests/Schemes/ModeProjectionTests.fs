module XCavity.Tests.ModeProjectionTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "ModeProjection"
        [ law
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
          } ]
