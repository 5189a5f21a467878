module XCavity.Tests.EndingTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Magnets

[<Tests>]
let tests =
    testList
        "Ending"
        [ test "equal sites, sites of weight 0 and empty layers add only dark poles" {
              let plain = Paper.single Paper.iron57
              let k = (Green.levelScheme 1 (mrad 2.5) plain |> orRaise)[0, 0]
              for sample, count in
                  [ withSites (List.replicate 4 Site.unsplit) plain, 4
                    withSites
                        [ Site.unsplit; { Site.unsplit with Weight = 0.0 }; { Site.unsplit with Weight = 0.0 } ]
                        plain,
                    3
                    Sample.create (layer Paper.iron57 0.0 :: layer Paper.iron57 0.0 :: plain.Layers) plain.Substrate
                    |> orRaise,
                    3 ] do
                  allNear
                      1e-10
                      ((run "poles" [ "angle", "2.5" ] sample)["width_gamma"])
                      (1.0 - 2.0 * k.Imaginary :: List.replicate (count - 1) 1.0)
          }

          test "work that would take too long is refused, with the way that works" {
              let film = Sample.create [ layer Paper.iron57 50.0 ] Paper.silicon |> orRaise |> magnetized
              tried "spectrum" [ "angle", "4"; "method", "few-mode"; "modes", "1-700" ] film
              |> refusedWith [ "green"; "limit" ]
              tried "spectrum" [ "method", "phenomenological"; "ensembles", "50" ] Paper.eit
              |> refusedWith [ "200" ]
              tried "excite" [ "drive-time", "0;1000"; "drive-rabi", "1e9;1e9" ] Paper.eit
              |> refusedWith [ "weaker drive" ]
          }

          test "a scheme's default angles shrink with its size, and a huge one names its levels" {
              let periods = Sample.parse "30 (C 2 | 57Fe 1) | Si" |> orRaise |> magnetized
              Expect.equal (run "scheme" [] periods).Shape [ 1 ] "one angle"
              let spread = Paper.single Paper.iron57 |> withSites [ { alphaIron with FieldSpread = 2.0 } ]
              tried "scheme" [] spread |> refusedWith [ "810 levels"; "--angle" ]
          }

          test "an average that cannot settle ends with a message" {
              let noise (nodes: float[]) =
                  { Values = nodes |> Array.map (fun x -> sin (1e18 * x)); Noise = 0.0; Probes = [] }
              attempt (fun () -> Panels.smooth Work.serial noise 1 1.0 [| 0.5 |])
              |> refusedWith [ "does not settle" ]
          }

          test "a line that lies ten million widths off only turns the phase of the time response" {
              let plain, times = Paper.single Paper.iron57, [| 0.0<tau>; 0.02<tau>; 0.1<tau> |]
              let shifted = withSites [ { Site.unsplit with IsomerShift = 1e6 } ] plain
              let position = float (Green.levelScheme 1 (mrad 2.5) shifted |> orRaise).Levels.Head.Position
              for method in [ Method.Layers; Method.Green(Some 2) ] do
                  let r sample =
                      TimeSpectra.response method (mrad 2.5) times sample |> orRaise
                  allClose
                      1e-4
                      (r shifted)
                      (Array.map2
                          (fun t (x: Complex) -> x * Complex.Exp(imaginary (-position * float t)))
                          times
                          (r plain))
          }

          test "a micrometre on a mirror at 90° decays as a foil of twice its thickness, split or not" {
              let nuclei =
                  Material.ofIndex "nuclei" 0.0 0.0 |> Result.bind (Material.withStrength "57Fe" 1.1e-4) |> orRaise
              let plain = Sample.create [ layer nuclei 1000.0 ] Mirror |> orRaise
              let b, times = Textbook.waveNumber plain * 1.1e-4 * 1000.0, [| 0.05; 0.3; 1.0; 2.0 |]
              let expected =
                  [ for t in times ->
                        sqrt (exp -t * b / t) * abs (MathNet.Numerics.SpecialFunctions.BesselJ(1.0, 2.0 * sqrt (b * t))) ]
              for sample in [ plain; withSites [ { alphaIron with MagneticField = 1e-9 } ] plain ] do
                  let r =
                      TimeSpectra.response
                          Method.Layers
                          (Math.PI / 2.0 * 1.0<rad>)
                          (Array.map ((*) 1.0<tau>) times)
                          sample
                      |> orRaise
                  allNear 1e-3 (r |> Array.map _.Magnitude) expected
          } ]
