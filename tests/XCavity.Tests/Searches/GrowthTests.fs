module XCavity.Tests.GrowthTests

open System
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Growth"
        [ test "the mean and the spread over a divergence and over growth are those of plain sums" {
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

          test "the mean of a narrow line over growth and a beam together is within 1% of a random sample's" {
              let growth = Growth.ideal |> Growth.withTolerance 0.1<nm> |> Growth.withDivergence 0.01<mrad>
              let found =
                  grown growth (AngleChoice.between 2.22<mrad> 2.23<mrad>) (family [] (fun _ -> guide 5.0 55.0))
              let random = MathNet.Numerics.Random.Xoshiro256StarStar(2, false)
              let normal () =
                  MathNet.Numerics.Distributions.Normal.Sample(random, 0.0, 1.0)
              let drawn _ =
                  let films =
                      [ for film in found.Prepared.Sample.Layers ->
                            { film with Thickness = film.Thickness + 0.1<nm> * normal () } ]
                  decayOf
                      (found.Scheme.Angle + mrad (0.01 / 2.354820045 * normal ()))
                      (Sample.create films Paper.silicon |> orRaise)
              let values = Array.init 100_000 drawn
              near 0.01 (found.Values.Head / Array.average values) 1.0
          }

          test "a bound holds for the mean that is reported, and means that cannot settle are told" {
              let growth = Growth.ideal |> Growth.withTolerance 0.1<nm> |> Growth.withDivergence 0.04<mrad>
              let design goals =
                  Design.runGrown
                      Work.serial
                      0
                      (Theory.green, AngleChoice.between 2.4<mrad> 2.6<mrad>, growth)
                      goals
                      (family [] (fun _ -> guide 2.3 16.0))
                  |> orRaise
              let bounded = design [ Goal.maximize "decay_1_1"; Goal.target "shift_1_1" 3.0 ]
              near 3e-5 bounded.Values[1] 3.0
              Expect.isEmpty bounded.Warnings "nothing is amiss"
              // The mean of 1/x² does not exist.
              let spiky (prepared: Prepared) _ =
                  Ok(float (prepared.Sample.Layers[0].Thickness - 2.3<nm>) ** -2.0)
              let unsettled = design [ Goal.atLeast "spike" 0.0 |> Goal.measuredBy spiky ]
              Expect.contains (unsettled.WarningDetails |> List.map _.Code) "means-not-settled" "the warning"
          } ]
