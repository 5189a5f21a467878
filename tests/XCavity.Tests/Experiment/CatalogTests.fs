module XCavity.Tests.CatalogTests

open Expecto
open XCavity.Functional
open XCavity.Tests.Support

[<Tests>]
let tests =
    testList
        "Catalog"
        [ for name, options, words in
              [ "spectrum", [ "signal", "transmission"; "method", "green" ], [ "layers and wide-angle" ]
                "spectrum", [ "layer", "3" ], [ "--layer"; "--signal" ]
                "spectrum", [ "signal", "nuclear-absorption"; "layer", "2" ], [ "resonant" ]
                "spectrum", [ "signal", "nuclear-absorption"; "layer", "8" ], [ "no layer 8" ]
                "spectrum", [ "signal", "electronic-absorption"; "analyzer", "pi" ], [ "analyzer" ]
                "spectrum", [ "polarization", "unpolarized"; "phase", "" ], [ "amplitude" ]
                "spectrum", [ "analyzer", "pi"; "phase", "" ], [ "no phase" ]
                "spectrum", [ "analyzer", "unpolarized" ], [ "incoming" ]
                "spectrum", [ "source", "3" ], [ "lorentzian:3" ]
                "spectrum", [ "source", "lorentzian:-1" ], [ "width" ]
                "spectrum", [ "resolution", "5%" ], [ "--resolution" ]
                "rocking", [ "resolution", "5" ], [ "resolution"; "40" ]
                "scheme", [ "polarization", "unpolarized" ], [ "unpolarized" ]
                "time", [ "signal", "nuclear-absorption" ], [ "time" ]
                "time", [ "source", "lorentzian:3" ], [ "--source" ]
                "time", [ "doppler", "3" ], [ "--reference" ]
                "time", [ "reference", "57SS 1000 | Si" ], [ "vacuum" ]
                "time", [ "reference", "119Sn 1000 | vacuum" ], [ "119Sn"; "57Fe" ] ] do
              test $"{name} refuses {options}" { tried name (("angle", "3") :: options) Paper.eit |> refusedWith words }

          lawOf 20 "an observable read from options has its axes as columns, the last fastest" (fun cavity ->
              let sample = sampleOf cavity
              let observable = (named "spectrum" [ "angle", "2,3"; "detuning", "-4:4:3" ] sample |> orRaise).Head
              let outcome = Observable.evaluate Work.serial observable sample |> orRaise
              Expect.equal outcome["angle_mrad"] [| 2; 2; 2; 3; 3; 3 |] "the angles"
              Expect.equal outcome.Shape [ 2; 3 ] "the shape"
              allNear
                  1e-11
                  outcome["R"]
                  [ for angle in [ 2.0; 3.0 ] do
                        for at in [ -4.0; 0.0; 4.0 ] -> parrattReflectance (Some at) angle sample ])

          test "no option and no part of a beam is ignored" {
              named "rocking" [ "detuning", "1" ] Paper.eit |> refusedWith [ "--detuning" ]
              named "spectrum" [ "modes", "1-3" ] Paper.eit |> refusedWith [ "--modes"; "few-mode" ]
              let scheme = Schemes.over (Axis.single 3.0<mrad>)
              let evaluate observable = Observable.evaluate Work.serial observable Paper.eit
              scheme
              |> Observable.withBeam (Beam.withDivergence 0.1<mrad> Beam.ideal)
              |> evaluate
              |> refusedWith [ "divergence" ]
              scheme
              |> Observable.withTheory (Theory.withModes [ 1 ] Theory.green)
              |> evaluate
              |> refusedWith [ "modes" ]
          } ]
