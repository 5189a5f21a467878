module XCavity.Tests.SweepTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Sweep"
        [ test "a sweep of spectra has each sample's spectrum, wherever its rows are cut" {
              let map = Spectra.map (Axis.ofValues [ 2.4<mrad>; 2.6<mrad> ]) (Axis.range -5.0<gamma> 5.0<gamma> 3L)
              let sweep = Sweep.create [ "top", Axis.range 1.0 3.0 3L ] None map guides |> orRaise
              let expected =
                  [| for top in [ 1.0; 2.0; 3.0 ] do
                         for angle in [ 2.4; 2.6 ] do
                             for at in [ -5.0; 0.0; 5.0 ] ->
                                 [ top; angle; at; parrattReflectance (Some at) angle (guide top 22.0) ] |]
              Expect.equal (sweep.Rows, sweep.Shape) (18L, [ 3L; 2L; 3L ]) "the size"
              for first, count in [ 0, 18; 4, 7; 17, 1 ] do
                  let rows = Sweep.rows Work.everyCore (int64 first) count sweep |> orRaise
                  allNear 1e-11 (rows |> Seq.collect (Array.take 4)) (List.concat (Array.sub expected first count))
          }

          test "the survey of a sweep keeps to the threads of its command, and stops with it" {
              use stop = new System.Threading.CancellationTokenSource()
              let threads = System.Collections.Concurrent.ConcurrentBag()
              let watched =
                  family [ "top", 2.0, 1.0, 5.0 ] (fun values ->
                      threads.Add System.Environment.CurrentManagedThreadId
                      if threads.Count > 60 then
                          stop.Cancel()
                      guide values["top"] 16.0)
              let run () =
                  [ "vary", SettingValue.ofText "top=1:5:200"; "angle", SettingValue.ofText "2.5" ]
                  |> Command.run
                      (Work.withCancellation stop.Token Work.serial)
                      Files.none
                      "sweep"
                      (Operand.ofSample watched (fun _ -> Ok []))
                  |> ignore
              Expect.throwsT<System.OperationCanceledException> run "it is stopped"
              Expect.isLessThan threads.Count 100 "at once"
              Expect.equal (Seq.length (Seq.distinct threads)) 1 "on one thread"
          } ]
