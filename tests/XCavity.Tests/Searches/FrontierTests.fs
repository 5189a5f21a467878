module XCavity.Tests.FrontierTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

[<Tests>]
let tests =
    testList
        "Frontier"
        [ test "a frontier holds every design of a grid, and has its extremes" {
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
