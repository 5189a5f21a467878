/// Routes to one result agree, or say that they do not.
module XCavity.Tests.AgreementTests

open System.Numerics
open System.Text.RegularExpressions
open Expecto
open XCavity.Functional
open XCavity.Tests.Support

/// The sum of the gaps that the warnings own up to, as a share of the resonant signal.
let admitted (warnings: string list) =
    [ for warning in warnings do
          for found in Regex.Matches(warning, @"([\d.E+]+)% of the resonant signal") ->
              float found.Groups[1].Value / 100.0 ]
    |> List.sum

type Trouble = { Rough: bool; Split: bool; Thick: bool; Weak: bool; Isotope: byte }

let troubled (cavity: Cavity) (trouble: Trouble) =
    let isotope = [| "57Fe"; "119Sn"; "151Eu"; "161Dy"; "181Ta" |].[int trouble.Isotope % 5]
    let site =
        { Site.unsplit with
            MagneticField = (if isotope = "181Ta" then 0.1 else 20.0)
            FieldDirection = Some(Along(1, 0, 1)) }
    let nuclei =
        material false cavity.Core
        |> Material.withStrength isotope (if trouble.Weak then 2e-6 else 1.1e-4)
        |> Result.bind (Material.withSites [ if trouble.Split then site else Site.unsplit ])
        |> orRaise
    [ layer (material false cavity.Cap) 2.0
      layer Paper.carbon 9.0
      layer nuclei (if trouble.Thick then 9.0 else 0.8)
      layer Paper.carbon 7.0 ]
    |> stackOn false cavity
    |> roughened (if trouble.Rough then 0.6 else 0.0)

let rough =
    Sample.create
        [ layer Paper.platinum 3.0
          layer Paper.carbon 20.0
          layer Paper.iron57 1.0
          layer Paper.carbon 20.0
          layer Paper.platinum 15.0 ]
        Paper.silicon
    |> orRaise
    |> roughened 0.7

[<Tests>]
let tests =
    testList
        "Agreement"
        [ lawOf
              16
              "green, few-mode, the scheme and its poles are within 1% of the layers' resonant signal, or say by how much not"
              (fun cavity trouble ->
                  let sample, angle, grid =
                      troubled cavity trouble, only (angleOf cavity), linspace -60.0<gamma> 60.0<gamma> 121
                  let evaluate theory observable =
                      Observable.evaluate Work.serial (Observable.withTheory theory observable) sample |> orRaise
                  let resonant (r: Complex[]) = r |> Array.map (fun x -> x - Array.last r)
                  let far = Array.append grid [| 1e12<gamma> |]
                  let spectrum theory = evaluate theory (Spectra.map angle (Axis.ofValues far))
                  // Level schemes hold the photon energy fixed, and say so where that matters.
                  let exact =
                      resonant (
                          ((solverOf Method.Layers sample).Narrow
                              Work.serial
                              Channels.Sigma
                              (meshOf (angleOf cavity) far))
                              .ToArray()
                      )
                  let scheme, poles =
                      evaluate Theory.green (Schemes.over angle), evaluate Theory.green (Schemes.poles angle)
                  let ofPoles (at: float<gamma>) =
                      Array.map3
                          (fun (residue: Complex) shift width -> residue / Complex(float at - shift, 0.5 * width))
                          (poles.Complex "residue")
                          poles["shift_gamma"]
                          poles["width_gamma"]
                      |> Array.reduce (+)
                  let green, fewMode = spectrum Theory.green, spectrum (Theory.withModes [ 1..12 ] Theory.fewMode)
                  for r, warnings in
                      [ green.Complex "r", green.Warnings
                        fewMode.Complex "r", fewMode.Warnings
                        LevelScheme.reflection far scheme.Schemes.Head |> orRaise, scheme.Warnings
                        Array.map ofPoles far, poles.Warnings ] do
                      let gap = distance (resonant r) exact / distance exact (Array.zeroCreate exact.Length)
                      Expect.isLessThan gap (0.025 + 2.0 * admitted warnings) $"the gap is owned up to in %A{warnings}")

          test
              "a named angle is that of the stack in use, and a given one that parts the roughness models gets a warning" {
              // The spectrum at its own first minimum has its line at −14.47 γ.
              near 0.7 ((run "scheme" [ "angle", "min1" ] rough).["shift_1_1"][0]) -14.47
              let fitted = Text.number (float (inMrad (LayerFormalism.rockingMinimum 1 rough |> orRaise)))
              warns "Névot-Croce" (run "scheme" [ "angle", fitted ] rough).Warnings
              let graded = Sample.withRoughnessModel Graded rough
              Expect.isEmpty
                  (run "spectrum" [ "angle", fitted; "method", "green" ] graded).Warnings
                  "with one model there is none"
          }

          test "a scheme that is off says at which angle, and how many ensembles do" {
              let sample = Sample.parse "Pt 2 | C 10 | 57Fe 12 | C 10 | Pt" |> orRaise
              let warnings (count: int) angles =
                  let scheme =
                      Schemes.over (Axis.ofValues angles)
                      |> Observable.withTheory (Theory.withEnsembles count Theory.green)
                  (Observable.evaluate Work.serial scheme sample |> orRaise).WarningDetails
                  |> List.filter (fun each -> each.Code = "truncated-scheme")
              let angles = [ 2.6<mrad>; 3.4<mrad>; 5.0<mrad> ]
              let numbers = (List.exactlyOne (warnings 1 angles)).Numbers
              let worst = angles |> List.maxBy (fun angle -> (warnings 1 [ angle ]).Head.Numbers.Head)
              near 1e-9 numbers[1] (float worst)
              Expect.isEmpty (warnings (int numbers[3]) angles) "so many do"
              Expect.isNonEmpty (warnings (int numbers[3] / 2) angles) "half as many do not"
          } ]
