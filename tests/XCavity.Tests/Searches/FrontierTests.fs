module XCavity.Tests.FrontierTests

open System
open System.Numerics
open Expecto
open XCavity.Functional
open XCavity.Tests.Support
open XCavity.Tests.Support.Guides

/// How far the farthest point lies outside a polygon, with each axis in units of the polygon's size.
let overhang (corners: (float * float) list) (points: (float * float) list) =
    let size pick =
        List.max (List.map pick corners) - List.min (List.map pick corners)
    let width, height = size fst, size snd
    let scaled (x, y) = Complex(x / width, y / height)
    let sides = List.pairwise (List.map scaled (corners @ [ corners.Head ]))
    let outside (p: Complex) =
        let turn = sides |> List.sumBy (fun (a, b) -> ((b - p) * Complex.Conjugate(a - p)).Phase)
        let distance (a: Complex, b: Complex) =
            Complex.Abs(p - a - (b - a) * (if a = b then 0.0 else Math.Clamp(((p - a) / (b - a)).Real, 0.0, 1.0)))
        if abs turn > Math.PI then 0.0 else sides |> List.map distance |> List.min
    points |> List.map (scaled >> outside) |> List.max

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
          }

          test
              "the frontier of a dark cavity holds a random sample, and is the same for another seed and on more threads" {
              let edge threads seed =
                  Frontier.run
                      (Work.withThreads threads Work.serial)
                      seed
                      (Theory.green, AngleChoice.between 2.2<mrad> 6.0<mrad>, Growth.ideal)
                      ("shift_1_1", "decay_1_1")
                      [ Goal.atMost "R0" 0.3 ]
                      (family [ "top", 4.0, 1.0, 5.0 ] (fun values -> guide values["top"] 16.0))
                  |> orRaise
                  |> _.Designs
                  |> List.map (fun design -> design.Values[0], design.Values[1])
              let random = MathNet.Numerics.Random.Xoshiro256StarStar(1, false)
              let sample =
                  [ for _ in 1..10000 do
                        let cavity, angle =
                            guide (1.0 + 4.0 * random.NextDouble()) 16.0, 2.2 + 3.8 * random.NextDouble() ** 3.0
                        if parrattReflectance None angle cavity <= 0.3 then
                            let k = (Green.levelScheme 1 (mrad angle) cavity |> orRaise).Coupling[0, 0]
                            k.Real, -2.0 * k.Imaginary ]
              let first, other = edge 1 0, edge 2 1
              Expect.isLessThan (overhang first sample) 0.01 "the sample"
              Expect.isLessThan (max (overhang first other) (overhang other first)) 0.01 "another seed"
              Expect.equal (edge 3 0) first "three threads"
          }

          test "a design far from the middle of its guide lies inside the frontier of dark cavities" {
              let found =
                  Frontier.run
                      Work.everyCore
                      0
                      (Theory.green, AngleChoice.between 2.2<mrad> 6.0<mrad>, Growth.ideal)
                      ("shift_1_1", "decay_1_1")
                      [ Goal.atMost "R0" 0.1 ]
                      wideGuides
                  |> orRaise
              let k =
                  (Green.levelScheme 1 (mrad 2.31046) (wideGuide 1.87713 12.27395 33.44577) |> orRaise).Coupling[0, 0]
              let edge = [ for design in found.Designs -> design.Values[0], design.Values[1] ]
              Expect.equal (overhang edge [ k.Real, -2.0 * k.Imaginary ]) 0.0 "it is inside"
          } ]
