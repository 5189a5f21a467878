module XCavity.Tests.ModeTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Mode"
        [ test "with levels by ensemble, a split, shifted and broadened layer has the scheme of its bare nuclei" {
              let site =
                  { Site.unsplit with
                      MagneticField = 33.0
                      FieldDirection = Some Isotropic
                      IsomerShift = 0.3
                      Broadening = 2.0<gamma> }
              let split = Paper.single (Material.withSites [ site ] Paper.iron57 |> orRaise)
              let outcome =
                  Observable.evaluate
                      Work.serial
                      (Observable.withTheory (Theory.byEnsembles Theory.green) (Schemes.over (Axis.single 2.5<mrad>)))
                      split
                  |> orRaise
              matrixClose
                  1e-12
                  outcome.Schemes.Head.Coupling
                  (Green.levelScheme 1 (mrad 2.5) (Paper.single Paper.iron57) |> orRaise).Coupling
          }

          test "a design over materials takes the best of a plain search of each, and ranks the others" {
              let stack (cladding: string) = $"{cladding} 3 | C 16 | 57Fe 0.6 | C 16 | Pt"
              let widest (cladding: string) =
                  let sample = Sample.parse (stack cladding) |> orRaise
                  linspace (mrad 2.4) (mrad 2.55) 1501 |> Array.map (fun angle -> decayOf angle sample) |> Array.max
              let ranked = [ "Pt"; "Pd"; "Ni" ] |> List.sortByDescending widest
              let found =
                  Template.parse [ Parameter.material "cap" [ "Pt"; "Pd"; "Ni" ] ] (stack "$cap")
                  |> orRaise
                  |> grown Growth.ideal (AngleChoice.between 2.4<mrad> 2.55<mrad>)
              let all = found :: found.Alternatives
              Expect.equal
                  [ for each in all -> each.Template.Parameters.Head.Material.Value ]
                  ranked
                  "the order is the same"
              allNear 1e-3 [ for each in all -> each.Values.Head ] (List.map widest ranked)
          }

          test "the mean and the spread over a divergence and over growth are those of plain sums" {
              let atAngle = AngleChoice.between 2.47<mrad> 2.47<mrad>
              let check tolerance (found: DesignOutcome) (values: float[]) =
                  allNear
                      tolerance
                      [ found.Values.Head; found.Spreads.Head ]
                      [ Array.average values
                        MathNet.Numerics.Statistics.Statistics.PopulationStandardDeviation values ]
              let normals =
                  Array.init 4000 (fun i ->
                      MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, (float i + 0.5) / 4000.0))
              let diverged = grown (Growth.withDivergence 0.04<mrad> Growth.ideal) atAngle guided
              check
                  0.02
                  diverged
                  (normals
                   |> Array.map (fun x -> decayOf (mrad (2.47 + x * 0.04 / 2.354820045)) diverged.Prepared.Sample))
              let random, rough =
                  MathNet.Numerics.Random.Xoshiro256StarStar(1, false),
                  grown (Growth.withRelativeTolerance 0.03 Growth.ideal) atAngle guided
              let drawn _ =
                  Sample.create
                      [ for film in rough.Prepared.Sample.Layers ->
                            { film with Thickness = film.Thickness * (1.0 + 0.03 * normals[random.Next 4000]) } ]
                      Paper.silicon
                  |> orRaise
              check 0.5 rough (Array.init 4000 (drawn >> decayOf (mrad 2.47)))
          }

          test "a frontier holds every design of a grid, and has its extremes" {
              let angles = linspace (mrad 2.3) (mrad 2.7) 201
              let grid =
                  [| for upper in linspace 15.0 17.0 9 do
                         for angle in angles -> (Green.levelScheme 1 angle (guide 2.3 upper) |> orRaise).Coupling[0, 0] |]
              let found =
                  Frontier.run
                      Work.serial
                      0
                      (Theory.green, AngleChoice.between 2.3<mrad> 2.7<mrad>, Growth.ideal)
                      ("shift_1_1", "decay_1_1")
                      []
                      guided
                  |> orRaise
              let edge = [ for design in found.Designs -> Complex(design.Values[0], -0.5 * design.Values[1]) ]
              for turn in 0..11 do
                  // The region is a ring, so only its outer side is convex.
                  let reach (points: Complex seq) =
                      points
                      |> Seq.map (fun k -> (k * Complex.FromPolarCoordinates(1.0, float turn * Math.PI / 6.0)).Real)
                      |> Seq.max
                  near 0.1 (reach edge) (reach grid)
          } ]
