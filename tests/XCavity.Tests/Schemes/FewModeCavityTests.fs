module XCavity.Tests.FewModeCavityTests

open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

let setOf (picks: byte list) =
    1 :: [ for b in picks -> 1 + int b % 16 ] |> List.distinct |> List.sort

[<Tests>]
let tests =
    testList
        "FewModeCavity"
        [ law "without absorption S, S_bg and S_io are unitary" (fun cavity picks ->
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
              matrixClose 1e-10 (empty.Background * (FewModeCavity.inputOutput empty + line)) direct) ]
