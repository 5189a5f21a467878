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
          } ]
